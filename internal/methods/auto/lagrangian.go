package auto

import (
	"context"
	"slices"

	"github.com/fleetbound/fleetbound/internal/bounds/qroute"
	"github.com/fleetbound/fleetbound/internal/bounds/singletrip"
	"github.com/fleetbound/fleetbound/internal/exact/bcp"
	"github.com/fleetbound/fleetbound/internal/exact/labelling"
	"github.com/fleetbound/fleetbound/problem"
)

const (
	// Up to maxQuickRoot customers, on trips of up to longTrip stops, column generation has a bound at once.
	maxQuickRoot, longTrip = 100, 25
	// The master starts with the routes of the last warmStartSteps steps of the ascent.
	warmStartSteps = 10
	// nanosecondsPerWork converts the ascent's units of work to the proof's.
	nanosecondsPerWork = 4
)

// rootIsSlow reports whether column generation is likely to take long to its first bound.
func (s *search) rootIsSlow() bool {
	plan, found := s.Best.Plan()
	return s.problem.N > maxQuickRoot || found && s.problem.N > longTrip*max(2, len(singletrip.Split(plan)))
}

// lagrangianAscent raises the bound by an ascent on the Lagrangian q-route relaxation until that converges, and
// leaves its multipliers and routes in proof as a warm start for the master.
func (s *search) lagrangianAscent(ctx context.Context, proof *bcp.Config) {
	p := s.problem
	plan, _ := s.Best.Plan()
	ascent := qroute.New(ctx, p, plan, proof.Memory/2)
	if ascent == nil {
		return
	}
	var routes [][]problem.Route
	ascent.Pause = func(work float64) { s.assist(ctx, bcp.Hint{Work: labelling.Work(work / nanosecondsPerWork)}) }
	for rising := true; rising; {
		rising = ascent.Step(ctx)
		if bound := ascent.Bound(); bound > proof.Bound {
			proof.Bound = bound
			s.ProofLog.Lagrangian(ascent.ByCase())
			proof.Improved(bound)
		}
		if ctx.Err() == nil && p.N <= bcp.MostCustomers {
			routes = append(routes[max(0, len(routes)-warmStartSteps+1):], ascent.Routes())
		}
	}
	if best := ascent.Best(); best != nil && !p.MultiTrip {
		proof.WarmStart = &bcp.WarmStart{Customer: best.Shares(), Vehicle: best.Vehicle, Routes: slices.Concat(routes...)}
		if proof.Priced != nil {
			proof.Priced(best.Shares())
		}
	}
}
