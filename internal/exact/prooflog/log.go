package prooflog

import (
	"io"
	"maps"
	"math"
	"slices"

	"github.com/fleetbound/fleetbound/internal/bounds"
	"github.com/fleetbound/fleetbound/internal/bounds/bigm"
	"github.com/fleetbound/fleetbound/internal/bounds/combinatorial"
	"github.com/fleetbound/fleetbound/internal/bounds/singletrip"
	"github.com/fleetbound/fleetbound/internal/certificate"
	"github.com/fleetbound/fleetbound/internal/derive"
	"github.com/fleetbound/fleetbound/problem"
)

// roundingMargin is the fraction taken off a bound that the verifier computes again in its own way.
const roundingMargin = 1e-9

// Log is the record of a run. The bound may come from any of five sources: the combinatorial bound, the Lagrangian
// bound, the tree of the single-trip relaxation, and the trees of branch-and-cut and of branch-cut-and-price.
type Log struct {
	problem        *problem.Problem
	shrunk         *bigm.Shrunk
	combinatorial  float64
	unreachable    int
	mainTree       TreeLog
	edgeTree       TreeLog
	singleTripTree TreeLog
	relaxed        *singletrip.Relaxation
	lagrangian     lagrangian
}

// New starts a record. If shrunk is not nil, p is its problem, and the certificate is for the original.
func New(p *problem.Problem, shrunk *bigm.Shrunk) *Log {
	return &Log{problem: p, shrunk: shrunk}
}

// Combinatorial records a bound of package combinatorial, or +Inf for a problem that it finds impossible.
func (l *Log) Combinatorial(bound float64) {
	if l != nil {
		l.combinatorial = max(l.combinatorial, bound)
	}
}

// Unreachable records a customer that no route can serve.
func (l *Log) Unreachable(customer int) {
	if l != nil {
		l.unreachable = customer
	}
}

// MainTree starts the record of the problem's own tree.
func (l *Log) MainTree() TreeLog {
	if l == nil {
		return nil
	}
	l.mainTree = make(TreeLog, len(derive.Cases(l.problem)))
	return l.mainTree
}

// EdgeTree starts the record of the tree of branch-and-cut.
func (l *Log) EdgeTree() TreeLog {
	if l == nil {
		return nil
	}
	l.edgeTree = make(TreeLog, 1)
	return l.edgeTree
}

// SingleTripTree starts the record of the single-trip relaxation's tree.
func (l *Log) SingleTripTree(relaxed *singletrip.Relaxation) TreeLog {
	if l == nil {
		return nil
	}
	l.singleTripTree, l.relaxed = make(TreeLog, 1), relaxed
	return l.singleTripTree
}

// Write certifies the best of the bounds, up to the one that the run reported, and the plan if one was
// found. The run must be over.
func (l *Log) Write(out io.Writer, best *problem.Incumbent, reported float64) error {
	bound, prove := l.combinatorial*(1-roundingMargin), (*writer).simple
	if math.IsInf(bound, 1) {
		prove = (*writer).impossible
	}
	if l.unreachable != 0 {
		bound, prove = math.Inf(1), func(w *writer) { w.noRouteServes(l.unreachable) }
	}
	byTree, writeTree := 0.0, (func(*writer))(nil)
	for at, tree := range []TreeLog{l.singleTripTree, l.mainTree, l.edgeTree} {
		if proved := min(tree.provedBound(), reported); proved >= byTree {
			byTree, writeTree = proved, func(w *writer) {
				if at == 0 {
					w.relax(l.relaxed)
				}
				tree.write(w, proved)
			}
		}
	}
	if write, proved := l.lagrangian.proof(l.problem); proved > bound && proved > byTree {
		bound, prove = proved, write
	}
	if byTree > bound {
		bound, prove = byTree, writeTree
	}

	instance := l.problem.Instance
	if l.shrunk != nil {
		instance = l.shrunk.Original.Instance
	}
	header := certificate.Header{Format: certificate.Format, Customers: l.problem.N, Types: len(l.problem.Types)}
	if header.Infeasible = math.IsInf(bound, 1); !header.Infeasible {
		header.LowerBound = l.shrunk.Bound(min(rounded(l.problem, bound), max(reported, 0)))
	}
	if plan, found := best.Plan(); found {
		exported := plan.Export()
		header.Cost = new(instance.Check(exported).Cost)
		header.LowerBound = min(header.LowerBound, *header.Cost) // a sum of costs may be rounded below the bound
		for _, route := range exported.Routes {
			header.Plan = append(header.Plan, certificate.Trip(route))
		}
	}
	w := newWriter(out, l.problem)
	if header.Infeasible || header.LowerBound > 0 {
		w.shrink(l.shrunk)
		prove(w)
	}
	return w.close(header)
}

// rounded rounds a bound up if all costs are whole.
func rounded(p *problem.Problem, bound float64) float64 {
	if bounds.HasWholeCosts(p) {
		return math.Ceil(bound)
	}
	return bound
}

// shrink writes the step that replaces big-M costs, if the run did so.
func (w *writer) shrink(shrunk *bigm.Shrunk) {
	if shrunk == nil {
		return
	}
	step := certificate.Step{Kind: certificate.Shrink, Unit: shrunk.Unit, NewUnit: shrunk.NewUnit}
	for _, t := range w.problem.Types {
		step.Fixed = append(step.Fixed, t.Fixed)
	}
	for _, distance := range slices.Sorted(maps.Keys(shrunk.Distances)) {
		step.Distances = append(step.Distances, [2]float64{distance, shrunk.Distances[distance]})
	}
	for _, penalty := range slices.Sorted(maps.Keys(shrunk.Penalties)) {
		step.Penalties = append(step.Penalties, [2]float64{penalty, shrunk.Penalties[penalty]})
	}
	w.step(step)
}

// relax writes the steps that lead to the single-trip relaxation.
func (w *writer) relax(relaxed *singletrip.Relaxation) {
	if relaxed.WholeFleet {
		w.step(certificate.Step{Kind: certificate.Cases})
		w.impossible()
	}
	w.step(certificate.Step{Kind: certificate.Split})
}

func (w *writer) simple() { w.simpleUpTo(combinatorial.LongestRoundTrip(w.problem)) }

// impossible writes the step for a problem with no plan. Only distances within a day's limit matter there.
func (w *writer) impossible() {
	longest := 0.0
	for _, t := range w.problem.Types {
		if day := combinatorial.LongestDay(&t); !math.IsInf(day, 1) {
			longest = max(longest, day)
		}
	}
	w.simpleUpTo(min(longest, combinatorial.LongestRoundTrip(w.problem)))
}

// noRouteServes writes a step of phase one, in which only one customer has a price.
func (w *writer) noRouteServes(customer int) {
	n := w.problem.N
	step := certificate.Step{Kind: certificate.Close, Scale: noCosts, Duals: make([]int64, n), Neighbours: make([][]int, n)}
	step.Duals[customer-1] = 1
	for range w.problem.Types {
		step.Counted = append(step.Counted, []int{customer})
	}
	w.step(step)
}

// simpleUpTo writes the step of the combinatorial bound, at the finest scale that holds the longest distance.
func (w *writer) simpleUpTo(longest float64) {
	_, exponent := math.Frexp(longest)
	w.step(certificate.Step{Kind: certificate.Simple, Scale: sizeBits - exponent})
}
