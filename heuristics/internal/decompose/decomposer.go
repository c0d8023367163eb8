// Package decompose improves a large plan a few neighbouring routes at a time, in the manner of POPMUSIC (Taillard
// and Voss, 2002). A subproblem has the customers of those routes, and the vehicles that the other routes leave.
// It is perturbed, then solved by SISR from a temperature high enough for routes to change vehicle type.
//
// One annealing run on a whole plan improves some regions and worsens others, while subproblems are accepted one
// by one. They also fit the processor's cache, and any number of them can be searched at once.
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

// The effort is firstEffort plus the steps so far for each customer, in thousands. As it grows, subproblems get
// larger, their runs get longer, and dearer results are accepted less often. The other constants are the values at
// an effort of 1.
const (
	firstEffort = 0.2
	// A subproblem has about typicalSize customers, but at least leastRoutes routes plus a random number up to
	// two.
	typicalSize, sizeSpread, sizeGrowth = 50, 2, 0.15
	leastRoutes                         = 3
	stepsPerCustomer                    = 90
	// The starting temperature is within a factor temperatureSpread of typicalTemperature, in SISR's cost units.
	typicalTemperature, temperatureSpread = 0.55, 1.6
	maxPerturbations                      = 4
	// twoCentresChance is how often a subproblem has two centres, so that distant routes can swap vehicles.
	twoCentresChance = 0.2
	// A result is accepted if it is dearer by up to about allowedLoss times the subproblem's travel cost. Past
	// fullLossSize customers the allowance shrinks, or the plan would never be at its best everywhere at once.
	allowedLoss, fullLossSize = 0.004, 250
	// A subproblem has up to leftOutShare customers that the plan leaves out for each that it serves. They are among the
	// leftOutNeighbours nearest to one of those, or to a centre.
	leftOutShare, leftOutNeighbours = 2, 32
)

// decomposer hands out subproblems of its current plan, takes in their results, and offers the plan to the
// incumbent. It is safe for concurrent use.
type decomposer struct {
	problem *problem.Problem
	best    *problem.Incumbent

	mu  sync.Mutex
	rng *rand.Rand
	// plan is feasible. It was derived from the incumbent that cost sourceCost, and is replaced by any cheaper
	// one. Its routes are never changed in place.
	plan       problem.Plan
	sourceCost float64
	// busy marks the customers of the subproblems that are being searched.
	busy  []bool
	steps int
}

// newDecomposer returns one whose course on one thread is fixed by the seed.
func newDecomposer(p *problem.Problem, seed uint64, best *problem.Incumbent) *decomposer {
	return &decomposer{problem: p, best: best, rng: rand.New(rand.NewPCG(seed, 1)), busy: make([]bool, p.N+1), sourceCost: math.Inf(1)}
}

// next draws a subproblem, which the caller must solve. It returns nil while there is no plan, or other
// subproblems hold nearly all routes.
func (d *decomposer) next() *subproblem {
	d.mu.Lock()
	defer d.mu.Unlock()
	if cost := d.best.Cost(); cost < d.sourceCost {
		d.plan, _ = d.best.Plan()
		d.sourceCost = cost
	}
	p, effort := d.problem, firstEffort+float64(d.steps)/float64(d.problem.N)/1000
	size, centres := int(d.around(typicalSize*math.Pow(effort, sizeGrowth), sizeSpread)), []int{1 + d.rng.IntN(p.N)}
	if d.rng.Float64() < twoCentresChance {
		centres = append(centres, 1+d.rng.IntN(p.N))
	}
	chosen := d.choose(centres, size)
	if chosen == nil {
		return nil
	}
	sub := &subproblem{decomposer: d, seed: d.rng.Uint64(), temperature: d.around(typicalTemperature, temperatureSpread), perturbations: d.rng.IntN(maxPerturbations + 1)}
	travel := 0.0
	for r, route := range d.plan {
		if !chosen[r] {
			sub.others = append(sub.others, route)
			continue
		}
		sub.routes, travel = append(sub.routes, route), travel+p.Types[route.Type].Rate*p.Length(route)
		for _, stop := range route.Stops {
			if stop != problem.Reload {
				sub.customers, d.busy[stop] = append(sub.customers, stop), true
			}
		}
	}
	if p.Optional {
		d.addLeftOut(sub, centres)
	}
	sub.steps = int(stepsPerCustomer * math.Sqrt(effort) * float64(len(sub.customers)))
	sub.allowance = d.rng.ExpFloat64() * allowedLoss * travel / math.Sqrt(effort) * min(1, fullLossSize/float64(p.N))
	d.steps += sub.steps
	return sub
}

