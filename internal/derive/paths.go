package derive

import (
	"context"
	"math"

	"github.com/fleetbound/fleetbound/problem"
)

// ShortestPaths is Dijkstra's method from the depot. If ctx ends, the places not yet reached
// get the distance of the last that was, which is no more than their own.
func ShortestPaths(ctx context.Context, n int, distance func(from, to int) float64) []float64 {
	length, open := make([]float64, n+1), make([]int, n)
	for at := range open {
		open[at], length[at+1] = at+1, math.Inf(1)
	}
	settled := 0
	for len(open) > 0 && ctx.Err() == nil {
		nearest := 0
		for at, i := range open {
			if through := length[settled] + distance(settled, i); through < length[i] {
				length[i] = through
			}
			if length[i] < length[open[nearest]] {
				nearest = at
			}
		}
		settled, open[nearest] = open[nearest], open[len(open)-1]
		open = open[:len(open)-1]
	}
	for _, i := range open {
		length[i] = length[settled]
	}
	return length
}

// ShortestArcsInto returns the shortest arc into each customer, or 0 for those that ctx left no time for.
func ShortestArcsInto(ctx context.Context, p *problem.Problem) []float64 {
	shortest := make([]float64, p.N+1)
	for i := 1; i <= p.N && ctx.Err() == nil; i++ {
		least := p.Dist(0, i)
		for j := 1; j <= p.N; j++ {
			if distance := p.Dist(j, i); distance < least && j != i {
				least = distance
			}
		}
		shortest[i] = least
	}
	return shortest
}
