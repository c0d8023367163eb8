package view

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"

	"github.com/fleetbound/fleetbound/vrp"
)

const (
	// maxLandmarks keeps the eigenproblem instant. Up to this many places, all are landmarks.
	maxLandmarks = 100
	// maxAsymmetry is the ratio of two ways between the same places beyond which the longer is taken
	// for a ban and not for a length.
	maxAsymmetry = 4
	// roundingError is the share of the first eigenvalue below which another is only rounding error.
	roundingError = 1e-9
)

// matrix has an instance's distances. In this file a place is its row there.
type matrix [][]float64

// embed finds points whose distances resemble the matrix's, by classical multidimensional
// scaling of some landmarks. Every place is then put where its distances to the landmarks say:
// x = −½ Λ^(−½) Vᵀ (δ − mean δ), with δ the squared distances, and Λ and V the two largest
// eigenvalues and their vectors. Distances that are those of a plane come out exactly.
//
// The misfit is the median relative error of the lengths from the landmarks.
func (m matrix) embed() (points []vrp.Point, misfit float64) {
	landmarks, lengths := m.chooseLandmarks()
	m.bridgeGaps(lengths)
	shorten(landmarks, lengths)
	k := len(landmarks)
	means, grandMean := make([]float64, k), 0.0
	for a := range k {
		for _, place := range landmarks {
			means[a] += square(lengths[a][place]) / float64(k)
		}
		grandMean += means[a] / float64(k)
	}
	products := mat.NewSymDense(k, nil)
	for a := range k {
		for b := a; b < k; b++ {
			products.SetSym(a, b, (means[a]+means[b]-grandMean-square(lengths[a][landmarks[b]]))/2)
		}
	}
	points = make([]vrp.Point, len(m))
	var eigen mat.EigenSym
	if !eigen.Factorize(products, true) {
		return points, 1
	}
	var vectors mat.Dense
	eigen.VectorsTo(&vectors)
	values := eigen.Values(nil) // ascending
	coordinate := func(axis, place int) (sum float64) {
		if axis < 0 || values[axis] <= roundingError*values[k-1] {
			return 0
		}
		for a := range k {
			sum += vectors.At(a, axis) * (means[a] - square(lengths[a][place]))
		}
		return sum / (2 * math.Sqrt(values[axis]))
	}
	for place := range points {
		points[place] = vrp.Point{X: coordinate(k-1, place), Y: coordinate(k-2, place)}
	}
	return points, m.medianError(points, landmarks)
}

// chooseLandmarks starts at the depot and keeps adding the place that is farthest from those it
// has. It also returns each landmark's lengths to all places.
func (m matrix) chooseLandmarks() (landmarks []int, lengths [][]float64) {
	nearest := slices.Repeat([]float64{math.Inf(1)}, len(m))
	for len(landmarks) < min(maxLandmarks, len(nearest)) {
		next := slices.Index(nearest, slices.Max(nearest))
		row := make([]float64, len(nearest))
		for place := range row {
			row[place] = m.between(next, place)
			nearest[place] = min(nearest[place], row[place])
		}
		nearest[next] = -1
		landmarks, lengths = append(landmarks, next), append(lengths, row)
	}
	return landmarks, lengths
}

// between makes one length of the two directions. A matrix may give the way back to the depot
// for free, or ban a way with a huge or infinite number.
func (m matrix) between(a, b int) float64 {
	there, back := m[a][b], m[b][a]
	switch short, long := min(there, back), max(there, back); {
	case a == b:
		return 0
	case short == 0 && !isInfinite(long):
		return long
	case long > maxAsymmetry*short:
		return short
	}
	return (there + back) / 2
}

// shorten takes the way over a landmark where that is shorter, so that a pair banned in both
// directions does not push all else into one spot.
func shorten(landmarks []int, lengths [][]float64) {
	for via, stop := range landmarks {
		for _, row := range lengths {
			for place, onward := range lengths[via] {
				if detour := row[stop] + onward; detour < row[place] {
					row[place] = detour
				}
			}
		}
	}
}

func (m matrix) medianError(points []vrp.Point, landmarks []int) float64 {
	var misses []float64
	for _, from := range landmarks {
		for _, to := range landmarks {
			if given := m[from][to]; from != to && given > 0 && !isInfinite(given) {
				misses = append(misses, math.Abs(Length(points[from], points[to])-given)/given)
			}
		}
	}
	if len(misses) == 0 {
		return 0
	}
	slices.Sort(misses)
	return misses[len(misses)/2]
}

// Length is the straight distance between two points.
func Length(a, b vrp.Point) float64 { return math.Hypot(a.X-b.X, a.Y-b.Y) }

func square(x float64) float64 { return x * x }
