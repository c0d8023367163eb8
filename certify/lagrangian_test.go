package certify_test

import (
	"bytes"
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"strings"
	"testing"

	"github.com/fleetbound/fleetbound"
	"github.com/fleetbound/fleetbound/internal/bounds/combinatorial"
	"github.com/fleetbound/fleetbound/internal/bounds/qroute"
	"github.com/fleetbound/fleetbound/internal/bounds/singletrip"
	"github.com/fleetbound/fleetbound/internal/certificate"
	"github.com/fleetbound/fleetbound/internal/exact/prooflog"
	"github.com/fleetbound/fleetbound/internal/testing/instances"
	"github.com/fleetbound/fleetbound/internal/testing/oracle"
	"github.com/fleetbound/fleetbound/problem"
	"github.com/fleetbound/fleetbound/vrp"
)

// weighed certifies some steps of a Lagrangian ascent. The bound is 0 if there is none.
func weighed(t *testing.T, in *vrp.Instance, steps int) (bound float64, file []byte) {
	p := instances.LayOut(t, in)
	if combinatorial.Impossible(t.Context(), p) != "" { // a run ends there
		return 0, nil
	}
	single, record := p, prooflog.New(p, nil)
	var relaxed *singletrip.Relaxation
	if p.MultiTrip {
		relaxed, _ = singletrip.New(t.Context(), p, nil)
		single = relaxed.Problem
	}
	ascent := qroute.New(t.Context(), single, nil, 1<<22)
	for ascent != nil && steps > 0 && ascent.Step(t.Context(), math.Inf(1)) {
		steps--
	}
	if ascent == nil || ascent.Best() == nil || ascent.Best().Bound <= 0 {
		return 0, nil
	}
	if bound = ascent.Best().Bound; relaxed != nil {
		bound = relaxed.Bound(bound)
	}
	var written bytes.Buffer
	record.Lagrangian(ascent.Best(), relaxed)
	if err := record.Write(&written, problem.NewIncumbent(p, nil), bound); err != nil {
		t.Fatal(err)
	}
	return bound, written.Bytes()
}

func TestCertifiesLagrangianBounds(t *testing.T) {
	certified := 0
	for seed := range instances.Seeds(120) {
		rng := rand.New(rand.NewPCG(seed, 7))
		random := []func(*rand.Rand, int) *vrp.Instance{instances.Random, instances.RandomMultiTrip, instances.RandomTimed}[seed%3]
		in := random(rng, 1+rng.IntN(50))
		bound, file := weighed(t, in, 1+rng.IntN(12))
		if bound == 0 {
			continue
		}
		certified++
		if verdict := verify(t, in, file); !verdict.Verified || !verdict.Infeasible && *verdict.LowerBound < bound*(1-4e-8) {
			t.Errorf("seed %d: the bound is %v, and the verdict %+v", seed, bound, verdict)
		}
	}
	if certified < 80 {
		t.Errorf("only %d instances had a bound", certified)
	}
}

// Each forgery claims more than the optimum, and raises duals until their objective is enough.
func TestRejectsLagrangianBoundsAboveTheOptimum(t *testing.T) {
	priced := 0
	for seed := range instances.Seeds(250) {
		c := randomCase(seed, 1, 8)
		if seed%5 < 2 {
			c.Instance = instances.RandomTimed(rand.New(rand.NewPCG(seed, 8)), 7)
			_, c.Optimum = oracle.Optimum(c.Instance)
		}
		bound, file := weighed(t, c.Instance, 30)
		if bound == 0 || math.IsInf(c.Optimum, 1) {
			continue
		}
		for attempt := range uint64(6) {
			f := newForgery(t, rand.New(rand.NewPCG(seed, attempt)), file)
			step := f.steps[len(f.steps)-1]
			f.header.LowerBound = c.Optimum * (1 + 1e-6)
			missing := int64(math.Ldexp(c.Optimum*(1+2e-6)-bound, step.Scale))
			for range 4 {
				step.Duals[f.customer()-1] += missing/4 + 1
			}
			for range attempt {
				step.Weights[f.customer()-1] = 1 + f.IntN(60)
			}
			for k, tiers := range step.Tiers {
				if attempt%2 == 1 { // fewer tiers, in any order
					f.Shuffle(len(tiers), func(a, b int) { tiers[a], tiers[b] = tiers[b], tiers[a] })
					step.Tiers[k], step.Times[f.customer()-1] = tiers[:f.IntN(len(tiers)+1)], 1+f.IntN(20)
				}
			}
			f.Shuffle(len(step.Order), func(a, b int) { step.Order[a], step.Order[b] = step.Order[b], step.Order[a] })
			verdict := verify(t, c.Instance, f.file(t))
			if verdict.Verified {
				t.Fatalf("seed %d: a bound above the optimum %v was verified", seed, c.Optimum)
			}
			if strings.Contains(verdict.Reason, "negative reduced cost") {
				priced++
			}
		}
	}
	if priced < 700 {
		t.Errorf("only %d forgeries got as far as pricing", priced)
	}
}

