package bcp

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"
	"sync"

	"github.com/fleetbound/fleetbound/internal/exact/labelling"
	"github.com/fleetbound/fleetbound/internal/exact/master"
	"github.com/fleetbound/fleetbound/internal/exact/rmp"
	"github.com/fleetbound/fleetbound/problem"
)

const (
	// diveRoutes is how many routes a dive takes for each customer.
	diveRoutes = 30
	// Diving gets diveShare of the proof's work, falling to leastDiveShare.
	diveShare, leastDiveShare = 0.3, 0.05
	// diveWork, times n², is the least work that is worth a dive.
	diveWork = 2000
)

// promising returns true routes of low reduced cost for the solved master: of the catalogue if
// there is one, or else of those that the search has seen.
func (s *solver) promising(count int) []*master.Column {
	duals := s.Duals()
	room := (s.tree.cutoff() - s.value) * duals.Scale
	if s.catalogue() == nil {
		return s.fromPool(duals, count/2, room)
	}
	columns, work := s.catalogue().Cheapest(duals, count, room)
	s.PricingWork += work
	return columns
}

func (s *solver) fromPool(duals *labelling.Duals, count int, room float64) []*master.Column {
	type priced struct {
		*master.Column
		cost float64
	}
	var list []priced
	for _, route := range problem.Plan(s.tree.KnownRoutes()).Clone() {
		c := master.NewColumn(s.tree.problem, route)
		if cost := duals.ReducedCost(c); cost < room && cost >= 0 {
			list = append(list, priced{c, cost})
		}
	}
	slices.SortStableFunc(list, func(a, b priced) int { return cmp.Compare(a.cost, b.cost) })
	columns := make([]*master.Column, min(count, len(list)))
	for at := range columns {
		columns[at] = list[at].Column
	}
	return columns
}

// lookForPlan searches the routes of least reduced cost for a better plan, if the proof has
// earned the time for that.
func (s *solver) lookForPlan(ctx context.Context) {
	t := s.tree
	if !t.uses(Diving) {
		return
	}
	budget := t.diving.claim(t.Best.Cost(), s.Work+s.PricingWork-s.dived, t.problem.N)
	s.dived = s.Work + s.PricingWork
	if budget == 0 || s.Solve(ctx) != nil {
		return
	}
	routes := s.promising(diveRoutes * t.problem.N)
	d := diver{tree: t, budget: budget}
	root := s.ApproxLP(routes, func(c *master.Column) bool { return c.Elementary })
	root.Ban(func(c *master.Column) bool { return !c.Elementary })
	complete := false
	for detours := 0; !complete && d.budget > 0 && ctx.Err() == nil; detours++ {
		root.CopyTo(d.draft(0))
		complete = d.search(ctx, 0, detours)
	}
	s.dived = s.Work + s.PricingWork
	t.logNode(s, fmt.Sprintf("dived into %d routes, for %d nodes", len(routes), d.nodes))
}

// diver is a depth-first branch and bound on drafts, with limited discrepancies: it leaves the
// more promising branch only so many times on the way down.
type diver struct {
	tree   *Tree
	drafts []*rmp.ApproxLP // by depth
	budget labelling.Work
	nodes  int
	pairs  []float64
}

func (d *diver) draft(depth int) *rmp.ApproxLP {
	if depth == len(d.drafts) {
		d.drafts = append(d.drafts, &rmp.ApproxLP{})
	}
	return d.drafts[depth]
}

// search reports whether it saw all of the draft at a depth.
func (d *diver) search(ctx context.Context, depth, detours int) (complete bool) {
	const maxPivots, nodeWork = 500, 10_000
	for draft := d.draft(depth); d.budget > 0 && ctx.Err() == nil; {
		d.nodes++
		solved := draft.Solve(maxPivots, d.tree.cutoff())
		if d.budget -= draft.Spent() + nodeWork; !solved {
			return true
		}
		solution := draft.Solution()
		decisions, fractional := d.split(solution)
		if !fractional {
			d.offer(solution)
			return true
		}
		draft.Shrink(d.tree.cutoff())
		draft.CopyTo(d.draft(depth + 1))
		d.draft(depth + 1).Branch(decisions[0])
		if !d.search(ctx, depth+1, detours) {
			if detours > 0 {
				draft.Branch(decisions[1])
				d.search(ctx, depth, detours-1)
			}
			return false
		}
		// The first branch is done with, so the second is no detour.
		draft.Branch(decisions[1])
	}
	return false
}

