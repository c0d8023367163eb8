package certify

import (
	"errors"
	"math/big"

	"github.com/fleetbound/fleetbound/internal/certificate"
)

// splitDays gives each trip of the plan a vehicle of its own. A type that reloads keeps its fixed cost in days: the
// plan now pays that for each vehicle that it had, and the rows "days" and "usage" say what is known of their number.
func (m *model) splitDays() ([]*model, error) {
	if m.reloadsElsewhere {
		return nil, errReloadsElsewhere
	}
	relaxed := m.varied(func(_ int, t *vehicle) {
		if t.trips > 1 {
			t.max, t.trips, t.fixed = min(t.max*t.trips, m.n), 1, 0
		}
	})
	relaxed.days = m.types
	return []*model{relaxed}, nil
}

// reloads reports whether the step "split" has split a type's days into trips.
func (m *model) reloads(k int) bool { return m.days != nil && m.days[k].trips > 1 }

// usage is what the duals of the rows "usage" charge a trip of one type, and what a day of it earns.
type usage struct {
	perDistance, perService *big.Rat
	perDay                  int64
}

// addUsage derives that a type's trips together take no more trips, distance or time than its days have. In fractions
// of a day, Σ use − days ≤ 0.
func (m *model) addUsage(p *stepDuals, row *certificate.Row) error {
	if len(row.Types) != 1 || !m.reloads(row.Types[0]) || row.Dual > 0 {
		return errors.New("it needs one type whose days were split, and a dual that is not positive")
	}
	if err := p.addToObjective(row.Dual, 0, 2); err != nil {
		return err
	}
	k, price := row.Types[0], whole(-row.Dual)
	t, u := &m.days[k], &p.usage[k]
	switch u.perDay -= row.Dual; {
	case row.Resource == certificate.TripCount:
		p.perRoute[k] += row.Dual / int64(t.trips) // rounded up
	case row.Resource == certificate.Distance && t.maxDistance != nil:
		u.perDistance = sum(u.perDistance, quotient(price, t.maxDistance))
	case row.Resource == certificate.Duration && t.maxDuration != nil:
		perTime := quotient(price, t.maxDuration)
		u.perDistance, u.perService = sum(u.perDistance, quotient(perTime, t.speed)), sum(u.perService, perTime)
	default:
		return errors.New("the type has no limit on that resource")
	}
	return nil
}

// priceDays counts the days' reduced costs where they are negative. A plan has no more days than customers.
func (m *model) priceDays(p *stepDuals) error {
	for k := range m.days {
		if reduced := newFactor(powerOfTwo(p.scale)).times(m.days[k].fixed) - p.usage[k].perDay; m.reloads(k) && reduced < 0 {
			if err := p.addToObjective(reduced, int64(m.n), 0); err != nil {
				return err
			}
		}
	}
	return nil
}

// tripCharges is a usage with its factors rounded down. A customer is charged half on the way in, and again on the way out.
type tripCharges struct {
	perDistance factor
	half        []int64
}

// mostCharge cuts a charge off, so that sums cannot overflow. That only lowers reduced costs, and a trip that keeps to
// its limits is charged less.
const mostCharge = maxDualSum / 2

func (m *model) newTripCharges(u usage) tripCharges {
	c, perHalf := tripCharges{newFactor(u.perDistance), make([]int64, m.n+1)}, newFactor(quotient(u.perService, whole(2)))
	for i := range m.in.Customers {
		c.half[i+1] = perHalf.times(m.in.Customers[i].ServiceTime)
	}
	return c
}

// onArc is the charge for an arc of the given length.
func (c tripCharges) onArc(from, to int16, length float64) int64 {
	return min(c.perDistance.times(length)+c.half[from]+c.half[to], mostCharge)
}

// onEntry is the charge for the shortest trip that an entry stands for.
func (c tripCharges) onEntry(e entry) int64 {
	const roundDown = 1 - 0x1p-40 // the length is a float64 sum of at most maxCustomers legs
	charge := c.perDistance.times(e.length * roundDown)
	for _, i := range e.visited {
		charge = min(charge+2*c.half[i], mostCharge)
	}
	return charge
}
