package certify_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/fleetbound/fleetbound"
	"github.com/fleetbound/fleetbound/internal/certificate"
	"github.com/fleetbound/fleetbound/internal/testing/instances"
	"github.com/fleetbound/fleetbound/internal/testing/oracle"
	"github.com/fleetbound/fleetbound/vrp"
)

func withOptimum(in *vrp.Instance) instances.Case {
	_, optimum := oracle.Optimum(in)
	return instances.Case{Instance: in, Optimum: optimum}
}

func byRoutes(without []string) fleetbound.Options {
	return fleetbound.Options{Threads: 1, Iterations: 1, Without: append(slices.Clip(without), "branch-cut")}
}

func TestCertifiesOrdersAtOneAddress(t *testing.T) {
	for seed := range instances.Seeds(150) {
		rng := rand.New(rand.NewPCG(seed, 13))
		c := withOptimum(instances.ShareAddresses(rng, instances.Random(rng, 4+rng.IntN(7))))
		mustCertify(t, fmt.Sprint("seed ", seed), c, byRoutes(ways[seed%uint64(len(ways))]))
	}
}

// hub has two orders at an address that is the only short way to a third customer, and back.
func hub() *vrp.Instance {
	return &vrp.Instance{
		Customers:    []vrp.Customer{{ID: "a", Demand: 1}, {ID: "b", Demand: 1}, {ID: "beyond", Demand: 1}},
		VehicleTypes: []vrp.VehicleType{{Name: "van", Capacity: 3}},
		Distances:    [][]float64{{0, 1, 1, 50}, {1, 0, 0, 1}, {1, 0, 0, 1}, {50, 1, 1, 0}},
	}
}

func TestARouteComesBackToAnAddressThatIsAShortCut(t *testing.T) {
	mustCertify(t, "hub", instances.Case{Instance: hub(), Optimum: 4}, byRoutes(nil))
}

func TestAnOrderStepNeedsTheSameDistances(t *testing.T) {
	in := hub()
	_, file := solve(t.Context(), t, in, byRoutes(nil))
	for want, addresses := range map[string][][]int{
		"not at one address": {{1, 3}}, "named twice": {{1, 2}, {2, 1}}, "customers of an address": {{1}}, "addresses: 0": {{0, 1}},
	} {
		f := newForgery(t, nil, file)
		f.steps = slices.Insert(f.steps, 0, &certificate.Step{Kind: certificate.Order, Addresses: addresses})
		if verdict := verify(t, in, f.file(t)); verdict.Verified || !strings.Contains(verdict.Reason, want) {
			t.Errorf("%v: got %+v, want a rejection with %q", addresses, verdict, want)
		}
	}
}
