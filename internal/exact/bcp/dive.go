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
	// Diving gets diveShare of the proof's work. With each dive that finds nothing, that falls towards leastDiveShare.
	diveShare, leastDiveShare = 0.3, 0.05
	// diveWork, times n², is the least work that is worth a dive.
	diveWork = 2000
)

// cheapestRoutes returns elementary routes of low reduced cost for the solved master: up to count of the enumerated
// routes if there are such, and else half as many of Config.KnownRoutes.
func (s *nodeSolver) cheapestRoutes(count int) []*master.Column {
	duals := s.Duals()
	gap := (s.cutoff() - s.value) * duals.Scale
	if s.enumerated() == nil {
		return s.cheapestKnownRoutes(duals, count/2, gap)
	}
	columns, work := s.enumerated().Cheapest(duals, count, gap)
	s.PricingWork += work
	return columns
}

func (s *nodeSolver) cheapestKnownRoutes(duals *labelling.Duals, count int, gap float64) []*master.Column {
	var columns []*master.Column
	costs := map[*master.Column]float64{}
	for _, route := range problem.Plan(s.proof.KnownRoutes()).Clone() {
		c := master.NewColumn(s.proof.problem, route)
		if cost := duals.ReducedCost(c); cost < gap && cost >= 0 {
			columns, costs[c] = append(columns, c), cost
		}
	}
	slices.SortStableFunc(columns, func(a, b *master.Column) int { return cmp.Compare(costs[a], costs[b]) })
	return columns[:min(count, len(columns))]
}

// dive looks for a better plan among the routes of least reduced cost, if diving has saved up enough work.
func (s *nodeSolver) dive(ctx context.Context) {
	pr := s.proof
	if !pr.uses(Diving) {
		return
	}
	budget := pr.diving.claim(pr.Best.Cost(), s.work()-s.workAtDive, pr.problem.N)
	s.workAtDive = s.work()
	if budget == 0 || s.Solve(ctx) != nil {
		return
	}
	routes := s.cheapestRoutes(diveRoutes * pr.problem.N)
	d := diver{proof: pr, budget: budget}
	root := s.ApproxLP(routes, func(c *master.Column) bool { return c.Elementary })
	root.Ban(func(c *master.Column) bool { return !c.Elementary })
	complete := false
	for discrepancies := 0; !complete && d.budget > 0 && ctx.Err() == nil; discrepancies++ {
		root.CopyTo(d.lp(0))
		complete = d.search(ctx, 0, discrepancies)
	}
	s.workAtDive = s.work()
	s.log(fmt.Sprintf("dived into %d routes, for %d nodes", len(routes), d.nodes))
}

// diver is a depth-first branch and bound on an approximate LP. It is a limited discrepancy search
// (Harvey and Ginsberg 1995): on the way down it takes the less promising branch only so many times.
type diver struct {
	proof  *Proof
	lps    []*rmp.ApproxLP // by depth
	budget labelling.Work
	nodes  int
	// pairs is scratch space for how much each two customers share routes.
	pairs []float64
}

func (d *diver) lp(depth int) *rmp.ApproxLP {
	if depth == len(d.lps) {
		d.lps = append(d.lps, &rmp.ApproxLP{})
	}
	return d.lps[depth]
}

// search reports whether it searched the whole subtree of the LP at a depth.
func (d *diver) search(ctx context.Context, depth, discrepancies int) (complete bool) {
	const maxPivots, nodeWork = 500, 10_000
	for lp := d.lp(depth); d.budget > 0 && ctx.Err() == nil; {
		d.nodes++
		solved := lp.Solve(maxPivots, d.proof.cutoff())
		d.budget -= lp.Spent() + nodeWork
		if !solved {
			return true
		}
		solution := lp.Solution()
		decisions, fractional := d.split(solution)
		if !fractional {
			d.proof.Best.Offer(planOf(solution))
			return true
		}
		lp.Shrink(d.proof.cutoff())
		lp.CopyTo(d.lp(depth + 1))
		d.lp(depth + 1).Branch(decisions[0])
		if !d.search(ctx, depth+1, discrepancies) {
			if discrepancies > 0 {
				lp.Branch(decisions[1])
				d.search(ctx, depth, discrepancies-1)
			}
			return false
		}
		// The first branch is done with, so the second counts as no discrepancy.
		lp.Branch(decisions[1])
	}
	return false
}

// wholeOnApproxLP is how near to an integer an approximate LP's value must be to count as one.
const wholeOnApproxLP = 0.02

// split returns two decisions, the more promising first: on a type's count if one is far from
// whole, or else on a pair of customers.
func (d *diver) split(solution []master.ColumnValue) (decisions [2]*master.Row, found bool) {
	const farFromWhole = 0.1
	best := d.fractionalCount(solution)
	if best.fractionality() < farFromWhole {
		if pair := d.fractionalPair(solution); pair.value > 0 {
			best = pair
		}
	}
	if best.fractionality() < wholeOnApproxLP {
		return decisions, false
	}
	decisions = best.rows(d.proof.problem, true)
	if best.kind == ryanFoster || best.value-math.Floor(best.value) > 0.5 {
		decisions[0], decisions[1] = decisions[1], decisions[0]
	}
	return decisions, true
}

func (d *diver) fractionalCount(solution []master.ColumnValue) (best candidate) {
	types := len(d.proof.problem.Types)
	counts := make([]float64, 2*types) // the routes of each type, and then the days
	for _, column := range solution {
		if column.IsDay() {
			counts[types+column.Type] += column.Value
		} else if column.IsRoute() {
			counts[column.Type] += column.Value
		}
	}
	for at, count := range counts {
		kind := [...]variableKind{typeCount, dayCount}[at/types]
		if c := (candidate{branchVariable: branchVariable{kind: kind, a: at % types}, value: count}); c.fractionality() > best.fractionality() {
			best = c
		}
	}
	return best
}

// fractionalPair prefers heavy customers that share a route a little more often than not.
func (d *diver) fractionalPair(solution []master.ColumnValue) (best candidate) {
	const target = 0.6
	p := d.proof.problem
	if d.pairs == nil {
		d.pairs = make([]float64, (p.N+1)*(p.N+1))
	}
	eachPair := func(visit func(i, j int, together *float64, value float64)) {
		for _, column := range solution {
			for s, i := range column.Customers {
				for _, j := range column.Customers[:s] {
					visit(min(i, j), max(i, j), &d.pairs[min(i, j)*(p.N+1)+max(i, j)], column.Value)
				}
			}
		}
	}
	eachPair(func(_, _ int, together *float64, value float64) { *together += value })
	most, meanDemand := 0.0, float64(p.TotalDemand+1)/float64(p.N)
	eachPair(func(i, j int, together *float64, _ float64) {
		value := *together
		*together = 0
		if value > wholeOnApproxLP && value < 1-wholeOnApproxLP {
			if score := min(value/target, (1-value)/(1-target)) * (meanDemand + float64(p.Demand[i]+p.Demand[j])); score > most {
				best, most = candidate{branchVariable: branchVariable{kind: ryanFoster, a: i, b: j}, value: value}, score
			}
		}
	})
	return best
}

// divingBudget is the work that diving may spend: a share of the proof's that falls while dives fail.
type divingBudget struct {
	mu sync.Mutex
	// saved is the work put by, and failures counts the dives since the best plan last changed. best is its cost.
	saved    float64
	failures int
	best     float64
}

// claim notes the proof's latest work, and returns a budget if enough has been saved for a dive.
func (a *divingBudget) claim(best float64, work labelling.Work, n int) labelling.Work {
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
