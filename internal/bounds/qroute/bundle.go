package qroute

import (
	"cmp"
	"math"
	"math/rand/v2"

	"github.com/fleetbound/fleetbound/internal/bounds/proximal"
	"github.com/fleetbound/fleetbound/problem"
)

const (
	// The step says how far the multipliers may move from the centre. It shrinks when the bound does not rise. When it
	// does, the step grows by a factor from leastGrowth to mostGrowth, the more as the bound keeps the LP's promise.
	firstStep, leastStep, mostStep     = 0.06, 0.002, 10
	shrinkage, leastGrowth, mostGrowth = 0.9, 1.1, 1.8
	// The types' rows sum over all customers, so above fleetScale customers their steps are scaled down. A day's row
	// has small coefficients, and takes steps that are dayScale times as long.
	fleetScale, dayScale = 100, 4
	// A walk is forgotten after walkAge moves with no value.
	walkAge = 8
	// Of the walks with more than longWalk stops, only a sample is kept, which limits the LP's size.
	longWalk = 25
	// The LP is a fair model once the bound is within this share of its promise. Only then are cuts worth seeking.
	fairModel = 0.03
	// The ascent ends when window steps have raised the bound by less than the share leastRise.
	window, leastRise = 15, 3e-4
)

// bundle is the proximal bundle method (Kiwiel 1990). It keeps the recent walks, and proposes the multipliers that
// are best for those walks, near the best prices so far.
//
// The rows of its LP are the places, the types' counts, each group's two limits on a day in each ring, and the cuts,
// in that order. Costs and duals are in cost units.
type bundle struct {
	problem *problem.Problem
	groups  []group
	// groupOf is by type, and capacities has each group's largest.
	groupOf    []int
	capacities []int64
	unit       float64
	// ringOf is by place. A group that is not ringed has all routes in ring 0.
	ringOf []int
	ringed []bool

	lp    proximal.LP
	walks []*walk
	// skips is by place, and has no entries for a customer that must be served.
	skips []proximal.Column
	known map[uint64]bool
	cuts  []*cut
	// cutsOf lists the cuts that hold each place.
	cutsOf [][]int32
	// placeOf has, for each row, its place from 1 among the entries of the walk that is being laid out.
	placeOf []int

	// centre has the best prices so far, and bounds its bound after each move.
	centre *DualSolution
	bounds []float64
	step   float64
	// fair says that the LP was a fair model at the last move, and fairMoves counts the moves since it first was.
	fair      bool
	fairMoves int
}

// newBundle lets the multipliers of heavy customers move further, since their prices are larger.
func newBundle(p *problem.Problem, r *pricer) *bundle {
	groups, weights := r.groups, cmp.Or(r.times, r.loads).customer
	b := &bundle{problem: p, groups: groups, groupOf: make([]int, len(p.Types)), unit: r.unit, ringOf: r.ringOf, step: firstStep}
	b.known, b.cutsOf, b.lp.Dice = map[uint64]bool{}, make([][]int32, p.N+1), rand.New(rand.NewPCG(1, 1))
	b.ringed = make([]bool, len(groups))
	mean := 0.0
	for _, weight := range weights[1:] {
		mean += math.Sqrt(float64(weight)) / float64(p.N)
	}
	b.lp.Rows = []proximal.Row{{}}
	for _, weight := range weights[1:] {
		b.lp.Rows = append(b.lp.Rows, proximal.Row{Low: 1, High: 1, Scale: math.Sqrt(float64(weight)) / mean})
	}
	scale := min(1, fleetScale/float64(p.N))
	for _, t := range p.Types {
		b.lp.Rows = append(b.lp.Rows, proximal.Row{Low: float64(t.Min), High: float64(t.Max), Scale: scale})
	}
	for at, g := range groups {
		b.capacities = append(b.capacities, p.Types[g[0]].Capacity)
		for _, k := range g {
			b.groupOf[k] = at
		}
		for range ringCount * dayResources {
			b.lp.Rows = append(b.lp.Rows, proximal.Row{High: math.Inf(1), Scale: dayScale * scale})
		}
	}
	b.lp.Duals, b.skips = make([]float64, len(b.lp.Rows)), make([]proximal.Column, p.N+1)
	b.layOutSkips()
	return b
}

func (b *bundle) typeRow(k int) int { return b.problem.N + 1 + k }
func (b *bundle) dayRow(group, ring, resource int) int {
	if !b.ringed[group] {
		ring = 0
	}
	return b.typeRow(len(b.problem.Types)) + (group*ringCount+ring)*dayResources + resource
}
func (b *bundle) cutRow(at int) int {
	return b.typeRow(len(b.problem.Types)) + len(b.groups)*ringCount*dayResources + at
}

