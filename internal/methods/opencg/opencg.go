// Package opencg is the column generation of Yousefikhoshbakht and Dolatnejad (2017), section 3:
// routes from a rotating sweep, a covering master, a pricing problem for each vehicle type, and
// at last the master in whole numbers. It does not branch, so its plan need not be optimal.
package opencg

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"time"

	"github.com/fleetbound/fleetbound/internal/exact/labelling"
	"github.com/fleetbound/fleetbound/internal/exact/master"
	"github.com/fleetbound/fleetbound/mip"
	"github.com/fleetbound/fleetbound/problem"
)

const (
	// generatingShare of the time is for generating routes; the integer master has the rest.
	generatingShare = 0.8
	// improving is the scaled reduced cost below which a route is worth adding. It is beyond
	// the LP's tolerance, so no route of the master seems to be.
	improving = -1e-5
)

// Config steers Run.
type Config struct {
	// Solver solves the integer programs, and Diver looks for a first plan in the integer master.
	Solver, Diver mip.Solver
	// Labelling prices by labelling, in place of the paper's integer program.
	Labelling bool
	// Memory is the most bytes that labelling takes.
	Memory  int
	Threads int
	Seed    uint64
	// Rounds limits the rounds of pricing, unless it is 0.
	Rounds int
	// Best is offered each plan. The routes of a plan that it has already join the sweep's.
	Best *problem.Incumbent
	// Raise is called with lower bounds; +Inf says that there is no plan.
	Raise func(bound float64)
	// Log may be nil.
	Log func(line string)
}

// A pricer solves step 4 for all types.
type pricer interface {
	// price returns routes that visit no customer twice, among them an improving one if it can
	// find any. The bound on the problem's optimum is −Inf unless pricing was exact.
	price(ctx context.Context, duals *labelling.Duals) (routes []*master.Column, bound float64, err error)
}

type generation struct {
	Config
	master *restricted
	pricer pricer
	rounds int
	bound  float64
}

// Run solves a problem with one trip a vehicle. The end of ctx is no error, and an error leaves
// the plans and bounds so far valid.
func Run(ctx context.Context, p *problem.Problem, config Config) error {
	g := &generation{Config: config, bound: math.Inf(-1)}
	start, _ := g.Best.Plan()
	for plan := range sweeps(ctx, p, rand.New(rand.NewPCG(g.Seed, 0))) { // step 1
		g.Best.Offer(plan)
		start = append(start, plan...)
	}
	g.master = newMaster(p, start, coveringSuffices(p))
	defer g.master.lp.Close()
	g.log("sweep: %d routes, best plan %.6g", len(g.master.columns), g.Best.Cost())

	generating, cancel := share(ctx, generatingShare)
	defer cancel()
	failure := g.generate(generating, p)
	if math.IsInf(g.bound, 1) {
		return nil
	}
	g.log("integer master: %d routes", len(g.master.columns))
	if err := g.master.solveWhole(ctx, g.Diver, g.Solver, g.Best); err != nil { // step 6
		return err
	}
	if errors.Is(failure, generating.Err()) {
		return nil
	}
	return failure
}

// generate solves the master's LP. The paper takes for granted that the sweep's routes can cover
// all customers within the fleet. Here a shortfall is allowed at a price. If one remains, a first
// phase either removes it or proves that there is no plan.
func (g *generation) generate(ctx context.Context, p *problem.Problem) error {
	labelling, err := newLabellingPricer(ctx, p, g.Threads, g.Memory)
	if err != nil {
		return err
	}
	if g.pricer = labelling; !g.Labelling {
		g.pricer = newMIPPricer(p, g.Solver, labelling)
	}
	for _, phase := range []phase{penalised, firstPhase, strict} {
		g.master.enter(phase)
		converged, err := g.converge(ctx)
		if !converged || g.master.fallsShort() == (phase == firstPhase) {
			return err
		}
	}
	return nil
}

// converge is steps 2 to 5. It reports whether it went on until no route would improve the master.
func (g *generation) converge(ctx context.Context) (bool, error) {
	for {
		duals, err := g.master.solve(ctx) // step 2
		if duals == nil {
			return false, err
		}
		g.Best.Offer(g.master.plan(g.master.columns, g.master.values()))
		if g.master.phase == firstPhase && !g.master.fallsShort() {
			return true, nil
		}
		if g.rounds++; g.Rounds > 0 && g.rounds > g.Rounds {
			return false, nil
		}
		routes, bound, err := g.pricer.price(ctx, duals) // steps 3 and 4
		if err != nil {
			g.log("%v; labelling priced this round", err)
		}
		if bound > g.bound {
			g.bound = bound
			g.Raise(bound)
		}
		g.log("round %d: %s, bound %.6g, %d routes", g.rounds, g.master.describe(), g.bound, len(g.master.columns))
		added := g.master.add(onlyImproving(routes, duals))
		if math.IsInf(g.bound, 1) {
			return false, nil
		}
		if added == 0 { // step 5
			return ctx.Err() == nil, nil
		}
	}
}

// onlyImproving filters routes in place.
func onlyImproving(routes []*master.Column, duals *labelling.Duals) []*master.Column {
	return slices.DeleteFunc(routes, func(c *master.Column) bool { return duals.ReducedCost(c) >= improving })
}

func (g *generation) log(format string, values ...any) {
	if g.Log != nil {
		g.Log(fmt.Sprintf(format, values...))
	}
}

// share returns a context that ends after a fraction of the time that ctx has left.
func share(ctx context.Context, fraction float64) (context.Context, context.CancelFunc) {
	deadline, limited := ctx.Deadline()
	if !limited {
		return context.WithCancel(ctx)
	}
	return context.WithTimeout(ctx, time.Duration(fraction*float64(time.Until(deadline))))
}
