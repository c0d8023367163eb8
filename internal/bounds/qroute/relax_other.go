//go:build !amd64

package qroute

func relax(rows []row, sources []source, rate float32, t *target) (dearest float32) {
	return relaxPortable(rows, sources, rate, t)
}
