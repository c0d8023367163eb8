package soak

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"flag"
	"fmt"
	"maps"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"testing"
	"time"

	"github.com/fleetbound/fleetbound"
	"github.com/fleetbound/fleetbound/certify"
	"github.com/fleetbound/fleetbound/formats"
	"github.com/fleetbound/fleetbound/internal/exact/bcp"
	"github.com/fleetbound/fleetbound/internal/generate"
	"github.com/fleetbound/fleetbound/internal/rules"
	"github.com/fleetbound/fleetbound/internal/testing/instances"
	"github.com/fleetbound/fleetbound/internal/testing/oracle"
	"github.com/fleetbound/fleetbound/vrp"
)

var (
	first     = flag.Uint64("first", 0, "the first seed")
	tiny      = flag.Uint64("tiny", 150, "how many tiny instances to hold to the exhaustive search")
	clocks    = flag.Uint64("clocks", 80, "the same, with the rules on times, depots and roads")
	allRules  = flag.Uint64("all-rules", 80, "the same, with every rule")
	certified = flag.Uint64("certified", 4, "how many instances of 15 to 40 customers to hold to their certificates")
	shapes    = flag.Uint64("shapes", 7, "how many generated instances of 12 to 26 customers to prove with each engine")
	keep      = flag.String("keep", "", "a folder for the instances that fail")
)

// faultySeeds have a type whose reloads save nothing, and limits so wide that the edge model's rows were nearly parallel.
var faultySeeds = []uint64{303432, 500027, 500713}

// faultyClockSeeds have a travel time of 10¹⁷ beside narrow windows, a route cheaper than the box of the duals allows,
// a first plan of 10¹², no first plan and far too low a reference cost (three times), a window missed by 10⁻¹⁶ of a shift, and times
// too fine for their clock.
var faultyClockSeeds = []uint64{12, 188, 670, 11393, 12110, 44548, 12280, 5665}

// faultyLoadSeeds have an optional customer of over 10¹¹ vehicle loads (twice), a huge way back that no open route
// takes, loads too fine for labelling, waiting that is paid on a clock that counts from 1970, and cycles that only
// the limit on trips ends (twice). One waits from a deadline whose tolerance is longer than all of its driving. The last has
// no plan, and edges so dear that only an LP without costs shows it.
var faultyLoadSeeds = []uint64{2283, 6151, 9289, 13276, 15754, 23709, 24106, 46365, 49714}

// faultyLargerSeeds have windows so wide beside the driving that walks limited by time alone go round and round,
// paid waiting in a proof that there is no plan, and far more labels in the verifier's coarse run than in its full one.
var faultyLargerSeeds = []uint64{1013, 215, 249}

// faultyShapeSeeds have a trip that is shorter than the cheapest one through its customers.
var faultyShapeSeeds = []uint64{7}

// sumError is the fraction by which two sums of one plan's costs may differ.
const sumError = 2e-15

// trial is one run on one instance.
type trial struct {
	*testing.T
	seed    uint64
	in      *vrp.Instance
	bound   bool // run Bound and not Solve
	options fleetbound.Options
	// optimum is +Inf where there is no plan, and NaN where it is not known.
	optimum float64
	counts  map[string]int
}

// eachSeed runs so many seeds, and those that once found a fault. It logs how often each outcome came about.
func eachSeed(t *testing.T, count uint64, run func(*trial, *rand.Rand), faulty ...uint64) {
	t.Helper()
	counts := map[string]int{}
	for seed := *first; seed < *first+count; seed++ {
		faulty = append(faulty, seed)
	}
	for _, seed := range faulty {
		run(&trial{T: t, seed: seed, optimum: math.NaN(), counts: counts}, rand.New(rand.NewPCG(seed, 12)))
	}
	for _, outcome := range slices.Sorted(maps.Keys(counts)) {
		t.Logf("%7d %s", counts[outcome], outcome)
	}
}

