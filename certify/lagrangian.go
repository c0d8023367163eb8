package certify

import (
	"cmp"
	"errors"
	"math/big"
	"slices"

	"github.com/fleetbound/fleetbound/internal/certificate"
)

// A walk has at most maxWeight stops. Each earns at most maxDual for its customer and as much for the cuts, and the
// walk starts at −saturated or more. So its sum stays above −2⁶².
const maxWeight, maxDual = 1 << 12, 1 << 48

// maxRings limits the passes over a type's walks.
const maxRings = 16

// checkLagrangianBound checks the step "weigh": that the dual objective is above the ceiling, and that no q-route has
// a negative reduced cost. A q-route is a walk with no 2-cycle, whose customers weigh no more than those of a true
// trip can. The node's decisions are ignored.
func (m *model) checkLagrangianBound(step *certificate.Step, b budget) error {
	if err := cmp.Or(
		within("duals", m.n, m.n, len(step.Duals)), within("weights", m.n, m.n, len(step.Weights)), within("order", m.n, m.n, len(step.Order)),
		within("vehicles", len(m.types), len(m.types), len(step.Vehicles)),
		within("weights", 1, maxWeight, step.Weights...), distinct("order", 1, m.n, step.Order), within("load", 0, len(m.loads)-1, step.Load),
	); err != nil {
		return err
	}
	if len(step.Tiers) > 0 {
		if err := cmp.Or(
			within("tiers", len(m.types), len(m.types), len(step.Tiers)), within("tiers", 0, maxWeight, slices.Concat(step.Tiers...)...),
			within("times", m.n, m.n, len(step.Times)), within("times", 1, maxWeight, step.Times...),
		); err != nil {
			return err
		}
	}
	if len(step.Days) > 0 {
		if err := cmp.Or(within("days", len(m.types), len(m.types), len(step.Days)), within("rings", m.n, m.n, len(step.Rings))); err != nil {
			return err
		}
	}
	if slices.ContainsFunc(slices.Concat(step.Duals, step.Vehicles), func(dual int64) bool { return dual < -maxDual || dual > maxDual }) {
		return errTooLarge
	}
	objective, skips, err := m.cutsObjective(step.Rows)
	if err != nil {
		return err
	}
	for i, dual := range step.Duals {
		objective = sum(objective, whole(dual))
		if !m.isRequired(i + 1) { // to leave it out has a reduced cost too
			reduced := difference(product(m.penalty(i+1), powerOfTwo(step.Scale)), whole(dual+skips[i+1]))
			objective = sum(objective, least(whole(0), reduced))
		}
	}
	for k, dual := range step.Vehicles {
		objective = sum(objective, least(product(whole(dual), whole(m.types[k].min)), product(whole(dual), whole(m.types[k].max))))
	}
	if objective.Cmp(product(m.ceiling, powerOfTwo(step.Scale))) <= 0 {
		return errors.New("the duals' objective does not reach the claim")
	}
	return m.eachType(b, func(k int, b budget) error { return m.checkQRoutes(k, step, b) })
}

var errTooLarge = errors.New("the duals are too large")

// checkQRoutes prices the q-routes of one type, ring by ring. Rings with equal prices are taken together.
func (m *model) checkQRoutes(k int, step *certificate.Step, b budget) error {
	t, days, rings := &m.types[k], make([][2]float64, 1), make([]int, m.n)
	customers := slices.DeleteFunc(slices.Clone(step.Order), func(i int) bool { return !t.serves[i] })
	if t.max == 0 || len(customers) == 0 {
		return nil
	}
	if len(step.Days) > 0 {
		days, rings = step.Days[k], step.Rings
	}
	if err := cmp.Or(within("prices for rings", 1, maxRings, len(days)), within("rings", 0, len(days)-1, rings...)); err != nil {
		return err
	}
	weights, tiers, limits, err := m.weightLimits(k, step, customers, b)
	if err != nil {
		return err
	}
	first := 0
	for last, prices := range days {
		if last+1 < len(days) && days[last+1] == prices {
			continue
		}
		if first > 0 && t.trips > 1 {
			return errors.New("it may reload, so its rings must have the same prices")
		}
		costs, err := m.newTripCosts(k, step, prices)
		if err != nil {
			return err
		}
		walks := qRoutes{tripCosts: costs, weights: weights, outer: func(i int) bool { return rings[i-1] >= first }}
		walks.customers = slices.DeleteFunc(slices.Clone(customers), func(i int) bool { return rings[i-1] > last })
		if err := walks.priceTiers(tiers, limits, b); err != nil {
			return err
		}
		first = last + 1
	}
	return nil
}

// weightLimits returns the weights of a type's customers, its tiers, and by customer the most that a trip through it
// can weigh. With loads that is the same for all. With service times, it is what fits in a day beside the round trip.
func (m *model) weightLimits(k int, step *certificate.Step, customers []int, b budget) (weights, tiers, limits []int, err error) {
	t := &m.types[k]
	if len(step.Tiers) == 0 || len(step.Tiers[k]) == 0 {
		l := &m.loads[step.Load]
		limit := knapsack(customers, step.Weights, func(i int) *big.Rat { return whole(l.amount[i]) })(whole(l.capacity[k]))
		if limit > maxWeight {
			return nil, nil, nil, errors.New("its routes weigh too much")
		}
		return step.Weights, []int{limit}, slices.Repeat([]int{limit}, m.n+1), nil
	}
	if t.maxDuration == nil {
		return nil, nil, nil, errors.New("it has tiers, but no limit on its duration")
	}
	const dayBits = 55
	roundTrips := m.roundTrips(b.ctx, dayBits-new(big.Float).SetRat(product(t.maxDuration, t.speed)).MantExp(nil))
	heaviest := knapsack(customers, step.Times, func(i int) *big.Rat { return exact(m.in.Customers[i-1].ServiceTime) })
	limits = make([]int, m.n+1)
	for _, i := range customers {
		if err := b.spend(0); err != nil {
			return nil, nil, nil, err
		}
		limits[i] = heaviest(difference(t.maxDuration, least(t.maxDuration, quotient(roundTrips[i], t.speed))))
	}
	return step.Times, step.Tiers[k], limits, nil
}

// knapsack returns the bound of the fractional knapsack problem: the most that fractions of the customers can weigh,
// if their amounts fit in a capacity. Past maxWeight it stops counting.
func knapsack(customers, weights []int, amount func(i int) *big.Rat) func(capacity *big.Rat) int {
	amountPerWeight := make([]*big.Rat, len(weights)+1)
	for _, i := range customers {
		amountPerWeight[i] = quotient(amount(i), whole(weights[i-1]))
	}
	densestFirst := slices.SortedFunc(slices.Values(customers), func(a, b int) int { return amountPerWeight[a].Cmp(amountPerWeight[b]) })
	return func(capacity *big.Rat) (total int) {
		for at := 0; at < len(densestFirst) && total <= maxWeight; at++ {
			i := densestFirst[at]
			if amount(i).Cmp(capacity) > 0 {
				return total + int(floor(quotient(capacity, amountPerWeight[i])).Int64())
			}
			total, capacity = total+weights[i-1], difference(capacity, amount(i))
		}
		return total
	}
}
