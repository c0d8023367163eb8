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
	"time"

	"github.com/fleetbound/fleetbound"
	"github.com/fleetbound/fleetbound/certify"
	"github.com/fleetbound/fleetbound/formats"
	"github.com/fleetbound/fleetbound/internal/generate"
	"github.com/fleetbound/fleetbound/internal/testing/instances"
	"github.com/fleetbound/fleetbound/internal/testing/oracle"
	"github.com/fleetbound/fleetbound/vrp"
)

// ways make small instances reach every kind of step and row.
var ways = [][]string{
	nil,
	{"enumeration", "trip-relaxation"},
	{"capacity-cuts", "rank-1-cuts", "diving", "hints", "trip-relaxation"},
	{"capacity-cuts", "rank-1-cuts", "enumeration", "diving", "hints"},
	{"enumeration", "arc-fixing", "rank-1-cuts", "trip-relaxation"},
	{"rank-1-cuts", "fleet-branching", "trip-relaxation"},
}

func randomCase(seed uint64, least, most int) instances.Case {
	rng, random := rand.New(rand.NewPCG(seed, 5)), instances.Random
	if rng.IntN(3) == 0 {
		random, most = instances.RandomMultiTrip, max(least, most-2)
	}
	return withOptimum(random(rng, least+rng.IntN(most-least+1)))
}

func solve(ctx context.Context, tb testing.TB, in *vrp.Instance, options fleetbound.Options) (*fleetbound.Result, []byte) {
	tb.Helper()
	var file bytes.Buffer
	options.Certificate = &file
	result, err := fleetbound.Solve(ctx, in, options)
	if err != nil {
		tb.Fatal(err)
	}
	return result, file.Bytes()
}

func verify(tb testing.TB, in *vrp.Instance, file []byte) certify.Verdict {
	tb.Helper()
	verdict, err := certify.Verify(tb.Context(), in, bytes.NewReader(file), certify.Options{MemoryLimit: 1e9})
	if err != nil {
		tb.Fatal(err)
	}
	return verdict
}

// mustAgree holds a certificate to all that its run's result says.
func mustAgree(t *testing.T, name string, in *vrp.Instance, result *fleetbound.Result, file []byte) {
	t.Helper()
	verdict := verify(t, in, file)
	switch {
	case !verdict.Verified:
		t.Errorf("%s: %s, but rejected: %s", name, result.Status, verdict.Reason)
	case verdict.Infeasible != (result.Status == fleetbound.Infeasible) || verdict.Optimal != (result.Status == fleetbound.Optimal):
		t.Errorf("%s: %s, but the verdict is %+v", name, result.Status, verdict)
	case result.LowerBound != nil && math.Abs(*verdict.LowerBound-*result.LowerBound) > 2e-7**result.LowerBound:
		t.Errorf("%s: the bound is %v, and the verified one %v", name, *result.LowerBound, *verdict.LowerBound)
	case (result.Cost == nil) != (verdict.Cost == nil) || result.Cost != nil && *result.Cost != *verdict.Cost:
		t.Errorf("%s: the verdict has another cost than the result", name)
	}
}

func mustCertify(t *testing.T, name string, c instances.Case, options fleetbound.Options) {
	t.Helper()
	options.TimeLimit = 20 * time.Second
	result, file := solve(t.Context(), t, c.Instance, options)
	if infeasible := math.IsInf(c.Optimum, 1); infeasible != (result.Status == fleetbound.Infeasible) ||
		!infeasible && (result.Status != fleetbound.Optimal || math.Abs(*result.Cost-c.Optimum) > 1e-7*c.Optimum) {
		t.Errorf("%s: %s, but the optimum is %v", name, result.Status, c.Optimum)
	}
	mustAgree(t, name, c.Instance, result, file)
}

func TestCertifiesTheKnownCases(t *testing.T) {
	for at, c := range append(instances.SingleTrip(t), instances.MultiTrip(t)...) {
		mustCertify(t, c.Instance.Name, c, fleetbound.Options{})
		without := ways[at%len(ways)]
		mustCertify(t, fmt.Sprint(c.Instance.Name, " without ", without), c, fleetbound.Options{Threads: 1, Iterations: 1, Without: without})
	}
}

