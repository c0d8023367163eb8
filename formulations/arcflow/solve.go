package arcflow

import (
	"context"
	"slices"

	"github.com/fleetbound/fleetbound/mip"
	"github.com/fleetbound/fleetbound/mip/clp"
	"github.com/fleetbound/fleetbound/problem"
)

const (
	// The relaxation's costs are scaled to this median, and cut off at this ceiling: its
	// solver's tolerances are absolute.
	scaledMedian, scaledCeiling = 100, 1e9
)

// Solve raises the lower bound by the duals of the linear relaxation, and offers the plans that the
// solver finds in a Coarse compact or flow model. It reports whether the solver's search ended.
// That proves nothing: solvers drop nodes by tolerances, and where an LP fails.
func (m *Model) Solve(ctx context.Context, search Search, best *problem.Incumbent, raise func(bound float64)) (finished bool, err error) {
	raise(m.relaxationBound(ctx))
	// An arc that alone costs more than the best plan is in no better one, and must set no scale.
	m.setCosts(func(a arc) float64 { return min(m.cost(a), best.Cost()) })
	for x, a := range m.arcs {
		if m.cost(a) > best.Cost() {
			m.Columns[x].Upper = 0
		}
	}
	return m.minimise(ctx, search, best.Cost(), func(plan problem.Plan) { best.Offer(plan) })
}

// relaxationBound holds also where the LP is stopped or fails, since any duals give a bound.
func (m *Model) relaxationBound(ctx context.Context) float64 {
	unit := m.medianCost() / scaledMedian
	if unit == 0 {
		return 0
	}
	relaxation := &mip.Model{Rows: m.Rows, Columns: slices.Clone(m.Columns)}
	for x, a := range m.arcs {
		relaxation.Columns[x].Cost = min(m.cost(a)/unit, scaledCeiling)
	}
	lp := clp.New(relaxation)
	defer lp.Close()
	_, _ = lp.Solve(ctx, mip.LPOptions{Dual: true})
	return max(0, relaxation.DualBound(lp.Duals())*unit)
}
