//go:build !amd64

package densesimplex

func addMultiple(to, from []float32, factor float32) float32 {
	return addMultiplePortable(to, from, factor)
}
