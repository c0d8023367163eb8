package sisr

import (
	"cmp"
	"slices"

	"github.com/fleetbound/fleetbound/problem"
)

// minDistance is the least distance between two plans that are both in a population.
const minDistance = 0.15

// member is a plan that serves no customer twice, indexed by customer for distance and crossover.
type member struct {
	trips problem.Plan // a route for each trip, but a timed day stays whole
	dayOf []int        // by trip
	cost  float64
	links []link
	// demand is that of the customers that it serves.
	demand int64
}

// link has the route none for a customer that is left out.
type link struct{ before, after, route int32 }

func (c *chain) newMember(plan problem.Plan, cost float64) *member {
	m := &member{cost: cost, links: slices.Repeat([]link{{route: none}}, c.N+1)}
	for day, route := range plan {
		if c.timed {
			m.trips, m.dayOf = append(m.trips, route), append(m.dayOf, day)
			continue
		}
		for trip := range problem.Trips(route.Stops) {
			m.trips, m.dayOf = append(m.trips, problem.Route{Type: route.Type, Stops: trip}), append(m.dayOf, day)
		}
	}
	for r, route := range m.trips {
		previous := 0
		for _, stop := range route.Stops {
			m.links[stop] = link{before: int32(previous), route: int32(r)}
			m.links[previous].after, previous = int32(stop), stop
			m.demand += c.Demand[stop]
		}
	}
	return m
}

// distance is the broken-pairs distance: the share of the plan's arcs that the other plan lacks. A customer on
// another type of vehicle counts as half an arc, so that different fleet mixes survive side by side. Customers that both
// plans leave out do not count.
func (m *member) distance(other *member) float64 {
	differences, served := 0.0, 0
	for customer := 1; customer < len(m.links); customer++ {
		a, b := m.links[customer], other.links[customer]
		if a.route == none && b.route == none {
			continue
		}
		if served++; a.route == none || b.route == none {
			differences++
			continue
		}
		if a.after != b.after && a.after != b.before {
			differences++
		}
		if m.trips[a.route].Type != other.trips[b.route].Type {
			differences += 0.5
		}
	}
	return differences / float64(max(served, 1))
}

// population holds good plans that are unlike each other, the cheapest first.
type population []*member

// admit adds a plan in place of the members within minDistance of it, unless one of those is as cheap. It then
// keeps the size cheapest members.
func (p *population) admit(newcomer *member, size int) {
	isClose := func(m *member) bool { return newcomer.distance(m) < minDistance }
	at, _ := slices.BinarySearchFunc(*p, newcomer.cost*(1+recordGain), func(m *member, cost float64) int { return cmp.Compare(m.cost, cost) })
	if at >= size || slices.ContainsFunc((*p)[:at], isClose) {
		return
	}
	dearer := slices.DeleteFunc((*p)[at:], isClose)
	*p = slices.Insert((*p)[:at+len(dearer)], at, newcomer)
	*p = (*p)[:min(len(*p), size)]
}

// parents draws the first parent by binary tournament, and the second uniformly from the other members, if there
// are any.
func (p population) parents(rng *random) (receiver, donor *member) {
	first := min(rng.below(len(p)), rng.below(len(p)))
	second := (first + 1 + rng.below(len(p)-1)) % len(p)
	return p[first], p[second]
}

// crossover returns the receiver's plan with the donor's routes around a random customer added. It drops the
// receiver's routes that those overlap, as far as the fleet's capacity allows. The offspring may miss and repeat
// customers.
func (c *chain) crossover(receiver, donor *member) problem.Plan {
	centre := c.randomCustomer()
	around := slices.Clone(c.byRemoteness)
	slices.SortFunc(around, func(a, b int32) int { return cmp.Compare(c.Dist(int(centre), int(a)), c.Dist(int(centre), int(b))) })

	var donated, kept []int // the trips that the child gets
	var capacity float64
	taken, overlap := make([]bool, len(donor.trips)), make([]float64, len(receiver.trips))
	wanted := 1 + c.rng.below((len(donor.trips)+1)/2)
	for _, customer := range around {
		r := donor.links[customer].route
		if r == none || taken[r] || len(donated) == wanted {
			continue
		}
		taken[r], donated = true, append(donated, int(r))
		capacity += c.capacityOf(donor.trips[r])
		for _, stop := range donor.trips[r].Stops {
			if overlapped := receiver.links[stop].route; stop != problem.Reload && overlapped != none {
				overlap[overlapped] += 1 / float64(len(receiver.trips[overlapped].Stops))
			}
		}
	}
	order := make([]int, len(receiver.trips))
	for r := range order {
		order[r] = r
	}
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(overlap[a], overlap[b]) })
	for _, r := range order {
		if overlap[r] < maxOverlap || capacity < float64(receiver.demand) {
			kept = append(kept, r)
			capacity += c.capacityOf(receiver.trips[r])
		}
	}
	if !c.reloading || c.timed {
		return append(donor.days(donated, nil), receiver.days(kept, nil)...)
	}
	// The receiver's days come first and so keep their vehicles. The donor's trips fill the gaps.
	isDonated := func(stop int) bool { return taken[donor.links[stop].route] }
	return append(receiver.days(kept, isDonated), donor.days(donated, nil)...)
}

// capacityOf returns what a route could carry in the trips that it has.
func (c *chain) capacityOf(route problem.Route) (capacity float64) {
	for range problem.Trips(route.Stops) {
		capacity += float64(c.vehicles[route.Type].Capacity)
	}
	return capacity
}

// days groups some of the member's trips into the days that they had. If omit is not nil, it leaves those stops
// out.
func (m *member) days(trips []int, omit func(stop int) bool) problem.Plan {
	var plan problem.Plan
	placeOf := map[int]int{}
	for _, trip := range trips {
		at, begun := placeOf[m.dayOf[trip]]
		if !begun {
			at, placeOf[m.dayOf[trip]] = len(plan), len(plan)
			plan = append(plan, problem.Route{Type: m.trips[trip].Type})
		}
		plan[at].Stops = problem.AppendTrip(plan[at].Stops, m.trips[trip].Stops)
		if omit != nil {
			plan[at].Stops = slices.DeleteFunc(plan[at].Stops, func(stop int) bool { return stop != problem.Reload && omit(stop) })
		}
	}
	return plan
}

// maxOverlap is the share of its customers that a receiver's route may have in common with the donated routes and
// still stay.
const maxOverlap = 0.4
