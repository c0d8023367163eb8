package edgecuts

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/fleetbound/fleetbound/internal/exact/edgelp"
	"github.com/fleetbound/fleetbound/internal/exact/master"
	"github.com/fleetbound/fleetbound/internal/exact/maxflow"
	"github.com/fleetbound/fleetbound/problem"
)

const (
	// An edge is whole if its value is within this of 1.
	wholeWithin        = 1e-5
	leastCombViolation = 0.01
)

// Combs returns up to count violated comb inequalities; see edgelp.NewComb.
//
// A blossom is a comb whose teeth are single edges, and blossoms can be separated exactly. If the two ends of a whole
// edge are shrunk into one vertex, that again has degree 2, and a blossom of the shrunk graph is a comb of the
// original (Padberg and Rinaldi 1990). So the graph is shrunk step by step in several random orders, and searched for
// blossoms on the way.
func Combs(ctx context.Context, p *problem.Problem, x *edgelp.Solution, rng *rand.Rand, orders, count int) []*edgelp.Row {
	const shrunkPerStep = 0.3
	s := &combSearch{problem: p, seen: map[uint64]bool{}}
	start := newShrunkGraph(p, x)
	for next := start; next != nil; next = start.shrunk(rng, 1, start.isOnPath) {
		start = next
	}
	s.findBlossoms(start)
	for range orders {
		for g := start; g != nil && ctx.Err() == nil; g = g.shrunk(rng, shrunkPerStep, func(int, int) bool { return true }) {
			if g != start {
				s.findBlossoms(g)
			}
		}
	}
	return mostViolated(x, s.found, leastCombViolation, count)
}

type combSearch struct {
	problem *problem.Problem
	found   []*edgelp.Row
	// seen has a hash of each handle that was found, and of each component that was searched.
	seen map[uint64]bool
}

// findBlossoms is the algorithm of Letchford, Reinelt and Theis (2008). A blossom is violated if
//
//	Σ (1 − x) over its teeth + Σ x over the other edges across the handle's border < 1.
//
// An edge adds at least min(x, 1 − x) to that sum, and the best handle is one of the cuts in a Gomory-Hu tree for
// those weights. Whole edges weigh nothing, so each component of the other edges is searched alone.
func (s *combSearch) findBlossoms(g *shrunkGraph) {
	size := len(g.edges)
	var all []int
	for v := range size {
		all = append(all, v)
	}
	network := maxflow.New(size)
	fractional := func(v int, visit func(int)) {
		for _, e := range g.edges[v] {
			if g.weight(v, e) > wholeWithin {
				visit(e.to)
			}
		}
	}
	for v, edges := range g.edges {
		for _, e := range edges {
			if weight := g.weight(v, e); v < e.to && weight > wholeWithin {
				network.Add(v, e.to, weight, weight)
			}
		}
	}
	// This is Gusfield's (1990) way to the tree's cuts, which needs no contraction.
	parent, isSink := make([]int, size), make([]bool, size)
	for _, part := range components(all, size, fractional) {
		key := uint64(0)
		for _, v := range part {
			parent[v], key = part[0], key+master.PlaceKey(int(g.keys[v]))
		}
		if len(part) < 3 || s.seen[key] {
			continue
		}
		s.seen[key] = true
		s.tryHandle(g, part)
		for _, v := range part[1:] {
			sink := parent[v]
			isSink[sink] = true
			handle := network.MinCut(v, isSink, 1-2*leastCombViolation)
			isSink[sink] = false
			for _, w := range handle {
				if parent[w] == sink {
					parent[w] = v
				}
			}
			if len(handle) >= 3 {
				s.tryHandle(g, handle)
			}
		}
	}
}

// tryHandle gives a handle its best odd set of teeth, and keeps the comb if it is violated.
func (s *combSearch) tryHandle(g *shrunkGraph, handle []int) {
	inside := master.NewSet(len(g.edges), handle...)
	var teeth [][2]int
	var closest [2]int // the edge that costs least to move into the teeth, or out of them
	sum, toMove := 0.0, math.Inf(1)
	for _, v := range handle {
		for _, e := range g.edges[v] {
			if inside.Has(e.to) {
				continue
			}
			sum += g.weight(v, e)
			if !g.canBeTooth(v, e.to) {
				continue
			}
			if e.value > 0.5 {
				teeth = append(teeth, [2]int{v, e.to})
			}
			if cost := math.Abs(1 - 2*e.value); cost < toMove {
				closest, toMove = [2]int{v, e.to}, cost
			}
		}
	}
	if len(teeth)%2 == 0 {
		sum += toMove
		if at := slices.Index(teeth, closest); at >= 0 {
			teeth = slices.Delete(teeth, at, at+1)
		} else {
			teeth = append(teeth, closest)
		}
	}
	if sum < 1-2*leastCombViolation {
		s.keep(g, slices.Clone(handle), teeth)
	}
}

// keep records a blossom of the shrunk graph as a comb. If two teeth share a vertex, both go, and the vertex changes
// sides. That makes the violation no smaller.
func (s *combSearch) keep(g *shrunkGraph, handle []int, teeth [][2]int) {
	var disjoint [][2]int
	for _, tooth := range teeth {
		at := slices.IndexFunc(disjoint, func(other [2]int) bool { return other[0] == tooth[0] || other[1] == tooth[1] })
		switch {
		case at < 0:
			disjoint = append(disjoint, tooth)
			continue
		case disjoint[at][0] == tooth[0]:
			handle = slices.DeleteFunc(handle, func(v int) bool { return v == tooth[0] })
		case !slices.Contains(handle, tooth[1]):
			handle = append(handle, tooth[1])
		}
		disjoint = slices.Delete(disjoint, at, at+1)
	}
	key := uint64(len(disjoint))
	for _, v := range handle {
		key += g.keys[v]
	}
	crosses := func(tooth [2]int) bool {
		return slices.Contains(handle, tooth[0]) && !slices.Contains(handle, tooth[1])
	}
	var sets [][]int
	for _, tooth := range disjoint {
		if !crosses(tooth) {
			return
		}
		sets = append(sets, g.places(tooth[:]))
	}
	if len(sets) >= 3 && !s.seen[key] {
		s.seen[key], s.found = true, append(s.found, edgelp.NewComb(s.problem, g.places(handle), sets))
	}
}
