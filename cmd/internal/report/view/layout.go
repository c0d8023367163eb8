package view

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/fleetbound/fleetbound/cmd/internal/report"
	"github.com/fleetbound/fleetbound/vrp"
)

const (
	// A map is 1 wide, and as high as its places need within these limits.
	leastHeight, mostHeight = 0.55, 0.9
	// margin leaves room for the marks at the edge, and for the scale bar.
	margin = 0.06
	// longestBar is the most of the map's width that the scale bar takes.
	longestBar = 0.22
	// earthRadius is the one with which package vrp measures, in kilometres.
	earthRadius = 6371.0088
)

// Layout puts the places of an instance on a map that is 1 wide, at one scale in both directions.
type Layout struct {
	// Points is by place, and so starts with the first of the Depots. Y grows downwards, from 0 to Height.
	Points, Depots []vrp.Point
	Height         float64
	// Bar is the length on the map of what BarLabel says. It is 0 where no length would be true.
	Bar      float64
	BarLabel string
	// Inferred says that the positions come from the distances.
	Inferred bool
	// Note says how to read the map, where that is not plain.
	Note string
}

// At returns the point of any place.
func (l *Layout) At(place int) vrp.Point {
	if place < 0 {
		return l.Depots[-place]
	}
	return l.Points[place]
}

// LayOut places the depots and the customers.
func LayOut(in *vrp.Instance) *Layout {
	depots, centre, distances := in.DepotCount(), in.Point(0), matrix(in.Distances)
	points := make([]vrp.Point, depots+len(in.Customers)) // in the order of a matrix
	for place := 1 - depots; place <= len(in.Customers); place++ {
		points[in.Index(place)] = in.Point(place)
	}
	for _, t := range in.VehicleTypes {
		if distances == nil {
			distances = in.Profiles[t.Profile].Distances
		}
	}
	allInOne := !slices.ContainsFunc(points, func(p vrp.Point) bool { return p != centre })
	l, unit := &Layout{}, " "+cmp.Or(report.Escape(in.Units.Distance), "units")
	switch {
	case distances != nil && (allInOne || in.Coordinates == vrp.NoCoordinates):
		var misfit float64
		points, misfit = distances.embed()
		l.Inferred = true
		l.Note = fmt.Sprintf("The instance has no coordinates to draw, so the map is laid out from its distances: "+
			"directions mean nothing, and a typical length is off by %.0f%%.", 100*misfit)
	case in.Coordinates == vrp.Geographic:
		for place, p := range points {
			points[place] = project(centre, p)
		}
		unit, l.Note = " km", "North is up at the depot, and distances from the depot are to scale."
		if depots > 1 {
			l.Note = "North is up at " + PlaceName(in, 0) + ", and distances from there are to scale."
		}
	}
	if distances != nil && !l.Inferred {
		l.Note = "The lines are drawn straight; distances and costs come from the instance's matrix."
	}
	if distances != nil && in.Coordinates == vrp.Planar {
		unit = " units"
	}
	l.place(points, depots, unit)
	return l
}

// place fits the points, which are in the order of a matrix, and sets the scale bar.
func (l *Layout) place(points []vrp.Point, depots int, unit string) {
	if width := l.fit(points); width > 0 && !l.Inferred {
		length := roundBelow(longestBar * width)
		l.Bar, l.BarLabel = length/width, report.Quantity(length)+unit
		if l.BarLabel == "1 units" {
			l.BarLabel = "1 unit"
		}
	}
	l.Depots, l.Points = l.Points[:depots], slices.Concat(l.Points[:1], l.Points[depots:])
}

// project is the azimuthal equidistant projection, which keeps each point's distance and bearing
// from the centre. It has no seam at the date line or at a pole. The result is in kilometres.
func project(centre, p vrp.Point) vrp.Point {
	const radians = math.Pi / 180
	sinCentre, cosCentre := math.Sincos(centre.Y * radians)
	sinLat, cosLat := math.Sincos(p.Y * radians)
	sinLon, cosLon := math.Sincos(math.Remainder(p.X-centre.X, 360) * radians)
	east := cosLat * sinLon
	north := float64(cosCentre*sinLat) - float64(sinCentre*cosLat*cosLon)
	up := sinCentre*sinLat + cosCentre*cosLat*cosLon
	distance := earthRadius * math.Atan2(math.Hypot(east, north), up)
	sin, cos := math.Sincos(math.Atan2(east, north))
	return vrp.Point{X: distance * sin, Y: distance * cos}
}

// fit centres the points on the map, and returns the map's width in their unit, or 0 if they all
// coincide.
func (l *Layout) fit(points []vrp.Point) (width float64) {
	low, high := points[0], points[0]
	for _, p := range points {
		low.X, low.Y, high.X, high.Y = min(low.X, p.X), min(low.Y, p.Y), max(high.X, p.X), max(high.Y, p.Y)
	}
	across, down := high.X-low.X, high.Y-low.Y
	width = max(across/(1-2*margin), down/(mostHeight-2*margin))
	share := func(length float64) float64 { return length / width }
	if width < minExtent {
		width, share = 0, func(float64) float64 { return 0 }
	}
	l.Height = max(leastHeight, share(down)+2*margin)
	for _, p := range points {
		l.Points = append(l.Points, vrp.Point{X: 0.5 + share(p.X-low.X-across/2), Y: l.Height/2 - share(p.Y-low.Y-down/2)})
	}
	return width
}
