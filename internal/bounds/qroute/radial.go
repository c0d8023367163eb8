package qroute

import (
	"slices"

	"github.com/fleetbound/fleetbound/internal/bounds/proximal"
)

// startRadially guesses the multipliers of the types' counts and days, on which all prices depend. It takes them from
// the LP of the radial bound, in which a trip goes to one customer and serves as many copies of it as fit. A sample
// of the customers is enough for that.
func (b *bundle) startRadially(weightsOf func(k int) *weights) (work float64) {
	const sampleSize, rounds, step = 400, 20, 3
	p, lp := b.problem, &proximal.LP{Rows: slices.Clone(b.lp.Rows), Dice: b.lp.Dice}
	sample, demand := lp.Dice.Perm(p.N)[:min(p.N, sampleSize)], 0.0
	for _, at := range sample {
		demand += float64(p.Demand[at+1])
	}
	// The sample has its share of the fleet.
	share := float64(len(sample)) / float64(p.N)
	if demand > 0 {
		share = demand / float64(p.TotalDemand)
	}
	for k, t := range p.Types {
		lp.Rows[b.typeRow(k)] = proximal.Row{Low: share * float64(t.Min), High: share * float64(t.Max), Scale: 1}
	}
	for _, at := range sample {
		i := at + 1
		for k, t := range p.Types {
			w := weightsOf(k)
			if t.Max == 0 || !t.Serves[i] || w.limitThrough(k, i) < w.customer[i] {
				continue
			}
			full := float64(w.limitThrough(k, i)) / float64(w.customer[i])
			for _, trips := range tripCounts(&t) {
				for _, copies := range []float64{1, full} {
					c := b.tripColumn(k, b.ringOf[i], trips, walkLength(p, []int{i}), copies*p.Service[i])
					c.Entries = append(c.Entries, proximal.Entry{Row: int32(i), Value: float32(copies)})
					lp.Columns = append(lp.Columns, &c)
				}
			}
		}
	}
	lp.Columns = appendSkips(lp.Columns, slices.Clone(b.skips))
	for range rounds {
		work += lp.Solve(step)
		for row, dual := range lp.Duals {
			lp.Rows[row].Centre = dual
		}
	}
	copy(b.lp.Duals[b.typeRow(0):], lp.Duals[b.typeRow(0):])
	return work
}
