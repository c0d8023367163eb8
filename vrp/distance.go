package vrp

import "math"

// Coordinates says how an instance's points turn into distances.
type Coordinates int

const (
	// Planar points are a Euclidean distance apart.
	Planar Coordinates = iota
	// Geographic points are a great-circle distance apart, in kilometres.
	Geographic
	// NoCoordinates means that the points are not set and only the matrix counts.
	NoCoordinates
)

// Rounding says what happens to a distance computed from coordinates.
type Rounding int

const (
	// RoundNone keeps distances as they are.
	RoundNone Rounding = iota
	// RoundNearest rounds distances to the nearest integer, halves up.
	RoundNearest
	// RoundDIMACS cuts distances to one decimal, as the optima of Solomon's instances assume.
	RoundDIMACS
)

// String gives the name that files and flags use.
func (r Rounding) String() string {
	switch r {
	case RoundNearest:
		return "nearest"
	case RoundDIMACS:
		return "dimacs"
	default:
		return "none"
	}
}

// earthRadius is the IUGG mean radius, in kilometres.
const earthRadius = 6371.0088

// Point returns the position of a place.
func (in *Instance) Point(place int) Point {
	if place <= 0 {
		return in.DepotAt(place).Point
	}
	return in.Customers[place-1].Point
}

// Distance returns the distance from one place to another. It takes no account of open routes, nor
// of what a vehicle type's [Roads] add.
func (in *Instance) Distance(from, to int) float64 { return in.distanceIn(in.Distances, from, to) }

// distanceIn reads a matrix, or the coordinates if that is nil.
func (in *Instance) distanceIn(matrix [][]float64, from, to int) float64 {
	if from == to {
		return 0
	}
	if matrix != nil {
		return matrix[in.Index(from)][in.Index(to)]
	}
	a, b := in.Point(from), in.Point(to)
	var distance float64
	if in.Coordinates == Geographic {
		distance = greatCircle(a, b)
	} else {
		dx, dy := a.X-b.X, a.Y-b.Y
		// The conversions forbid fused multiply-adds, so that every processor agrees.
		distance = math.Sqrt(float64(dx*dx) + float64(dy*dy))
	}
	switch in.Rounding {
	case RoundNearest:
		return math.Round(distance)
	case RoundDIMACS:
		return math.Floor(10*distance) / 10
	default:
		return distance
	}
}

// greatCircle is the haversine formula.
func greatCircle(a, b Point) float64 {
	const radians = math.Pi / 180
	north := math.Sin((b.Y - a.Y) * radians / 2)
	east := math.Sin((b.X - a.X) * radians / 2)
	h := north*north + east*east*(math.Cos(a.Y*radians)*math.Cos(b.Y*radians))
	return 2 * earthRadius * math.Asin(math.Sqrt(min(h, 1)))
}