func (t *trial) fail(kind, format string, args ...any) {
	o := t.options
	t.counts[kind]++
	t.Errorf("seed %d: %s: %s (%d customers, method %q %v, backend %q, threads %d, iterations %d, without %v, certificate %t)", t.seed, kind,
		fmt.Sprintf(format, args...), len(t.in.Customers), o.Method, o.Parameters, o.Backend, o.Threads, o.Iterations, o.Without, o.Certificate != nil)
	if *keep != "" {
		var text bytes.Buffer
		if err := errors.Join(formats.WriteJSON(&text, t.in), os.WriteFile(filepath.Join(*keep, fmt.Sprint(t.seed, ".json")), text.Bytes(), 0o600)); err != nil {
			t.Error(err)
		}
	}
}

func pick[T any](rng *rand.Rand, values ...T) T { return values[rng.IntN(len(values))] }

// chooseProof switches features off at random. With the search all but off, the proof must find the optimum itself.
func (t *trial) chooseProof(rng *rand.Rand) {
	t.options.Iterations, t.bound = pick(rng, 0, 1), rng.IntN(5) == 0
	off := pick(rng, 0, 0, 0.2, 0.5)
	for _, feature := range bcp.FeatureNames() {
		if rng.Float64() < off {
			t.options.Without, t.options.TimeLimit = append(t.options.Without, feature), 5*time.Second
		}
	}
}

// run returns nil where the method refuses the instance or fails. It holds each bound on the way to the optimum.
func (t *trial) run() *fleetbound.Result {
	highest := 0.0
	t.options.Progress = func(p fleetbound.Progress) {
		if p.LowerBound != nil {
			highest = max(highest, *p.LowerBound)
		}
	}
	engine := fleetbound.Solve
	if t.bound {
		engine = fleetbound.Bound
	}
	result, err := engine(t.Context(), t.in, t.options)
	if _, refused := errors.AsType[*fleetbound.InputError](err); refused && t.options.Method != "auto" {
		return nil
	} else if err != nil {
		t.fail("error", "%v", err)
		return nil
	}
	if result.Status == fleetbound.Infeasible {
		highest = math.Inf(1)
	} else if result.LowerBound != nil {
		highest = max(highest, *result.LowerBound)
	}
	if highest > t.optimum*(1+sumError) {
		t.fail("false claim", "%s with the bound %v, and the optimum is %v", result.Status, highest, t.optimum)
	}
	if result.Cost != nil && *result.Cost < t.optimum*(1-sumError) {
		t.fail("false plan", "it costs %v, and the optimum is %v", *result.Cost, t.optimum)
	}
	// The JSON is read so that this file also compiles against a release without the field.
	if text, _ := json.Marshal(result); bytes.Contains(text, []byte(`"fault":"the engine crashed`)) {
		t.fail("crash", "%s", text)
	} else if bytes.Contains(text, []byte(`"fault"`)) {
		t.counts["runs in which an integer solver gave up or was wrong"]++
	}
	return result
}

// mustBeSettled also counts the optimal plans whose bound is within a cent.
func (t *trial) mustBeSettled(result *fleetbound.Result) {
	switch {
	case result.Status == fleetbound.Infeasible:
		t.counts["infeasible"]++
	case result.Status != fleetbound.Optimal && t.dependsOnRounding():
		t.counts["not settled, where a route that is late or overloaded by less than labelling's rounding would be better"]++
	case result.Cost != nil && result.LowerBound != nil && (result.Status != fleetbound.Optimal || missesCent(result)) &&
		*result.Cost-*result.LowerBound < t.waitingMargin():
		t.counts["settled but for the rounding of its paid waiting"]++
	case result.Status != fleetbound.Optimal:
		text, _ := json.Marshal([]any{result.Cost, result.LowerBound, result.Seconds})
		t.fail("not settled", "cost, bound and seconds %s, and the optimum is %v", text, t.optimum)
	case *result.Cost-*result.LowerBound < 0.01:
		t.counts["optimal to a cent"]++
	case *result.Cost < 1e7:
		t.fail("not to a cent", "cost %v, bound %v", *result.Cost, *result.LowerBound)
	default:
		t.counts["optimal to one part in a million, at a cost above 10⁷"]++
	}
}

func missesCent(result *fleetbound.Result) bool {
	return result.Status == fleetbound.Optimal && *result.Cost < 1e7 && *result.Cost-*result.LowerBound >= 0.01
}

