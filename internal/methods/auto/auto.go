// Package auto runs the search for plans, alone or together with the proof, which is branch-cut-and-price. The
// search gives the proof its upper bound and its first columns.
package auto

import (
	"context"
	"math"
	"time"

	"github.com/fleetbound/fleetbound/heuristics"
	"github.com/fleetbound/fleetbound/internal/bounds"
	"github.com/fleetbound/fleetbound/internal/bounds/combinatorial"
	"github.com/fleetbound/fleetbound/internal/exact/bcp"
	"github.com/fleetbound/fleetbound/internal/exact/branchcut"
	"github.com/fleetbound/fleetbound/internal/exact/prooflog"
	"github.com/fleetbound/fleetbound/internal/parallel"
	"github.com/fleetbound/fleetbound/mip"
	"github.com/fleetbound/fleetbound/mip/clp"
	"github.com/fleetbound/fleetbound/problem"
)

// Config steers a run.
type Config struct {
	Best    *problem.Incumbent
	Solver  mip.Solver
	Threads int
	Seed    uint64
	// Iterations limits the steps of the search, unless it is 0.
	Iterations int
	// ForBound says that plans matter only as far as they help the proof.
	ForBound bool
	// EdgesOnly proves by branch-and-cut alone.
	EdgesOnly bool
	// ResumeEdges, if not nil, is the state that branch-and-cut goes on from.
	ResumeEdges *branchcut.State
	// Proof has the proof's own settings; the run fills in what it shares with the search.
	Proof bcp.Config
	// ProofLog, if not nil, records all that bounds the cost.
	ProofLog *prooflog.Log
	// Begun and BegunEdges, if not nil, are called with each proof before it starts.
	Begun      func(*bcp.Proof)
	BegunEdges func(*branchcut.Proof)
}

// Search looks for plans until ctx ends, the iterations are spent, or it has long found nothing better.
func Search(ctx context.Context, p *problem.Problem, config Config) error {
	s, err := newSearch(ctx, p, config)
	if err != nil {
		return err
	}
	s.construct(ctx)
	s.searchAlone(ctx)
	return nil
}

// QuickSearch offers the plans of a short, repeatable search. It takes at most a quarter of the time left.
func QuickSearch(ctx context.Context, p *problem.Problem, best *problem.Incumbent) {
	const leastSteps, mostShare = 300, 4
	if deadline, limited := ctx.Deadline(); limited {
		var stop func()
		ctx, stop = context.WithTimeout(ctx, time.Until(deadline)/mostShare)
		defer stop()
	}
	if sisr, err := heuristics.NewRuinRecreate(p, best, nil, 0); err == nil {
		sisr.Anneal(ctx, max(leastSteps, firstSteps(p.N)))
	}
}

