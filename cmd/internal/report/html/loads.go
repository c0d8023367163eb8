package html

import (
	"cmp"
	"strings"

	"github.com/fleetbound/fleetbound/cmd/internal/report"
	"github.com/fleetbound/fleetbound/cmd/internal/report/view"
	"github.com/fleetbound/fleetbound/vrp"
)

// profileHeight is that of the box of a load's profile.
const profileHeight = 20

// carriedView is the profile of one kind of load along a route.
type carriedView struct {
	Name, Peak, Capacity string
	// Steps is the outline of what is on board, and Limit the height of the capacity.
	Steps, Limit string
	Overloaded   bool
}

// loadRow has what is on board of each kind as a route leaves a place.
type loadRow struct {
	Place   string
	Amounts []loadCell
}

type loadCell struct {
	OnBoard, Change string
	Overloaded      bool
}

func (v *routeView) addLoads(s *view.Subject, detailed bool) {
	for _, kind := range v.Carried {
		capacity := *cmp.Or(kind.Capacity, &kind.Peak)
		height := func(amount float64) string {
			return number(profileHeight * (1 - amount/cmp.Or(max(kind.Peak, capacity), 1)))
		}
		var steps strings.Builder
		for at, amount := range kind.OnBoard {
			steps.WriteString("V" + height(amount) + "H" + number(boxWidth*float64(at+1)/float64(len(kind.OnBoard))))
		}
		profile := carriedView{Name: kind.Name, Peak: report.Quantity(kind.Peak), Steps: "M0 " + height(0) + steps.String() + "V" + height(0), Overloaded: kind.Peak > capacity}
		if kind.Capacity != nil {
			profile.Capacity, profile.Limit = report.Quantity(capacity), height(capacity)
		}
		v.Profiles = append(v.Profiles, profile)
	}
	if !detailed || v.Carried == nil {
		return
	}
	for at, place := range append([]string{cmp.Or(v.From, "depot")}, v.IDs...) {
		row := loadRow{Place: place}
		for _, kind := range v.Carried {
			cell := loadCell{OnBoard: report.Quantity(kind.OnBoard[at]), Overloaded: kind.Capacity != nil && kind.OnBoard[at] > *kind.Capacity}
			if at > 0 {
				cell.Change = describeChange(&s.Instance.Customers[v.Stops[at-1]-1], kind.Kind)
			}
			row.Amounts = append(row.Amounts, cell)
		}
		v.LoadRows = append(v.LoadRows, row)
	}
}

// describeChange gives a visit's delivery and pickup of one kind, as in "−5 +2".
func describeChange(c *vrp.Customer, kind string) (change string) {
	demand, pickup := c.Demand, c.Pickup
	if kind != "" {
		demand, pickup = c.Demands[kind], c.Pickups[kind]
	}
	if demand > 0 {
		change = "−" + report.Quantity(demand)
	}
	if pickup > 0 {
		change += " +" + report.Quantity(pickup)
	}
	return strings.TrimSpace(change)
}

type leftOutView struct{ ID, Penalty string }

type costPart struct{ Name, Cost, Share string }

// listCosts splits a plan's cost, and gives the routes' sum before the penalties.
func (v *planView) listCosts(in *vrp.Instance) {
	if v.Parts == nil || !report.HasCostParts(in) {
		return
	}
	routes := report.RoutesCost(*v.Parts)
	part := func(name string, cost float64) costPart {
		return costPart{name, report.Amount(cost), percent(cost / cmp.Or(routes, 1))}
	}
	v.Costs = []costPart{part("Vehicles", v.Parts.Fixed), part("Distance", v.Parts.Distance), part("Time", v.Parts.Duration)}
	v.RoutesCost, v.Penalties, v.WholeCost = report.Amount(routes), report.Amount(v.Parts.Penalties), report.Amount(routes+v.Parts.Penalties)
}
