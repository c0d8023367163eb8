package osrm

import (
	"context"
	"errors"

	"github.com/fleetbound/fleetbound/vrp"
)

// Road returns the line that a profile's vehicles drive through some points, or nil if no server is theirs.
func (s *Servers) Road(ctx context.Context, profile string, points []vrp.Point) ([]vrp.Point, error) {
	if s.byProfile[profile] == nil {
		return nil, nil
	}
	var line []vrp.Point
	for legs := usualBlock; len(points) > 1; {
		var answer struct {
			Routes []struct {
				Geometry struct{ Coordinates [][2]float64 }
			}
		}
		// A table lets a vehicle turn at each stop, so the drawing must too.
		part := points[:min(len(points), legs+1)]
		err := s.ask(ctx, profile, "route", part, "overview=full&geometries=geojson&continue_straight=false", &answer)
		switch {
		case isTooBig(err) && len(part) > 2:
			legs = len(part) / 2
			continue
		case err != nil:
			return nil, err
		case len(answer.Routes) == 0:
			return nil, errors.New("the OSRM server gives no route")
		}
		for _, lonLat := range answer.Routes[0].Geometry.Coordinates {
			line = append(line, vrp.Point{X: lonLat[0], Y: lonLat[1]})
		}
		points = points[len(part)-1:]
	}
	return line, nil
}
