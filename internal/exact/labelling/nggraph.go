package labelling

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"sync/atomic"

	"github.com/fleetbound/fleetbound/internal/exact/master"
	"github.com/fleetbound/fleetbound/internal/parallel"
	"github.com/fleetbound/fleetbound/internal/rules"
	"github.com/fleetbound/fleetbound/problem"
)

// NGGraph is the RouteSet of all ng-routes on a graph for each vehicle type. It is priced by labelling.
type NGGraph struct {
	problem *problem.Problem
	pool    *parallel.Pool
	// workspace is the memory, in bytes, that one labelling may take.
	workspace int
	// idle keeps labellers between runs, so that their arrays are reused.
	idle   chan *labeller
	ng     neighbourhoods
	graphs []*graph
}

// Rules are those that labelling and enumeration handle.
var Rules = rules.WithLoads

// arcBytes is the memory that an arc takes in a graph.
const arcBytes = 12

// NGGraphBytes estimates the memory that labelling a problem takes before its first label.
func NGGraphBytes(p *problem.Problem, threads int) int {
	const pricedArcBytes = 32
	bytes := (p.N + 1) * (p.N + 1) * (arcBytes*len(p.Types) + pricedArcBytes*min(threads, len(p.Types)))
	if !p.Symmetric {
		bytes *= 2
	}
	if p.MultiTrip {
		bytes *= 2
	}
	return bytes
}

// NewNGGraph returns the set of all ng-routes, in which each customer's neighbourhood is the given number of nearest
// customers. A labelling gives up rather than take more than workspace bytes.
func NewNGGraph(ctx context.Context, p *problem.Problem, pool *parallel.Pool, neighbours, workspace int) (*NGGraph, error) {
	if rule := rules.Unhandled(p, Rules); rule != "" {
		return nil, fmt.Errorf("pricing cannot handle %s", rule)
	}
	n := &NGGraph{problem: p, pool: pool, workspace: workspace, idle: make(chan *labeller, max(1, pool.Size())), graphs: make([]*graph, len(p.Types))}
	n.ng = nearestNeighbourhoods(p, separateAddresses(p.N), neighbours)
	pool.Each(len(n.graphs), func(k int) {
		if ctx.Err() == nil {
			n.graphs[k] = newGraph(p, k)
		}
	})
	return n, ctx.Err()
}

// forEachType prepares a labeller for each type that has arcs, runs the job on it, and returns the total work. Types run in
// parallel, and those of the largest capacity start first, since they take longest.
func (n *NGGraph) forEachType(ctx context.Context, duals *Duals, request Request, job func(l *labeller)) Work {
	cuts := newRank1Cuts(n.problem.N, duals)
	graphs := slices.DeleteFunc(slices.Clone(n.graphs), func(g *graph) bool {
		return g.size() == 0 || request.Effort != Exact && request.Skip != nil && request.Skip[g.vehicleType]
	})
	slices.SortStableFunc(graphs, func(a, b *graph) int {
		return cmp.Compare(n.problem.Types[b.vehicleType].Capacity, n.problem.Types[a.vehicleType].Capacity)
	})
	var work atomic.Int64
	n.pool.Each(len(graphs), func(at int) {
		var l *labeller
		select {
		case l = <-n.idle:
		default:
			l = &labeller{}
		}
		l.prepare(ctx, n, graphs[at], duals, cuts, request)
		job(l)
		work.Add(int64(l.work))
		if l.bytes() > n.workspace/2 {
			return // its arrays would take memory that the next run may need for other vertices
		}
		select {
		case n.idle <- l:
		default:
		}
	})
	return Work(work.Load())
}

// Price implements RouteSet by bidirectional labelling.
func (n *NGGraph) Price(ctx context.Context, duals *Duals, request Request) Result {
	types := len(n.graphs)
	columns, least, minRouteCost, failed := make([][]*master.Column, types), make([]float64, types), make([]float64, types), make([]bool, types)
	work := n.forEachType(ctx, duals, request, func(l *labeller) {
		k := l.graph.vehicleType
		failed[k] = !l.labelCoarsely(0) || !l.labelToMidpoint()
		if failed[k] {
			return
		}
		routes, finished := l.concatenate(request.Routes)
		for _, j := range routes {
			columns[k] = append(columns[k], master.NewColumn(n.problem, l.route(j)))
			least[k] = min(least[k], j.cost)
		}
		failed[k], minRouteCost[k] = !finished, l.graph.minRouteCost
	})
	found := Result{Columns: slices.Concat(columns...), Least: slices.Min(least), Work: work, Aborted: slices.Contains(failed, true)}
	if request.Effort == Exact && !found.Aborted {
		found.DualBound = newDualBound(n.problem, duals, least, minRouteCost)
	}
	return found
}