// waitingMargin is at least what labelling leaves unpaid of a plan's waiting, to allow for the rounding of its clock.
func (t *trial) waitingMargin() (margin float64) {
	if !t.paysForWaiting() {
		return 0
	}
	p := instances.LayOut(t, t.in)
	for _, vehicle := range p.Types {
		// No move counts for more than twice the last deadline or opening, or the limit on a day.
		times := slices.Concat(p.Earliest, p.Latest)
		for leg := range (p.N + 1) * (p.N + 1) {
			if !math.IsInf(vehicle.MaxDuration, 1) {
				times = append(times, min(vehicle.MaxDuration, vehicle.Roads.Time(leg/(p.N+1), leg%(p.N+1))))
			}
		}
		clock := slices.Max(slices.DeleteFunc(times, func(time float64) bool { return math.IsInf(time, 1) }))
		margin += vehicle.TimeRate * float64(vehicle.Max) * 32 * p.ClockRounding() * 4 * float64(p.N) * clock
	}
	return margin
}

// dependsOnRounding reports whether the optimum falls once each limit on time, and with pickups each capacity, is widened
// by the margin that labelling allows for rounding. Its bound cannot then reach the optimum.
func (t *trial) dependsOnRounding() bool {
	wide, clock := *t.in, 0.0
	wide.Customers, wide.VehicleTypes, wide.Depots = slices.Clone(wide.Customers), slices.Clone(wide.VehicleTypes), slices.Clone(wide.Depots)
	limits := []**float64{&wide.DepotWindow.Latest}
	for d := range wide.Depots {
		limits = append(limits, &wide.Depots[d].Latest)
	}
	for k := range wide.VehicleTypes {
		limits = append(limits, &wide.VehicleTypes[k].Latest, &wide.VehicleTypes[k].MaxDuration)
		if slices.Contains(t.in.Rules(), vrp.RulePickups) && wide.VehicleTypes[k].Capacity > 1e6 { // or it has too few digits to be rounded
			wide.VehicleTypes[k].Capacity = min(wide.VehicleTypes[k].Capacity*(1+1e-12), 1e18)
		}
	}
	for i, c := range wide.Customers {
		limits, clock = append(limits, &wide.Customers[i].Latest), max(clock, c.Earliest)+c.ServiceTime
	}
	for _, limit := range limits {
		if *limit != nil {
			*limit = new(min(**limit+clock*float64(len(wide.Customers)+4)*0x1p-48, 1e18))
		}
	}
	_, optimum := oracle.Optimum(&wide)
	return optimum < t.optimum
}

func (t *trial) runCertified() *fleetbound.Result {
	var file bytes.Buffer
	t.options.Certificate = &file
	result := t.run()
	if result == nil {
		return nil
	}
	ctx, cancel := context.WithTimeout(t.Context(), 5*time.Minute) // so that a verifier that hangs names its seed
	defer cancel()
	switch verdict, err := certify.Verify(ctx, t.in, &file, certify.Options{}); {
	case err != nil || !verdict.Verified:
		t.fail("certificate rejected", "%s %v", verdict.Reason, err)
	case verdict.Infeasible != (result.Status == fleetbound.Infeasible) || verdict.Optimal != (result.Status == fleetbound.Optimal):
		t.fail("certificate disagrees", "%s, but the verdict is %+v", result.Status, verdict)
	case result.LowerBound != nil && math.Abs(*verdict.LowerBound-*result.LowerBound) > 1e-6**result.LowerBound:
		t.fail("certificate disagrees", "the bound is %v, and the verified one %v", *result.LowerBound, *verdict.LowerBound)
	case verdict.LowerBound != nil && *verdict.LowerBound > t.optimum*(1+sumError):
		t.fail("false claim", "the verified bound is %v, and the optimum %v", *verdict.LowerBound, t.optimum)
	default:
		t.counts["certificates verified"]++
	}
	return result
}

