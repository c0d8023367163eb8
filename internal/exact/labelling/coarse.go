package labelling

import "slices"

// With many resources few labels dominate each other, and most of those that are kept lead nowhere. So coarse runs, with
// fewer resources, then come first (Martinelli, Pecin and Poggi 2014). Their labels are completion bounds for the next
// run, which extends a label only if one of them makes it a route that is cheap enough.

// manyResources is how many a graph must have beyond the basic ones for a coarse run to pay.
const manyResources = 2

// markBasic chooses the basic resources: the earliness, the time of day, one load, and any that are needed to end a cycle.
func (g *graph) markBasic(main *resource, customers []int) {
	t, basic := &g.problem.Types[g.vehicleType], []*resource{main}
	var load *resource
	for _, r := range g.secondary {
		if r.basic = r.role == earliness || r.role == timeOfDay && !g.timed || r.counted != nil; r.basic {
			basic = append(basic, r)
		}
		if g.timed && r.role == noRole && (load == nil || r.standsFor != nil || load.standsFor == nil && r.tightness(t, customers) > load.tightness(t, customers)) {
			load = r
		}
	}
	for _, r := range g.secondary {
		if r == load || !r.basic && r.role == noRole && !g.endCycles(customers, basic...) {
			if r.basic, basic = true, append(basic, r); r.partner != nil {
				r.partner.basic = true
			}
		}
	}
}

// coarse returns the graph for the run before this one's, and the indices of its resources. That has only the basic
// ones or, where there are few others, all but the earliness. It is nil if no such run would pay.
func (g *graph) coarse() (coarse *graph, at []int) {
	coarse = new(*g)
	kept := func(r *resource) bool { return r.basic }
	if countIf(g.secondary, func(r *resource) bool { return !r.basic }) < manyResources {
		if g.firstLimited == 0 {
			return nil, nil
		}
		coarse.firstLimited, kept = 0, func(r *resource) bool { return r.role != earliness }
	}
	coarse.secondary = nil
	for index, r := range g.secondary {
		if kept(r) {
			coarse.secondary, at = append(coarse.secondary, r), append(at, index)
		}
	}
	return coarse, at
}

func countIf(resources []*resource, test func(*resource) bool) (count int) {
	for _, r := range resources {
		if test(r) {
			count++
		}
	}
	return count
}

// hasManyResources reports whether exact pricing takes a coarse run.
func (g *graph) hasManyResources() bool {
	coarse, _ := g.coarse()
	return coarse != nil
}

// HasManyResources reports whether exact pricing is slow for the number of its resources, or will be once it keeps to
// the sums that it leaves out.
func (n *NGGraph) HasManyResources() bool {
	return slices.ContainsFunc(n.graphs, func(g *graph) bool {
		return g.enforcing(func(r *resource) bool { return r.role == noRole }).hasManyResources()
	})
}

// labelCoarsely prepares a run that looks for the routes of reduced cost below the threshold. It returns false if it has
// to give up.
func (l *labeller) labelCoarsely(threshold float64) bool {
	fine := *l.graph
	coarse, at := fine.coarse()
	if coarse == nil || l.effort != Exact {
		return true
	}
	l.graph = coarse
	l.restart(Exact)
	if !l.labelCoarsely(threshold) || !l.labelToLimit(threshold) {
		return false
	}
	if coarse = l.fixArcs(threshold); coarse == nil {
		return false
	}
	fine.lists = coarse.lists
	l.graph, l.coarse = &fine, coarseRun{coarse, at, threshold}
	l.sides, l.heuristicSides = l.heuristicSides, l.sides
	l.restart(Exact)
	return true
}

// coarseRun describes the run whose labels are in heuristicSides. Its graph is nil if there was none.
type coarseRun struct {
	*graph
	// at has the index of each of its resources among those of the next run.
	at        []int
	threshold float64
}

// firstRange is the range of one direction's labels from the depot on.
func (l *labeller) firstRange(d direction, upTo int32) useRange {
	span := useRange{after: -1, upTo: upTo}
	if l.coarse.graph != nil {
		span.completions, span.threshold = &l.heuristicSides[l.graph.opposite(d)], l.coarse.threshold
	}
	return span
}

// inCoarseRun returns a label's consumptions of the coarse run's resources, in scratch space.
func (l *labeller) inCoarseRun(used []float64) []float64 {
	l.coarseUse = l.coarseUse[:0]
	for _, at := range l.coarse.at {
		l.coarseUse = append(l.coarseUse, used[at])
	}
	return l.coarseUse
}
