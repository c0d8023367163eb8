package labelling

import (
	"context"

	"github.com/fleetbound/fleetbound/internal/exact/master"
)

// RouteSet is the immutable set of routes that a node may use: an NGGraph, or EnumeratedRoutes.
type RouteSet interface {
	// Price looks for routes of negative reduced cost.
	Price(ctx context.Context, duals *Duals, request Request) Result
	// FixByReducedCost returns a subset that keeps every route of every plan that obeys the bound's rows and is
	// cheaper than the cutoff. The bound must come from pricing this set. Unless allTypes is set, it may skip the
	// types for which it would be slow and remove little.
	FixByReducedCost(ctx context.Context, bound *DualBound, cutoff float64, budget Work, allTypes bool) (RouteSet, Work)
	// WithBranch returns the set without routes that a branching row rules out. It need not drop all of them.
	WithBranch(row *master.Row) RouteSet
	// CheaperThan returns the set without routes that cost more than the limit. It need not drop all of them.
	CheaperThan(limit float64) RouteSet
	// Has reports whether a column belongs in the master. It may err towards true.
	Has(column *master.Column) bool
	// Size counts arcs or routes, and Bytes estimates the memory held.
	Size() int
	Bytes() int
}

// Effort chooses between heuristic and exact pricing.
type Effort int

const (
	// Heuristic1 uses only the most promising arcs, and ignores all but cost and the main resource in dominance.
	Heuristic1 Effort = iota
	// Heuristic2 has exact dominance, but prunes by completion bounds that are only estimates, taken from Heuristic1.
	Heuristic2
	// Exact finds a route of least reduced cost, and so gives a DualBound.
	Exact
)

// Work measures effort in a way that does not depend on the clock, so that decisions based on
// it are repeatable. A unit is a few nanoseconds.
type Work int64

// NegligibleWork is a pricing so quick that nothing is gained by avoiding it.
const NegligibleWork Work = 2e5

// Request says what Price should look for.
type Request struct {
	Effort Effort
	// Routes is the most routes to return for each type.
	Routes int
	// Budget is the work after which pricing of one type gives up.
	Budget Work
	// Doubt is by how much Heuristic2 takes its estimates to be too high, as a share of the customers' mean dual. More
	// finds better routes, and takes longer.
	Doubt float64
	// Known are routes that have been of use. Heuristic1 keeps their arcs.
	Known []*master.Column
	// Skip, if not nil, marks the types that heuristic pricing may leave out.
	Skip []bool
}

// Result is the outcome of pricing.
type Result struct {
	// Columns have negative reduced costs.
	Columns []*master.Column
	// Least is the least reduced cost seen, at most 0. Heuristic pricing sets it too, so it gives no bound.
	Least float64
	Work  Work
	// Aborted says that some type ran out of time, work or memory.
	Aborted bool
	// DualBound is nil unless pricing was exact and ran to its end.
	DualBound *DualBound
}
