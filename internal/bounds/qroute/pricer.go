package qroute

import (
	"context"
	"math"
	"slices"

	"github.com/fleetbound/fleetbound/problem"
)

const (
	// leastRate keeps a free type from multiplying 0 by an infinite length. On the farthest arc it
	// adds far less than slack takes off.
	leastRate = 1e-25
	// slack, in cost units, is added to each multiplier in the tables. It covers underflow, and the
	// gains under leastGain that the search for a ratio passes over.
	slack, leastGain = 1e-7, 1e-12
	// concatenationWork is the work of one weight in bestConcatenation.
	concatenationWork = 5
	// pauseWork is the work between pauses.
	pauseWork = 1e7
)

// pricer finds for each customer the walk through it with the least reduced cost per weight.
type pricer struct {
	problem *problem.Problem
	groups  []group
	// times is nil if all types go by loads.
	loads, times *weights
	// load is the number of the load that the problem's demands are.
	load int
	// unit is the cost that counts as 1 in the tables, and topRate the cost per distance that does.
	unit, topRate float64
	// out has the walks from the depot, and home those to it. They are one where distances are symmetric.
	out, home *table
	// farOut and farHome have those among them that have been to the ring that is being priced.
	farOut, farHome *table
	ringOf          []int // by place

	// ratios, in cost units, and walks are by place. A ratio is per weight of the kind that its walk's type has.
	ratios []float64
	walks  []problem.Route

	// work is what has been done since the last pause.
	work  float64
	pause func(work float64)
}

// newPricer returns nil if ctx ends first.
func newPricer(ctx context.Context, p *problem.Problem, times *weights, unit float64, cacheBytes int) *pricer {
	r := &pricer{problem: p, groups: groupTypes(p, times), times: times, unit: unit, ringOf: rings(p)}
	r.ratios, r.walks = make([]float64, p.N+1), make([]problem.Route, p.N+1)
	for _, t := range p.Types {
		r.topRate = max(r.topRate, t.Rate)
	}
	if r.topRate == 0 { // distance may still have a price, where it fills a day
		r.topRate = 1
	}
	order, scale := spatialOrder(p), r.topRate/unit
	if !p.Symmetric {
		cacheBytes /= 2
	}
	forwards := newGraph(ctx, order, func(from, to int) float64 { return scale * p.Dist(from, to) }, cacheBytes)
	if forwards == nil || math.IsInf(scale, 0) {
		return nil
	}
	r.out, r.farOut = newTable(forwards), newTable(forwards)
	if r.home, r.farHome = r.out, r.farOut; !p.Symmetric {
		backwards := newGraph(ctx, order, func(to, from int) float64 { return scale * p.Dist(from, to) }, cacheBytes)
		if backwards == nil {
			return nil
		}
		r.home, r.farHome = newTable(backwards), newTable(backwards)
	}
	r.farOut.all, r.farHome.all = r.out, r.home
	weight, price, outer := make([]int, p.N), make([]float32, p.N), make([]bool, p.N)
	for _, t := range []*table{r.out, r.home, r.farOut, r.farHome} {
		t.weight, t.price, t.outer = weight, price, outer
	}
	r.work = arcWork * float64(p.N*p.N)
	return r
}

func (r *pricer) spend(work float64) {
	if r.work += work; r.work > pauseWork && r.pause != nil {
		r.pause(r.work)
		r.work = 0
	}
}

func (r *pricer) weightsOf(k int) *weights {
	if r.times.timed(k) {
		return r.times
	}
	return r.loads
}

// ownWeight is what a customer weighs on its best walk.
func (r *pricer) ownWeight(place int) float64 {
	return float64(r.weightsOf(r.walks[place].Type).customer[place])
}

// margin is the share by which the tables understate each cost and overstate each multiplier. A
// walk's sum has two roundings for each stop, of at most 2⁻²⁴ of all its terms, and each term a few
// of its own. Rounding keeps order, so no label is above the true value of a walk that it stands for.
func (w *weights) margin() float64 {
	stops := slices.Max(w.limit) / w.lightest
	return float64(2*stops+8) * 0x1p-24 * 1.01
}

// price turns multipliers into a dual solution. It returns nil if ctx ends, or no walk visits some customer that must be served.
func (r *pricer) price(ctx context.Context, m *Prices) *DualSolution {
	p := r.problem
	for i := range r.ratios {
		r.ratios[i] = math.Inf(1)
	}
	for _, g := range r.groups {
		if !slices.ContainsFunc(g, func(k int) bool { return m.Problem.Types[k].Max > 0 }) {
			continue
		}
		// Rings with equal prices are taken together.
		first, days := 0, m.Day[g[0]]
		for last := range ringCount {
			if last+1 == ringCount || days[last+1] != days[last] {
				r.priceRings(ctx, g, m, first, last)
				first = last + 1
			}
		}
	}
	if ctx.Err() != nil {
		return nil
	}
	duals := &DualSolution{Prices: *m, Load: r.load, Weights: r.loads.customer, Order: r.out.places[:p.N], Rings: r.ringOf}
	duals.Customer = make([]float64, p.N+1)
	ceilings := m.ceilings()
	for i := 1; i <= p.N; i++ {
		duals.Customer[i] = min(m.Customer[i]+r.ownWeight(i)*r.ratios[i]*r.unit, ceilings[i])
	}
	if size := duals.Size(); math.IsNaN(size) || math.IsInf(size, 0) {
		return nil
	}
	duals.Bound = duals.objective()
	if r.times != nil {
		duals.Times, duals.Tiers = r.times.customer, r.times.tiers()
	}
	return duals
}

