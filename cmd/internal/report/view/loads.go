package view

import (
	"slices"

	"github.com/fleetbound/fleetbound/cmd/internal/report"
	"github.com/fleetbound/fleetbound/vrp"
)

// Carried is one kind of load along a route.
type Carried struct {
	// Kind is its key in the instance, and Name is shown.
	Kind, Name string
	// OnBoard is the amount as the route leaves its depot, and then each stop.
	OnBoard []float64
	Peak    float64
	// Capacity is nil where the route has no type.
	Capacity *float64
}

// addLoads follows each kind of load along the routes, where that says more than their totals do. A route's Load
// becomes the most that it carries of the first kind.
func (p *Plan) addLoads(in *vrp.Instance) {
	kinds, err := in.LoadKinds()
	if err != nil || len(kinds) == 1 && kinds[0].Pickup == nil {
		return
	}
	for at := range p.Routes {
		route := &p.Routes[at]
		for _, kind := range kinds {
			carried := Carried{Kind: kind.Name, Name: report.KindName(kind.Name)}
			for _, units := range kind.OnBoard(route.Stops) {
				carried.OnBoard = append(carried.OnBoard, kind.Amount(units))
			}
			if carried.Peak = slices.Max(carried.OnBoard); route.Type != NoType {
				carried.Capacity = new(report.Capacity(&in.VehicleTypes[route.Type], kind.Name))
			}
			route.Carried = append(route.Carried, carried)
		}
		route.Load = route.Carried[0].Peak
	}
}

// addChoices adds the facts that keep the cost of the routes readable beside the penalties.
func (s *Subject) addChoices(plan *Plan) {
	if len(plan.LeftOut) > 0 && plan.Parts != nil {
		s.Facts = append(s.Facts,
			Fact{"Routes", report.Amount(report.RoutesCost(*plan.Parts)), "without penalties"},
			Fact{"Left out", report.Quantity(float64(len(plan.LeftOut))), "of " + report.Count(len(s.Instance.Customers), "customer")})
	}
}
