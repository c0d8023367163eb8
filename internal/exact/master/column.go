// Package master defines the master problem's columns, which are routes, and the rows that
// join its customer rows: fleet limits, cuts and branching decisions. The master, the cuts
// and the pricing all take the meaning of a row from here.
package master

import (
	"slices"

	"github.com/fleetbound/fleetbound/problem"
)

// Column is an immutable route: one vehicle's day. Pricing relaxes the problem, so it may visit a customer twice.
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
}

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
	c.Elementary = c.Visits.Common(c.Visits) == len(c.Customers)
	c.Key = uint64(route.Type) + 1
	for _, stop := range route.Stops {
		c.Key = (c.Key<<16 ^ c.Key>>29 ^ uint64(stop)) * 0x9e3779b97f4a7c15
	}
	return c
}

// Moves yields each two customers that follow each other, and whether a reload lies between.
func (c *Column) Moves(yield func(pair [2]int, reloading bool) bool) {
	previous := c.Stops[0]
	for s := 1; s < len(c.Stops); s++ {
		if stop := c.Stops[s]; stop != problem.Reload {
			if !yield([2]int{previous, stop}, c.Stops[s-1] == problem.Reload) {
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
