package labelling

import (
	"context"

	"github.com/fleetbound/fleetbound/internal/exact/master"
)

// RouteSet is an immutable set of routes that can be priced: a Network or a Catalogue.
type RouteSet interface {
	// Price looks for routes of negative reduced cost.
	Price(ctx context.Context, duals *Duals, request Request) Result
	// FixByReducedCost returns a space that still has every route of every plan that obeys the proof's
	// rows and is cheaper than the cutoff. The proof must come from this space.
	FixByReducedCost(ctx context.Context, bound *DualBound, cutoff float64, request Request) (RouteSet, Work)
	// WithBranch drops routes that no plan that obeys the row can use. It need not drop all.
	WithBranch(row *master.Row) RouteSet
	// CheaperThan drops routes that cost more than the limit. It need not drop all.
	CheaperThan(limit float64) RouteSet
	// Has reports whether a column belongs in the master. It may err towards true.
	Has(column *master.Column) bool
	// Size counts arcs or routes, and Bytes estimates the memory held.
	Size() int
	Bytes() int
}

// Effort says how hard pricing looks.
type Effort int

const (
	// Heuristic1 keeps only the cheapest label for each load, on the most promising arcs.
	Heuristic1 Effort = iota
	// Heuristic2 is exact, but only on paths that a quick look finds promising.
	Heuristic2
	// Exact misses nothing.
	Exact
)

// Work measures effort in a way that does not depend on the clock, so that decisions based on
// it are repeatable. A unit is a few nanoseconds.
type Work int64

// Request says what Price should look for.
type Request struct {
	Effort Effort
	// Routes is the most routes to return for each type.
	Routes int
	// Budget is the work after which pricing of one type gives up.
	Budget Work
}

// Result is the outcome of pricing.
type Result struct {
	// Columns have negative reduced costs.
	Columns []*master.Column
	// Least is the least reduced cost seen, at most 0. It is no bound; see Proof.
	Least float64
	Work  Work
	// DualBound is nil unless pricing was exact and ran to its end.
	DualBound *DualBound
}
