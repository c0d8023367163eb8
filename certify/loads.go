package certify

import (
	"math/big"
	"slices"

	"github.com/fleetbound/fleetbound/internal/certificate"
)

// load is a sum over a trip's customers that its vehicle must hold. The loads are numbered as in certificate.Row.
type load struct {
	// amount is by place, and capacity by type.
	amount, capacity []int64
	// total is the sum of all amounts, and required that of the customers with no penalty.
	total, required int64
	// perDay marks the stops, whose capacity is for a whole day.
	perDay bool
}

// setLoads lists each kind's deliveries and pickups, and then the stops.
func (m *model) setLoads() error {
	kinds, err := m.in.LoadKinds()
	for _, kind := range kinds {
		if kind.Pickup == nil {
			kind.Pickup = make([]int64, m.n+1)
		}
		m.loads = append(m.loads, load{amount: kind.Demand, capacity: kind.Capacity}, load{amount: kind.Pickup, capacity: kind.Capacity})
	}
	stops := load{amount: append([]int64{0}, slices.Repeat([]int64{1}, m.n)...), perDay: true}
	for k := range m.in.VehicleTypes {
		stops.capacity = append(stops.capacity, int64(min(m.in.VehicleTypes[k].Terms().MaxStops, m.n)))
	}
	m.loads = append(m.loads, stops)
	for at := range m.loads {
		l := &m.loads[at]
		for i, amount := range l.amount[1:] {
			if l.total += amount; m.isRequired(i + 1) {
				l.required += amount
			}
		}
	}
	return err
}

// loadOf returns the load that a row counts. The row's customers have been checked.
func (m *model) loadOf(row *certificate.Row) (*load, error) {
	if row.Load == certificate.FirstVisit && len(row.Customers) > 0 {
		first := &load{amount: make([]int64, m.n+1), capacity: slices.Repeat([]int64{1}, len(m.types)), total: 1}
		first.amount[row.Customers[0]] = 1
		return first, nil
	} else if err := within("load", 0, len(m.loads)-1, row.Load); err != nil {
		return nil, err
	}
	return &m.loads[row.Load], nil
}

// inDay is the most of the load that a route serves.
func (l *load) inDay(t *vehicle) int64 {
	if l.perDay {
		return l.capacity[t.index]
	} else if l.capacity[t.index] > l.total/int64(t.trips) {
		return l.total
	}
	return l.capacity[t.index] * int64(t.trips)
}

// loadResources returns the sums over a day that can bind, and then what keeps each trip within its capacities.
//
// A kind that is both delivered and picked up takes two resources, which sum its deliveries and its pickups. A walk from
// the route's start raises the first to what is on board whenever that is more, and a walk from the end the second. What
// is on board on some arc of a trip is the pickups before it and the deliveries after, so each walk's raised resource and
// the other's plain one fit together in the capacity.
func (m *model) loadResources(t *vehicle) (days, trips []resource) {
	served := make([]int64, len(m.loads))
	for at := range m.loads {
		for i, amount := range m.loads[at].amount {
			if t.serves[i] {
				served[at] += amount
			}
		}
	}
	var loads []float64 // how many days each sum would fill
	for at := range m.loads {
		l := &m.loads[at]
		if served[at] > l.inDay(t) {
			days, loads = append(days, resource{half: l.amount, limit: 2 * l.inDay(t)}), append(loads, float64(served[at])/float64(l.inDay(t)))
		}
		trip := resource{half: l.amount, perTrip: true, limit: 2 * l.capacity[t.index]}
		switch {
		case l.perDay:
		case served[at] > 0 && served[at^1] > 0 && served[at]+served[at^1] > l.capacity[t.index]:
			trip.role = peakFromStart + at%2
			trips = append(trips, trip)
		case t.trips > 1 && served[at] > l.capacity[t.index]:
			trips = append(trips, trip)
		}
	}
	return withSurrogate(days, loads), trips
}

// withSurrogate puts first the sum of the tight loads' shares of their limits, if there are several. No route passes its
// limit, and it serves better as the main resource than any one of them.
func withSurrogate(sums []resource, days []float64) []resource {
	const tight, units, roundDown = 0.7, 1 << 24, 1 - 0x1p-40
	isTight := func(filled float64) bool { return filled >= tight*slices.Max(days) }
	if len(slices.DeleteFunc(slices.Clone(days), func(filled float64) bool { return !isTight(filled) })) < 2 {
		return sums
	}
	surrogate := resource{half: make([]int64, len(sums[0].half))}
	for at := range sums {
		if sum := &sums[at]; isTight(days[at]) {
			sum.role, surrogate.limit = inSurrogate, surrogate.limit+2*units
			for i, amount := range sum.half {
				surrogate.half[i] += int64(min(2*float64(amount)/float64(sum.limit), 1) * roundDown * units)
			}
		}
	}
	return append([]resource{surrogate}, sums...)
}

// isOverloaded reports whether a type cannot carry the loads of a walk's customers, in that order and in one trip.
func (m *model) isOverloaded(t *vehicle, walk []int) bool {
	for at := 0; !m.loads[at].perDay; at += 2 {
		var peak, picked int64
		for _, i := range walk {
			picked += m.loads[at+1].amount[i]
			peak = max(peak+m.loads[at].amount[i], picked)
		}
		if peak > m.loads[at].capacity[t.index] {
			return true
		}
	}
	return false
}

func (m *model) isRequired(customer int) bool { return m.in.Customers[customer-1].Penalty == nil }

// penalty is nil for a customer that must be served.
func (m *model) penalty(customer int) *big.Rat {
	if m.isRequired(customer) {
		return nil
	}
	return exact(*m.in.Customers[customer-1].Penalty)
}

// priceSkips counts the reduced cost of leaving a customer out, where that is negative. The plan does it at most once.
func (m *model) priceSkips(p *stepDuals) error {
	scale := newFactor(powerOfTwo(p.scale))
	for i, c := range m.in.Customers {
		if c.Penalty == nil {
			continue
		}
		// What a skip earns is counted in the size already.
		if p.gap -= min(0, scale.times(*c.Penalty)-p.customer[i+1]-p.skip[i+1]); p.gap > maxLabel {
			return errTooLarge
		}
	}
	return nil
}
