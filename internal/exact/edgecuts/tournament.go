package edgecuts

import (
	"slices"

	"github.com/fleetbound/fleetbound/internal/exact/edgelp"
	"github.com/fleetbound/fleetbound/problem"
)

// Tournaments returns up to count cuts against paths that miss a window, take too long or carry too much; see edgelp.NewTournament.
// It follows the solution's arcs from each place, for as long as a cut could still be violated. Arcs must be directed.
func Tournaments(p *problem.Problem, x *edgelp.Solution, count int) []*edgelp.Row {
	s := &pathSearch{problem: p, x: x, position: make([]int, p.N+1)}
	for first := range p.N + 1 {
		paths := make([]edgelp.Path, len(p.Types))
		for k := range paths {
			paths[k] = edgelp.NewPath(p, k, first)
		}
		s.stepsLeft = stepsPerStart
		s.extend([]int{first}, paths, 0)
	}
	return mostViolated(x, s.found, leastViolation, count)
}

const (
	leastViolation = 0.1
	// stepsPerStart limits the search where the solution is very fractional.
	stepsPerStart = 200
)

type pathSearch struct {
	problem *problem.Problem
	x       *edgelp.Solution
	// position is from 1 for the customers of the current path, and else 0.
	position  []int
	stepsLeft int
	found     []*edgelp.Row
}

// extend tries each way to go on with a path, given as each type would drive it. The path's tournament falls short
// of its number of arcs by missing, and the cut is violated while that is less than 1.
func (s *pathSearch) extend(places []int, paths []edgelp.Path, missing float64) {
	last := places[len(places)-1]
	s.position[last] = len(places)
	var tried []int
	for _, at := range s.x.At[last] {
		next := s.x.Edges[at].To
		if next == last || next != 0 && s.position[next] != 0 || slices.Contains(tried, next) || s.stepsLeft == 0 {
			continue
		}
		tried, s.stepsLeft = append(tried, next), s.stepsLeft-1
		short := missing + 1 - s.flowInto(next, last)
		if short > 1-leastViolation {
			continue
		}
		longer, tooLong := make([]edgelp.Path, len(paths)), []int(nil)
		for k := range paths {
			if longer[k] = paths[k].Then(next); longer[k].IsTooLong() || edgelp.IsOverloaded(s.problem, k, append(places, next)) {
				tooLong = append(tooLong, k)
			}
		}
		if tooLong != nil {
			s.found = append(s.found, edgelp.NewTournament(tooLong, append(places, next)))
		}
		if next != 0 && len(tooLong) < len(paths) {
			s.extend(append(places, next), longer, short)
		}
	}
	s.position[last] = 0
}

// flowInto is what a place adds to the tournament of the current path, which ends at last.
func (s *pathSearch) flowInto(place, last int) (flow float64) {
	for _, at := range s.x.At[place] {
		if e := s.x.Edges[at]; e.To == place && (e.From == last || place != 0 && e.From != 0 && s.position[e.From] != 0) {
			flow += s.x.Values[at]
		}
	}
	return flow
}
