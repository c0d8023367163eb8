package densesimplex

import (
	"math/rand/v2"
	"slices"
	"testing"

	"golang.org/x/sys/cpu"
)

func TestKernelsMatchTheirPortableTwin(t *testing.T) {
	kernels := map[string]func(to, from []float32, factor float32) float32{"chosen": addMultiple}
	if cpu.X86.HasAVX2 {
		kernels["avx2"] = addMultipleAVX2
	}
	rng := rand.New(rand.NewPCG(1, 1))
	for name, kernel := range kernels {
		for width := lanes; width < 20*lanes; width += lanes {
			got, from := make([]float32, width), make([]float32, width)
			for j := range got {
				got[j], from[j] = float32(rng.NormFloat64()), float32(rng.NormFloat64())
			}
			want := slices.Clone(got)
			if kernel(got, from, -0.3) != addMultiplePortable(want, from, -0.3) || !slices.Equal(got, want) {
				t.Errorf("%s differs at width %d", name, width)
			}
		}
	}
}
