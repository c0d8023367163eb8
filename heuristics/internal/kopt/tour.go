package kopt

import (
	"slices"

	"github.com/fleetbound/fleetbound/heuristics/internal/fleetrepair"
	"github.com/fleetbound/fleetbound/internal/assign"
	"github.com/fleetbound/fleetbound/problem"
)

const (
	// spareDepots is how many more vehicles than at the start a plan may come to use.
	spareDepots = 2
	// leastGain is the fraction of the plan's cost that an exchange must save. It is far above
	// the rounding in the running totals.
	leastGain = 1e-10
)

// tour is a plan as one closed tour. Each route follows a copy of the depot, and the spare copies come last. The
// first and the last node are the same copy.
type tour struct {
	p    *problem.Problem
	near [][]int32 // nil where all pairs are tried

	plan     problem.Plan
	used     []int
	nodes    []node
	position []int // by customer
	// barred[k][i] counts the nodes up to position i that do not allow type k. It is nil for a
	// type that all allow.
	barred [][]int32
}

// node is a visit, with the running totals from the start of the tour.
type node struct {
	place int
	// route is the index in the plan of the route that drives on from here. A spare depot's is past the end.
	route int
	// depotBefore and depotAfter are the positions of the nearest depots. For a depot, both are its own.
	depotBefore, depotAfter int

	load                       int64
	service, forward, backward float64
	cost                       float64 // of the routes that are complete
}

// piece is the nodes from one position to another, both included. It is empty if to < from.
type piece struct {
	from, to int
	reversed bool
}

func newTour(p *problem.Problem, plan problem.Plan) *tour {
	t := &tour{
		p: p, nodes: make([]node, p.N+len(plan)+spareDepots+1), position: make([]int, p.N+1),
		barred: make([][]int32, len(p.Types)),
	}
	if p.N > maxAllPairs {
		t.near = p.Neighbours(neighbours)
	}
	for k := range p.Types {
		for place, serves := range p.Types[k].Serves {
			if !serves && p.Demand[place] <= p.Types[k].Capacity {
				t.barred[k] = make([]int32, len(t.nodes))
				break
			}
		}
	}
	t.load(plan)
	return t
}

func (t *tour) end() int { return len(t.nodes) - 1 }

func (t *tour) cost() float64 { return t.nodes[t.end()].cost }

// load writes a plan into the nodes.
func (t *tour) load(plan problem.Plan) {
	t.plan, t.used = plan, fleetrepair.Used(t.p, plan)
	at := 0
	for r := 0; at < t.end(); r++ {
		var route problem.Route
		if r < len(plan) {
			route = plan[r]
		}
		depotBefore, depotAfter := at, at+len(route.Stops)+1
		for _, place := range route.Stops {
			at++
			t.visit(at, place, r, depotBefore, depotAfter)
		}
		at++
		t.visit(at, 0, r+1, depotAfter, depotAfter)
		t.nodes[at].cost += t.p.RouteCost(route)
	}
}

func (t *tour) visit(at, place, route, depotBefore, depotAfter int) {
	p, before := t.p, &t.nodes[at-1]
	t.position[place] = at
	t.nodes[at] = node{
		place: place, route: route, depotBefore: depotBefore, depotAfter: depotAfter, cost: before.cost,
		load: before.load + p.Demand[place], service: before.service + p.Service[place],
		forward: before.forward + p.Dist(before.place, place), backward: before.backward + p.Dist(place, before.place),
	}
	for k, barred := range t.barred {
		if barred == nil {
			continue
		}
		barred[at] = barred[at-1]
		if !p.Types[k].Serves[place] {
			barred[at]++
		}
	}
}

// try makes the tour that runs through the pieces in turn, if it is feasible and cheaper.
func (t *tour) try(pieces ...piece) bool {
	limit := t.cost() * (1 - leastGain)
	if t.leastCost(pieces) >= limit {
		return false
	}
	plan, ok := assign.CheapestTypes(t.p, t.rearranged(pieces))
	if !ok || t.p.Cost(plan) >= limit {
		return false
	}
	t.load(plan)
	return true
}

// cuts reports whether one of the pieces ends within a route.
func (t *tour) cuts(pieces []piece, route int) bool {
	return slices.ContainsFunc(pieces, func(pc piece) bool { return t.nodes[pc.to].route == route })
}

// rearranged reads the routes off the pieces. Those that are whole keep their vehicles and, where
// it matters, their directions. The others have no type yet, and some may be empty.
func (t *tour) rearranged(pieces []piece) problem.Plan {
	places := make([]int, 0, len(t.nodes))
	for _, pc := range pieces {
		for _, n := range t.nodes[pc.from : pc.to+1] {
			places = append(places, n.place)
		}
		if pc.reversed {
			slices.Reverse(places[len(places)-(pc.to-pc.from+1):])
		}
	}
	var plan problem.Plan
	for stops := range problem.Trips(places) {
		route := problem.Route{Type: assign.AnyType, Stops: stops}
		if r := t.nodes[t.position[stops[0]]].route; !t.cuts(pieces, r) {
			if route.Type = t.plan[r].Type; !t.p.Symmetric {
				route.Stops = t.plan[r].Stops
			}
		}
		plan = append(plan, route)
	}
	return plan
}
