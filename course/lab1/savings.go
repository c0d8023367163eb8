//go:build !solution

//nolint:revive // The parameters are unused until the functions are written.
package lab1

import (
	"math"

	"github.com/fleetbound/fleetbound/problem"
)

// Saving returns the combined saving of driving the stops a and then the stops b with one vehicle, in
// place of two. It is −Inf if no type can carry both.
func Saving(p *problem.Problem, a, b []int) float64 {
	// Use p.Dist(i, j), where 0 is the depot, Vehicle(p, stops) and p.Types[k].Fixed.
	return math.NaN()
}

// Savings starts with a route for each customer, and makes the join of greatest saving for as long as
// that is positive.
func Savings(p *problem.Problem) problem.Plan {
	// The customers are 1 to p.N. Either route of a join may be reversed first.
	return nil
}
