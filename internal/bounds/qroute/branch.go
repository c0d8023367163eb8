package qroute

import (
	"context"
	"maps"
	"math"
	"slices"

	"github.com/fleetbound/fleetbound/internal/bounds/combinatorial"
	"github.com/fleetbound/fleetbound/problem"
)

const (
	// mostBranches limits the memory, and the verifier's time.
	mostBranches = 64
	// leastFraction is above the error of the LP's counts.
	leastFraction = 0.05
	// branchLoss is about the share of a branch's bound that is given up to divide it sooner.
	branchLoss = 0.005
	// The price of a count that was branched on has far to go, so its steps are branchScale times as long.
	branchScale = 4
)

// split divides a case by the number of a type's vehicles: up to at, or more. A side is nil if it has no plan for a
// simple reason.
type split struct {
	vehicleType, at int
	sides           [2]*caseAscent
}

// Branch divides the case with the lowest bound by a count of vehicles that is fractional in its LP. It reports whether
// it did, and so whether further steps may gain. The last step must have returned false.
func (a *Ascent) Branch(ctx context.Context) bool {
	c := a.lowest()
	if c.best == nil || len(a.open) >= mostBranches {
		return false
	}
	s := c.mostFractional()
	if s == nil {
		return false
	}
	var sides []*caseAscent
	for side := range s.sides {
		types := slices.Clone(c.problem.Types)
		if side == 0 {
			types[s.vehicleType].Max = s.at
		} else {
			types[s.vehicleType].Min = s.at + 1
		}
		if p := c.problem.WithTypes(types); combinatorial.Impossible(ctx, p) == "" {
			s.sides[side] = &caseAscent{bundle: c.branch(p, s.vehicleType), scales: c.scales, best: c.best.within(p), isBranch: true}
			sides = append(sides, s.sides[side])
		}
	}
	if len(sides) == 0 || ctx.Err() != nil {
		return false
	}
	a.open = append(slices.DeleteFunc(a.open, func(d *caseAscent) bool { return d == c }), sides...)
	c.split, c.bundle = s, nil
	return true
}

// mostFractional chooses the type whose count is farthest from a whole number, by the cost of its vehicles. It returns
// nil if all counts are whole.
func (b *bundle) mostFractional() (s *split) {
	counts, costs := make([]float64, len(b.problem.Types)), make([]float64, len(b.problem.Types))
	for _, w := range b.walks {
		counts[w.Type] += w.Value / float64(w.trips)
		costs[w.Type] += w.Value * w.Cost
	}
	most := 0.0
	for k, t := range b.problem.Types {
		count := counts[k]
		fraction := math.Abs(count - math.Round(count))
		if score := fraction * costs[k] / count; fraction > leastFraction && float64(t.Min) < count && count < float64(t.Max) && score > most {
			s, most = &split{vehicleType: k, at: int(count)}, score
		}
	}
	return s
}

// branch copies the bundle for a problem that differs in the limits on one type's count.
func (b *bundle) branch(p *problem.Problem, k int) *bundle {
	c := new(*b)
	c.problem, c.ringed, c.known = p, slices.Clone(b.ringed), maps.Clone(b.known)
	c.lp.Rows, c.lp.Columns = slices.Clone(b.lp.Rows), nil
	c.walks, c.skips, c.cuts, c.cutsOf = nil, slices.Clone(b.skips), nil, nil
	for _, w := range b.walks {
		copied := *w
		copied.Entries = slices.Clone(w.Entries)
		c.walks = append(c.walks, &copied)
	}
	for _, cut := range b.cuts {
		c.cuts = append(c.cuts, new(*cut))
	}
	for _, cuts := range b.cutsOf {
		c.cutsOf = append(c.cutsOf, slices.Clone(cuts))
	}
	c.drop(func(w *walk) bool { return p.Types[w.Type].Max == 0 })
	row := &c.lp.Rows[c.typeRow(k)]
	row.Low, row.High, row.Scale = float64(p.Types[k].Min), float64(p.Types[k].Max), branchScale
	c.centre, c.bounds, c.step = b.centre.within(p), nil, max(b.step, firstStep)
	c.move()
	return c
}

// Proof is what bounds a problem. It is a dual solution, or else a proof for each of two branches: that in which
// a Type has up to At vehicles, and that in which it has more. It is nil where there is no plan for a simple reason.
type Proof struct {
	Dual     *DualSolution
	Type, At int
	Branches [2]*Proof
}

// ByCase returns the best proof so far for each of derive.Cases. Best must not be nil.
func (a *Ascent) ByCase() (proofs []*Proof) {
	for _, c := range a.cases {
		proofs = append(proofs, c.proof())
	}
	return proofs
}

func (c *caseAscent) proof() *Proof {
	switch {
	case c == nil:
		return nil
	case c.split == nil:
		return &Proof{Dual: c.best}
	}
	return &Proof{Type: c.split.vehicleType, At: c.split.at, Branches: [2]*Proof{c.split.sides[0].proof(), c.split.sides[1].proof()}}
}
