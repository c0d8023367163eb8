package formulations

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/fleetbound/fleetbound/internal/derive"
	"github.com/fleetbound/fleetbound/internal/rules"
	"github.com/fleetbound/fleetbound/mip"
	"github.com/fleetbound/fleetbound/problem"
)

// maxDivisors limits the rounded capacity rows, which are dense.
const maxDivisors = 8

// PartitioningOptions steer SetPartitioning.
type PartitioningOptions struct {
	// Covering asks that each customer be visited at least once, rather than exactly once. Plan keeps
	// only the first visit. With the triangle inequality and no minimum counts, that loses nothing.
	Covering bool
	// Fleet, if not nil, has the exact number of vehicles to use of each type.
	Fleet []int
	// Tighten leaves out the row of a type whose count is free. Without a Fleet it also adds, for a few
	// capacities q, the rounded capacity inequality Σ trips(r)·⌈capacity(r)/q⌉·y(r) ≥ ⌈required demand/q⌉.
	// Those cut off no plan, but keep the relaxation from paying for a fraction of a vehicle.
	Tighten bool
	// Complete is your promise that the routes are those of AllRoutes. Only then does Solve give a bound.
	Complete bool
}

// SetPartitioning returns the model of Balinski and Quandt (1964), with a binary y(r) for each route:
//
//	minimise   Σ cost(r)·y(r)
//	such that  Σ visits(i,r)·y(r) = 1      for each customer i, in row i − 1,
//	           Min(k) ≤ Σ y(r) ≤ Max(k)    over the routes of each type k, in row N + k unless Tighten is set.
//
// Column j is routes[j], whose stops the model shares. Each optional customer then has a binary that fills its row
// at the cost of its penalty. Under WholeFleetFirst a last binary w says that
// some vehicle reloads. With V vehicles in all, Σ y ≤ V·w over the routes of several trips, and Σ y ≥ V·w
// over all routes.
//
// The error names a rule that is not handled, a route that is not feasible, or a Fleet of the wrong length.
func SetPartitioning(p *problem.Problem, routes []problem.Route, o PartitioningOptions) (*Model, error) {
	if err := checkPartitioning(p, o.Fleet); err != nil {
		return nil, err
	}
	for _, route := range routes {
		if !feasible(p, route) {
			return nil, fmt.Errorf("the route %+v is not feasible", route)
		}
	}
	return newPartitioning(p, routes, o), nil
}

func checkPartitioning(p *problem.Problem, fleet []int) error {
	if fleet != nil && len(fleet) != len(p.Types) {
		return fmt.Errorf("the fleet has %d counts for %d types", len(fleet), len(p.Types))
	}
	return rules.Refusal("the formulation set-partitioning", p, rules.WithLoads)
}

// feasible is Fits for a route that may be empty, or have a type or a stop that does not exist.
func feasible(p *problem.Problem, route problem.Route) bool {
	return route.Type >= 0 && route.Type < len(p.Types) && len(route.Stops) > 0 &&
		slices.Min(route.Stops) >= 0 && slices.Max(route.Stops) > 0 && slices.Max(route.Stops) <= p.N && p.Fits(route)
}

// routeForm is the form of a set-partitioning model.
type routeForm struct {
	PartitioningOptions
	problem *problem.Problem
	// routes is by column. One that leaves a customer out has no stops.
	routes []problem.Route
	// counted lists the types that have a row, in the order of those rows.
	counted []int
}

func newPartitioning(p *problem.Problem, routes []problem.Route, o PartitioningOptions) *Model {
	f := &routeForm{PartitioningOptions: o, problem: p, routes: slices.Clone(routes)}
	m := &Model{name: "set-partitioning", problem: p, form: f}
	if o.Complete && o.Fleet == nil {
		m.maxBound = math.Inf(1)
	}
	visit := mip.Row{Lower: 1, Upper: 1}
	if o.Covering {
		visit.Upper = math.Inf(1)
	}
	m.Rows, m.Columns = slices.Repeat([]mip.Row{visit}, p.N), make([]mip.Column, len(routes))
	perRoute, perTrip := f.addFleetRows(&m.Model), make([]mip.Sparse, len(p.Types))
	if o.Tighten && o.Fleet == nil {
		perTrip = addCapacityRows(&m.Model, p)
	}
	for j, route := range routes {
		m.Columns[j] = mip.Column{Cost: p.RouteCost(route), Upper: 1, Integer: true, Entries: entries(route, perRoute[route.Type], perTrip[route.Type])}
	}
	for i, penalty := range p.Penalty {
		if !math.IsInf(penalty, 1) {
			m.Put(i-1, m.AddVar(fmt.Sprint("unserved_", i), penalty, 0, 1, true), 1)
			f.routes = append(f.routes, problem.Route{})
		}
	}
	if p.WholeFleetFirst {
		f.addWholeFleetFirst(&m.Model)
	}
	return m
}

