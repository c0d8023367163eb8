package problem_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/fleetbound/fleetbound/internal/testing/instances"
	"github.com/fleetbound/fleetbound/problem"
)

func TestNeighboursAreTheNearest(t *testing.T) {
	for seed := range uint64(100) {
		p, err := problem.New(instances.Random(rand.New(rand.NewPCG(seed, 2)), 1+int(seed)))
		if err != nil {
			t.Fatal(err)
		}
		apart := func(i, j int) float64 { return min(p.Dist(i, j), p.Dist(j, i)) }
		for _, count := range []int{5, 20, 0, 3} {
			lists := p.Neighbours(count)
			for i := 1; i <= p.N; i++ {
				var got, want []float64
				for j := 1; j <= p.N; j++ {
					if j != i {
						want = append(want, apart(i, j))
					}
				}
				slices.Sort(want)
				want = want[:min(count, len(want))]
				for _, j := range lists[i] {
					got = append(got, apart(i, int(j)))
				}
				if !slices.EqualFunc(got, want, func(a, b float64) bool { return math.Abs(a-b) <= 1e-9*b }) {
					t.Fatalf("seed %d, customer %d: neighbours at %v, want %v", seed, i, got, want)
				}
			}
		}
	}
}
