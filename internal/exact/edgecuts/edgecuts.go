// Package edgecuts separates the cuts that only the edge model needs. The master's routes are connected and within
// their limits by construction, but a sum of edges is neither.
//
// connectivity.go ties each type's edges to the depot, multistar.go keeps routes within their resources, and comb.go
// finds the combs of the travelling salesman problem. Subtour and capacity cuts are in package cuts.
package edgecuts

import (
	"cmp"
	"slices"

	"github.com/fleetbound/fleetbound/internal/exact/edgelp"
)

// mostViolated returns up to count of the rows that the solution violates by more than least, the most violated first.
func mostViolated(x *edgelp.Solution, rows []*edgelp.Row, least float64, count int) []*edgelp.Row {
	violation := make(map[*edgelp.Row]float64, len(rows))
	for _, row := range rows {
		violation[row] = x.Violation(row)
	}
	rows = slices.DeleteFunc(rows, func(row *edgelp.Row) bool { return violation[row] <= least })
	slices.SortStableFunc(rows, func(a, b *edgelp.Row) int { return cmp.Compare(violation[b], violation[a]) })
	return rows[:min(count, len(rows))]
}

// components returns the connected components of some vertices, given each vertex's neighbours.
func components(vertices []int, size int, neighbours func(v int, visit func(w int))) (parts [][]int) {
	unseen := make([]bool, size)
	for _, v := range vertices {
		unseen[v] = true
	}
	for _, first := range vertices {
		var part []int
		visit := func(v int) {
			if unseen[v] {
				unseen[v], part = false, append(part, v)
			}
		}
		visit(first)
		for at := 0; at != len(part); at++ { // visit lengthens part
			neighbours(part[at], visit)
		}
		if part != nil {
			parts = append(parts, part)
		}
	}
	return parts
}
