package singletrip

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/fleetbound/fleetbound/internal/testing/instances"
	"github.com/fleetbound/fleetbound/internal/testing/oracle"
	"github.com/fleetbound/fleetbound/problem"
)

func TestNeverExceedsTheOptimum(t *testing.T) {
	exact, charged := 0, 0
	for seed := range uint64(1500) {
		in := instances.RandomMultiTrip(rand.New(rand.NewPCG(seed, 7)), 1+int(seed%7))
		best, optimum := oracle.Optimum(in)
		if math.IsInf(optimum, 1) {
			continue
		}
		p, err := problem.New(in)
		if err != nil {
			t.Fatal(err)
		}
		plan, err := p.Import(best)
		if err != nil {
			t.Fatal(err)
		}
		r, err := New(t.Context(), p, plan)
		if err != nil {
			t.Fatal(err)
		}
		_, relaxed := oracle.Optimum(r.Problem.Instance)
		if bound := r.Bound(relaxed); !(bound <= optimum) {
			t.Fatalf("seed %d: the bound %v is above the optimum %v", seed, bound, optimum)
		} else if bound >= optimum*(1-1e-9) {
			exact++
		}
		if r.Offset == 0 && p.Types[0].Fixed > 0 {
			charged++
		}
	}
	if exact < 300 || charged < 100 {
		t.Errorf("the bound was exact %d times, and trips were charged %d times", exact, charged)
	}
}
