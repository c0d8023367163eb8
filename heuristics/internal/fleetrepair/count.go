package fleetrepair

import (
	"slices"

	"github.com/fleetbound/fleetbound/problem"
)

// Customers lists the customers 1 to N.
func Customers(p *problem.Problem) []int {
	customers := make([]int, p.N)
	for i := range customers {
		customers[i] = i + 1
	}
	return customers
}

// Served counts the customers of a plan.
func Served(plan problem.Plan) int {
	count := 0
	for _, route := range plan {
		count += len(route.Stops)
	}
	return count
}

// FittingPrefix counts the first customers of an order that one vehicle of a type can serve in that
// order, and returns their load.
func FittingPrefix(p *problem.Problem, t *problem.Type, order []int) (size int, load int64) {
	at, length, service := 0, 0.0, 0.0
	for _, place := range order {
		length, service = length+p.Dist(at, place), service+p.Service[place]
		if !t.Serves[place] || load+p.Demand[place] > t.Capacity || !t.FitsDay(length+p.Dist(place, 0), service) {
			break
		}
		at, size, load = place, size+1, load+p.Demand[place]
	}
	return size, load
}

// Used counts the vehicles of each type in a plan whose routes all have types.
func Used(p *problem.Problem, plan problem.Plan) []int {
	used := make([]int, len(p.Types))
	for _, route := range plan {
		used[route.Type]++
	}
	return used
}

// Missing counts the vehicles that the minimum counts ask for beyond those used.
func Missing(p *problem.Problem, used []int) int {
	missing := 0
	for k, count := range used {
		missing += max(p.Types[k].Min-count, 0)
	}
	return missing
}

// Excess counts the vehicles used beyond the maximum counts.
func Excess(p *problem.Problem, used []int) int {
	excess := 0
	for k, count := range used {
		excess += max(count-p.Types[k].Max, 0)
	}
	return excess
}

// Capacities lists the different capacities of the types that have vehicles, the largest first.
// Of more than most, it takes that many, evenly spaced.
func Capacities(p *problem.Problem, most int) []int64 {
	var all []int64
	for k := range p.Types {
		if p.Types[k].Max > 0 {
			all = append(all, p.Types[k].Capacity)
		}
	}
	slices.Sort(all)
	all = slices.Compact(all)
	slices.Reverse(all)

	taken := make([]int64, min(len(all), most))
	for i := range taken {
		taken[i] = all[i*len(all)/len(taken)]
	}
	return taken
}
