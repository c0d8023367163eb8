package rvnd

import (
	"cmp"
	"context"
	"slices"

	"github.com/fleetbound/fleetbound/problem"
)

// Nearest lists for each customer the count customers that it is closest to, nearest first.
// It returns nil if ctx ends.
//
// Customers are ranked by their distance from a far one. By the triangle inequality two
// customers are at least as far apart as those distances differ, so the scan outwards from each
// can stop early. A given matrix promises no such thing and is scanned in full.
func Nearest(ctx context.Context, p *problem.Problem, count int) [][]int32 {
	ranked := rankFromFarthest(p)
	metric := p.Instance.Distances == nil
	near := make([][]int32, p.N+1)
	closest := make([]placeAt, 0, count+1)
	for at, from := range ranked {
		if ctx.Err() != nil {
			return nil
		}
		closest = closest[:0]
		for step, open := 1, true; open; step++ {
			open = false
			for _, other := range [2]int{at - step, at + step} {
				if other < 0 || other >= len(ranked) {
					continue
				}
				to := ranked[other]
				if metric && len(closest) == count && max(to.distance-from.distance, from.distance-to.distance) >= closest[count-1].distance {
					continue
				}
				open = true
				closest = keepClosest(closest, placeAt{to.place, p.Dist(from.place, to.place)}, count)
			}
		}
		near[from.place] = make([]int32, len(closest))
		for i, c := range closest {
			near[from.place][i] = int32(c.place)
		}
	}
	return near
}

type placeAt struct {
	place    int
	distance float64
}

func rankFromFarthest(p *problem.Problem) []placeAt {
	farthest := 0
	for i := 1; i <= p.N; i++ {
		if p.Dist(0, i) > p.Dist(0, farthest) {
			farthest = i
		}
	}
	ranked := make([]placeAt, p.N)
	for i := range ranked {
		ranked[i] = placeAt{i + 1, p.Dist(farthest, i+1)}
	}
	slices.SortStableFunc(ranked, func(a, b placeAt) int { return cmp.Compare(a.distance, b.distance) })
	return ranked
}

// keepClosest inserts into a sorted list of at most count places.
func keepClosest(closest []placeAt, candidate placeAt, count int) []placeAt {
	at := len(closest)
	for at > 0 && closest[at-1].distance > candidate.distance {
		at--
	}
	if at == count {
		return closest
	}
	return slices.Insert(closest[:min(len(closest), count-1)], at, candidate)
}
