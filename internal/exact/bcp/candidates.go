package bcp

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/fleetbound/fleetbound/internal/exact/cuts"
	"github.com/fleetbound/fleetbound/internal/exact/master"
	"github.com/fleetbound/fleetbound/problem"
	"github.com/fleetbound/fleetbound/vrp"
)

// fractional is how far from an integer a value must be to be branched on.
// Where there is no such value, barelyFractional will do; it is above the LP's tolerance.
const fractional, barelyFractional = 1e-4, 1e-6

// branchVariable is a sum over the routes that is a whole number in every plan.
type branchVariable struct {
	kind variableKind
	a, b int
	// directed says that b comes after a, in an edge or a reload.
	directed bool
}

type variableKind int

const (
	typeCount     variableKind = iota // vehicles of type a
	largerCount                       // vehicles at least as large as type a
	customerType                      // whether type b serves customer a
	edge                              // whether a and b follow each other
	reload                            // as edge, but with a reload between the two
	ryanFoster                        // whether a and b share a route (Ryan and Foster 1981); only for enumerated routes
	dayCount                          // days of type a, where routes are single trips
	setInflow                         // how often a cluster of customers is entered; a is its key
	skip                              // whether customer a is left out
	unservedCount                     // how many of some customers are left out; a is the first of them
)

// candidate is a variable whose value in the solution is fractional.
type candidate struct {
	branchVariable
	value float64
	// customers is the set of a setInflow or an unservedCount.
	customers []int
	// gains estimates how much each child would raise the bound.
	gains [2]float64
}

// aboutFleet reports whether the variable counts vehicles, or the customers for whom there are too few.
func (c *candidate) aboutFleet() bool {
	return c.kind == typeCount || c.kind == largerCount || c.kind == dayCount || c.kind == unservedCount
}

// fractionality is the value's distance from the nearest integer.
func (c *candidate) fractionality() float64 { return math.Abs(c.value - math.Round(c.value)) }

// candidates lists the fractional variables by family, the most fractional first.
func candidates(p *problem.Problem, solution []master.ColumnValue, enumerated bool, leastFractionality float64) []*candidate {
	// With pickups many routes can still be driven either way, and a branch on an arc would only turn them round.
	directed := !p.Symmetric && (p.Windows || !slices.Contains(p.Rules, vrp.RulePickups))
	list := fractionalOf(branchValues(p, solution, enumerated, directed), leastFractionality)
	if len(list) == 0 && !directed && !p.Symmetric {
		list = fractionalOf(branchValues(p, solution, enumerated, true), leastFractionality)
	}
	slices.SortFunc(list, func(x, y *candidate) int {
		return cmp.Or(cmp.Compare(x.family(), y.family()), cmp.Compare(y.fractionality(), x.fractionality()), int(x.kind-y.kind), x.a-y.a, x.b-y.b)
	})
	support := cuts.SupportOf(p, solution)
	for _, set := range cuts.UnservedCounts(support, max(leastFractionality, fractional)) {
		list = append(list, &candidate{branchVariable: branchVariable{kind: unservedCount, a: set.Customers[0]}, value: set.Count, customers: set.Customers})
	}
	if !enumerated { // an enumerated route is known only by its customers, not by how often it enters a set
		for _, c := range cuts.Clusters(support, leastFractionality) {
			list = append(list, &candidate{branchVariable: branchVariable{kind: setInflow, a: c.Key}, value: c.Inflow, customers: c.Customers})
		}
	}
	slices.SortStableFunc(list, func(x, y *candidate) int { return x.family() - y.family() })
	// Counts with the same value nearly always split the solution in the same way.
	return slices.CompactFunc(list, func(x, y *candidate) bool { return x.aboutFleet() && y.aboutFleet() && x.value == y.value })
}

// branchValues has the value of each variable that needs no set of customers.
func branchValues(p *problem.Problem, solution []master.ColumnValue, enumerated, directed bool) map[branchVariable]float64 {
	values := map[branchVariable]float64{}
	for _, column := range solution {
		add := func(kind variableKind, a, b int) { values[branchVariable{kind: kind, a: a, b: b}] += column.Value }
		if column.IsDay() {
			add(dayCount, column.Type, 0)
			continue
		} else if column.Skipped != 0 {
			add(skip, column.Skipped, 0)
			continue
		}
		add(typeCount, column.Type, 0)
		for k := range p.Types {
			if p.Types[column.Type].Capacity >= p.Types[k].Capacity {
				add(largerCount, k, 0)
			}
		}
		for at, i := range column.Customers {
			add(customerType, i, column.Type)
			for before := 0; enumerated && before < at; before++ {
				add(ryanFoster, min(i, column.Customers[before]), max(i, column.Customers[before]))
			}
		}
		if !enumerated {
			for pair, reloading := range column.Moves {
				values[edgeVariable(pair, reloading, directed)] += column.Value
			}
		}
	}
	return values
}

