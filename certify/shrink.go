package certify

import (
	"cmp"
	"errors"
	"maps"
	"math/big"
	"slices"

	"github.com/fleetbound/fleetbound/internal/certificate"
	"github.com/fleetbound/fleetbound/vrp"
)

// shrink gives the plan other costs, and works out the most that it then costs.
//
// Let each of the plan's fixed costs, legs and penalties have q units, to the nearest. Its new cost is q new
// units and a remainder. What its time costs is a remainder too. Over the whole plan, with Q units and the remainders R,
//
//	unit × Q + R ≤ ceiling × (1 + loss)   and   low ≤ R ≤ high,
//
// where loss is the most that a remainder has grown, as a fraction of its old cost. The new ceiling
// is the greatest value of new unit × Q + R that this allows. It holds whatever the step's numbers are.
func (m *model) shrink(step *certificate.Step, b budget) ([]*model, error) {
	if m.shrunk {
		return nil, errors.New("the costs are shrunk already")
	}
	if len(step.Fixed) != len(m.types) || slices.Min(step.Fixed) < 0 || step.Unit <= 0 || step.NewUnit <= 0 {
		return nil, errors.New("it needs two positive units, and for each type a fixed cost that is not negative")
	}
	shorter := map[float64]float64{}
	for _, pair := range step.Distances {
		// A longer arc could take the plan past a day's limit or a deadline.
		if shorter[pair[0]] = pair[1]; pair[1] < 0 || pair[1] > pair[0] || !m.hasOnlyMatrices() {
			return nil, errors.New("only the distances of a matrix can change, and only to shorter ones")
		}
	}
	fleet := m.fleetCost()
	if fleet == nil {
		fleet = whole(0)
	}
	r := remainders{unit: exact(step.Unit), newUnit: exact(step.NewUnit), loss: whole(0)}
	fixed, legs := span{whole(0), whole(0)}, span{whole(0), whole(0)}
	for k, t := range m.types {
		if t.max == 0 || exact(t.fixed).Cmp(m.ceiling) > 0 {
			continue
		}
		if step.Fixed[k] > t.fixed {
			return nil, errors.New("a fixed cost can only get smaller")
		}
		r.add(&fixed, exact(t.fixed), exact(step.Fixed[k]))
		if t.rate == 0 {
			continue
		}
		// No leg of the plan is longer than what the fleet's cost leaves of the ceiling.
		rate := exact(t.rate)
		limit, _ := new(big.Float).SetPrec(53).SetMode(big.ToNegativeInf).SetRat(quotient(difference(m.ceiling, fleet), rate)).Float64()
		legs.take(product(rate, exact(m.longestUnchanged(limit, shorter, &b))))
		for old, now := range shorter {
			if old <= limit && b.spend(0) == nil {
				r.add(&legs, product(rate, exact(old)), product(rate, exact(now)))
			}
		}
		if err := b.spend(0); err != nil {
			return nil, err
		}
	}
	// A plan has at most n vehicles and 2n legs.
	low := product(whole(m.n), sum(fixed.low, product(whole(2), legs.low)))
	high := product(whole(m.n), sum(fixed.high, product(whole(2), legs.high)))
	in, skipped, err := m.withPenalties(step.Penalties, &r)
	if err != nil {
		return nil, err
	}
	low, high = sum(low, skipped.low), sum(sum(high, skipped.high), m.mostForTime(&b))
	ceiling := sum(m.ceiling, product(m.ceiling, r.loss))
	units := new(big.Rat).SetInt(floor(quotient(difference(ceiling, low), r.unit)))
	rest := least(high, difference(ceiling, product(units, r.unit)))

	shrunk := m.varied(func(k int, t *vehicle) { t.fixed = step.Fixed[k] })
	shrunk.in, shrunk.wholeFleetFirst, shrunk.shrunk = in, m.wholeFleetFirst, true
	shrunk.ceiling = sum(product(units, r.newUnit), greatest(rest, difference(high, r.newUnit)))
	if err := cmp.Or(shrunk.shorten(shorter, &b), b.spend(0)); err != nil {
		return nil, err
	}
	if shrunk.hasWholeCosts() {
		shrunk.ceiling = new(big.Rat).SetInt(floor(shrunk.ceiling))
	}
	return []*model{shrunk}, nil
}

