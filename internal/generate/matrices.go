package generate

import (
	"math"

	"github.com/fleetbound/fleetbound/vrp"
)

// fine is how many units of a road's length make a unit of distance. Whole units add up alike on every processor.
const fine = 10_000

// oneWayStreets lengthens each straight line by 20% to 50% each way, and takes shortest paths (Floyd–Warshall).
func oneWayStreets(d dice, in *vrp.Instance) [][]float64 {
	lengths := roadLengths(in, func() int { return d.between(12*fine/10, 15*fine/10) })
	for via, onward := range lengths {
		for _, row := range lengths {
			first := row[via]
			for to, second := range onward {
				row[to] = min(row[to], first+second)
			}
		}
	}
	return inHundredths(lengths)
}

// withDetours lengthens each straight line by up to 30% each way, and triples one in ten.
func withDetours(d dice, in *vrp.Instance) [][]float64 {
	return inHundredths(roadLengths(in, func() int {
		if d.between(1, 10) == 1 {
			return 3 * fine
		}
		return d.between(fine, 13*fine/10)
	}))
}

func roadLengths(in *vrp.Instance, stretch func() int) [][]int32 {
	lengths := make([][]int32, len(in.Customers)+1)
	for from := range lengths {
		lengths[from] = make([]int32, len(lengths))
		for to := range lengths {
			lengths[from][to] = int32(in.Distance(from, to) * float64(stretch()))
		}
	}
	return lengths
}

func inHundredths(lengths [][]int32) [][]float64 {
	matrix := make([][]float64, len(lengths))
	for from, row := range lengths {
		matrix[from] = make([]float64, len(row))
		for to, length := range row {
			matrix[from][to] = math.Round(float64(length)/(fine/steps)) / steps
		}
	}
	return matrix
}
