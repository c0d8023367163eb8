package certify_test

import (
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/fleetbound/fleetbound"
	"github.com/fleetbound/fleetbound/internal/certificate"
	"github.com/fleetbound/fleetbound/internal/testing/instances"
)

// timed has days that are full before the loads are.
func timed(seed uint64) instances.Case {
	rng := rand.New(rand.NewPCG(seed, 14))
	return withOptimum(instances.RandomTimed(rng, 6+rng.IntN(4)))
}

func TestACutOnTimeCannotUnderstateAVehicle(t *testing.T) {
	understated := 0
	for seed := range instances.Seeds(60) {
		c, options := timed(seed), byRoutes([]string{"rank-1-cuts"})
		if seed%2 == 0 {
			options.Method = "branch-cut"
		}
		mustCertify(t, c.Instance.Name, c, options)
		_, file := solve(t.Context(), t, c.Instance, fleetbound.Options{Method: options.Method, Threads: 1, Without: options.Without})
		f := newForgery(t, nil, file)
		for _, step := range f.steps {
			at := slices.IndexFunc(step.Rows, func(row certificate.Row) bool { return row.Capacities != nil })
			if at < 0 {
				continue
			}
			row := &step.Rows[at]
			k := slices.Index(row.Capacities, slices.Min(row.Capacities))
			if row.Capacities[k] < 1000 {
				continue // it cannot reach the set
			}
			row.Capacities[k] = min(row.Capacities[k], row.Demand) * 999 / 1000
			if verdict := verify(t, c.Instance, f.file(t)); !strings.Contains(verdict.Reason, "may serve more of the set") {
				t.Errorf("seed %d: got %+v for the row %+v", seed, verdict, row)
			}
			understated++
			break
		}
	}
	if understated < 10 {
		t.Errorf("only %d certificates had a cut on time", understated)
	}
}