func (d *diver) offer(solution []master.ColumnValue) {
	var plan problem.Plan
	for _, share := range solution {
		if share.Value > 0.5 {
			plan = append(plan, share.Route)
		}
	}
	d.tree.Best.Offer(plan)
}

// wholeOnDraft is how near to an integer a draft's value must be to count as one.
const wholeOnDraft = 0.02

// split returns two decisions, the more promising first: on a type's count if one is far from
// whole, or else on a pair of customers.
func (d *diver) split(solution []master.ColumnValue) (decisions [2]*master.Row, found bool) {
	const farFromWhole = 0.1
	best := d.doubtfulCount(solution)
	if best.doubt() < farFromWhole {
		if pair := d.doubtfulPair(solution); pair.value > 0 {
			best = pair
		}
	}
	if best.doubt() < wholeOnDraft {
		return decisions, false
	}
	decisions = best.rows(d.tree.problem, true)
	if best.kind == sameRoute || best.value-math.Floor(best.value) > 0.5 {
		decisions[0], decisions[1] = decisions[1], decisions[0]
	}
	return decisions, true
}

func (d *diver) doubtfulCount(solution []master.ColumnValue) (best candidate) {
	counts := make([]float64, len(d.tree.problem.Types))
	for _, share := range solution {
		counts[share.Type] += share.Value
	}
	for k, count := range counts {
		if c := (candidate{subject: subject{typeCount, k, 0}, value: count}); c.doubt() > best.doubt() {
			best = c
		}
	}
	return best
}

// doubtfulPair prefers heavy customers that share a route a little more often than not.
func (d *diver) doubtfulPair(solution []master.ColumnValue) (best candidate) {
	const target = 0.6
	p := d.tree.problem
	if d.pairs == nil {
		d.pairs = make([]float64, (p.N+1)*(p.N+1))
	}
	eachPair := func(visit func(i, j int, together *float64, value float64)) {
		for _, share := range solution {
			for s, i := range share.Customers {
				for _, j := range share.Customers[:s] {
					visit(min(i, j), max(i, j), &d.pairs[min(i, j)*(p.N+1)+max(i, j)], share.Value)
				}
			}
		}
	}
	eachPair(func(_, _ int, together *float64, value float64) { *together += value })
	most, meanDemand := 0.0, float64(p.TotalDemand+1)/float64(p.N)
	eachPair(func(i, j int, together *float64, _ float64) {
		value := *together
		if *together = 0; value > wholeOnDraft && value < 1-wholeOnDraft {
			if score := min(value/target, (1-value)/(1-target)) * (meanDemand + float64(p.Demand[i]+p.Demand[j])); score > most {
				best, most = candidate{subject: subject{sameRoute, i, j}, value: value}, score
			}
		}
	})
	return best
}

// allowance is the work that diving may spend: a share of the proof's that falls while dives fail.
type allowance struct {
	mu sync.Mutex
	// saved is the work put by, and failures counts the dives since the plan that costs best.
	saved    float64
	failures int
	best     float64
}

// claim notes the proof's latest work, and returns a budget if enough has been saved for a dive.
func (a *allowance) claim(best float64, work labelling.Work, n int) labelling.Work {
	a.mu.Lock()
	defer a.mu.Unlock()
	if best != a.best {
		a.best, a.failures = best, 0
	}
	a.saved += float64(work) * max(leastDiveShare, diveShare/float64(1+a.failures))
	if a.saved < diveWork*float64(n*n*(1+a.failures)) {
		return 0
	}
	budget := labelling.Work(a.saved)
	a.saved = 0
	a.failures++
	return budget
}
