// Package kopt is the section "Improvement algorithms" of Golden, Assad, Levy and Gheysens
// (1984). A plan is written as one travelling salesman's tour with a copy of the depot for each
// vehicle, so that an exchange of arcs can reorder a route, trade customers between routes, join
// routes or split them. Each exchange is judged with its fixed costs, and must stay feasible.
package kopt

import (
	"context"
	"iter"

	"github.com/fleetbound/fleetbound/problem"
)

const (
	// longestString is the most nodes that Or's exchange moves.
	longestString = 3
	// maxAllPairs is the number of customers up to which every exchange is tried.
	maxAllPairs = 200
	// neighbours is how many of its nearest customers each one of a larger problem is tried beside.
	neighbours = 10
)

// TwoOpt makes exchanges of two arcs until none lowers the cost or ctx ends. The plan must be
// feasible and of single trips, and so is the result. The plan is not changed.
func TwoOpt(ctx context.Context, p *problem.Problem, plan problem.Plan) problem.Plan {
	t := newTour(p, plan)
	t.descend(ctx, t.exchangeTwo)
	return t.plan
}

// OrOpt is TwoOpt that also moves strings of one, two or three nodes, depots among them, to
// another place in the tour.
func OrOpt(ctx context.Context, p *problem.Problem, plan problem.Plan) problem.Plan {
	t := newTour(p, plan)
	for improved := true; improved; {
		t.descend(ctx, t.exchangeTwo)
		improved = t.descend(ctx, t.moveString)
	}
	return t.plan
}

// descend tries an exchange on pairs of arcs until a whole pass makes none, and reports whether
// any did. Arc i leads from position i of the tour to position i+1.
func (t *tour) descend(ctx context.Context, exchange func(i, j int) bool) (improved bool) {
	for again := true; again; {
		again = false
		for i := range t.end() {
			for j := range t.partners(i) {
				if ctx.Err() != nil {
					return false
				}
				if exchange(i, j) {
					again, improved = true, true
				}
			}
		}
	}
	return improved
}

// partners yields the arcs to exchange with arc i: all, or in a large problem those at the
// neighbours of its ends, and the last one, which leads to a spare depot if there is any.
func (t *tour) partners(i int) iter.Seq[int] {
	return func(yield func(int) bool) {
		if t.near == nil {
			for j := 0; j < t.end() && yield(j); {
				j++
			}
			return
		}
		for _, end := range [2]int{t.nodes[i].place, t.nodes[i+1].place} {
			for _, place := range t.near[end] {
				if !yield(t.position[place]) || !yield(t.position[place]-1) {
					return
				}
			}
		}
		yield(t.end() - 1)
	}
}

// exchangeTwo reverses the path between two arcs, if that pays.
func (t *tour) exchangeTwo(i, j int) bool {
	if i > j && t.near == nil {
		return false // the pair comes up in the other order too
	}
	i, j = min(i, j), max(i, j)
	return j-i >= 2 && t.try(piece{0, i, false}, piece{i + 1, j, true}, piece{j + 1, t.end(), false})
}

// moveString moves a string that follows arc i into arc j, either way round, if that pays.
func (t *tour) moveString(i, j int) bool {
	for last := i + 1; last <= i+longestString && last < t.end(); last++ {
		if t.insert(piece{i + 1, last, false}, j) || last > i+1 && t.insert(piece{i + 1, last, true}, j) {
			return true
		}
	}
	return false
}

func (t *tour) insert(moved piece, j int) bool {
	switch {
	case j < moved.from-1:
		return t.try(piece{0, j, false}, moved, piece{j + 1, moved.from - 1, false}, piece{moved.to + 1, t.end(), false})
	case j > moved.to:
		return t.try(piece{0, moved.from - 1, false}, piece{moved.to + 1, j, false}, moved, piece{j + 1, t.end(), false})
	}
	return false
}
