package acceptance

import (
	"fmt"
	"math"
	"math/rand/v2"
	"path/filepath"
	"testing"

	"github.com/fleetbound/fleetbound"
	"github.com/fleetbound/fleetbound/internal/exact/bcp"
	"github.com/fleetbound/fleetbound/internal/testing/instances"
	"github.com/fleetbound/fleetbound/internal/testing/oracle"
	"github.com/fleetbound/fleetbound/vrp"
)

func randomDays(seed uint64, least, most int) instances.Case {
	rng := rand.New(rand.NewPCG(seed, 9))
	instance := instances.RandomMultiTrip(rng, least+rng.IntN(most-least+1))
	_, optimum := oracle.Optimum(instance)
	return instances.Case{Instance: instance, Optimum: optimum}
}

// byDaysAlone keeps the relaxation to trips from settling a case before the tree of days sees it.
func byDaysAlone(without ...string) []string { return append(without, "trip-relaxation") }

func TestProvesTheMultiTripCases(t *testing.T) {
	for _, c := range instances.MultiTrip(t) {
		mustProve(t, c.Instance.Name, c, fleetbound.Options{})
		mustProve(t, c.Instance.Name+" with no search", c, fleetbound.Options{Threads: 1, Iterations: 1, Without: byDaysAlone()})
	}
}

func TestMultiTripAgreesWithExhaustiveSearch(t *testing.T) {
	for seed := range instances.Seeds(200) {
		options := fleetbound.Options{Threads: 1 + int(seed%2), Iterations: int(seed % 3)}
		if seed%5 < 2 {
			options.Without = byDaysAlone()
		}
		mustProve(t, fmt.Sprint("seed ", seed), randomDays(seed, 1, 10), options)
	}
}

func TestNoFeatureCutsOffAMultiTripOptimum(t *testing.T) {
	for seed := range instances.Seeds(10) {
		c := randomDays(1e6+seed, 7, 9)
		for _, feature := range bcp.FeatureNames() {
			for _, without := range [][]string{byDaysAlone(feature, "enumeration"), byDaysAlone(feature)} {
				mustProve(t, fmt.Sprint("seed ", seed, " without ", without), c, fleetbound.Options{Threads: 1, Iterations: 1, Without: without})
			}
		}
	}
}

func TestMultiTripProofsResume(t *testing.T) {
	resumed := 0
	for seed := range instances.Seeds(40) {
		c := randomDays(2e6+seed, 8, 10)
		options := fleetbound.Options{
			Threads: 1, Iterations: 1, Checkpoint: filepath.Join(t.TempDir(), "proof"),
			Without: byDaysAlone("rank-1-cuts", "capacity-cuts", "diving", []string{"mip", "enumeration"}[seed%2]),
		}
		if status := interrupted(t, c, options, "branch on", 1).Status; status == fleetbound.Feasible || status == fleetbound.Unknown {
			resumed++
		}
		mustProve(t, fmt.Sprint("seed ", seed), c, options)
	}
	if resumed < 3 {
		t.Errorf("only %d runs were stopped short", resumed)
	}
}

func TestLongDaysAgreeWithExhaustiveSearch(t *testing.T) {
	for seed := range instances.Seeds(3) {
		instance := instances.Town(seed, 13)
		instance.VehicleTypes = instance.VehicleTypes[:1]
		van := &instance.VehicleTypes[0]
		van.MaxTrips, van.MaxCount, van.FixedCost = 4+int(seed%3), new(1+int(seed%2)), 300
		if seed%3 == 2 {
			van.MaxDistance = new(650.0)
		}
		_, optimum := oracle.Optimum(instance)
		mustProve(t, fmt.Sprint("seed ", seed), instances.Case{Instance: instance, Optimum: optimum}, fleetbound.Options{Iterations: int(seed % 2)})
	}
}

func TestOneVanWithManyTripsIsProved(t *testing.T) {
	instance := instances.Town(1, 40)
	instance.VehicleTypes = []vrp.VehicleType{{Name: "van", Capacity: 60}}
	want := optimum(t, instance) + 500
	instance.VehicleTypes = []vrp.VehicleType{{Name: "van", Capacity: 60, FixedCost: 500, MaxTrips: 40}}
	mustProve(t, "one van", instances.Case{Instance: instance, Optimum: want * (1 + 1e-10)}, fleetbound.Options{})
}

func TestDaysTooShortForAllTripsAreInfeasible(t *testing.T) {
	instance := instances.Town(1, 40)
	instance.VehicleTypes = []vrp.VehicleType{{Name: "van", Capacity: 60, MaxTrips: 40, MaxCount: new(2), MaxDistance: new(400.0)}}
	mustProve(t, "two vans", instances.Case{Instance: instance, Optimum: math.Inf(1)}, fleetbound.Options{})
}
