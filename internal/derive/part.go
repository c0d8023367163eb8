package derive

import (
	"maps"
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
	var kept []int // the rows and columns of the matrices
	for d := range whole.DepotCount() {
		kept = append(kept, d)
	}
	for _, i := range customers {
		kept = append(kept, whole.Index(i))
	}
	in.Distances, in.Durations, in.Profiles = submatrix(whole.Distances, kept), submatrix(whole.Durations, kept), maps.Clone(whole.Profiles)
	for name, profile := range whole.Profiles {
		in.Profiles[name] = vrp.Profile{Distances: submatrix(profile.Distances, kept), Durations: submatrix(profile.Durations, kept)}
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

func submatrix(matrix [][]float64, kept []int) (part [][]float64) {
	if matrix == nil {
		return nil
	}
	for _, from := range kept {
		row := make([]float64, len(kept))
		for at, to := range kept {
			row[at] = matrix[from][to]
		}
		part = append(part, row)
	}
	return part
}
