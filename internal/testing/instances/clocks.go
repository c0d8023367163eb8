package instances

import (
	"fmt"
	"math"
	"math/rand/v2"

	"github.com/fleetbound/fleetbound/vrp"
)

// RandomClocks returns a valid instance that mixes the rules on times, depots and roads with all earlier ones.
func RandomClocks(rng *rand.Rand, customers int) *vrp.Instance {
	in := []func(*rand.Rand, int) *vrp.Instance{Random, Random, RandomTimed, RandomMultiTrip, RandomMultiTrip}[rng.IntN(5)](rng, customers)
	AddClocks(rng, in)
	return in
}

// AddClocks gives an instance of the earlier rules at least one rule on times, depots and roads. About half of those
// that had a plan still have one.
func AddClocks(rng *rand.Rand, in *vrp.Instance) {
	g := generator{rng, in}
	for before := len(in.Rules()); len(in.Rules()) == before; {
		if g.chance(0.4) {
			g.addDepots()
		}
		if g.chance(0.3) {
			in.Durations = g.noisyMatrix(g.oneOf(0, 0, 0.1))
		}
		if g.chance(0.25) {
			in.Distances = g.noisyMatrix(g.between(0.05, 0.3))
		}
		if g.chance(0.25) {
			g.addProfiles()
		}
		if g.chance(0.7) {
			g.addWindows()
		}
	}
}

// addDepots puts new depots before the old one. In a matrix, each lies where some other place does.
func (g generator) addDepots() {
	in := g.in
	like := []int{0}
	in.Depots, in.Depot = []vrp.Depot{{ID: "d0", Point: in.Depot}}, vrp.Point{}
	for d := range g.IntN(3) {
		in.Depots, like = append(in.Depots, vrp.Depot{ID: fmt.Sprint("d", d+1), Point: g.point()}), append(like, g.IntN(len(in.Customers)+1))
	}
	if old := in.Distances; old != nil {
		for i := range in.Customers {
			like = append(like, i+1)
		}
		in.Distances = make([][]float64, len(like))
		for i, from := range like {
			for _, to := range like {
				in.Distances[i] = append(in.Distances[i], old[from][to])
			}
		}
	}
	for k := range in.VehicleTypes {
		t := &in.VehicleTypes[k]
		if t.Start = in.Depots[g.IntN(len(in.Depots))].ID; !in.OpenRoutes && g.chance(0.3) {
			t.End = in.Depots[g.IntN(len(in.Depots))].ID
		}
	}
}

// places lists the places in the order of a matrix.
func (g generator) places() (places []int) {
	for d := range g.in.DepotCount() {
		places = append(places, -d)
	}
	for i := range g.in.Customers {
		places = append(places, i+1)
	}
	return places
}

// noisyMatrix is near the instance's distances, and lacks a share of the roads.
func (g generator) noisyMatrix(missing float64) [][]float64 {
	places, symmetric, noise := g.places(), g.chance(0.4), g.oneOf(0, 0.3, 0.9)
	matrix := make([][]float64, len(places))
	for i, from := range places {
		matrix[i] = make([]float64, len(places))
		for j, to := range places {
			switch distance := g.in.Distance(from, to); {
			case symmetric && j < i:
				matrix[i][j] = matrix[j][i]
			case i != j && g.chance(missing) || math.IsInf(distance, 1):
				matrix[i][j] = math.Inf(1)
			default:
				matrix[i][j] = min(distance*math.Round(10*g.between(1-noise, 1+noise))/10, greatestNumber)
			}
		}
	}
	return matrix
}

func (g generator) addProfiles() {
	g.in.Profiles = map[string]vrp.Profile{}
	for _, name := range []string{"bike", "lorry"}[:1+g.IntN(2)] {
		var profile vrp.Profile
		if g.chance(0.7) {
			profile.Distances = g.noisyMatrix(g.oneOf(0, 0, 0.2))
		}
		if g.chance(0.5) {
			profile.Durations = g.noisyMatrix(g.oneOf(0, 0, 0.2))
		}
		g.in.Profiles[name], g.someType().Profile = profile, name
	}
}

// addWindows sets windows and reload times in proportion to a typical leg. Some clocks count from long ago.
func (g generator) addWindows() {
	in, leg := g.in, 0.0
	for range 3 {
		i := 1 + g.IntN(len(in.Customers))
		if time := in.Roads(0).TravelTime(0, i) + in.Customers[i-1].ServiceTime; time < greatestNumber/1e3 {
			leg = max(leg, time)
		}
	}
	origin, horizon, width := g.oneOf(0, 0, 0, 480, 1.7e9), leg*g.between(3, 9), g.oneOf(0.1, 0.3, 0.6)
	at := func(share float64) float64 {
		if time := origin + share*horizon; leg < 10 {
			return time
		}
		return math.Round(origin + share*horizon)
	}
	window := func(from, to float64) (w vrp.Window) {
		if !g.chance(0.15) {
			w.Earliest = at(from)
		}
		if !g.chance(0.15) {
			w.Latest = new(at(to))
		}
		return w
	}
	share := g.oneOf(0, 0.5, 1, 1)
	for i := range in.Customers {
		if from := g.between(0.1, 0.7); g.chance(share) {
			in.Customers[i].Window = window(from, from+width*g.oneOf(0, 1, 1, 1, 2))
		}
	}
	for d := range in.Depots {
		if g.chance(0.5) {
			in.Depots[d].Window = window(g.between(0, 0.1), g.between(0.6, 1.5))
		}
	}
	if in.Depots == nil && g.chance(0.5) {
		in.DepotWindow = window(g.between(0, 0.1), g.between(0.8, 1.5))
	}
	for k := range in.VehicleTypes {
		t := &in.VehicleTypes[k]
		if g.chance(0.3) {
			t.Window = window(g.between(0, 0.3), g.between(0.7, 1.5))
		}
		if g.chance(0.25) {
			t.MaxDuration = new(horizon * g.between(0.4, 1))
		}
		if t.MaxTrips > 1 && g.chance(0.6) {
			t.ReloadTime = leg * g.oneOf(0.1, 0.5)
		}
	}
}
