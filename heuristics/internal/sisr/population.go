package sisr

import (
	"cmp"
	"slices"

	"github.com/fleetbound/fleetbound/problem"
)

// kinship is the share of customers in whose surroundings two plans must differ to both stay
// in a population.
const kinship = 0.15

// member is a plan that serves each customer once, indexed by customer for comparing and crossing.
type member struct {
	trips problem.Plan // a route for each trip
	dayOf []int        // by trip
	cost  float64
	links []link
}

type link struct{ before, after, route int32 }

func newMember(plan problem.Plan, cost float64, customers int) *member {
	m := &member{cost: cost, links: make([]link, customers+1)}
	for day, route := range plan {
		for trip := range problem.Trips(route.Stops) {
			m.trips, m.dayOf = append(m.trips, problem.Route{Type: route.Type, Stops: trip}), append(m.dayOf, day)
		}
	}
	for r, route := range m.trips {
		previous := 0
		for _, stop := range route.Stops {
			m.links[stop] = link{before: int32(previous), route: int32(r)}
			m.links[previous].after, previous = int32(stop), stop
		}
	}
	return m
}

// distance is the share of links between customers that the other plan lacks. A customer on
// another type of vehicle counts as half a link, so that rival fleet mixes live side by side.
func (m *member) distance(other *member) float64 {
	differences := 0.0
	for customer := 1; customer < len(m.links); customer++ {
		a, b := m.links[customer], other.links[customer]
		if a.after != b.after && a.after != b.before {
			differences++
		}
		if m.trips[a.route].Type != other.trips[b.route].Type {
			differences += 0.5
		}
	}
	return differences / float64(len(m.links)-1)
}

// population holds good plans that are unlike each other, the cheapest first.
type population []*member

// admit adds a plan in place of its kin, unless one of them is as cheap, and keeps the best size.
func (p *population) admit(newcomer *member, size int) {
	isKin := func(m *member) bool { return newcomer.distance(m) < kinship }
	at, _ := slices.BinarySearchFunc(*p, newcomer.cost*(1+recordGain), func(m *member, cost float64) int { return cmp.Compare(m.cost, cost) })
	if at >= size || slices.ContainsFunc((*p)[:at], isKin) {
		return
	}
	dearer := slices.DeleteFunc((*p)[at:], isKin)
	*p = slices.Insert((*p)[:at+len(dearer)], at, newcomer)
	*p = (*p)[:min(len(*p), size)]
}

// parents draws two members, with a leaning to cheap ones. They differ if there are two.
func (p population) parents(rng *random) (mother, father *member) {
	first := min(rng.below(len(p)), rng.below(len(p)))
	second := (first + 1 + rng.below(len(p)-1)) % len(p)
	return p[first], p[second]
}

// cross transplants the father's routes around a random customer into the mother's plan, in
// place of those of hers that they overlap, as far as the fleet can spare them. The child
// misses and repeats customers.
func (w *walk) cross(mother, father *member) problem.Plan {
	centre := w.randomCustomer()
	around := slices.Clone(w.byRemoteness)
	slices.SortFunc(around, func(a, b int32) int { return cmp.Compare(w.Dist(int(centre), int(a)), w.Dist(int(centre), int(b))) })

	var his, hers []int // the trips that the child gets
	var capacity float64
	taken, overlap := make([]bool, len(father.trips)), make([]float64, len(mother.trips))
	wanted := 1 + w.rng.below((len(father.trips)+1)/2)
	for _, customer := range around {
		r := father.links[customer].route
		if taken[r] || len(his) == wanted {
			continue
		}
		taken[r], his = true, append(his, int(r))
		capacity += float64(w.vehicles[father.trips[r].Type].Capacity)
		for _, stop := range father.trips[r].Stops {
			rival := mother.links[stop].route
			overlap[rival] += 1 / float64(len(mother.trips[rival].Stops))
		}
	}
	order := make([]int, len(mother.trips))
	for r := range order {
		order[r] = r
	}
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(overlap[a], overlap[b]) })
	for _, r := range order {
		if overlap[r] < maxOverlap || capacity < float64(w.TotalDemand) {
			hers = append(hers, r)
			capacity += float64(w.vehicles[mother.trips[r].Type].Capacity)
		}
	}
	if !w.reloading {
		return append(father.days(his, nil), mother.days(hers, nil)...)
	}
	// Her days come first and so keep their vehicles; his trips fill the gaps.
	transplanted := func(stop int) bool { return taken[father.links[stop].route] }
	return append(mother.days(hers, transplanted), father.days(his, nil)...)
}

// days puts some of the member's trips together as they were, less the stops to omit, if any.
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

// maxOverlap is the share of its customers that a route may lose to a transplant and still stay.
const maxOverlap = 0.4
