package mer

import (
	"math/rand/v2"

	"github.com/fleetbound/fleetbound/problem"
)

const (
	// cachedStops is how many stops the caches of all threads hold together: about 100 MB.
	cachedStops = 1 << 22
	// leastCached is the fewest stops whose best order 2-opt may miss on symmetric distances.
	leastCached = 4
)

// cache remembers the shortest known order of each set of customers. When full, it starts afresh.
type cache struct {
	p *problem.Problem
	// keys are random, and a set's key is the sum of its customers'. At 128 bits, no two sets
	// that a run meets will share one.
	keys   []setKey
	orders map[setKey]order
	stops  []int
	limit  int
}

type setKey [2]uint64

type order struct {
	// at is where it starts in cache.stops.
	at     int
	length float64
}

func newCache(p *problem.Problem, limit int) *cache {
	c := &cache{p: p, keys: make([]setKey, p.N+1), orders: map[setKey]order{}, limit: limit}
	source := rand.NewPCG(1, 1)
	for i := range c.keys {
		c.keys[i] = setKey{source.Uint64(), source.Uint64()}
	}
	return c
}

// improve puts a trip in the best order known for its customers, or else remembers its own.
func (c *cache) improve(stops []int) {
	if len(stops) < leastCached && c.p.Symmetric {
		return
	}
	var key setKey
	for _, stop := range stops {
		key[0], key[1] = key[0]+c.keys[stop][0], key[1]+c.keys[stop][1]
	}
	length := c.p.Length(problem.Route{Stops: stops})
	switch known, seen := c.orders[key]; {
	case !seen:
		if len(c.stops)+len(stops) > c.limit {
			clear(c.orders)
			c.stops = c.stops[:0]
		}
		c.orders[key], c.stops = order{len(c.stops), length}, append(c.stops, stops...)
	case known.length < length:
		copy(stops, c.stops[known.at:])
	case length < known.length:
		copy(c.stops[known.at:], stops)
		c.orders[key] = order{known.at, length}
	}
}

// applyCache is the first half of step 3: it puts each trip in the best order known.
func (s *search) applyCache(current solution) solution {
	if !current.found() {
		return current
	}
	for _, day := range current.days {
		for stops := range problem.Trips(day.Stops) {
			s.cache.improve(stops)
		}
	}
	current.cost = s.p.Cost(current.days)
	return current
}
