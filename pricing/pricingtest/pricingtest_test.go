package pricingtest

import (
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/fleetbound/fleetbound/pricing"
	"github.com/fleetbound/fleetbound/problem"
)

func TestVerifyCatchesEachMistake(t *testing.T) {
	p, err := problem.New(randomInstance(rand.New(rand.NewPCG(1, 1)), 5))
	if err != nil {
		t.Fatal(err)
	}
	rich, poor := pricing.Duals{Customer: []float64{0, 200, 200, 200, 200, 200}, Vehicle: []float64{0, 0}}, pricing.Duals{Customer: make([]float64, 6), Vehicle: []float64{0, 0}}
	route := func(stops ...int) []problem.Route { return []problem.Route{{Stops: stops}} }
	for want, err := range map[string]error{
		"needs a type":   verify(p, rich, pricing.Result{Routes: route(9)}),
		"twice":          verify(p, rich, pricing.Result{Routes: route(1, 1)}),
		"not feasible":   verify(p, rich, pricing.Result{Routes: route(1, 2, 3, 4, 5)}),
		"positive":       verify(p, poor, pricing.Result{Routes: route(1)}),
		"no route was":   verify(p, rich, pricing.Result{}),
		"1 numbers":      verify(p, rich, pricing.Result{Routes: route(1), Least: []float64{0}}),
		"Least[0] is -1": verify(p, rich, pricing.Result{Routes: route(1), Least: []float64{-1, -1}}),
		"no route has":   verify(p, poor, pricing.Result{Least: []float64{-1, -1}}),
	} {
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want an error with %q", err, want)
		}
	}
}
