package kopt_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/fleetbound/fleetbound/heuristics/internal/kopt"
	"github.com/fleetbound/fleetbound/heuristics/internal/sweep"
	"github.com/fleetbound/fleetbound/internal/assign"
	"github.com/fleetbound/fleetbound/internal/testing/instances"
	"github.com/fleetbound/fleetbound/problem"
	"github.com/fleetbound/fleetbound/vrp"
)

func start(t *testing.T, in *vrp.Instance) (*problem.Problem, problem.Plan) {
	t.Helper()
	p, err := problem.New(in)
	if err != nil {
		t.Fatal(err)
	}
	for plan := range sweep.Plans(t.Context(), p) {
		return p, plan
	}
	return p, nil
}

// rearrangements lists a tour with each path reversed and, up to longest nodes, each string moved.
func rearrangements(tour []int, longest int) (all [][]int) {
	for from := range tour {
		for to := from + 1; to <= len(tour); to++ {
			path, turned := tour[from:to], slices.Clone(tour[from:to])
			slices.Reverse(turned)
			all = append(all, slices.Concat(tour[:from], turned, tour[to:]))
			rest := slices.Concat(tour[:from], tour[to:])
			for at := 0; at <= len(rest) && to-from <= longest; at++ {
				all = append(all, slices.Concat(rest[:at], path, rest[at:]), slices.Concat(rest[:at], turned, rest[at:]))
			}
		}
	}
	return all
}

// costOf reads a rearranged tour of a plan. Routes that are still there keep their vehicles. It is
// +Inf if the tour is infeasible, or turns a whole route where that changes its length.
func costOf(p *problem.Problem, tour []int, plan problem.Plan) float64 {
	var read problem.Plan
	for stops := range problem.Trips(tour) {
		route, turned := problem.Route{Type: assign.AnyType, Stops: stops}, slices.Clone(stops)
		slices.Reverse(turned)
		for _, old := range plan {
			switch {
			case slices.Equal(old.Stops, stops), p.Symmetric && slices.Equal(old.Stops, turned):
				route.Type = old.Type
			case slices.Equal(old.Stops, turned):
				return math.Inf(1)
			}
		}
		read = append(read, route)
	}
	if typed, ok := assign.CheapestTypes(p, read); ok {
		return p.Cost(typed)
	}
	return math.Inf(1)
}

func TestResultsAreFeasibleLocalOptima(t *testing.T) {
	for seed := range uint64(400) {
		random := rand.New(rand.NewPCG(seed, 0))
		p, first := start(t, instances.Random(random, 1+random.IntN(10)))
		if first == nil {
			continue
		}
		for longest, plan := range map[int]problem.Plan{0: kopt.TwoOpt(t.Context(), p, first), 3: kopt.OrOpt(t.Context(), p, first)} {
			if !p.Instance.Check(plan.Export()).Feasible() || p.Cost(plan) > p.Cost(first) {
				t.Fatalf("seed %d: %v became %v", seed, first, plan)
			}
			var tour []int
			for _, route := range plan {
				tour = problem.AppendTrip(tour, route.Stops)
			}
			tour = append(tour, make([]int, len(first)+2-len(plan))...)
			for _, other := range rearrangements(tour, longest) {
				if cost := costOf(p, other, plan); cost < p.Cost(plan)*(1-1e-9) {
					t.Fatalf("seed %d, strings of %d: %v costs %v, but %v costs %v", seed, longest, tour, p.Cost(plan), other, cost)
				}
			}
		}
	}
}

func TestLargeProblemsImproveAmongNeighbours(t *testing.T) {
	p, first := start(t, instances.Town(1, 300))
	twoOpt, orOpt := kopt.TwoOpt(t.Context(), p, first), kopt.OrOpt(t.Context(), p, first)
	if !p.Instance.Check(orOpt.Export()).Feasible() || p.Cost(twoOpt) >= p.Cost(first) || p.Cost(orOpt) >= p.Cost(twoOpt) {
		t.Errorf("%v became %v by 2-opt and %v by Or-opt", p.Cost(first), p.Cost(twoOpt), p.Cost(orOpt))
	}
}
