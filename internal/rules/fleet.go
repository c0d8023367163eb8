package rules

import (
	"slices"

	"github.com/fleetbound/fleetbound/problem"
)

// SuitsFleet reports whether a plan with no empty route keeps the rules on how many vehicles are used.
func SuitsFleet(p *problem.Problem, plan problem.Plan) bool {
	used := make([]int, len(p.Types))
	for _, route := range plan {
		used[route.Type]++
	}
	needsAll := p.WholeFleetFirst && slices.ContainsFunc(plan, problem.Route.Reloads)
	for k, t := range p.Types {
		if used[k] < t.Min || used[k] > t.Max || needsAll && used[k] < t.Max {
			return false
		}
	}
	return true
}

// OneTripEachCarriesAll reports whether the fleet has room for the total demand without a reload.
func OneTripEachCarriesAll(p *problem.Problem) bool {
	missing := p.TotalDemand
	for k := range p.Types {
		t := &p.Types[k]
		if t.Capacity > 0 && int64(t.Max) > missing/t.Capacity { // the product might overflow
			return true
		}
		missing -= int64(t.Max) * t.Capacity
	}
	return missing == 0
}
