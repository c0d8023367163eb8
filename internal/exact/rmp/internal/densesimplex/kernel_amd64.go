package densesimplex

import "golang.org/x/sys/cpu"

func addMultiple(to, from []float32, factor float32) float32 {
	switch from = from[:len(to)]; {
	case len(to) == 0:
		return 0
	case cpu.X86.HasAVX512F && cpu.X86.HasAVX512DQ:
		return addMultipleAVX512(to, from, factor)
	case cpu.X86.HasAVX2:
		return addMultipleAVX2(to, from, factor)
	}
	return addMultiplePortable(to, from, factor)
}

//go:noescape
func addMultipleAVX2(to, from []float32, factor float32) float32

//go:noescape
func addMultipleAVX512(to, from []float32, factor float32) float32
