package instances

import "github.com/fleetbound/fleetbound/vrp"

// AsMatrix returns an instance with the same distances, and no coordinates.
func AsMatrix(in *vrp.Instance) *vrp.Instance {
	blind := *in
	blind.Coordinates, blind.Depot, blind.Customers = vrp.NoCoordinates, vrp.Point{}, nil
	for _, customer := range in.Customers {
		customer.Point = vrp.Point{}
		blind.Customers = append(blind.Customers, customer)
	}
	blind.Distances = make([][]float64, len(in.Customers)+1)
	for from := range blind.Distances {
		for to := range blind.Distances {
			blind.Distances[from] = append(blind.Distances[from], in.Distance(from, to))
		}
	}
	return &blind
}
