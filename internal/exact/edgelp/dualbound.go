package edgelp

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/fleetbound/fleetbound/internal/derive"
	"github.com/fleetbound/fleetbound/internal/exact/labelling"
)

const (
	// dualBits is the size to which duals are scaled before they are rounded to integers.
	dualBits = 54
	// mostCost is where a scaled cost is cut off. It is far above any sum of duals.
	mostCost = 1 << 57
	// finestScale keeps 2^Scale a float64.
	finestScale = 1000
	// NoCosts is a scale at which every cost rounds to 0.
	NoCosts = -2000
	// roundDown, as a factor, makes up for the rounding of a few float64 operations.
	roundDown = 1 - 0x1p-50
	// improving is the scaled reduced cost below which an edge is worth adding.
	improving = -2e-7
)

// DualBound is a lower bound from duals. Every variable has bounds, so any duals of the right signs give one:
//
//	Σ dual × limit + Σ min(0, reduced cost(e)) × upper(e)  over all edges and skips e.
//
// It is summed in integers, with each rounding downwards, as the verifier does. So no tolerance of the LP enters it.
type DualBound struct {
	// The duals are in units of cost times 2^Scale. They are even, since an edge earns half of most.
	Scale    int
	Customer []int64
	// Conservation has, for each type, the duals of its rows of flow conservation. It is nil in a symmetric problem.
	Conservation [][]int64
	// Rows are those whose Duals are not 0.
	Rows  []*Row
	Duals []int64
	// Value bounds every plan of interest that obeys the rows. It is +Inf if the duals show that there is none.
	Value float64
	// negative has, for each place, the negative reduced costs of its edges.
	negative []float64
}

// Prices shares the bound among the customers. A row's term goes to the customers that it names, or else to all, and an
// edge's term to its ends.
func (b *DualBound) Prices() []float64 {
	n := len(b.Customer) - 1
	prices, common := make([]float64, n+1), b.negative[0]/2
	for r, row := range b.Rows {
		term, customers := float64(b.Duals[r])*row.Limit(float64(b.Duals[r])), row.Stated.Customers
		if row.Master != nil {
			customers = row.Master.Customers
		}
		if len(customers) == 0 {
			common += term
		}
		for _, i := range customers {
			prices[i] += term / float64(len(customers))
		}
	}
	for i := 1; i <= n; i++ {
		prices[i] = math.Ldexp(prices[i]+float64(b.Customer[i])+b.negative[i]/2+common/float64(n), -b.Scale)
	}
	return prices
}

// Converge solves the LP over all edges, and returns the best dual bound that it came across, also with an error.
// That may be nil. It stops early at a bound that reaches the cutoff. After an error the LP can only be closed.
func (m *LP) Converge(ctx context.Context, cutoff float64) (best *DualBound, err error) {
	const mostRaises, unused = 7, 1e-9
	for raises := 0; ; {
		if err := m.solve(ctx, 0); err != nil {
			if farkas := m.phaseOne(ctx); farkas != nil {
				return farkas, nil
			}
			return best, err
		}
		bound, edges := m.price(true)
		artificial := m.lp.Values()[0] > unused
		if artificial && len(edges) == 0 && bound.Value < cutoff {
			// If the duals still prove a positive cost when the edges cost nothing, they are a Farkas certificate.
			if farkas, _ := m.price(false); farkas.Value > 0 {
				return farkas, nil
			}
		}
		if best == nil || bound.Value > best.Value {
			best = bound
		}
		switch {
		case best.Value >= cutoff:
			return best, nil
		case len(edges) > 0:
			m.addEdges(edges)
		case artificial && raises < mostRaises:
			raises, m.penalty = raises+1, 10*m.penalty
			m.lp.SetCost(0, m.penalty)
		default:
			return best, nil
		}
	}
}

// phaseOne returns a Farkas certificate that the LP has no solution, or nil. Beside an edge of huge cost, no penalty that
// the LP solver can take gives one. So it drops all costs but the artificial column's, and the LP is of no use afterwards.
func (m *LP) phaseOne(ctx context.Context) *DualBound {
	m.lp.SetCost(0, costPerCustomer)
	for ctx.Err() == nil {
		for column := 1; column < m.firstEdge+len(m.core.Edges); column++ {
			m.lp.SetCost(column, 0)
		}
		if m.solve(ctx, 0) != nil {
			break
		}
		farkas, edges := m.price(false)
		if farkas.Value > 0 {
			return farkas
		} else if len(edges) == 0 {
			break
		}
		m.addEdges(edges)
	}
	return nil
}

