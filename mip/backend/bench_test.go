package backend_test

import (
	"fmt"
	"testing"

	"github.com/fleetbound/fleetbound/mip"
	"github.com/fleetbound/fleetbound/mip/backend"
	"github.com/fleetbound/fleetbound/mip/internal/sample"
)

// BenchmarkPartitioning solves eight pools of each size, with a cutoff 5% above the relaxation.
func BenchmarkPartitioning(b *testing.B) {
	for _, size := range [][2]int{{6, 12}, {8, 25}, {10, 50}, {15, 100}, {25, 200}, {30, 500}, {30, 2000}, {50, 300}, {50, 1000}} {
		for _, name := range []string{"lpsolve", "cbc"} {
			b.Run(fmt.Sprintf("%dx%d/%s", size[0], size[1], name), func(b *testing.B) {
				solver, _ := backend.New(name)
				models, cutoffs := make([]*mip.Model, 8), make([]float64, 8)
				run := func(k int, options mip.Options) {
					if _, err := solver.Solve(b.Context(), models[k], options); err != nil {
						b.Fatal(err)
					}
				}
				for k := range models {
					models[k] = sample.Partitioning(uint64(k), size[0], size[1])
					run(k, mip.Options{Root: func(bound float64) bool {
						cutoffs[k] = 1.05 * bound
						return false
					}})
				}
				for b.Loop() {
					for k := range models {
						run(k, mip.Options{Cutoff: &cutoffs[k]})
					}
				}
			})
		}
	}
}
