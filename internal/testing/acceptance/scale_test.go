package acceptance

import (
	"reflect"
	"runtime"
	"testing"

	"github.com/fleetbound/fleetbound"
	"github.com/fleetbound/fleetbound/internal/testing/instances"
)

func TestALargeRunIsRepeatable(t *testing.T) {
	in := instances.Town(3, 220)
	for _, options := range []fleetbound.Options{{Method: "heuristic", Iterations: 100_000}, {Gap: 0.025}} {
		options.Threads, options.Seed = 1, 4
		first, err := fleetbound.Solve(t.Context(), in, options)
		if err != nil {
			t.Fatal(err)
		}
		second, err := fleetbound.Solve(t.Context(), in, options)
		if err != nil || !reflect.DeepEqual(first.Routes, second.Routes) || !reflect.DeepEqual(first.LowerBound, second.LowerBound) {
			t.Errorf("%+v: %v; the costs are %v and %v", options, err, *first.Cost, *second.Cost)
		}
	}
}

// Past the size of the master, only the ascent can get within this gap, or give prices.
func TestPastTheMasterTheBoundStillClimbsInLittleMemory(t *testing.T) {
	const customers, gap = 2600, 0.05
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	result, err := fleetbound.Solve(t.Context(), instances.Town(1, customers), fleetbound.Options{Gap: gap, Iterations: 1000})
	runtime.ReadMemStats(&after)
	if err != nil || *result.Gap > gap || len(result.DualPrices) != customers {
		t.Fatalf("%v; the gap is %v, with %d prices", err, *result.Gap, len(result.DualPrices))
	}
	if allocated, matrix := after.TotalAlloc-before.TotalAlloc, uint64(8*customers*customers); allocated > matrix {
		t.Errorf("%d bytes were allocated, and a matrix would take %d", allocated, matrix)
	}
}
