// Package pricingtest tests a pricer against brute force.
package pricingtest

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strconv"
	"testing"

	"github.com/fleetbound/fleetbound/pricing"
	"github.com/fleetbound/fleetbound/problem"
	"github.com/fleetbound/fleetbound/vrp"
)

const (
	problemsPerVariant, callsPerProblem = 12, 4
	// slack is the error allowed in a reduced cost. Costs are about 100.
	slack = 1e-4
)

// A variant adds one rule to an instance.
type variant struct {
	name string
	add  func(*vrp.Instance, *rand.Rand)
}

// The first of the variants adds none.
var variants = []variant{
	{"capacity", func(*vrp.Instance, *rand.Rand) {}},
	{"counts", func(in *vrp.Instance, _ *rand.Rand) {
		in.VehicleTypes[0].MinCount, in.VehicleTypes[1].MaxCount = 1, new(2)
	}},
	{"open_routes", func(in *vrp.Instance, _ *rand.Rand) { in.OpenRoutes = true }},
	{"allowed_types", func(in *vrp.Instance, _ *rand.Rand) { in.Customers[0].AllowedTypes = []string{"small"} }},
	{"max_distance", func(in *vrp.Instance, _ *rand.Rand) { in.VehicleTypes[1].MaxDistance = new(110.0) }},
	{"max_duration", func(in *vrp.Instance, random *rand.Rand) {
		in.VehicleTypes[1].MaxDuration = new(140.0)
		for i := range in.Customers {
			in.Customers[i].ServiceTime = 30 * random.Float64()
		}
	}},
	{"distances", func(in *vrp.Instance, random *rand.Rand) { // asymmetric, and without the triangle inequality
		in.Distances = randomMatrix(in, random, 0)
	}},
}

var windowVariants = []variant{
	{"windows", addWindows},
	{"shifts", func(in *vrp.Instance, random *rand.Rand) {
		addWindows(in, random)
		in.DepotWindow.Latest, in.VehicleTypes[0].Window = new(220.0), vrp.Window{Earliest: 30, Latest: new(180.0)}
	}},
	{"max_duration", func(in *vrp.Instance, random *rand.Rand) {
		addWindows(in, random)
		in.VehicleTypes[1].MaxDuration = new(120.0)
	}},
	{"durations", func(in *vrp.Instance, random *rand.Rand) {
		addWindows(in, random)
		in.Durations = randomMatrix(in, random, 0.2)
	}},
	{"depots", func(in *vrp.Instance, _ *rand.Rand) {
		in.Depots = []vrp.Depot{{ID: "west", Point: vrp.Point{X: -20}}, {ID: "east", Point: vrp.Point{X: 20}}}
		in.VehicleTypes[0].End, in.VehicleTypes[1].Start = "east", "east"
	}},
	{"profiles", func(in *vrp.Instance, random *rand.Rand) {
		in.Profiles, in.VehicleTypes[0].Profile = map[string]vrp.Profile{"lanes": {Distances: randomMatrix(in, random, 0.2)}}, "lanes"
	}},
}

var loadVariants = []variant{
	{"pickup", addPickups},
	{"demands", func(in *vrp.Instance, random *rand.Rand) {
		in.VehicleTypes[0].Capacities, in.VehicleTypes[1].Capacities = &vrp.Amounts{"pallets": 5}, &vrp.Amounts{"pallets": 7}
		for i := range in.Customers {
			c := &in.Customers[i]
			c.Demands, c.Pickups = vrp.Amounts{"pallets": float64(random.IntN(4))}, vrp.Amounts{"pallets": float64(random.IntN(4))}
		}
	}},
	{"max_stops", func(in *vrp.Instance, _ *rand.Rand) { in.VehicleTypes[1].MaxStops = new(2) }},
	{"cost_per_duration", func(in *vrp.Instance, random *rand.Rand) {
		addWindows(in, random)
		in.VehicleTypes[0].CostPerDuration, in.VehicleTypes[1].CostPerDuration = 0.2, 0.5
	}},
	{"penalty", func(in *vrp.Instance, _ *rand.Rand) { in.Customers[0].Penalty = new(20.0) }},
}

func addPickups(in *vrp.Instance, random *rand.Rand) {
	for i := range in.Customers {
		in.Customers[i].Pickup = float64(random.IntN(11))
	}
}

func addWindows(in *vrp.Instance, random *rand.Rand) {
	for i := range in.Customers {
		c, opening := &in.Customers[i], 150*random.Float64()
		c.ServiceTime, c.Window = 10*random.Float64(), vrp.Window{Earliest: opening, Latest: new(opening + 80*random.Float64())}
	}
}

// randomMatrix lacks a share of the roads.
func randomMatrix(in *vrp.Instance, random *rand.Rand, missing float64) [][]float64 {
	matrix := make([][]float64, len(in.Customers)+1)
	for i := range matrix {
		for range matrix {
			entry := 60 * random.Float64()
			if missing > 0 && random.Float64() < missing {
				entry = math.Inf(1)
			}
			matrix[i] = append(matrix[i], entry)
		}
		matrix[i][i] = 0
	}
	return matrix
}

// Check tests an exact pricer on random problems of up to seven customers, whose routes it lists in
// full. It fails the test unless, at each call of Price:
//
//   - every route is feasible, visits no customer twice, and has a negative reduced cost;
//   - there is a route whenever one of negative reduced cost exists;
//   - Least is nil, or at most each type's least reduced cost, and not negative if no route is.
//
// The duals have both signs, and some are of phase one. The subtest "capacity" has two types that differ
// in capacity, fixed cost and cost per distance. Each other subtest adds a rule, and is skipped if
// newPricer refuses that with an error. Later versions may add subtests for new rules.
func Check(t *testing.T, newPricer func(*problem.Problem) (pricing.Pricer, error)) {
	t.Helper()
	check(t, variants, newPricer)
}

