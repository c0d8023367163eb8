package densesimplex

// addMultiplePortable is to += factor × from, and returns the sum of the squares in to. Both
// have the same length, a multiple of lanes. Its sums are the vector kernel's, to the last bit,
// so that a seed gives the same run on every processor.
func addMultiplePortable(to, from []float32, factor float32) float32 {
	var sums [lanes]float32
	for j := range to {
		to[j] += float32(factor * from[j])
		sums[j%lanes] += float32(to[j] * to[j])
	}
	for half := lanes / 2; half > 0; half /= 2 {
		for lane := range half {
			sums[lane] += sums[lane+half]
		}
	}
	return sums[0]
}