// priceRings fills the tables for a group, and lowers the ratios to those of its walks in the rings from first to last.
func (r *pricer) priceRings(ctx context.Context, g group, m *Prices, first, last int) {
	p, w := m.Problem, r.weightsOf(g[0])
	leader, margin := &p.Types[g[0]], w.margin()
	under := func(cost float64) float64 { return cost * (1 - margin) / r.unit }
	over := func(multiplier float64) float64 { return (multiplier + margin*math.Abs(multiplier)) / r.unit }

	var tolls []toll
	earned := make([]float64, p.N+1)
	for _, c := range m.Cuts {
		price := c.Price * c.weight(g, leader.Capacity)
		if price == 0 {
			continue
		}
		tolls = append(tolls, toll{c.Customers, under(price)})
		for _, i := range c.Customers {
			if i != c.anchor() {
				earned[i] += price
			}
		}
	}
	perDistance, perService, _ := dayCharges(leader, m.Day[g[0]][last])
	rate := float32(max(leastRate, min((leader.Rate+perDistance)/r.topRate*(1-margin), farthest)))
	if r.spend(r.out.charge(rate, tolls)); r.home != r.out {
		r.spend(r.home.charge(rate, tolls))
	}
	// A trip pays the least share of its vehicle's cost, which may be negative, that any number of trips would.
	fixed := make([]float64, len(p.Types))
	for _, k := range g {
		t := &p.Types[k]
		_, _, refund := dayCharges(t, m.Day[k][last])
		day := under(t.Fixed) - over(m.Vehicle[k]) - over(refund) - slack
		fixed[k] = min(day, day/float64(t.MaxTrips))
	}

	limits := make([]int, len(p.Types))
	for at, i := range r.out.places[:p.N] {
		r.out.weight[at], r.out.price[at], r.out.outer[at] = w.customer[i], -infinity, r.ringOf[i] >= first
		if !leader.Serves[i] || r.ringOf[i] > last {
			continue
		}
		r.out.price[at] = float32(over(m.Customer[i]) + over(earned[i]) - min(under((perService+leader.TimeRate)*p.Service[i]), farthest) + slack)
		for _, k := range g {
			if r.out.outer[at] && p.Types[k].Max > 0 {
				limits[k] = max(limits[k], w.limitThrough(k, i))
			}
		}
	}
	tables := []*table{r.out, r.home}
	if first > 0 {
		tables = append(tables, r.farOut, r.farHome)
	}
	for _, t := range slices.Compact(tables) {
		t.fill(ctx, rate, max(0, slices.Max(limits)-w.lightest), r.spend)
	}
	for at := 0; at < p.N && ctx.Err() == nil; at++ {
		for _, k := range g {
			if r.out.outer[at] {
				r.lowerRatio(r.out, r.home, at, k, limits[k], fixed[k])
				continue
			}
			// The walk goes to an outer customer before this one, or after it.
			if r.lowerRatio(r.farOut, r.home, at, k, limits[k], fixed[k]); r.home != r.out {
				r.lowerRatio(r.out, r.farHome, at, k, limits[k], fixed[k])
			}
		}
	}
}

// lowerRatio lowers a customer's ratio ρ to the least of one type's walks through it, by Dinkelbach's method: a walk
// has a lower ratio than r if and only if its reduced cost less r × its weight is negative.
func (r *pricer) lowerRatio(outs, homes *table, at, k, limit int, fixed float64) {
	place, own := r.out.places[at], r.out.weight[at]
	capacity := min(limit, r.weightsOf(k).limitThrough(k, place)) - own
	if capacity < 0 || r.out.price[at] == -infinity || !r.problem.Types[k].Serves[place] {
		return
	}
	fixed -= float64(r.out.price[at])
	var outward, homeward halfWalk
	toBeat := r.ratios[place] * (r.ownWeight(place) / float64(own)) // it gives the same price under this type's weights
	ratio := toBeat
	for {
		perWeight := ratio
		if math.IsInf(ratio, 1) {
			perWeight = 0
		}
		r.spend(concatenationWork * float64(capacity+1))
		least, out, home := bestConcatenation(outs.of(at), homes.of(at), capacity, perWeight, outs == homes)
		found := perWeight + (least+fixed-perWeight*float64(own))/float64(out.weight+own+home.weight)
		if !(found < ratio) || ratio-found < leastGain*(1+math.Abs(found)) {
			break
		}
		ratio, outward, homeward = found, out, home
	}
	if ratio < toBeat {
		stops := outs.appendWalk(r.walks[place].Stops[:0], at, outward.weight, outward.second)
		slices.Reverse(stops)
		stops = homes.appendWalk(append(stops, place), at, homeward.weight, homeward.second)
		r.ratios[place], r.walks[place] = ratio, problem.Route{Type: k, Stops: stops}
	}
}

// tooHeavy reports whether a walk weighs more than its type's limit.
func (r *pricer) tooHeavy(walk problem.Route) bool {
	w, weight, limit := r.weightsOf(walk.Type), 0, math.MaxInt
	for _, i := range walk.Stops {
		weight, limit = weight+w.customer[i], min(limit, w.limitThrough(walk.Type, i))
	}
	return weight > limit
}
