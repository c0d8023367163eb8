//go:build !amd64

package simd

func last(blocks []Block, floors []float32, probe *Probe, penalties *Penalties) (block int, hits uint32) {
	return lastPortable(blocks, floors, probe, penalties)
}

func accumulate(sums []float64, terms []Term) { accumulatePortable(sums, terms) }
