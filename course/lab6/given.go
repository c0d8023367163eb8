// Package lab6 judges a heuristic against proved optima and bounds. README.md has the task.
package lab6

import (
	"github.com/fleetbound/fleetbound"
	"github.com/fleetbound/fleetbound/problem"
)

// Trial is a heuristic's answer to one problem, beside the engine's.
type Trial struct {
	Problem *problem.Problem
	// Plan is the heuristic's. Its types and stops exist, but it may break any rule.
	Plan problem.Plan
	// Reference is the result of fleetbound.Solve, which may have been stopped before its proof was done.
	Reference *fleetbound.Result
}

// Report sums up the trials of a heuristic.
type Report struct {
	// Feasible counts the plans that keep every rule, and Optimal those of them that are proved optimal.
	Feasible, Optimal int
	// AtLeast and AtMost are the means of Excess over the feasible plans, or 0 if there is none.
	AtLeast, AtMost float64
}
