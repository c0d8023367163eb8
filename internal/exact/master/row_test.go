package master

import (
	"slices"
	"testing"

	"github.com/fleetbound/fleetbound/problem"
)

func TestCoefficients(t *testing.T) {
	const n = 9
	weight := []float64{2}
	halves := func(memory *Memory) *Row { return NewRankOne(n, []int{1, 2, 3}, []int{1, 1, 1}, 2, memory) }
	for name, c := range map[string]struct {
		row   *Row
		stops []int
		want  float64
	}{
		"two entries":         {NewRow(n, Row{Kind: SetInflow, Customers: []int{1, 2, 3}, Weight: weight}), []int{1, 2, 7, 3}, 4},
		"one touch":           {NewRow(n, Row{Kind: SetInflow, Customers: []int{1, 2, 3}, Weight: weight, Unit: 1}).ForEnumeration(), []int{1, 2, 7, 3}, 2},
		"edge both ways":      {NewRow(n, Row{Kind: Edge, Customers: []int{1, 2}}), []int{1, 2, 1}, 2},
		"edge the wrong way":  {NewRow(n, Row{Kind: Edge, Customers: []int{1, 2}, Directed: true}), []int{2, 1}, 0},
		"together":            {NewRow(n, Row{Kind: Edge, Lower: 1, Customers: []int{1, 2}}).ForEnumeration(), []int{1, 7, 2}, 1},
		"full memory":         {halves(nil), []int{1, 7, 2, 3}, 1},
		"forgotten":           {halves(&Memory{Places: NewSet(n, 1, 2, 3)}), []int{1, 7, 2}, 0},
		"kept by a place":     {halves(&Memory{Places: NewSet(n, 1, 2, 3, 7)}), []int{1, 7, 2}, 1},
		"kept by edges":       {halves(&Memory{NewSet(n, 1, 2, 3), [][2]int{{1, 7}, {2, 7}}}), []int{2, 7, 1}, 1},
		"an entry a trip":     {NewRow(n, Row{Kind: SetInflow, Customers: []int{1, 2}, Weight: weight}), []int{1, 0, 2}, 4},
		"a reload is no edge": {NewRow(n, Row{Kind: Edge, Customers: []int{1, 2}}), []int{1, 0, 2}, 0},
		"a reload":            {NewRow(n, Row{Kind: Edge, Customers: []int{1, 2}, Reloading: true}), []int{1, 2, 0, 1}, 1},
		"kept over a reload":  {halves(&Memory{Places: NewSet(n, 1, 2, 3)}), []int{1, 0, 2}, 1},
		"a cycle":             {halves(nil), []int{1, 7, 1}, 1},
		"thirds":              {NewRankOne(n, []int{1, 2, 3, 4, 5}, []int{2, 2, 1, 1, 1}, 3, nil), []int{1, 2, 3, 4}, 2},
	} {
		customers := slices.Concat(slices.Collect(problem.Trips(c.stops))...)
		column := &Column{Route: problem.Route{Stops: c.stops}, Customers: customers, Visits: NewSet(n, customers...)}
		column.Elementary = len(column.Visits.Places()) == len(customers)
		if got := c.row.Coefficient(column); got != c.want {
			t.Errorf("%s: got %v, want %v", name, got, c.want)
		}
		if c.row.Kind != RankOne && !c.row.NeedsEnumeration() {
			if got := sumOverArcs(c.row, column); got != c.want {
				t.Errorf("%s: the arcs add up to %v, want %v", name, got, c.want)
			}
		}
	}
}

// sumOverArcs works out a robust row's coefficient as pricing does.
func sumOverArcs(row *Row, c *Column) float64 {
	on, sum := row.OnArcs(c.Type), row.PerRoute(c.Type)
	moves := []Move{{To: c.Stops[0]}}
	for pair, reloading := range c.Moves {
		moves = append(moves, Move{pair[0], pair[1], reloading})
	}
	for _, m := range moves {
		if slices.Contains(on.Set, m.To) && (m.Reload || !slices.Contains(on.Set, m.From)) {
			sum += on.PerEntry
		}
		if slices.Contains(on.Moves, m) {
			sum++
		}
	}
	return sum
}
