package ilssp_test

import (
	"context"
	"slices"
	"testing"
	"time"

	"github.com/fleetbound/fleetbound/heuristics"
	"github.com/fleetbound/fleetbound/internal/methods/ilssp"
	"github.com/fleetbound/fleetbound/internal/testing/instances"
	"github.com/fleetbound/fleetbound/mip"
	"github.com/fleetbound/fleetbound/mip/cbc"
	"github.com/fleetbound/fleetbound/problem"
)

// watcher is a solver that finds nothing and has a root gap of 10%. It notes whether each fleet is fixed.
type watcher struct {
	customers int
	// stalls makes a solve with a free fleet take all its time.
	stalls bool
	fixed  []bool
}

func (w *watcher) Solve(ctx context.Context, model *mip.Model, options mip.Options) (mip.Solution, error) {
	fixed := !slices.ContainsFunc(model.Rows[w.customers:], func(row mip.Row) bool { return row.Lower != row.Upper })
	w.fixed = append(w.fixed, fixed)
	switch {
	case w.stalls && !fixed:
		<-ctx.Done()
		return mip.Solution{Status: mip.Stopped}, nil
	case options.Root != nil && !options.Root(0.9**options.Cutoff):
		return mip.Solution{Status: mip.Stopped}, nil
	}
	return mip.Solution{Status: mip.Infeasible}, nil
}

// weakSearch leaves the model something to find.
func weakSearch(restarts int) heuristics.ILSOptions {
	return heuristics.ILSOptions{Restarts: restarts, Patience: 3, StartPatience: heuristics.None}
}

func TestEitherLimitFixesTheFleet(t *testing.T) {
	in := instances.Town(3, 60)
	for k := range in.VehicleTypes {
		in.VehicleTypes[k].FixedCost = 0 // or the solver would be handed one fleet at a time anyway
	}
	p := instances.LayOut(t, in)
	for name, c := range map[string]struct {
		rootGap       float64
		stalls, fixes bool
	}{"neither": {0.11, false, false}, "root gap": {0.09, false, true}, "time": {1, true, true}} {
		solver := &watcher{customers: p.N, stalls: c.stalls}
		config := ilssp.Config{ILS: weakSearch(60), Solver: solver, MaxTime: ilssp.PaperMaxTime, MaxRootGap: c.rootGap}
		if c.stalls {
			config.MaxTime = 500 * time.Millisecond
		}
		if err := ilssp.Run(t.Context(), p, config, problem.NewIncumbent(p, nil)); err != nil {
			t.Fatal(err)
		}
		if len(solver.fixed) == 0 || solver.fixed[0] || slices.Contains(solver.fixed, true) != c.fixes {
			t.Errorf("%s: the fleet was fixed in the solves %v", name, solver.fixed)
		}
	}
}

func TestTheModelAndTheCallbackEachGain(t *testing.T) {
	p := instances.LayOut(t, instances.Town(3, 70))
	alone := problem.NewIncumbent(p, nil)
	if err := heuristics.ILS(t.Context(), p, alone, weakSearch(20)); err != nil {
		t.Fatal(err)
	}
	last := alone.Cost()
	for _, patience := range []int{heuristics.None, 1000} {
		config := ilssp.Config{ILS: weakSearch(20), Solver: cbc.Solver{}, MaxTime: ilssp.PaperMaxTime, MaxRootGap: 1}
		config.ILS.StartPatience = patience
		best := problem.NewIncumbent(p, nil)
		if err := ilssp.Run(t.Context(), p, config, best); err != nil || best.Cost() >= last {
			t.Errorf("with a patience of %d in the callback: %v, %v; want less than %v", patience, best.Cost(), err, last)
		}
		last = best.Cost()
	}
}