func TestCertifiesTheCasesWithClocksAndWithAllRules(t *testing.T) {
	for at, c := range append(instances.Clocks(t), instances.AllRules(t)...) {
		mustCertify(t, c.Instance.Name, c, fleetbound.Options{})
		if without := ways[at/2%len(ways)]; without != nil && at%2 == 0 {
			mustCertify(t, fmt.Sprint(c.Instance.Name, " without ", without), c, fleetbound.Options{Threads: 1, Iterations: 1, Without: without})
		}
	}
}

func TestCertifiesRandomInstances(t *testing.T) {
	for seed := range instances.Seeds(240) {
		options := fleetbound.Options{Threads: 1 + int(seed/6%2), Iterations: 1, Without: ways[seed%uint64(len(ways))]}
		mustCertify(t, fmt.Sprint("seed ", seed), randomCase(seed, 0, 11), options)
	}
}

func TestCertifiesBranchAndCut(t *testing.T) {
	for seed := range instances.Seeds(120) {
		c := instances.Case{Instance: instances.Random(rand.New(rand.NewPCG(seed, 11)), int(seed%10))}
		_, c.Optimum = oracle.Optimum(c.Instance)
		mustCertify(t, fmt.Sprint("seed ", seed), c, fleetbound.Options{Method: "branch-cut", Threads: 1 + int(seed%2), Iterations: 1})
	}
}

// Routes are long and customers close together, so branch-and-cut goes first, and hands its branches on the fleet over.
func TestCertifiesAProofThatIsHandedOver(t *testing.T) {
	handedOver := 0
	for seed := range instances.Seeds(4) {
		in, err := generate.Instance("mixed-clustered", generate.Options{Customers: 26, Seed: seed})
		if err != nil {
			t.Fatal(err)
		}
		result, file := solve(t.Context(), t, in, fleetbound.Options{Threads: 1})
		mustAgree(t, fmt.Sprint("seed ", seed), in, result, file)
		if text := unpack(t, file); strings.Contains(text, `"step":"edges"`) && strings.Contains(text, `"step":"close"`) {
			handedOver++
		}
	}
	if handedOver == 0 {
		t.Error("no certificate has steps of both engines")
	}
}

func reloads(tb testing.TB) instances.Case {
	tb.Helper()
	in, _, err := formats.ReadFile("testdata/reloads.json")
	if err != nil {
		tb.Fatal(err)
	}
	_, optimum := oracle.Optimum(in)
	return instances.Case{Instance: in, Optimum: optimum}
}

func stored(tb testing.TB, name string) []byte {
	tb.Helper()
	file, err := os.ReadFile("testdata/" + name)
	if err != nil {
		tb.Fatal(err)
	}
	return file
}

func TestVerifiesTheSamplesOfTripsAndEdges(t *testing.T) {
	for _, c := range []struct {
		name, step string
		in         *vrp.Instance
	}{
		{"one-van-v1.cert", "trips", oneVan().Instance},
		{"reloads-v4.cert", "split", reloads(t).Instance},
		{"town-v4.cert", "edges", instances.Town(sampleSeed, 11)},
	} {
		file := stored(t, c.name)
		if verdict := verify(t, c.in, file); !verdict.Optimal || !strings.Contains(unpack(t, file), `"step":"`+c.step+`"`) {
			t.Errorf("%s: got %+v, or it lacks the step %q", c.name, verdict, c.step)
		}
	}
}

// oneVan is the instance of a sample with the step "trips", which the solver no longer writes.
func oneVan() instances.Case {
	in := instances.Town(1, 8)
	in.VehicleTypes = []vrp.VehicleType{{Name: "van", Capacity: 60, FixedCost: 500, MaxTrips: 8}}
	_, optimum := oracle.Optimum(in)
	return instances.Case{Instance: in, Optimum: optimum}
}

// These are large enough for short neighbourhoods and many cuts, and are stopped at any point.
func TestCertifiesRunsThatAreStopped(t *testing.T) {
	stopped := 0
	for seed := range instances.Seeds(36) {
		rng, random := rand.New(rand.NewPCG(seed, 6)), instances.Random
		if seed%4 == 3 {
			random = instances.RandomMultiTrip
		}
		in, lines := random(rng, 14+rng.IntN(12)), rng.IntN(60)
		ctx, stop := context.WithCancel(t.Context())
		options := fleetbound.Options{TimeLimit: time.Second / 2, Iterations: 200, Without: ways[seed%uint64(len(ways))], Log: func(string) {
			if lines--; lines < 0 {
				stop()
			}
		}}
		result, file := solve(ctx, t, in, options)
		stop()
		if result.Status == fleetbound.Feasible {
			stopped++
		}
		mustAgree(t, fmt.Sprint("seed ", seed), in, result, file)
	}
	if stopped < 5 {
		t.Errorf("only %d runs were stopped short", stopped)
	}
}

