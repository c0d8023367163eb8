// Package bigm shrinks "big M" costs: a huge fixed cost that means "fewest vehicles first", a huge distance that
// means "no road", or a huge penalty that means "serve as many as possible". Beside those, the ordinary costs drown in the tolerances of
// the search and of the LP.
//
// If each cost is a whole number q of some large unit, and a small remainder r, then a plan costs
//
//	unit × Σ q + Σ r.
//
// While the unit is above all that Σ r can vary by, plans are ranked by Σ q first and by Σ r second.
// The least such unit ranks them in the same way, and its problem has numbers of ordinary sizes.
// costs.go finds the huge costs, and bigm.go chooses the unit and translates bounds back.
package bigm

import (
	"maps"
	"math"
	"slices"

	"github.com/fleetbound/fleetbound/internal/bounds"
	"github.com/fleetbound/fleetbound/internal/derive"
	"github.com/fleetbound/fleetbound/internal/rules"
	"github.com/fleetbound/fleetbound/problem"
)

const (
	// A cost below leastHuge never counts as huge: a proof reaches its printed digits without help.
	leastHuge = 1e5
	// leastGain is the least factor by which the unit must shrink, and so by which a huge cost must stand out.
	leastGain = 16
	// The units tried are a huge cost divided by 1, 2, … mostParts.
	mostParts = 1000
	// mostDistances limits the distinct huge distances, each of which a certificate lists.
	mostDistances = 10_000
	// mostLoss is the most that rounding may add to a remainder, as a fraction of its cost.
	mostLoss = 1e-15
)

// Shrunk is a problem with the same plans as an original, in the same order of cost.
type Shrunk struct {
	Problem, Original *problem.Problem
	// Unit of the original's costs has become NewUnit.
	Unit, NewUnit float64
	// Distances and Penalties give each of those that changed its new value.
	Distances, Penalties map[float64]float64

	// types are those that a good plan can use.
	types []problem.Type
	// known is the cost of some plan, or +Inf.
	known float64
	// A plan's remainders add up to between low and high. Rounding may have raised them by loss times its cost.
	low, high, loss float64
	wholeCosts      bool
}

// New returns nil where there is nothing to shrink. It may call someCost for the cost of any plan, or +Inf. Types and
// arcs that only dearer plans use are then ignored, so their costs need not be near multiples of the unit.
func New(p *problem.Problem, someCost func() float64) *Shrunk {
	if rules.Unhandled(p, rules.WithLoads) != "" {
		return nil
	}
	c := newCosts(p)
	if len(c.costsAfterJumps()) == 0 {
		return nil
	}
	if derive.HasMatrix(p) || len(c.types) > 1 { // or else there is nothing to leave out
		c.keepWithin(someCost())
	}
	c.forTime = c.mostForTime()
	s := c.shrinkByBestUnit()
	if s == nil {
		// There is no unit, but unused distances may still be capped. Under this unit every q is 0, so no cost changes.
		const none = 1e100
		s = &Shrunk{Unit: none, NewUnit: none, Distances: map[float64]float64{}, Original: p, known: c.known, high: none}
	}
	s.capUnusedDistances(c.longest)
	if s.KeepsCosts() && len(s.Distances) == 0 || s.build() != nil {
		return nil
	}
	return s
}

// shrinkByBestUnit returns nil if the huge costs have no common unit.
func (c *costs) shrinkByBestUnit() *Shrunk {
	var best *Shrunk
	for _, huge := range c.costsAfterJumps() {
		for parts := 1.0; parts <= mostParts; parts++ {
			s := c.shrink(huge/parts, c.samples)
			if s != nil && (best == nil || s.NewUnit/s.Unit < best.NewUnit/best.Unit) {
				best = s
			}
		}
	}
	if best == nil {
		return nil
	}
	// The unit was chosen on samples of the distances, and must now suit all of them.
	if distances := c.allAbove(best.Unit / 2); distances != nil {
		return c.shrink(best.Unit, distances)
	}
	return nil
}

// capUnusedDistances shortens the longest of the arcs that no good plan takes. The search adds such arcs
// to its sums and takes them off again, which beyond longestUnused would wipe out the other terms.
func (s *Shrunk) capUnusedDistances(longestUsed float64) {
	const longestUnused = 1 << 44
	if longestUsed > longestUnused/2 || !mayShortenTo(s.Original, longestUnused) {
		return
	}
	for distance := range derive.Legs(s.Original) {
		if distance > longestUnused && len(s.Distances) < mostDistances {
			s.Distances[distance] = longestUnused
		}
	}
}

// KeepsCosts reports whether all good plans cost the same in both problems.
func (s *Shrunk) KeepsCosts() bool { return s == nil || s.Unit == s.NewUnit }

