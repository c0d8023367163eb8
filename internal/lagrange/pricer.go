package lagrange

import (
	"context"
	"math"
	"slices"

	"github.com/fleetbound/fleetbound/internal/problem"
)

const (
	// leastRate keeps a free type from multiplying 0 by an infinite length. On the farthest arc it
	// adds far less than slack takes off.
	leastRate = 1e-25
	// slack, in cost units, is added to each multiplier in the tables. It covers underflow, and the
	// gains under leastGain that the search for a ratio passes over.
	slack, leastGain = 1e-7, 1e-12
	// joinWork is the work of one weight in bestJoin.
	joinWork = 5
	// pauseWork is the work between pauses.
	pauseWork = 1e7
)

// pricer finds for each customer the walk through it with the least reduced cost per weight.
type pricer struct {
	problem *problem.Problem
	groups  []group
	*weights
	// unit is the cost that counts as 1 in the tables, and topRate the cost per distance that does.
	unit, topRate float64
	// out has the walks from the depot, and home those to it. They are one where distances are symmetric.
	out, home *table

	// ratios, in cost units, and walks are by place.
	ratios []float64
	walks  []problem.Route

	// work is what has been done since the last pause.
	work  float64
	pause func(work float64)
}

// newPricer returns nil if ctx ends first.
func newPricer(ctx context.Context, p *problem.Problem, unit float64, cacheBytes int) *pricer {
	r := &pricer{problem: p, groups: groupTypes(p), unit: unit, ratios: make([]float64, p.N+1), walks: make([]problem.Route, p.N+1)}
	for _, t := range p.Types {
		r.topRate = max(r.topRate, t.Rate)
	}
	order, scale := inCells(p), r.topRate/unit
	if !p.Symmetric {
		cacheBytes /= 2
	}
	forwards := newGraph(ctx, order, func(from, to int) float64 { return scale * p.Dist(from, to) }, cacheBytes)
	if forwards == nil || math.IsInf(scale, 0) {
		return nil
	}
	r.out = newTable(forwards)
	if r.home = r.out; !p.Symmetric {
		backwards := newGraph(ctx, order, func(to, from int) float64 { return scale * p.Dist(from, to) }, cacheBytes)
		if backwards == nil {
			return nil
		}
		r.home = newTable(backwards)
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

func (r *pricer) weigh(w *weights) {
	r.weights = w
	r.out.weight, r.out.price = make([]int, r.problem.N), make([]float32, r.problem.N)
	for at := range r.out.weight {
		r.out.weight[at] = w.customer[r.out.places[at]]
	}
	r.home.weight, r.home.price = r.out.weight, r.out.price
}

// margin is the share by which the tables understate each cost and overstate each multiplier. A
// walk's sum has two roundings for each stop, of at most 2⁻²⁴ of all its terms, and each term a few
// of its own. Rounding keeps order, so no label is above the true value of a walk that it stands for.
func (r *pricer) margin() float64 {
	stops := slices.Max(r.limit) / r.lightest
	return float64(2*stops+8) * 0x1p-24 * 1.01
}

// price turns multipliers into a proof. It returns nil if ctx ends, or no walk visits some customer.
func (r *pricer) price(ctx context.Context, customer, vehicle []float64) *Proof {
	p, margin := r.problem, r.margin()
	overstated := func(multiplier float64) float64 { return (multiplier+margin*math.Abs(multiplier))/r.unit + slack }
	for i := range r.ratios {
		r.ratios[i] = math.Inf(1)
	}
	for _, g := range r.groups {
		leader, rate := &p.Types[g[0]], float32(leastRate)
		if leader.Rate > 0 {
			rate = max(rate, float32(leader.Rate/r.topRate*(1-margin)))
		}
		for at, i := range r.out.places[:p.N] {
			if r.out.price[at] = -infinity; leader.Serves[i] {
				r.out.price[at] = float32(overstated(customer[i]))
			}
		}
		highest := max(0, g.limit(r.weights)-r.lightest)
		if r.out.fill(ctx, rate, highest, r.spend); r.home != r.out {
			r.home.fill(ctx, rate, highest, r.spend)
		}
		for at := 0; at < p.N && ctx.Err() == nil; at++ {
			for _, k := range g {
				r.lowerRatio(at, k, p.Types[k].Fixed*(1-margin)/r.unit-overstated(vehicle[k]))
			}
		}
	}
	if ctx.Err() != nil {
		return nil
	}
	prices := make([]float64, p.N+1)
	for i := 1; i <= p.N; i++ {
		prices[i] = customer[i] + float64(r.customer[i])*r.ratios[i]*r.unit
	}
	return newProof(p, prices, slices.Clone(vehicle), r.customer, r.out.places[:p.N])
}

// lowerRatio takes in the walks of one type through a customer, by Dinkelbach's method: a walk has
// a lower ratio if and only if it is negative after a toll of that ratio on its weight.
func (r *pricer) lowerRatio(at, k int, fixed float64) {
	place, own := r.out.places[at], r.out.weight[at]
	room := r.limit[k] - own
	if room < 0 || !r.problem.Types[k].Serves[place] {
		return
	}
	fixed -= float64(r.out.price[at])
	var outward, homeward half
	ratio := r.ratios[place]
	for {
		toll := ratio
		if math.IsInf(ratio, 1) {
			toll = 0
		}
		r.spend(joinWork * float64(room+1))
		least, out, home := bestJoin(r.out.of(at), r.home.of(at), room, toll, r.home == r.out)
		found := toll + (least+fixed-toll*float64(own))/float64(out.weight+own+home.weight)
		if !(found < ratio) || ratio-found < leastGain*(1+math.Abs(found)) {
			break
		}
		ratio, outward, homeward = found, out, home
	}
	if ratio < r.ratios[place] {
		stops := r.out.appendWalk(r.walks[place].Stops[:0], at, outward.weight, outward.second)
		slices.Reverse(stops)
		stops = r.home.appendWalk(append(stops, place), at, homeward.weight, homeward.second)
		r.ratios[place], r.walks[place] = ratio, problem.Route{Type: k, Stops: stops}
	}
}
