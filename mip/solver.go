package mip

import "context"

// Solver solves integer programs. It is safe for concurrent use.
type Solver interface {
	// Solve returns the best solution so far, with status Stopped and no error, soon after
	// ctx ends. An error means that the solver gave up.
	Solve(ctx context.Context, model *Model, options Options) (Solution, error)
}

// Options steer one integer solve.
type Options struct {
	// Cutoff, if not nil, admits only solutions that cost less.
	Cutoff *float64
	// MaxNodes is unlimited if it is 0. Unlike a deadline, it stops a solve repeatably.
	MaxNodes int
	// Incumbent, if not nil, is called with each better solution. It returns a new cutoff,
	// which is used if it is lower than the solution's cost. A search that then finds nothing
	// below that cutoff ends as Infeasible, with the last solution still in Values.
	Incumbent func(values []float64, cost float64) (cutoff float64)
	// Root, if not nil, is called once with the optimum of the linear relaxation, if it has
	// one. Returning false stops the solve.
	Root func(bound float64) (goOn bool)
}

// Solution is the outcome of an integer solve.
type Solution struct {
	Status Status
	// Values is nil where no solution was found.
	Values []float64
	Cost   float64
	// Nodes counts the branch-and-bound nodes solved.
	Nodes int
}