// entries returns a route's visits, followed by its type's coefficients for a route and for each trip.
func entries(route problem.Route, perRoute, perTrip mip.Sparse) mip.Sparse {
	size := len(route.Stops) + len(perRoute.Index) + len(perTrip.Index)
	column, trips := mip.Sparse{Index: make([]int32, 0, size), Value: make([]float64, 0, size)}, 0.0
	for trip := range problem.Trips(route.Stops) {
		trips++
		for _, stop := range trip {
			if at := slices.Index(column.Index, int32(stop-1)); at >= 0 {
				column.Value[at]++
			} else {
				column.Append(stop-1, 1)
			}
		}
	}
	column.Index, column.Value = append(column.Index, perRoute.Index...), append(column.Value, perRoute.Value...)
	for at, row := range perTrip.Index {
		column.Append(int(row), trips*perTrip.Value[at])
	}
	return column
}

// addFleetRows adds the limits on each type's count, and returns each type's entries.
func (f *routeForm) addFleetRows(m *mip.Model) []mip.Sparse {
	byType := make([]mip.Sparse, len(f.problem.Types))
	for k, t := range f.problem.Types {
		least, most := t.Min, t.Max
		if f.Fleet != nil {
			least, most = max(least, f.Fleet[k]), min(most, f.Fleet[k])
		}
		lower := float64(least)
		if least == 0 && !f.Tighten {
			lower = math.Inf(-1)
		}
		if least > 0 || most < f.problem.N || !f.Tighten {
			byType[k].Append(m.AddRow("", lower, float64(most)), 1)
			f.counted = append(f.counted, k)
		}
	}
	return byType
}

// addCapacityRows adds the rounded capacity inequalities, and returns each type's entries for one trip.
func addCapacityRows(m *mip.Model, p *problem.Problem) []mip.Sparse {
	byType := make([]mip.Sparse, len(p.Types))
	for _, q := range divisors(p) {
		row := m.AddRow(fmt.Sprint("capacity_", q), float64(ceilDiv(derive.Loads(p)[0].Required, q)), math.Inf(1))
		for k, t := range p.Types {
			if t.Capacity > 0 {
				byType[k].Append(row, float64(ceilDiv(t.Capacity, q)))
			}
		}
	}
	return byType
}

// divisors returns the largest capacities and their greatest common divisor, but none so small
// that rounding to it gains nothing and the coefficients grow large.
func divisors(p *problem.Problem) []int64 {
	var capacities []int64
	common := int64(0)
	for k := range p.Types {
		if t := &p.Types[k]; t.Max > 0 && t.Capacity > 0 {
			capacities = append(capacities, t.Capacity)
			for rest := t.Capacity; rest != 0; {
				common, rest = rest, common%rest
			}
		}
	}
	capacities = append(capacities, common)
	slices.Sort(capacities)
	capacities = slices.Compact(capacities)
	const maxCoefficient = 100
	smallest := capacities[len(capacities)-1] / maxCoefficient
	capacities = slices.DeleteFunc(capacities, func(q int64) bool { return q <= smallest })
	return capacities[max(0, len(capacities)-maxDivisors):]
}

func ceilDiv(a, b int64) int64 { return (a + b - 1) / b }

func (f *routeForm) addWholeFleetFirst(m *mip.Model) {
	reloads, whole := m.AddRow("reloads", math.Inf(-1), 0), m.AddRow("wholeFleet", 0, math.Inf(1))
	for y, route := range f.routes {
		if route.Reloads() {
			m.Put(reloads, y, 1)
		}
		if len(route.Stops) > 0 {
			m.Put(whole, y, 1)
		}
	}
	vehicles := 0.0
	for _, t := range f.problem.Types {
		vehicles += float64(t.Max)
	}
	w := m.AddVar("reloading", 0, 0, 1, true)
	m.Put(reloads, w, -vehicles)
	m.Put(whole, w, -vehicles)
}

// plan takes the routes whose value rounds to 1 or more, and keeps each customer's first visit.
func (f *routeForm) plan(values []float64) problem.Plan {
	plan, served := problem.Plan{}, make([]bool, f.problem.N+1)
	for j, route := range f.routes {
		if math.Round(values[j]) < 1 {
			continue
		}
		var stops []int
		for trip := range problem.Trips(route.Stops) {
			var first []int
			for _, stop := range trip {
				if !served[stop] {
					served[stop], first = true, append(first, stop)
				}
			}
			stops = problem.AppendTrip(stops, first)
		}
		if len(stops) > 0 {
			plan = append(plan, problem.Route{Type: route.Type, Stops: stops})
		}
	}
	return plan
}

func (f *routeForm) search(ctx context.Context, program *mip.Model, s mip.Solver, best *problem.Incumbent, maxNodes int) error {
	// A route that costs more than the best plan is in no better one, and must not set the solver's scale.
	cutoff := best.Cost()
	for j := range f.routes {
		program.Columns[j].Cost = min(program.Columns[j].Cost, cutoff)
	}
	options := mip.Options{MaxNodes: maxNodes, Incumbent: func(values []float64, _ float64) float64 {
		best.Offer(f.plan(values))
		return best.Cost()
	}}
	if !math.IsInf(cutoff, 1) {
		options.Cutoff = &cutoff
	}
	if _, err := s.Solve(ctx, program, options); err != nil {
		return fmt.Errorf("solving the set-partitioning model: %w", err)
	}
	return nil
}
