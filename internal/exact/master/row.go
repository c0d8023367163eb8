package master

import (
	"math"
	"slices"
)

// Kind says how a row's coefficient follows from a route.
type Kind uint8

const (
	// Vehicles counts Weight[type] for each route.
	Vehicles Kind = iota
	// SetInflow counts Weight[type] each time that a route enters Customers from outside, as capacity cuts do.
	SetInflow
	// Edge counts the moves between Customers[0] and Customers[1]: only those in that order if Directed. If Reloading,
	// it counts those that go by the depot to start another trip (a reload), and else the direct ones.
	Edge
	// RankOne counts ⌊Σ Numerators[i] × visits to Customers[i] / Denominator⌋, summed over the segments of a route
	// that stay within Memory. It ignores reloads. If all numerators are 1, it is a subset-row cut (Jepsen, Petersen,
	// Spoorendonk and Pisinger 2008).
	RankOne
	// SetVisited counts Weight[type] once for a route that visits any of Customers, as strengthened capacity cuts do.
	// Labelling cannot price it, so it is for enumerated routes only.
	SetVisited
	// RyanFoster counts a route that visits both of Customers, for Ryan-Foster branching (Ryan and Foster 1981). It
	// too is for enumerated routes only.
	RyanFoster
	// Days counts Weight[type] for each day, and nothing for a route; see days.go.
	Days
	// DayLimit counts the Usage of each trip of one type, and −1 for each of its days.
	DayLimit
	// Unserved counts those of Customers that are left out, and nothing for a route.
	Unserved
)

// MaxDenominator is the largest denominator of a RankOne row: labelling keeps a sum modulo it in two bits.
const MaxDenominator = 4

// Row is the constraint Lower ≤ Σ coefficient(route) × use(route) ≤ Upper. It is immutable.
// A route's coefficient is never negative, and neither is Upper. Each Kind says which of the other fields it uses.
type Row struct {
	Kind         Kind
	Lower, Upper float64
	Customers    []int
	Weight       []float64
	Directed     bool
	Reloading    bool
	Numerators   []int
	Denominator  int
	// Memory is nil where a RankOne row forgets nothing.
	Memory *Memory
	Usage  *Usage
	// Unit is the load by which a capacity cut was divided before it was rounded, and 0 in other rows.
	Unit int64
	// Load says which load that was: the Number of a derive.Load, or certificate.FirstVisit.
	Load int
	// Skip has, by place, the coefficient of the column that leaves a customer out. It is nil if all are 0.
	Skip []float64
	// Workload is nil unless a capacity cut counts distance or time in place of load.
	Workload *Workload
	// Cut marks a row that all plans obey, and that may therefore be dropped.
	Cut bool

	members Set
}

// Workload is what a set of customers takes of the vehicles' distance or time, in units of its own. Demand is at most
// what the set takes, and Capacities has at least what one vehicle of each type can give it.
type Workload struct {
	// Resource is the certificate's name for what is taken.
	Resource   string  `json:"resource"`
	Demand     int64   `json:"demand"`
	Capacities []int64 `json:"capacities"`
}

// NewRow returns the row, ready for use in a problem with n customers.
func NewRow(n int, row Row) *Row {
	row.members = NewSet(n, row.Customers...)
	if row.Kind == Unserved {
		row.Skip = make([]float64, n+1)
		for _, i := range row.Customers {
			row.Skip[i] = 1
		}
	}
	return &row
}

// NewRankOne returns the Chvátal–Gomory cut that weighs the customers' rows by
// numerators/denominator and rounds down. Each numerator is below the denominator.
func NewRankOne(n int, customers, numerators []int, denominator int, memory *Memory) *Row {
	total := 0
	for _, numerator := range numerators {
		total += numerator
	}
	return NewRow(n, Row{
		Kind: RankOne, Lower: math.Inf(-1), Upper: float64(total / denominator),
		Customers: customers, Numerators: numerators, Denominator: denominator, Memory: memory, Cut: true,
	})
}

// Between returns the same row with other limits.
func (r *Row) Between(lower, upper float64) *Row {
	limited := *r
	limited.Lower, limited.Upper = lower, upper
	return &limited
}

// Equal reports whether two rows that are no RankOne rows say the same.
func (r *Row) Equal(other *Row) bool {
	return r.Kind == other.Kind && r.Lower == other.Lower && r.Upper == other.Upper && r.Directed == other.Directed &&
		r.Reloading == other.Reloading && slices.Equal(r.Customers, other.Customers) && slices.Equal(r.Weight, other.Weight) &&
		slices.Equal(r.Skip, other.Skip)
}

