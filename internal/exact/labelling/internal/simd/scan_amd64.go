package simd

import "golang.org/x/sys/cpu"

var (
	hasAVX2   = cpu.X86.HasAVX2
	hasAVX512 = cpu.X86.HasAVX512F && cpu.X86.HasAVX512DQ
	// The first processors with AVX-512, which lack VBMI2, slow their clock for it. A short scan does not repay that.
	prefersAVX512 = hasAVX512 && cpu.X86.HasAVX512VBMI2
)

func last(blocks []Block, floors []float32, probe *Probe, penalties *Penalties) (block int, hits uint32) {
	switch {
	case prefersAVX512:
		return lastAVX512(blocks, floors, probe, penalties)
	case hasAVX2:
		return lastAVX2(blocks, floors, probe, penalties)
	}
	return lastPortable(blocks, floors, probe, penalties)
}

//go:noescape
func lastAVX2(blocks []Block, floors []float32, probe *Probe, penalties *Penalties) (block int, hits uint32)

//go:noescape
func lastAVX512(blocks []Block, floors []float32, probe *Probe, penalties *Penalties) (block int, hits uint32)

func accumulate(sums []float64, terms []Term) {
	if hasAVX512 {
		accumulateAVX512(sums, terms)
	} else {
		accumulatePortable(sums, terms)
	}
}

//go:noescape
func accumulateAVX512(sums []float64, terms []Term)
