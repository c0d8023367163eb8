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

// proveByTrips solves the relaxation in which each trip has a vehicle of its own. That bounds the problem, and
// solves it if the best trips can be packed into days at no further cost.
func (s *search) proveByTrips(ctx context.Context, proof bcp.Config) error {
	plan, _ := s.Best.Plan()
	relaxed, err := singletrip.New(ctx, s.problem, plan)
	if err != nil {
		return err
	}
	x := &exchange{search: s, trips: problem.NewIncumbent(relaxed.Problem, nil), offered: math.Inf(1), packed: math.Inf(1)}
	x.swapPlans(ctx)
	ctx, stop := context.WithCancel(ctx)
	defer stop()
	report := proof.Improved
	proof.Best, proof.Bound, proof.Gap, proof.ProofLog = x.trips, 0, 0, s.ProofLog.SingleTripTree(relaxed)
	proof.Scope = "a relaxation in which each trip has a vehicle of its own, with costs of its own"
	proof.Improved = func(bound float64) {
		bound = relaxed.Bound(bound)
		report(bound)
		if math.IsInf(bound, 1) {
			stop()
		}
	}
	proof.KnownRoutes = func() []problem.Route { return singletrip.Split(s.routes.Routes()) }
	proof.BetweenRounds = func(ctx context.Context, hint bcp.Hint) {
		s.assist(ctx, hint)
		x.swapPlans(ctx)
	}
	t, err := bcp.New(ctx, relaxed.Problem, proof)
	if err != nil {
		return err
	}
	s.proveWithSearch(ctx, proof.Cores, func(ctx context.Context) { t.Run(ctx) })
	x.swapPlans(ctx)
	return nil
}

// exchange passes plans between the search and the relaxation.
type exchange struct {
	*search
	trips *problem.Incumbent

	swapping sync.Mutex
	// offered is the cost of the last plan given to the relaxation, and packed that of the last one taken from it.
	offered, packed float64
}

// swapPlans gives each side the other's best plan, if that is new.
func (x *exchange) swapPlans(ctx context.Context) {
	x.swapping.Lock()
	defer x.swapping.Unlock()
	if cost := x.trips.Cost(); cost < x.packed {
		trips, _ := x.trips.Plan()
		days := packed(ctx, x.problem, trips)
		x.packed = cost
		x.Best.Offer(days)
		x.count(x.sisr.Improve(ctx, days, x.turnSteps()))
	}
	if cost := x.Best.Cost(); cost < x.offered {
		days, _ := x.Best.Plan()
		x.offered = cost
		x.trips.Offer(singletrip.Split(days))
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
