package sisr

import (
	"slices"

	"github.com/fleetbound/fleetbound/problem"
)

// cargo has the loads of a problem with several kinds of load, pickups or a limit on stops. Those do not fit into a
// stretch, whose size every problem would pay for. So its stretches carry no load, and this file gives the overloads.
// They are counted in mean customers, so that all kinds can share one penalty.
type cargo struct {
	// parcels has a row for each node, with an entry for each kind. A depot's are 0.
	parcels []parcel
	// weights has, by kind, the share of a mean customer that one unit is.
	weights []float64
}

type parcel struct{ delivery, pickup int64 }

// peaks are the greatest loads of one kind on a trip's legs up to some leg, and from that leg on. A customer that is
// inserted there adds its delivery to the first, and its pickup to the second.
type peaks struct{ before, after int64 }

func hasCargo(p *problem.Problem) bool {
	limitsStops := func(t problem.Type) bool { return t.MaxStops < p.N }
	return len(p.Kinds) > 1 || p.Kinds[0].Pickup != nil || slices.ContainsFunc(p.Types, limitsStops)
}

func newCargo(p *problem.Problem, nodes int) *cargo {
	c := &cargo{parcels: make([]parcel, nodes*len(p.Kinds))}
	for k, kind := range p.Kinds {
		var delivered, picked int64
		for customer := 1; customer <= p.N; customer++ {
			load := &c.parcels[customer*len(p.Kinds)+k]
			if load.delivery = kind.Demand[customer]; kind.Pickup != nil {
				load.pickup = kind.Pickup[customer]
			}
			delivered, picked = delivered+load.delivery, picked+load.pickup
		}
		c.weights = append(c.weights, float64(p.N)/float64(max(delivered, picked, 1)))
	}
	return c
}

func (c *cargo) of(node int32) []parcel { return c.parcels[int(node)*len(c.weights):][:len(c.weights)] }

// size is the room that a customer takes, over all kinds.
func (c *cargo) size(customer int32) (size float64) {
	for k, load := range c.of(customer) {
		size += c.weights[k] * float64(max(load.delivery, load.pickup))
	}
	return size
}

// overloadCost is the penalty for an overload.
func (s *timedState) overloadCost(overload float64) float64 {
	if overload <= 0 {
		return 0
	}
	return s.penalties[loadLimit] * (overload + s.breach[loadLimit])
}

// overloadOf returns the overload of a day that makes some lists of stops, one after another.
func (s *timedState) overloadOf(v *timedVehicle, parts ...[]int32) (overload float64) {
	parcels, kinds, customers := s.cargo.parcels, len(s.cargo.weights), 0
	for k, weight := range s.cargo.weights {
		var over, peak, picked int64
		customers = 0
		for _, part := range parts {
			for _, stop := range part {
				if !s.isCustomer(stop) {
					over, peak, picked = over+max(0, peak-v.capacities[k]), 0, 0
					continue
				}
				load := parcels[int(stop)*kinds+k]
				picked += load.pickup
				peak = max(peak+load.delivery, picked)
				customers++
			}
		}
		overload += weight * float64(over+max(0, peak-v.capacities[k]))
	}
	return overload + float64(max(0, customers-v.MaxStops))
}

// weigh sets a tour's peaks and its overload.
func (s *timedState) weigh(t *tour) {
	v, parcels, kinds, nodes := &s.fleet[t.kind], s.cargo.parcels, len(s.cargo.weights), t.nodes
	t.peaks = slices.Grow(t.peaks[:0], len(nodes)*kinds)[:len(nodes)*kinds]
	t.overload = float64(max(0, t.customerCount()-v.MaxStops))
	for first, last := 1, 1; first < len(nodes); first, last = last+1, last+1 { // a trip's legs lead into these nodes
		for s.isCustomer(nodes[last]) {
			last++
		}
		for k, weight := range s.cargo.weights {
			var load, peak int64
			for _, stop := range nodes[first:last] {
				load += parcels[int(stop)*kinds+k].delivery
			}
			for at := first; at <= last; at++ {
				peak = max(peak, load)
				t.peaks[at*kinds+k] = peaks{peak, load}
				change := parcels[int(nodes[at])*kinds+k]
				load += change.pickup - change.delivery
			}
			t.overload += weight * float64(max(0, peak-v.capacities[k]))
			for at := last; at >= first; at-- {
				load = max(load, t.peaks[at*kinds+k].after)
				t.peaks[at*kinds+k].after = load
			}
		}
	}
}

// overloadOn returns the overload that a tour would have on a type.
func (s *timedState) overloadOn(v *timedVehicle, t *tour) float64 {
	if t.whole().reloads > 0 {
		return s.overloadOf(v, t.stops())
	}
	overload, kinds := float64(max(0, t.customerCount()-v.MaxStops)), len(s.cargo.weights)
	for k, weight := range s.cargo.weights {
		overload += weight * float64(max(0, t.peaks[kinds+k].after-v.capacities[k]))
	}
	return overload
}

// overloadWith returns a lower bound on a tour's overload with a customer before any of the nodes first to last, which
// must be of one trip. It is exact for a single position. A tour that reloads must keep its type.
func (s *timedState) overloadWith(v *timedVehicle, t *tour, customer int32, first, last int) float64 {
	kinds, reloads := len(s.cargo.weights), t.whole().reloads > 0
	overload := float64(max(0, t.customerCount()+1-v.MaxStops))
	if reloads {
		overload = t.overload + min(overload, 1)
	}
	for k, load := range s.cargo.of(customer) {
		early, late, limit := t.peaks[first*kinds+k], t.peaks[last*kinds+k], v.capacities[k]
		if reloads { // the trip's present overload is counted already
			limit = max(limit, early.before, early.after)
		}
		overload += s.cargo.weights[k] * float64(max(0, max(early.after, early.before+load.delivery, late.after+load.pickup)-limit))
	}
	return overload
}
