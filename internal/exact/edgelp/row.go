package edgelp

import (
	"math"
	"slices"

	"github.com/fleetbound/fleetbound/internal/certificate"
	"github.com/fleetbound/fleetbound/internal/exact/master"
	"github.com/fleetbound/fleetbound/problem"
)

// Edge is a variable of the model: how often vehicles of a type drive between two places. In a symmetric problem
// From is less than To, and both directions count.
type Edge struct{ Type, From, To int }

// Row is the constraint Lower ≤ Σ coefficient(edge) × use(edge) ≤ Upper. It is immutable, and Upper is never negative.
type Row struct {
	Lower, Upper float64
	// Cut marks a row that all plans obey, and that may therefore be dropped.
	Cut bool
	// Master is the same row in the set-partitioning master, or nil. If it is nil, Stated describes the row to
	// the verifier.
	Master *master.Row
	Stated certificate.Row

	// The coefficient is the sum of these terms'.
	inflows []inflow
	arcs    []arcTerm
	star    *star
}

// inflow counts weight[type] each time that a vehicle enters a set of places. A vehicle leaves a set as often as it
// enters, so each edge across the border counts half of that.
type inflow struct {
	// side is the set or its complement, whichever is smaller. Both have the same border.
	side   []int
	inside master.Set
	weight []float64
}

func newInflow(p *problem.Problem, places []int, weight []float64) inflow {
	term := inflow{places, master.NewSet(p.N, places...), weight}
	if 2*len(places) <= p.N+1 {
		return term
	}
	var others []int
	for i := range p.N + 1 {
		if !term.inside.Has(i) {
			others = append(others, i)
		}
	}
	return inflow{others, master.NewSet(p.N, others...), weight}
}

// arcTerm gives an edge a whole coefficient. Its type may be anyType.
type arcTerm struct {
	Edge
	coefficient int64
}

const anyType = -1

// NewEdge returns the variable that counts a move.
func NewEdge(p *problem.Problem, vehicleType, from, to int) Edge {
	if p.Symmetric && from > to {
		from, to = to, from
	}
	return Edge{vehicleType, from, to}
}

// onlyType returns weights that count one type, so many times.
func onlyType(p *problem.Problem, vehicleType int, times float64) []float64 {
	weight := make([]float64, len(p.Types))
	weight[vehicleType] = times
	return weight
}

// FromMaster restates a row of the kind Vehicles, SetInflow, Edge or Unserved.
func FromMaster(p *problem.Problem, row *master.Row) *Row {
	r := &Row{Lower: row.Lower, Upper: row.Upper, Cut: row.Cut, Master: row}
	switch row.Kind {
	case master.Vehicles: // each vehicle enters the depot once
		r.inflows = []inflow{newInflow(p, []int{0}, row.Weight)}
	case master.SetInflow:
		r.inflows = []inflow{newInflow(p, row.Customers, row.Weight)}
	case master.Edge:
		r.arcs = []arcTerm{{NewEdge(p, anyType, row.Customers[0], row.Customers[1]), 1}}
	case master.Unserved:
	default:
		panic("edgelp: the row is no sum over edges")
	}
	return r
}

// NewComb returns the comb inequality (Chvátal 1973; Grötschel and Padberg 1979) of a handle and an odd number t of
// disjoint teeth, each of which lies partly inside and partly outside the handle:
//
//	inflow(handle) + Σ inflow(tooth) ≥ (3t + 1) / 2.
//
// It holds for every closed walk through all places, so any of the sets may hold the depot, and no customer may be optional.
func NewComb(p *problem.Problem, handle []int, teeth [][]int) *Row {
	sets := append([][]int{handle}, teeth...)
	r := &Row{Lower: float64(3*len(teeth)+1) / 2, Upper: math.Inf(1), Cut: true, Stated: certificate.Row{Kind: certificate.Comb, Sets: sets}}
	everyType := slices.Repeat([]float64{1}, len(p.Types))
	for _, set := range sets {
		r.inflows = append(r.inflows, newInflow(p, set, everyType))
	}
	return r
}

// NewConnectivity returns the cut that a type enters a set of customers if it serves the first of them.
func NewConnectivity(p *problem.Problem, vehicleType int, customers []int) *Row {
	return &Row{
		Upper: math.Inf(1), Cut: true,
		Stated:  certificate.Row{Kind: certificate.Connect, Types: []int{vehicleType}, Customers: customers},
		inflows: []inflow{newInflow(p, customers, onlyType(p, vehicleType, 1)), newInflow(p, customers[:1], onlyType(p, vehicleType, -1))},
	}
}

// NewInfeasibleRoute returns the cut that no vehicle drives a route that is too long for it. With m stops,
//
//	first leg + last leg + 3 × Σ edges between the stops ≤ 3(m − 1) + 1.
//
// The factor is needed where the edges have no direction: a leg then counts twice on a route with one stop.
func NewInfeasibleRoute(p *problem.Problem, route problem.Route) *Row {
	k, stops, last := route.Type, route.Stops, len(route.Stops)-1
	r := &Row{
		Lower: math.Inf(-1), Upper: float64(3*last + 1), Cut: true,
		Stated: certificate.Row{Kind: certificate.Route, Types: []int{k}, Customers: stops, Directed: !p.Symmetric},
	}
	r.arcs = slices.Compact([]arcTerm{{NewEdge(p, k, 0, stops[0]), 1}, {NewEdge(p, k, stops[last], 0), 1}})
	for s := range last {
		r.arcs = append(r.arcs, arcTerm{NewEdge(p, k, stops[s], stops[s+1]), 3})
	}
	return r
}

// Coefficient is what one use of the edge adds to the row.
func (r *Row) Coefficient(e Edge) (coefficient float64) {
	for t := range r.inflows {
		if term := &r.inflows[t]; term.inside.Has(e.From) != term.inside.Has(e.To) {
			coefficient += term.weight[e.Type] / 2
		}
	}
	for _, term := range r.arcs {
		if term.From == e.From && term.To == e.To && (term.Type == anyType || term.Type == e.Type) {
			coefficient += float64(term.coefficient)
		}
	}
	if r.star != nil && r.star.Type == e.Type {
		coefficient -= r.star.share(e.From, e.To)
	}
	return coefficient
}

// onSkip is the coefficient of a column that leaves a customer out.
func (r *Row) onSkip(skip *master.Column) float64 {
	if r.Master == nil {
		return 0
	}
	return r.Master.Coefficient(skip)
}

// ends returns some places, of which each edge with a coefficient has at least one as an end.
func (r *Row) ends(n int) master.Set {
	ends := master.NewSet(n)
	for _, term := range r.inflows {
		ends.AddAll(term.inside)
	}
	for _, term := range r.arcs {
		ends.Add(max(term.From, term.To))
	}
	if r.star != nil {
		ends.AddAll(r.star.inside)
	}
	return ends
}

// eachEntry calls visit with the index and the coefficient of each of the graph's edges that has one.
func (r *Row) eachEntry(g *Graph, visit func(edge int, coefficient float64)) {
	ends := r.ends(len(g.At) - 1)
	for _, i := range ends.Places() {
		for _, at := range g.At[i] {
			e := g.Edges[at]
			if other := e.Other(i); other < i && ends.Has(other) {
				continue // it was seen from its other end
			}
			if coefficient := r.Coefficient(e); coefficient != 0 {
				visit(at, coefficient)
			}
		}
	}
}

// Limit returns the right-hand side that a dual multiplies: Lower if it is positive, and else Upper.
func (r *Row) Limit(dual float64) float64 {
	if dual > 0 {
		return r.Lower
	}
	return r.Upper
}
