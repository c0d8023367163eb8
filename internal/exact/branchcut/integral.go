package branchcut

import (
	"math"
	"slices"

	"github.com/fleetbound/fleetbound/internal/exact/cuts"
	"github.com/fleetbound/fleetbound/internal/exact/edgelp"
	"github.com/fleetbound/fleetbound/internal/exact/master"
	"github.com/fleetbound/fleetbound/problem"
)

// fractional is how far from an integer a value must be to be branched on.
// Where there is no such value, barelyFractional will do; it is above the LP's tolerance.
const fractional, barelyFractional = 1e-4, 1e-6

func fractionality(value float64) float64 { return math.Abs(value - math.Round(value)) }

func isIntegral(x *edgelp.Solution) bool {
	return !slices.ContainsFunc(x.Values, func(value float64) bool { return fractionality(value) > fractional })
}

// offerSolution offers an integral solution as a plan. It returns cuts against its routes that break a limit. The other
// separators can miss those, where the excess is small.
func (s *nodeSolver) offerSolution() (found []*edgelp.Row) {
	p := s.proof.problem
	if !isIntegral(s.x) {
		return nil
	}
	plan := routesOf(p, s.x)
	var columns []master.ColumnValue
	for _, route := range plan {
		columns = append(columns, master.ColumnValue{Column: master.NewColumn(p, route), Value: 1})
		if p.Symmetric && edgelp.IsOverloaded(p, route.Type, route.Stops) {
			slices.Reverse(route.Stops)
		}
		if edgelp.IsTooLong(p, route) {
			found = append(found, edgelp.NewInfeasibleRoute(p, route))
		}
	}
	for _, row := range cuts.Overloads(p, columns) {
		found = append(found, edgelp.FromMaster(p, row))
	}
	s.proof.Best.Offer(plan) // which checks it
	return slices.DeleteFunc(found, func(row *edgelp.Row) bool { return s.x.Violation(row) < fractional })
}

// routesOf follows an integral solution's edges from the depot. It leaves out a walk on which the type changes.
func routesOf(p *problem.Problem, x *edgelp.Solution) (plan problem.Plan) {
	left := slices.Clone(x.Values)
	// take uses up an edge that leaves a place, and returns its index or −1.
	take := func(from int) int {
		for _, at := range x.At[from] {
			if left[at] > 0.5 && (p.Symmetric || x.Edges[at].From == from) {
				left[at]--
				return at
			}
		}
		return -1
	}
	for first := take(0); first >= 0; first = take(0) {
		route := problem.Route{Type: x.Edges[first].Type}
		for at, place := first, 0; at >= 0 && x.Edges[at].Type == route.Type; at = take(place) {
			if place = x.Edges[at].Other(place); place == 0 {
				plan = append(plan, route)
				break
			}
			route.Stops = append(route.Stops, place)
		}
	}
	return plan
}
