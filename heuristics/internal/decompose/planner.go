// Package decompose improves a large plan a few neighbouring routes at a time. A district is a
// problem of its own, with the vehicles that the other routes leave. It is heated far enough to melt
// its fleet mix, and cooled again.
//
// One cooling of a whole plan must take its good and its bad luck together; districts keep the good.
// They also fit the processor's cache, and any number of them can be searched at once.
package decompose

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"
	"sync"

	"github.com/fleetbound/fleetbound/internal/rules"
	"github.com/fleetbound/fleetbound/problem"
)

// Effort is the steps so far for each customer, in thousands. As it grows, districts get larger and
// longer, and dearer results are kept less often. These are the values at an effort of 1.
const (
	firstEffort = 0.2
	// A district has about typicalSize customers, or leastRoutes routes and up to two more.
	typicalSize, sizeSpread, sizeGrowth = 50, 2, 0.15
	leastRoutes                         = 3
	stepsPerCustomer                    = 90
	// typicalHeat is in the units of package ruin.
	typicalHeat, heatSpread = 0.55, 1.6
	mostKicks               = 4
	// twinChance is how often a district has two centres, so that distant routes can trade vehicles.
	twinChance = 0.2
	// A result may be dearer by about the share drift of the district's travel cost. Past calmSize
	// customers that is less, or the plan would never be at its best everywhere at once.
	drift, calmSize = 0.004, 250
)

// Planner hands out districts of its plan, and offers that to the incumbent. It is safe for concurrent use.
type Planner struct {
	problem *problem.Problem
	best    *problem.Incumbent

	mu  sync.Mutex
	rng *rand.Rand
	// plan is feasible, and descends from the incumbent's plan that cost ancestor. Its routes never change.
	plan     problem.Plan
	ancestor float64
	// busy marks the customers of the districts that are being searched.
	busy  []bool
	steps int
}

// New returns a planner whose course on one thread is fixed by the seed.
func New(p *problem.Problem, seed uint64, best *problem.Incumbent) *Planner {
	return &Planner{problem: p, best: best, rng: rand.New(rand.NewPCG(seed, 1)), busy: make([]bool, p.N+1), ancestor: math.Inf(1)}
}

// Next draws a district, which the caller must Search. It returns nil while there is no plan, or
// other districts hold nearly all routes.
func (m *Planner) Next() *Subproblem {
	m.mu.Lock()
	defer m.mu.Unlock()
	if cost := m.best.Cost(); cost < m.ancestor {
		m.plan, _ = m.best.Plan()
		m.ancestor = cost
	}
	p, effort := m.problem, firstEffort+float64(m.steps)/float64(m.problem.N)/1000
	chosen := m.choose(int(m.around(typicalSize*math.Pow(effort, sizeGrowth), sizeSpread)))
	if chosen == nil {
		return nil
	}
	d := &Subproblem{planner: m, seed: m.rng.Uint64(), heat: m.around(typicalHeat, heatSpread), kicks: m.rng.IntN(mostKicks + 1)}
	travel := 0.0
	for r, route := range m.plan {
		if !chosen[r] {
			d.others = append(d.others, route)
			continue
		}
		d.routes, travel = append(d.routes, route), travel+p.Types[route.Type].Rate*p.Length(route)
		for _, stop := range route.Stops {
			if stop != problem.Reload {
				d.customers, m.busy[stop] = append(d.customers, stop), true
			}
		}
	}
	d.Steps = int(stepsPerCustomer * math.Sqrt(effort) * float64(len(d.customers)))
	d.allowance = m.rng.ExpFloat64() * drift * travel / math.Sqrt(effort) * min(1, calmSize/float64(p.N))
	m.steps += d.Steps
	return d
}

// around draws a number within a factor of a typical one.
func (m *Planner) around(typical, factor float64) float64 {
	return typical * math.Pow(factor, 2*m.rng.Float64()-1)
}

// choose picks the free routes that come nearest to a random customer, until they have enough
// customers. It returns nil if too few are free.
func (m *Planner) choose(size int) (chosen []bool) {
	p := m.problem
	centres := []int{1 + m.rng.IntN(p.N)}
	if m.rng.Float64() < twinChance {
		centres = append(centres, 1+m.rng.IntN(p.N))
	}
	var free []int
	away := slices.Repeat([]float64{math.Inf(1)}, len(m.plan))
	for r, route := range m.plan {
		if slices.ContainsFunc(route.Stops, func(stop int) bool { return m.busy[stop] }) {
			continue
		}
		free = append(free, r)
		for _, centre := range centres {
			for _, stop := range route.Stops {
				if distance := p.Dist(centre, stop); distance < away[r] && stop != problem.Reload {
					away[r] = distance
				}
			}
		}
	}
	if len(free) == 0 || len(free) < min(leastRoutes, len(m.plan)) {
		return nil
	}
	slices.SortFunc(free, func(a, b int) int { return cmp.Or(cmp.Compare(away[a], away[b]), a-b) })
	chosen = make([]bool, len(m.plan))
	for at, routes := 0, leastRoutes+m.rng.IntN(3); at < len(free) && (size > 0 || at < routes); at++ {
		chosen[free[at]], size = true, size-len(m.plan[free[at]].Stops)
	}
	return chosen
}

// conclude puts the routes found in place of a district's own. It does not if they are too dear, or
// if meanwhile the plan has lost the old routes or taken a vehicle that the new ones need.
func (m *Planner) conclude(d *Subproblem, found problem.Plan) {
	m.mu.Lock()
	defer m.mu.Unlock()
	for _, i := range d.customers {
		m.busy[i] = false
	}
	p := m.problem
	if len(found) == 0 || p.Cost(found) >= p.Cost(d.routes)+d.allowance {
		return
	}
	plan := slices.DeleteFunc(slices.Clone(m.plan), func(route problem.Route) bool {
		return slices.ContainsFunc(d.routes, func(old problem.Route) bool { return slices.Equal(old.Stops, route.Stops) })
	})
	if len(plan)+len(d.routes) != len(m.plan) {
		return
	}
	if plan = append(plan, found...); !rules.SuitsFleet(p, plan) {
		return
	}
	if m.plan = plan; m.best.Offer(plan) {
		m.ancestor = m.best.Cost()
	}
}
