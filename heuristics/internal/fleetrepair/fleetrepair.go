// Package fleetrepair turns a construction's draft into a plan that a limited fleet can drive. The constructions
// of Golden et al. and of Karagul assume that no type ever runs out.
package fleetrepair

import (
	"cmp"
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/fleetbound/fleetbound/heuristics/internal/rvnd"
	"github.com/fleetbound/fleetbound/internal/assign"
	"github.com/fleetbound/fleetbound/problem"
)

const (
	// maxAssignmentWork limits routes² × types in the exact assignment, which cannot be interrupted.
	maxAssignmentWork = 10_000_000
	// maxRepairWork limits repairs × customers², for repairs between leastRepairs and mostRepairs.
	maxRepairWork             = 2_000_000
	leastRepairs, mostRepairs = 3, 200
	// maxAttempts limits the repairs of one draft.
	maxAttempts = 40
	// billion is the inverse of the least amount by which loads can differ.
	billion = 1e9
)

// Fleet repairs the drafts of one run, which share a budget of local searches.
type Fleet struct {
	p        *problem.Problem
	unit     float64 // of the problem's whole-number loads, in the instance's measure
	random   *rand.Rand
	repairer *rvnd.Search
	repairs  int
}

// New returns a Fleet for a single-trip problem.
func New(p *problem.Problem) *Fleet {
	loads, _ := p.Instance.Loads() // problem.New has tried it
	random := rand.New(rand.NewPCG(0, 0))
	return &Fleet{
		p: p, unit: loads.Amount(1), random: random, repairer: rvnd.New(p, random),
		repairs: min(max(maxRepairWork/max(1, p.N*p.N), leastRepairs), mostRepairs),
	}
}

// Unused is the room left in a vehicle of type k that carries the load, in the instance's own
// measure. The problem's capacities cannot tell this: they are rounded down to what demands can fill.
func (f *Fleet) Unused(k int, load int64) float64 {
	return math.Round((f.p.Instance.VehicleTypes[k].Capacity-float64(load)*f.unit)*billion) / billion
}

// Plan turns a draft into a feasible plan, or reports that it found none. The draft may leave
// customers out, break the fleet's counts and have routes of assign.AnyType.
//
// A feasible draft is returned as it is. Otherwise its routes are kept if any choice of types
// can drive them. Only failing that are customers moved, and only until no rule is broken.
func (f *Fleet) Plan(ctx context.Context, draft problem.Plan) (problem.Plan, bool) {
	drivable := f.drivable(draft)
	if Served(draft) == f.p.N {
		if drivable && Missing(f.p, Used(f.p, draft)) == 0 {
			return draft, true
		}
		if plan, ok := f.retype(draft); ok {
			return plan, true
		}
	}
	if !drivable {
		draft = f.heaviestFirst(ctx, draft)
	}
	return f.repair(ctx, draft)
}

// drivable reports whether each route has a vehicle that exists and fits it.
func (f *Fleet) drivable(draft problem.Plan) bool {
	unfit := func(route problem.Route) bool { return route.Type == assign.AnyType || !f.p.Fits(route) }
	return !slices.ContainsFunc(draft, unfit) && Excess(f.p, Used(f.p, draft)) == 0
}

// retype keeps the routes and assigns all their types anew, unless there are too many for that.
func (f *Fleet) retype(draft problem.Plan) (problem.Plan, bool) {
	if len(draft)*len(draft) > maxAssignmentWork/len(f.p.Types) {
		return nil, false
	}
	untyped := slices.Clone(draft)
	for r := range untyped {
		untyped[r].Type = assign.AnyType
	}
	return assign.CheapestTypes(f.p, untyped)
}

// heaviestFirst gives each route the cheapest vehicle left that fits, or else the largest left.
// The lightest routes may get none, and are left out.
func (f *Fleet) heaviestFirst(ctx context.Context, draft problem.Plan) problem.Plan {
	load := func(route problem.Route) (sum int64) {
		for _, stop := range route.Stops {
			sum += f.p.Demand[stop]
		}
		return sum
	}
	var dealt problem.Plan
	used := make([]int, len(f.p.Types))
	for _, route := range slices.SortedStableFunc(slices.Values(draft), func(a, b problem.Route) int { return cmp.Compare(load(b), load(a)) }) {
		route.Type = f.vehicleLeft(route.Stops, used)
		if route.Type == assign.AnyType || ctx.Err() != nil {
			break
		}
		used[route.Type]++
		dealt = append(dealt, route)
	}
	return dealt
}

func (f *Fleet) vehicleLeft(stops, used []int) int {
	best, least := assign.AnyType, math.Inf(1)
	for k := range f.p.Types {
		route := problem.Route{Type: k, Stops: stops}
		switch {
		case used[k] == f.p.Types[k].Max:
		case f.p.Fits(route):
			if cost := f.p.RouteCost(route); cost < least {
				best, least = k, cost
			}
		case math.IsInf(least, 1) && (best == assign.AnyType || f.p.Types[k].Capacity > f.p.Types[best].Capacity):
			best = k
		}
	}
	return best
}

// repair moves customers out of the routes that break a rule. Where that gets stuck, it takes
// those routes apart with one other, and tries again.
func (f *Fleet) repair(ctx context.Context, draft problem.Plan) (problem.Plan, bool) {
	for range min(maxAttempts, f.repairs) {
		f.repairs--
		plan, score := f.repairer.Repair(ctx, draft)
		if score.Feasible() || len(plan) == 0 {
			return plan, score.Feasible()
		}
		other := f.random.IntN(len(plan))
		draft = slices.DeleteFunc(slices.Delete(plan, other, other+1), func(route problem.Route) bool { return !f.p.Fits(route) })
	}
	return nil, false
}
