package qroute

import (
	"slices"

	"github.com/fleetbound/fleetbound/problem"
)

// startRadially guesses the multipliers of the types' counts and days, on which all prices depend. It takes them from
// the LP of the radial bound, in which a trip goes to one customer and serves as many copies of it as fit. A sample
// of the customers is enough for that.
func (b *bundle) startRadially(weightsOf func(k int) *weights) (work float64) {
	const sampleSize, rounds, step = 400, 20, 3
	p, lp := b.problem, &proximalLP{rows: slices.Clone(b.lp.rows), dice: b.lp.dice}
	sample, demand := lp.dice.Perm(p.N)[:min(p.N, sampleSize)], 0.0
	for _, at := range sample {
		demand += float64(p.Demand[at+1])
	}
	// The sample has its share of the fleet.
	share := float64(len(sample)) / float64(p.N)
	if demand > 0 {
		share = demand / float64(p.TotalDemand)
	}
	for k, t := range p.Types {
		lp.rows[b.typeRow(k)] = lpRow{low: share * float64(t.Min), high: share * float64(t.Max), scale: 1}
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
					c := b.tripColumn(k, b.ringOf[i], trips, p.Length(problem.Route{Stops: []int{i}}), copies*p.Service[i])
					c.entries = append(c.entries, lpEntry{int32(i), float32(copies)})
					lp.columns = append(lp.columns, &c)
				}
			}
		}
	}
	for range rounds {
		work += lp.solve(step)
		for row, dual := range lp.duals {
			lp.rows[row].centre = dual
		}
	}
	copy(b.lp.duals[b.typeRow(0):], lp.duals[b.typeRow(0):])
	return work
}