// checkUntyped has Check choose the vehicles for the routes of an optimal plan.
func (t *trial) checkUntyped(plan vrp.Plan) {
	for r := range plan.Routes {
		plan.Routes[r].Type, plan.Routes[r].Vehicle = -1, 0
	}
	verdicts, _, err := fleetbound.Check(t.Context(), t.in, []formats.PlanFile{{Plan: plan}}, fleetbound.Options{Method: "none"})
	switch {
	case err != nil || !verdicts[0].Valid:
		t.fail("false claim", "check does not find an optimal plan valid: %+v, %v", verdicts, err)
	case !verdicts[0].CheaperVehiclesPossible && *verdicts[0].Cost > t.optimum+max(min(0.005, 1e-8*t.optimum), 5*sumError*t.optimum):
		t.fail("false claim", "check's cheapest vehicles cost %v, and the optimum is %v", *verdicts[0].Cost, t.optimum)
	}
}

// paysForWaiting reports whether a plan can cost more than its edges do.
func (t *trial) paysForWaiting() bool {
	return slices.Contains(t.in.Rules(), vrp.RuleCostPerDuration) && slices.Contains(t.in.Rules(), vrp.RuleWindows)
}

// forceEachEngine settles the instance by branch-and-cut alone, and by branch-cut-and-price alone. If some customers
// overfill a day by less than the LP can see, the edge model must rule out each of their orders. So it may run out of time.
// With loads of 17 digits its bound may also end a few cents short. Both may happen on at most one instance in a thousand.
// It sees less of loads and choices, and has only 5 s for those, so there it is one in a hundred.
func (t *trial) forceEachEngine(common fleetbound.Options, run func() *fleetbound.Result) {
	common.Iterations = t.options.Iterations
	for method, without := range map[string][]string{"branch-cut": nil, "auto": {"branch-cut"}} {
		t.options = common
		t.options.Method, t.options.Without = method, without
		if method == "branch-cut" && t.paysForWaiting() {
			t.options.TimeLimit = 20 * time.Millisecond
			t.counts["runs of branch-cut for its bound alone, since waiting is paid"]++
			run()
			continue
		}
		oneIn := uint64(1000)
		if method == "branch-cut" && rules.Unhandled(instances.LayOut(t, t.in), rules.WithClocks) != "" {
			t.options.TimeLimit, oneIn = 5*time.Second, 100
		}
		result := run()
		if result == nil {
			continue
		}
		const late = "runs of branch-cut that ran out of time or missed a cent"
		if t.counts[fmt.Sprint("runs of ", method, " without ", without)]++; method == "branch-cut" &&
			(missesCent(result) || result.Seconds >= t.options.TimeLimit.Seconds()) && uint64(t.counts[late]+1)*oneIn <= max(*tiny, *clocks, *allRules) {
			t.counts[late]++
		} else {
			t.mustBeSettled(result)
		}
	}
}

func TestTinyInstancesAgreeWithExhaustiveSearch(t *testing.T) {
	eachSeed(t, *tiny, holdToOracle(func(*rand.Rand, *vrp.Instance) {}), faultySeeds...)
}

func TestTinyInstancesWithClocksAgreeWithExhaustiveSearch(t *testing.T) {
	eachSeed(t, *clocks, holdToOracle(instances.AddClocks), faultyClockSeeds...)
}

func TestTinyInstancesWithAllRulesAgreeWithExhaustiveSearch(t *testing.T) {
	eachSeed(t, *allRules, holdToOracle(instances.AddAllRules), faultyLoadSeeds...)
}

