package spreadsheet

import "github.com/fleetbound/fleetbound/vrp"

// PositionHeadings names the columns of an instance's coordinates, if it has any.
func PositionHeadings(in *vrp.Instance) []string {
	return map[vrp.Coordinates][]string{vrp.Planar: {"x", "y"}, vrp.Geographic: {"lat", "lon"}}[in.Coordinates]
}

// Position gives a place's cells under PositionHeadings.
func Position(in *vrp.Instance, place int) Row {
	switch point := in.Point(place); in.Coordinates {
	case vrp.Planar:
		return Row{point.X, point.Y}
	case vrp.Geographic:
		return Row{point.Y, point.X}
	}
	return nil
}

// Optional gives an empty cell for a value that is not set.
func Optional[T any](value *T) any {
	if value == nil {
		return nil
	}
	return *value
}
