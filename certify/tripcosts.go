package certify

import (
	"errors"
	"math/big"
	"slices"

	"github.com/fleetbound/fleetbound/internal/certificate"
)

// tripCosts has the terms of the reduced cost of one type's trips in a step "weigh". Costs are rounded down, and
// earnings up.
//
// A day pays its ring's prices for the distance and the duration that it uses, and is refunded for all that its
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

// cutsObjective checks the rows of a step "weigh". It returns their part of the objective, and what they pay for leaving
// each customer out.
func (m *model) cutsObjective(rows []certificate.Row) (objective *big.Rat, skips []int64, err error) {
	if err := within("rows", 0, maxRows, len(rows)); err != nil {
		return nil, nil, err
	}
	objective, skips = whole(0), make([]int64, m.n+1)
	size := whole(0)
	for at := range rows {
		row := &rows[at]
		if err := m.checkRow(row); err != nil {
			return nil, nil, err
		}
		switch {
		case row.Kind == certificate.Entries && row.Resource == "":
			cut, err := m.newCapacityCut(row)
			if err != nil {
				return nil, nil, err
			}
			objective = sum(objective, product(whole(row.Dual), whole(cut.needed)))
			m.payForSkips(skips, cut, row)
		case row.Kind == certificate.Connect && row.Dual >= 0 && len(row.Customers) > 0:
			size = sum(size, whole(row.Dual))
		default:
			return nil, nil, errors.New("its rows must be capacity cuts on loads, or connectivity cuts with customers and no negative dual")
		}
	}
	if sum(objective, size).Cmp(whole(maxDual)) > 0 { // no trip counts for more than a cut needs, so this limits the prices
		return nil, nil, errTooLarge
	}
	return objective, skips, nil
}

// newTripCosts takes the prices of a day's distance and duration.
func (m *model) newTripCosts(k int, step *certificate.Step, prices [2]float64) (*tripCosts, error) {
	t, scale := &m.types[k], powerOfTwo(step.Scale)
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
		rate:   newFactor(product(scale, sum(sum(m.costOfDistance(t), perDistance), quotient(perDuration, t.speed)))),
		cutsOf: make([][]pricedSet, m.n+1), tolls: make([]int64, m.n+1),
	}
	perService := newFactor(product(scale, sum(perDuration, exact(t.timeRate))))
	for at := range m.in.Customers {
		c.earned[at+1] -= perService.times(m.in.Customers[at].ServiceTime)
	}
	for _, row := range step.Rows {
		set := pricedSet{row.Customers, row.Dual}
		switch {
		case row.Kind == certificate.Entries:
			cut, err := m.newCapacityCut(&row)
			if err != nil {
				return nil, err
			}
			set.price = ceil(product(whole(row.Dual), cut.weight(cut.capacity[k]))).Int64()
		case slices.Contains(row.Types, k): // a trip enters the set at least as often as it visits the first customer
			c.earned[row.Customers[0]] -= row.Dual
		default:
			continue
		}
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
