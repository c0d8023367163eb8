package labelling

import (
	"math"
	"slices"
)

// This file has the shortcuts of heuristic labelling. No proof depends on them.

// quickArcs is how many arcs into a place the quick effort looks at.
const quickArcs = 12

// keepCheapest moves the depot's link and the most promising others to the front, and counts
// them. Those that reload compete only with each other.
func (l *labeller) keepCheapest(links []link, costs *arcCosts) int {
	if len(links) <= quickArcs+1 {
		return len(links)
	}
	direct, reloading := l.worstKept(links, costs, false), 0.0
	if l.graph.reloads() {
		reloading = l.worstKept(links, costs, true)
	}
	kept := 0
	for k := range links {
		worst := direct
		if links[k].reload {
			worst = reloading
		}
		if links[k].tail == 0 || links[k].promise(costs) <= worst {
			links[kept] = links[k]
			kept++
		}
	}
	return kept
}

// promise is the cost without the tail's dual, which mostly pays for the tail's load.
func (k *link) promise(costs *arcCosts) float64 { return k.cost - costs.half[k.tail] }

// worstKept is the promise of the last of the best quickArcs links of one kind.
func (l *labeller) worstKept(links []link, costs *arcCosts, reload bool) float64 {
	least := l.costs[:0]
	for k := range links {
		cost := links[k].promise(costs)
		if links[k].reload != reload || len(least) == quickArcs && cost >= least[quickArcs-1] {
			continue
		}
		if len(least) < quickArcs {
			least = append(least, cost)
		}
		at := len(least) - 1
		for ; at > 0 && least[at-1] > cost; at-- {
			least[at] = least[at-1]
		}
		least[at] = cost
	}
	if l.costs = least; len(least) < quickArcs {
		return math.Inf(1)
	}
	return least[quickArcs-1]
}

// keepPromising moves the links to the front that the scouted labels can make part of a route
// of negative reduced cost, and counts them. Each place is summed up by its least cost in a few bands of use.
func (l *labeller) keepPromising(s *side, head int, links []link) int {
	before, after := l.scouted[s.direction].outlook, &l.scouted[l.graph.opposite(s.direction)].outlook[head]
	width, kept := l.graph.limit/bands+1, 0
	for _, link := range links {
		room, tail := -link.cost-l.toll*float64(link.use-l.graph.limit), &before[link.tail]
		last := int((l.graph.limit - link.use) / width)
		for band := 0; band <= last; band++ {
			if tail.in[band]+after.upTo[last-band] < room {
				links[kept] = link
				kept++
				break
			}
		}
	}
	return kept
}

// bands is the number of ranges of use in an outlook.
const bands = 8

// outlook is the least of cost + toll × use among a place's labels, in and up to each band of use.
// The toll makes that nearly level, so that wide bands lose little.
type outlook struct{ in, upTo [bands]float64 }

// survey sums up the scouted labels.
func (l *labeller) survey() {
	limit := l.graph.limit
	// The toll is the mean fall of the least cost over the later part of the resource.
	fall, places := 0.0, 0.0
	for _, shelf := range l.scouted[forward].shelves[1:] {
		if from := shelf.within(limit / 3).leastCost; !math.IsInf(from, 1) {
			fall, places = fall+from-shelf.within(limit).leastCost, places+1
		}
	}
	l.toll = fall / max(places, 1) / float64(limit-limit/3+1)
	for d := range l.graph.lists {
		s := &l.scouted[d]
		s.outlook = resized(s.outlook, len(s.shelves))
		for place := range s.shelves {
			o := &s.outlook[place]
			for band := range bands {
				o.in[band] = math.Inf(1)
			}
			for _, label := range s.shelves[place].labels {
				band := label.use / (limit/bands + 1)
				o.in[band] = min(o.in[band], label.cost+l.toll*float64(label.use))
			}
			for band := range bands {
				o.upTo[band] = slices.Min(o.in[:band+1])
			}
		}
	}
}

// scout labels quickly to the end of the main resource. That tells roughly what it costs to get
// home from each place, and so which paths are not worth a careful look.
func (l *labeller) scout(costs *arcCosts) {
	l.restart(Heuristic1, costs)
	for d := range l.graph.lists {
		if !l.grow(&l.sides[d], stretch{after: -1, upTo: l.graph.limit}) {
			// What comes next would read unfinished labels, so it must give up too, even if it has room.
			l.labelsLeft = -1
			return
		}
	}
	l.scouted, l.sides = l.sides, l.scouted
	l.survey()
}

// survivors estimates the share of the labels that arc fixing would leave. Where that is large,
// fixing takes many times as long as pricing and saves little.
func (l *labeller) survivors(duals *Duals, room float64) float64 {
	costs := newArcCosts(l.graph, duals)
	l.scout(costs)
	l.restart(Exact, costs)
	all, within := 1, 0
	for place := 1; place < len(l.scouted[forward].shelves) && !l.exhausted(); place++ {
		rest := &l.scouted[l.graph.opposite(forward)].shelves[place]
		for _, label := range l.scouted[forward].shelves[place].labels {
			if all++; label.cost+rest.within(l.graph.limit-label.use).leastCost < room {
				within++
			}
		}
	}
	return float64(within) / float64(all)
}
