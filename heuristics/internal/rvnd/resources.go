package rvnd

import "github.com/fleetbound/fleetbound/problem"

// This file is all that the search knows of a route's resources. The neighbourhoods use load
// and distance only to skip moves that cannot be good.

const (
	// violationWeight is the penalty for an overload of one mean demand, in units of the dearest single-customer
	// route. It is high enough that a new vehicle is cheaper than a violation.
	violationWeight = 10
	// leastViolation is added to any excess, so that a tiny one is still worth repairing.
	leastViolation = 0.2
	// noise is the least gain that counts, in the same units as violationWeight. Rounding in the
	// running totals is far smaller, so two moves cannot undo each other for ever.
	noise = 1e-10
)

// usage is what a vehicle's day takes.
type usage struct {
	stops, barred   int
	load            int64
	length, service float64
}

// weights turn broken rules into costs.
type weights struct {
	violation float64 // for a barred customer, a missing vehicle, or a day twice too long
	minGain   float64
	// An excess load costs perOverload, and perLoad for each unit.
	perOverload, perLoad float64
}

func newWeights(p *problem.Problem) weights {
	farthest, dearest := 0.0, 0.0
	for i := 1; i <= p.N; i++ {
		farthest = max(farthest, p.Dist(0, i)+p.Dist(i, 0))
	}
	for k := range p.Types {
		if t := &p.Types[k]; t.Max > 0 {
			dearest = max(dearest, t.Fixed+t.Rate*farthest)
		}
	}
	if dearest == 0 {
		dearest = 1
	}
	violation := violationWeight * dearest
	meanDemand := float64(max(p.TotalDemand, 1)) / float64(max(p.N, 1))
	return weights{violation: violation, minGain: noise * dearest, perOverload: violation * leastViolation, perLoad: violation / meanDemand}
}

// extend returns the running totals after driving on to a place.
func (s *Search) extend(last *visit, place int) visit {
	return visit{
		place:    place,
		load:     last.load + s.p.Demand[place],
		length:   last.length + s.dist(last.place, place),
		backward: last.backward + s.dist(place, last.place),
		service:  last.service + s.p.Service[place],
	}
}

func (s *Search) countBarred(r *route) {
	r.barred = r.barred[:0]
	for k := range s.p.Types {
		count := int32(0)
		for i := range r.visits {
			if !s.p.Types[k].Serves[r.visits[i].place] {
				count++
			}
			r.barred = append(r.barred, count)
		}
	}
}

// join returns the usage of a route that is the concatenation of the pieces, in constant time for each piece.
func (s *Search) join(kind int, pieces []piece) usage {
	var used usage
	at := 0
	for _, p := range pieces {
		if p.to < p.from {
			continue
		}
		visits := p.route.visits
		before, first, last := &visits[p.from-1], &visits[p.from], &visits[p.to]
		used.stops += p.to - p.from + 1
		used.load += last.load - before.load
		used.service += last.service - before.service
		if s.restricted {
			barred := p.route.barred[kind*len(visits):]
			used.barred += int(barred[p.to] - barred[p.from-1])
		}
		if p.reversed {
			used.length += s.dist(at, last.place) + (last.backward - first.backward)
			at = first.place
		} else {
			used.length += s.dist(at, first.place) + (last.length - first.length)
			at = last.place
		}
	}
	used.length += s.dist(at, 0)
	return used
}

func (u usage) cost(vehicle *route) float64 {
	if u.stops == 0 {
		return 0
	}
	return vehicle.Fixed + vehicle.Rate*u.length
}

// penalty is positive exactly where the vehicle breaks a rule with this usage.
func (w *weights) penalty(vehicle *route, u usage) float64 {
	violations := float64(u.barred)
	if u.stops == 0 && vehicle.needed {
		violations++
	}
	violations += overrun(u.length, vehicle.MaxDistance)
	violations += overrun(u.length*vehicle.Pace+u.service, vehicle.MaxDuration)
	return w.violation*violations + w.overload(u.load-vehicle.Capacity)
}

func (w *weights) overload(excess int64) float64 {
	if excess <= 0 {
		return 0
	}
	return w.perOverload + w.perLoad*float64(excess)
}

// overrun measures how far an amount is past its limit. It grows in proportion, so that
// shortening a day that is far too long is still a gain.
func overrun(amount, limit float64) float64 {
	switch {
	case amount <= limit:
		return 0
	case limit == 0:
		return 1
	}
	return leastViolation + (amount-limit)/limit
}
