package maxflow

import (
	"math"
	"math/rand/v2"
	"testing"
)

func TestFindsTheLeastOfAllCuts(t *testing.T) {
	const size = 7
	for seed := range uint64(300) {
		rng, network := rand.New(rand.NewPCG(seed, 1)), New(size)
		var capacity [size][size]float64
		for range 12 {
			from, to, forward, backward := rng.IntN(size), rng.IntN(size), rng.Float64(), float64(rng.IntN(2))
			network.Add(from, to, forward, backward)
			capacity[from][to] += forward
			capacity[to][from] += backward
		}
		leaving := func(set int) (sum float64) {
			for arc := range size * size {
				if from, to := arc/size, arc%size; set>>from&1 > set>>to&1 {
					sum += capacity[from][to]
				}
			}
			return sum
		}
		for source := 2; source < size; source++ { // the sinks are 0 and 1
			least, found := math.Inf(1), 0
			for set := 0; set < 1<<size; set += 4 {
				least = min(least, leaving(set|1<<source))
			}
			isSink := []bool{0: true, 1: true, size - 1: false}
			for _, v := range network.MinCut(source, isSink, least+0.01) {
				found |= 1 << v
			}
			if found&3 != 0 || found>>source&1 == 0 || leaving(found) > least+1e-8 {
				t.Fatalf("seed %d: %v leaves the set %b, and %v the best", seed, leaving(found), found, least)
			}
			if set := network.MinCut(source, isSink, least-0.01); set != nil {
				t.Fatalf("seed %d: got %v, but no cut is that small", seed, set)
			}
		}
	}
}
