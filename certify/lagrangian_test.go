package certify_test

import (
	"bytes"
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/fleetbound/fleetbound"
	"github.com/fleetbound/fleetbound/internal/bounds/combinatorial"
	"github.com/fleetbound/fleetbound/internal/bounds/qroute"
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
	ascent := qroute.New(t.Context(), p, nil, 1<<22)
	for ascent != nil && steps > 0 && (ascent.Step(t.Context()) || ascent.Branch(t.Context())) {
		steps--
	}
	if ascent == nil || ascent.Bound() <= 0 {
		return 0, nil
	}
	var written bytes.Buffer
	bound, record := ascent.Bound(), prooflog.New(p, nil)
	record.Lagrangian(ascent.ByCase())
	if err := record.Write(&written, problem.NewIncumbent(p, nil), bound); err != nil {
		t.Fatal(err)
	}
	return bound, written.Bytes()
}

func TestCertifiesLagrangianBounds(t *testing.T) {
	kinds := []func(*rand.Rand, int) *vrp.Instance{instances.Random, instances.RandomMultiTrip, instances.RandomTimed, instances.Extreme}
	seen := map[string]int{}
	for seed := range instances.Seeds(160) {
		rng := rand.New(rand.NewPCG(seed, 7))
		in := kinds[seed%4](rng, 1+rng.IntN(26))
		if seed%5 == 0 {
			instances.AddLoads(rng, in)
		}
		bound, file := weighed(t, in, 1+rng.IntN(120))
		if bound == 0 {
			continue
		}
		verdict := verify(t, in, file)
		// Extreme prices can nearly cancel, and rounding them then costs more.
		if !verdict.Verified || seed%4 < 3 && !verdict.Infeasible && *verdict.LowerBound < bound*(1-4e-8) {
			t.Errorf("seed %d: the bound is %v, and the verdict %+v", seed, bound, verdict)
		}
		for _, word := range []string{"weigh", "cases", "days", "entries", "connect", "count"} {
			if strings.Contains(unpack(t, file), `"`+word+`"`) {
				seen[word]++
			}
		}
	}
	if seen["weigh"] < 100 || seen["cases"] < 5 || seen["days"] < 30 || seen["entries"] < 30 || seen["connect"] < 10 || seen["count"] < 10 {
		t.Errorf("the certificates had only %v", seen)
	}
}

// forgeWeighStep adds at least missing to a step's objective, and makes some other changes.
func (f *forgery) forgeWeighStep(step *certificate.Step, missing int64, changes int) {
	if len(step.Rows) > 0 && f.IntN(2) == 0 {
		step.Rows[f.IntN(len(step.Rows))].Dual += missing + 1
	} else {
		for range 4 {
			step.Duals[f.customer()-1] += missing/4 + 1
		}
	}
	for range changes {
		switch f.IntN(6) {
		case 0:
			step.Weights[f.customer()-1], step.Load = 1+f.IntN(60), pick(f, step.Load, f.IntN(3))
		case 1:
			for _, byRing := range step.Days {
				resource, factor := f.IntN(2), 3*f.Float64()
				for ring := f.IntN(2) * f.IntN(len(byRing)); ring < len(byRing); ring++ {
					byRing[ring][resource] *= factor
				}
			}
		case 2:
			for at := range step.Rows {
				step.Rows[at].Unit = 1 + f.Int64N(1+step.Rows[at].Unit)
			}
		case 3:
			for k, tiers := range step.Tiers { // fewer tiers, in any order
				f.Shuffle(len(tiers), func(a, b int) { tiers[a], tiers[b] = tiers[b], tiers[a] })
				step.Tiers[k], step.Times[f.customer()-1] = tiers[:f.IntN(len(tiers)+1)], 1+f.IntN(20)
			}
		case 4:
			f.Shuffle(len(step.Rings), func(a, b int) { step.Rings[a], step.Rings[b] = step.Rings[b], step.Rings[a] })
		case 5:
			set := f.Perm(len(step.Duals))[:1+f.IntN(len(step.Duals))]
			for at := range set {
				set[at]++
			}
			row := certificate.Row{Kind: certificate.Connect, Customers: set, Types: []int{f.IntN(len(step.Vehicles))}}
			row.Dual, step.Duals[set[0]-1] = max(0, missing), step.Duals[set[0]-1]+max(0, missing)
			step.Rows = append(step.Rows, row)
		}
	}
	f.Shuffle(len(step.Order), func(a, b int) { step.Order[a], step.Order[b] = step.Order[b], step.Order[a] })
}