// addLeftOut gives a subproblem the free customers that the plan leaves out near its centres, where a new route may
// pay, and then those near its routes.
func (d *decomposer) addLeftOut(sub *subproblem, centres []int) {
	served, neighbours := servedBy(d.problem, d.plan), d.problem.Neighbours(leftOutNeighbours)
	onRoutes, most := sub.customers, len(sub.customers)+leftOutShare*max(len(sub.customers), typicalSize)
	add := func(customer int) {
		if !served[customer] && !d.busy[customer] && len(sub.customers) < most {
			sub.customers, d.busy[customer] = append(sub.customers, customer), true
		}
	}
	for _, centre := range centres {
		add(centre)
		for _, customer := range neighbours[centre] {
			add(int(customer))
		}
	}
	for rank := range neighbours[1] {
		for _, customer := range onRoutes {
			add(int(neighbours[customer][rank]))
		}
	}
}

func servedBy(p *problem.Problem, plan problem.Plan) []bool {
	served := make([]bool, p.N+1)
	for _, route := range plan {
		for _, stop := range route.Stops {
			served[stop] = true
		}
	}
	return served
}

// around draws a number within a factor of a typical one.
func (d *decomposer) around(typical, factor float64) float64 {
	return typical * math.Pow(factor, 2*d.rng.Float64()-1)
}

// choose picks the free routes that come nearest to the centres, until they have enough
// customers. It returns nil if too few are free.
func (d *decomposer) choose(centres []int, size int) (chosen []bool) {
	p := d.problem
	var free []int
	away := slices.Repeat([]float64{math.Inf(1)}, len(d.plan))
	for r, route := range d.plan {
		if slices.ContainsFunc(route.Stops, func(stop int) bool { return d.busy[stop] }) {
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
	if len(free) == 0 || len(free) < min(leastRoutes, len(d.plan)) {
		return nil
	}
	slices.SortFunc(free, func(a, b int) int { return cmp.Or(cmp.Compare(away[a], away[b]), a-b) })
	chosen = make([]bool, len(d.plan))
	for at, routes := 0, leastRoutes+d.rng.IntN(3); at < len(free) && (size > 0 || at < routes); at++ {
		chosen[free[at]], size = true, size-len(d.plan[free[at]].Stops)
	}
	return chosen
}

// conclude puts the routes found in place of a subproblem's own. It does not if they are too dear, or if meanwhile
// the plan has lost the old routes, or taken a vehicle or a customer that the new ones need.
func (d *decomposer) conclude(sub *subproblem, found problem.Plan, solved bool) {
	d.mu.Lock()
	defer d.mu.Unlock()
	for _, i := range sub.customers {
		d.busy[i] = false
	}
	p := d.problem
	if !solved || p.Cost(found) >= p.Cost(sub.routes)+sub.allowance {
		return
	}
	plan := slices.DeleteFunc(slices.Clone(d.plan), func(route problem.Route) bool {
		return slices.ContainsFunc(sub.routes, func(old problem.Route) bool { return slices.Equal(old.Stops, route.Stops) })
	})
	served := servedBy(p, plan)
	if len(plan)+len(sub.routes) != len(d.plan) || slices.ContainsFunc(sub.customers, func(i int) bool { return served[i] }) {
		return
	}
	plan = append(plan, found...)
	if !rules.SuitsFleet(p, plan) {
		return
	}
	d.plan = plan
	if d.best.Offer(plan) {
		d.sourceCost = d.best.Cost()
	}
}
