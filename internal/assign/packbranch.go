package assign

import (
	"cmp"
	"math"
	"slices"
)

// countSlack keeps a rounding error from calling for one more vehicle.
const countSlack = 1e-9

// branching is the state of a packer's branch and bound, which places one trip after another.
type branching struct {
	now    packing
	used   []int // vehicles, by type
	cutoff float64
	// preferredType is a type whose vehicles are tried as if they had no fixed cost, or AnyType.
	preferredType int
	// Once the work spent reaches the limit, only first choices are followed.
	spent, limit int
	truncated    bool
}

// remainder sums the trips that are still to be placed.
type remainder struct {
	workload
	leastCost float64
}

// placement is where a trip may go: an existing day, a new one at the end of the days, or leftOut.
type placement struct {
	day, vehicleType int
	// sequence is that of the day with the trip, or nil where the order does not matter.
	sequence *sequence
	cost     float64
	// Placements are tried by rank, and of equal ones the fullest first.
	rank, fullness float64
}

// branch places the unassigned trips in every way that costs less than the cutoff, and keeps the
// cheapest as the best packing. It reports whether the work sufficed.
func (k *packer) branch(unassigned []int, cutoff float64, work, preferredType int) (complete bool) {
	left := make([]remainder, len(unassigned)+1)
	for i, trip := range slices.Backward(unassigned) {
		left[i] = remainder{left[i+1].plus(k.trips[trip].workload), left[i+1].leastCost + k.trips[trip].leastCost}
	}
	k.cutoff, k.preferredType, k.limit, k.truncated = cutoff, preferredType, k.spent+work, false
	k.place(unassigned, left, k.now.cost)
	return !k.truncated
}

func (k *packer) nodeWork() int { return len(k.now.days) + len(k.types) + 4 }

func (k *packer) place(unassigned []int, left []remainder, cost float64) {
	k.spent += k.nodeWork()
	bound := cost + k.remainingCostBound(left[0])
	if len(unassigned) == 0 {
		for d := range k.now.days {
			bound += k.now.days[d].extra
		}
	}
	if bound >= k.cutoff {
		return
	}
	if len(unassigned) == 0 {
		k.best, k.cutoff = packing{slices.Clone(k.now.days), slices.Clone(k.now.dayOf), bound}, bound-leastGain(bound)
		return
	}
	trip := &k.trips[unassigned[0]]
	for i, b := range k.placements(trip, len(unassigned)) {
		if i > 0 && k.spent >= k.limit {
			k.truncated = true
			return
		}
		switch k.now.dayOf[unassigned[0]] = b.day; b.day {
		case leftOut:
			k.place(unassigned[1:], left[1:], cost+b.cost)
		case len(k.now.days):
			k.now.days = append(k.now.days, packedDay{vehicleType: b.vehicleType})
			k.now.days[b.day].add(trip, b.sequence)
			k.used[b.vehicleType]++
			k.place(unassigned[1:], left[1:], cost+b.cost)
			k.used[b.vehicleType]--
			k.now.days = k.now.days[:b.day]
		default:
			before := k.now.days[b.day]
			k.now.days[b.day].add(trip, b.sequence)
			k.place(unassigned[1:], left[1:], cost+b.cost)
			k.now.days[b.day] = before
		}
	}
}

func (day *packedDay) add(trip *untypedTrip, s *sequence) {
	if day.workload = day.plus(trip.on[day.vehicleType]); s != nil {
		day.sequence = *s
	}
}

