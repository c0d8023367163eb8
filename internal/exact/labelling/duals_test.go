package labelling

import (
	"math"
	"testing"

	"github.com/fleetbound/fleetbound/internal/parallel"
	"github.com/fleetbound/fleetbound/internal/testing/instances"
)

// No comparison with NaN holds, so such a dual would make enumeration drop every route.
func TestADualThatIsNoNumberRemovesNoRoute(t *testing.T) {
	p := instances.LayOut(t, instances.Town(1, 5))
	graph, err := NewNGGraph(t.Context(), p, parallel.New(1), 8, 1e8)
	if err != nil {
		t.Fatal(err)
	}
	routesLeft := func(dual float64) int {
		duals := NewDuals(1, []float64{0, 10, dual, 10, 10, 10}, nil, nil)
		found := graph.Price(t.Context(), duals, Request{Effort: Exact, Routes: 1, Budget: 1e9})
		routes, _ := graph.Enumerate(t.Context(), found.DualBound, 1e4, 1e9, 1000)
		return routes.Size()
	}
	want := routesLeft(0)
	for _, dual := range []float64{math.NaN(), math.Inf(1), math.Inf(-1), math.MaxFloat64} {
		if got := routesLeft(dual); got != want || want == 0 {
			t.Errorf("with the dual %v, %d routes are left, want %d", dual, got, want)
		}
	}
}
