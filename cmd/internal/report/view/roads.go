package view

import (
	"slices"

	"github.com/fleetbound/fleetbound/vrp"
)

// AddRoads has the best plan drawn on the roads that it drives. road gives the line through some points for a profile, or nil. After an
// error the subject is as it was.
func (s *Subject) AddRoads(road func(profile string, points []vrp.Point) ([]vrp.Point, error)) error {
	in := s.Instance
	if in.Coordinates != vrp.Geographic || s.Layout.Inferred {
		return nil
	}
	places := in.DepotCount() + len(in.Customers)
	var points []vrp.Point
	for d := range in.DepotCount() {
		points = append(points, in.Point(-d))
	}
	for _, c := range in.Customers {
		points = append(points, c.Point)
	}
	ends := make([]int, len(s.Lead.Routes))
	for at, route := range s.Lead.Routes {
		if route.Type != NoType && !route.NoDistance {
			var path []vrp.Point
			for _, place := range route.Path(in) {
				path = append(path, in.Point(place))
			}
			line, err := road(in.VehicleTypes[route.Type].Profile, path)
			if err != nil {
				return err
			}
			if line != nil { // which starts and ends on the nearest road
				points = append(append(append(points, path[0]), line...), path[len(path)-1])
			}
		}
		ends[at] = len(points)
	}
	if len(points) == places {
		return nil
	}
	// The map must hold the roads too, which may lead far around.
	for at, p := range points {
		points[at] = project(in.Point(0), p)
	}
	l := &Layout{Note: "The lines follow the roads. North is up. Roads © OpenStreetMap contributors."}
	l.place(points, in.DepotCount(), " km")
	drawn, start := l.Points[1+len(in.Customers):], places
	for at, end := range ends {
		if end > start {
			s.Lead.Routes[at].Road = drawn[start-places : end-places]
		}
		start = end
	}
	if l.Points = slices.Clip(l.Points[:1+len(in.Customers)]); len(s.Plans) > 1 {
		l.Note = "The best plan's lines follow the roads, and the others' are straight. Roads © OpenStreetMap contributors."
	}
	s.Layout = l
	return nil
}
