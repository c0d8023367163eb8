// Package master defines the columns and rows of the set-partitioning master problem. A column is a route. Each
// customer has a row that says that it is visited once; a Row is any other constraint: a fleet limit, a cut or a
// branching decision. Package rmp solves the LP.
//
// Read column.go, then row.go and memory.go. The meaning of each Kind of row is kept here: its coefficient in a route
// (row.go) and on arcs (arcs.go), its text (text.go) and its stored form (encoding.go). A new kind also needs its
// bitmaps in labelling's routeTable, its name in prooflog, and its own derivation in certify.
package master

import (
	"math"
	"slices"

	"github.com/fleetbound/fleetbound/problem"
)

// Column is an immutable route: one vehicle's day. It may be an ng-route, which can visit a customer twice.
type Column struct {
	problem.Route
	Cost float64
	// Customers is Stops without the reloads.
	Customers []int
	// Visits holds the customers visited, and Elementary says that none is visited twice.
	Visits     Set
	Elementary bool
	// Key is a hash of the type and the stops.
	Key uint64
	// Skipped is 0, unless the column is no route but leaves this customer out.
	Skipped int
}

// Skips returns a column for each optional customer. It fills the customer's row at the price of its penalty, so that
// the row can stay an equation.
func Skips(p *problem.Problem) (skips []*Column) {
	nobody := NewSet(p.N)
	for i, penalty := range p.Penalty {
		if !math.IsInf(penalty, 1) {
			skips = append(skips, &Column{Cost: penalty, Customers: []int{i}, Visits: nobody, Elementary: true, Key: PlaceKey(i), Skipped: i})
		}
	}
	return skips
}

// IsRoute reports whether the column is a route, and neither a skip nor a day.
func (c *Column) IsRoute() bool { return len(c.Stops) > 0 }

// NewColumn takes over a route that is not empty. Where direction does not matter, it may
// reverse the stops, so that a route has one key.
func NewColumn(p *problem.Problem, route problem.Route) *Column {
	if p.Symmetric && route.Stops[0] > route.Stops[len(route.Stops)-1] {
		slices.Reverse(route.Stops)
	}
	c := &Column{Route: route, Cost: p.RouteCost(route), Customers: route.Stops}
	if slices.Contains(route.Stops, problem.Reload) {
		c.Customers = slices.Concat(slices.Collect(problem.Trips(route.Stops))...)
	}
	c.Visits = NewSet(p.N, c.Customers...)
	c.Elementary = c.Visits.Len() == len(c.Customers)
	c.Key = uint64(route.Type) + 1
	for _, stop := range route.Stops {
		c.Key = (c.Key<<16 ^ c.Key>>29 ^ uint64(stop)) * 0x9e3779b97f4a7c15
	}
	return c
}

// Moves yields each two customers that follow each other, and whether a reload lies between.
func (c *Column) Moves(yield func(pair [2]int, reloading bool) bool) {
	previous := 0
	for s, stop := range c.Stops {
		if stop != problem.Reload {
			if s > 0 && !yield([2]int{previous, stop}, c.Stops[s-1] == problem.Reload) {
				return
			}
			previous = stop
		}
	}
}

// ColumnValue is a column with its value in a solution of the master.
type ColumnValue struct {
	*Column
	Value float64
}
