package labelling

import (
	"math"
	"slices"

	"github.com/fleetbound/fleetbound/internal/exact/master"
)

// This file has what the proof log needs from pricing to write a certificate.

// Feasible returns duals under which no route has a negative reduced cost. Their objective is the Lagrangian bound,
// from which the gap is measured. If forBound is set, it is Farley's bound where that is higher, as in Value.
func (b *DualBound) Feasible(forBound bool) *Duals {
	if forBound && b.duals.Scale > 0 && b.objective/(1+b.farleyRatio) > b.lagrangian {
		return b.duals.Discounted(1 / (1 + b.farleyRatio))
	}
	d := &Duals{b.duals.Scale, slices.Clone(b.duals.Customer), slices.Clone(b.duals.Rows), slices.Clone(b.duals.Row)}
	// A negative least reduced cost becomes the dual of an upper limit on the number of vehicles.
	limit := func(weight []float64, most, dual float64) {
		d.Rows = append(d.Rows, &master.Row{Kind: master.Vehicles, Lower: math.Inf(-1), Upper: most, Weight: weight})
		d.Row = append(d.Row, dual)
	}
	if !b.byType {
		limit(slices.Repeat([]float64{1}, len(b.least)), b.most[len(b.least)], slices.Min(b.least))
		return d
	}
	for k, least := range b.least {
		if least < 0 {
			weight := make([]float64, len(b.least))
			weight[k] = 1
			limit(weight, b.most[k], least)
		}
	}
	return d
}

// HasSkips reports whether some customer may be left out.
func (b *DualBound) HasSkips() bool { return b.problem.Optional }

// SkipsTerm is the sum of the skips' negative reduced costs under some duals of the same problem.
func (b *DualBound) SkipsTerm(d *Duals) float64 { return d.skipsTerm(b.problem) }

// Magnitude is at least the sum of the absolute terms of the dual objective, or of an elementary route's duals.
func (d *Duals) Magnitude() float64 {
	_, size := d.sums()
	for r, row := range d.Rows {
		if row.Kind == master.RankOne {
			size += math.Abs(d.Row[r]) * float64(len(row.Customers))
		}
	}
	return size
}

// NGRelaxation says which cycles an NGGraph's routes may have, so that the verifier can price the same routes.
type NGRelaxation struct {
	// Neighbours has each customer's ng-neighbourhood.
	Neighbours [][]int
	// Counted has, for each type, customers to which a route makes no more visits than there are of them.
	Counted [][]int
}

// NGRelaxation describes the graph's relaxation. The slices are shared, and must not be changed.
func (n *NGGraph) NGRelaxation() NGRelaxation {
	relaxation := NGRelaxation{Neighbours: n.ng.of[1:]}
	for _, g := range n.graphs {
		relaxation.Counted = append(relaxation.Counted, g.counted)
	}
	return relaxation
}

// WithoutTightening undoes the part of arc fixing that the verifier cannot repeat: each arc that is left gets back the
// maxUse that it had before. It also lists the types that lost arcs.
func (n *NGGraph) WithoutTightening(before *NGGraph) (whole *NGGraph, types []int) {
	whole = before.clone()
	for k, g := range n.graphs {
		if g.size() == before.graphs[k].size() {
			continue
		}
		types = append(types, k)
		whole.graphs[k] = before.graphs[k].rebuilt(func(d direction, head int, a arc) int32 {
			if g.lists[d].find(a.origin, head) < 0 {
				return -1
			}
			return a.maxUse
		})
	}
	return whole, types
}
