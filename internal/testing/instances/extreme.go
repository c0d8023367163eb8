package instances

import (
	"math"
	"math/rand/v2"
	"strconv"

	"github.com/fleetbound/fleetbound/vrp"
)

// The sizes of the numbers in an Extreme instance.
const leastNumber, greatestNumber = 1e-6, 1e18

// Extreme returns a valid instance that mixes all rules with numbers of very different sizes:
// those that users write for "no road" and "fewest vehicles first", and any others from 10⁻⁶ to 10¹⁸.
func Extreme(rng *rand.Rand, customers int) *vrp.Instance {
	random := []func(*rand.Rand, int) *vrp.Instance{Random, Random, Random, RandomTimed, RandomMultiTrip, RandomMultiTrip}
	g := generator{rng, random[rng.IntN(len(random))](rng, customers)}
	if g.chance(0.5) {
		g.plainCosts()
	}
	changes := []func(){
		g.removeRoads, g.removeRoads, g.removeRoads, g.fewestVehiclesFirst, g.fewestVehiclesFirst,
		g.oddCosts, g.oddDistances, g.oddLoads, g.oddDays, g.changeUnits, g.gatherPlaces,
	}
	for range 1 + g.IntN(3) {
		changes[g.IntN(len(changes))]()
	}
	if g.in.Validate() != nil { // loads too far apart to add up exactly
		return Extreme(rng, customers)
	}
	return g.in
}

// Sparse returns an instance with no rule but capacity, in which about half of the roads are missing. A wrong
// bound shows here far more often than in an Extreme one, whose other rules leave few plans to choose from.
func Sparse(rng *rand.Rand, customers int) *vrp.Instance {
	g := generator{rng, &vrp.Instance{}}
	for i := range customers {
		g.in.Customers = append(g.in.Customers, vrp.Customer{ID: strconv.Itoa(i + 1), Demand: float64(1 + g.IntN(20))})
	}
	for _, name := range []string{"A", "B"} {
		g.in.VehicleTypes = append(g.in.VehicleTypes, vrp.VehicleType{Name: name, Capacity: float64(20 + g.IntN(30)), FixedCost: float64(g.IntN(100))})
	}
	g.changeDistances(1, func(float64) float64 { return g.between(5, 95) })
	missing := g.oneOf(1e9, 1e12, 1<<44, 1<<44)
	g.changeDistances(g.between(0.3, 0.7), func(float64) float64 { return missing })
	return g.in
}

// anySize is as likely to have one number of digits as another.
func (g generator) anySize() float64 {
	exponent := g.between(math.Log10(leastNumber), math.Log10(greatestNumber))
	if g.chance(0.5) {
		exponent = math.Round(exponent)
	}
	return min(math.Pow(10, exponent), greatestNumber)
}

func (g generator) someType() *vrp.VehicleType {
	return &g.in.VehicleTypes[g.IntN(len(g.in.VehicleTypes))]
}

func (g generator) plainCosts() {
	for k := range g.in.VehicleTypes {
		t := &g.in.VehicleTypes[k]
		t.FixedCost, t.CostPerDistance = float64(g.IntN(100)), new(g.oneOf(1, 1, 1, 1.2))
	}
}

// changeDistances gives a share of the arcs a new length, in one direction or in both.
func (g generator) changeDistances(share float64, length func(old float64) float64) {
	g.in.Distances = AsMatrix(g.in).Distances
	twoWay := g.chance(0.4)
	for i, row := range g.in.Distances {
		for j := range row {
			if i != j && g.chance(share) {
				if row[j] = min(length(row[j]), greatestNumber); twoWay {
					g.in.Distances[j][i] = row[j]
				}
			}
		}
	}
}

func (g generator) removeRoads() {
	missing, added := g.oneOf(1e6, 999999999, 1e9, math.MaxInt32, 1e12, 1<<44, 1<<44, 1e15, 1e18), g.oneOf(0, 0, 0, 1)
	g.changeDistances(g.between(0.1, 0.6), func(old float64) float64 { return missing + added*old })
}

func (g generator) oddDistances() {
	g.changeDistances(g.between(0.05, 0.4), func(float64) float64 { return g.anySize() })
}

func (g generator) fewestVehiclesFirst() {
	huge, kept, multiples := g.oneOf(1e6, 1e7, 1e9, 1e9, 1e12, 1e12, 1e15), g.oneOf(0, 1), g.chance(0.3)
	for k := range g.in.VehicleTypes {
		t, times := &g.in.VehicleTypes[k], 1.0
		if multiples {
			times = g.oneOf(0, 1, 1.5, 2, 3.3)
		}
		t.FixedCost = min(times*huge+kept*t.FixedCost, greatestNumber)
	}
}

func (g generator) oddCosts() {
	for range 1 + g.IntN(3) {
		if t := g.someType(); g.chance(0.6) {
			t.FixedCost = g.anySize()
		} else {
			t.CostPerDistance = new(g.anySize())
		}
	}
}

func (g generator) oddLoads() {
	load := g.anySize()
	g.someType().Capacity = load
	for i := range g.in.Customers {
		if g.chance(0.25) {
			g.in.Customers[i].Demand = load / g.oneOf(1, 2, 3, 1000)
		}
	}
}

func (g generator) oddDays() {
	switch t := g.someType(); g.IntN(4) {
	case 0:
		t.MaxDistance = new(g.anySize())
	case 1:
		t.MaxDuration = new(g.anySize())
	case 2:
		t.Speed = g.anySize()
	default:
		t.MaxDuration = new(g.anySize())
		for i := range g.in.Customers {
			g.in.Customers[i].ServiceTime = *t.MaxDuration * g.oneOf(0, 1e-7, 0.1, 0.3)
		}
	}
}

// changeUnits measures all distances and times in another unit.
func (g generator) changeUnits() {
	factor := g.anySize() / 100
	scale := func(values ...*float64) {
		for _, value := range values {
			if value != nil {
				*value = min(*value*factor, greatestNumber)
			}
		}
	}
	scale(&g.in.Depot.X, &g.in.Depot.Y)
	for i := range g.in.Customers {
		c := &g.in.Customers[i]
		scale(&c.X, &c.Y, &c.ServiceTime)
	}
	for _, t := range g.in.VehicleTypes {
		scale(t.MaxDistance, t.MaxDuration)
	}
	for _, row := range g.in.Distances {
		for j := range row {
			scale(&row[j])
		}
	}
}

// gatherPlaces puts many customers at one position, which may be far from all others.
func (g generator) gatherPlaces() {
	at := g.in.Point(g.IntN(len(g.in.Customers) + 1))
	if g.chance(0.4) {
		at.X = g.anySize()
	}
	g.in.Distances = nil
	for i := range g.in.Customers {
		if g.chance(0.5) {
			g.in.Customers[i].Point = at
		}
	}
}
