// Package lab5 gets a lower bound from column generation that has not converged. README.md has the task.
package lab5

import "github.com/fleetbound/fleetbound/pricing"

// Iteration records one solve of the master, and the pricing that followed.
type Iteration struct {
	// Objective is the master's optimum, and Duals are its duals. They are never those of phase one.
	Objective float64
	Duals     pricing.Duals
	// Least has the least reduced cost of each type's routes, which may be positive. It is nil where the
	// pricing was heuristic.
	Least []float64
}
