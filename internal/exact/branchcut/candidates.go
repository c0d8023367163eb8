package branchcut

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/fleetbound/fleetbound/internal/exact/cuts"
	"github.com/fleetbound/fleetbound/internal/exact/edgelp"
	"github.com/fleetbound/fleetbound/internal/exact/master"
	"github.com/fleetbound/fleetbound/problem"
)

// variable names a sum over the edges that is a whole number in every plan.
type variable struct {
	kind variableKind
	a, b int
}

type variableKind int

const (
	typeCount     variableKind = iota // vehicles of type a, or of all types if a is their number
	customerType                      // whether type b serves customer a
	edge                              // whether b follows a, or in either order if the problem is symmetric
	setInflow                         // how often a set of customers is entered; a is its hash
	unservedCount                     // how many of some customers are left out; a is the first of them
)

// candidate is a variable whose value in the solution is fractional.
type candidate struct {
	variable
	value float64
	// customers is the set of a setInflow or an unservedCount.
	customers []int
	// promise ranks the candidates of one kind, before anything is known of their gains.
	promise float64
}

// sortedCandidates returns those of the variables that are fractional enough, the most promising first. A variable
// promises its fractionality times its weight.
func sortedCandidates(values map[variable]float64, least float64, weight func(variable) float64) (list []*candidate) {
	for v, value := range values {
		if fractionality(value) > least {
			list = append(list, &candidate{variable: v, value: value, promise: fractionality(value) * weight(v)})
		}
	}
	slices.SortFunc(list, byPromise)
	return list
}

func byPromise(x, y *candidate) int {
	return cmp.Or(cmp.Compare(y.promise, x.promise), cmp.Compare(x.a, y.a), x.b-y.b)
}

// fleetCounts returns the vehicles of each type, and then those of all types.
func fleetCounts(p *problem.Problem, x *edgelp.Solution) []float64 {
	counts := make([]float64, len(p.Types)+1)
	for _, at := range x.At[0] {
		counts[x.Edges[at].Type] += x.Values[at] / 2
		counts[len(p.Types)] += x.Values[at] / 2
	}
	return counts
}

func fleetCandidates(p *problem.Problem, x *edgelp.Solution, least float64) []*candidate {
	values := map[variable]float64{}
	for k, count := range fleetCounts(p, x) {
		values[variable{typeCount, k, 0}] = count
	}
	list := sortedCandidates(values, least, func(variable) float64 { return 1 })
	return slices.CompactFunc(list, func(x, y *candidate) bool { return x.value == y.value })
}

// typeCandidates prefers customers far from the depot, whose type decides that of many others on the way.
func typeCandidates(p *problem.Problem, x *edgelp.Solution, least float64) []*candidate {
	values := map[variable]float64{}
	for i := 1; i <= p.N; i++ {
		for _, at := range x.At[i] {
			values[variable{customerType, i, x.Edges[at].Type}] += x.Values[at] / 2
		}
	}
	list := sortedCandidates(values, least, func(v variable) float64 { return min(p.Dist(0, v.a), math.MaxFloat32) })
	// Where two types share a customer, one branch says the same as the other.
	return slices.CompactFunc(list, func(x, y *candidate) bool { return x.a == y.a })
}

// edgeCandidates prefers long edges. Those at the depot are whole once all others are.
func edgeCandidates(p *problem.Problem, x *edgelp.Solution, least float64) []*candidate {
	values := map[variable]float64{}
	for at, e := range x.Edges {
		if e.From != 0 && e.To != 0 {
			values[variable{edge, e.From, e.To}] += x.Values[at]
		}
	}
	return sortedCandidates(values, least, func(v variable) float64 { return p.Dist(v.a, v.b) })
}

func setCandidates(p *problem.Problem, x *edgelp.Solution, least float64) (list []*candidate) {
	for _, c := range cuts.Clusters(supportOf(p, x), least) {
		list = append(list, &candidate{variable: variable{setInflow, c.Key, 0}, value: c.Inflow, customers: c.Customers})
	}
	return list
}

func unservedCandidates(p *problem.Problem, x *edgelp.Solution) (list []*candidate) {
	for _, set := range cuts.UnservedCounts(supportOf(p, x), fractional) {
		list = append(list, &candidate{variable: variable{unservedCount, set.Customers[0], 0}, value: set.Count, customers: set.Customers})
	}
	return list
}

// rows returns the two decisions; every plan obeys one of them.
func (c *candidate) rows(p *problem.Problem) [2]*master.Row {
	var counted *master.Row
	switch c.kind {
	case typeCount:
		if c.a == len(p.Types) {
			counted = master.NewRow(p.N, master.Row{Kind: master.Vehicles, Weight: slices.Repeat([]float64{1}, len(p.Types))})
		} else {
			counted = cuts.TypeCount(p, c.a)
		}
	case customerType:
		counted = master.NewRow(p.N, master.Row{Kind: master.SetInflow, Customers: []int{c.a}, Weight: cuts.TypeCount(p, c.b).Weight})
	case edge:
		counted = master.NewRow(p.N, master.Row{Kind: master.Edge, Customers: []int{c.a, c.b}, Directed: !p.Symmetric})
	case setInflow:
		counted = cuts.Inflow(p, slices.Sorted(slices.Values(c.customers)))
	case unservedCount:
		counted = master.NewRow(p.N, master.Row{Kind: master.Unserved, Customers: c.customers})
	}
	below := math.Floor(c.value)
	return [2]*master.Row{counted.Between(math.Inf(-1), below), counted.Between(below+1, math.Inf(1))}
}

func (c *candidate) describe(p *problem.Problem) string {
	types, customers := p.Instance.VehicleTypes, p.Instance.Customers
	switch {
	case c.kind == typeCount && c.a == len(types):
		return fmt.Sprintf("%.2f vehicles", c.value)
	case c.kind == typeCount:
		return fmt.Sprintf("%.2f vehicles of type %q", c.value, types[c.a].Name)
	case c.kind == customerType:
		return fmt.Sprintf("type %q at customer %q", types[c.b].Name, customers[c.a-1].ID)
	case c.kind == unservedCount:
		return fmt.Sprintf("%.2f of %d customers left out", c.value, len(c.customers))
	case c.kind == edge:
		return fmt.Sprintf("the edge from %q to %q", customers[c.a-1].ID, customers[c.b-1].ID)
	}
	return fmt.Sprintf("%.2f entries into a set of %d customers", c.value, len(c.customers))
}
