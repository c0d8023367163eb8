package certify

import (
	"cmp"
	"fmt"
	"math/bits"
	"slices"

	"github.com/fleetbound/fleetbound/internal/certificate"
)

// multistar is the part of a Multistar row that charges arcs for what they use of a resource.
type multistar struct {
	vehicleType int
	*reach
	inside []bool
	dual   int64
}

// reach is a resource, with the least that a route uses of it before each place, and after. Neither passes the limit.
type reach struct {
	resource
	name          string
	load          int
	use           func(from, to int) int64
	before, after []int64
}

// addMultistar derives a multistar inequality. Take a stretch of a route that lies in the set. What it uses, with its
// arcs in and out, and the least that is used before and after those, is within the limit. So the type enters the set
// at least as often as those uses, summed over its stretches, fill the limit.
func (m *model) addMultistar(p *edgeDuals, row *certificate.Row, b *budget) error {
	if row.Dual < 0 {
		return errNegativeDual
	}
	if err := cmp.Or(p.addToObjective(row.Dual, 0, 2), b.spend(int64(17*m.n))); err != nil {
		return err
	}
	star := multistar{vehicleType: row.Types[0], inside: m.members(row.Customers), dual: row.Dual}
	if at := slices.IndexFunc(p.stars, func(s multistar) bool {
		return s.vehicleType == star.vehicleType && s.name == row.Resource && s.load == row.Load
	}); at >= 0 {
		star.reach = p.stars[at].reach
	} else if star.reach = m.newReach(&m.types[star.vehicleType], row.Resource, row.Load); star.reach == nil {
		return fmt.Errorf("the type has no limit on %.40q", row.Resource)
	}
	p.stars, p.inflowSets = append(p.stars, star), append(p.inflowSets, m.newInflowSet(row.Customers, m.halves(row.Dual, row.Types)))
	return nil
}

// newReach returns nil if the type has no such limit. A type with no roads stands for all types.
func (m *model) newReach(t *vehicle, name string, load int) *reach {
	r := &reach{name: name, load: load}
	switch {
	case name == certificate.Load && load >= 0 && load < len(m.loads) && m.loads[load].capacity[t.index] > 0:
		r.resource = resource{half: m.loads[load].amount, limit: 2 * m.loads[load].capacity[t.index]}
	case name == certificate.Distance && t.maxDistance != nil:
		r.resource = m.distanceResource(t)
	case name == certificate.Duration && t.shift.longest() != nil:
		r.resource = m.durationResource(t)
	default:
		return nil
	}
	r.use = func(from, to int) int64 {
		if t.roads == nil {
			return r.half[from] + r.half[to] + r.perDistance.times(m.distance(from, to))
		}
		return r.half[from] + r.half[to] + r.onLeg(t.roads, from, to)
	}
	r.before = r.shortest(m.n, r.use)
	r.after = r.shortest(m.n, func(to, from int) int64 { return r.use(from, to) })
	return r
}

// shortest is Dijkstra's algorithm from the depot.
func (r *resource) shortest(n int, use func(from, to int) int64) []int64 {
	least, settled := slices.Repeat([]int64{r.limit}, n+1), make([]bool, n+1)
	least[0] = 0
	for from := 0; from >= 0; {
		settled[from] = true
		nearest := -1
		for to := range least {
			if settled[to] {
				continue
			}
			if least[to] = min(least[to], least[from]+use(from, to)); nearest < 0 || least[to] < least[nearest] {
				nearest = to
			}
		}
		from = nearest
	}
	return least
}

// charge is the dual times the fraction of the limit that an arc stands for, rounded down.
func (s *multistar) charge(k, from, to int) int64 {
	if k != s.vehicleType || !s.inside[from] && !s.inside[to] {
		return 0
	}
	use := s.use(from, to)
	if !s.inside[from] {
		use += s.before[from]
	} else if !s.inside[to] {
		use += s.after[to]
	}
	high, low := bits.Mul64(uint64(s.dual), uint64(min(use, s.limit)))
	charge, _ := bits.Div64(high, low, uint64(s.limit))
	return int64(charge)
}
