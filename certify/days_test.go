package certify

import (
	"testing"

	"github.com/fleetbound/fleetbound/internal/certificate"
	"github.com/fleetbound/fleetbound/problem"
)

// Whatever the duals on days and their usage, the reduced costs of a plan's trips add up to at most the gap, both arc
// by arc and as entries of a list.
func TestAPlansTripsFitTheGap(t *testing.T) {
	priced := map[string]int{}
	for seed := range uint64(300) {
		trial := newTrial(t, 2*seed+1) // these have several trips
		if trial == nil || trial.reloadsElsewhere {
			continue
		}
		split, err := trial.apply(t.Context(), &certificate.Step{Kind: certificate.Split})
		if err != nil {
			t.Fatal(err)
		}
		for round := range 24 {
			n, b, step := split[0], &budget{t.Context(), 1e9}, trial.step(certificate.Usage)
			row := &step.Rows[0]
			row.Types, row.Resource = row.Types[:1], []string{certificate.TripCount, certificate.Distance, certificate.Duration}[round%3]
			// With this dual on the days, their reduced cost is 0, and only the trips can break the gap.
			balance := newFactor(powerOfTwo(step.Scale)).times(trial.types[row.Types[0]].fixed) + row.Dual
			if round%2 == 0 {
				step.Rows = append(step.Rows, certificate.Row{Kind: certificate.DayCount, Types: row.Types, Dual: balance})
			}
			resource := row.Resource
			p, err := n.newStepDuals(step, b)
			if err != nil {
				continue
			}
			byArcs, byEntries := int64(0), int64(0)
			for _, day := range trial.days {
				w := &labeller{stepDuals: p, budget: *b}
				if err := w.build(&n, day.Type, step); err != nil {
					t.Fatal(err)
				}
				for trip := range problem.Trips(day.Stops) {
					e, at := entry{}, 0
					for _, stop := range trip {
						e.visited, e.length, at = e.visited.with(stop), e.length+n.distance(at, stop), stop
					}
					e.length += n.distance(at, 0)
					e.cost = w.fixed + newFactor(product(exact(n.types[day.Type].rate), powerOfTwo(step.Scale))).times(e.length*(1-1e-14))
					byArcs += drive(t, w, trip)
					byEntries += newScanner(p, step.Scale).reducedCost(day.Type, e) + n.newTripCharges(p.usage[day.Type]).onEntry(e)
				}
			}
			if priced[resource]++; max(byArcs, byEntries) > p.gap {
				t.Errorf("seed %d: the reduced costs add up to %d and %d, above the gap %d, with %+v", seed, byArcs, byEntries, p.gap, step.Rows)
			}
		}
	}
	if len(priced) < 3 || min(priced[certificate.Distance], priced[certificate.Duration]) < 30 {
		t.Errorf("too few rows were priced: %v", priced)
	}
}
