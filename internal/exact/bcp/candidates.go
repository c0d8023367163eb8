package bcp

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/fleetbound/fleetbound/internal/exact/master"
	"github.com/fleetbound/fleetbound/problem"
)

// fractional is how far from an integer a value must be to be branched on.
// Where there is no such value, barelyFractional will do; it is above the LP's tolerance.
const fractional, barelyFractional = 1e-4, 1e-6

// subject is something that is a whole number in every plan.
type subject struct {
	kind subjectKind
	a, b int
}

type subjectKind int

const (
	typeCount    subjectKind = iota // vehicles of type a
	largerCount                     // vehicles at least as large as type a
	customerType                    // whether type b serves customer a
	edge                            // whether b follows a, or a b if the problem is symmetric
	reload                          // as edge, but with a reload between the two
	sameRoute                       // whether a and b share a route; for enumerated routes
)

// candidate is a subject whose value in the solution is fractional.
type candidate struct {
	subject
	value float64
	// gains estimates how much each child would raise the bound.
	gains [2]float64
}

func (c *candidate) aboutFleet() bool { return c.kind == typeCount || c.kind == largerCount }

// doubt is the value's distance from the nearest integer.
func (c *candidate) doubt() float64 { return math.Abs(c.value - math.Round(c.value)) }

// candidates lists the fractional subjects by kind, the most fractional first.
func candidates(p *problem.Problem, solution []master.ColumnValue, enumerated bool, leastDoubt float64) []*candidate {
	values := map[subject]float64{}
	for _, share := range solution {
		values[subject{typeCount, share.Type, 0}] += share.Value
		for k := range p.Types {
			if p.Types[share.Type].Capacity >= p.Types[k].Capacity {
				values[subject{largerCount, k, 0}] += share.Value
			}
		}
		for at, i := range share.Customers {
			values[subject{customerType, i, share.Type}] += share.Value
			if enumerated {
				for _, j := range share.Customers[:at] {
					values[subject{sameRoute, min(i, j), max(i, j)}] += share.Value
				}
			}
		}
		if !enumerated {
			for pair, reloading := range share.Moves {
				values[moveSubject(p, pair, reloading)] += share.Value
			}
		}
	}
	var list []*candidate
	for subject, value := range values {
		if c := (&candidate{subject: subject, value: value}); c.doubt() > leastDoubt {
			list = append(list, c)
		}
	}
	slices.SortFunc(list, func(x, y *candidate) int {
		return cmp.Or(cmp.Compare(x.family(), y.family()), cmp.Compare(y.doubt(), x.doubt()), int(x.kind-y.kind), x.a-y.a, x.b-y.b)
	})
	// Counts with the same value nearly always split the solution in the same way.
	return slices.CompactFunc(list, func(x, y *candidate) bool { return x.aboutFleet() && y.aboutFleet() && x.value == y.value })
}

func moveSubject(p *problem.Problem, pair [2]int, reloading bool) subject {
	s := subject{edge, pair[0], pair[1]}
	if reloading {
		s.kind = reload
	}
	if p.Symmetric && s.a > s.b {
		s.a, s.b = s.b, s.a
	}
	return s
}

// family groups the kinds: the fleet, then types, then the routes' shapes.
func (c *candidate) family() int {
	switch {
	case c.aboutFleet():
		return 0
	case c.kind == customerType:
		return 1
	}
	return 2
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
	case largerCount:
		row.Weight = weights(func(k int) bool { return p.Types[k].Capacity >= p.Types[c.a].Capacity })
	case edge, reload:
		row = master.Row{Kind: master.Edge, Customers: []int{c.a, c.b}, Directed: !p.Symmetric, Reloading: c.kind == reload}
	case sameRoute:
		row = master.Row{Kind: master.RyanFoster, Customers: []int{c.a, c.b}}
	case customerType:
		// Both sides are bans, which shrink the graphs: not this type, or no other.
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
	case largerCount:
		return fmt.Sprintf("%.2f vehicles of type %q or larger", c.value, types[c.a].Name)
	case customerType:
		return fmt.Sprintf("type %q at customer %q", types[c.b].Name, customers[c.a-1].ID)
	case edge:
		return fmt.Sprintf("the edge from %q to %q", customers[c.a-1].ID, customers[c.b-1].ID)
	case reload:
		return fmt.Sprintf("a reload between %q and %q", customers[c.a-1].ID, customers[c.b-1].ID)
	default:
		return fmt.Sprintf("%q on the route of %q", customers[c.a-1].ID, customers[c.b-1].ID)
	}
}
