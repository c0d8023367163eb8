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
	for seed := range instances.Seeds(40) {
		rng, random := rand.New(rand.NewPCG(seed, 1)), instances.Random
		if seed%2 == 0 {
			random = instances.RandomMultiTrip
		}
		if seed%40 >= 30 {
			random = instances.RandomClocks
		} else if seed%40 >= 22 {
			random = instances.RandomAllRules
		}
		p := instances.LayOut(t, random(rng, 60+rng.IntN(60)))
		best := started(t, p)
		d, first := newDecomposer(p, seed, best), best.Cost()
		if math.IsInf(first, 1) {
			if d.next() != nil {
				t.Errorf("seed %d: a subproblem of no plan", seed)
			}
			continue
		}
		var threads sync.WaitGroup
		for range 3 {
			threads.Go(func() {
				for range 3 {
					if sub := d.next(); sub != nil {
						sub.solve(t.Context())
					}
				}
			})
		}
		threads.Wait()
		if verdict := p.Instance.Check(d.plan.Export()); !verdict.Feasible() {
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

func TestSubproblemsInHandShareNoCustomer(t *testing.T) {
	p := instances.LayOut(t, instances.Town(1, 300))
	d, held := newDecomposer(p, 1, started(t, p)), map[int]bool{}
	for sub := d.next(); sub != nil; sub = d.next() {
		for _, i := range sub.customers {
			if held[i] {
				t.Fatalf("customer %d is in two subproblems", i)
			}
			held[i] = true
		}
	}
	if len(held) < 250 {
		t.Errorf("the subproblems ran out at %d customers", len(held))
	}
}

func TestSubproblemsServeCustomersThatWereLeftOut(t *testing.T) {
	p := instances.LayOut(t, withPenalty(instances.Town(1, 120), 1e3))
	best := problem.NewIncumbent(p, nil)
	best.Offer(problem.Plan{{Stops: []int{1}}})
	d := newDecomposer(p, 1, best)
	first, second := d.next(), d.next()
	if second != nil {
		t.Error("the only route is in two subproblems")
	}
	if first.solve(t.Context()); len(p.Instance.Check(d.plan.Export()).Unserved) != p.N-len(first.customers) || len(first.customers) < 30 {
		t.Errorf("the subproblem %v gave %v", first.customers, d.plan)
	}
}

func TestAResultIsDroppedOnceItsRoutesAreGone(t *testing.T) {
	p := instances.LayOut(t, instances.Town(2, 200))
	best := started(t, p)
	d := newDecomposer(p, 1, best)
	stale := d.next()
	sisr.New(p, 2, best, nil).Anneal(t.Context(), 40*p.N)
	d.next()
	cost := p.Cost(d.plan)
	if stale.solve(t.Context()); p.Cost(d.plan) != cost {
		t.Errorf("the plan went from %v to %v", cost, p.Cost(d.plan))
	}
}
