package arcflow

import (
	"context"

	"github.com/fleetbound/fleetbound/problem"
)

// Pricer is the pricing problem (21) to (29) of Yousefikhoshbakht and Dolatnejad: the flow model
// for one vehicle, which visits whom it likes. Its row (26) is (6) with the demand delivered only
// to a customer that is entered. The paper omits the row that makes it one route.
type Pricer struct{ model *Model }

// NewPricer builds the pricing problem of a vehicle type.
func NewPricer(p *problem.Problem, vehicleType int) *Pricer {
	m := newModel(p, Coarse)
	m.addArcs(vehicleType)
	m.addVisitRows(0)
	m.addBalanceRows()
	m.addFleetRow(vehicleType, 1, 1)
	deliver := m.addFlows()
	for x, a := range m.arcs {
		if a.to != 0 {
			m.Put(deliver[a.to], x, -m.demand[a.to])
		}
	}
	m.addOtherRules()
	return &Pricer{m}
}

// Prices make a route's reduced cost (19): Scale × cost − Σ Customer[stop] − Vehicle.
type Prices struct {
	Scale float64
	// Customer is indexed by place; the depot's is 0.
	Customer []float64
	Vehicle  float64
}

// Cheapest returns the routes of negative reduced cost that the solver met on its way to the
// cheapest.
func (pr *Pricer) Cheapest(ctx context.Context, search Search, prices Prices) (routes []problem.Route, err error) {
	m := pr.model
	// An arc that costs all that a route can earn is as useless as a dearer one.
	earnings := max(prices.Vehicle, 0)
	for _, price := range prices.Customer {
		earnings += max(price, 0)
	}
	m.setCosts(func(a arc) float64 {
		cost := min(prices.Scale*m.cost(a), earnings) - prices.Customer[a.to] // (20)
		if a.from == 0 {
			cost -= prices.Vehicle
		}
		return cost
	})
	_, err = m.minimise(ctx, search, 0, func(found problem.Plan) { routes = append(routes, found...) })
	return routes, err
}
