package instances

import (
	"math"
	"math/rand/v2"

	"github.com/fleetbound/fleetbound/vrp"
)

// RandomAllRules returns a valid instance that mixes the rules on loads and choices with all earlier ones.
func RandomAllRules(rng *rand.Rand, customers int) *vrp.Instance {
	in := []func(*rand.Rand, int) *vrp.Instance{Random, Random, RandomTimed, RandomMultiTrip}[rng.IntN(4)](rng, customers)
	AddAllRules(rng, in)
	return in
}

// AddAllRules is AddLoads, most often after AddClocks.
func AddAllRules(rng *rand.Rand, in *vrp.Instance) {
	if rng.IntN(3) > 0 {
		AddClocks(rng, in)
	}
	AddLoads(rng, in)
}

// AddLoads gives an instance of the earlier rules at least one rule on loads and choices.
func AddLoads(rng *rand.Rand, in *vrp.Instance) {
	g := generator{rng, in}
	for before := len(in.Rules()); len(in.Rules()) == before; {
		if g.chance(0.4) {
			g.addKinds()
		}
		if g.chance(0.4) {
			g.addPickups()
		}
		if g.chance(0.45) {
			g.addTimeCosts()
		}
		if g.chance(0.25) {
			g.someType().MaxStops = new(g.IntN(6))
			g.someType().MaxStops = new(1 + g.IntN(5))
		}
		if g.chance(0.5) {
			g.addPenalties()
		}
	}
}

func (g generator) addKinds() {
	kinds := []string{"pallets", "m3", "crates", "cages", "kegs"}[:int(g.oneOf(1, 1, 1, 2, 2, 5))]
	parts, share, pickups := g.oneOf(1, 10), g.oneOf(0.5, 1, 1), g.oneOf(0, 0, 0.5, 1)
	for i := range g.in.Customers {
		c := &g.in.Customers[i]
		c.Demands, c.Pickups = g.amounts(kinds, share, parts), g.amounts(kinds, pickups, parts)
	}
	for k := range g.in.VehicleTypes {
		capacities := vrp.Amounts{}
		for _, kind := range kinds {
			capacities[kind] = math.Round(g.between(3, 12)) + float64(len(kinds))
		}
		g.in.VehicleTypes[k].Capacities = &capacities
	}
}

// amounts has each kind with a chance, or is nil.
func (g generator) amounts(kinds []string, chance, parts float64) (amounts vrp.Amounts) {
	for _, kind := range kinds {
		if !g.chance(chance) {
			continue
		}
		if amounts == nil {
			amounts = vrp.Amounts{}
		}
		amounts[kind] = math.Ceil(g.between(0, 4)*parts) / parts
	}
	return amounts
}

// addPickups takes each pickup from some customer's demand, so that the two have the same size and digits.
func (g generator) addPickups() {
	customers, share, only := g.in.Customers, g.oneOf(0.5, 1), g.oneOf(0, 0, 0.5, 1)
	for i := range customers {
		if g.chance(share) {
			customers[i].Pickup = customers[g.IntN(len(customers))].Demand
		}
	}
	for i := range customers {
		if customers[i].Pickup > 0 && g.chance(only) {
			customers[i].Demand = 0
		}
	}
	if _, err := g.in.Loads(); err != nil { // the total has too many digits
		for i := range customers {
			customers[i].Pickup = 0
		}
	}
}

func (g generator) addTimeCosts() {
	for k := range g.in.VehicleTypes {
		t := &g.in.VehicleTypes[k]
		rate := t.Terms().CostPerDistance
		if rate == 0 {
			rate = 1
		}
		t.CostPerDuration = min(rate*g.oneOf(0, 0.1, 0.5, 1, 1, 3), greatestNumber)
	}
}

// addPenalties gives penalties of about what a visit costs, or huge ones that mean "serve as many as possible".
func (g generator) addPenalties() {
	in, trip := g.in, 0.0
	for range 3 {
		k, i := g.IntN(len(in.VehicleTypes)), 1+g.IntN(len(in.Customers))
		trip += in.Check(vrp.Plan{Routes: []vrp.Route{{Type: k, Customers: []int{i}}}}).Routes[0].Cost / 3
	}
	share, huge, hugeShare := g.oneOf(0.3, 0.6, 1), g.oneOf(1e4, 1e6, 1e9, 1e15), g.oneOf(0, 0, 0, 0.5, 1)
	for i := range in.Customers {
		penalty := trip * g.oneOf(0, 0.1, 0.3, 0.3, 0.6, 1, 2) * g.between(0.5, 1.5)
		if trip > 100 {
			penalty = math.Round(penalty)
		}
		if g.chance(hugeShare) {
			penalty = huge * g.oneOf(1, 1, 1, 2)
		}
		if g.chance(share) {
			in.Customers[i].Penalty = new(min(penalty, greatestNumber))
		}
	}
}
