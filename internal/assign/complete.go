package assign

import (
	"context"
	"math"
	"slices"

	"github.com/fleetbound/fleetbound/internal/rules"
	"github.com/fleetbound/fleetbound/problem"
	"github.com/fleetbound/fleetbound/vrp"
)

// Completion is the outcome of choosing vehicles for a plan's routes.
type Completion struct {
	// Plan has the same routes in the same order. If Found, those of AnyType have a vehicle.
	Plan  vrp.Plan
	Found bool
	// Order is nil unless some vehicle must drive its trips in another order than they have in Plan. It then has
	// the index of each route, in an order that can be driven.
	Order []int
	// Proved says that no choice is cheaper or, if none was found, that there is none.
	Proved bool
}

// InOrder returns Plan, or a plan with as many routes, in the completion's Order.
func (c *Completion) InOrder(plan vrp.Plan) vrp.Plan {
	routes := slices.Clone(plan.Routes)
	for at, r := range c.Order {
		routes[at] = plan.Routes[r]
	}
	return vrp.Plan{Routes: routes}
}

// IsUntyped reports whether a route needs a vehicle and names none.
func IsUntyped(route vrp.Route) bool { return route.Type == AnyType && len(route.Customers) > 0 }

// Complete gives each route of AnyType a vehicle, as cheaply as the fleet's counts and limits
// allow. The other routes keep theirs, and a numbered vehicle may get further trips, before, between or after its own. The
// plan's types and customers must exist; whether each customer is served once is not looked at.
//
// With one trip a vehicle the outcome is always proved. With several this is bin packing, and
// the search for it is limited to a fixed amount of work, which the end of ctx shortens.
func Complete(ctx context.Context, p *problem.Problem, plan vrp.Plan) Completion {
	if !slices.ContainsFunc(plan.Routes, IsUntyped) {
		return Completion{Plan: plan, Found: true, Proved: true}
	}
	if rules.Unhandled(p, rules.WithLoads) != "" {
		return Completion{Plan: plan}
	}
	done, cost := Completion{Plan: plan, Proved: true}, math.Inf(1)
	days, dayOf := gatherDays(plan)
	reloads := slices.ContainsFunc(days, problem.Route.Reloads)
	if typed, ok := CheapestTypes(p, days); ok && (!p.WholeFleetFirst || !reloads) {
		done.Plan, done.Found, cost = vrp.Plan{Routes: slices.Clone(plan.Routes)}, true, 0
		for _, day := range typed { // the penalties are the same on any vehicles
			cost += p.RouteCost(day)
		}
		for r, route := range plan.Routes {
			if IsUntyped(route) {
				done.Plan.Routes[r].Type, done.Plan.Routes[r].Vehicle = typed[dayOf[r]].Type, 0
			}
		}
	}
	if !p.MultiTrip {
		return done
	}
	if k, ok := newPacker(p, plan); ok {
		if done.Proved = k.search(ctx, cost); k.best.cost < min(cost, k.penalty) {
			done.Plan, done.Order, done.Found = k.apply(), k.order(), true
		}
	}
	return done
}

// gatherDays joins each vehicle's trips. dayOf gives the day of each route that is not empty.
func gatherDays(plan vrp.Plan) (days problem.Plan, dayOf []int) {
	dayOf = make([]int, len(plan.Routes))
	started := map[[2]int]int{}
	for r, route := range plan.Routes {
		if len(route.Customers) == 0 {
			continue
		}
		vehicle := [2]int{route.Type, route.Vehicle}
		day, seen := started[vehicle]
		if !seen || route.Vehicle == 0 || route.Type == AnyType {
			day, started[vehicle] = len(days), len(days)
			days = append(days, problem.Route{Type: route.Type})
		}
		days[day].Stops, dayOf[r] = problem.AppendTrip(days[day].Stops, route.Customers), day
	}
	return days, dayOf
}
