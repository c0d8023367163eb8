package cuts

import (
	"github.com/fleetbound/fleetbound/internal/exact/master"
	"github.com/fleetbound/fleetbound/internal/rules"
	"github.com/fleetbound/fleetbound/problem"
)

// Overloads returns a capacity cut against each trip of the solution that its type cannot carry.
func Overloads(p *problem.Problem, solution []master.ColumnValue) (rows []*master.Row) {
	if rules.Unhandled(p, capacityRules) != "" {
		return nil
	}
	for _, used := range solution {
		for trip := range problem.Trips(used.Stops) {
			customers, demand := master.NewSet(p.N, trip...).Places(), int64(0)
			for _, i := range customers {
				demand += p.Demand[i]
			}
			if capacity := p.Types[used.Type].Capacity; demand > capacity {
				row := capacityCut(p, customers, demand, capacity)
				if row.Cut = true; row.Activity(solution) < row.Lower-minViolation {
					rows = append(rows, row)
				}
			}
		}
	}
	return rows
}
