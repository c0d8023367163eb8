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
	// Up to maxQuickRoot customers, on trips of up to longTrip stops, column generation has a bound at once. Where
	// days have limits or several trips, that holds only up to maxQuickDays customers.
	maxQuickRoot, maxQuickDays, longTrip = 100, 50, 25
	// The master starts with the routes of the last warmStartSteps steps of the ascent.
	warmStartSteps = 10
	// nanosecondsPerWork converts the ascent's units of work to the proof's.
	nanosecondsPerWork = 4
	// The ascent branches on a fleet of up to smallFleet vehicles, while the gap is above wideGap.
	smallFleet, wideGap = 15, 0.02
)

// rootIsSlow reports whether column generation is likely to take long to better a bound.
func (s *search) rootIsSlow(bound float64) bool {
	p := s.problem
	plan, found := s.Best.Plan()
	if p.Windows {
		// The q-routes ignore the windows. They help where the loads explain most of the cost, as the radial bound tells.
		return p.N > bcp.MostCustomers || p.N > largeProblem && bound > s.Best.Cost()/2
	}
	days := p.MultiTrip || slices.ContainsFunc(p.Types, func(t problem.Type) bool { return t.HasDayLimit() })
	return p.N > maxQuickRoot || days && p.N > maxQuickDays || found && p.N > longTrip*max(2, len(singletrip.Split(plan)))
}

// branchingPays reports whether fractions of vehicles may account for much of a wide gap.
func (s *search) branchingPays(bound float64) bool {
	plan, found := s.Best.Plan()
	return found && len(plan) <= smallFleet && bound < (1-wideGap)*s.Best.Cost()
}

// lagrangianAscent raises the bound by an ascent on the Lagrangian q-route relaxation until that converges, and
// leaves its multipliers and routes in proof as a warm start for the master. It may then branch on the fleet.
func (s *search) lagrangianAscent(ctx context.Context, proof *bcp.Config) {
	p := s.problem
	plan, _ := s.Best.Plan()
	ascent := qroute.New(ctx, p, plan, proof.Memory/2)
	if ascent == nil {
		return
	}
	var routes [][]problem.Route
	ascent.Pause = func(work float64) { s.assist(ctx, bcp.Interval{Work: labelling.Work(work / nanosecondsPerWork)}) }
	step := func() bool {
		rising := ascent.Step(ctx)
		if bound := ascent.Bound(); bound > proof.Bound {
			proof.Bound = bound
			s.ProofLog.Lagrangian(ascent.ByCase())
			proof.Improved(bound)
		}
		return rising
	}
	for rising := true; rising; {
		if rising = step(); ctx.Err() == nil && p.N <= bcp.MostCustomers {
			routes = append(routes[max(0, len(routes)-warmStartSteps+1):], ascent.Routes())
		}
	}
	if best := ascent.Best(); best != nil && !p.MultiTrip {
		proof.WarmStart = &bcp.WarmStart{Customer: best.Shares(), Vehicle: best.Vehicle, Routes: slices.Concat(routes...)}
		if proof.Priced != nil {
			proof.Priced(best.Shares())
		}
	}
	for rising := false; s.branchingPays(proof.Bound) && (rising || ascent.Branch(ctx)); {
		rising = step()
	}
}
