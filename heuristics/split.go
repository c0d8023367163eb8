package heuristics

import (
	"context"
	"fmt"
	"iter"
	"slices"

	"github.com/fleetbound/fleetbound/heuristics/internal/karagul"
	"github.com/fleetbound/fleetbound/heuristics/internal/savings"
	"github.com/fleetbound/fleetbound/heuristics/internal/split"
	"github.com/fleetbound/fleetbound/heuristics/internal/sweep"
	"github.com/fleetbound/fleetbound/internal/rules"
	"github.com/fleetbound/fleetbound/problem"
)

// OrderSource says how [Orders] puts the customers in order.
type OrderSource int

const (
	// FromSavings strings together the routes of Clarke and Wright's savings. There is an order for
	// each of up to six of the fleet's capacities.
	FromSavings OrderSource = iota
	// FromSweep strings together the routes of a sweep. There is an order for each first customer of
	// [Sweep] and each of those capacities.
	FromSweep
	// FromAngles sorts the customers by their angle at the depot, the nearer first where that is equal.
	// There is an order for each first customer of [Sweep]. Without coordinates, points are estimated
	// from the distances.
	FromAngles
)

// Orders yields permutations of the customers 1 to N, for [Split] to cut into routes. The caller may
// keep and change them. An order promises nothing about feasibility, so no problem is refused. An
// unknown source yields nothing.
func Orders(ctx context.Context, p *problem.Problem, from OrderSource) iter.Seq[[]int] {
	switch from {
	case FromSavings:
		return savings.Orders(ctx, p)
	case FromSweep:
		return sweep.Orders(ctx, p)
	case FromAngles:
		return sweep.Rotations(ctx, p)
	}
	return func(func([]int) bool) {}
}

// SplitRule says where [Split] cuts an order.
type SplitRule int

const (
	// Optimal takes the cheapest cuts, by a shortest path in the acyclic graph that has an arc for each
	// feasible route of consecutive customers (Beasley, 1983; Golden et al.). It is exact where no type's
	// count binds. Otherwise each node keeps only some of the choices of vehicles that reach it.
	Optimal SplitRule = iota
	// Ochi fills a vehicle of each type from the front of the order, keeps the one whose unused capacity
	// times fixed cost is least, and goes on with the other customers.
	Ochi
	// Karagul does the same, but keeps the vehicle whose unused capacity is least.
	Karagul
)

// Split cuts an order of the customers into consecutive routes, and gives each a vehicle type. If the
// fleet cannot drive those routes they are repaired by local search, which departs from the order.
//
// It fails on a rule of the problem that it does not handle, an unknown SplitRule, an order that is no
// permutation of 1 to N, and with [ErrNoPlan].
func Split(ctx context.Context, p *problem.Problem, order []int, rule SplitRule) (problem.Plan, error) {
	plans, err := SplitEach(ctx, p, slices.Values([][]int{order}), rule)
	if err != nil {
		return nil, err
	}
	if !isOrder(p, order) {
		return nil, fmt.Errorf("heuristics: the order must hold each of the customers 1 to %d once", p.N)
	}
	for plan := range plans {
		return plan, nil
	}
	return nil, ErrNoPlan
}

// SplitEach yields the plan of [Split] for each order that has one, and skips an order that is no
// permutation of 1 to N. The orders share one budget of repairs, so on a tight fleet this is much
// faster than a call of Split for each.
//
// It fails on a rule of the problem that it does not handle, or an unknown SplitRule.
func SplitEach(ctx context.Context, p *problem.Problem, orders iter.Seq[[]int], rule SplitRule) (iter.Seq[problem.Plan], error) {
	if err := checkRules("Split", p, rules.SingleTripRules); err != nil {
		return nil, err
	}
	copies := func(yield func([]int) bool) { // a plan shares its order's memory
		for order := range orders {
			if ctx.Err() != nil || isOrder(p, order) && !yield(slices.Clone(order)) {
				return
			}
		}
	}
	switch rule {
	case Optimal:
		return split.Plans(ctx, p, copies), nil
	case Ochi:
		return karagul.Plans(ctx, p, karagul.Ochi, copies), nil
	case Karagul:
		return karagul.Plans(ctx, p, karagul.Karagul, copies), nil
	}
	return nil, fmt.Errorf("heuristics: there is no split rule %d", rule)
}

// isOrder reports whether order is a permutation of the customers.
func isOrder(p *problem.Problem, order []int) bool {
	seen := make([]bool, p.N+1)
	for _, customer := range order {
		if customer < 1 || customer > p.N || seen[customer] {
			return false
		}
		seen[customer] = true
	}
	return len(order) == p.N
}

// GiantTourOptions steer [GiantTour]. The zero value is MGT on one tour.
type GiantTourOptions struct {
	// ThroughDepot selects SGT, whose tour visits the depot and is split only from there. Otherwise it
	// is MGT, whose tour leaves the depot out and is split from the best of all first customers.
	ThroughDepot bool
	// Tours is the number of tours, and at least 1.
	Tours int
	Seed  uint64
}

// GiantTour is the route-first, cluster-second method of Golden et al. It shortens random tours through
// all customers by 2-opt, and yields the [Optimal] split of each tour that has a feasible one.
//
// It fails on a rule that it does not handle.
func GiantTour(ctx context.Context, p *problem.Problem, o GiantTourOptions) (iter.Seq[problem.Plan], error) {
	if err := checkRules("GiantTour", p, rules.SingleTripRules); err != nil {
		return nil, err
	}
	algorithm := split.Multiple
	if o.ThroughDepot {
		algorithm = split.Single
	}
	return split.GiantTours(ctx, p, algorithm, max(o.Tours, 1), o.Seed), nil
}
