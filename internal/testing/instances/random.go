package instances

import (
	"fmt"
	"math"
	"math/rand/v2"

	"github.com/fleetbound/fleetbound/vrp"
)

// Random returns a valid instance that mixes the single-trip rules. About 85% of those with
// up to a dozen customers are feasible.
func Random(rng *rand.Rand, customers int) *vrp.Instance {
	g := generator{rng, &vrp.Instance{Name: fmt.Sprintf("random-%08x", rng.Uint32())}}
	g.in.OpenRoutes = g.chance(0.25)
	g.addCustomers(customers)
	g.chooseDistances()
	g.addTypes()
	if g.chance(0.45) {
		g.limitFleet()
	}
	if g.chance(0.4) {
		g.limitDays()
	}
	if g.chance(0.25) {
		g.restrictTypes()
	}
	return g.in
}

// RandomTimed is Random with long services, which fill the days of most types before the demands fill their loads.
func RandomTimed(rng *rand.Rand, customers int) *vrp.Instance {
	g := generator{rng, Random(rng, customers)}
	longest, spread, zeros := 1.0, g.oneOf(0, 0.2, 0.9), g.oneOf(0, 0, 0.2)
	service := g.oneOf(50, 77.7, 300)
	for i := range g.in.Customers {
		longest = max(longest, g.in.Distance(0, i+1)+g.in.Distance(i+1, 0))
		if g.in.Customers[i].ServiceTime = service * g.between(1-spread, 1+spread); g.chance(zeros) {
			g.in.Customers[i].ServiceTime = 0
		}
	}
	for k := range g.in.VehicleTypes {
		t := &g.in.VehicleTypes[k]
		t.Speed, t.MaxDistance = g.oneOf(0.5, 1, 3), nil
		if t.MaxDuration = new(longest/t.Speed + service*g.between(1+spread, 3)); g.chance(0.7) {
			t.Capacity *= 5
		}
		if t.MaxCount != nil {
			*t.MaxCount *= 2
		}
	}
	return g.in
}

type generator struct {
	*rand.Rand
	in *vrp.Instance
}

func (g generator) chance(p float64) bool { return g.Float64() < p }

func (g generator) between(low, high float64) float64 { return low + (high-low)*g.Float64() }

func (g generator) oneOf(values ...float64) float64 { return values[g.IntN(len(values))] }

func (g generator) point() vrp.Point {
	return vrp.Point{X: float64(g.IntN(101)), Y: float64(g.IntN(101))}
}

func (g generator) addCustomers(count int) {
	g.in.Depot = g.point()
	parts, zeroDemands, twins := g.oneOf(1, 1, 10, 1000), g.oneOf(0, 0, 0.3), g.oneOf(0, 0, 0.3)
	for i := range count {
		c := vrp.Customer{ID: fmt.Sprintf("c%d", i+1), Point: g.point()}
		if !g.chance(zeroDemands) {
			c.Demand = math.Ceil(g.between(0, 30)*parts) / parts
		}
		if g.chance(twins) {
			c.Point = g.in.Point(g.IntN(i + 1))
		}
		g.in.Customers = append(g.in.Customers, c)
	}
}

func (g generator) chooseDistances() {
	if g.chance(0.25) {
		g.in.Rounding = vrp.RoundNearest
	}
	if !g.chance(0.35) {
		return
	}
	symmetric, zeros, noise := g.chance(0.25), g.oneOf(0, 0, 0.15), g.oneOf(0.3, 0.9)
	matrix := make([][]float64, len(g.in.Customers)+1)
	for i := range matrix {
		matrix[i] = make([]float64, len(matrix))
		for j := range matrix {
			switch {
			case symmetric && j < i:
				matrix[i][j] = matrix[j][i]
			case !g.chance(zeros):
				matrix[i][j] = math.Round(100*g.in.Distance(i, j)*g.between(1-noise, 1+noise)) / 100
			}
		}
	}
	g.in.Distances = matrix
}

func (g generator) addTypes() {
	scale, fixed := g.oneOf(1, 1, 1, 1e-3, 1e3, 1e6), g.oneOf(0, 1, 1, 30, 1e5)
	for k := range 1 + g.IntN(4) {
		t := vrp.VehicleType{Name: string(rune('A' + k)), Capacity: math.Round(g.between(10, 100))}
		if k == 0 {
			t.Capacity = math.Round(g.between(20, 100))
		}
		if n := len(g.in.Customers); n >= 3 && k > 0 && g.chance(0.3) { // a load that fits exactly
			t.Capacity = 0
			for _, i := range g.Perm(n)[:3] {
				t.Capacity = math.Round(1000*(t.Capacity+g.in.Customers[i].Demand)) / 1000
			}
		}
		if !g.chance(0.15) {
			t.FixedCost = scale * fixed * math.Round(t.Capacity*g.between(0.5, 1.5))
		}
		t.CostPerDistance = new(scale * g.oneOf(0, 1, 1, 1, 1, 1.1, 1.2, 1.7, 2.5, 3.2))
		if g.chance(0.15) {
			t.MinCount = 1 + g.IntN(2)
		}
		g.in.VehicleTypes = append(g.in.VehicleTypes, t)
	}
}

// limitFleet adds vehicles until they hold the total demand, more or less.
func (g generator) limitFleet() {
	types, missing := g.in.VehicleTypes, 0.0
	for _, c := range g.in.Customers {
		missing += c.Demand
	}
	missing *= g.between(0.7, 1.3)
	for k := range types {
		types[k].MaxCount = new(types[k].MinCount)
		missing -= float64(types[k].MinCount) * types[k].Capacity
	}
	for missing > 0 {
		t := &types[g.IntN(len(types))]
		*t.MaxCount++
		missing -= t.Capacity
	}
	if g.chance(0.2) {
		types[g.IntN(len(types))].MaxCount = nil
	}
}

// limitDays sets limits near the longest trip to a single customer.
func (g generator) limitDays() {
	const longestService = 20
	longest, timed := 0.0, g.chance(0.6)
	for i := range g.in.Customers {
		trip := g.in.Distance(0, i+1)
		if !g.in.OpenRoutes {
			trip += g.in.Distance(i+1, 0)
		}
		longest = max(longest, trip)
		if timed {
			g.in.Customers[i].ServiceTime = float64(g.IntN(longestService + 1))
		}
	}
	for k := range g.in.VehicleTypes {
		t := &g.in.VehicleTypes[k]
		if g.chance(0.6) {
			t.MaxDistance = new(math.Ceil(longest * g.between(0.7, 1.5)))
		}
		if timed && g.chance(0.7) {
			t.Speed = g.oneOf(0.5, 1, 1, 2)
			t.MaxDuration = new(math.Ceil((longest/t.Speed + longestService) * g.between(0.7, 1.5)))
		}
	}
}

func (g generator) restrictTypes() {
	types := g.in.VehicleTypes
	for i := range g.in.Customers {
		if !g.chance(0.3) {
			continue
		}
		c := &g.in.Customers[i]
		for _, k := range g.Perm(len(types))[:1+g.IntN(len(types))] {
			c.AllowedTypes = append(c.AllowedTypes, types[k].Name)
		}
	}
}
