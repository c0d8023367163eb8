// Package lab2 picks the best plan from a pool of routes by set partitioning. README.md has the task.
package lab2

import "errors"

// ErrNoPlan says that the solver found no plan among the routes of the pool.
var ErrNoPlan = errors.New("no plan was found in the pool")
