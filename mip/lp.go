package mip

import "context"

// LP is a linear program that is changed and solved again from its last basis. It is for
// one goroutine at a time; separate LPs may be solved at once. Package clp implements it. Later
// versions may add methods, so a type of your own should embed an LP.
type LP interface {
	// Size counts the rows and columns.
	Size() (rows, columns int)
	// AddColumns appends columns, ignoring Integer.
	AddColumns(columns []Column)
	// AddRows appends rows; entries[i] holds the coefficients of rows[i], indexed by column.
	AddRows(rows []Row, entries []Sparse)
	// DeleteColumns and DeleteRows keep the order, and the basis status, of what remains.
	DeleteColumns(indices []int)
	DeleteRows(indices []int)
	// The setters change one number each, and keep the basis.
	SetCost(column int, cost float64)
	SetColumnBounds(column int, lower, upper float64)
	SetRowBounds(row int, lower, upper float64)

	// Solve returns Stopped, and no error, when ctx ends or the iteration limit is reached.
	// An error means that the solver gave up.
	Solve(ctx context.Context, options LPOptions) (Status, error)
	// Objective is the cost at the last basis, also after Stopped.
	Objective() float64
	// Iterations counts the pivots of the last solve.
	Iterations() int
	// Values, Duals and ReducedCosts return fresh slices. A column's reduced cost is
	// Cost − Σ dual·coefficient, so a binding lower bound on a row has a dual ≥ 0.
	Values() []float64
	Duals() []float64
	ReducedCosts() []float64

	// Basis returns the last basis, for a later warm start.
	Basis() Basis
	// SetBasis takes a basis with a status for each row and column.
	SetBasis(basis Basis)
	// Clone copies the program with its basis.
	Clone() LP
	// Close frees the solver's memory.
	Close()
}

// LPOptions steer one solve.
type LPOptions struct {
	// Dual picks the dual simplex method, the one to use after adding rows or tightening
	// bounds. The primal method suits added columns and changed costs.
	Dual bool
	// MaxIterations is unlimited if it is 0.
	MaxIterations int
}

// Basis is a warm start.
type Basis struct {
	Rows, Columns []BasisStatus
}

// BasisStatus is the place of a variable, or of a row's activity, in a basis.
type BasisStatus uint8

// A variable is in the basis, at a bound, or neither.
const (
	AtLower BasisStatus = iota
	AtUpper
	Basic
	Free
)