// Limit returns the right-hand side that a dual multiplies: Lower if it is positive, Upper if it is negative, or 0.
func (r *Row) Limit(dual float64) float64 {
	switch {
	case dual > 0:
		return r.Lower
	case dual < 0:
		return r.Upper
	}
	return 0
}

// Forbids reports whether the row rules out every route with a positive coefficient.
func (r *Row) Forbids() bool { return r.Upper == 0 && !r.isAboutDays() && r.Kind != Unserved }

// LeavesOut returns the customer that a branching row keeps all routes away from, or 0.
func (r *Row) LeavesOut() int {
	if r.Kind == Unserved && len(r.Customers) == 1 && r.Lower > 0 {
		return r.Customers[0]
	}
	return 0
}

// NeedsEnumeration reports whether only enumerated routes can be priced under the row.
func (r *Row) NeedsEnumeration() bool { return r.Kind == SetVisited || r.Kind == RyanFoster }

// SuitsEnumeration reports whether enumerated routes can be priced under the row.
func (r *Row) SuitsEnumeration() bool {
	return r.Kind != SetInflow && r.Kind != Edge && r.Memory == nil
}

// ForEnumeration returns the row's form for enumerated routes, or nil if it has none. That form depends only on a
// route's type and set of customers, and holds for every plan that obeys the row. For a SetInflow row of several
// customers, that is so only if it is a capacity cut whose weights cover all trips of a route: the new form counts a
// route once, however many loads it brings into the set.
func (r *Row) ForEnumeration() *Row {
	form := *r
	switch {
	case r.Kind == SetInflow && r.Unit == 0 && len(r.Customers) > 1:
		return nil
	case r.Kind == SetInflow:
		form.Kind = SetVisited
	case r.Kind == RankOne:
		form.Memory = nil
	case r.Kind == Edge && r.Lower > 0:
		form.Kind = RyanFoster
	case r.Kind == Edge:
		return nil
	}
	return &form
}

// Coefficient is what one use of the column adds to the row.
func (r *Row) Coefficient(c *Column) float64 {
	switch {
	case c.Skipped != 0 && r.Skip != nil:
		return r.Skip[c.Skipped]
	case c.Skipped != 0 || r.Kind == Unserved:
		return 0
	case c.IsDay() || r.isAboutDays():
		return r.dayCoefficient(c)
	case r.Kind == Vehicles:
		return r.Weight[c.Type]
	}
	common := r.members.Common(c.Visits)
	switch {
	case common == 0:
		return 0
	case r.Kind == SetVisited:
		return r.Weight[c.Type]
	case r.Kind == SetInflow:
		return r.Weight[c.Type] * float64(r.inflow(c.Stops))
	case common == 1 && c.Elementary: // the kinds below need two visits to the row's customers
		return 0
	case r.Kind == RankOne:
		return float64(r.rank1Coefficient(c.Customers))
	case r.Kind == Edge:
		return float64(r.moves(c))
	default: // RyanFoster
		return float64(common - 1)
	}
}

// Activity is the row's left-hand side in a solution.
func (r *Row) Activity(solution []ColumnValue) float64 {
	activity := 0.0
	for _, used := range solution {
		activity += used.Value * r.Coefficient(used.Column)
	}
	return activity
}

// inflow counts the times that the stops enter the row's set.
func (r *Row) inflow(stops []int) int {
	count, inside := 0, false
	for _, stop := range stops {
		was := inside
		inside = r.members.Has(stop)
		if inside && !was {
			count++
		}
	}
	return count
}

func (r *Row) moves(c *Column) int {
	count, a, b := 0, r.Customers[0], r.Customers[1]
	for pair, reloading := range c.Moves {
		if reloading == r.Reloading && (pair == [2]int{a, b} || !r.Directed && pair == [2]int{b, a}) {
			count++
		}
	}
	return count
}

// rank1Coefficient counts the times that the remainder reaches the denominator.
func (r *Row) rank1Coefficient(stops []int) int {
	count, remainder := 0, 0
	for s, stop := range stops {
		if remainder > 0 && !r.Memory.Keeps(stops[s-1], stop) {
			remainder = 0
		}
		if !r.members.Has(stop) {
			continue
		}
		remainder += r.Numerators[slices.Index(r.Customers, stop)]
		if remainder >= r.Denominator {
			remainder -= r.Denominator
			count++
		}
	}
	return count
}
