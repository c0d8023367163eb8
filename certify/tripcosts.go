package certify

import (
	"cmp"
	"errors"
	"math/big"

	"github.com/fleetbound/fleetbound/internal/certificate"
)

// tripCosts has the terms of the reduced cost of one type's trips in a step "weigh". Costs are rounded down, and
// earnings up.
//
// A day pays the prices in step.Days for the distance and the duration that it uses, and is refunded for all that its
// limits allow. That can only lower its cost. Each of its trips then pays an equal share of what depends on no trip.
type tripCosts struct {
	*model
	// start is that share, for the number of trips that makes it least.
	start int64
	rate  factor
	// earned is, by customer, its dual and the prices of its cuts, less the price of its service time.
	earned []int64
	// A trip earns a cut's price only on entering its set, so it pays the price back as a toll on each leg within it.
	cutsOf [][]pricedSet
	// tolls are those on the legs from each place to head.
	tolls []int64
	head  int
}

type pricedSet struct {
	customers []int
	price     int64
}

// cutsObjective checks the rows of a step "weigh", which are capacity cuts, and returns their part of the objective.
func (m *model) cutsObjective(rows []certificate.Row) (*big.Rat, error) {
	objective := whole(0)
	for at := range rows {
		row := &rows[at]
		if row.Kind != certificate.Entries {
			return nil, errors.New("its rows must be of the kind entries")
		}
		if err := cmp.Or(within("rows", 0, maxRows, len(rows)), m.checkRow(row)); err != nil {
			return nil, err
		}
		cut, err := m.newCapacityCut(row)
		if err != nil {
			return nil, err
		}
		objective = sum(objective, product(whole(row.Dual), whole(cut.needed)))
	}
	if objective.Cmp(whole(maxDual)) > 0 { // no trip counts for more than a cut needs, so this limits the prices too
		return nil, errTooLarge
	}
	return objective, nil
}

func (m *model) newTripCosts(k int, step *certificate.Step) (*tripCosts, error) {
	t, scale := &m.types[k], powerOfTwo(step.Scale)
	var prices [2]float64
	if len(step.Days) > 0 {
		prices = step.Days[k]
	}
	day := exact(t.fixed)
	for at, limit := range []*big.Rat{t.maxDistance, t.maxDuration} {
		switch {
		case prices[at] > 0 && limit != nil:
			day = difference(day, product(exact(prices[at]), limit))
		case prices[at] != 0:
			return nil, errors.New("a day's price must be positive, and for a limit that the type has")
		}
	}
	day = difference(product(day, scale), whole(step.Vehicles[k]))
	start := least(least(day, quotient(day, whole(t.trips))), whole(saturated))
	if start.Cmp(whole(-saturated)) < 0 {
		return nil, errTooLarge
	}
	perDistance, perDuration := exact(prices[0]), exact(prices[1])
	c := &tripCosts{
		model: m, start: floor(start).Int64(), earned: append([]int64{0}, step.Duals...),
		rate:   newFactor(product(scale, sum(sum(exact(t.rate), perDistance), quotient(perDuration, t.speed)))),
		cutsOf: make([][]pricedSet, m.n+1), tolls: make([]int64, m.n+1),
	}
	perService := newFactor(product(scale, perDuration))
	for at := range m.in.Customers {
		c.earned[at+1] -= perService.times(m.in.Customers[at].ServiceTime)
	}
	for at, row := range step.Rows {
		cut, err := m.newCapacityCut(&step.Rows[at])
		if err != nil {
			return nil, err
		}
		set := pricedSet{row.Customers, ceil(product(whole(row.Dual), cut.weight(t.capacity))).Int64()}
		for _, i := range set.customers {
			c.earned[i], c.cutsOf[i] = c.earned[i]+set.price, append(c.cutsOf[i], set)
		}
	}
	return c, nil
}

// leg is the cost of a leg with its tolls. It is quickest for several legs in a row to the same customer.
func (c *tripCosts) leg(from, to int) int64 {
	cost := c.rate.times(c.distance(from, to))
	if from == 0 || to == 0 {
		return cost
	}
	if to != c.head {
		c.addTolls(c.head, -1)
		c.addTolls(to, 1)
		c.head = to
	}
	return cost + c.tolls[from]
}

func (c *tripCosts) addTolls(head int, sign int64) {
	for _, set := range c.cutsOf[head] {
		for _, from := range set.customers {
			c.tolls[from] += sign * set.price
		}
	}
}
