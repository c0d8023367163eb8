package certify_test

import (
	"math"
	"math/rand/v2"
	"os"
	"testing"

	"github.com/fleetbound/fleetbound"
	"github.com/fleetbound/fleetbound/formats"
	"github.com/fleetbound/fleetbound/internal/certificate"
	"github.com/fleetbound/fleetbound/internal/testing/instances"
	"github.com/fleetbound/fleetbound/internal/testing/oracle"
)

func TestVerifiesVersion3(t *testing.T) {
	in, _, err := formats.ReadFile("../testdata/claims/no-cuts.json")
	if err != nil {
		t.Fatal(err)
	}
	file, err := os.ReadFile("testdata/no-cuts-v3.cert")
	if err != nil {
		t.Fatal(err)
	}
	if verdict := verify(t, in, file); !verdict.Optimal || *verdict.Cost-*verdict.LowerBound > 0.05 || newForgery(t, nil, file).header.Version != 3 {
		t.Errorf("got %+v", verdict)
	}
}

// The checker's sum of this plan's cost is rounded down, to a last digit below the bound that is proved.
func TestABoundIsNotAboveItsOwnPlan(t *testing.T) {
	in, _, err := formats.ReadFile("testdata/last-digit.json")
	if err != nil {
		t.Fatal(err)
	}
	_, file := solve(t.Context(), t, in, fleetbound.Options{Threads: 1, Seed: 187698, Backend: "lpsolve"})
	if verdict := verify(t, in, file); !verdict.Optimal {
		t.Errorf("got %+v", verdict)
	}
}

// The later steps prove the shrunk optimum, so only the step's own argument stands against a false claim.
func TestNoShrinkStepProvesTooMuch(t *testing.T) {
	shrunk := 0
	for seed := range instances.Seeds(250) {
		rng := rand.New(rand.NewPCG(seed, 8))
		in := instances.Extreme(rng, 2+rng.IntN(4))
		if seed%3 == 0 {
			instances.AddAllRules(rng, in)
		}
		_, optimum := oracle.Optimum(in)
		_, file := solve(t.Context(), t, in, fleetbound.Options{Threads: 1, Iterations: 1})
		if f := newForgery(t, rng, file); math.IsInf(optimum, 1) || len(f.steps) == 0 || f.steps[0].Kind != certificate.Shrink {
			continue
		}
		shrunk++
		for range 20 {
			f := newForgery(t, rng, file)
			step, factor := f.steps[0], pick(f, 0, 0.01, 0.5, 1, 1+1e-9, 1.001, 2, 1000)
			switch f.IntN(4) {
			case 0:
				step.Unit *= factor
			case 1:
				step.NewUnit *= factor
			case 2:
				step.Fixed[f.IntN(len(step.Fixed))] *= factor
			default:
				for _, changes := range [][][2]float64{step.Distances, step.Penalties} {
					for at := range changes {
						changes[at][f.IntN(2)] *= factor
					}
				}
			}
			f.header.LowerBound = optimum*(1+1e-14) + pick(f, 1e-3, 1, optimum/1000)
			if verify(t, in, f.file(t)).Verified {
				t.Errorf("seed %d: %v was verified by %+v, and the optimum is %v", seed, f.header.LowerBound, step, optimum)
			}
		}
	}
	if shrunk < 40 {
		t.Errorf("only %d certificates had the step", shrunk)
	}
}
