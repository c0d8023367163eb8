package formulations

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/fleetbound/fleetbound/mip"
	"github.com/fleetbound/fleetbound/mip/clp"
)

const (
	// batch is how many columns enter the relaxation at a time.
	batch = 500
	// pricingTolerance is above the LP solver's own, so a column never looks worth adding twice.
	pricingTolerance = 1e-5
)

// relaxation is the outcome of the model's linear program.
type relaxation struct {
	status       mip.Status
	cost         float64
	reducedCosts []float64
}

// relax solves the linear program by sifting: a pool has far more routes than rows, so the LP
// holds few of them and the rest are priced by inspection. It starts from the first columns.
func (m *poolModel) relax(ctx context.Context) (relaxation, error) {
	lp := clp.New(&mip.Model{Rows: m.Rows})
	defer lp.Close()
	inLP := make([]bool, len(m.Columns))
	result := relaxation{reducedCosts: make([]float64, len(m.Columns))}
	entering := firstAbsent(inLP, batch)
	for len(entering) > 0 {
		columns := m.restrict(entering).Columns
		for at, j := range entering {
			// The customers' rows imply y ≤ 1. Without that bound no reduced cost ends negative.
			columns[at].Upper, inLP[j] = math.Inf(1), true
		}
		lp.AddColumns(columns)
		var err error
		if result.status, err = lp.Solve(ctx, mip.LPOptions{Dual: result.status != mip.Optimal}); err != nil {
			return result, err
		}
		switch result.status {
		case mip.Optimal:
			result.cost = lp.Objective()
			m.price(lp.Duals(), result.reducedCosts)
			entering = cheapest(result.reducedCosts, batch, func(j int) bool { return !inLP[j] && result.reducedCosts[j] < -pricingTolerance })
		case mip.Infeasible:
			_, held := lp.Size()
			entering = firstAbsent(inLP, held)
		default:
			return result, nil
		}
	}
	return result, nil
}

func (m *poolModel) price(duals, reducedCosts []float64) {
	for j := range m.Columns {
		column := &m.Columns[j]
		reducedCosts[j] = column.Cost
		for at, row := range column.Entries.Index {
			reducedCosts[j] -= duals[row] * column.Entries.Value[at]
		}
	}
}

func firstAbsent(present []bool, count int) []int {
	var absent []int
	for j := 0; j < len(present) && len(absent) < count; j++ {
		if !present[j] {
			absent = append(absent, j)
		}
	}
	return absent
}

// cheapest returns up to count eligible columns, those of least reduced cost.
func cheapest(reducedCosts []float64, count int, eligible func(j int) bool) []int {
	var columns []int
	for j := range reducedCosts {
		if eligible(j) {
			columns = append(columns, j)
		}
	}
	slices.SortFunc(columns, func(a, b int) int { return cmp.Or(cmp.Compare(reducedCosts[a], reducedCosts[b]), a-b) })
	return columns[:min(count, len(columns))]
}
