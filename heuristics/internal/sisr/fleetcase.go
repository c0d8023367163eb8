package sisr

import (
	"math"
	"slices"

	"github.com/fleetbound/fleetbound/internal/derive"
	"github.com/fleetbound/fleetbound/internal/rules"
	"github.com/fleetbound/fleetbound/problem"
)

// fleetCase is the fleet's rules for one annealing run. Most problems have one case, but whole_fleet_first makes
// two: either all vehicles are used, or none reloads. No small move leads from the plans of one to those of the
// other.
type fleetCase struct {
	vehicles []vehicle
	// reloading says that some vehicle may make a second trip.
	reloading bool
	// prepaid are fixed costs that every plan pays. They are left out of vehicles, so that a
	// step is not tempted to save them.
	prepaid float64
	// leastRate is the lowest cost per distance of any type.
	leastRate float64
}

// newFleetCases lists the cases in which the fleet can carry the demand, first the one with reloads.
func newFleetCases(p *problem.Problem) []fleetCase {
	var fleetCases []fleetCase
	for _, variant := range slices.Backward(derive.Cases(p)) {
		if len(fleetCases) == 0 || p.Optional || rules.OneTripEachCarriesAll(variant) {
			fleetCases = append(fleetCases, newFleetCase(variant))
		}
	}
	return fleetCases
}

func newFleetCase(p *problem.Problem) fleetCase {
	g := fleetCase{reloading: p.MultiTrip, leastRate: math.Inf(1)}
	for _, kind := range p.Types {
		v := vehicle{Type: kind, limitsDay: kind.HasDayLimit(), dayCapacity: float64(kind.Capacity) * float64(kind.MaxTrips)}
		for customer, serves := range kind.Serves {
			v.barred = v.barred || !serves && (g.reloading || p.Demand[customer] <= kind.Capacity)
		}
		if g.reloading && v.Min == v.Max {
			g.prepaid, v.Fixed = g.prepaid+float64(v.Min)*v.Fixed, 0
		}
		g.vehicles, g.leastRate = append(g.vehicles, v), min(g.leastRate, v.Rate)
	}
	return g
}

// covers reports whether a feasible plan of the problem belongs to this case.
func (g *fleetCase) covers(plan problem.Plan) bool {
	used := make([]int, len(g.vehicles))
	for _, day := range plan {
		if len(day.Stops) > 0 {
			used[day.Type]++
		}
	}
	for kind := range used {
		if used[kind] < g.vehicles[kind].Min {
			return false
		}
	}
	return g.reloading || !slices.ContainsFunc(plan, problem.Route.Reloads)
}
