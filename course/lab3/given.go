// Package lab3 solves the linear relaxation of set partitioning by column generation. README.md has the task.
package lab3

import "github.com/fleetbound/fleetbound/problem"

// Solution is an optimum of the linear program over all routes, with the duals that prove it.
type Solution struct {
	// Routes are the master's columns, and X has the value of each.
	Routes []problem.Route
	X      []float64
	// Duals has π(i) for each place i, with 0 for the depot.
	Duals []float64
}

// Singles returns a route for each customer alone, on the first type that can serve it.
func Singles(p *problem.Problem) (routes []problem.Route) {
	for i := 1; i <= p.N; i++ {
		for k, t := range p.Types {
			if t.Serves[i] {
				routes = append(routes, problem.Route{Type: k, Stops: []int{i}})
				break
			}
		}
	}
	return routes
}