func fractionalOf(values map[branchVariable]float64, leastFractionality float64) (list []*candidate) {
	for variable, value := range values {
		// If no other type shares an optional customer, to forbid the others there would change nothing.
		skipped := values[branchVariable{kind: skip, a: variable.a}]
		if variable.kind == customerType && skipped > 0 && value+skipped > 1-leastFractionality {
			continue
		}
		if c := (&candidate{branchVariable: variable, value: value}); c.fractionality() > leastFractionality {
			list = append(list, c)
		}
	}
	return list
}

func edgeVariable(pair [2]int, reloading, directed bool) branchVariable {
	s := branchVariable{edge, pair[0], pair[1], directed}
	if reloading {
		s.kind = reload
	}
	if !directed && s.a > s.b {
		s.a, s.b = s.b, s.a
	}
	return s
}

// The families of variables, in the order in which they are preferred.
const (
	fleetFamily = iota
	clusterFamily
	assignmentFamily
	routeFamily
)

func (c *candidate) family() int {
	switch {
	case c.aboutFleet():
		return fleetFamily
	case c.kind == setInflow:
		return clusterFamily
	case c.kind == customerType || c.kind == skip:
		return assignmentFamily
	}
	return routeFamily
}

// rows returns the two decisions; every plan obeys one of them.
func (c *candidate) rows(p *problem.Problem, enumerated bool) [2]*master.Row {
	weights := func(counts func(k int) bool) []float64 {
		weight := make([]float64, len(p.Types))
		for k := range weight {
			if counts(k) {
				weight[k] = 1
			}
		}
		return weight
	}
	row := master.Row{Kind: master.Vehicles}
	switch c.kind {
	case typeCount:
		row.Weight = weights(func(k int) bool { return k == c.a })
	case dayCount:
		row = master.Row{Kind: master.Days, Weight: weights(func(k int) bool { return k == c.a })}
	case largerCount:
		row.Weight = weights(func(k int) bool { return p.Types[k].Capacity >= p.Types[c.a].Capacity })
	case edge, reload:
		row = master.Row{Kind: master.Edge, Customers: []int{c.a, c.b}, Directed: c.directed, Reloading: c.kind == reload}
	case setInflow:
		row = *cuts.Inflow(p, slices.Sorted(slices.Values(c.customers)))
	case skip:
		row = master.Row{Kind: master.Unserved, Customers: []int{c.a}}
	case unservedCount:
		row = master.Row{Kind: master.Unserved, Customers: c.customers}
	case ryanFoster:
		row = master.Row{Kind: master.RyanFoster, Customers: []int{c.a, c.b}}
	case customerType:
		// One side forbids this type at the customer, and the other side all other types. Both remove arcs.
		row = master.Row{Kind: master.SetInflow, Lower: math.Inf(-1), Customers: []int{c.a}}
		if enumerated {
			row.Kind = master.SetVisited
		}
		others := row
		row.Weight, others.Weight = weights(func(k int) bool { return k == c.b }), weights(func(k int) bool { return k != c.b })
		return [2]*master.Row{master.NewRow(p.N, row), master.NewRow(p.N, others)}
	}
	counted, below := master.NewRow(p.N, row), math.Floor(c.value)
	return [2]*master.Row{counted.Between(math.Inf(-1), below), counted.Between(below+1, math.Inf(1))}
}

func (c *candidate) describe(p *problem.Problem) string {
	types, customers := p.Instance.VehicleTypes, p.Instance.Customers
	switch c.kind {
	case typeCount:
		return fmt.Sprintf("%.2f vehicles of type %q", c.value, types[c.a].Name)
	case dayCount:
		return fmt.Sprintf("%.2f days of type %q", c.value, types[c.a].Name)
	case largerCount:
		return fmt.Sprintf("%.2f vehicles of type %q or larger", c.value, types[c.a].Name)
	case customerType:
		return fmt.Sprintf("type %q at customer %q", types[c.b].Name, customers[c.a-1].ID)
	case setInflow:
		return fmt.Sprintf("%.2f entries into a set of %d customers", c.value, len(c.customers))
	case skip:
		return fmt.Sprintf("whether customer %q is served", customers[c.a-1].ID)
	case unservedCount:
		return fmt.Sprintf("%.2f of %d customers left out", c.value, len(c.customers))
	case edge:
		return fmt.Sprintf("the edge from %q to %q", customers[c.a-1].ID, customers[c.b-1].ID)
	case reload:
		return fmt.Sprintf("a reload between %q and %q", customers[c.a-1].ID, customers[c.b-1].ID)
	default:
		return fmt.Sprintf("%q on the route of %q", customers[c.a-1].ID, customers[c.b-1].ID)
	}
}