// holdToOracle returns a trial on an instance of the first rules, to which addRules may add others.
func holdToOracle(addRules func(*rand.Rand, *vrp.Instance)) func(*trial, *rand.Rand) {
	return func(t *trial, rng *rand.Rand) {
		// The models take long past five customers.
		other, customers := pick(rng, "compact", "flow", "compact", "flow", "open-cg", "root", "golden-path", "golden-tree"), 1+rng.IntN(9)
		if rng.IntN(4) != 0 {
			other = ""
		} else if other == "compact" || other == "flow" || other == "open-cg" {
			customers = 2 + rng.IntN(4)
		}
		draw := instances.Extreme
		if customers >= 7 && rng.IntN(3) == 0 {
			draw = instances.Sparse
		}
		var plan vrp.Plan
		for try := 0; try < 2 && len(plan.Routes) == 0; try++ { // or a third would have no plan
			if t.in = draw(rng, customers); t.seed%5 == 0 {
				instances.ShareAddresses(rng, t.in)
			}
			addRules(rng, t.in)
			plan, t.optimum = oracle.Optimum(t.in)
		}
		if len(plan.Routes) > 0 {
			t.checkUntyped(plan)
		}
		common := fleetbound.Options{Threads: pick(rng, 1, 1, 1, 2), Seed: t.seed, Backend: pick(rng, "auto", "lpsolve", "cbc"), TimeLimit: time.Minute}

		t.options = common
		t.options.Method = "auto"
		t.chooseProof(rng)
		run := pick(rng, t.run, t.run, t.runCertified)
		result := run()
		if result != nil && t.options.Without != nil && result.Seconds >= t.options.TimeLimit.Seconds() {
			// Without its cuts or its branching on the fleet, even a tiny proof can take long.
			t.counts["settled only with all features"]++
			t.options.Without, t.options.TimeLimit = nil, common.TimeLimit
			result = run()
		}
		if result != nil {
			t.mustBeSettled(result)
		}
		t.forceEachEngine(common, run)
		if other == "" {
			return
		}
		t.options, t.bound = common, other != "compact" && other != "flow" && other != "open-cg"
		if t.options.Method = other; other == "open-cg" {
			t.options.Parameters = map[string]string{"pricer": pick(rng, "mip", "labelling")}
		} else if !t.bound {
			t.options.Parameters = pick(rng, nil, map[string]string{"cutoff": "none"})
		}
		if result := t.run(); result != nil {
			if t.counts["runs of "+other]++; other == "compact" || other == "flow" {
				t.mustBeSettled(result)
			}
		}
	}
}

// These are too large to search exhaustively. A run without a certificate takes other steps, and must agree too.
func TestLargerInstancesAgreeWithTheirCertificates(t *testing.T) {
	eachSeed(t, *certified, func(t *trial, rng *rand.Rand) {
		if t.in = instances.Extreme(rng, 15+rng.IntN(26)); t.seed%2 == 1 {
			instances.AddClocks(rng, t.in)
		}
		if t.seed%4 >= 2 {
			instances.AddLoads(rng, t.in)
		}
		t.options = fleetbound.Options{Method: "auto", Threads: 1, Seed: t.seed, TimeLimit: 2 * time.Second}
		plain := t.run()
		result := t.runCertified()
		if plain == nil || result == nil {
			return
		}
		t.counts[string(result.Status)]++
		for _, pair := range [][2]*fleetbound.Result{{plain, result}, {result, plain}} {
			bounded, cost := pair[0], pair[1].Cost
			if cost != nil && (bounded.Status == fleetbound.Infeasible || bounded.LowerBound != nil && *bounded.LowerBound > *cost*(1+sumError)) {
				t.fail("false claim", "one run is %s, with a bound above another's plan of %v", bounded.Status, *cost)
			}
		}
	}, faultyLargerSeeds...)
}

// Only from about 20 customers on do the two engines work together, so tiny instances never test that. Each run's bound is
// held to the best plan of all three.
func TestTheEnginesAgreeOnEveryShape(t *testing.T) {
	eachSeed(t, *shapes, func(t *trial, rng *rand.Rand) {
		kinds := generate.Shapes()
		var err error
		kind, options := kinds[t.seed*7%uint64(len(kinds))].Name, generate.Options{Customers: 12 + rng.IntN(15), Seed: t.seed, AllRules: t.seed/2%2 == 1}
		if t.in, err = generate.Instance(kind, options); err != nil {
			t.Fatal(err)
		}
		bound, cost := 0.0, math.Inf(1)
		for _, t.options = range []fleetbound.Options{{Method: "auto"}, {Method: "branch-cut"}, {Method: "auto", Without: []string{"branch-cut", "addresses"}}} {
			t.options.Threads, t.options.Iterations, t.options.TimeLimit = pick(rng, 1, 2), pick(rng, 0, 1), time.Second/2
			if result := t.runCertified(); result != nil && result.Cost != nil && result.LowerBound != nil {
				bound, cost = max(bound, *result.LowerBound), min(cost, *result.Cost)
				t.counts[string(result.Status)]++
			}
		}
		if bound > cost*(1+sumError) {
			t.fail("false claim", "%s has the bound %v in one run, and a plan of %v in another", t.in.Name, bound, cost)
		}
	}, faultyShapeSeeds...)
}
