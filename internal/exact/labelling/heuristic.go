package labelling

import (
	"math"
	"slices"
)

// This file has heuristic pricing. No bound depends on it.

// heuristicArcs is how many arcs into each customer Heuristic1 keeps. Under windows many of the cheapest lead to long
// waits, so it keeps timedHeuristicArcs.
const heuristicArcs, timedHeuristicArcs = 12, 30

// markKnown sets l.known. In a town the cheapest arcs all stay in the town, so Heuristic1 needs these to leave it.
func (l *labeller) markKnown(request Request) {
	places := l.graph.problem.N + 1
	l.known = resized(l.known, places*places)
	for _, c := range request.Known {
		for pair := range c.Moves {
			l.known[pair[0]*places+pair[1]], l.known[pair[1]*places+pair[0]] = true, true
		}
	}
}

// keepCheapest moves the arcs that Heuristic1 keeps to the front, and counts them: the arc from the depot, the known
// ones, and those of the lowest score. Arcs that reload compete only with each other.
func (l *labeller) keepCheapest(head int, arcs []pricedArc, costs *arcCosts) int {
	var least [timedHeuristicArcs]float64
	count := heuristicArcs
	if l.graph.problem.Windows {
		count = timedHeuristicArcs
	}
	if len(arcs) <= count+1 {
		return len(arcs)
	}
	direct, reloading := worstKept(least[:count], arcs, costs, false), 0.0
	if l.graph.reloads() {
		reloading = worstKept(least[:count], arcs, costs, true)
	}
	kept := 0
	for k := range arcs {
		worst := direct
		if arcs[k].reload {
			worst = reloading
		}
		if arcs[k].tail == 0 || arcs[k].score(costs) <= worst || l.known[head*(l.graph.problem.N+1)+int(arcs[k].tail)] {
			arcs[kept] = arcs[k]
			kept++
		}
	}
	return kept
}

// score is the arc's reduced cost without the tail's dual. That dual mostly pays for the tail's load, and would
// favour heavy customers.
func (a *pricedArc) score(costs *arcCosts) float64 { return a.cost - costs.half[a.tail] }

// worstKept is the greatest score among the best arcs that reload, or that do not. It sorts their scores into least.
func worstKept(least []float64, arcs []pricedArc, costs *arcCosts, reload bool) float64 {
	for at := range least {
		least[at] = math.Inf(1)
	}
	for k := range arcs {
		cost, at := arcs[k].score(costs), len(least)-1
		if arcs[k].reload != reload || cost >= least[at] {
			continue
		}
		for ; at > 0 && least[at-1] > cost; at-- {
			least[at] = least[at-1]
		}
		least[at] = cost
	}
	return least[len(least)-1]
}

// chargedCost is the cost by which Heuristic1 compares the labels at l.head. Where time is the main resource, the
// cheapest would be those that are too full to go on. So a load is charged its share of a trip to the vertex and back.
func (l *labeller) chargedCost(path *fullLabel) float64 {
	g, cost := l.graph, path.cost
	if !g.timed {
		return cost
	}
	trip := 2 * l.rate * g.roads.Dist(0, l.head)
	for at, r := range g.secondary {
		if !r.dependsOnOrder() && r.perDistance == 0 && trip < math.MaxFloat64 {
			cost += trip * path.secondary[at] * r.perLimit
		}
	}
	return cost
}

// keepPromising moves the arcs that Heuristic2 keeps to the front, and counts them: those that, by the completion
// estimates at both ends, lie on a route of negative reduced cost.
func (l *labeller) keepPromising(s *side, head int, arcs []pricedArc) int {
	before, after := l.heuristicSides[s.direction].estimates, &l.heuristicSides[l.graph.opposite(s.direction)].estimates[head]
	width, kept := l.graph.limit/intervals+1, 0
	for _, a := range arcs {
		threshold, tail := l.doubt-a.cost-l.slope*float64(a.use-l.graph.limit), &before[a.tail]
		last := int((l.graph.limit - a.use) / width)
		for interval := 0; interval <= last; interval++ {
			if tail.in[interval]+after.upTo[last-interval] < threshold {
				arcs[kept] = a
				kept++
				break
			}
		}
	}
	return kept
}