// Bound turns a lower bound on the shrunk problem into one on the original. A nil Shrunk changes nothing.
func (s *Shrunk) Bound(bound float64) float64 {
	if s == nil || math.IsInf(bound, 0) {
		return bound
	}
	// Every plan has Σ q ≥ units, since with less it would cost less than the bound, whatever its Σ r. With exactly
	// that many, it has Σ r ≥ rest.
	units := max(0, math.Ceil((bound-s.high)/s.NewUnit))
	rest := max(s.low, bound-units*s.NewUnit)
	const roundings = 2 * 0x1p-53
	lifted := math.FMA(units, s.Unit, rest-roundings*bound) * (1 - (2*s.loss + roundings))
	if s.wholeCosts {
		lifted = math.Ceil(lifted)
	}
	return min(lifted, s.known)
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
	s := &Shrunk{Unit: unit, Original: c.problem, types: c.types, known: c.known, Distances: map[float64]float64{}}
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
	s.low, s.high = n*(lowFixed+2*lowLeg), n*(highFixed+2*highLeg)+c.forTime
	for _, penalty := range c.penalties {
		_, r := split(1, penalty, unit)
		s.low, s.high = s.low+min(0, r), s.high+max(0, r)
	}
	_, exponent := math.Frexp((s.high - s.low) * (1 + 4*margin))
	s.NewUnit = math.Ldexp(1, max(exponent, 0))
	if s.low, s.high = s.low-margin*s.NewUnit, s.high+margin*s.NewUnit; s.NewUnit*leastGain > unit {
		return nil
	}
	s.Penalties = map[float64]float64{}
	for _, penalty := range c.penalties {
		if q, r := split(1, penalty, unit); q != 0 {
			s.Penalties[penalty] = q*s.NewUnit + r
		}
	}
	rate := c.topRate()
	for _, distance := range distances {
		q, r := split(rate, distance, unit)
		if q == 0 {
			continue
		}
		// One new length must serve all rates.
		shorter := (q*s.NewUnit + r) / rate
		if !mayShortenTo(c.problem, shorter) {
			return nil
		}
		for _, t := range c.types {
			q, r := split(t.Rate, distance, unit)
			change := math.FMA(t.Rate, shorter, -q*s.NewUnit) - r
			if math.Abs(change) > min(mostLoss*t.Rate*distance, margin*s.NewUnit/(4*n)) {
				return nil
			}
			if change > 0 {
				s.loss = max(s.loss, change/(t.Rate*distance))
			}
		}
		s.Distances[distance] = shorter
	}
	return s
}

// mayShortenTo reports whether arcs can be shortened to a length without admitting more plans. They must come from
// matrices, and half of that length must still break each limit on a day and miss each deadline. No time that
// is paid may follow from them.
func mayShortenTo(p *problem.Problem, distance float64) bool {
	in := p.Instance
	for k, t := range derive.ByDistance(p).Types {
		meets := func(deadline float64) bool { return !math.IsInf(deadline, 1) && distance/2*t.Pace <= deadline }
		if t.TimeRate != 0 && !t.Roads.HasDurations() || in.Distances == nil && in.Profiles[in.VehicleTypes[k].Profile].Distances == nil || t.HasDayLimit() && t.FitsDay(distance/2, 0) ||
			p.Windows && !t.Roads.HasDurations() && (meets(t.Shift.LatestStart) || meets(t.Shift.LatestEnd) || slices.ContainsFunc(p.Latest, meets)) {
			return false
		}
	}
	return true
}

// shortened returns a copy of a matrix, which may be nil, with the new distances.
func (s *Shrunk) shortened(matrix [][]float64) [][]float64 {
	matrix = slices.Clone(matrix)
	for from, row := range matrix {
		matrix[from] = slices.Clone(row)
		for to, distance := range row {
			if shorter, changed := s.Distances[distance]; changed {
				matrix[from][to] = shorter
			}
		}
	}
	return matrix
}

func (s *Shrunk) build() (err error) {
	in := *s.Original.Instance
	in.VehicleTypes = slices.Clone(in.VehicleTypes)
	for k, t := range s.Original.Types {
		if slices.ContainsFunc(s.types, func(kept problem.Type) bool { return kept.Fixed == t.Fixed }) {
			q, r := split(1, t.Fixed, s.Unit)
			in.VehicleTypes[k].FixedCost = q*s.NewUnit + r
		}
	}
	in.Customers = slices.Clone(in.Customers)
	for i := range in.Customers {
		if smaller, changed := s.Penalties[s.Original.Penalty[i+1]]; changed {
			in.Customers[i].Penalty = &smaller
		}
	}
	if len(s.Distances) > 0 {
		in.Distances, in.Profiles = s.shortened(in.Distances), maps.Clone(in.Profiles)
		for name, profile := range in.Profiles {
			profile.Distances = s.shortened(profile.Distances)
			in.Profiles[name] = profile
		}
	}
	s.wholeCosts = bounds.HasWholeCosts(s.Original)
	s.Problem, err = problem.New(&in)
	return err
}
