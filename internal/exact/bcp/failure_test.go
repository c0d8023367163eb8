package bcp

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/fleetbound/fleetbound/internal/parallel"
	"github.com/fleetbound/fleetbound/internal/testing/instances"
	"github.com/fleetbound/fleetbound/internal/testing/oracle"
	"github.com/fleetbound/fleetbound/mip"
	"github.com/fleetbound/fleetbound/mip/clp"
	"github.com/fleetbound/fleetbound/problem"
)

// proveDespite runs a proof with no search, which hinder may change first. It holds every bound to
// the optimum, and a complete proof to finding it.
func proveDespite(t *testing.T, seed uint64, config Config, hinder func(*Proof)) (complete bool, log string) {
	t.Helper()
	in := instances.Town(seed, 11)
	_, optimum := oracle.Optimum(in)
	p, lines := instances.LayOut(t, in), &strings.Builder{}
	config.Best, config.Cores, config.KnownRoutes = problem.NewIncumbent(p, nil), parallel.New(1), func() []problem.Route { return nil }
	ctx, stop := context.WithCancel(t.Context())
	defer stop()
	config.Log = func(line string) {
		// Where no pricing ends, the tree can only branch, and would go on for long.
		if lines.WriteString(line + "\n"); lines.Len() > 50_000 {
			stop()
		}
	}
	config.Improved = func(bound float64) {
		if bound > optimum {
			t.Errorf("seed %d: the bound %v is above the optimum %v", seed, bound, optimum)
		}
	}
	proof, err := New(ctx, p, config)
	if err != nil {
		t.Fatal(err)
	}
	hinder(proof)
	if complete = proof.Run(ctx); complete && math.Abs(config.Best.Cost()-optimum) > 1e-7*optimum {
		t.Errorf("seed %d: the proof ends at %v, and the optimum is %v", seed, config.Best.Cost(), optimum)
	}
	return complete, lines.String()
}

func mustMention(t *testing.T, log string, events ...string) {
	t.Helper()
	for _, event := range events {
		if !strings.Contains(log, event) {
			t.Errorf("no run came to %q", event)
		}
	}
}

// faultyLP fails or lies now and then.
type faultyLP struct {
	mip.LP
	fails, lies func() bool
}

func (lp faultyLP) Solve(ctx context.Context, options mip.LPOptions) (mip.Status, error) {
	if lp.fails() {
		return mip.Stopped, errors.New("the LP failed")
	}
	return lp.LP.Solve(ctx, options)
}

func (lp faultyLP) Duals() []float64 {
	duals := lp.LP.Duals()
	for r := range duals {
		if lp.lies() {
			duals[r] = []float64{-duals[r], 3 * duals[r], 1e12, math.NaN()}[r%4]
		}
	}
	return duals
}

func TestAnLPThatFailsOrLiesGivesNoFalseBound(t *testing.T) {
	completed, log := 0, ""
	for seed := range instances.Seeds(40) {
		rng := rand.New(rand.NewPCG(seed, 1))
		sometimes := func(chance float64) func() bool { return func() bool { return rng.Float64() < chance } }
		fails, lies := sometimes([]float64{0.02, 0.3, 0}[seed%3]), sometimes([]float64{0, 0, 0.02}[seed%3])
		config := Config{Memory: 1e8, NewLP: func(model *mip.Model) mip.LP { return faultyLP{clp.New(model), fails, lies} }}
		complete, lines := proveDespite(t, seed, config, func(*Proof) {})
		if log += lines; complete && strings.Contains(lines, "starting again") {
			completed++
		}
	}
	if mustMention(t, log, "starting again without cuts", "given up: the LP failed"); completed == 0 {
		t.Error("no proof got over a failed LP")
	}
}

func TestPricingThatRunsOutOfWorkGetsMore(t *testing.T) {
	log := ""
	for seed := range instances.Seeds(10) {
		complete, lines := proveDespite(t, seed, Config{Memory: 1e8, NewLP: clp.New, Without: Enumeration}, func(proof *Proof) { proof.tree.Remaining()[0].Data.budget = 100 })
		if log += lines; !complete {
			t.Errorf("seed %d: the proof was not completed:\n%s", seed, lines)
		}
	}
	mustMention(t, log, "more work allowed")
}

func TestPricingThatRunsOutOfMemoryGivesNoFalseBound(t *testing.T) {
	log := ""
	for seed := range instances.Seeds(40) {
		_, lines := proveDespite(t, seed, Config{Memory: int(1000 + 3000*(seed%40)), NewLP: clp.New, Without: Enumeration | ArcFixing}, func(*Proof) {})
		log += lines
	}
	mustMention(t, log, "rank-1 cuts taken back", "neighbourhoods halved", "given up")
}
