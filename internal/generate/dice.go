package generate

import (
	"math/rand/v2"
	"strconv"

	"github.com/fleetbound/fleetbound/vrp"
)

// steps is how many positions there are to a unit of distance.
const steps = 100

// stream is the second word of the generator's seed. Any constant would do, but a change
// changes every instance.
const stream = 0x9e3779b97f4a7c15

type dice struct{ source *rand.PCG }

func newDice(seed uint64) dice { return dice{rand.NewPCG(seed, stream)} }

// between includes both ends. The remainder's bias is below 10⁻¹⁴ for the ranges used here.
func (d dice) between(low, high int) int {
	return low + int(d.source.Uint64()%uint64(high-low+1))
}

// normal has the mean 0. It is a sum of twelve uniform draws, so it stays within six deviations.
func (d dice) normal(deviation int) int {
	sum := 0
	for range 12 {
		sum += d.between(-deviation, deviation)
	}
	return sum / 2
}

// spot is a position in steps.
type spot struct{ x, y int }

func (s spot) point() vrp.Point { return vrp.Point{X: float64(s.x) / steps, Y: float64(s.y) / steps} }

// within is uniform on the square from (low, low) to (high, high).
func (d dice) within(low, high int) spot {
	return spot{d.between(low*steps, high*steps), d.between(low*steps, high*steps)}
}

// around is bell-shaped, as a sum of three uniform draws, and within reach along each axis.
func (d dice) around(centre spot, reach int) spot {
	a, b, c := d.within(-reach, reach), d.within(-reach, reach), d.within(-reach, reach)
	return spot{centre.x + (a.x+b.x+c.x)/3, centre.y + (a.y+b.y+c.y)/3}
}

// populate makes an instance with its depot in the middle of a square, and no fleet yet.
func populate(side, customers int, next func() (at spot, demand int)) *vrp.Instance {
	in := &vrp.Instance{Depot: spot{side * steps / 2, side * steps / 2}.point()}
	for i := range customers {
		at, demand := next()
		in.Customers = append(in.Customers, vrp.Customer{ID: strconv.Itoa(i + 1), Point: at.point(), Demand: float64(demand)})
	}
	return in
}
