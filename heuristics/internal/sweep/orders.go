package sweep

import (
	"context"
	"iter"
	"math"
	"slices"

	"github.com/fleetbound/fleetbound/heuristics/internal/fleetrepair"
	"github.com/fleetbound/fleetbound/problem"
)

// maxCapacities limits the sizes of vehicle that Orders sweeps with.
const maxCapacities = 6

// Orders yields orders of all the customers, until ctx ends. Each strings together the routes of
// one rotation with vehicles of one of the fleet's capacities, and heeds no other rule.
func Orders(ctx context.Context, p *problem.Problem) iter.Seq[[]int] {
	return func(yield func([]int) bool) {
		capacities := fleetrepair.Capacities(p, maxCapacities)
		vehicle := problem.Type{Serves: slices.Repeat([]bool{true}, p.N+1), MaxDistance: math.Inf(1), MaxDuration: math.Inf(1)}
		for rotation := range Rotations(ctx, p) {
			for _, vehicle.Capacity = range capacities {
				if ctx.Err() != nil || !yield(routed(p, &vehicle, rotation)) {
					return
				}
			}
		}
	}
}

// routed fills one vehicle after another, and returns their routes as one order. A customer that is too heavy goes
// alone.
func routed(p *problem.Problem, vehicle *problem.Type, rest []int) []int {
	order := make([]int, 0, len(rest))
	var stops []int
	for len(rest) > 0 {
		if stops, _ = fill(p, vehicle, rest, stops[:0]); len(stops) == 0 {
			stops = append(stops, rest[0])
		}
		order, rest = append(order, stops...), rest[len(stops):]
	}
	return order
}
