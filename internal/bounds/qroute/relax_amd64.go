package qroute

import "golang.org/x/sys/cpu"

func relax(rows []row, sources []source, rate float32, t *target) (worstSecond float32) {
	if cpu.X86.HasAVX2 {
		return relaxAVX2(rows, sources, rate, t)
	}
	return relaxPortable(rows, sources, rate, t)
}

//go:noescape
func relaxAVX2(rows []row, sources []source, rate float32, t *target) (worstSecond float32)
