package decompose

import (
	"math"
	"math/rand/v2"
	"sync"
	"testing"

	"github.com/fleetbound/fleetbound/heuristics/internal/sisr"
	"github.com/fleetbound/fleetbound/internal/testing/instances"
	"github.com/fleetbound/fleetbound/problem"
)

func started(t *testing.T, p *problem.Problem) *problem.Incumbent {
	best := problem.NewIncumbent(p, nil)
	sisr.New(p, 1, best, nil).Anneal(t.Context(), 2*p.N)
	return best
}

func TestThePlanStaysFeasibleUnderEveryRule(t *testing.T) {
	planned, improved := 0, 0
	for seed := range instances.Seeds(30) {
		rng, random := rand.New(rand.NewPCG(seed, 1)), instances.Random
		if seed%2 == 0 {
			random = instances.RandomMultiTrip
		}
		p := instances.LayOut(t, random(rng, 60+rng.IntN(60)))
		best := started(t, p)
		m, first := New(p, seed, best), best.Cost()
		if math.IsInf(first, 1) {
			if m.Next() != nil {
				t.Errorf("seed %d: a district of no plan", seed)
			}
			continue
		}
		var threads sync.WaitGroup
		for range 3 {
			threads.Go(func() {
				for range 3 {
					if d := m.Next(); d != nil {
						d.Search(t.Context())
					}
				}
			})
		}
		threads.Wait()
		if verdict := p.Instance.Check(m.plan.Export()); !verdict.Feasible() {
			t.Errorf("seed %d: %s", seed, verdict.Violations[0].Message)
		}
		if planned++; best.Cost() < first {
			improved++
		}
	}
	if planned < 15 || improved < planned*3/4 {
		t.Errorf("%d of %d plans were improved", improved, planned)
	}
}

func TestDistrictsInHandShareNoCustomer(t *testing.T) {
	p := instances.LayOut(t, instances.Town(1, 300))
	m, held := New(p, 1, started(t, p)), map[int]bool{}
	for d := m.Next(); d != nil; d = m.Next() {
		for _, i := range d.customers {
			if held[i] {
				t.Fatalf("customer %d is in two districts", i)
			}
			held[i] = true
		}
	}
	if len(held) < 250 {
		t.Errorf("the districts ran out at %d customers", len(held))
	}
}

func TestAResultIsDroppedOnceItsRoutesAreGone(t *testing.T) {
	p := instances.LayOut(t, instances.Town(2, 200))
	best := started(t, p)
	m := New(p, 1, best)
	stale := m.Next()
	sisr.New(p, 2, best, nil).Anneal(t.Context(), 40*p.N)
	m.Next()
	cost := p.Cost(m.plan)
	if stale.Search(t.Context()); p.Cost(m.plan) != cost {
		t.Errorf("the plan went from %v to %v", cost, p.Cost(m.plan))
	}
}
