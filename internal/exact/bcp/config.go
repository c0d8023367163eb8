package bcp

import (
	"context"

	"github.com/fleetbound/fleetbound/internal/bounds/singletrip"
	"github.com/fleetbound/fleetbound/internal/exact/branchcut"
	"github.com/fleetbound/fleetbound/internal/exact/labelling"
	"github.com/fleetbound/fleetbound/internal/exact/master"
	"github.com/fleetbound/fleetbound/internal/exact/prooflog"
	"github.com/fleetbound/fleetbound/internal/parallel"
	"github.com/fleetbound/fleetbound/mip"
	"github.com/fleetbound/fleetbound/problem"
)

// Config is what a Proof works with.
type Config struct {
	// Best is the plan to beat. Others may improve it meanwhile.
	Best Incumbent
	// Relaxed, if not nil, is the single-trip relaxation whose Trips are the problem. The master then has its days too.
	Relaxed *singletrip.Relaxation
	// Bound is a lower bound that is known already.
	Bound float64
	// KnownRoutes lists the routes of good plans, the best first. They are the master's first columns.
	KnownRoutes func() []problem.Route
	// WarmStart, if not nil, is a guess at the root's duals and columns.
	WarmStart *WarmStart
	// Fleets, if not nil, is the top of branch-and-cut's tree, which this tree starts from.
	Fleets *branchcut.FleetNode
	// Resume, if not nil, is the state to go on from.
	Resume *State
	// Yield, if not nil, is asked before each node whether the run should end, so that others can share the open nodes.
	// It must not use the tree.
	Yield func(open int) bool
	// Scope says in a trace what plans the tree stands for, if not for all.
	Scope string
	// ProofLog, if not nil, records the proof for a certificate.
	ProofLog prooflog.TreeLog

	Cores *parallel.Pool
	// NewLP makes the masters' linear programs.
	NewLP func(*mip.Model) mip.LP
	// Memory is the most bytes that the proof should hold.
	Memory int
	// Gap is the fraction of the best plan's cost that need not be proved.
	Gap float64
	// RootOnly stops when column generation has converged at the root, before any cut.
	RootOnly bool
	Without  Features

	// Improved is called with each better lower bound, one call at a time.
	Improved func(bound float64)
	// Priced, if not nil, is called with the places' dual prices at the root, up to its first cut.
	Priced func(prices []float64)
	// BetweenRounds, if not nil, is called between rounds of pricing, on the same core. It lets a search for plans take its turn.
	BetweenRounds func(ctx context.Context, interval Interval)
	// Log, if not nil, is called with each line of the log.
	Log func(line string)
}

// Incumbent holds the best plan, as problem.Incumbent does.
type Incumbent interface {
	Cost() float64
	Plan() (problem.Plan, bool)
	Offer(problem.Plan) bool
}

// WarmStart has dual prices by place and by type, in units of cost, and routes whose reduced costs are low at them.
type WarmStart struct {
	Customer, Vehicle []float64
	Routes            []problem.Route
}

// Interval describes the pause between two rounds of pricing, in which a search for plans may take its turn.
type Interval struct {
	// Columns lists the master's routes, and may be called only during BetweenRounds.
	Columns func() []*master.Column
	// Work is the effort that the proof has spent on this node since the last interval.
	Work labelling.Work
}

// Features is a set of the parts of the algorithm that can be switched off. Each only makes a
// proof faster.
type Features uint

// The features, in the order of FeatureNames. Package auto has TripRelaxation, Lagrangian and BranchCut.
const (
	Smoothing Features = 1 << iota
	NGGrowth
	CapacityCuts
	ExtendedCuts
	RankOneCuts
	ArcFixing
	Enumeration
	_ // "mip" stays an accepted name, and switches nothing off
	FleetBranching
	StrongBranching
	Diving
	_ // and so does "hints"
	TripRelaxation
	Lagrangian
	BranchCut
	Addresses
)

// FeatureNames lists the names by which users know the features.
func FeatureNames() []string {
	return []string{
		"smoothing", "ng-growth", "capacity-cuts", "extended-cuts", "rank-1-cuts", "arc-fixing",
		"enumeration", "mip", "fleet-branching", "strong-branching", "diving", "hints", "trip-relaxation", "lagrangian", "branch-cut",
		"addresses",
	}
}

func (c *Config) uses(feature Features) bool { return c.Without&feature == 0 }
