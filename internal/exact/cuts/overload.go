package cuts

import (
	"github.com/fleetbound/fleetbound/internal/derive"
	"github.com/fleetbound/fleetbound/internal/exact/master"
	"github.com/fleetbound/fleetbound/internal/rules"
	"github.com/fleetbound/fleetbound/problem"
)

// Overloads returns a capacity cut against each trip of the solution that has more of some load than its type holds.
func Overloads(p *problem.Problem, solution []master.ColumnValue) (rows []*master.Row) {
	if rules.Unhandled(p, capacityRules) != "" {
		return nil
	}
	for _, load := range derive.Loads(p) {
		for _, used := range solution {
			for trip := range problem.Trips(used.Stops) {
				customers, capacity := master.NewSet(p.N, trip...).Places(), load.Capacity[used.Type]
				if capacity == 0 || amountOf(&load, customers) <= capacity {
					continue
				}
				row := capacityCut(p, &load, customers, capacity)
				if row.Cut = true; row.Activity(solution) < row.Lower-minViolation {
					rows = append(rows, row)
				}
			}
		}
	}
	return rows
}
