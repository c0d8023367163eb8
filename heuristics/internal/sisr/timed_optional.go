package sisr

import (
	"math"
	"slices"

	"github.com/fleetbound/fleetbound/problem"
)

// This file has the moves that choose which optional customers to serve. A customer's price is the problem's penalty
// for leaving it out, since "penalty" here means the cost of breaking a limit.

const (
	meanOffered   = 8.0
	openOffered   = 24.0
	hopefulChance = 0.5
	mostHope      = 3.0
	closeChance   = 0.1
	openChance    = 0.3
	mostAppetite  = 0.3
	eagerChance   = 1.0
)

// choices are the optional customers that a plan leaves out.
type choices struct {
	leftOut []bool
	// forgone is the sum of their prices. It is part of the total.
	forgone, committedForgone float64
	// toggled is the journal of the changes to leftOut.
	toggled []int32
}

func isOptional(p *problem.Problem, customer int32) bool { return !math.IsInf(p.Penalty[customer], 1) }

// toggle leaves out a customer that is on no tour, or takes back one that is left out.
func (s *timedState) toggle(customer int32) {
	s.flip(customer)
	s.toggled = append(s.toggled, customer)
}

func (s *timedState) flip(customer int32) {
	price, demand := s.Penalty[customer], s.Demand[customer]
	if s.leftOut[customer] {
		price, demand = -price, -demand
	}
	s.leftOut[customer] = !s.leftOut[customer]
	s.total, s.forgone, s.carried = s.total+price, s.forgone+price, s.carried-demand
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
	s.forgone, s.toggled = s.committedForgone, s.toggled[:0]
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
	offered := an.rng.below(int(2*meanOffered) + 1)
	an.hope, an.doubtful = 1, an.doubtful[:0]
	if an.rng.chance(hopefulChance) {
		an.hope += (mostHope - 1) * an.rng.unit()
	}
	switch {
	case !shaken:
	case an.leftOut[centre]:
		if an.rng.chance(openChance) && an.openAt(centre) {
			offered = an.rng.below(int(2*openOffered) + 1)
		}
	case an.rng.chance(closeChance):
		an.closeTour(int(an.routeOf[centre]))
	default:
		an.shake(centre)
	}
	an.removeStrings(centre)
	needed := an.carried
	an.offerAround(centre, offered)
	an.repairFleet(an.carried - needed)
	an.sortAbsent()
	if an.recreate(threshold + an.reward() + an.retypeGain()) {
		an.dropUnprofitable()
		an.retype()
	}
}

// offerAround makes absent up to so many of the customers that are left out, the nearest to the centre first.
func (an *timedAnnealer) offerAround(centre int32, count int) {
	offer := func(customer int32) {
		if an.leftOut[customer] && (an.mayChoose(customer) || an.probe(customer)) {
			an.toggle(customer)
			an.absent, count = append(an.absent, customer), count-1
		}
	}
	offer(centre)
	for _, customer := range an.neighbours[centre] {
		if count <= 0 {
			return
		}
		offer(customer)
	}
}

// openAt gives a customer that is left out a spare vehicle of a random type, and reports whether it could.
func (an *timedAnnealer) openAt(customer int32) bool {
	kind := an.rng.below(len(an.fleet))
	if !an.available(kind) || !an.fleet[kind].Serves[customer] || !an.mayChoose(customer) {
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
		if an.isCustomer(stop) && an.mayChoose(stop) {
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
		if slot == none || !an.mayChoose(customer) {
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

// price is what a visit to an optional customer is worth at this point of the run.
func (an *timedAnnealer) price(customer int32) float64 {
	return an.Penalty[customer] * (1 + an.appetite)
}

// addOptional serves the customers that fit into a plan, and leaves out the rest. Unless it is eager, each must
// pay for itself. It breaks no limit.
func (an *timedAnnealer) addOptional(customer int32, bias []float64, eager bool) {
	budget := an.Penalty[customer]
	if eager {
		budget = an.prohibitive / 2
	}
	best := an.bestNewTour(customer, bias)
	if best.increase >= budget {
		best = insertion{kind: none, increase: budget}
	}
	if an.tryBesideNeighbours(customer, &best); len(an.tours) <= fewRoutes {
		an.tryOtherTours(customer, &best)
	}
	if best.kind == none {
		an.toggle(customer)
	} else {
		an.insert(customer, best)
	}
}