// Each forgery claims more than the optimum, and raises duals until their objective is enough.
func TestRejectsLagrangianBoundsAboveTheOptimum(t *testing.T) {
	priced := 0
	for seed := range instances.Seeds(250) {
		c := randomCase(seed, 1, 8)
		if seed%5 < 2 {
			c.Instance = instances.RandomTimed(rand.New(rand.NewPCG(seed, 8)), 7)
			_, c.Optimum = oracle.Optimum(c.Instance)
		} else if seed%5 == 2 {
			instances.AddLoads(rand.New(rand.NewPCG(seed, 8)), c.Instance)
			c = withOptimum(c.Instance)
		}
		bound, file := weighed(t, c.Instance, 80)
		if bound == 0 || math.IsInf(c.Optimum, 1) {
			continue
		}
		for attempt := range uint64(6) {
			f := newForgery(t, rand.New(rand.NewPCG(seed, attempt)), file)
			f.header.LowerBound = c.Optimum * (1 + 1e-6)
			for _, step := range f.steps {
				if step.Kind == certificate.Weigh {
					f.forgeWeighStep(step, int64(math.Ldexp(c.Optimum*(1+2e-6)-bound, step.Scale)), int(attempt))
				} else if step.Kind == certificate.Count && attempt == 5 {
					step.At += f.IntN(3) - 1
				}
			}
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
	withRow := func(row certificate.Row) func(*certificate.Step) {
		return func(s *certificate.Step) { s.Rows = append(s.Rows, row) }
	}
	withDays := func(days ...[][2]float64) func(*certificate.Step) {
		return func(s *certificate.Step) { s.Days, s.Rings = days, []int{0, 0, 0, 0, 0, 1} }
	}
	free := make([][2]float64, 2)
	asCount := func(at int, types ...int) func(*certificate.Step) {
		return func(s *certificate.Step) { *s = certificate.Step{Kind: certificate.Count, Types: types, At: at} }
	}
	for reason, change := range map[string]func(*certificate.Step){
		"weights: 0 is not":       func(s *certificate.Step) { s.Weights[2] = 0 },
		"weights: 5 is not":       func(s *certificate.Step) { s.Weights = s.Weights[1:] },
		"duals: 5 is not":         func(s *certificate.Step) { s.Duals = s.Duals[1:] },
		"vehicles: 0 is not":      func(s *certificate.Step) { s.Vehicles = nil },
		"one is named twice":      func(s *certificate.Step) { s.Order[0] = s.Order[1] },
		"duals are too large":     func(s *certificate.Step) { s.Vehicles[0] = math.MinInt64 },
		"does not reach":          func(s *certificate.Step) { s.Duals[0] /= 2 },
		"routes weigh too much":   func(s *certificate.Step) { s.Weights[0], s.Weights[1] = 4000, 4000 },
		"days: 1 is not":          withDays(free),
		"must be positive":        withDays([][2]float64{{-1, 0}, {-1, 0}}, free),
		"limit that the type has": withDays(free, [][2]float64{{0, 0}, {0, 1}}),
		"prices for rings: 0":     withDays(free, nil),
		"prices for rings: 17":    withDays(free, make([][2]float64, 17)),
		"rings: 1 is not from 0":  withDays(free, free[:1]),
		"rings: 0 is not from 6":  func(s *certificate.Step) { s.Days, s.Rings = [][][2]float64{free, free}, nil },
		"number of types: 0":      asCount(1),
		"number of types: 2":      asCount(1, 0, 1),
		"types: 2 is not":         asCount(1, 2),
		"at: -1 is not":           asCount(-1, 0),
		"at: 6 is not":            asCount(6, 0),
		"still open":              asCount(1, 0),
		"must be capacity cuts":   withRow(certificate.Row{Kind: certificate.Touches, Customers: []int{1}, Unit: 1}),
		"cuts with customers":     withRow(certificate.Row{Kind: certificate.Connect, Types: []int{0}}),
		"no negative dual":        withRow(certificate.Row{Kind: certificate.Connect, Customers: []int{1}, Dual: -1}),
		"are too large":           withRow(certificate.Row{Kind: certificate.Connect, Customers: []int{1}, Dual: math.MaxInt64}),
		"customers: 7 is not":     withRow(certificate.Row{Kind: certificate.Entries, Customers: []int{7}, Unit: 1}),
		"customers: one is named": withRow(certificate.Row{Kind: certificate.Entries, Customers: []int{1, 1}, Unit: 1}),
		"needs a demand":          withRow(certificate.Row{Kind: certificate.Entries, Unit: 1}),
		"a unit":                  withRow(certificate.Row{Kind: certificate.Entries, Customers: []int{1}}),
		"is not negative":         withRow(certificate.Row{Kind: certificate.Entries, Customers: []int{1}, Unit: 1, Dual: -1}),
		"too large":               withRow(certificate.Row{Kind: certificate.Entries, Customers: []int{1}, Unit: 1, Dual: math.MaxInt64}),
	} {
		f := newForgery(t, nil, file)
		change(f.steps[0])
		if verdict := verify(t, in, f.file(t)); !strings.Contains(verdict.Reason, reason) {
			t.Errorf("got %q, want %q", verdict.Reason, reason)
		}
	}
}

// A bound is true for the instance that it was made for, and each change here makes a cheaper plan possible.
func TestRejectsLagrangianBoundsForLooserDays(t *testing.T) {
	village := func() *vrp.Instance {
		in := instances.Town(1, 6)
		for i := range in.Customers {
			c := &in.Customers[i]
			c.X, c.Y, c.Demand, c.ServiceTime = in.Depot.X+100, in.Depot.Y, 1, 10
		}
		in.VehicleTypes = []vrp.VehicleType{{Name: "van", Capacity: 1, FixedCost: 1000, MaxTrips: 6, MaxDuration: new(420.0)}}
		return in
	}
	bound, file := weighed(t, village(), 100)
	if verdict := verify(t, village(), file); !verdict.Verified || bound < 4190 || !strings.Contains(unpack(t, file), `"version":4`) {
		t.Fatalf("the bound is %v, and the verdict %+v", bound, verdict)
	}
	for name, change := range map[string]func(*vrp.Instance){
		"a longer day":  func(in *vrp.Instance) { in.VehicleTypes[0].MaxDuration = new(630.0) },
		"a faster van":  func(in *vrp.Instance) { in.VehicleTypes[0].Speed = 2 },
		"a larger van":  func(in *vrp.Instance) { in.VehicleTypes[0].Capacity = 2 },
		"a cheaper van": func(in *vrp.Instance) { in.VehicleTypes[0].FixedCost = 990 },
	} {
		in := village()
		if change(in); !strings.Contains(verify(t, in, file).Reason, "negative reduced cost") {
			t.Errorf("with %s, got %+v", name, verify(t, in, file))
		}
	}
	f := newForgery(t, nil, file)
	f.steps[0].Days[0] = slices.Repeat([][2]float64{{0, 1e300}}, len(f.steps[0].Days[0]))
	if verdict := verify(t, village(), f.file(t)); !strings.Contains(verdict.Reason, "too large") {
		t.Errorf("with a huge price, got %+v", verdict)
	}
	f = newForgery(t, nil, file)
	f.steps[0].Days[0][0][1] /= 2
	f.steps[0].Rings = slices.Repeat([]int{1}, 6)
	if verdict := verify(t, village(), f.file(t)); !strings.Contains(verdict.Reason, "rings must have the same prices") {
		t.Errorf("with prices by ring for a van that reloads, got %+v", verdict)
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
