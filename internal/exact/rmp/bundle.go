package rmp

import (
	"cmp"
	"math/rand/v2"
	"slices"

	"github.com/fleetbound/fleetbound/internal/bounds/proximal"
	"github.com/fleetbound/fleetbound/internal/exact/labelling"
	"github.com/fleetbound/fleetbound/internal/exact/master"
	"github.com/fleetbound/fleetbound/mip"
)

const (
	// A route is forgotten after routeAge steps with no value.
	routeAge = 10
	// fleetScale is the number of customers above which the steps of the fleet's rows are scaled down.
	fleetScale = 100
	// A route with at least leastShare in the proximal LP counts as part of its solution.
	leastShare = 0.05
)

// bundle is a copy of the master as a proximal LP, with the routes that were of use lately.
type bundle struct {
	master *Master
	lp     proximal.LP
	// unit is about a customer's share of the cost, in the master's scale. The LP counts costs and duals in it.
	unit   float64
	routes []*bundleRoute
	known  map[uint64]bool
}

type bundleRoute struct {
	proximal.Column
	route *master.Column
	// idle counts the steps since its value was last positive.
	idle int
	// violation is scratch space for repaired.
	violation float64
}

// newBundle starts from all of the master's routes.
func newBundle(m *Master, unit float64) *bundle {
	n := m.problem.N
	b := &bundle{master: m, unit: unit, known: map[uint64]bool{}}
	b.lp = proximal.LP{Rows: slices.Repeat([]proximal.Row{{Low: 1, High: 1, Scale: 1}}, n), Dice: rand.New(rand.NewPCG(1, 1))}
	for _, row := range m.rows {
		largest := slices.Max(append([]float64{1}, row.Weight...))
		scale := min(1, fleetScale/float64(n)) / (largest * largest)
		b.lp.Rows = append(b.lp.Rows, proximal.Row{Low: row.Lower, High: row.Upper, Scale: scale})
	}
	b.add(m.columns...)
	return b
}

func (b *bundle) add(columns ...*master.Column) {
	m := b.master
	var entries mip.Sparse
	for _, c := range columns {
		if b.known[c.Key] {
			continue
		}
		entries = mip.Sparse{Index: entries.Index[:0], Value: entries.Value[:0]}
		appendEntries(&entries, m.problem, m.rows, c)
		added := &bundleRoute{route: c, Column: proximal.Column{Cost: m.scale * m.costOf(c) / b.unit, Entries: make([]proximal.Entry, len(entries.Index))}}
		for at, row := range entries.Index {
			added.Entries[at] = proximal.Entry{Row: row, Value: float32(entries.Value[at])}
		}
		b.known[c.Key], b.routes = true, append(b.routes, added)
		m.Work += labelling.Work(m.problem.N + 4*len(m.rows))
	}
}

func (b *bundle) drop(unwanted func(*bundleRoute) bool) {
	b.routes = slices.DeleteFunc(b.routes, func(r *bundleRoute) bool {
		if !unwanted(r) {
			return false
		}
		delete(b.known, r.route.Key)
		return true
	})
}

// solve returns the duals, by row and in units, that are best for the routes within about a step of the centre.
func (b *bundle) solve(centre []float64, step float64) []float64 {
	const nanosecondsPerWork = 4
	for row, dual := range centre {
		b.lp.Rows[row].Centre = dual
	}
	b.lp.Columns = b.lp.Columns[:0]
	for _, r := range b.routes {
		b.lp.Columns = append(b.lp.Columns, &r.Column)
	}
	b.master.Work += labelling.Work(b.lp.Solve(step) / nanosecondsPerWork)
	for _, r := range b.routes {
		if r.idle++; r.Value > 0 {
			r.idle = 0
		}
	}
	// The master's routes are cheap to keep, since most sweeps pass over those with no value.
	b.drop(func(r *bundleRoute) bool { return r.idle > routeAge && !b.master.known[r.route.Key] })
	return b.lp.Duals
}

// repaired returns duals under which none of the routes has a negative reduced cost. It projects them on each violated
// route's constraint in turn, the worst first. That only lowers the customers' duals, so one pass is enough.
func (b *bundle) repaired(duals []float64) []float64 {
	duals = slices.Clone(duals)
	// move is by how much each of a route's visits must lower its customer's dual.
	move := func(r *bundleRoute) float64 {
		excess, squares := -r.Cost, 0.0
		for _, e := range r.Entries {
			if excess += duals[e.Row] * float64(e.Value); int(e.Row) < b.master.problem.N {
				squares += float64(e.Value * e.Value)
			}
		}
		b.master.Work += labelling.Work(len(r.Entries) / 2)
		return excess / squares
	}
	var violated []*bundleRoute
	for _, r := range b.routes {
		if r.violation = move(r); r.violation > 0 {
			violated = append(violated, r)
		}
	}
	slices.SortStableFunc(violated, func(x, y *bundleRoute) int { return cmp.Compare(y.violation, x.violation) })
	for _, r := range violated {
		each := max(0, move(r))
		for _, i := range r.route.Customers {
			duals[i-1] -= each
		}
	}
	return duals
}

// inScale returns the duals in the master's scale.
func (b *bundle) inScale(duals []float64) *labelling.Duals {
	n, all := b.master.problem.N, make([]float64, 1+len(duals))
	for row, dual := range duals {
		all[1+row] = b.unit * dual
	}
	return labelling.NewDuals(b.master.scale, all[:n+1:n+1], b.master.Rows(), all[n+1:])
}

// objective is the dual objective, in units of cost.
func (b *bundle) objective(duals []float64) float64 {
	return b.inScale(duals).Objective() / b.master.scale
}

// solution lists the routes that make up most of the last solution. It obeys the rows only roughly.
func (b *bundle) solution() (solution []master.ColumnValue) {
	for _, r := range b.routes {
		if r.Value > leastShare && r.route.IsRoute() {
			solution = append(solution, master.ColumnValue{Column: r.route, Value: r.Value})
		}
	}
	return solution
}

// recent lists the routes that had a value in one of so many steps, or are no older.
func (b *bundle) recent(steps int) (columns []*master.Column) {
	for _, r := range b.routes {
		if r.idle < steps {
			columns = append(columns, r.route)
		}
	}
	return columns
}
