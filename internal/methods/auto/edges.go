package auto

import (
	"context"
	"math"
	"sync"

	"github.com/fleetbound/fleetbound/internal/derive"
	"github.com/fleetbound/fleetbound/internal/exact/bcp"
	"github.com/fleetbound/fleetbound/internal/exact/branchcut"
	"github.com/fleetbound/fleetbound/internal/exact/labelling"
	"github.com/fleetbound/fleetbound/internal/exact/trace"
	"github.com/fleetbound/fleetbound/problem"
)

const (
	// Labelling is slow from slowStops customers a route, and hardly ever finishes from hopelessStops. The edge model
	// has a copy of the edges for each type, so it needs stopsPerType to be the quicker of the two.
	slowStops, hopelessStops, stopsPerType = 15, 30, 2
	// With several loads to keep to, it is slow from slowWithLoads.
	slowWithLoads = 10
	// It is slow too if the customers' closeness is below clustered. Evenly spread customers have about 0.8.
	clustered = 0.65
	// On a large problem, only fewRoutes of longStops call for the edge model first.
	fewRoutes, longStops = 10, 40
	// Up to tinyProblem customers, labelling is never slow.
	tinyProblem = 20
	// headStart is the most work that branch-and-cut does before the proof by routes begins. Where labelling is
	// quick, it instead waits until that proof has done lateStart.
	headStart, lateStart = 6e8, 1e9
	// On a large problem with windows, its second node waits until that proof has done ascentWork. The ascent's bound
	// comes late, but is by far the better.
	ascentWork = 5e10
)

// edgeProof is branch-and-cut beside the proof by routes, which is the Lagrangian ascent and then branch-cut-and-price.
// That proof gives it turns, as it does the search. A nil edgeProof takes none.
type edgeProof struct {
	*branchcut.Proof
	search *search
	// finish ends the run, once this proof is complete.
	finish func()
	// first says that it goes before the proof by routes, and stops is the best plan's customers a route at that time.
	first bool
	stops float64

	mu sync.Mutex
	// allowed is the work that it may have spent by now.
	allowed float64
	// routesBound and routesWork are those of the proof by routes.
	routesBound, routesWork float64
	// bounds tracks its own bound against its work.
	bounds trend
}

// newEdgeProof also makes the proof by routes tell it of each better bound.
func (s *search) newEdgeProof(ctx context.Context, routes *bcp.Config, finish func()) *edgeProof {
	e := &edgeProof{search: s, finish: finish}
	p, improved := s.problem, routes.Improved
	plan, _ := s.Best.Plan()
	e.stops = float64(p.N) / float64(max(len(plan), 1))
	slow := e.stops >= slowStops || e.stops >= slowWithLoads && len(derive.Loads(p)) > 1 || closeness(p, plan) < clustered
	if p.N > largeProblem { // the edge model's root takes long there, and the Lagrangian ascent does better with many routes
		slow = e.stops >= longStops && len(plan) <= fewRoutes
	}
	// The edge model sees little of time windows. A trace is there to show column generation.
	e.first = slow && !p.Windows && e.stops >= stopsPerType*float64(len(p.Types)) && p.N > tinyProblem && trace.From(ctx) == nil
	e.Proof = branchcut.New(ctx, p, branchcut.Config{
		Best: s.Best, Resume: s.ResumeEdges, ProofLog: s.ProofLog.EdgeTree(), Cores: routes.Cores, NewLP: routes.NewLP,
		Memory: routes.Memory / 8, Gap: routes.Gap, Improved: improved, Log: routes.Log,
		BetweenRounds: func(ctx context.Context, work labelling.Work) {
			e.locked(func() { e.bounds.add(float64(work), e.Bound()) })
			s.runSearch(ctx, bcp.Interval{Work: work})
		},
	})
	if priced, byRoutes := routes.Priced, false; priced != nil { // the routes' prices are the better ones
		routes.Priced = func(prices []float64) { e.locked(func() { priced(prices); byRoutes = true }) }
		e.Priced = func(prices []float64) {
			e.locked(func() {
				if !byRoutes {
					priced(prices)
				}
			})
		}
	}
	routes.Improved = func(bound float64) {
		e.locked(func() { e.routesBound = max(e.routesBound, bound) })
		improved(bound)
	}
	if s.BegunEdges != nil {
		s.BegunEdges(e.Proof)
	}
	return e
}