func TestRefusesMalformedWeighSteps(t *testing.T) {
	in := instances.Town(1, 6)
	_, file := weighed(t, in, 5)
	for reason, change := range map[string]func(*certificate.Step){
		"weights: 0 is not":     func(s *certificate.Step) { s.Weights[2] = 0 },
		"weights: 5 is not":     func(s *certificate.Step) { s.Weights = s.Weights[1:] },
		"duals: 5 is not":       func(s *certificate.Step) { s.Duals = s.Duals[1:] },
		"vehicles: 0 is not":    func(s *certificate.Step) { s.Vehicles = nil },
		"one is named twice":    func(s *certificate.Step) { s.Order[0] = s.Order[1] },
		"duals are too large":   func(s *certificate.Step) { s.Vehicles[0] = math.MinInt64 },
		"does not reach":        func(s *certificate.Step) { s.Duals[0] /= 2 },
		"routes weigh too much": func(s *certificate.Step) { s.Weights[0], s.Weights[1] = 4000, 4000 },
	} {
		f := newForgery(t, nil, file)
		change(f.steps[0])
		if verdict := verify(t, in, f.file(t)); !strings.Contains(verdict.Reason, reason) {
			t.Errorf("got %q, want %q", verdict.Reason, reason)
		}
	}
	in.VehicleTypes[0].MaxTrips = 2
	if verdict := verify(t, in, file); !strings.Contains(verdict.Reason, "single trips") {
		t.Errorf("with second trips, got %+v", verdict)
	}
}

// timedTown has vans that are full by load, and lorries that are full by time.
func timedTown() *vrp.Instance {
	in := instances.Town(sampleSeed, 11)
	for i := range in.Customers {
		in.Customers[i].ServiceTime = 30
	}
	in.VehicleTypes[1].MaxDuration = new(220.0)
	return in
}

func TestRefusesMalformedTiers(t *testing.T) {
	file, err := os.ReadFile("testdata/town-timed-v2.cert")
	if err != nil {
		t.Fatal(err)
	}
	if verdict := verify(t, timedTown(), file); !verdict.Verified || math.Abs(*verdict.LowerBound-463.711) > 0.001 {
		t.Fatalf("the sample: got %+v", verdict)
	}
	for reason, change := range map[string]func(*certificate.Step){
		"tiers: 1 is not":          func(s *certificate.Step) { s.Tiers = s.Tiers[1:] },
		"tiers: -1 is not":         func(s *certificate.Step) { s.Tiers[1][0] = -1 },
		"tiers: 5000 is not":       func(s *certificate.Step) { s.Tiers[1][0] = 5000 },
		"times: 0 is not from 11":  func(s *certificate.Step) { s.Times = nil },
		"times: 0 is not from 1 ":  func(s *certificate.Step) { s.Times[3] = 0 },
		"no limit on its duration": func(s *certificate.Step) { s.Tiers[0] = s.Tiers[1] },
		"more than its tiers":      func(s *certificate.Step) { s.Tiers[1] = s.Tiers[1][:len(s.Tiers[1])-1] },
	} {
		f := newForgery(t, nil, file)
		change(f.steps[0])
		if verdict := verify(t, timedTown(), f.file(t)); !strings.Contains(verdict.Reason, reason) {
			t.Errorf("got %q, want %q", verdict.Reason, reason)
		}
	}
}

func TestVerifiesVersion2(t *testing.T) {
	in := instances.Town(sampleSeed, 11)
	file, err := os.ReadFile("testdata/town-v2.cert")
	if err != nil {
		t.Fatal(err)
	}
	if verdict := verify(t, in, file); !verdict.Verified || *verdict.LowerBound < 500 || !strings.Contains(unpack(t, file), `"version":2`) {
		t.Errorf("got %+v", verdict)
	}
}

func TestCertifiesLargeRunsThatAreStopped(t *testing.T) {
	for seed := range uint64(4) {
		in := instances.Town(seed, 110+60*int(seed))
		if seed%2 == 1 {
			in.VehicleTypes[0].MaxTrips = 2
		}
		ctx, stop := context.WithCancel(t.Context())
		rises, bound := 0, 0.0
		result, file := solve(ctx, t, in, fleetbound.Options{Threads: 1 + int(seed/2), Iterations: 500, Progress: func(now fleetbound.Progress) {
			if now.LowerBound != nil && *now.LowerBound > bound {
				if rises, bound = rises+1, *now.LowerBound; rises == 12 {
					stop()
				}
			}
		}})
		stop()
		mustAgree(t, fmt.Sprint("seed ", seed), in, result, file)
		if !strings.Contains(unpack(t, file), `"step":"weigh"`) {
			t.Errorf("seed %d: the bound is not the ascent's", seed)
		}
	}
}
