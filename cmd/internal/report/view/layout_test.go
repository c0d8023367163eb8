package view

import (
	"math"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/fleetbound/fleetbound/internal/testing/instances"
	"github.com/fleetbound/fleetbound/vrp"
)

func placesAt(coordinates vrp.Coordinates, depot vrp.Point, points ...vrp.Point) *vrp.Instance {
	in := &vrp.Instance{Depot: depot, Coordinates: coordinates}
	for _, p := range points {
		in.Customers = append(in.Customers, vrp.Customer{Point: p})
	}
	return in
}

// distortion is the largest error of a length on the map, as a share of the map's width.
func distortion(in *vrp.Instance, l *Layout) (worst float64) {
	scale := Length(l.Points[0], l.Points[1]) / in.Distance(0, 1)
	for a := range l.Points {
		for b := range a {
			worst = max(worst, math.Abs(Length(l.Points[a], l.Points[b])-scale*in.Distance(a, b)))
		}
	}
	return worst
}

func TestEveryPlaceIsOnTheMap(t *testing.T) {
	all := []*vrp.Instance{
		placesAt(vrp.Planar, vrp.Point{}),
		placesAt(vrp.Planar, vrp.Point{X: 3}, vrp.Point{X: 3}),
		placesAt(vrp.Planar, vrp.Point{}, vrp.Point{Y: 1e12}, vrp.Point{Y: -1e12}),
		placesAt(vrp.Planar, vrp.Point{}, vrp.Point{X: 1e-300}),
		placesAt(vrp.Geographic, vrp.Point{Y: 90}, vrp.Point{Y: -90}, vrp.Point{X: 180}),
	}
	for seed := range instances.Seeds(50) {
		all = append(all, instances.Random(rand.New(rand.NewPCG(seed, 1)), 1+int(seed%9)))
	}
	for _, in := range all {
		all = append(all, instances.AsMatrix(in))
	}
	for seed := range instances.Seeds(100) {
		in := instances.RandomClocks(rand.New(rand.NewPCG(seed, 1)), 1+int(seed%9))
		if all = append(all, in); in.Distances != nil {
			in.Coordinates = vrp.NoCoordinates
		}
	}
	for at, in := range all {
		l := LayOut(in)
		if len(l.Points) != len(in.Customers)+1 || len(l.Depots) != in.DepotCount() || !(l.Height >= leastHeight && l.Height <= mostHeight+roundingError) {
			t.Fatalf("instance %d: %d points on a map %v high", at, len(l.Points), l.Height)
		}
		for _, p := range slices.Concat(l.Points, l.Depots) {
			if !(min(p.X, p.Y, 1-p.X, l.Height-p.Y) >= margin-roundingError) {
				t.Errorf("instance %d: %v is off a map %v high", at, p, l.Height)
			}
		}
	}
}

// The places stand in a row between two depots, and roads join only neighbours. There are more than there are landmarks.
func TestMissingRoadsAreBridged(t *testing.T) {
	const n = 3 * maxLandmarks
	in := &vrp.Instance{Coordinates: vrp.NoCoordinates, Depots: make([]vrp.Depot, 2), Customers: make([]vrp.Customer, n)}
	row := []int{0}
	for place := 1; place <= n; place++ {
		row = append(row, place)
	}
	row = append(row, -1)
	for range row {
		in.Distances = append(in.Distances, slices.Repeat([]float64{math.Inf(1)}, len(row)))
	}
	for at := 1; at < len(row); at++ {
		in.Distances[in.Index(row[at-1])][in.Index(row[at])] = 1
	}
	l := LayOut(in)
	for at, place := range row {
		if got := Length(l.At(0), l.At(place)) / Length(l.At(0), l.At(-1)) * (n + 1); !(math.Abs(got-float64(at)) < 1e-3) {
			t.Fatalf("place %d lies %v from the first depot, want %d", place, got, at)
		}
	}
}

func TestTheScaleBarIsTrue(t *testing.T) {
	for unit, in := range map[string]*vrp.Instance{
		"units": instances.Town(1, 20),
		"km":    placesAt(vrp.Geographic, vrp.Point{X: 179.9, Y: -60}, vrp.Point{X: -179.7, Y: -60.1}, vrp.Point{X: 179.5, Y: -59.8}),
	} {
		l := LayOut(in)
		length, err := strconv.ParseFloat(strings.TrimSuffix(l.BarLabel, " "+unit), 64)
		if err != nil {
			t.Fatal(err)
		}
		if read := length * Length(l.Points[0], l.Points[1]) / l.Bar; math.Abs(read-in.Distance(0, 1)) > 1e-6 {
			t.Errorf("a distance of %v %s reads as %v", in.Distance(0, 1), unit, read)
		}
		if worst := distortion(in, l); worst > 1e-4 {
			t.Errorf("in %s, a length is off by %v", unit, worst)
		}
	}
}

func TestNorthIsUpAndEastIsRight(t *testing.T) {
	for _, coordinates := range []vrp.Coordinates{vrp.Planar, vrp.Geographic} {
		l := LayOut(placesAt(coordinates, vrp.Point{X: 5, Y: 52}, vrp.Point{X: 5, Y: 53}, vrp.Point{X: 6, Y: 52}))
		if depot := l.Points[0]; l.Points[1].Y >= depot.Y || l.Points[2].X <= depot.X {
			t.Errorf("coordinates %v: the depot, north and east are at %v", coordinates, l.Points)
		}
	}
}

func TestDistancesOfAPlaneGiveThatPlane(t *testing.T) {
	for _, customers := range []int{1, 2, 30, 3 * maxLandmarks} {
		in := instances.AsMatrix(instances.Town(2, customers))
		l := LayOut(in)
		if worst := distortion(in, l); !(worst < 1e-6) {
			t.Errorf("%d customers: a length is off by %v", customers, worst)
		}
		if !l.Inferred || l.Bar != 0 || !strings.Contains(l.Note, "laid out from its distances") || !strings.HasSuffix(l.Note, "off by 0%.") {
			t.Errorf("%d customers: the bar is %v and the note %q", customers, l.Bar, l.Note)
		}
	}
}

func TestBansAndFreeReturnsDoNotSpoilTheMap(t *testing.T) {
	town := instances.Town(3, 40)
	in := instances.AsMatrix(town)
	in.Distances[4][9], in.Distances[2][7], in.Distances[7][2] = 1e9, 1e9, 1e9
	for _, row := range in.Distances {
		row[0] = 0
	}
	if worst := distortion(town, LayOut(in)); !(worst < 0.03) {
		t.Errorf("a length is off by %v", worst)
	}
}
