package singletrip

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/fleetbound/fleetbound/internal/testing/instances"
	"github.com/fleetbound/fleetbound/internal/testing/oracle"
	"github.com/fleetbound/fleetbound/vrp"
)

func TestAPlansTripsCostNoMoreThanItsDays(t *testing.T) {
	same := 0
	for seed := range uint64(1500) {
		rng := rand.New(rand.NewPCG(seed, 7))
		in := instances.RandomMultiTrip(rng, 1+int(seed%7))
		if seed%3 == 0 && len(in.Customers) < 7 {
			instances.AddLoads(rng, in)
			for i := range in.Customers {
				opening := 100 * rng.Float64()
				in.Customers[i].Window = []vrp.Window{{}, {Earliest: opening}, {Earliest: opening, Latest: new(opening + 300)}}[rng.IntN(3)]
			}
		}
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
