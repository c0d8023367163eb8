package singletrip

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/fleetbound/fleetbound/internal/testing/instances"
	"github.com/fleetbound/fleetbound/internal/testing/oracle"
)

func TestAPlansTripsCostNoMoreThanItsDays(t *testing.T) {
	same := 0
	for seed := range uint64(1500) {
		in := instances.RandomMultiTrip(rand.New(rand.NewPCG(seed, 7)), 1+int(seed%7))
		best, optimum := oracle.Optimum(in)
		if math.IsInf(optimum, 1) {
			continue
		}
		p := instances.LayOut(t, in)
		plan, err := p.Import(best)
		if err != nil {
			t.Fatal(err)
		}
		r, err := New(t.Context(), p)
		if err != nil {
			t.Fatal(err)
		}
		if cost := r.Cost(Split(plan)); !(cost <= optimum*(1+1e-12)) {
			t.Fatalf("seed %d: the trips cost %v, above the optimum %v", seed, cost, optimum)
		} else if cost >= optimum*(1-1e-9) {
			same++
		}
	}
	if same < 600 {
		t.Errorf("the costs were the same only %d times", same)
	}
}
