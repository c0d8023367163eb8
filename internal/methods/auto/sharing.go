package auto

import (
	"context"
	"math"
	"runtime"
	"time"

	"github.com/fleetbound/fleetbound/internal/exact/bcp"
	"github.com/fleetbound/fleetbound/internal/parallel"
	"github.com/fleetbound/fleetbound/internal/rules"
	"github.com/fleetbound/fleetbound/problem"
)

const (
	// workPerStep is what a step of SISR costs, in the proof's units of work. It costs workPerDayStep where trips
	// must also be packed into days. Where routes are scheduled, it costs workPerStop for each stop of a mean day.
	workPerStep, workPerDayStep, workPerStop = 2000, 2500, 300
	// The search's share of the time starts at firstShare. It halves after patientSteps × n² steps without a
	// better plan, and goes on falling to leastShare.
	firstShare, leastShare, patientSteps = 0.2, 0.05, 20
	// The search runs in turns of so many steps for each customer, up to longestTurn.
	turnStepsPerCustomer, longestTurn = 20, 20_000
	// Past largeProblem customers a proof is unlikely to end. The search and the proof then share the time in the
	// ratio in which they have lately closed the gap, up to maxRatio either way.
	maxRatio = 5
)

// sharing is how the search and the proof divide their time. It is guarded by the search's lock.
type sharing struct {
	// credit is the number of steps that the search may take for the proof's work so far.
	credit float64
	// bound is the proof's latest. costs tracks the best plan's cost against the search's work, and bounds tracks
	// the bound against the proof's.
	bound         float64
	costs, bounds trend
}

// share returns the search's time as a fraction of the proof's. Where a proof may end, it falls while the search
// finds nothing better.
func (s *search) share() float64 {
	if s.problem.N > largeProblem {
		return s.shareByGains()
	}
	n := float64(s.problem.N)
	patience := patientSteps * n * n
	initial := firstShare * max(1, n*n/1e4)
	if math.IsInf(s.Best.Cost(), 1) {
		initial = max(initial, 1)
	}
	return max(leastShare, min(initial, 2)*patience/(patience+float64(s.steps-s.stepsAtBest)))
}

// shareByGains is share for a large problem.
func (s *search) shareByGains() float64 {
	searching, proving := s.costs.rate(), s.bounds.rate()
	switch {
	case math.IsInf(s.Best.Cost(), 1):
		return 1
	case s.ForBound:
		return 1.0 / maxRatio
	case searching == proving || s.warmingUp: // an annealing run gains only near its end
		return 1
	case s.problem.Windows: // and the ascent's bound comes only near its own
		return max(1.0/maxRatio, min(searching/proving, 1))
	}
	return max(1.0/maxRatio, min(searching/proving, maxRatio))
}

func (s *search) stepWork() float64 {
	switch {
	case s.problem.Windows || !s.problem.SharedRoads || rules.Unhandled(s.problem, rules.WithClocks) != "":
		return workPerDayStep + workPerStop*s.stops
	case s.problem.MultiTrip:
		return workPerDayStep
	}
	return workPerStep
}

// turnSteps is the length of one turn of the search.
func (s *search) turnSteps() int { return min(turnStepsPerCustomer*s.problem.N, longestTurn) }

// creditWork credits the search with its share of the proof's latest work.
func (s *search) creditWork(interval bcp.Interval) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.bounds.add(float64(interval.Work), s.bound)
	s.credit += s.share() * float64(interval.Work) / s.stepWork()
}

// assist is called by the proof by routes between its steps. It gives the search, and branch-and-cut, their shares of
// the time just taken.
func (s *search) assist(ctx context.Context, interval bcp.Interval) {
	s.runSearch(ctx, interval)
	s.edges.credit(interval.Work)
	for s.edges.takeTurn(ctx, false) {
	}
}

// runSearch runs the search for its share of the time that a proof has just taken.
func (s *search) runSearch(ctx context.Context, interval bcp.Interval) {
	s.creditWork(interval)
	for stepsLeft := true; stepsLeft && ctx.Err() == nil && s.hasCredit(1); {
		stepsLeft = s.takeTurn(ctx)
	}
	if interval.Columns != nil && s.timeForLastMaster() {
		var routes []problem.Route
		for _, c := range interval.Columns() {
			routes = append(routes, c.Route)
		}
		s.recombine(ctx, routes)
	}
}

// hasCredit reports whether the search has credit for so many turns.
func (s *search) hasCredit(turns float64) bool {
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.credit >= turns*float64(s.turnSteps())
}

// useSpareCore searches on a core that the proof leaves idle, which uses up the search's credit. While the proof
// keeps borrowing the core for short parallel loops, the search takes only the steps that it has credit for.
func (s *search) useSpareCore(ctx context.Context, cores *parallel.Pool) {
	const pause = 5 * time.Millisecond
	for loans := cores.Loans(); ctx.Err() == nil; runtime.Gosched() {
		owed, before := s.hasCredit(0.5), loans
		loans = cores.Loans()
		if cores.Spare() > 0 && !owed && s.edges.takeTurn(ctx, true) {
			continue
		}
		if cores.Spare() <= 0 || !owed && loans != before || !s.takeTurn(ctx) {
			time.Sleep(pause)
		}
	}
}

// takeTurn runs one turn of the search, and reports whether it could take any step.
func (s *search) takeTurn(ctx context.Context) bool {
	steps := s.turnSteps()
	s.mu.Lock()
	s.credit = max(min(0, s.credit), s.credit-float64(steps))
	s.mu.Unlock()
	taken := s.count(s.sisr.Run(ctx, steps))
	s.mu.Lock()
	defer s.mu.Unlock()
	s.credit = max(-float64(taken), s.credit-float64(max(0, taken-steps)))
	return taken > 0
}
