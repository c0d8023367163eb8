package derive

import (
	"math"
	"slices"

	"github.com/fleetbound/fleetbound/problem"
)

// Load is a sum over the customers of a trip that its vehicle must hold: one kind's deliveries, its pickups, or the
// stops. Whatever holds for the demands of the base model holds for each of these.
type Load struct {
	// Number is 2k for the deliveries of kind k and 2k + 1 for its pickups. The stops come after all kinds.
	Number int
	// Amount is by place, and Capacity by type.
	Amount, Capacity []int64
	// Total is the sum of all amounts, and Required that of the customers that must be served.
	Total, Required int64
}

// Loads lists the first kind's deliveries, and then every other load of which some type holds less than the total.
func Loads(p *problem.Problem) (loads []Load) {
	add := func(number int, amount, capacity []int64) {
		load := Load{Number: number, Amount: amount, Capacity: capacity}
		for i, units := range amount {
			if load.Total += units; math.IsInf(p.Penalty[i], 1) {
				load.Required += units
			}
		}
		if number == 0 || slices.Min(capacity) < load.Total {
			loads = append(loads, load)
		}
	}
	for k, kind := range p.Kinds {
		add(2*k, kind.Demand, kind.Capacity)
		add(2*k+1, kind.Pickup, kind.Capacity)
	}
	stops := make([]int64, len(p.Types))
	for k := range p.Types {
		stops[k] = int64(p.Types[k].MaxStops)
	}
	add(2*len(p.Kinds), append([]int64{0}, slices.Repeat([]int64{1}, p.N)...), stops)
	return loads
}

// IsStops reports whether the load counts stops. Its capacity then holds for a whole day.
func (l *Load) IsStops(p *problem.Problem) bool { return l.Number == 2*len(p.Kinds) }

// PaysForTime reports whether some type has a cost for its days' duration.
func PaysForTime(p *problem.Problem) bool {
	return slices.ContainsFunc(p.Types, func(t problem.Type) bool { return t.TimeRate != 0 })
}
