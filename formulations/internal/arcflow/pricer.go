package arcflow

import (
	"context"
	"math"

	"github.com/fleetbound/fleetbound/pricing"
	"github.com/fleetbound/fleetbound/problem"
)

// Pricer is the pricing problem (21) to (29) of Yousefikhoshbakht and Dolatnejad: the flow model
// for one vehicle, which visits whom it likes. Its row (26) is (6) with the demand delivered only
// to a customer that is entered. The paper omits the row that makes it one route.
type Pricer struct {
	model       *Model
	vehicleType int
}

// NewPricer builds the pricing problem of a vehicle type.
func NewPricer(p *problem.Problem, vehicleType int) *Pricer {
	m := newModel(p, Rounded)
	m.addArcs(vehicleType, math.Inf(1))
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
	return &Pricer{m, vehicleType}
}

// Cheapest returns the routes of negative reduced cost that the solver met on its way to the
// cheapest.
func (pr *Pricer) Cheapest(ctx context.Context, search Search, d pricing.Duals) (routes []problem.Route, err error) {
	m, vehicleDual := pr.model, d.Vehicle[pr.vehicleType]
	// No route earns more than the positive duals. Capping each arc's cost at their sum keeps the
	// negative routes as they are, and keeps huge costs from the solver.
	earnings := max(vehicleDual, 0)
	for _, price := range d.Customer {
		earnings += max(price, 0)
	}
	if earnings == 0 {
		return nil, nil
	}
	for x, a := range m.arcs {
		cost := -d.Customer[a.to] // (20)
		if !d.PhaseOne {
			cost += min(m.cost(a), earnings)
		}
		if a.from == 0 {
			cost -= vehicleDual
		}
		m.Columns[x].Cost = cost / earnings // so that the unit of cost does not sway the solver
	}
	m.levelCosts()
	err = m.minimise(ctx, search, 0, func(found problem.Plan) { routes = append(routes, found...) })
	return routes, err
}
