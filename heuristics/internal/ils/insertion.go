package ils

import (
	"context"
	"math"
	"slices"

	"github.com/fleetbound/fleetbound/problem"
)

// gammaStep is the spacing of the values that γ is drawn from.
const gammaStep = 0.05

// builder is the constructive procedure of section 3.1.1.
type builder struct {
	*worker
	// nearest selects the paper's Nearest Feasible Insertion Criterion in place of its Modified Cheapest one.
	nearest bool
	// gamma is the weight of a customer's distance from the depot in the latter.
	gamma float64

	unrouted []int
	routes   []openRoute
}

type openRoute struct {
	problem.Route
	load            int64
	length, service float64
	full            bool
}

// insertion puts unrouted[customer] before a route's stop at position.
type insertion struct {
	route              *openRoute
	customer, position int
	score, detour      float64
}

// construct builds a draft with a random criterion and strategy. The draft leaves out
// customers for which a limited fleet has no room.
func (w *worker) construct(ctx context.Context) problem.Plan {
	gammaSteps := 1 + int(math.Round(w.MaxGamma/gammaStep))
	b := builder{worker: w, nearest: w.random.IntN(2) == 0, gamma: gammaStep * float64(w.random.IntN(gammaSteps))}
	parallel := w.random.IntN(2) == 0
	for _, i := range w.random.Perm(w.p.N) {
		b.unrouted = append(b.unrouted, i+1)
	}
	clear(w.used)
	for k := range w.p.Types {
		for range max(w.p.Types[k].Min, 1) {
			b.open(k)
		}
	}
	for len(b.unrouted) > 0 && ctx.Err() == nil {
		if !b.insertRound(parallel) && !slices.ContainsFunc(w.random.Perm(len(w.p.Types)), b.open) {
			break
		}
	}
	draft := make(problem.Plan, len(b.routes))
	for at := range b.routes {
		draft[at] = b.routes[at].Route
	}
	return draft
}

// open starts a route of a type with a random customer, if it has a vehicle left and one fits.
func (b *builder) open(kind int) bool {
	if b.used[kind] == b.p.Types[kind].Max {
		return false
	}
	for customer, place := range b.unrouted {
		if b.p.Fits(problem.Route{Type: kind, Stops: b.unrouted[customer : customer+1]}) {
			b.used[kind]++
			b.routes = append(b.routes, openRoute{Route: problem.Route{Type: kind}})
			b.insert(insertion{route: &b.routes[len(b.routes)-1], customer: customer, detour: b.p.Dist(0, place) + b.p.Dist(place, 0)})
			return true
		}
	}
	return false
}

// insertRound makes the best insertion of all in the parallel strategy, and each route's best in
// the sequential one. It reports whether there was any.
func (b *builder) insertRound(parallel bool) bool {
	best := insertion{score: math.Inf(1)}
	for at := range b.routes {
		r := &b.routes[at]
		if r.full {
			continue
		}
		found := b.bestInsertion(r)
		if found.route == nil {
			r.full = true
			continue
		}
		if !parallel {
			b.insert(found)
		}
		if found.score < best.score {
			best = found
		}
	}
	if parallel && best.route != nil {
		b.insert(best)
	}
	return best.route != nil
}

// bestInsertion minimises the paper's g(k), equation 5 or 6, over the feasible insertions.
func (b *builder) bestInsertion(r *openRoute) insertion {
	p, t := b.p, &b.p.Types[r.Type]
	best := insertion{score: math.Inf(1)}
	for customer, place := range b.unrouted {
		if !t.Serves[place] || r.load+p.Demand[place] > t.Capacity {
			continue
		}
		remoteness := b.gamma * (p.Dist(0, place) + p.Dist(place, 0))
		for position, left := 0, 0; position <= len(r.Stops); position++ {
			right := 0
			if position < len(r.Stops) {
				right = r.Stops[position]
			}
			detour := p.Dist(left, place) + p.Dist(place, right) - p.Dist(left, right)
			score := t.Rate * (detour - remoteness)
			if b.nearest {
				score = t.Rate * p.Dist(left, place)
			}
			if score < best.score && t.FitsDay(r.length+detour, r.service+p.Service[place]) {
				best = insertion{r, customer, position, score, detour}
			}
			left = right
		}
	}
	return best
}

func (b *builder) insert(in insertion) {
	r, place := in.route, b.unrouted[in.customer]
	r.Stops = slices.Insert(r.Stops, in.position, place)
	r.load, r.length, r.service = r.load+b.p.Demand[place], r.length+in.detour, r.service+b.p.Service[place]
	b.unrouted = slices.Delete(b.unrouted, in.customer, in.customer+1)
}