// multipliers returns those to try next. The customers' start at 0, for which each price is a share by weight of the
// cheapest full route to the customer. A plan's own shares do worse: they differ between neighbours, and walks that
// circle among the highly priced ones drag all prices down.
func (b *bundle) multipliers() *Prices {
	p := b.problem
	dual := func(row int) float64 { return b.unit * max(-farthest, min(b.lp.Duals[row], farthest)) }
	m := &Prices{Problem: p, Customer: make([]float64, p.N+1), Vehicle: make([]float64, len(p.Types))}
	m.Day = make([][ringCount][dayResources]float64, len(p.Types))
	for i := 1; i <= p.N; i++ {
		m.Customer[i] = dual(i)
	}
	for at, g := range b.groups {
		for _, k := range g {
			m.Vehicle[k] = dual(b.typeRow(k))
			for resource, limit := range dayLimits(&p.Types[g[0]]) {
				for ring := 0; ring < ringCount && limit.most > 0; ring++ {
					m.Day[k][ring][resource] = dual(b.dayRow(at, ring, resource)) / limit.most
				}
			}
		}
	}
	for at, c := range b.cuts {
		if price := dual(b.cutRow(at)); price > 0 {
			m.Cuts = append(m.Cuts, PricedCut{c.Cut, price})
		}
	}
	return m
}

// learn takes in the prices and the walks that the last multipliers led to. The LP promised their objective.
func (b *bundle) learn(promised float64, duals *DualSolution, walks []problem.Route) {
	b.fair = b.centre != nil && promised-duals.Bound <= fairModel*math.Abs(b.centre.Bound)
	switch {
	case b.centre == nil:
		b.recentre(duals)
	case duals.Bound > b.centre.Bound:
		kept := min(1, (duals.Bound-b.centre.Bound)/max(0, promised-b.centre.Bound))
		b.step = min(b.step*(leastGrowth+kept*(mostGrowth-leastGrowth)), mostStep)
		b.recentre(duals)
	default:
		b.step = max(b.step*shrinkage, leastStep)
	}
	b.bounds = append(b.bounds, b.centre.Bound)
	b.drop(func(w *walk) bool { return w.idle > walkAge })
	for _, route := range walks {
		if len(route.Stops) > 0 && b.lp.Dice.IntN(len(route.Stops)) < longWalk {
			for _, trips := range tripCounts(&b.problem.Types[route.Type]) {
				b.add(route, trips)
			}
		}
	}
}

func (b *bundle) recentre(duals *DualSolution) {
	b.centre = duals
	for row, dual := range b.lp.Duals {
		b.lp.Rows[row].Centre = dual
	}
	for i, price := range duals.Customer {
		b.lp.Rows[i].Centre = price / b.unit
	}
}

// move looks for cuts now and then, and finds the next multipliers. It returns its work.
func (b *bundle) move() (work float64) {
	if b.fair || b.fairMoves > 0 {
		if b.fairMoves++; b.fairMoves%cutEvery == 1 {
			work += b.renewCuts()
		}
	}
	b.lp.Columns = b.lp.Columns[:0]
	for _, w := range b.walks {
		b.lp.Columns = append(b.lp.Columns, &w.Column)
	}
	b.lp.Columns = appendSkips(b.lp.Columns, b.skips)
	work += b.lp.Solve(b.step)
	for _, w := range b.walks {
		if w.idle++; w.Value > 0 {
			w.idle = 0
		}
	}
	for at, c := range b.cuts {
		if c.idle++; b.lp.Duals[b.cutRow(at)] > 0 || b.lp.Rows[b.cutRow(at)].Centre > 0 {
			c.idle = 0
		}
	}
	return work
}

func appendSkips(columns []*proximal.Column, skips []proximal.Column) []*proximal.Column {
	for i := range skips {
		if skips[i].Entries != nil {
			columns = append(columns, &skips[i])
		}
	}
	return columns
}

// restart goes on from the centre under other rules. It forgets the walks that they rule out, and the centre's bound.
func (b *bundle) restart(ruledOut func(problem.Route) bool) {
	b.drop(func(w *walk) bool { return ruledOut(w.Route) })
	b.centre, b.bounds = nil, nil
	for at, r := range b.lp.Rows {
		b.lp.Duals[at] = r.Centre
	}
}

// converged reports whether the last steps gained too little to go on with weights whose rounding costs about the
// given share of the bound. While the LP is a poor model, a shorter step may still gain.
func (b *bundle) converged(loss float64, finest bool) bool {
	steps, gain := window, leastRise
	if !finest {
		steps, gain = window/3, max(gain, loss/10)
	}
	last := len(b.bounds) - 1
	return last >= steps && (b.fair || b.step == leastStep) && b.bounds[last]-b.bounds[last-steps] <= gain*math.Abs(b.bounds[last])
}