// CheckWindows is Check for the rules on times, depots and roads. The subtest "windows" has windows and service times
// at the customers. Each other subtest is skipped if newPricer refuses its problems with an error.
func CheckWindows(t *testing.T, newPricer func(*problem.Problem) (pricing.Pricer, error)) {
	t.Helper()
	check(t, windowVariants, newPricer)
}

// CheckLoads is Check for the rules on loads and choices. The subtest "pickup" has pickups beside the deliveries. Each
// other subtest is skipped if newPricer refuses its problems with an error.
func CheckLoads(t *testing.T, newPricer func(*problem.Problem) (pricing.Pricer, error)) {
	t.Helper()
	check(t, loadVariants, newPricer)
}

func check(t *testing.T, variants []variant, newPricer func(*problem.Problem) (pricing.Pricer, error)) {
	t.Helper()
	for v, variant := range variants {
		t.Run(variant.name, func(t *testing.T) {
			for seed := range uint64(problemsPerVariant) {
				random := rand.New(rand.NewPCG(seed, uint64(v)))
				in := randomInstance(random, 2+int(seed%6))
				variant.add(in, random)
				p, err := problem.New(in)
				if err != nil {
					t.Fatal(err)
				}
				pricer, err := newPricer(p)
				if err != nil && v > 0 {
					t.Skipf("the pricer refuses this rule: %v", err)
				} else if err != nil {
					t.Fatal(err)
				}
				for call := range callsPerProblem {
					d := randomDuals(random, p, call == callsPerProblem-1)
					result, err := pricer.Price(t.Context(), d)
					if err == nil {
						err = verify(p, d, result)
					}
					if err != nil {
						t.Fatalf("problem %d, of %d customers: %v\nthe duals: %+v", seed, p.N, err, d)
					}
				}
			}
		})
	}
}

func randomInstance(random *rand.Rand, customers int) *vrp.Instance {
	in := &vrp.Instance{VehicleTypes: []vrp.VehicleType{
		{Name: "small", Capacity: 10, FixedCost: 10},
		{Name: "large", Capacity: 22, FixedCost: 25, CostPerDistance: new(1.25)},
	}}
	for i := range customers {
		at := vrp.Point{X: 60*random.Float64() - 30, Y: 60*random.Float64() - 30}
		in.Customers = append(in.Customers, vrp.Customer{ID: strconv.Itoa(i + 1), Point: at, Demand: float64(1 + random.IntN(9+3*min(i, 1)))})
	}
	return in
}

func randomDuals(random *rand.Rand, p *problem.Problem, phaseOne bool) pricing.Duals {
	d, size := pricing.Duals{Customer: []float64{0}, PhaseOne: phaseOne}, 20+80*random.Float64()
	for range p.N {
		d.Customer = append(d.Customer, size*(1.1*random.Float64()-0.1))
	}
	for range p.Types {
		d.Vehicle = append(d.Vehicle, 40*random.Float64()-30)
	}
	return d
}

// verify returns the first thing that is wrong with a result.
func verify(p *problem.Problem, d pricing.Duals, result pricing.Result) error {
	for _, r := range result.Routes {
		distinct := slices.Compact(slices.Sorted(slices.Values(r.Stops)))
		switch {
		case r.Type < 0 || r.Type >= len(p.Types) || len(distinct) == 0 || distinct[0] < 1 || slices.Max(distinct) > p.N:
			return fmt.Errorf("the route %+v needs a type from 0 to %d, and stops from 1 to %d", r, len(p.Types)-1, p.N)
		case len(distinct) < len(r.Stops):
			return fmt.Errorf("the route %+v visits a customer twice", r)
		case !p.Fits(r):
			return fmt.Errorf("the route %+v is not feasible for its type", r)
		case d.ReducedCost(p, r) > slack:
			return fmt.Errorf("the route %+v has the positive reduced cost %g", r, d.ReducedCost(p, r))
		}
	}
	if result.Least != nil && len(result.Least) != len(p.Types) {
		return fmt.Errorf("the result's Least has %d numbers for %d types", len(result.Least), len(p.Types))
	}
	anyNegative := false
	for k := range p.Types {
		for _, r := range extensions(p, problem.Route{Type: k}) {
			cost := d.ReducedCost(p, r)
			anyNegative = anyNegative || cost < 0
			if cost < -slack && len(result.Routes) == 0 {
				return fmt.Errorf("no route was returned, but %+v has the reduced cost %g", r, cost)
			}
			if result.Least != nil && !(min(result.Least[k], 0) <= cost+slack) { // also if Least is NaN
				return fmt.Errorf("the result's Least[%d] is %g, but %+v has the reduced cost %g", k, result.Least[k], r, cost)
			}
		}
	}
	if result.Least != nil && !anyNegative && slices.Min(result.Least) < -slack {
		return fmt.Errorf("the result's Least is %v, but no route has a negative reduced cost", result.Least)
	}
	return nil
}

// extensions lists all feasible routes that add customers to the end of a route.
func extensions(p *problem.Problem, r problem.Route) (routes []problem.Route) {
	load := int64(0)
	for _, stop := range r.Stops {
		load += p.Demand[stop]
	}
	for j := 1; j <= p.N; j++ {
		if slices.Contains(r.Stops, j) || load+p.Demand[j] > p.Types[r.Type].Capacity {
			continue
		}
		longer := problem.Route{Type: r.Type, Stops: append(slices.Clone(r.Stops), j)}
		if p.Fits(longer) {
			routes = append(routes, longer)
		}
		routes = append(routes, extensions(p, longer)...)
	}
	return routes
}
