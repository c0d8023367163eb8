// Package bigm shrinks "big M" costs: a huge fixed cost that means "fewest vehicles first", or a
// huge distance that means "no road". Beside those, the ordinary costs drown in the tolerances of
// the search and of the LP.
//
// If each cost is a whole number q of some large unit, and a small remainder r, then a plan costs
//
//	unit × Σ q + Σ r.
//
// While the unit is above all that Σ r can vary by, plans are ranked by Σ q first and by Σ r second.
// The least such unit ranks them in the same way, and its problem has numbers of ordinary sizes.
package bigm

import (
	"maps"
	"math"
	"slices"

	"github.com/fleetbound/fleetbound/internal/problem"
	"github.com/fleetbound/fleetbound/internal/quickbound"
)

const (
	// Below leastHuge, a proof reaches the printed digits of a cost anyway.
	leastHuge = 1e5
	// leastGain is how many times smaller the unit must get to be worth a change.
	leastGain = 16
	// mostParts is the most units that the least of the huge costs is cut into.
	mostParts = 1000
	// mostDistances limits the distinct huge distances, each of which a certificate lists.
	mostDistances = 10_000
	// mostLoss is the most that rounding may add to a remainder, as a fraction of its cost.
	mostLoss = 1e-15
)

// Shrunk is a problem with the same plans as an original, in the same order of cost.
type Shrunk struct {
	Problem *problem.Problem
	// Unit of the original's costs has become NewUnit.
	Unit, NewUnit float64
	// Distances gives each distance that changed its new length.
	Distances map[float64]float64

	original *problem.Problem
	// types are those that a good plan can use.
	types []problem.Type
	// known is the cost of some plan, or +Inf.
	known float64
	// A plan's remainders add up to between low and high. Rounding may have raised them by loss times its cost.
	low, high, loss float64
	wholeCosts      bool
}

// New returns nil where there are no huge costs, or they have no common unit. It may call someCost
// for the cost of any plan, or +Inf. A type or an arc that is in no cheaper plan is left as it is.
func New(p *problem.Problem, someCost func() float64) *Shrunk {
	c := newCosts(p)
	if len(c.leastHugeOnes()) == 0 {
		return nil
	}
	if p.Instance.Distances != nil {
		c.keepWithin(someCost())
	}
	best := &Shrunk{Unit: leastGain, NewUnit: 1}
	for _, huge := range c.leastHugeOnes() {
		for parts := 1.0; parts <= mostParts; parts++ {
			s := c.shrink(huge/parts, c.samples)
			if s != nil && s.NewUnit/s.Unit < best.NewUnit/best.Unit {
				best = s
			}
		}
	}
	if best.original == nil {
		return nil
	}
	distances := c.allAbove(best.Unit / 2)
	if distances == nil {
		return nil
	}
	s := c.shrink(best.Unit, distances)
	if s == nil || !s.keepsDayLimits() || s.build() != nil {
		return nil
	}
	return s
}

// Original is the problem that was shrunk.
func (s *Shrunk) Original() *problem.Problem { return s.original }

// Bound turns a lower bound on the shrunk problem into one on the original. A nil Shrunk changes nothing.
func (s *Shrunk) Bound(bound float64) float64 {
	if s == nil || math.IsInf(bound, 0) {
		return bound
	}
	// A plan with fewer units than these would cost less than the bound, whatever its remainders.
	units := max(0, math.Ceil((bound-s.high)/s.NewUnit))
	if units == 0 {
		return min(bound, s.known)
	}
	rest := max(s.low, bound-units*s.NewUnit)
	const roundings = 2 * 0x1p-53
	lifted := math.FMA(units, s.Unit, rest-roundings*bound) * (1 - (2*s.loss + roundings))
	if s.wholeCosts {
		lifted = math.Ceil(lifted)
	}
	return min(lifted, s.known)
}

// costs are those of a problem that a good plan can have.
type costs struct {
	problem *problem.Problem
	types   []problem.Type
	known   float64
	// longest is the longest distance that counts.
	longest float64
	// samples has the least and the greatest of the distances between each two powers of two.
	samples []float64
}

func newCosts(p *problem.Problem) *costs {
	c := &costs{problem: p, known: math.Inf(1), longest: math.Inf(1)}
	c.types = slices.DeleteFunc(slices.Clone(p.Types), func(t problem.Type) bool { return t.Max == 0 })
	c.sample()
	return c
}

func (c *costs) sample() {
	p := c.problem
	if p.Instance.Distances == nil {
		// The way by the depot is no shorter, but for rounding.
		c.samples = []float64{0}
		for i := 1; i <= p.N; i++ {
			c.samples[0] = max(c.samples[0], 2*(p.Dist(0, i)+1))
		}
		return
	}
	const mantissaBits, exponents = 52, 1 << 11
	var least, greatest [exponents]float64
	for distance := range c.distances {
		exponent := math.Float64bits(distance) >> mantissaBits % exponents
		if greatest[exponent] = max(greatest[exponent], distance); least[exponent] == 0 || distance < least[exponent] {
			least[exponent] = distance
		}
	}
	c.samples = slices.Compact(slices.Sorted(slices.Values(append(least[:], greatest[:]...))))
}

func (c *costs) distances(yield func(float64) bool) {
	for from := range c.problem.N + 1 {
		for to := range c.problem.N + 1 {
			if distance := c.problem.Dist(from, to); distance <= c.longest && !yield(distance) {
				return
			}
		}
	}
}