// beamOf returns the width of the beam search, or 0 for none. With many resources, one label for each use says little,
// and dominance leaves too many. Both heuristics are then beam searches.
func beamOf(g *graph, effort Effort) int {
	narrow, wide := 3, 48
	if g.timed { // the routes are long
		narrow = 12
	}
	if g.hasManyResources() {
		return [...]int{Heuristic1: narrow, Heuristic2: wide, Exact: 0}[effort]
	} else if effort == Heuristic1 {
		return 1
	}
	return 0
}

// narrowBeam counts a new label. Once there are width of them, a later one must be cheaper than the dearest of the best.
func (v *vertexLabels) narrowBeam(cost float64, width int) {
	at, _ := slices.BinarySearch(v.cheapest, cost)
	if v.cheapest = slices.Insert(v.cheapest, at, cost); len(v.cheapest) >= width {
		v.cheapest, v.dominatedCost = v.cheapest[:width], v.cheapest[width-1]
	}
}

// doubtOf is by how much the completion estimates are taken to be too high, given Request.Doubt. Under windows
// Heuristic1 often misses the best completion, by about a customer's dual.
func doubtOf(g *graph, duals *Duals, share float64) (doubt float64) {
	if g.timed && g.hasManyResources() { // the routes are long
		share = 2
	} else if g.problem.Windows {
		share = 0.7
	}
	for i := 1; i <= g.problem.N; i++ {
		doubt += share * math.Abs(duals.Customer[i]) / float64(g.problem.N)
	}
	return doubt
}

// intervals is the number of intervals of use in a completionEstimate.
const intervals = 8

// completionEstimate holds a vertex's lowest reduced cost in each interval of use, and up to the end of each. Reduced
// cost falls about linearly with use, so that trend is removed first, by adding slope × use. A few wide intervals
// then lose little.
type completionEstimate struct{ in, upTo [intervals]float64 }

// summariseEstimates computes the slope, and each vertex's completionEstimate, from the heuristic labels.
func (l *labeller) summariseEstimates() {
	limit := l.graph.limit
	// The slope is the mean fall of the least reduced cost over the last two thirds of the resource.
	fall, places := 0.0, 0.0
	for _, stored := range l.heuristicSides[forward].vertices[1:] {
		if from := stored.boundWithin(limit / 3).leastCost; !math.IsInf(from, 1) {
			fall, places = fall+from-stored.boundWithin(limit).leastCost, places+1
		}
	}
	l.slope = fall / max(places, 1) / float64(limit-limit/3+1)
	for d := range l.graph.lists {
		s := &l.heuristicSides[d]
		s.estimates = resized(s.estimates, len(s.vertices))
		for place := range s.vertices {
			o := &s.estimates[place]
			for interval := range intervals {
				o.in[interval] = math.Inf(1)
			}
			for _, label := range s.vertices[place].labels {
				interval := label.use / (limit/intervals + 1)
				o.in[interval] = min(o.in[interval], label.cost+l.slope*float64(label.use))
			}
			for interval := range intervals {
				o.upTo[interval] = slices.Min(o.in[:interval+1])
			}
		}
	}
}

// estimateCompletion runs Heuristic1 to the limit of the main resource, and keeps its labels as heuristicSides. They
// tell roughly what it costs to finish a route from each vertex. They may overestimate that, so they are not true
// completion bounds.
func (l *labeller) estimateCompletion() {
	l.restart(Heuristic1)
	for d := range l.graph.lists {
		if !l.fillRange(&l.sides[d], useRange{after: -1, upTo: l.graph.limit}) {
			// The caller would read unfinished labels, so make sure that it gives up too.
			l.labelsLeft = -1
			return
		}
	}
	l.heuristicSides, l.sides = l.sides, l.heuristicSides
	l.summariseEstimates()
}

// survivingShare estimates the share of the labels that arc fixing would leave. Where that is large, fixing takes
// many times as long as pricing and saves little.
func (l *labeller) survivingShare(threshold float64) float64 {
	l.estimateCompletion()
	l.restart(Exact)
	all, within := 1, 0
	for place := 1; place < len(l.heuristicSides[forward].vertices) && !l.mustStop(); place++ {
		completions := &l.heuristicSides[l.graph.opposite(forward)].vertices[place]
		for _, label := range l.heuristicSides[forward].vertices[place].labels {
			all++
			if label.cost+completions.boundWithin(l.graph.limit-label.use).leastCost < threshold {
				within++
			}
		}
	}
	return float64(within) / float64(all)
}
