package colgen_test

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/fleetbound/fleetbound/colgen"
	"github.com/fleetbound/fleetbound/formulations"
	"github.com/fleetbound/fleetbound/internal/testing/instances"
	"github.com/fleetbound/fleetbound/mip"
	"github.com/fleetbound/fleetbound/mip/clp"
	"github.com/fleetbound/fleetbound/pricing"
	"github.com/fleetbound/fleetbound/problem"
	"github.com/fleetbound/fleetbound/vrp"
)

// everyOrder lists the routes that fit and that go on from some stops.
func everyOrder(p *problem.Problem, start problem.Route) (routes []problem.Route) {
	for i := 1; i <= p.N; i++ {
		if route := (problem.Route{Type: start.Type, Stops: append(slices.Clip(start.Stops), i)}); !slices.Contains(start.Stops, i) {
			if routes = append(routes, everyOrder(p, route)...); p.Fits(route) {
				routes = append(routes, route)
			}
		}
	}
	return routes
}

// lpOverAllRoutes is +Inf if the LP has no solution.
func lpOverAllRoutes(t *testing.T, p *problem.Problem) float64 {
	t.Helper()
	routes, err := formulations.AllRoutes(t.Context(), p)
	for k := 0; err != nil && k < len(p.Types); k++ { // it refuses the rules on loads
		routes = append(routes, everyOrder(p, problem.Route{Type: k})...)
	}
	model := must(formulations.SetPartitioning(p, routes, formulations.PartitioningOptions{}))
	largest := 1e-9
	for _, c := range model.Columns {
		largest = max(largest, c.Cost)
	}
	for j := range model.Columns {
		model.Columns[j].Cost *= 1e4 / largest
	}
	lp := clp.New(&model.Model)
	defer lp.Close()
	if must(lp.Solve(t.Context(), mip.LPOptions{})) != mip.Optimal {
		return math.Inf(1)
	}
	return lp.Objective() * largest / 1e4
}

func TestRunReachesTheLPOverAllRoutes(t *testing.T) {
	for seed := range instances.Seeds(150) {
		rng := rand.New(rand.NewPCG(seed, 14))
		in := instances.Random(rng, 2+int(seed%7))
		if seed%3 == 0 && len(in.Customers) < 7 {
			instances.AddLoads(rng, in)
		}
		p := instances.LayOut(t, in)
		want := lpOverAllRoutes(t, p)
		for _, bigM := range []bool{false, true} {
			master := must(colgen.NewMaster(p, nil, colgen.MasterOptions{BigM: bigM}))
			result, err := colgen.Run(t.Context(), master, must(pricing.NewElementary(p)), nil)
			master.Close()
			// The bound is the best of all iterations, so none of them was above the LP's value.
			if err != nil || !result.Converged || result.Bound < want*(1-1e-5) || result.Bound > want*(1+1e-7) {
				t.Errorf("seed %d, BigM %v: got %+v, %v; want the bound %v", seed, bigM, result, err, want)
			}
		}
	}
}

type pricerFunc func() (pricing.Result, error)

func (f pricerFunc) Price(context.Context, pricing.Duals) (pricing.Result, error) { return f() }

func TestRunReportsAFaultyPricer(t *testing.T) {
	for _, route := range []problem.Route{{}, {Stops: []int{1, 2, 3}}, {Stops: []int{4}}, {Stops: []int{-1}}, {Type: 1, Stops: []int{1}}} {
		master := must(colgen.NewMaster(square(), nil, colgen.MasterOptions{}))
		faulty := pricerFunc(func() (pricing.Result, error) { return pricing.Result{Routes: []problem.Route{route}}, nil })
		if result, err := colgen.Run(t.Context(), master, faulty, nil); err == nil || result.Converged || !math.IsInf(result.Bound, -1) {
			t.Errorf("the route %v: got %+v, %v; want an error and no bound", route, result, err)
		}
		master.Close()
		if _, err := master.Solve(t.Context()); err == nil {
			t.Error("a closed master was solved")
		}
	}
}

func TestRunStopsWithItsContext(t *testing.T) {
	p := instances.LayOut(t, instances.Town(1, 10))
	master := must(colgen.NewMaster(p, nil, colgen.MasterOptions{}))
	defer master.Close()
	ctx, stop := context.WithCancel(t.Context())
	result, err := colgen.Run(ctx, master, must(pricing.NewElementary(p)), func(colgen.Iteration) { stop() })
	if err != nil || result.Converged || result.Iterations != 1 {
		t.Errorf("got %+v, %v; want one iteration", result, err)
	}
}

func TestNoCustomers(t *testing.T) {
	p := instances.LayOut(t, &vrp.Instance{VehicleTypes: []vrp.VehicleType{{Name: "van", Capacity: 1}}})
	for _, pricer := range []pricing.Pricer{must(pricing.NewElementary(p)), must(pricing.NewNG(t.Context(), p, pricing.NGOptions{}))} {
		master := must(colgen.NewMaster(p, nil, colgen.MasterOptions{}))
		if result, err := colgen.Run(t.Context(), master, pricer, nil); err != nil || !result.Converged || result.Bound != 0 {
			t.Errorf("%T: got %+v, %v; want the bound 0", pricer, result, err)
		}
		master.Close()
	}
}

// The program in testdata/outside is built as a module of its own, which can import no internal package.
func TestAProgramOutsideTheCheckoutPricesForItself(t *testing.T) {
	if lines := bytes.Count(must(os.ReadFile("testdata/outside/pricer.go")), []byte("\n")); lines >= 60 {
		t.Errorf("the pricer has %d lines, want under 60", lines)
	}
	const module = "github.com/fleetbound/fleetbound"
	dir, root := t.TempDir(), must(filepath.Abs(".."))
	// With the checkout's own requirements, the build needs only modules that are already downloaded.
	goMod := strings.Replace(string(must(os.ReadFile("../go.mod"))), "module "+module, "module student", 1) +
		fmt.Sprintf("\nrequire %s v0.0.0\nreplace %s => %q\n", module, module, root)
	if err := errors.Join(
		os.CopyFS(dir, os.DirFS("testdata/outside")),
		os.WriteFile(filepath.Join(dir, "go.mod"), []byte(goMod), 0o600),
		os.WriteFile(filepath.Join(dir, "go.sum"), must(os.ReadFile("../go.sum")), 0o600),
	); err != nil {
		t.Fatal(err)
	}
	build := exec.CommandContext(t.Context(), "go", "build", "-buildvcs=false", "-o", "student")
	build.Dir, build.Env = dir, append(os.Environ(), "GOPROXY=off", "GOWORK=off")
	if output, err := build.CombinedOutput(); err != nil {
		t.Fatalf("%v\n%s", err, output)
	}

	cases := []*vrp.Instance{instances.Town(1, 9)}
	if os.Getenv("FLEETBOUND_INSTANCES") != "" {
		cases = []*vrp.Instance{instances.Public(t, "golden-small/golden-01.json"), instances.Public(t, "golden-small/golden-02.json")}
	}
	for _, in := range cases {
		run := exec.CommandContext(t.Context(), filepath.Join(dir, "student"))
		run.Stdin = bytes.NewReader(must(json.Marshal(in)))
		output, err := run.CombinedOutput()
		bound, _ := strconv.ParseFloat(strings.TrimSpace(string(output)), 64)
		if want := lpOverAllRoutes(t, instances.LayOut(t, in)); err != nil || math.Abs(bound/want-1) > 1e-6 {
			t.Errorf("%s: got %s, %v; want %v", in.Name, output, err, want)
		}
	}
}
