package auto

import (
	"cmp"
	"context"
	"math"
	"runtime"
	"slices"
	"time"

	"github.com/fleetbound/fleetbound/internal/exact/bcp"
	"github.com/fleetbound/fleetbound/internal/exact/master"
	"github.com/fleetbound/fleetbound/internal/parallel"
	"github.com/fleetbound/fleetbound/problem"
)

const (
	// workPerStep is what a step of the search costs, in the proof's units of work, and
	// workPerDayStep what it costs where trips must also be packed into days.
	workPerStep, workPerDayStep = 1000, 2500
	// The search's share starts at firstShare, halves after patientSteps × n² steps without a
	// better plan, and goes on falling to leastShare.
	firstShare, leastShare, patientSteps = 0.2, 0.05, 20
	// Many short turns from the proof's solutions beat a few long ones, and beat the search's own
	// strategy, which gets one turn in wanderEvery.
	turnStepsPerCustomer, wanderEvery = 20, 8
	// longestTurn keeps the turns on a large problem short.
	longestTurn = 20_000
	// Past largeProblem customers a proof is unlikely to end. The search and the proof then share the
	// time as they have lately closed the gap, but neither gets more than lopsided times the other's.
	lopsided = 5
)

// sharing is how the search and the proof divide their time. It is guarded by the search's lock.
type sharing struct {
	// credit is the steps that the proof owes the search.
	credit float64
	// hint is the proof's latest fractional solution.
	hint  []master.ColumnValue
	turns int
	// bound is the proof's latest. costs follows the search, and bounds the proof.
	bound         float64
	costs, bounds trend
}

// share is the search's time as a fraction of the proof's. Where a proof may end, it falls while
// the search finds nothing.
func (s *search) share() float64 {
	if s.problem.N > largeProblem {
		return s.shareByGains()
	}
	n := float64(s.problem.N)
	patience := patientSteps * n * n
	eager := firstShare * max(1, n*n/1e4)
	if math.IsInf(s.Best.Cost(), 1) {
		eager = max(eager, 1)
	}
	return max(leastShare, min(eager, 2)*patience/(patience+float64(s.steps-s.fruitful)))
}

func (s *search) shareByGains() float64 {
	searching, proving := s.costs.rate(), s.bounds.rate()
	switch {
	case math.IsInf(s.Best.Cost(), 1):
		return 1
	case s.ForBound:
		return 1.0 / lopsided
	case searching == proving || s.warmingUp: // a cooling gains only near its end
		return 1
	}
	return max(1.0/lopsided, min(searching/proving, lopsided))
}

func (s *search) stepWork() float64 {
	if s.problem.MultiTrip {
		return workPerDayStep
	}
	return workPerStep
}

// turnSteps is the length of one turn of the search.
func (s *search) turnSteps() int { return min(turnStepsPerCustomer*s.problem.N, longestTurn) }

// note credits the search for the proof's latest work.
func (s *search) note(hint bcp.Hint) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.bounds.add(float64(hint.Work), s.bound)
	s.credit += s.share() * float64(hint.Work) / s.stepWork()
	if hint.Solution != nil {
		s.hint = hint.Solution
	}
}

// assist lets the search have its share of the time that the proof has just taken.
func (s *search) assist(ctx context.Context, hint bcp.Hint) {
	s.note(hint)
	for stepsLeft := true; stepsLeft && ctx.Err() == nil && s.isOwed(1); {
		stepsLeft = s.takeTurn(ctx)
	}
	if hint.Columns != nil && s.timeForLastMaster() {
		var routes []problem.Route
		for _, c := range hint.Columns() {
			routes = append(routes, c.Route)
		}
		s.recombine(ctx, routes)
	}
}

func (s *search) isOwed(turns float64) bool {
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.credit >= turns*float64(s.turnSteps())
}

// useSpareCore searches on a core that the proof leaves idle, which pays off its debt. While
// the proof keeps borrowing the core for short loops, the search takes only what it is owed.
func (s *search) useSpareCore(ctx context.Context, cores *parallel.Pool) {
	const nap = 5 * time.Millisecond
	for loans := cores.Loans(); ctx.Err() == nil; runtime.Gosched() {
		owed, before := s.isOwed(0.5), loans
		if loans = cores.Loans(); cores.Spare() <= 0 || !owed && loans != before || !s.takeTurn(ctx) {
			time.Sleep(nap)
		}
	}
}

// takeTurn starts, by turns, from the proof's latest solution and from the search's own plans.
func (s *search) takeTurn(ctx context.Context) bool {
	s.mu.Lock()
	steps, turn, hint := s.turnSteps(), s.turns, s.hint
	s.credit, s.turns = max(min(0, s.credit), s.credit-float64(steps)), turn+1
	s.mu.Unlock()
	if hint == nil || turn%wanderEvery == 0 || s.problem.N > mediumProblem && turn%2 == 0 || s.problem.N > largeProblem {
		taken := s.count(s.sisr.Run(ctx, steps))
		s.mu.Lock()
		defer s.mu.Unlock()
		s.credit = max(-float64(taken), s.credit-float64(max(0, taken-steps)))
		return taken > 0
	}
	return s.count(s.sisr.Improve(ctx, rounded(s.problem, hint, turn), steps)) > 0
}

// rounded picks routes of a fractional solution that hardly overlap, those of high value first.
// Each turn shuffles the values in its own way.
func rounded(p *problem.Problem, solution []master.ColumnValue, turn int) problem.Plan {
	priority := func(share master.ColumnValue) float64 {
		luck := (share.Key + uint64(turn)) * 0x9e3779b97f4a7c15
		luck = (luck ^ luck>>32) * 0x9e3779b97f4a7c15
		return share.Value * (0.3 + float64(luck>>11)/(1<<53))
	}
	solution = slices.SortedFunc(slices.Values(solution), func(a, b master.ColumnValue) int { return cmp.Compare(priority(b), priority(a)) })
	var plan problem.Plan
	served := master.NewSet(p.N)
	vehicles := make([]float64, len(p.Types))
	for _, share := range solution {
		vehicles[share.Type] += share.Value
	}
	for _, overlap := range []float64{0, 0.25, 0.6} {
		for _, share := range solution {
			if vehicles[share.Type] < 0.01 || float64(served.Common(share.Visits)) > overlap*float64(len(share.Customers)) {
				continue
			}
			route := problem.Route{Type: share.Type}
			for _, stop := range share.Stops {
				if stop == problem.Reload { // the search passes over a trip that is left empty
					route.Stops = append(route.Stops, stop)
				} else if !served.Has(stop) {
					served.Add(stop)
					route.Stops = append(route.Stops, stop)
				}
			}
			plan = append(plan, route)
			vehicles[share.Type]--
		}
	}
	return plan
}
