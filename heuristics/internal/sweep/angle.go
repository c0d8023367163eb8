package sweep

import (
	"cmp"
	"math"
	"slices"

	"github.com/fleetbound/fleetbound/problem"
	"github.com/fleetbound/fleetbound/vrp"
)

// byAngle orders the customers by their angle at the depot, the nearer first where that is equal.
func byAngle(p *problem.Problem) []int {
	points := offsets(p.Instance)
	angle, order := make([]float64, p.N+1), make([]int, p.N)
	for i := range order {
		order[i], angle[i+1] = i+1, math.Atan2(points[i+1].Y, points[i+1].X)
	}
	slices.SortStableFunc(order, func(a, b int) int {
		if angle[a] != angle[b] {
			return cmp.Compare(angle[a], angle[b])
		}
		return cmp.Compare(p.Dist(0, a), p.Dist(0, b))
	})
	return order
}

// offsets places everything in a plane that has the depot at its origin.
func offsets(in *vrp.Instance) []vrp.Point {
	if in.Coordinates == vrp.NoCoordinates {
		return embed(in)
	}
	points := make([]vrp.Point, len(in.Customers)+1)
	for i := range points {
		x, y := in.Point(i).X-in.Depot.X, in.Point(i).Y-in.Depot.Y
		if in.Coordinates == vrp.Geographic {
			x = math.Remainder(x, 360) * math.Cos(in.Depot.Y*math.Pi/180)
		}
		points[i] = vrp.Point{X: x, Y: y}
	}
	return points
}

// embed recovers points from distances by the law of cosines. The x axis runs through the
// farthest customer, and the customer farthest from that axis has a positive y. The points are
// exact, up to a rotation and a reflection, if the distances are Euclidean.
func embed(in *vrp.Instance) []vrp.Point {
	squared := func(i, j int) float64 {
		mean := (in.Distance(i, j) + in.Distance(j, i)) / 2
		return mean * mean
	}
	dot := func(i, j int) float64 { return (squared(0, i) + squared(0, j) - squared(i, j)) / 2 }
	points := make([]vrp.Point, len(in.Customers)+1)
	// axis sets one coordinate from the dot products that earlier axes leave unexplained.
	axis := func(rest func(i, j int) float64, set func(i int, value float64)) {
		pivot := 0
		for i := range points {
			if rest(i, i) > rest(pivot, pivot) {
				pivot = i
			}
		}
		if pivot == 0 {
			return
		}
		for i := range points {
			set(i, rest(i, pivot)/math.Sqrt(rest(pivot, pivot)))
		}
	}
	axis(dot, func(i int, x float64) { points[i].X = x })
	axis(func(i, j int) float64 { return dot(i, j) - points[i].X*points[j].X }, func(i int, y float64) { points[i].Y = y })
	return points
}
