package rmp

import (
	"context"
	"math"
	"slices"

	"github.com/fleetbound/fleetbound/internal/exact/labelling"
	"github.com/fleetbound/fleetbound/internal/exact/master"
	"github.com/fleetbound/fleetbound/mip"
)

// A master of long routes is so degenerate that its duals swing wildly for hundreds of rounds, and labelling is slowest
// at just such duals. The boxstep method (Marsten, Hogan and Blankenship 1975) keeps each customer's dual in a box. In
// the primal, one column buys a visit at the box's upper price, and another sells one at its lower price. If pricing
// finds no route and the solution uses neither, it is the master's own. If it uses some, the box moves.

// boxSize says how wide a box starts, as a share of a customer's mean cost. It widens by a factor each time that it moves,
// so that it comes to hold any duals.
type boxSize struct{ firstWidth, widening float64 }

// boxSize is wide under windows, where there is a box from the start. Elsewhere it is narrow.
func (r *Relaxation) boxSize() boxSize {
	if r.problem.Windows {
		return boxSize{firstWidth: 0.3, widening: 1.2}
	}
	return boxSize{firstWidth: 0.04, widening: 1.5}
}

// A box slows a master that would settle by itself. So without windows, the duals must first swing for swingingRounds.
const swingingRounds = 15

// box is those columns. They have no stops, so the master keeps them as it does days.
type box struct {
	// first is the first of them. The others follow it, a pair for each customer.
	first *master.Column
	// width is how far a dual may be from the centre, in the master's scale.
	width float64
}

// needsBox reports whether the duals are still extreme after so many rounds, and good ones are known.
func (r *Relaxation) needsBox(rounds int, cutoff float64) bool {
	_, isGraph := r.Routes.(*labelling.NGGraph)
	return rounds >= swingingRounds && !r.settled && r.Centre == nil && isGraph && r.scale > 0 && !math.IsInf(cutoff, 1) &&
		r.GoodDuals != nil && max(slices.Max(r.GoodDuals), -slices.Min(r.GoodDuals)) < cutoff
}

// generateInBox is generate, with the duals in a box around r.Centre. It leaves the master without the box.
func (r *Relaxation) generateInBox(ctx context.Context, cutoff func() float64) (Outcome, error) {
	n := r.problem.N
	columns, placeholders := make([]mip.Column, 2*n), make([]*master.Column, 2*n)
	for at := range columns {
		// With no limit, selling the visits of a route that is cheaper than their lower prices would gain without end.
		columns[at].Upper, placeholders[at] = 1, &master.Column{}
		columns[at].Entries.Append(at/2, float64(1-2*(at%2)))
	}
	r.lp.AddColumns(columns)
	r.columns, r.box = append(r.columns, placeholders...), &box{placeholders[0], r.boxSize().firstWidth * r.scale * cutoff() / float64(n)}
	r.centreBox(r.Centre, r.scale)
	outcome, err := r.generate(ctx, cutoff)
	if err == nil {
		r.Centre = r.inCosts(r.Duals())
	}

	first, dropped := r.boxIndex(), make([]int, 2*n)
	for at := range dropped {
		dropped[at] = first + at
	}
	r.lp.DeleteColumns(dropped)
	r.columns, r.box = slices.Delete(r.columns, first-1, first-1+2*n), nil
	if err == nil && outcome != Pruned {
		err = r.Solve(ctx)
	}
	return outcome, err
}

// inCosts takes over the customers' duals, and returns them in units of cost.
func (m *Master) inCosts(duals *labelling.Duals) []float64 {
	for i := range duals.Customer {
		duals.Customer[i] /= m.scale
	}
	return duals.Customer
}

// boxIndex is the LP's index of the box's first column.
func (r *Relaxation) boxIndex() int { return 1 + slices.Index(r.columns, r.box.first) }

// centreBox takes duals by place, and the factor that brings them to the master's scale.
func (r *Relaxation) centreBox(duals []float64, factor float64) {
	first := r.boxIndex()
	for at, dual := range duals[1:] {
		r.lp.SetCost(first+2*at, factor*dual+r.box.width)
		r.lp.SetCost(first+2*at+1, -(factor*dual - r.box.width))
	}
}

// boxBinds reports whether there is a box, and the last solution uses it.
func (r *Relaxation) boxBinds() bool {
	const unused = 1e-9
	return r.box != nil && slices.Max(r.lp.Values()[r.boxIndex():][:2*r.problem.N]) > unused
}

// moveBox centres the box on the last duals.
func (r *Relaxation) moveBox(duals *labelling.Duals) {
	r.box.width *= r.boxSize().widening
	r.centreBox(duals.Customer, 1)
}

// KeepDuals makes the last solution's duals the GoodDuals.
func (r *Relaxation) KeepDuals() { r.GoodDuals = r.inCosts(r.Duals()) }