func TestCertifiesAGap(t *testing.T) {
	for seed := range instances.Seeds(60) {
		in, gap := instances.Town(seed, 8+int(seed%8)), []float64{1e-6, 0.02, 0.1}[seed%3]
		for k := 0; seed%2 == 0 && k < len(in.VehicleTypes); k++ { // whole costs
			in.Rounding, in.VehicleTypes[k].CostPerDistance = vrp.RoundNearest, nil
		}
		result, file := solve(t.Context(), t, in, fleetbound.Options{Gap: gap, Threads: 1})
		mustAgree(t, fmt.Sprint("seed ", seed), in, result, file)
	}
}

func TestCertifiesExtremeNumbers(t *testing.T) {
	far := pair()
	far.Customers[0].AllowedTypes, far.Customers[1].Y = []string{"van"}, 1e17
	far.VehicleTypes = []vrp.VehicleType{{Name: "van", Capacity: 2, MaxDistance: new(5.0)}, {Name: "ship", Capacity: 2}}
	mustCertify(t, "one customer far away", instances.Case{Instance: far, Optimum: math.Inf(1)}, fleetbound.Options{})

	for seed := range instances.Seeds(40) {
		in, rng := instances.Town(seed, 8), rand.New(rand.NewPCG(seed, 10))
		for k := 0; seed%4 == 0 && k < len(in.VehicleTypes); k++ {
			in.VehicleTypes[k].FixedCost, in.VehicleTypes[k].CostPerDistance = 0, new(1e-295)
		}
		if seed%4 != 0 { // some roads are missing
			matrix := make([][]float64, len(in.Customers)+1)
			for i := range matrix {
				for j := range matrix {
					matrix[i] = append(matrix[i], []float64{in.Distance(i, j), in.Distance(i, j), 1e18}[rng.IntN(3)])
				}
			}
			in.Distances = matrix
		}
		result, file := solve(t.Context(), t, in, fleetbound.Options{Threads: 1, Iterations: 1, TimeLimit: time.Second, Without: ways[seed%uint64(len(ways))]})
		mustAgree(t, fmt.Sprint("seed ", seed), in, result, file)
	}
}

func TestCertifiesTheSimpleBound(t *testing.T) {
	in := instances.Town(6, 1500)
	result, file := solve(t.Context(), t, in, fleetbound.Options{Iterations: 1})
	if *result.LowerBound <= 0 {
		t.Errorf("the bound is %v", *result.LowerBound)
	}
	mustAgree(t, "1,500 customers", in, result, file)
}

func TestCertifiesTheRelaxationToTrips(t *testing.T) {
	for name, van := range map[string]vrp.VehicleType{
		"one van":            {Name: "van", Capacity: 60, FixedCost: 500, MaxTrips: 40},
		"days are too short": {Name: "van", Capacity: 60, MaxTrips: 40, MaxCount: new(2), MaxDistance: new(400.0)},
	} {
		in := instances.Town(1, 40)
		in.VehicleTypes = []vrp.VehicleType{van}
		result, file := solve(t.Context(), t, in, fleetbound.Options{})
		if mustAgree(t, name, in, result, file); !strings.Contains(unpack(t, file), `"step":"split"`) || result.Status == fleetbound.Feasible {
			t.Errorf("%s: %s, or not by the relaxation", name, result.Status)
		}
	}
}

func TestCertifiesPublishedOptima(t *testing.T) {
	for _, name := range []string{"golden-small/c20_5fsmf.json", "classic/c50_13hvrp.txt", "classic/c50_16fsmd.txt", "open-fleet/open-01.json", "formats/E-n13-k4.vrp", "dethloff/CON8-6.vrpspd"} {
		in := instances.Public(t, name)
		result, file := solve(t.Context(), t, in, fleetbound.Options{})
		if mustAgree(t, name, in, result, file); result.Status != fleetbound.Optimal {
			t.Errorf("%s: %s", name, result.Status)
		}
	}
}
