package derive

import (
	"slices"

	"github.com/fleetbound/fleetbound/problem"
	"github.com/fleetbound/fleetbound/vrp"
)

// Part is the problem of serving some customers while the vehicles of other routes are taken. Its
// customer i is customers[i−1]. The routes, together with any plan of the part, keep the fleet's counts.
func Part(p *problem.Problem, customers []int, others problem.Plan) (*problem.Problem, error) {
	whole := p.Instance
	in := *whole
	in.Customers, in.VehicleTypes = make([]vrp.Customer, len(customers)), slices.Clone(whole.VehicleTypes)
	for at, i := range customers {
		in.Customers[at] = whole.Customers[i-1]
	}
	if whole.Distances != nil {
		places := append([]int{0}, customers...)
		in.Distances = make([][]float64, len(places))
		for at, from := range places {
			for _, to := range places {
				in.Distances[at] = append(in.Distances[at], whole.Distances[from][to])
			}
		}
	}
	taken, reloads := make([]int, len(p.Types)), false
	for _, route := range others {
		taken[route.Type]++
		reloads = reloads || route.Reloads()
	}
	for k := range in.VehicleTypes {
		t := &in.VehicleTypes[k]
		if t.MinCount = max(0, t.MinCount-taken[k]); t.MaxCount != nil {
			t.MaxCount = new(*t.MaxCount - taken[k])
		}
		if whole.WholeFleetFirst && reloads {
			t.MinCount, in.WholeFleetFirst = *t.MaxCount, false
		}
	}
	return problem.New(&in)
}
