package certify

import (
	"math"

	"github.com/fleetbound/fleetbound/vrp"
)

const (
	// noRoad is the length of a missing road. It is above any distance of a valid instance.
	noRoad = 1 << 62
	// reloadPlace is the end of a leg that goes back to the vehicle's start.
	reloadPlace = -1
)

// roads are one type's. A leg from place 0 leaves the type's start, and a leg to place 0 reaches its end. Distances and
// times are taken to be exactly the float64s that package vrp gives.
type roads struct {
	vrp.Roads
	open bool
}

func (r *roads) distance(from, to int) float64 {
	return min(r.measure(vrp.Roads.Distance, from, to), noRoad)
}

func (r *roads) time(from, to int) float64 {
	return min(r.measure(vrp.Roads.TravelTime, from, to), math.MaxFloat64)
}

func (r *roads) measure(of func(r vrp.Roads, from, to int) float64, from, to int) float64 {
	switch {
	case from == to || to == 0 && r.open:
		return 0
	case from == 0:
		from = r.Start
	case to == 0:
		to = r.End
	case to == reloadPlace:
		to = r.Start
	}
	return of(r.Roads, from, to)
}

// bindRoads gives each type its roads, and lists the different ones.
func (m *model) bindRoads() {
	m.networks = nil
	known := map[[3]string]bool{}
	for k, t := range m.in.VehicleTypes {
		r := &roads{m.in.Roads(k), m.in.OpenRoutes}
		if m.types[k].roads = r; !known[[3]string{t.Profile, t.Start, t.End}] {
			known[[3]string{t.Profile, t.Start, t.End}], m.networks = true, append(m.networks, r)
		}
		m.reloadsElsewhere = m.reloadsElsewhere || m.types[k].max > 0 && m.types[k].trips > 1 && r.Start != r.End
	}
}

// distance is the least that any type drives between two places, on any trip. A step that tells no depots or profiles
// apart can use it.
func (m *model) distance(from, to int) float64 {
	least := float64(noRoad)
	for _, r := range m.networks {
		if least = min(least, r.distance(from, to)); m.reloadsElsewhere && from != 0 && to == 0 {
			least = min(least, r.distance(from, reloadPlace))
		}
	}
	return least
}

// legs yields the length of each road that a plan may drive, until the time is up.
func (m *model) legs(b *budget) func(yield func(float64) bool) {
	return func(yield func(float64) bool) {
		for _, t := range m.types {
			for from := 0; from <= m.n && b.spend(0) == nil; from++ {
				for to := reloadPlace; to <= m.n; to++ {
					if to == reloadPlace && (from == 0 || t.trips == 1 || t.max == 0) {
						continue
					}
					if length := t.roads.distance(from, to); length != noRoad && !yield(length) {
						return
					}
				}
			}
			if len(m.networks) == 1 && !m.reloadsElsewhere {
				return
			}
		}
	}
}
