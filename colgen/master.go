package colgen

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/fleetbound/fleetbound/formulations"
	"github.com/fleetbound/fleetbound/internal/rules"
	"github.com/fleetbound/fleetbound/mip"
	"github.com/fleetbound/fleetbound/mip/clp"
	"github.com/fleetbound/fleetbound/pricing"
	"github.com/fleetbound/fleetbound/problem"
)

const (
	// The LP's objective is kept within a factor of drift of costPerCustomer for each customer,
	// since its solver's tolerances are absolute.
	costPerCustomer, drift = 100, 2
	// ceiling, times that objective, is the most that a column costs. A dearer one, though
	// unused, could make the duals so large that their errors swamp the bound.
	ceiling = 100
	// maxRescales lets one solve follow its objective over all the sizes that costs can have.
	maxRescales = 20
	// zero is the LP solver's tolerance on a value.
	zero = 1e-7
)

var errClosed = errors.New("the master is closed")

// phase says what the artificial variables cost.
type phase int

const (
	// bigM makes each as dear as the dearest of the first routes.
	bigM phase = iota
	// phaseOne makes them the only cost.
	phaseOne
	// phaseTwo fixes them at 0.
	phaseTwo
)

// MasterOptions steer NewMaster. The zero value gives the textbook master.
type MasterOptions struct {
	// Covering asks that each customer be visited at least once, rather than exactly once. The
	// customers' duals are then never negative. The bound is still valid, but may be weaker.
	Covering bool
	// BigM starts with artificial variables that cost as much as the dearest first route, in place of
	// phase one. Pricing then sees true costs from the start. The optimum may keep an artificial
	// variable; [Run] then goes on with phase one, which a loop of your own cannot do.
	BigM bool
}

// Master is the restricted master problem: the linear relaxation of [formulations.SetPartitioning]
// over the routes added so far.
//
//	minimise   Σ cost(r)·x(r)
//	such that  Σ visits(i,r)·x(r) = 1       for each customer i, with the dual π(i),
//	           Min(k) ≤ Σ x(r) ≤ Max(k)     over the routes of each type k, with the dual μ(k),
//	           x ≥ 0.
//
// An optional customer's row also has a variable that leaves it out, at the cost of its penalty. The bound x ≤ 1 is left out: it binds no optimum, and would take a part of the duals. Each row has an
// artificial variable. Until the routes allow a solution without those, the master is in phase one and
// minimises their sum. A Master is for one goroutine at a time.
type Master struct {
	problem *problem.Problem
	// lp has the artificial variables first, then those that leave a customer out, and then the routes. It is nil once closed.
	lp                 mip.LP
	artificials, skips int
	routes             []problem.Route
	// costs has those of the skips and the routes.
	costs []float64
	known map[string]bool
	phase phase
	// unit is the cost that the LP counts as 1, and penalty is an artificial variable's under bigM.
	unit, penalty float64
	// values and objective are those of the last solve.
	values    []float64
	objective float64
}

// Column is a route with its value x in the master's solution.
type Column struct {
	Route problem.Route
	Value float64
}

// NewMaster returns a master over the start routes, of which there may be none. The caller must Close it.
// The error names a rule that is not handled, such as several trips a vehicle, or an infeasible route.
func NewMaster(p *problem.Problem, start []problem.Route, o MasterOptions) (*Master, error) {
	if err := rules.Refusal("column generation", p, rules.SingleTripWithLoads); err != nil {
		return nil, err
	}
	model, err := formulations.SetPartitioning(p, start, formulations.PartitioningOptions{Covering: o.Covering})
	if err != nil {
		return nil, err
	}
	m := &Master{problem: p, artificials: len(model.Rows), known: map[string]bool{}}
	for _, c := range model.Columns[:len(start)] {
		m.penalty = max(m.penalty, c.Cost)
	}
	m.penalty = cmp.Or(m.penalty, 1)
	m.unit = m.penalty / costPerCustomer

	artificial := &mip.Model{Rows: model.Rows}
	for row := range model.Rows {
		artificial.Put(row, artificial.AddVar("", 0, 0, math.Inf(1), false), 1)
	}
	for _, skip := range model.Columns[len(start):] {
		artificial.Columns = append(artificial.Columns, mip.Column{Upper: math.Inf(1), Entries: skip.Entries})
		m.skips, m.costs = m.skips+1, append(m.costs, skip.Cost)
	}
	m.lp = clp.New(artificial)
	m.Add(start...)
	if o.BigM {
		m.enter(bigM)
	} else {
		m.enter(phaseOne)
	}
	return m, nil
}

// Add copies routes into the master, and returns how many were new. It passes over a route that is
// not feasible. A route may visit a customer more than once, as those of a relaxed pricing problem do.
func (m *Master) Add(routes ...problem.Route) (added int) {
	added, _ = m.add(routes) // only Run reports the routes that were passed over
	return added
}

