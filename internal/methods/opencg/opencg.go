// Package opencg is the column generation of Yousefikhoshbakht and Dolatnejad (2017), section 3:
// routes from a rotating sweep, a covering master, a pricing problem for each vehicle type, and
// at last the master as an integer program. It does not branch, so its plan need not be optimal.
package opencg

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"time"

	"github.com/fleetbound/fleetbound/colgen"
	"github.com/fleetbound/fleetbound/mip"
	"github.com/fleetbound/fleetbound/problem"
)

// generatingShare of the time is for generating routes; the integer master has the rest.
const generatingShare = 0.8

// Config steers Run.
type Config struct {
	// Solver solves the integer programs, but for the short searches of the integer master, which FirstSolver does.
	Solver, FirstSolver mip.Solver
	// Labelling prices by labelling, in place of the paper's integer program.
	Labelling bool
	// HeuristicPricing solves that integer program only when heuristic labelling finds no route.
	HeuristicPricing bool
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

// Run solves a problem with one trip a vehicle. The end of ctx is no error, and an error leaves
// the plans and bounds so far valid.
func Run(ctx context.Context, p *problem.Problem, config Config) error {
	start, _ := config.Best.Plan()
	start = slices.DeleteFunc(start, func(r problem.Route) bool { return len(r.Stops) == 0 || !p.Fits(r) })
	for plan := range sweeps(ctx, p, rand.New(rand.NewPCG(config.Seed, 0))) { // step 1
		config.Best.Offer(plan)
		start = append(start, plan...)
	}
	// The paper takes for granted that the sweep's routes can cover all customers within the fleet. Here
	// artificial variables fill any gap. If they remain, phase one removes them or proves that there is no plan.
	g := &generation{Config: config, problem: p, covering: coveringSuffices(p)}
	var err error
	if g.master, err = colgen.NewMaster(p, start, colgen.MasterOptions{Covering: g.covering, BigM: true}); err != nil {
		return err
	}
	defer g.master.Close()
	g.log("sweep: %d routes, best plan %.6g", len(g.master.Routes()), g.Best.Cost())

	result, failure := g.generate(ctx)
	if math.IsInf(result.Bound, 1) {
		return nil
	}
	return cmp.Or(g.solveIntegerMaster(ctx), failure) // step 6
}

type generation struct {
	Config
	problem  *problem.Problem
	covering bool
	master   *colgen.Master
}

// generate is steps 2 to 5, which solve the master's LP.
func (g *generation) generate(ctx context.Context) (colgen.Result, error) {
	ctx, stop := share(ctx, generatingShare)
	defer stop()
	pricer, err := g.newPricer(ctx)
	if err != nil {
		if errors.Is(err, ctx.Err()) {
			err = nil
		}
		return colgen.Result{}, err
	}
	bound, routes := math.Inf(-1), len(g.master.Routes())
	return colgen.Run(ctx, g.master, pricer, func(round colgen.Iteration) {
		g.offerRounded()
		if round.Bound > bound {
			bound = round.Bound
			g.Raise(bound)
		}
		objective := "master"
		if round.Duals.PhaseOne {
			objective = "shortfall"
		}
		g.log("round %d: %s %.6g, bound %.6g, %d routes", round.Number, objective, round.Objective, bound, routes)
		routes += round.Added
		if round.Number == g.Rounds {
			stop()
		}
	})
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
