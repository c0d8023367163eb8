package certify_test

import (
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/fleetbound/fleetbound"
	"github.com/fleetbound/fleetbound/certify"
	"github.com/fleetbound/fleetbound/formats"
	"github.com/fleetbound/fleetbound/internal/certificate"
	"github.com/fleetbound/fleetbound/internal/generate"
	"github.com/fleetbound/fleetbound/internal/testing/instances"
	"github.com/fleetbound/fleetbound/vrp"
)

// lighter returns the instance with one of its rules on loads and choices relaxed.
func lighter(rng *rand.Rand, original *vrp.Instance) *vrp.Instance {
	in := *original
	in.Customers, in.VehicleTypes = slices.Clone(in.Customers), slices.Clone(in.VehicleTypes)
	c, t := &in.Customers[rng.IntN(len(in.Customers))], &in.VehicleTypes[rng.IntN(len(in.VehicleTypes))]
	switch rng.IntN(7) {
	case 0:
		c.Pickup, c.Pickups = 0, nil
	case 1:
		c.Demands = nil
	case 2:
		if c.Penalty == nil {
			c.Penalty = new(in.Distance(0, 1) * rng.Float64())
		} else {
			c.Penalty = new(*c.Penalty * 0.9)
		}
	case 3:
		t.CostPerDuration *= 0.9
	case 4:
		t.MaxStops = nil
	case 5: // less waiting
		c.Earliest *= 0.9
	default: // the order of the stops no longer matters
		for i := range in.Customers {
			in.Customers[i].Pickup, in.Customers[i].Pickups = 0, nil
		}
	}
	if in.Validate() != nil {
		return original
	}
	return &in
}

func TestNoCertificateHoldsOnceALoadOrAChoiceIsRelaxed(t *testing.T) {
	mustRejectOnceRelaxed(t, instances.RandomAllRules, lighter, certificate.Entries)
}

// With so few labels the coarse and the full runs are cut short, and take several turns.
func TestRunsThatAreCutShortChangeNoVerdict(t *testing.T) {
	certify.SetFirstLabels(t, 1)
	for _, c := range instances.AllRules(t) {
		mustCertify(t, c.Instance.Name, c, fleetbound.Options{Threads: 1})
	}
	mustRejectOnceRelaxed(t, instances.RandomAllRules, lighter, certificate.Entries)
}

// These have enough resources for the solver and the verifier to label coarsely first.
func TestCertifiesShapesWithAllRules(t *testing.T) {
	for _, kind := range []string{"mixed", "open", "multi-trip", "range"} {
		in, err := generate.Instance(kind, generate.Options{Customers: 17, Seed: 7, AllRules: true})
		if err != nil {
			t.Fatal(err)
		}
		result, file := solve(t.Context(), t, in, fleetbound.Options{Threads: 1})
		if mustAgree(t, kind, in, result, file); result.Status != fleetbound.Optimal {
			t.Errorf("%s: %s", kind, result.Status)
		}
	}
}

func TestVerifiesVersion5(t *testing.T) {
	in, _, err := formats.ReadFile("testdata/choices.json")
	if err != nil {
		t.Fatal(err)
	}
	file := stored(t, "choices-v5.cert")
	if verdict := verify(t, in, file); !verdict.Optimal || newForgery(t, nil, file).header.Version != 5 {
		t.Errorf("got %+v", verdict)
	}
	for _, word := range []string{`"kind":"unserved"`, `"load":`, `"penalties":`} {
		if !strings.Contains(unpack(t, file), word) {
			t.Errorf("the sample lacks %s", word)
		}
	}
}
