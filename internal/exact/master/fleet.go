package master

import (
	"math"
	"slices"

	"github.com/fleetbound/fleetbound/problem"
)

// MostRoutes returns the most routes of each type, and then of all types, that the fleet and the branching rows allow.
func MostRoutes(p *problem.Problem, rows []*Row) (most []float64) {
	for _, t := range p.Types {
		most = append(most, float64(t.Max))
	}
	most = append(most, float64(p.N))
	for _, row := range rows {
		if row.Kind != Vehicles || math.IsInf(row.Upper, 1) {
			continue
		}
		// Such a row has the weights 0 and 1.
		if k := slices.Index(row.Weight, 1); !slices.Contains(row.Weight, 0) {
			most[len(p.Types)] = min(most[len(p.Types)], row.Upper)
		} else if k >= 0 && !slices.Contains(row.Weight[k+1:], 1) {
			most[k] = min(most[k], row.Upper)
		}
	}
	return most
}
