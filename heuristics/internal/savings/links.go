package savings

import (
	"slices"

	"github.com/fleetbound/fleetbound/problem"
)

// Link is a drive from the end of one route to the start of another, and the distance that it saves.
type Link struct {
	From, To int32
	Saving   float64
}

// Saving is Clarke and Wright's: d(i,0) + d(0,j) − d(i,j).
func Saving(p *problem.Problem, from, to int) float64 {
	return p.Dist(from, 0) + p.Dist(0, to) - p.Dist(from, to)
}

// Links returns the unsorted savings list of some customers. It has all their pairs if they are at most
// maxAllPairs, and else those in which one is among the other's nearest neighbours. Where distances are
// symmetric, one direction stands for both.
func Links(p *problem.Problem, customers []int, maxAllPairs, neighbours int) (links []Link) {
	add := func(from, to int) { links = append(links, Link{int32(from), int32(to), Saving(p, from, to)}) }
	if len(customers) <= maxAllPairs {
		for _, from := range customers {
			for _, to := range customers {
				if from < to || from > to && !p.Symmetric {
					add(from, to)
				}
			}
		}
		return links
	}
	included, near := make([]bool, p.N+1), p.Neighbours(neighbours)
	for _, customer := range customers {
		included[customer] = true
	}
	for _, from := range customers {
		for _, neighbour := range near[from] {
			to := int(neighbour)
			if !included[to] || to < from && slices.Contains(near[to], int32(from)) {
				continue
			}
			add(from, to)
			if !p.Symmetric {
				add(to, from)
			}
		}
	}
	return links
}