// inIntegers rounds the last solution's duals, and returns the factor by which they were scaled.
func (m *LP) inIntegers(withCosts bool) (b *DualBound, objective int64, factor float64) {
	duals, n := m.lp.Duals(), m.problem.N
	size := math.Abs(m.lp.Objective()) + 1
	if !math.IsInf(m.costLimit, 1) {
		size += m.costLimit * m.scale // the verifier scales the claim too
	}
	for r, dual := range duals {
		weight := 2.0
		if r >= m.firstRow {
			row := m.rows[r-m.firstRow]
			if math.IsInf(row.Limit(dual), 0) { // the sign is wrong, within the LP's tolerance
				duals[r] = 0
				continue
			}
			weight = math.Abs(row.Limit(dual)) + float64(3+len(row.inflows))
		}
		size += weight * math.Abs(dual)
	}
	if !(size/m.scale < math.MaxFloat64) { // also where a dual is not a number
		clear(duals)
	}
	_, exponent := math.Frexp(size / m.scale)
	b = &DualBound{Scale: min(dualBits-exponent, finestScale), Customer: make([]int64, n+1), negative: make([]float64, n+1)}
	factor = math.Ldexp(1/m.scale, b.Scale)
	if !withCosts {
		b.Scale = NoCosts
	}
	even := func(dual float64) int64 { return 2 * int64(dual*factor/2) }
	for i := 1; i <= n; i++ {
		b.Customer[i] = even(duals[i-1])
		objective += b.Customer[i]
	}
	for k := 0; k < len(m.problem.Types) && !m.problem.Symmetric; k++ {
		b.Conservation = append(b.Conservation, make([]int64, n+1))
		for i := 1; i <= n; i++ {
			b.Conservation[k][i] = even(duals[m.conservationRow(k, i)])
		}
	}
	for r, row := range m.rows {
		if dual := even(duals[m.firstRow+r]); dual != 0 {
			b.Rows, b.Duals = append(b.Rows, row), append(b.Duals, dual)
			objective += dual * int64(row.Limit(float64(dual)))
		}
	}
	return b, objective, factor
}

// pricedEdge is an edge with its reduced cost.
type pricedEdge struct {
	Edge
	cost int64
}

// price returns the bound of the last solution's duals, and the edges of least reduced cost that the core lacks.
// Without costs, the bound is 0 or +Inf.
func (m *LP) price(withCosts bool) (*DualBound, []Edge) {
	const perPlace = 3
	p := m.problem
	b, total, factor := m.inIntegers(withCosts)
	costFactor, threshold := math.Ldexp(roundDown, b.Scale), int64(improving*factor)
	byCost := func(a, b pricedEdge) int { return cmp.Compare(a.cost, b.cost) }
	for _, skip := range m.skips {
		reduced := max(0, int64(min(skip.Cost*costFactor, mostCost))-1) - b.Customer[skip.Skipped]
		for r, row := range b.Rows {
			reduced -= timesWeight(b.Duals[r], row.onSkip(skip))
		}
		if reduced < 0 {
			total, b.negative[skip.Skipped] = max(total+reduced, -mostCost), float64(2*reduced)
		}
	}
	roundings := int64(2) // the verifier's
	if derive.PaysForTime(p) {
		roundings = 5
	}
	var found []pricedEdge
	earned, inCore := make([]int64, p.N+1), make([]bool, p.N+1)
	for k := range p.Types {
		if m.unused[k] {
			continue
		}
		prices := newEdgePrices(b, k, p.N)
		for i := range p.N + 1 {
			m.Work += labelling.Work(prices.from(i, earned))
			clear(inCore)
			for _, at := range m.core.At[i] {
				if e := m.core.Edges[at]; e.Type == k && e.From == i {
					inCore[e.To] = true
				}
			}
			first, before := 0, len(found)
			if p.Symmetric {
				first = i + 1
			}
			for j := first; j <= p.N; j++ {
				if earned[j] <= 0 { // no cost is negative
					continue
				}
				e := Edge{k, i, j}
				reduced := int64(min(m.cost(e)*costFactor, mostCost)) - roundings - earned[j]
				if reduced >= 0 || !m.allows(e) {
					continue
				}
				total = max(total+reduced*m.upper(e), -mostCost)
				b.negative[i] += float64(reduced * m.upper(e))
				b.negative[j] += float64(reduced * m.upper(e))
				if reduced < threshold && !inCore[j] {
					found = append(found, pricedEdge{e, reduced})
				}
			}
			if i != 0 && len(found) > before+perPlace {
				slices.SortFunc(found[before:], byCost)
				found = found[:before+perPlace]
			}
		}
	}
	if total > 0 { // at the scale NoCosts this is +Inf
		b.Value = math.Ldexp(float64(total)*roundDown, -b.Scale)
	}
	slices.SortStableFunc(found, byCost)
	edges := make([]Edge, min(len(found), 20+p.N))
	for at := range edges {
		edges[at] = found[at].Edge
	}
	return b, edges
}
