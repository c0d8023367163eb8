package sisr

import "math"

const (
	// leastFeasibleShare is the least share of plans within a limit that a penalty is steered to.
	leastFeasibleShare = 0.05
	// leastWeight is the least share of its starting value that a penalty may fall to.
	leastWeight = 0.7
	// A ceiling on the penalty for overtime grows by ceilingGrowth from its least value, and is
	// lifted when the cooling's progress is ceilingUntil.
	ceilingGrowth = 10
	ceilingUntil  = 0.8
)

// compliance counts the steps since the last check that ended within each limit, and within all.
type compliance struct {
	each [limitCount]int
	all  int
}

func (k *compliance) count(broken [limitCount]int) {
	for limit, routes := range broken {
		if routes == 0 {
			k.each[limit]++
		}
	}
	if broken == [limitCount]int{} {
		k.all++
	}
}

// agility is how briskly the penalties move. A short cooling, or one with no plan yet, must get
// back to feasible plans quickly; a long one is only disturbed by swings of the penalties.
func (c *cooling) agility() float64 {
	const brisk, calm, shortCooling = 0.3, 0.02, 2000
	if c.desperate {
		return brisk
	}
	return max(calm, brisk*min(1, math.Sqrt(shortCooling/float64(c.steps))))
}

// adaptWeights raises the penalty of a limit that the last steps seldom kept, and lowers the
// others. The best plans lie at the edge of what is feasible, and so the walk keeps crossing it.
// Agility is both the fraction by which a penalty moves and the share of steps that should keep
// the limit.
func (c *cooling) adaptWeights() {
	agility := c.agility()
	wanted := max(agility, leastFeasibleShare) * stepsPerCheck
	ceilings, waiting := c.strictWeights, c.waitsForShorterRoutes()
	if waiting {
		ceilings[dayLimit] = leastWeight * c.startWeights[dayLimit] * math.Pow(ceilingGrowth, c.progress/ceilingUntil)
	}
	// One more trip turns an overload into overtime. If each penalty fell while the other limit
	// was the broken one, neither would ever reach the price of another vehicle.
	seesaw := c.reloading && !waiting && float64(c.kept.all) < wanted
	for limit, kept := range c.kept.each {
		weight := &c.weights[limit]
		switch {
		case float64(kept) < wanted || seesaw && kept < stepsPerCheck:
			*weight *= 1 + agility
		case !seesaw:
			*weight = max(*weight/(1+agility), leastWeight*c.startWeights[limit])
		}
		*weight = min(*weight, ceilings[limit])
	}
	c.kept = compliance{}
	c.repriceAll()
}

// waitsForShorterRoutes reports whether overtime is left to the cooling for now. With all vehicles
// out and their days tight, no warm plan is short enough, and a rising penalty on what is then
// all distance would only quench the walk.
func (c *cooling) waitsForShorterRoutes() bool {
	if !c.reloading || !c.mayWait || c.progress >= ceilingUntil {
		return false
	}
	for kind := range c.vehicles {
		if c.available(kind) {
			return false
		}
	}
	return true
}
