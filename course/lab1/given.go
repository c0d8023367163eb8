// Package lab1 builds a plan by the savings method. README.md has the task.
package lab1

import "github.com/fleetbound/fleetbound/problem"

// Vehicle returns the type of least fixed cost that can carry the demand of the stops, if there is one.
func Vehicle(p *problem.Problem, stops []int) (k int, ok bool) {
	var load int64
	for _, stop := range stops {
		load += p.Demand[stop]
	}
	for i, t := range p.Types {
		if t.Capacity >= load && (!ok || t.Fixed < p.Types[k].Fixed) {
			k, ok = i, true
		}
	}
	return k, ok
}
