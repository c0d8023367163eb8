package qroute

import (
	"math"
	"slices"

	"github.com/fleetbound/fleetbound/internal/bounds/proximal"
	"github.com/fleetbound/fleetbound/problem"
)

// walk is a column: one trip, which pays for a share of its vehicle.
type walk struct {
	problem.Route
	proximal.Column
	trips int
	key   uint64
	// idle counts the moves since its value was last positive.
	idle int
}

func (b *bundle) drop(unwanted func(*walk) bool) {
	b.walks = slices.DeleteFunc(b.walks, func(w *walk) bool {
		if !unwanted(w) {
			return false
		}
		delete(b.known, w.key)
		return true
	})
}

// add adds a walk as one of so many trips, unless it is known.
func (b *bundle) add(route problem.Route, trips int) {
	key := mix(mix(uint64(route.Type)+1) + uint64(trips))
	for at, i := range route.Stops {
		previous := 0
		if at > 0 {
			previous = route.Stops[at-1]
		}
		key += b.arcKey(previous, i)
	}
	if key += b.arcKey(route.Stops[len(route.Stops)-1], 0); b.known[key] {
		return
	}
	w := &walk{Route: problem.Route{Type: route.Type, Stops: slices.Clone(route.Stops)}, trips: trips, key: key}
	b.known[key], b.walks = true, append(b.walks, w)
	b.layOut(w)
}

// arcKey is summed over a walk's arcs, so that walks with the same arcs count as one.
func (b *bundle) arcKey(from, to int) uint64 {
	if b.problem.Symmetric && from > to {
		from, to = to, from
	}
	return mix(uint64(from)<<32 | uint64(to))
}

// mix is the finaliser of SplitMix64.
func mix(x uint64) uint64 {
	x = (x ^ x>>30) * 0xbf58476d1ce4e5b9
	x = (x ^ x>>27) * 0x94d049bb133111eb
	return x ^ x>>31
}

// tripCounts has the fewest and the most trips in a day. If a trip pays for its share of a vehicle with both, it does
// with any number between.
func tripCounts(t *problem.Type) []int { return slices.Compact([]int{1, t.MaxTrips}) }

// walkLength is a walk's length as the tables see it. A missing road is very long, and not infinite.
func walkLength(p *problem.Problem, stops []int) (length float64) {
	const noRoad = 1 << 62
	previous := 0
	for _, i := range stops {
		length, previous = length+min(p.Dist(previous, i), noRoad), i
	}
	return length + min(p.Dist(previous, 0), noRoad)
}

// tripColumn has the cost of one of a day's trips, and its coefficients in its type's rows.
func (b *bundle) tripColumn(k, ring, trips int, length, service float64) proximal.Column {
	t, group, share := &b.problem.Types[k], b.groupOf[k], 1/float64(trips)
	c := proximal.Column{Cost: min((share*t.Fixed+t.Rate*length+t.TimeRate*service)/b.unit, farthest), Entries: []proximal.Entry{{Row: int32(b.typeRow(k)), Value: float32(share)}}}
	scales := dayLimits(&b.problem.Types[b.groups[group][0]])
	for resource, limit := range dayLimits(t) {
		if limit.most > 0 {
			spare := (share*limit.most - limit.perDistance*length - limit.perService*service) / scales[resource].most
			c.Entries = append(c.Entries, proximal.Entry{Row: int32(b.dayRow(group, ring, resource)), Value: float32(max(-farthest, min(spare, farthest)))})
		}
	}
	return c
}

// layOutSkips works out the columns that leave an optional customer out.
func (b *bundle) layOutSkips() {
	p := b.problem
	for i := range b.skips {
		if math.IsInf(p.Penalty[i], 1) {
			continue
		}
		skip := &b.skips[i]
		skip.Cost, skip.Entries = min(p.Penalty[i]/b.unit, farthest), []proximal.Entry{{Row: int32(i), Value: 1}}
		for _, at := range b.cutsOf[i] {
			if weight := b.cuts[at].skipWeight(p.Demand[i]); weight > 0 {
				skip.Entries = append(skip.Entries, proximal.Entry{Row: int32(b.cutRow(int(at))), Value: float32(weight)})
			}
		}
	}
}

// layOut works out a walk's cost and its coefficients.
func (b *bundle) layOut(w *walk) {
	p, group := b.problem, b.groupOf[w.Type]
	entries := w.Entries[:0]
	b.placeOf = append(b.placeOf, make([]int, max(0, len(b.lp.Rows)-len(b.placeOf)))...)
	add := func(row int, value float64) {
		if b.placeOf[row] == 0 {
			entries = append(entries, proximal.Entry{Row: int32(row)})
			b.placeOf[row] = len(entries)
		}
		entries[b.placeOf[row]-1].Value += float32(value)
	}
	service, previous, ring := 0.0, 0, 0
	for _, i := range w.Stops {
		add(i, 1)
		for _, at := range b.cutsOf[i] {
			c := b.cuts[at]
			if !c.inside[previous] {
				add(b.cutRow(int(at)), c.weights[group])
			}
			if i == c.anchor() {
				add(b.cutRow(int(at)), -c.weights[group])
			}
		}
		service, previous, ring = service+p.Service[i], i, max(ring, b.ringOf[i])
	}
	for _, e := range entries {
		b.placeOf[e.Row] = 0
	}
	trip := b.tripColumn(w.Type, ring, w.trips, walkLength(p, w.Stops), service)
	w.Cost, w.Entries = trip.Cost, append(slices.DeleteFunc(entries, func(e proximal.Entry) bool { return e.Value == 0 }), trip.Entries...)
}
