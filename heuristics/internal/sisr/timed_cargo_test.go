package sisr

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/fleetbound/fleetbound/internal/testing/instances"
	"github.com/fleetbound/fleetbound/problem"
)

func TestPeaksGiveTheOverloadOfEveryInsertion(t *testing.T) {
	overloaded := 0
	for number := range instances.Seeds(100) {
		p := instances.LayOut(t, instances.RandomAllRules(rand.New(rand.NewPCG(number, 14)), 20))
		s := New(p, 1, problem.NewIncumbent(p, nil), nil)
		if !hasCargo(p) || s.Anneal(t.Context(), 20) == 0 {
			continue
		}
		an := s.single.kernel.(*timedAnnealer)
		for slot := range an.tours {
			tour, customer := &an.tours[slot], an.randomCustomer()
			for at := 1; at < len(tour.nodes); at++ {
				v := &an.fleet[tour.kind]
				want := an.overloadOf(v, tour.nodes[:at], []int32{customer}, tour.nodes[at:])
				if got := an.overloadWith(v, tour, customer, at, at); math.Abs(got-want) > 1e-9*(1+want) {
					t.Fatalf("case %d: %d before node %d of %v gives the overload %v, want %v", number, customer, at, tour.nodes, got, want)
				}
				if want > 0 {
					overloaded++
				}
			}
		}
	}
	if overloaded < 100 {
		t.Errorf("only %d insertions were overloaded", overloaded)
	}
}