// fewSurvivors is the surviving share of the labels below which arc fixing takes about as long as pricing.
const fewSurvivors = 0.5

// FixByReducedCost implements RouteSet by arc fixing. A type whose labelling gives up keeps its graph.
func (n *NGGraph) FixByReducedCost(ctx context.Context, bound *DualBound, cutoff float64, budget Work, allTypes bool) (RouteSet, Work) {
	reduced, gap := n.clone(), bound.gap(cutoff)
	work := n.forEachType(ctx, bound.duals, Request{Effort: Exact, Budget: budget}, func(l *labeller) {
		if !allTypes && l.survivingShare(gap) > fewSurvivors || !l.labelCoarsely(gap) || !l.labelToLimit(gap) {
			return
		}
		if g := l.fixArcs(gap); g != nil {
			reduced.graphs[g.vehicleType] = g
		}
	})
	return reduced, work
}

func (n *NGGraph) clone() *NGGraph {
	clone := *n
	clone.graphs, clone.ng.of = slices.Clone(n.graphs), slices.Clone(n.ng.of)
	return &clone
}

// WithBranch implements RouteSet.
func (n *NGGraph) WithBranch(row *master.Row) RouteSet {
	restricted := n.clone()
	for k, g := range n.graphs {
		if banned := row.BannedMoves(k); banned != nil {
			restricted.graphs[k] = g.without(banned)
		}
	}
	return restricted
}

// CheaperThan implements RouteSet by dropping each arc that, with the fixed cost, exceeds the limit.
func (n *NGGraph) CheaperThan(limit float64) RouteSet {
	within := n.clone()
	for k, g := range n.graphs {
		if t := &n.problem.Types[k]; g.maxMoveCost > limit {
			within.graphs[k] = g.without(func(m master.Move) bool { return t.Fixed+m.Cost(n.problem, t) > limit })
			within.graphs[k].maxMoveCost = limit
		}
	}
	return within
}

// Has implements RouteSet.
func (n *NGGraph) Has(c *master.Column) bool {
	g := n.graphs[c.Type]
	return (c.Elementary || n.ng.allow(c.Customers)) && g.hasEitherWay(c.Stops) && (!g.mainSuffices || firstBroken(g.secondary, c.Stops) < 0)
}

// Size counts the arcs of all types.
func (n *NGGraph) Size() int {
	size := 0
	for _, g := range n.graphs {
		size += g.size()
	}
	return size
}

// Bytes implements RouteSet.
func (n *NGGraph) Bytes() int { return n.Size() * arcBytes * len(n.graphs[0].lists) }

// GrowNG returns the graph with neighbourhoods enlarged to forbid one cycle of each route, or nil if none could grow.
// This is the dynamic ng-route relaxation (Roberti and Mingozzi 2014).
func (n *NGGraph) GrowNG(routes []*master.Column) *NGGraph {
	grown, changed := n.clone(), false
	for _, c := range routes {
		if !c.Elementary && grown.ng.forbid(c.Customers) {
			changed = true
		}
	}
	if !changed {
		return nil
	}
	return grown
}

// ShrinkNG returns the graph with neighbourhoods of at most half the largest size, or nil if all are empty. That is
// easier to price, and gives a weaker bound.
func (n *NGGraph) ShrinkNG() *NGGraph {
	largest := len(slices.MaxFunc(n.ng.of, func(a, b []int) int { return len(a) - len(b) }))
	if largest == 0 {
		return nil
	}
	relaxed := n.clone()
	for i, neighbours := range n.ng.of {
		relaxed.ng.of[i] = neighbours[:min(len(neighbours), largest/2)]
	}
	return relaxed
}
