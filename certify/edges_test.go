package certify

import (
	"math"
	"slices"
	"testing"

	"github.com/fleetbound/fleetbound/internal/certificate"
)

// edgeStep has one random row. Its sets are often stretches of the plan, for which a cut tends to be tight.
func (t *trial) edgeStep(kind string) *certificate.Step {
	step, day := t.step(kind), t.days[t.IntN(len(t.days))]
	row := &step.Rows[0]
	stretch := day.Stops[t.IntN(len(day.Stops)):]
	switch kind {
	case certificate.Comb:
		// The teeth are pairs along the plan's routes, and most have one end in the handle.
		walk := []int{0}
		for _, day := range t.days {
			walk = append(walk, day.Stops...)
		}
		row.Sets = [][]int{nil}
		for tooth := range slices.Chunk(walk[t.IntN(2):], 2) {
			if t.IntN(5) != 0 {
				row.Sets = append(row.Sets, tooth)
			}
			row.Sets[0] = append(row.Sets[0], [][]int{tooth[:1], tooth[:1], tooth[1:], tooth[1:], tooth}[t.IntN(5)]...)
		}
	case certificate.Inflow, certificate.Connect, certificate.Multistar, certificate.Route:
		row.Customers = [][]int{t.subset(1, t.n), stretch, day.Stops}[t.IntN(3)]
		row.Types = []int{[]int{day.Type, t.IntN(len(t.types))}[t.IntN(2)]}
		row.Resource = []string{certificate.Load, certificate.Distance, certificate.Duration}[t.IntN(3)]
		row.Load = t.anyLoad()
	}
	for i := range step.Duals { // so large that every reduced cost is negative, and so worked out in full
		step.Duals[i] += 1 << 48
	}
	if t.IntN(4) == 0 {
		for range t.types {
			step.Conservation = append(step.Conservation, t.step(kind).Duals)
		}
	}
	return step
}

// Whatever the duals and the row, the reduced costs of a plan's arcs add up to at most the gap.
func TestAPlansArcsFitTheGap(t *testing.T) {
	kinds := []string{
		certificate.Vehicles, certificate.Edge, certificate.Fleet, certificate.Entries, certificate.Inflow,
		certificate.Comb, certificate.Connect, certificate.Multistar, certificate.Route, certificate.Unserved,
	}
	priced, tight := map[string]int{}, map[string]int{}
	for seed := range uint64(300) {
		trial := newTrial(t, 2*seed) // these have single trips
		for round := 0; trial != nil && round < 20*len(kinds); round++ {
			kind, b, places := kinds[round%len(kinds)], &budget{t.Context(), 1e9}, trial.n+1
			step := trial.edgeStep(kind)
			p, err := trial.newEdgeDuals(step, b)
			if err != nil {
				continue
			}
			total := int64(0)
			for _, day := range trial.days {
				reduced := slices.Repeat([]int64{math.MaxInt64 / 64}, places*places)
				if err := trial.priceArcs(p, day.Type, reduced, b); err != nil {
					t.Fatal(err)
				}
				total += reduced[day.Stops[0]] + reduced[day.Stops[len(day.Stops)-1]*places]
				for s, to := range day.Stops[1:] {
					total += reduced[min(day.Stops[s], to)*places+max(day.Stops[s], to)]
				}
			}
			if priced[kind]++; total > p.gap {
				t.Errorf("seed %d: the reduced costs add up to %d, above the gap %d, with %+v", seed, total, p.gap, step.Rows[0])
			} else if total > p.gap-1000 {
				tight[kind]++
			}
		}
	}
	for _, kind := range kinds {
		if priced[kind] < 50 || tight[kind] < 3 && kind != certificate.Route { // a part of a feasible route is seldom too long
			t.Errorf("%s: only %d rows were priced, and %d were tight", kind, priced[kind], tight[kind])
		}
	}
}
