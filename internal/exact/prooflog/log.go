package prooflog

import (
	"io"
	"maps"
	"math"
	"slices"
	"sync"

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
	problem       *problem.Problem
	shrunk        *bigm.Shrunk
	combinatorial float64
	unreachable   int

	// mu guards the fields below, and the nodes.
	mu      sync.Mutex
	sources sources
	store   store
	// nodes has all trees' nodes. pending has those whose latest bound may not be stored yet.
	nodes, pending []*NodeLog
	// lagrangian is the ascent's latest proof, until it is stored.
	lagrangian lagrangian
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

// MainTree returns the record of the problem's own tree, which is an earlier run's if that has one.
func (l *Log) MainTree() TreeLog {
	if l == nil {
		return nil
	}
	return l.tree(&l.sources.MainTree, len(derive.Cases(l.problem)))
}

// EdgeTree is MainTree for branch-and-cut.
func (l *Log) EdgeTree() TreeLog {
	if l == nil {
		return nil
	}
	return l.tree(&l.sources.EdgeTree, 1)
}

// SingleTripTree starts the record of the single-trip relaxation's tree.
func (l *Log) SingleTripTree(relaxed *singletrip.Relaxation) TreeLog {
	if l == nil {
		return nil
	}
	l.mu.Lock()
	l.sources.SingleTripTree, l.sources.WholeFleet = nil, relaxed.WholeFleet
	l.mu.Unlock()
	return l.tree(&l.sources.SingleTripTree, 1)
}

func (l *Log) tree(roots *[]int, cases int) (tree TreeLog) {
	l.mu.Lock()
	defer l.mu.Unlock()
	for len(*roots) < cases {
		*roots = append(slices.Clip(*roots), l.newNode().number)
	}
	for _, root := range *roots {
		tree = append(tree, l.node(root))
	}
	return tree
}

func (l *Log) newNode() *NodeLog {
	n := &NodeLog{log: l, number: len(l.nodes) + 1, nodeRecord: nodeRecord{Finest: anyScale}}
	l.nodes = append(l.nodes, n)
	return n
}

// node returns nil for 0.
func (l *Log) node(number int) *NodeLog {
	if number == 0 {
		return nil
	}
	return l.nodes[number-1]
}

// flush stores the oldest pending bounds, until only so many are left.
func (l *Log) flush(left int) {
	for ; len(l.pending) > left; l.pending = l.pending[1:] {
		l.pending[0].flush()
	}
}

// Close releases the file of steps.
func (l *Log) Close() {
	if l != nil && l.store.file != nil {
		_ = l.store.file.Close() // all that matters was synced by Record
	}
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
	l.flush(0)
	l.packLagrangian()
	byTree, writeTree := l.bestTree(reported)
	if proved := infinite(l.sources.Weighed); proved > bound && proved > byTree {
		bound, prove = proved, func(w *writer) { w.lines = append(w.lines, l.sources.Weighing...) }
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
	w := &writer{store: &l.store, problem: l.problem}
	if header.Infeasible || header.LowerBound > 0 {
		w.shrink(l.shrunk)
		prove(w)
	}
	return w.close(out, header)
}

// bestTree returns the greatest bound that a tree proves, up to the reported one, and a function that writes its steps.
func (l *Log) bestTree(reported float64) (best float64, write func(*writer)) {
	byNode := l.provedBounds()
	for at, roots := range [][]int{l.sources.SingleTripTree, l.sources.MainTree, l.sources.EdgeTree} {
		proved := reported
		for _, root := range roots {
			proved = min(proved, byNode[root])
		}
		if roots == nil || proved < best {
			continue
		}
		best, write = proved, func(w *writer) {
			if at == 0 {
				w.relax(l.sources.WholeFleet)
			} else if len(roots) > 1 {
				w.step(certificate.Step{Kind: certificate.Cases})
			}
			for _, root := range roots {
				l.node(root).write(w, proved, byNode)
			}
		}
	}
	return best, write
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
func (w *writer) relax(wholeFleet bool) {
	if wholeFleet {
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
