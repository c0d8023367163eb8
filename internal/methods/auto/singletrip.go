package auto

import (
	"context"
	"math"
	"slices"
	"sync"

	"github.com/fleetbound/fleetbound/internal/assign"
	"github.com/fleetbound/fleetbound/internal/bounds/singletrip"
	"github.com/fleetbound/fleetbound/internal/derive"
	"github.com/fleetbound/fleetbound/internal/exact/bcp"
	"github.com/fleetbound/fleetbound/internal/rules"
	"github.com/fleetbound/fleetbound/problem"
	"github.com/fleetbound/fleetbound/vrp"
)

const (
	// longDay is the mean number of customers a vehicle above which labelling whole days is slow.
	longDay = 12
	// With up to fewCustomers, the relaxation is solved so quickly that it is always worth trying.
	fewCustomers = 30
)

// prefersTripRelaxation reports whether to solve the single-trip relaxation before the problem itself. It
// estimates the customers in a day from the best plan, or from the fleet while there is none.
func (s *search) prefersTripRelaxation() bool {
	plan, found := s.Best.Plan()
	vehicles := len(plan)
	for k := 0; !found && k < len(s.problem.Types); k++ {
		vehicles += s.problem.Types[k].Max
	}
	return (s.problem.N > longDay*vehicles || s.problem.N <= fewCustomers) && rules.Unhandled(s.problem, singletrip.Rules) == "" &&
		slices.ContainsFunc(derive.Cases(s.problem), func(p *problem.Problem) bool { return p.MultiTrip })
}

// proveByTrips solves the single-trip relaxation. That bounds the problem, and solves it if the best trips can be
// packed into days at no further cost.
func (s *search) proveByTrips(ctx context.Context, proof bcp.Config) error {
	relaxed, err := singletrip.New(ctx, s.problem)
	if err != nil {
		return err
	}
	best := &bestTrips{search: s, relaxed: relaxed, cost: math.Inf(1)}
	proof.Best, proof.Relaxed, proof.ProofLog = best, relaxed, s.ProofLog.SingleTripTree(relaxed)
	proof.Scope = "a relaxation whose routes are single trips, with one more column for the days of each type that reloads"
	proof.KnownRoutes = func() []problem.Route { return singletrip.Split(s.routes.Routes()) }
	proof.BetweenRounds = func(ctx context.Context, interval bcp.Interval) {
		s.assist(ctx, interval)
		best.pack(ctx)
	}
	t, err := bcp.New(ctx, relaxed.Trips, proof)
	if err != nil {
		return err
	}
	s.proveWithSearch(ctx, proof.Cores, func(ctx context.Context) { t.Run(ctx) })
	best.pack(ctx)
	return nil
}

// bestTrips is the relaxation's incumbent: the trips of the best plan, or cheaper ones that may not fit into days.
type bestTrips struct {
	*search
	relaxed *singletrip.Relaxation

	mu   sync.Mutex
	cost float64
	// unpacked has the latest trips that were offered, until pack takes them.
	unpacked problem.Plan
}

func (b *bestTrips) Cost() float64 {
	b.mu.Lock()
	defer b.mu.Unlock()
	return min(b.cost, b.Best.Cost())
}

func (b *bestTrips) Plan() (problem.Plan, bool) {
	days, found := b.Best.Plan()
	return singletrip.Split(days), found
}

func (b *bestTrips) Offer(trips problem.Plan) bool {
	cost := b.relaxed.Cost(trips)
	b.mu.Lock()
	defer b.mu.Unlock()
	if cost >= min(b.cost, b.Best.Cost()) {
		return false
	}
	b.cost, b.unpacked = cost, trips.Clone()
	return true
}

// pack gives the search the latest trips, if they are new.
func (b *bestTrips) pack(ctx context.Context) {
	b.mu.Lock()
	trips := b.unpacked
	b.unpacked = nil
	b.mu.Unlock()
	if trips != nil {
		days := packed(ctx, b.problem, trips)
		b.Best.Offer(days)
		b.count(b.sisr.Improve(ctx, days, b.turnSteps()))
	}
}

// packed returns the trips grouped into days, or as they are if no feasible packing is found.
func packed(ctx context.Context, p *problem.Problem, trips problem.Plan) problem.Plan {
	var untyped vrp.Plan
	for _, trip := range trips {
		untyped.Routes = append(untyped.Routes, vrp.Route{Type: assign.AnyType, Customers: trip.Stops})
	}
	// With an ended context the packer does a small, fixed amount of work. SISR improves on its result.
	ended, cancel := context.WithCancel(ctx)
	cancel()
	if days, err := assign.Import(ended, p, untyped); err == nil {
		return days
	}
	return trips
}
