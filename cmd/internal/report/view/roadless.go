package view

import (
	"cmp"
	"math"
	"slices"
)

// nearRoads is how many of each place's roads are followed to get round a missing one.
const nearRoads = 10

type road struct {
	to     int
	length float64
}

// bridgeGaps replaces each infinite length from a landmark by that of a way over other places, as Isomap does.
// A place that cannot be reached at all is put as far away as the farthest that can.
func (m matrix) bridgeGaps(lengths [][]float64) {
	var roads [][]road
	farthest := 0.0
	for _, row := range lengths {
		if slices.Contains(row, math.Inf(1)) {
			if roads == nil {
				roads = m.shortestRoads()
			}
			followRoads(row, roads)
		}
		farthest = max(farthest, slices.Max(slices.DeleteFunc(slices.Clone(row), isInfinite)))
	}
	for _, row := range lengths {
		for place := range row {
			row[place] = min(row[place], cmp.Or(farthest, 1))
		}
	}
}

func isInfinite(length float64) bool { return math.IsInf(length, 1) }

// shortestRoads has each place's nearRoads shortest roads, and their ways back.
func (m matrix) shortestRoads() [][]road {
	roads := make([][]road, len(m))
	for from := range m {
		var near []road
		for to := range m {
			if length := m.between(from, to); to != from && !isInfinite(length) && (len(near) < nearRoads || length < near[nearRoads-1].length) {
				at, _ := slices.BinarySearchFunc(near, length, func(r road, length float64) int { return cmp.Compare(r.length, length) })
				near = slices.Insert(near[:min(len(near), nearRoads-1)], at, road{to, length})
			}
		}
		for _, r := range near {
			roads[from], roads[r.to] = append(roads[from], r), append(roads[r.to], road{from, r.length})
		}
	}
	return roads
}

// followRoads shortens the lengths from one place by Bellman and Ford's algorithm.
func followRoads(lengths []float64, roads [][]road) {
	queue, queued := make([]int, 0, len(lengths)), slices.Repeat([]bool{true}, len(lengths))
	for place := range lengths {
		queue = append(queue, place)
	}
	for ; len(queue) > 0; queue = queue[1:] {
		from := queue[0]
		queued[from] = false
		for _, r := range roads[from] {
			if length := lengths[from] + r.length; length < lengths[r.to] {
				if lengths[r.to] = length; !queued[r.to] {
					queue, queued[r.to] = append(queue, r.to), true
				}
			}
		}
	}
}
