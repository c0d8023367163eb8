package split

import (
	"context"
	"math/rand/v2"
	"slices"

	"github.com/fleetbound/fleetbound/problem"
)

const (
	// maxAllPairs is the number of customers up to which every exchange of two edges is tried.
	maxAllPairs = 200
	// neighbours is how many of its nearest customers each one of a larger problem is tried beside.
	neighbours = 16
	// leastGain is the fraction of two edges that an exchange must save, so that rounding
	// cannot make exchanges undo each other.
	leastGain = 1e-12
)

// twoOptimal returns the customers in the order of a random tour that 2-opt has shortened until
// no exchange helps or ctx ends. If the tour visits the depot, the order starts after it.
func twoOptimal(ctx context.Context, p *problem.Problem, withDepot bool, random *rand.Rand) []int {
	c := cycle{p: p, places: random.Perm(p.N + 1), position: make([]int, p.N+1)}
	if !withDepot {
		c.places = slices.DeleteFunc(c.places, func(place int) bool { return place == 0 })
	}
	for at, place := range c.places {
		c.position[place] = at
	}
	count := neighbours
	if p.N <= maxAllPairs {
		count = p.N
	}
	near := p.Neighbours(count)
	for improved := true; improved; {
		improved = false
		for a := 1; a <= p.N && ctx.Err() == nil; a++ {
			for _, b := range near[a] {
				i, j := c.position[a], c.position[b]
				improved = c.exchange(i, j) || c.exchange(i-1, j-1) || improved
			}
		}
	}
	if withDepot {
		return slices.Concat(c.places[c.position[0]+1:], c.places[:c.position[0]])
	}
	return c.places
}

// cycle is a tour. Its positions wrap around.
type cycle struct {
	p        *problem.Problem
	places   []int
	position []int // by place
}

// wrap takes a position that is less than one round outside the tour.
func (c *cycle) wrap(at int) int {
	switch {
	case at < 0:
		return at + len(c.places)
	case at >= len(c.places):
		return at - len(c.places)
	}
	return at
}

// edge counts both directions where they differ, so that reversing a path leaves its length alone.
func (c *cycle) edge(i, j int) float64 {
	a, b := c.places[c.wrap(i)], c.places[c.wrap(j)]
	if c.p.Symmetric {
		return c.p.Dist(a, b)
	}
	return c.p.Dist(a, b) + c.p.Dist(b, a)
}

// exchange replaces the edges that leave the positions i and j, if that shortens the tour.
func (c *cycle) exchange(i, j int) bool {
	if c.edge(i, j)+c.edge(i+1, j+1) >= (c.edge(i, i+1)+c.edge(j, j+1))*(1-leastGain) {
		return false
	}
	size := c.wrap(j - i)
	if 2*size > len(c.places) { // reversing the rest gives the same tour sooner
		i, j, size = j, i, len(c.places)-size
	}
	for step := range size / 2 {
		left, right := c.wrap(i+1+step), c.wrap(c.wrap(j)-step)
		c.places[left], c.places[right] = c.places[right], c.places[left]
		c.position[c.places[left]], c.position[c.places[right]] = left, right
	}
	return true
}
