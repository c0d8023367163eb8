package assign_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/fleetbound/fleetbound/internal/assign"
	"github.com/fleetbound/fleetbound/internal/testing/instances"
	"github.com/fleetbound/fleetbound/vrp"
)

// cheapestVehicles tries each untyped route on every vehicle in use, and on a new one of every type.
func cheapestVehicles(in *vrp.Instance, routes []vrp.Route) float64 {
	at := slices.IndexFunc(routes, assign.IsUntyped)
	if at < 0 {
		if verdict := in.Check(vrp.Plan{Routes: routes}); verdict.Feasible() {
			return verdict.Cost
		}
		return math.Inf(1)
	}
	least := math.Inf(1)
	for k := range in.VehicleTypes {
		last := 0
		for _, route := range routes {
			if route.Type == k {
				last = max(last, route.Vehicle)
			}
		}
		for vehicle := 1; vehicle <= last+1; vehicle++ {
			tried := slices.Clone(routes)
			tried[at].Type, tried[at].Vehicle = k, vehicle
			least = min(least, cheapestVehicles(in, tried))
		}
	}
	return least
}

func TestCompleteAgreesWithEnumeration(t *testing.T) {
	feasible, shared := 0, 0
	for seed := range uint64(300) {
		rng := rand.New(rand.NewPCG(seed, 2))
		in := instances.RandomMultiTrip(rng, 5)
		routes := slices.Repeat([]vrp.Route{{Type: assign.AnyType}}, 3+rng.IntN(2))
		for place := 1; place <= len(in.Customers); place++ {
			route := &routes[place%len(routes)]
			route.Customers = append(route.Customers, place)
		}
		if rng.IntN(3) == 0 {
			routes[1].Type, routes[1].Vehicle = rng.IntN(len(in.VehicleTypes)), rng.IntN(2)
		}
		want, got := cheapestVehicles(in, routes), math.Inf(1)
		done := assign.Complete(t.Context(), instances.LayOut(t, in), vrp.Plan{Routes: routes})
		if done.Found {
			verdict := in.Check(done.Plan)
			if got = verdict.Cost; !verdict.Feasible() {
				t.Errorf("seed %d: %v", seed, verdict.Violations)
			}
			feasible++
			if slices.Max(verdict.Fleet) < len(routes) && len(verdict.Fleet) == 1 {
				shared++
			}
		}
		if !done.Proved || got > want*(1+1e-8) || got < want*(1-1e-8) {
			t.Errorf("seed %d: cost %v, want %v; proved %v", seed, got, want, done.Proved)
		}
	}
	if feasible < 50 || shared < 5 {
		t.Errorf("only %d cases had a packing, and %d of one type a second trip", feasible, shared)
	}
}

func TestImportPacksManyTripsIntoTightDays(t *testing.T) {
	for seed := range uint64(4) {
		in, plan := instances.FullDays(rand.New(rand.NewPCG(seed, 3)), 20, 1005)
		if days, err := assign.Import(t.Context(), instances.LayOut(t, in), plan); err != nil || len(days) != 20 {
			t.Errorf("seed %d: %d days, %v", seed, len(days), err)
		}
	}
}

func TestCompleteDoesNotRuleOutAPackingThatItMissed(t *testing.T) {
	in, plan := instances.FullDays(rand.New(rand.NewPCG(1, 3)), 20, 1000)
	if done := assign.Complete(t.Context(), instances.LayOut(t, in), plan); !done.Found && done.Proved {
		t.Error("a packing exists, and was ruled out")
	}
	in, plan = instances.FullDays(rand.New(rand.NewPCG(1, 3)), 20, 999)
	if done := assign.Complete(t.Context(), instances.LayOut(t, in), plan); done.Found || !done.Proved {
		t.Errorf("the days are too short in all; found %v, proved %v", done.Found, done.Proved)
	}
}

// cheapestInAnyOrder is cheapestVehicles over every order of the routes from the given one on that keeps the order of the typed ones.
func cheapestInAnyOrder(in *vrp.Instance, routes []vrp.Route, from int) float64 {
	if from == len(routes) {
		return cheapestVehicles(in, routes)
	}
	least, typedPassed := math.Inf(1), false
	for at, route := range routes[from:] {
		if assign.IsUntyped(route) || !typedPassed {
			moved := slices.Insert(slices.Delete(slices.Clone(routes), from+at, from+at+1), from, route)
			least = min(least, cheapestInAnyOrder(in, moved, from+1))
		}
		typedPassed = typedPassed || !assign.IsUntyped(route)
	}
	return least
}

func TestCompleteAgreesWithEnumerationUnderClocks(t *testing.T) {
	feasible, reordered := 0, 0
	for seed := range instances.Seeds(400) {
		rng := rand.New(rand.NewPCG(seed, 6))
		in := instances.RandomMultiTrip(rng, 3+rng.IntN(80)/79) // four take long to enumerate
		instances.AddClocks(rng, in)
		var routes []vrp.Route
		for i := range in.Customers {
			routes = append(routes, vrp.Route{Type: assign.AnyType, Customers: []int{i + 1}})
		}
		vehicleType, vehicle := rng.IntN(len(in.VehicleTypes)), min(1, rng.IntN(4))
		for r := range rng.IntN(3) {
			routes[r].Type, routes[r].Vehicle = vehicleType, vehicle
		}
		want, got := cheapestInAnyOrder(in, routes, 0), math.Inf(1)
		done := assign.Complete(t.Context(), instances.LayOut(t, in), vrp.Plan{Routes: routes})
		if verdict := in.Check(done.InOrder(done.Plan)); done.Found && verdict.Feasible() {
			got, feasible, reordered = verdict.Cost, feasible+1, reordered+min(1, len(done.Order))
		} else if done.Found && !math.IsInf(want, 1) {
			t.Errorf("seed %d: %v", seed, verdict.Violations)
		}
		if !done.Proved || done.Found != (want < math.Inf(1)) || got > want*(1+1e-8) || got < want*(1-1e-8) {
			t.Errorf("seed %d: cost %v, want %v; found %v, proved %v", seed, got, want, done.Found, done.Proved)
		}
	}
	if feasible < 50 || reordered < 10 {
		t.Errorf("only %d cases had a packing, and %d needed another order", feasible, reordered)
	}
}

// Each trip has a window around its time in a day that is nearly full, and the trips come in no order.
func TestImportPacksManyTripsIntoTheirWindows(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 7))
	in, plan := instances.FullDays(rng, 20, 1100)
	now := 0.0
	for i := range in.Customers {
		c := &in.Customers[i]
		if i%4 == 0 {
			now = 0
		}
		c.Earliest, c.Latest, now = max(0, now+c.X-50), new(now+c.X+50), now+2*c.X
	}
	rng.Shuffle(len(plan.Routes), func(a, b int) { plan.Routes[a], plan.Routes[b] = plan.Routes[b], plan.Routes[a] })
	if days, err := assign.Import(t.Context(), instances.LayOut(t, in), plan); err != nil || len(days) > 20 {
		t.Errorf("%d days, %v", len(days), err)
	}
}
