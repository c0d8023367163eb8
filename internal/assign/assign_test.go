package assign_test

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/fleetbound/fleetbound/internal/assign"
	"github.com/fleetbound/fleetbound/internal/testing/instances"
	"github.com/fleetbound/fleetbound/problem"
)

// cheapestTyping tries every type on each free route from the given one on.
func cheapestTyping(p *problem.Problem, plan problem.Plan, from int) float64 {
	if from == len(plan) {
		if verdict := p.Instance.Check(plan.Export()); verdict.Feasible() {
			return verdict.Cost
		}
		return math.Inf(1)
	}
	if plan[from].Type != assign.AnyType {
		return cheapestTyping(p, plan, from+1)
	}
	least := math.Inf(1)
	for k := range p.Types {
		plan[from].Type = k
		least = min(least, cheapestTyping(p, plan, from+1))
	}
	plan[from].Type = assign.AnyType
	return least
}

func TestCheapestTypesAgreesWithEnumeration(t *testing.T) {
	feasible := 0
	for seed := range uint64(500) {
		rng := rand.New(rand.NewPCG(seed, 1))
		p, err := problem.New(instances.Random(rng, 6))
		if err != nil {
			t.Fatal(err)
		}
		plan := make(problem.Plan, 3+rng.IntN(3))
		for r := range plan {
			plan[r].Type = assign.AnyType
		}
		plan[0].Type = rng.IntN(len(p.Types)+1) - 1
		for customer := 1; customer <= p.N; customer++ {
			r := &plan[customer%len(plan)]
			r.Stops = append(r.Stops, customer)
		}
		want, got := cheapestTyping(p, plan, 0), math.Inf(1)
		if typed, ok := assign.CheapestTypes(p, plan); ok {
			feasible++
			got = p.Cost(typed)
		}
		if got > want*(1+1e-9) || got < want*(1-1e-9) {
			t.Errorf("seed %d: cost %v, want %v", seed, got, want)
		}
	}
	if feasible < 50 {
		t.Errorf("only %d cases had an assignment", feasible)
	}
}
