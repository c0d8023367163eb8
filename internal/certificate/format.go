// Package certificate is the file that the solver writes and the verifier reads: gzipped lines of
// JSON, a Header and then the Steps of a proof. docs/certificates.md says what they mean.
package certificate

import "slices"

// What a header must say of itself. A file has the first version that knows all of its steps.
const (
	Format       = "fleetbound-certificate"
	FirstVersion = 1
	Version      = 5
)

// Header is the claim. Customers are numbered from 1, and types from 0.
type Header struct {
	Format    string `json:"format"`
	Version   int    `json:"version"`
	Customers int    `json:"customers"`
	Types     int    `json:"types"`
	// No plan costs less than LowerBound; there is none at all if Infeasible.
	LowerBound float64 `json:"lower_bound"`
	Infeasible bool    `json:"infeasible,omitempty"`
	// Cost is that of Plan, and nil where there is no plan.
	Cost *float64 `json:"cost,omitempty"`
	Plan []Trip   `json:"plan,omitempty"`
}

// Trip is a vrp.Route.
type Trip struct {
	Type      int   `json:"type"`
	Vehicle   int   `json:"vehicle"`
	Customers []int `json:"customers"`
}

// The kinds of step.
const (
	Close   = "close"
	Narrow  = "narrow"
	List    = "list"
	Branch  = "branch"
	Simple  = "simple"
	Cases   = "cases"
	Trips   = "trips"
	Weigh   = "weigh"
	Shrink  = "shrink"
	Edges   = "edges"
	Split   = "split"
	Order   = "order"
	Ceiling = "ceiling"
)

// Step is one inference about the open node that comes first.
type Step struct {
	Kind string `json:"step"`
	// Scale is the power of two by which costs, or in a Simple step distances, are multiplied.
	Scale int `json:"scale,omitempty"`
	// Duals has a price for each customer, and Rows has the other prices.
	Duals []int64 `json:"duals,omitempty"`
	Rows  []Row   `json:"rows,omitempty"`
	// Conservation has, in an Edges step, each type's price for leaving a customer more often than entering it.
	Conservation [][]int64 `json:"conservation,omitempty"`
	// Neighbours, by customer, and Counted, by type, limit the cycles of the walks that are priced.
	Neighbours [][]int `json:"neighbours,omitempty"`
	Counted    [][]int `json:"counted,omitempty"`
	// Types are those whose arcs a Narrow step fixes.
	Types []int `json:"types,omitempty"`
	// A Branch step has the children Row ≤ At and Row ≥ At+1.
	Row *Row `json:"row,omitempty"`
	At  int  `json:"at,omitempty"`
	// A Trips step gives each type the cost Fixed a trip and Rates a distance. With FleetCost, it
	// bounds the fixed costs for the fleet as a whole.
	Fixed     []float64 `json:"fixed,omitempty"`
	Rates     []float64 `json:"rates,omitempty"`
	FleetCost bool      `json:"fleet_cost,omitempty"`
	// In a Shrink step each Unit of cost becomes NewUnit. It has the new Fixed costs, and the old and the
	// new value of the Distances and Penalties that change.
	Unit      float64      `json:"unit,omitempty"`
	NewUnit   float64      `json:"new_unit,omitempty"`
	Distances [][2]float64 `json:"distances,omitempty"`
	Penalties [][2]float64 `json:"penalties,omitempty"`
	// Addresses has, in an Order step, sets of customers that have the same distances.
	Addresses [][]int `json:"addresses,omitempty"`
	QRoutes
}

// Version is the first version of the format that knows the step.
func (s *Step) Version() int {
	isOnLoads := func(r Row) bool { return r.Kind == Unserved || r.Load != 0 }
	if s.Row != nil && isOnLoads(*s.Row) || slices.ContainsFunc(s.Rows, isOnLoads) || len(s.Penalties) > 0 || s.Load != 0 {
		return 5
	}
	switch s.Kind {
	case Weigh:
		return s.version()
	case Shrink:
		return 3
	case Edges, Split, Count, Order, Ceiling:
		return 4
	}
	if s.Row != nil && s.Row.Kind == Inflow || slices.ContainsFunc(s.Rows, func(r Row) bool { return r.Kind == Inflow || r.Resource != "" }) {
		return 4
	}
	return FirstVersion
}

// The kinds of row.
const (
	Vehicles = "vehicles"
	Visit    = "visit"
	Edge     = "edge"
	Together = "together"
	Fleet    = "fleet"
	Entries  = "entries"
	Touches  = "touches"
	RankOne  = "rank-1"
	Inflow   = "inflow"
	Unserved = "unserved"
	// Only an Edges step can have these.
	Comb      = "comb"
	Connect   = "connect"
	Multistar = "multistar"
	Route     = "route"
	Path      = "path"
	// These follow a Split step.
	DayCount = "days"
	Usage    = "usage"
)

// The resources of a Multistar row, a Usage row or a capacity cut.
const (
	TripCount = "trips"
	Load      = "load"
	Distance  = "distance"
	Duration  = "duration"
)

// FirstVisit is the Load of which only a row's first customer has any. It has 1, and so does each vehicle's capacity.
const FirstVisit = -1

// Row names a sum over a plan's routes. It has no coefficients and no limits: the verifier derives them.
type Row struct {
	Kind        string  `json:"kind"`
	Dual        int64   `json:"dual,omitempty"`
	Customers   []int   `json:"customers,omitempty"`
	Types       []int   `json:"types,omitempty"`
	Directed    bool    `json:"directed,omitempty"`
	Reload      bool    `json:"reload,omitempty"`
	Unit        int64   `json:"unit,omitempty"`
	Numerators  []int   `json:"numerators,omitempty"`
	Denominator int     `json:"denominator,omitempty"`
	Memory      *Memory `json:"memory,omitempty"`
	// Sets has a comb's handle and then its teeth, or a path's places in order. They are lists of places, and the depot is 0.
	Sets     [][]int `json:"sets,omitempty"`
	Resource string  `json:"resource,omitempty"`
	// A capacity cut that has a Resource counts that in place of load. It states the set's Demand for it, and the types'
	// Capacities, in any one unit. The verifier checks them.
	Demand     int64   `json:"demand,omitempty"`
	Capacities []int64 `json:"capacities,omitempty"`
	// Load says which load a capacity cut or a multistar counts: 2k for the deliveries of kind k, 2k + 1 for its pickups,
	// the next number for the stops, or FirstVisit.
	Load int `json:"load,omitempty"`
}

// Memory is the moves over which a rank-1 row keeps its remainder: those between two of Places,
// and Edges in either direction. A row without one keeps it over all.
type Memory struct {
	Places []int    `json:"places,omitempty"`
	Edges  [][2]int `json:"edges,omitempty"`
}