// closeness is the mean distance from a customer to its two nearest, as a share of the plan's mean arc between customers.
func closeness(p *problem.Problem, plan problem.Plan) float64 {
	const nearest = 2
	near, length := 0.0, 0.0
	for i, neighbours := range p.Neighbours(nearest) {
		for _, j := range neighbours {
			near += min(p.Dist(i, int(j)), p.Dist(int(j), i)) / nearest
		}
	}
	for _, route := range plan {
		length += p.Length(route) - p.Dist(0, route.Stops[0]) - p.Dist(route.Stops[len(route.Stops)-1], 0)
	}
	return near / float64(p.N) / (length / float64(p.N-len(plan)))
}

func (e *edgeProof) locked(work func()) {
	e.mu.Lock()
	defer e.mu.Unlock()
	work()
}

// goFirst does the work that comes before the proof by routes.
func (e *edgeProof) goFirst(ctx context.Context) {
	switch {
	case e.search.EdgesOnly:
		e.Run(ctx)
	case e.first && e.search.Proof.Resume == nil:
		share := min(1, e.stops/slowStops) // labelling soon overtakes it on short routes
		e.RunFleets(ctx, labelling.Work(headStart*share*share))
	case e.Resume != nil:
		e.RunFleets(ctx, 0) // which reports its bound
	}
}

// credit allows this proof its share of the other's latest work.
func (e *edgeProof) credit(work labelling.Work) {
	if e == nil {
		return
	}
	e.locked(func() {
		// What it has done on a spare core is soon forgiven.
		const remembered = 0.9
		// A unit of its work takes about so many times as long as one of the other's.
		const slowness = 3
		e.routesWork += float64(work)
		e.allowed = max(e.allowed, remembered*float64(e.Work())) + e.share()*float64(work)/slowness
	})
}

// takeTurn solves a node if this proof is owed any work, or if it keeps up and a core is spare. It reports whether it did.
func (e *edgeProof) takeTurn(ctx context.Context, onSpareCore bool) (stepped bool) {
	if e == nil {
		return false
	}
	// While it is far behind, it must save up for a node beforehand.
	const farBehind, nodeWork = 0.5, 1e8
	e.locked(func() {
		owed := e.allowed - float64(e.Work())
		stepped = owed > nodeWork || e.share() >= farBehind && (owed > 0 || onSpareCore)
	})
	if stepped = stepped && e.Step(ctx); stepped && e.Complete() {
		e.finish()
	}
	return stepped
}

// share is this proof's time as a fraction of the other's. It needs the lock held.
func (e *edgeProof) share() float64 {
	const little, even, most = 0.03, 1, 8
	// While it is behind, its share is the ratio of the two gaps to this power.
	const steepness = 4
	// A tree's bound rises about evenly with each doubling of its work, so this many more would end the proof.
	const fewDoublings = 2
	// Below this gap, the proof by routes is doing well.
	const wideGap = 0.02
	p, bound, cost := e.search.problem, e.Bound(), e.search.Best.Cost()
	starting := !e.PastFleets() && e.Work() < headStart && (e.first || p.N <= largeProblem && !p.Windows) && e.routesBound < (1-wideGap)*cost
	switch {
	case !e.first && e.routesWork < lateStart, p.Windows && p.N > largeProblem && e.Work() > 0 && e.routesWork < ascentWork:
		return 0
	case e.routesBound > bound && !starting:
		return max(little, math.Pow(1-(e.routesBound-bound)/(cost-bound), steepness))
	case e.stops >= hopelessStops || e.PastFleets() && cost-bound < fewDoublings*e.bounds.recentChange():
		return most
	}
	return even
}
