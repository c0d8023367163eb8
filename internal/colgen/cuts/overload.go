package cuts

import (
	"github.com/fleetbound/fleetbound/internal/problem"
	"github.com/fleetbound/fleetbound/internal/tableau"
)

// Overloads returns a capacity cut against each trip of the solution that its type cannot carry.
func Overloads(p *problem.Problem, solution []tableau.Share) (rows []*tableau.Row) {
	if p.Unhandled(capacityRules) != "" {
		return nil
	}
	for _, share := range solution {
		for trip := range problem.Trips(share.Stops) {
			customers, demand := tableau.NewSet(p.N, trip...).Places(), int64(0)
			for _, i := range customers {
				demand += p.Demand[i]
			}
			if capacity := p.Types[share.Type].Capacity; demand > capacity {
				row := cover(p, customers, demand, capacity)
				if row.Cut = true; row.Activity(solution) < row.Lower-leastViolation {
					rows = append(rows, row)
				}
			}
		}
	}
	return rows
}
