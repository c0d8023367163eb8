package sisr

import (
	"math"
	"slices"

	"github.com/fleetbound/fleetbound/problem"
)

// This file has the moves that choose which optional customers to serve. What a visit is worth is called its price
// (timed_prices.go), since a penalty here is the cost of breaking a limit.
//
// Customers often pay only together, as a cluster or as a whole tour. Then the first of them costs more than its price,
// and greedy insertion would take none. So a hopeful step pays a multiple of each price, and afterwards drops those
// customers that still do not pay.
const (
	// optionalRemoved is the mean number of customers that a ruin removes. Those that it offers come on top.
	optionalRemoved = 6
	// A step offers the customers that are left out among its centre's nearest: up to mostReach of those, or
	// openingReach after it has opened a tour.
	mostReach, openingReach = 32, 48
	// A step is hopeful with hopefulChance times the share of customers that are optional. The multiple has a
	// Pareto distribution of index hopeIndex, whose long tail reaches a large cluster that lies far off.
	hopefulChance, hopeIndex = 0.6, 1.5
	// A shake opens a tour with openChance if its centre is left out, and otherwise closes one with closeChance.
	openChance, closeChance = 0.3, 0.1
	// reservedShare is the share of its price that a customer is expected to cost if it was left out before the step.
	// A hopeful step expects less, and one that opens a tour nothing.
	reservedShare = 0.75
)

// choices are the optional customers that a plan leaves out.
type choices struct {
	leftOut []bool
	// forgone is the sum of their prices. It is part of the total.
	forgone, committedForgone float64
	// toggled is the journal of the changes to leftOut.
	toggled []int32
	// discount is by how much less those changes cost at the run's prices than they add to the total.
	discount float64
	pricing
}

func isOptional(p *problem.Problem, customer int32) bool { return !math.IsInf(p.Penalty[customer], 1) }

// toggle leaves out a customer that is on no tour, or takes back one that is left out.
func (s *timedState) toggle(customer int32) {
	s.flip(customer)
	s.toggled = append(s.toggled, customer)
	if discount := s.Penalty[customer] - s.price(customer); s.leftOut[customer] {
		s.discount += discount
	} else {
		s.discount -= discount
	}
}

func (s *timedState) flip(customer int32) {
	price, demand := s.Penalty[customer], s.Demand[customer]
	if s.leftOut[customer] {
		price, demand = -price, -demand
	}
	s.leftOut[customer] = !s.leftOut[customer]
	s.total, s.forgone, s.carried = s.total+price, s.forgone+price, s.carried-demand
}

func (s *timedState) commitChoices() {
	for _, customer := range s.toggled {
		if s.leftOut[customer] {
			s.position[customer] = none
		}
	}
	s.committedForgone, s.toggled, s.discount = s.forgone, s.toggled[:0], 0
}

func (s *timedState) undoChoices() {
	for _, customer := range s.toggled {
		s.flip(customer)
	}
	for _, customer := range s.toggled {
		if s.leftOut[customer] {
			s.routeOf[customer] = none
		}
	}
	s.forgone, s.toggled, s.discount = s.committedForgone, s.toggled[:0], 0
}

// randomServed draws a customer that is on a tour. There must be one.
func (s *timedState) randomServed() int32 {
	for {
		if customer := s.randomCustomer(); s.routeOf[customer] != none {
			return customer
		}
	}
}

// proposeChoices is propose for a problem with optional customers.
func (an *timedAnnealer) proposeChoices(centre int32, shaken bool, threshold float64) {
	reach := an.rng.below(mostReach + 1)
	an.hope, an.doubtful = 1, an.doubtful[:0]
	if an.rng.chance(hopefulChance * an.ordinaryShare) {
		an.hope = math.Pow(1-an.rng.unit(), -1/hopeIndex)
	}
	if an.reserved = 0; an.N > fewCustomers {
		an.reserved = reservedShare / an.hope
	}
	switch {
	case !shaken:
	case an.leftOut[centre]:
		if an.rng.chance(openChance) && an.openAt(centre) {
			reach, an.reserved = an.rng.below(openingReach+1), 0
		}
	case an.rng.chance(closeChance):
		an.closeTour(int(an.routeOf[centre]))
	default:
		an.shake(centre)
	}
	an.removeStrings(centre)
	needed := an.carried
	an.offerAround(centre, reach)
	an.repairFleet(an.carried - needed)
	an.sortAbsent()
	if an.recreate(threshold + an.reward() + an.retypeGain()) {
		an.dropUnprofitable()
		an.retype()
	}
}

// offerAround makes absent the customers that are left out among the centre and so many of its neighbours.
func (an *timedAnnealer) offerAround(centre int32, reach int) {
	offer := func(customer int32) {
		if an.leftOut[customer] {
			an.toggle(customer)
			an.absent = append(an.absent, customer)
		}
	}
	offer(centre)
	near := an.neighbours[centre]
	for _, customer := range near[:min(len(near), reach)] {
		offer(customer)
	}
}

// openAt gives a customer that is left out a spare vehicle of a random type, and reports whether it could.
func (an *timedAnnealer) openAt(customer int32) bool {
	kind := an.rng.below(len(an.fleet))
	if !an.available(kind) || !an.fleet[kind].Serves[customer] {
		return false
	}
	an.toggle(customer)
	an.rewrite(an.idleSlot(), kind, []int32{customer})
	an.doubtful = append(an.doubtful, customer)
	return true
}

// closeTour leaves out the optional customers of a tour, and makes the others absent.
func (an *timedAnnealer) closeTour(slot int) {
	for _, stop := range an.tours[slot].stops() {
		if an.isCustomer(stop) && isOptional(an.Problem, stop) {
			an.routeOf[stop] = none
			an.toggle(stop)
		} else {
			an.makeAbsent(stop)
		}
	}
	an.release(slot)
}

// dropUnprofitable leaves out each doubtful customer whose visit still costs more than its price.
func (an *timedAnnealer) dropUnprofitable() {
	for _, customer := range slices.Backward(an.doubtful) {
		slot := int(an.routeOf[customer])
		if slot == none {
			continue
		}
		t := &an.tours[slot]
		at, without := slices.Index(t.nodes, customer), 0.0
		if len(t.stops()) > 1 {
			without = an.costWith(t, at, at+1, nil)
		} else if an.used[t.kind] <= an.fleet[t.kind].Min {
			continue
		}
		if t.penalisedCost-without > an.price(customer) {
			an.rewrite(slot, t.kind, an.concat(0, t.nodes[1:at], t.nodes[at+1:len(t.nodes)-1]))
			an.routeOf[customer] = none
			an.toggle(customer)
		}
	}
}

// reserve estimates the least that an absent customer will add to the total, so that a hopeless step ends early. One
// that was left out seldom has a cheap place.
func (an *timedAnnealer) reserve(customer int32) float64 {
	if an.position[customer] != none || an.Penalty[customer] > an.dearestTrip {
		return 0
	}
	return an.reserved * an.Penalty[customer]
}