// withPenalties returns the instance with some penalties changed, and the span of the sum of a plan's remainders for them all.
func (m *model) withPenalties(changes [][2]float64, r *remainders) (*vrp.Instance, span, error) {
	in, all, smaller := *m.in, span{whole(0), whole(0)}, map[float64]float64{}
	for _, pair := range changes {
		if smaller[pair[0]] = pair[1]; pair[1] < 0 || pair[1] > pair[0] {
			return nil, all, errors.New("a penalty can only get smaller")
		}
	}
	in.Customers = slices.Clone(in.Customers)
	for i, c := range in.Customers {
		if c.Penalty == nil {
			continue
		}
		own := span{whole(0), whole(0)}
		if now, changed := smaller[*c.Penalty]; changed {
			in.Customers[i].Penalty = &now
			r.add(&own, exact(*c.Penalty), exact(now))
		} else {
			own.take(exact(*c.Penalty))
		}
		all = span{sum(all.low, own.low), sum(all.high, own.high)}
	}
	return &in, all, nil
}

// mostForTime is at least what a plan's time costs. The plan has at most n days, each within its limit. And for each
// customer it has at most a service, two legs, a reload, and a wait for the last window to open. It means nothing once
// the time is up.
func (m *model) mostForTime(b *budget) *big.Rat {
	byDays, byCustomers, service, opening := whole(0), whole(0), 0.0, 0.0
	for _, c := range m.in.Customers {
		service, opening = max(service, c.ServiceTime), max(opening, c.Earliest)
	}
	for _, t := range m.types {
		if t.max == 0 || t.timeRate == 0 {
			continue
		}
		leg := 0.0
		for from := 0; from <= m.n && b.spend(0) == nil; from++ {
			for to := reloadPlace; to <= m.n; to++ {
				if (from != 0 || to > 0) && (to != reloadPlace || t.trips > 1) && t.roads.distance(from, to) != noRoad {
					leg = max(leg, t.roads.time(from, to))
				}
			}
		}
		wait := greatest(whole(0), difference(exact(opening), t.shift.earliest))
		each := sum(sum(exact(service), exact(2*leg)), sum(exact(t.shift.reloadTime), wait))
		byCustomers = greatest(byCustomers, product(exact(t.timeRate), each))
		byDays = greatest(byDays, product(exact(t.timeRate), least(t.shift.longest(), powerOfTwo(durationBits))))
	}
	return product(whole(m.n), least(byDays, byCustomers))
}

// hasOnlyMatrices reports whether no type's distances come from coordinates.
func (m *model) hasOnlyMatrices() bool {
	return m.in.Distances != nil || !slices.ContainsFunc(m.in.VehicleTypes, func(t vrp.VehicleType) bool { return m.in.Profiles[t.Profile].Distances == nil })
}

// remainders works out the remainders of changed costs, and the greatest loss among them.
type remainders struct{ unit, newUnit, loss *big.Rat }

// span is the least interval that holds 0 and some other numbers.
type span struct{ low, high *big.Rat }

func (s *span) take(x *big.Rat) { s.low, s.high = least(s.low, x), greatest(s.high, x) }

// add takes in a cost that changes from old to now.
func (r *remainders) add(s *span, old, now *big.Rat) {
	q := new(big.Rat).SetInt(floor(sum(quotient(old, r.unit), big.NewRat(1, 2))))
	remainder := difference(now, product(q, r.newUnit))
	s.take(remainder)
	if grown := difference(remainder, difference(old, product(q, r.unit))); grown.Sign() > 0 { // so old is not 0
		r.loss = greatest(r.loss, quotient(grown, old))
	}
}

// longestUnchanged is the longest distance up to a limit that keeps its length. All of those count
// as remainders. It means nothing once the time is up.
func (m *model) longestUnchanged(limit float64, shorter map[float64]float64, b *budget) (longest float64) {
	for distance := range m.legs(b) {
		if distance > longest && distance <= limit {
			if _, changes := shorter[distance]; !changes {
				longest = distance
			}
		}
	}
	return longest
}

// shorten gives the model an instance of its own, with the new distances.
func (m *model) shorten(shorter map[float64]float64, b *budget) error {
	if len(shorter) == 0 {
		return nil
	}
	in, places := *m.in, m.n+m.in.DepotCount()
	if err := b.spend(int64(8 * places * places * (1 + len(in.Profiles)))); err != nil {
		return err
	}
	shortened := func(matrix [][]float64) [][]float64 {
		matrix = slices.Clone(matrix)
		for from, row := range matrix {
			matrix[from] = slices.Clone(row)
			for to, distance := range row {
				if now, changes := shorter[distance]; changes {
					matrix[from][to] = now
				}
			}
		}
		return matrix
	}
	in.Distances, in.Profiles, m.in = shortened(in.Distances), maps.Clone(in.Profiles), &in
	for name, profile := range in.Profiles {
		in.Profiles[name] = vrp.Profile{Distances: shortened(profile.Distances), Durations: profile.Durations}
	}
	m.bindRoads()
	return nil
}