// add also returns why some route was not feasible, if one was not.
func (m *Master) add(routes []problem.Route) (added int, refusal error) {
	if m.lp == nil {
		return 0, errClosed
	}
	var columns []mip.Column
	for _, route := range problem.Plan(routes).Clone() {
		key := m.key(route)
		if m.known[key] {
			continue
		}
		model, err := formulations.SetPartitioning(m.problem, []problem.Route{route}, formulations.PartitioningOptions{})
		if err != nil {
			refusal = err
			continue
		}
		c := model.Columns[0]
		m.known[key], m.routes, m.costs = true, append(m.routes, route), append(m.costs, c.Cost)
		columns = append(columns, mip.Column{Cost: m.scaled(c.Cost), Upper: math.Inf(1), Entries: c.Entries})
	}
	m.lp.AddColumns(columns)
	return len(columns), refusal
}

// key identifies a route. Where direction does not matter, its reverse has the same key.
func (m *Master) key(route problem.Route) string {
	stops := slices.Clone(route.Stops)
	if m.problem.Symmetric && len(stops) > 0 && stops[0] > stops[len(stops)-1] {
		slices.Reverse(stops)
	}
	return fmt.Sprint(route.Type, stops)
}

// Solve solves the LP from its last basis, and returns the duals. They are those of phase one for as
// long as the routes allow no solution. The error is that of ctx, or says that the LP solver failed.
func (m *Master) Solve(ctx context.Context) (pricing.Duals, error) {
	if m.lp == nil {
		return pricing.Duals{}, errClosed
	}
	err := m.optimise(ctx)
	if err == nil && m.phase == phaseOne && !m.usesArtificials() {
		m.enter(phaseTwo)
		err = m.optimise(ctx)
	}
	if err != nil {
		return pricing.Duals{}, err
	}
	unit := m.unit
	if m.phase == phaseOne {
		unit = 1.0 / costPerCustomer
	}
	duals, n := append([]float64{0}, m.lp.Duals()...), m.problem.N
	for i := range duals {
		duals[i] *= unit
	}
	m.objective = m.scaledObjective() * unit
	return pricing.Duals{Customer: duals[: n+1 : n+1], Vehicle: duals[n+1:], PhaseOne: m.phase == phaseOne}, nil
}

// optimise solves the LP of the present phase, and rescales it until its objective is near the target.
func (m *Master) optimise(ctx context.Context) error {
	for rescales := 0; ; rescales++ {
		status, err := m.lp.Solve(ctx, mip.LPOptions{})
		if err != nil || status != mip.Optimal {
			return cmp.Or(err, ctx.Err(), errors.New("the LP solver found no optimum of the master"))
		}
		m.values = m.lp.Values()
		ratio := m.scaledObjective() / m.target()
		if m.phase == phaseOne || ratio == 0 || ratio > 1.0/drift && ratio < drift || rescales == maxRescales {
			return nil
		}
		m.unit *= ratio
		m.enter(m.phase)
	}
}

// Objective returns the optimum of the last Solve, which in phase one is the sum of the artificial
// variables. It is no bound on a plan's cost, since routes are missing: see [pricing.LagrangianBound].
func (m *Master) Objective() float64 { return m.objective }

// Solution returns the routes that have a positive value at the last Solve. Do not change their stops.
func (m *Master) Solution() []Column {
	var solution []Column
	for j, value := range m.values {
		if at := j - m.artificials - m.skips; at >= 0 && value > zero {
			solution = append(solution, Column{m.routes[at], value})
		}
	}
	return solution
}

// Routes returns a copy of all routes, in the order in which they were added.
func (m *Master) Routes() []problem.Route { return problem.Plan(m.routes).Clone() }

// Close frees the LP solver's memory. After it, Solve fails and Add adds nothing.
func (m *Master) Close() {
	if m.lp != nil {
		m.lp.Close()
		m.lp = nil
	}
}

// enter sets the LP's costs for a phase, in the present unit.
func (m *Master) enter(phase phase) {
	m.phase = phase
	for j := range m.artificials + len(m.costs) {
		m.lp.SetCost(j, m.columnCost(j))
		if phase == phaseTwo && j < m.artificials {
			m.lp.SetColumnBounds(j, 0, 0)
		}
	}
}

// columnCost is the cost of the LP's column j.
func (m *Master) columnCost(j int) float64 {
	switch {
	case j >= m.artificials:
		return m.scaled(m.costs[j-m.artificials])
	case m.phase == phaseOne:
		return costPerCustomer
	}
	return m.scaled(m.penalty)
}

// scaled turns a route's cost into the LP's.
func (m *Master) scaled(cost float64) float64 {
	if m.phase == phaseOne {
		return 0
	}
	return min(cost/m.unit, ceiling*m.target())
}

func (m *Master) target() float64 { return costPerCustomer * float64(max(m.problem.N, 1)) }

// scaledObjective leaves out values within the solver's tolerance of 0. On a dear column they could
// outweigh a whole solution of cheap ones.
func (m *Master) scaledObjective() (sum float64) {
	for j, value := range m.values {
		if value > zero {
			sum += value * m.columnCost(j)
		}
	}
	return sum
}

func (m *Master) usesArtificials() bool { return slices.Max(m.values[:m.artificials]) > zero }