// Prove searches and proves until the proof is done or ctx ends.
func Prove(ctx context.Context, p *problem.Problem, config Config) error {
	s, err := newSearch(ctx, p, config)
	if err != nil {
		return err
	}
	proof := config.Proof
	proof.Best, proof.Cores, proof.BetweenRounds = config.Best, parallel.New(config.Threads), s.assist
	proof.KnownRoutes, proof.NewLP = s.routes.Routes, clp.New
	proof.Improved = func(bound float64) {
		s.mu.Lock()
		s.bound = max(s.bound, bound)
		s.mu.Unlock()
		config.Proof.Improved(bound)
	}
	report := func(bound float64) {
		config.ProofLog.Combinatorial(bound)
		proof.Bound = max(proof.Bound, bound)
		proof.Improved(bound)
	}
	proof.Cores.Occupy(func() {
		proof.Cores.Each(2, func(job int) {
			if job == 0 {
				if s.construct(ctx); proof.Resume == nil { // a resumed proof has had its first search and its ascent
					s.count(s.sisr.Run(ctx, firstSteps(p.N)))
				}
			} else {
				combinatorial.Bound(ctx, p, report)
			}
		})
	})
	if proof.Resume != nil { // at once, since the run may be stopped before that tree has its turn
		proof.Improved(min(proof.Resume.Bound(), bounds.Cutoff(s.Best.Cost(), 0, false)))
	}
	ctx, finish := context.WithCancel(ctx)
	defer finish()
	if s.EdgesOnly || !proof.RootOnly && proof.Without&bcp.BranchCut == 0 && branchcut.Obstacle(p) == "" {
		edges := s.newEdgeProof(ctx, &proof, finish)
		s.proveWithSearch(ctx, proof.Cores, edges.goFirst)
		if s.EdgesOnly || edges.Complete() {
			return nil
		}
		s.edges, proof.Fleets, proof.Bound = edges, edges.Fleets(), max(proof.Bound, edges.Bound())
	}
	if proof.Resume == nil && proof.Without&bcp.Lagrangian == 0 && s.rootIsSlow(proof.Bound) && (p.N > maxQuickRoot || proof.Fleets == nil) {
		before := proof.Bound
		s.proveWithSearch(ctx, proof.Cores, func(ctx context.Context) { proof.Cores.Occupy(func() { s.lagrangianAscent(ctx, &proof) }) })
		if proof.Bound > before {
			proof.Fleets = nil // the ascent's duals are the better start
		}
	}
	if bcp.Fits(p, config.Threads, proof.Memory) {
		if done, err := s.prove(ctx, proof); done || err != nil {
			return err
		}
	}
	if proof.RootOnly && !math.IsInf(s.Best.Cost(), 1) {
		return nil
	}
	if s.edges != nil && (s.edges.first || p.N <= largeProblem) {
		if s.proveWithSearch(ctx, proof.Cores, s.edges.Run); s.edges.Complete() {
			return nil
		}
	}
	s.searchAlone(ctx)
	return nil
}

// firstSteps is how long the search runs before the proof starts. A fair plan is enough to stabilise the first
// duals.
func firstSteps(n int) int { return min(3*n*n, 50_000) }

// closesGap reports whether a bound from outside the tree proves the best plan optimal. It allows twice the tree's
// own tolerance.
func (s *search) closesGap(bound float64) bool {
	cost := s.Best.Cost()
	return bound >= cost*(1-2*bounds.Tolerance(cost))
}

// prove runs branch-cut-and-price, on the single-trip relaxation first where that is likely to pay. It reports
// whether the proof went as far as it was asked to.
func (s *search) prove(ctx context.Context, proof bcp.Config) (done bool, err error) {
	if proof.Resume == nil && proof.Without&bcp.TripRelaxation == 0 && s.prefersTripRelaxation() {
		byTrips := proof
		byTrips.Improved = func(bound float64) {
			proof.Bound = max(proof.Bound, bound)
			proof.Improved(bound)
		}
		if err := s.proveByTrips(ctx, byTrips); err != nil || s.closesGap(proof.Bound) {
			return true, err
		}
	}
	proof.ProofLog = s.ProofLog.MainTree()
	t, err := bcp.New(ctx, s.problem, proof)
	if err != nil {
		return false, err
	}
	if s.Begun != nil {
		s.Begun(t)
	}
	s.proveWithSearch(ctx, proof.Cores, func(ctx context.Context) { done = t.Run(ctx) })
	return done || proof.RootOnly, nil
}

// proveWithSearch calls prove, and meanwhile runs the search on the cores that it leaves idle.
func (s *search) proveWithSearch(ctx context.Context, cores *parallel.Pool, prove func(ctx context.Context)) {
	ctx, stop := context.WithCancel(ctx)
	defer stop()
	parallel.Together(ctx, cores.Size(), func(ctx context.Context, thread int) {
		if thread > 0 {
			s.useSpareCore(ctx, cores)
			return
		}
		prove(ctx)
		stop()
	})
}
