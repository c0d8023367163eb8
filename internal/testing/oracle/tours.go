package oracle

import (
	"math"
	"slices"

	"github.com/fleetbound/fleetbound/vrp"
)

// tour is an order in which to visit places from the depot.
type tour struct {
	distance float64
	places   []int
}

// shortestTours finds each set's shortest trip by the recursion of Held and Karp.
func shortestTours(in *vrp.Instance) []tour {
	n := len(in.Customers)
	tours := make([]tour, 1<<n)
	paths := make([][]tour, 1<<n) // by set, the shortest path that ends at each member
	for set := 1; set < len(tours); set++ {
		tours[set].distance = math.Inf(1)
		for last := 1; last <= n; last++ {
			bit := 1 << (last - 1)
			if set&bit == 0 {
				continue
			}
			path := shortestTo(in, last, paths[set^bit])
			paths[set] = append(paths[set], path)
			if !in.OpenRoutes {
				path.distance += in.Distance(last, 0)
			}
			if path.distance < tours[set].distance {
				tours[set] = path
			}
		}
	}
	return tours
}

// shortestTo extends the best of the paths to a place; with no paths it starts at the depot.
func shortestTo(in *vrp.Instance, place int, paths []tour) tour {
	best := tour{distance: in.Distance(0, place)}
	for i, path := range paths {
		distance := path.distance + in.Distance(path.places[len(path.places)-1], place)
		if i == 0 || distance < best.distance {
			best = tour{distance, path.places}
		}
	}
	return tour{best.distance, append(slices.Clip(best.places), place)}
}
