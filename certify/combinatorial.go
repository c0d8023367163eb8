package certify

import (
	"context"
	"math/big"
	"slices"
)

// combinatorialBound is the bound of the step "simple", which needs no duals. It is nil where there can be no plan.
//
// A trip is at least as long as the shortest arcs into its customers. It is also at least as long as the round trip
// to any one of them, and hence as Σ demand/capacity × round trip, the radial bound. Any convex combination of the
// two holds too. The fixed costs are shared by demand, or else bounded for the fleet as a whole. An optional customer
// counts for no more than its penalty.
func (m *model) combinatorialBound(ctx context.Context, scale int) *big.Rat {
	fleet := m.fleetCost()
	if fleet == nil || !m.hasWorkForFleet() {
		return nil
	}
	roundTrips, arrivals := m.roundTrips(ctx, scale), m.arrivals(ctx)
	blends := []*big.Rat{whole(0), big.NewRat(1, 2), whole(1)}
	// For each blend, without and with the shares of the fixed costs.
	totals := slices.Repeat([]*big.Rat{fleet, whole(0)}, len(blends))
	for i := 1; i <= m.n && ctx.Err() == nil; i++ {
		cheapest, service := slices.Repeat([]*big.Rat{m.penalty(i)}, len(totals)), m.in.Customers[i-1].ServiceTime
		for _, t := range m.types {
			if t.max == 0 || !t.serves[i] || !t.fitsDay(roundTrips[i], service) {
				continue
			}
			share := big.NewRat(m.demand[i], max(t.capacity, 1))
			radial, fixed := product(share, roundTrips[i]), product(share, quotient(exact(t.fixed), whole(t.trips)))
			for b, blend := range blends {
				travel := product(m.costOfDistance(&t), sum(arrivals[i], product(blend, difference(radial, arrivals[i]))))
				travel = sum(travel, product(exact(t.timeRate), exact(service)))
				cheapest[2*b], cheapest[2*b+1] = least(cheapest[2*b], travel), least(cheapest[2*b+1], sum(travel, fixed))
			}
		}
		if cheapest[0] == nil {
			return nil
		}
		for b := range totals {
			totals[b] = sum(totals[b], cheapest[b])
		}
	}
	return slices.MaxFunc(totals, (*big.Rat).Cmp)
}

// costOfDistance is what a unit of distance costs a type, with the time that it takes unless that has a matrix of its own.
func (m *model) costOfDistance(t *vehicle) *big.Rat {
	if t.timeRate == 0 || m.hasDurations(t.index) {
		return exact(t.rate)
	}
	const roundDown = 1 - 0x1p-52 // a travel time is a rounded quotient
	return sum(exact(t.rate), product(exact(roundDown), quotient(exact(t.timeRate), t.speed)))
}

func (t *vehicle) fitsDay(distance *big.Rat, service float64) bool {
	return (t.maxDistance == nil || distance.Cmp(t.maxDistance) <= 0) &&
		(t.maxDuration == nil || sum(quotient(distance, t.speed), exact(service)).Cmp(t.maxDuration) <= 0)
}

// hasWorkForFleet reports whether there is a customer for each vehicle that must be used.
func (m *model) hasWorkForFleet() bool {
	required := 0
	for _, t := range m.types {
		customers := 0
		for _, serves := range t.serves[1:] {
			if serves {
				customers++
			}
		}
		if required += t.min; t.min > customers || required > m.n {
			return false
		}
	}
	return true
}

// fleetCost bounds the fixed costs: the vehicles that must be used, and then fractions of those with the cheapest
// capacity until all that must be served fits, of any one load. It is nil if some load never does.
func (m *model) fleetCost() *big.Rat {
	most := whole(0)
	for at := range m.loads {
		cost := m.costOfCarrying(&m.loads[at])
		if cost == nil {
			return nil
		}
		most = greatest(most, cost)
	}
	return most
}

func (m *model) costOfCarrying(l *load) *big.Rat {
	cost, missing := whole(0), whole(l.required)
	take := func(t *vehicle, count *big.Rat) {
		cost, missing = sum(cost, product(count, exact(t.fixed))), difference(missing, product(count, whole(l.inDay(t))))
	}
	var spare []*vehicle
	for k := range m.types {
		t := &m.types[k]
		if take(t, whole(t.min)); t.max > t.min && l.inDay(t) > 0 {
			spare = append(spare, t)
		}
	}
	price := func(t *vehicle) *big.Rat { return quotient(exact(t.fixed), whole(l.inDay(t))) }
	slices.SortFunc(spare, func(a, b *vehicle) int { return price(a).Cmp(price(b)) })
	for at := 0; at < len(spare) && missing.Sign() > 0; at++ {
		count := quotient(missing, whole(l.inDay(spare[at])))
		if len(spare) == 1 { // no other vehicle can take the last part load
			count.SetInt(ceil(count))
		}
		take(spare[at], least(count, whole(spare[at].max-spare[at].min)))
	}
	if missing.Sign() > 0 {
		return nil
	}
	return cost
}

// roundTrips bounds the length of a trip through each customer. They mean nothing once ctx has ended.
func (m *model) roundTrips(ctx context.Context, scale int) (lengths []*big.Rat) {
	grid, unit := newFactor(powerOfTwo(scale)), powerOfTwo(-scale)
	out := m.shortestPaths(ctx, func(from, to int) int64 { return grid.times(m.distance(from, to)) })
	home := out
	if m.in.OpenRoutes {
		home = make([]int64, m.n+1)
	} else if m.in.Distances != nil || m.in.Durations != nil || m.in.Depots != nil || m.in.Profiles != nil {
		home = m.shortestPaths(ctx, func(to, from int) int64 { return grid.times(m.distance(from, to)) })
	}
	for i := range out {
		lengths = append(lengths, product(whole(out[i]+home[i]), unit))
	}
	return lengths
}

// arrivals has the shortest arc into each customer.
func (m *model) arrivals(ctx context.Context) []*big.Rat {
	arrivals := make([]*big.Rat, m.n+1)
	for i := 1; i <= m.n && ctx.Err() == nil; i++ {
		shortest := m.distance(0, i)
		for from := 1; from <= m.n; from++ {
			if distance := m.distance(from, i); distance < shortest && from != i {
				shortest = distance
			}
		}
		arrivals[i] = exact(shortest)
	}
	return arrivals
}

// shortestPaths is Dijkstra's method from the depot.
func (m *model) shortestPaths(ctx context.Context, distance func(from, to int) int64) []int64 {
	length, open := make([]int64, m.n+1), make([]int, m.n)
	for at := range open {
		open[at], length[at+1] = at+1, saturated
	}
	for settled := 0; len(open) > 0 && ctx.Err() == nil; {
		nearest := 0
		for at, i := range open {
			if length[i] = min(length[i], length[settled]+distance(settled, i)); length[i] < length[open[nearest]] {
				nearest = at
			}
		}
		settled = open[nearest]
		open = slices.Delete(open, nearest, nearest+1)
	}
	return length
}
