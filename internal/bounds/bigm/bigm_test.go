package bigm

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/fleetbound/fleetbound/internal/testing/instances"
	"github.com/fleetbound/fleetbound/internal/testing/oracle"
)

func TestShrinkingKeepsTheOptimumAndBoundsIt(t *testing.T) {
	shrunk, withDistances, withPenalties := 0, 0, 0
	for seed := range instances.Seeds(1500) {
		rng := rand.New(rand.NewPCG(seed, 1))
		in := instances.Extreme(rng, 2+rng.IntN(4))
		if seed%3 == 0 {
			instances.AddAllRules(rng, in)
		}
		_, optimum := oracle.Optimum(in)
		s := New(instances.LayOut(t, in), func() float64 { return optimum * []float64{1, 1.5, 1e6}[seed/3%3] })
		if s == nil {
			continue
		}
		shrunk, withDistances, withPenalties = shrunk+1, withDistances+min(len(s.Distances), 1), withPenalties+min(len(s.Penalties), 1)
		plan, least := oracle.Optimum(s.Problem.Instance)
		if math.IsInf(optimum, 1) || math.IsInf(least, 1) {
			if optimum != least {
				t.Errorf("seed %d: the optimum %v became %v", seed, optimum, least)
			}
			continue
		}
		const rounding = 3e-15
		if verdict := in.Check(plan); !verdict.Feasible() || verdict.Cost > optimum*(1+rounding) {
			t.Errorf("seed %d: the best plan costs %v in the original, whose optimum is %v", seed, verdict.Cost, optimum)
		}
		if bound := s.Bound(least); math.Abs(bound-optimum) > rounding*(optimum+least) {
			t.Errorf("seed %d: the optimum %v gives the bound %v", seed, optimum, bound)
		}
		if bound := s.Bound(least * rng.Float64()); bound > optimum*(1+rounding) {
			t.Errorf("seed %d: the bound %v is above the optimum %v", seed, bound, optimum)
		}
	}
	if shrunk < 150 || withDistances < 30 || withPenalties < 10 {
		t.Errorf("only %d instances were shrunk, %d of them in their distances and %d in their penalties", shrunk, withDistances, withPenalties)
	}
}

func TestOrdinaryCostsStayAsTheyAre(t *testing.T) {
	if s := New(instances.LayOut(t, instances.Town(1, 30)), nil); s != nil {
		t.Errorf("a unit of %v was shrunk", s.Unit)
	}
}