// keepWithin leaves out the types and the distances that would make any plan dearer than a known one.
func (c *costs) keepWithin(known float64) {
	const margin = 1e-12
	c.known, c.longest = known, 0
	c.types = slices.DeleteFunc(c.types, func(t problem.Type) bool { return t.Fixed > known*(1+margin) })
	forDriving := known*(1+margin) - quickbound.FleetCost(c.problem)*(1-margin)
	for _, t := range c.types {
		if t.Rate > 0 {
			c.longest = max(c.longest, forDriving/t.Rate)
		}
	}
	c.sample()
}

// leastHugeOnes lists the costs that are far above all smaller ones, even if a plan has many of those.
func (c *costs) leastHugeOnes() (huge []float64) {
	var all []float64
	for _, t := range c.types {
		all = append(all, t.Fixed)
		for _, distance := range c.samples {
			all = append(all, t.Rate*distance)
		}
	}
	slices.Sort(all)
	for at := 1; at < len(all); at++ {
		if all[at-1] > 0 && all[at] >= max(leastHuge, leastGain*float64(c.problem.N)*all[at-1]) {
			huge = append(huge, all[at])
		}
	}
	return huge
}

func (c *costs) topRate() (rate float64) {
	for _, t := range c.types {
		rate = max(rate, t.Rate)
	}
	return rate
}

// allAbove adds to the samples each distance that can cost so much. It is nil if there are too many.
func (c *costs) allAbove(cost float64) []float64 {
	found, rate := map[float64]bool{}, c.topRate()
	if c.problem.Instance.Distances != nil {
		for distance := range c.distances {
			if rate*distance >= cost {
				if found[distance] = true; len(found) > mostDistances {
					return nil
				}
			}
		}
	}
	return slices.AppendSeq(slices.Clone(c.samples), maps.Keys(found))
}

// split returns q and r with rate × amount = q × unit + r, and r as small as can be. The fused
// multiply-adds keep the digits that a product would lose.
func split(rate, amount, unit float64) (q, r float64) {
	product := float64(rate * amount)
	q = math.Round(product / unit)
	return q, math.FMA(-q, unit, product) + math.FMA(rate, amount, -product)
}

// shrink works out the new unit and distances, but not the problem. It returns nil if the unit does not suit.
func (c *costs) shrink(unit float64, distances []float64) *Shrunk {
	s := &Shrunk{Unit: unit, original: c.problem, types: c.types, known: c.known, Distances: map[float64]float64{}}
	var lowFixed, highFixed, lowLeg, highLeg float64
	for _, t := range c.types {
		_, r := split(1, t.Fixed, unit)
		lowFixed, highFixed = min(lowFixed, r), max(highFixed, r)
		for _, distance := range distances {
			_, r = split(t.Rate, distance, unit)
			lowLeg, highLeg = min(lowLeg, r), max(highLeg, r)
		}
	}
	// A plan has at most n vehicles and 2n legs. The margin is for the rounding of the new costs.
	n, margin := float64(c.problem.N), 0.01
	s.low, s.high = n*(lowFixed+2*lowLeg), n*(highFixed+2*highLeg)
	_, exponent := math.Frexp((s.high - s.low) * (1 + 4*margin))
	s.NewUnit = math.Ldexp(1, max(exponent, 0))
	if s.low, s.high = s.low-margin*s.NewUnit, s.high+margin*s.NewUnit; s.NewUnit*leastGain > unit {
		return nil
	}
	rate := c.topRate()
	for _, distance := range distances {
		q, r := split(rate, distance, unit)
		if q == 0 {
			continue
		}
		// One new length must serve all rates.
		shorter := (q*s.NewUnit + r) / rate
		for _, t := range c.types {
			q, r := split(t.Rate, distance, unit)
			change := math.FMA(t.Rate, shorter, -q*s.NewUnit) - r
			if math.Abs(change) > min(mostLoss*t.Rate*distance, margin*s.NewUnit/(4*n)) || c.problem.Instance.Distances == nil {
				return nil
			} else if change > 0 {
				s.loss = max(s.loss, change/(t.Rate*distance))
			}
		}
		s.Distances[distance] = shorter
	}
	return s
}

// keepsDayLimits reports whether each arc that got shorter is still too long for every day with a limit.
func (s *Shrunk) keepsDayLimits() bool {
	for _, shorter := range s.Distances {
		if slices.ContainsFunc(s.original.Types, func(t problem.Type) bool { return t.HasDayLimit() && t.FitsDay(shorter/2, 0) }) {
			return false
		}
	}
	return true
}

func (s *Shrunk) build() (err error) {
	in := *s.original.Instance
	in.VehicleTypes = slices.Clone(in.VehicleTypes)
	for k, t := range s.original.Types {
		if slices.ContainsFunc(s.types, func(kept problem.Type) bool { return kept.Fixed == t.Fixed }) {
			q, r := split(1, t.Fixed, s.Unit)
			in.VehicleTypes[k].FixedCost = q*s.NewUnit + r
		}
	}
	if len(s.Distances) > 0 {
		in.Distances = slices.Clone(in.Distances)
		for from, row := range in.Distances {
			in.Distances[from] = slices.Clone(row)
			for to, distance := range row {
				if shorter, changed := s.Distances[distance]; changed {
					in.Distances[from][to] = shorter
				}
			}
		}
	}
	s.wholeCosts = s.original.HasWholeCosts()
	s.Problem, err = problem.New(&in)
	return err
}