// placements lists the choices for the first of so many unassigned trips, the most promising first.
func (k *packer) placements(trip *untypedTrip, unassigned int) []placement {
	var placements []placement
	offer := func(b placement, day *packedDay) {
		if k.isOrdered() {
			placements = k.appendPositions(placements, b, *day, trip)
		} else {
			placements = append(placements, b)
		}
	}
	for d := range k.now.days {
		day := &k.now.days[d]
		t, w := &k.types[day.vehicleType], trip.on[day.vehicleType]
		if joined := day.plus(w); !day.closed && w.trips > 0 && joined.trips <= t.MaxTrips && joined.stops <= t.MaxStops &&
			t.FitsDay(joined.distance, joined.service) {
			cost := w.cost(t)
			offer(placement{d, day.vehicleType, nil, cost, cost, 1 + joined.share(t)}, day)
		}
	}
	lacking, _ := k.lacking()
	for vehicleType := range k.types {
		t := &k.types[vehicleType]
		if trip.on[vehicleType].trips == 0 || k.used[vehicleType] >= t.Max {
			continue
		}
		driving := trip.on[vehicleType].cost(t)
		b := placement{day: len(k.now.days), vehicleType: vehicleType, cost: t.Fixed + driving, rank: t.Fixed + driving}
		if needed := k.used[vehicleType] < t.Min; needed && lacking >= unassigned {
			b.rank = -1
		} else if needed || vehicleType == k.preferredType {
			b.rank = driving
		}
		offer(b, &packedDay{vehicleType: vehicleType})
	}
	placements = append(placements, placement{day: leftOut, cost: k.penalty * (1 + sizeWeight*trip.size), rank: math.Inf(1)})
	slices.SortStableFunc(placements, func(a, b placement) int {
		return cmp.Or(cmp.Compare(a.rank, b.rank), cmp.Compare(b.fullness, a.fullness))
	})
	if k.spent >= k.limit && len(placements) > 2 { // a long dive must not hold on to every list
		return slices.Clone(placements[:2])
	}
	return placements
}

// lacking counts the vehicles that the minimum counts still ask for, and their fixed costs.
func (k *packer) lacking() (vehicles int, fixed float64) {
	for vehicleType := range k.types {
		missing := max(0, min(k.types[vehicleType].Min-k.used[vehicleType], len(k.trips)+1))
		vehicles, fixed = vehicles+missing, fixed+float64(missing)*k.types[vehicleType].Fixed
	}
	return vehicles, fixed
}

// remainingCostBound is a lower bound on what the remaining trips add: each one's cheapest drive, and
// the fixed costs of the vehicles that must join. It is exact where no trip remains, but for the days' extra.
func (k *packer) remainingCostBound(left remainder) float64 {
	lacking, lackingFixed := k.lacking()
	if lacking > left.trips {
		return k.penalty * float64(lacking-left.trips)
	}
	if left.trips == 0 {
		return 0
	}
	spare, leastFixed, pace := 0, math.Inf(1), math.Inf(1)
	var largest [4]float64 // trips, distance, time and stops of a spare vehicle
	for vehicleType := range k.types {
		t := &k.types[vehicleType]
		if pace = min(pace, t.Pace); k.used[vehicleType] < t.Max {
			spare, leastFixed = spare+t.Max-k.used[vehicleType], min(leastFixed, t.Fixed)
			largest = [4]float64{max(largest[0], float64(t.MaxTrips)), max(largest[1], t.MaxDistance), max(largest[2], t.MaxDuration), max(largest[3], float64(t.MaxStops))}
		}
	}
	joining := 0.0
	for resource, excess := range k.overflow(left.workload, pace) {
		if excess > 0 {
			joining = max(joining, math.Ceil(excess/largest[resource]-countSlack))
		}
	}
	switch {
	case joining > float64(min(spare, left.trips)):
		return k.penalty
	case joining > float64(lacking):
		lackingFixed += (joining - float64(lacking)) * leastFixed
	}
	// Leaving a trip out is always a way, and costs at least the penalty.
	return min(left.leastCost+lackingFixed, k.penalty)
}

// overflow is the trips, distance, time and stops of a workload for which the days have no room.
func (k *packer) overflow(w workload, pace float64) [4]float64 {
	excess := [4]float64{float64(w.trips), w.distance, w.distance*pace + w.service, float64(w.stops)}
	for d := range k.now.days {
		day := &k.now.days[d]
		if t := &k.types[day.vehicleType]; !day.closed && day.trips < t.MaxTrips {
			excess[0] -= float64(t.MaxTrips - day.trips)
			excess[1] -= t.MaxDistance - day.distance
			excess[2] -= t.MaxDuration - day.distance*t.Pace - day.service
			excess[3] -= float64(t.MaxStops - day.stops)
		}
	}
	return excess
}
