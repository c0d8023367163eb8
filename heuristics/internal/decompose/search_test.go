package decompose

import (
	"context"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/fleetbound/fleetbound/internal/testing/instances"
	"github.com/fleetbound/fleetbound/internal/testing/oracle"
	"github.com/fleetbound/fleetbound/problem"
	"github.com/fleetbound/fleetbound/vrp"
)

// wantOptimum allows for the rounding of a sum with huge penalties, but for no more.
func wantOptimum(t *testing.T, number uint64, in *vrp.Instance, optimum float64) {
	t.Helper()
	ctx, stop := context.WithCancel(t.Context())
	defer stop()
	near := func(cost float64) bool {
		return cost == optimum || math.Abs(cost-optimum) <= 1e-6+1e-7*min(optimum, 1e6)+1e-12*min(cost, optimum)
	}
	p, steps := instances.LayOut(t, in), 100_000
	if math.IsInf(optimum, 1) {
		steps = 1000
	}
	best := problem.NewIncumbent(p, func(cost float64) {
		if near(cost) {
			stop()
		}
	})
	if NewSearch(p, best, nil, 1).Run(ctx, steps); !near(best.Cost()) {
		t.Errorf("case %d: cost %v, want %v", number, best.Cost(), optimum)
	}
}

func TestRunFindsTheOptimaOfTheCasesWithAllRules(t *testing.T) {
	for number, c := range instances.AllRules(t) {
		wantOptimum(t, uint64(number), c.Instance, c.Optimum)
	}
}

func TestRunAgreesWithExhaustiveSearchOnAllRules(t *testing.T) {
	for number := range instances.Seeds(200) {
		in := instances.RandomAllRules(rand.New(rand.NewPCG(number, 2)), 1+int(number%6))
		_, optimum := oracle.Optimum(in)
		wantOptimum(t, number, in, optimum)
	}
}

func TestImproveCompletesAPartOfTheBestPlan(t *testing.T) {
	for number := range instances.Seeds(60) {
		in := instances.RandomAllRules(rand.New(rand.NewPCG(number, 3)), 5)
		plan, optimum := oracle.Optimum(in)
		p := instances.LayOut(t, in)
		start, err := p.Import(plan)
		if err != nil || len(start) == 0 {
			continue
		}
		kept, completed := problem.NewIncumbent(p, nil), problem.NewIncumbent(p, nil)
		if NewSearch(p, kept, nil, 1).Improve(t.Context(), start, 1); kept.Cost() > optimum*(1+1e-9) {
			t.Errorf("case %d: cost %v from a start of %v", number, kept.Cost(), optimum)
		}
		if NewSearch(p, completed, nil, 1).Improve(t.Context(), start[1:], 1000); math.IsInf(completed.Cost(), 1) {
			t.Errorf("case %d: no plan from %v", number, start[1:])
		}
	}
}
