package bigm

import (
	"maps"
	"math"
	"slices"

	"github.com/fleetbound/fleetbound/internal/bounds/combinatorial"
	"github.com/fleetbound/fleetbound/internal/derive"
	"github.com/fleetbound/fleetbound/problem"
)

// costs describes the fixed costs, distances and penalties that can occur in a plan no dearer than the known one.
type costs struct {
	problem *problem.Problem
	types   []problem.Type
	known   float64
	// longest is the longest distance that counts.
	longest float64
	// samples has the least and the greatest of the distances between each two powers of two.
	samples []float64
	// penalties has one for each optional customer. forTime is at least what a plan's time costs.
	penalties []float64
	forTime   float64
}

func newCosts(p *problem.Problem) *costs {
	c := &costs{problem: p, known: math.Inf(1), longest: math.Inf(1)}
	c.types = slices.DeleteFunc(slices.Clone(p.Types), func(t problem.Type) bool { return t.Max == 0 })
	c.penalties = slices.DeleteFunc(slices.Clone(p.Penalty), func(penalty float64) bool { return math.IsInf(penalty, 1) })
	c.sample()
	return c
}

// mostForTime is at least what the durations of a plan's days cost. The plan has at most n days, each within its limit.
// And for each customer it has at most a service, two legs, a reload, and a wait for the last window to open.
func (c *costs) mostForTime() float64 {
	const margin = 1 + 1e-6
	p, byDays, byCustomers := c.problem, 0.0, 0.0
	for _, t := range p.Types {
		if t.Max == 0 || t.TimeRate == 0 {
			continue
		}
		longest := c.samples[0] * t.Pace
		if derive.HasMatrix(p) {
			longest = longestLeg(p, t.Roads)
		}
		wait := max(0, slices.Max(p.Earliest)-t.Shift.Earliest)
		byDays = max(byDays, t.TimeRate*t.MaxDuration)
		byCustomers = max(byCustomers, t.TimeRate*(slices.Max(p.Service)+2*longest+t.ReloadTime+wait))
	}
	return float64(p.N) * min(byDays, byCustomers) * margin
}

// longestLeg is the greatest travel time on any of the roads.
func longestLeg(p *problem.Problem, roads *problem.Roads) (longest float64) {
	take := func(time float64) {
		if time > longest && !math.IsInf(time, 1) {
			longest = time
		}
	}
	for from := range p.N + 1 {
		_, back := roads.Back(from)
		take(back)
		for to := range p.N + 1 {
			take(roads.Time(from, to))
		}
	}
	return longest
}

func (c *costs) sample() {
	p := c.problem
	if !derive.HasMatrix(p) {
		// Computed distances obey the triangle inequality, but for rounding. One sample above them all will do.
		c.samples = []float64{0}
		for d := range p.Instance.DepotCount() {
			for i := 1; i <= p.N; i++ {
				c.samples[0] = max(c.samples[0], 2*(p.Instance.Distance(-d, i)+1))
			}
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
	for distance := range derive.Legs(c.problem) {
		if distance <= c.longest && !yield(distance) {
			return
		}
	}
}

// keepWithin leaves out the types and the distances that would make any plan dearer than a known one.
func (c *costs) keepWithin(known float64) {
	const margin = 1e-12
	c.known, c.longest = known, 0
	c.types = slices.DeleteFunc(c.types, func(t problem.Type) bool { return t.Fixed > known*(1+margin) })
	forDriving := known*(1+margin) - combinatorial.FleetCost(c.problem)*(1-margin)
	for _, t := range c.types {
		if t.Rate > 0 {
			c.longest = max(c.longest, forDriving/t.Rate)
		}
	}
	c.sample()
}

// costsAfterJumps lists each cost at which the sorted costs jump: it is far above n times the one before.
func (c *costs) costsAfterJumps() (huge []float64) {
	all := slices.Clone(c.penalties)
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
	if derive.HasMatrix(c.problem) {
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
