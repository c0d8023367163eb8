package labelling

import (
	"math"
	"slices"
)

// This file has the shortcuts of heuristic labelling. No proof depends on them.

// heuristicArcs is how many arcs into a place the quick effort looks at.
const heuristicArcs = 12

// keepCheapest moves the depot's link and the most promising others to the front, and counts
// them. Those that reload compete only with each other.
func (l *labeller) keepCheapest(arcs []pricedArc, costs *arcCosts) int {
	if len(arcs) <= heuristicArcs+1 {
		return len(arcs)
	}
	direct, reloading := l.worstKept(arcs, costs, false), 0.0
	if l.graph.reloads() {
		reloading = l.worstKept(arcs, costs, true)
	}
	kept := 0
	for k := range arcs {
		worst := direct
		if arcs[k].reload {
			worst = reloading
		}
		if arcs[k].tail == 0 || arcs[k].score(costs) <= worst {
			arcs[kept] = arcs[k]
			kept++
		}
	}
	return kept
}

// score is the cost without the tail's dual, which mostly pays for the tail's load.
func (a *pricedArc) score(costs *arcCosts) float64 { return a.cost - costs.half[a.tail] }

// worstKept is the promise of the last of the best quickArcs links of one kind.
func (l *labeller) worstKept(arcs []pricedArc, costs *arcCosts, reload bool) float64 {
	least := l.costs[:0]
	for k := range arcs {
		cost := arcs[k].score(costs)
		if arcs[k].reload != reload || len(least) == heuristicArcs && cost >= least[heuristicArcs-1] {
			continue
		}
		if len(least) < heuristicArcs {
			least = append(least, cost)
		}
		at := len(least) - 1
		for ; at > 0 && least[at-1] > cost; at-- {
			least[at] = least[at-1]
		}
		least[at] = cost
	}
	if l.costs = least; len(least) < heuristicArcs {
		return math.Inf(1)
	}
	return least[heuristicArcs-1]
}

// keepPromising moves the links to the front that the scouted labels can make part of a route
// of negative reduced cost, and counts them. Each place is summed up by its least cost in a few bands of use.
func (l *labeller) keepPromising(s *side, head int, arcs []pricedArc) int {
	before, after := l.heuristicSides[s.direction].estimates, &l.heuristicSides[l.graph.opposite(s.direction)].estimates[head]
	width, kept := l.graph.limit/intervals+1, 0
	for _, a := range arcs {
		threshold, tail := -a.cost-l.slope*float64(a.use-l.graph.limit), &before[a.tail]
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

// intervals is the number of ranges of use in an outlook.
const intervals = 8

// completionEstimate is the least of cost + toll × use among a place's labels, in and up to each band of use.
// The toll makes that nearly level, so that wide bands lose little.
type completionEstimate struct{ in, upTo [intervals]float64 }

// summariseEstimates sums up the scouted labels.
func (l *labeller) summariseEstimates() {
	limit := l.graph.limit
	// The toll is the mean fall of the least cost over the later part of the resource.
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

// estimateCompletion labels quickly to the end of the main resource. That tells roughly what it costs to get
// home from each place, and so which paths are not worth a careful look.
func (l *labeller) estimateCompletion(costs *arcCosts) {
	l.restart(Heuristic1, costs)
	for d := range l.graph.lists {
		if !l.fillRange(&l.sides[d], useRange{after: -1, upTo: l.graph.limit}) {
			// What comes next would read unfinished labels, so it must give up too, even if it has room.
			l.labelsLeft = -1
			return
		}
	}
	l.heuristicSides, l.sides = l.sides, l.heuristicSides
	l.summariseEstimates()
}

// survivingShare estimates the share of the labels that arc fixing would leave. Where that is large,
// fixing takes many times as long as pricing and saves little.
func (l *labeller) survivingShare(duals *Duals, threshold float64) float64 {
	costs := newArcCosts(l.graph, duals)
	l.estimateCompletion(costs)
	l.restart(Exact, costs)
	all, within := 1, 0
	for place := 1; place < len(l.heuristicSides[forward].vertices) && !l.mustStop(); place++ {
		completions := &l.heuristicSides[l.graph.opposite(forward)].vertices[place]
		for _, label := range l.heuristicSides[forward].vertices[place].labels {
			if all++; label.cost+completions.boundWithin(l.graph.limit-label.use).leastCost < threshold {
				within++
			}
		}
	}
	return float64(within) / float64(all)
}
