package trace

import (
	"maps"
	"math"
	"slices"

	"github.com/fleetbound/fleetbound/internal/exact/master"
	"github.com/fleetbound/fleetbound/problem"
	"github.com/fleetbound/fleetbound/vrp"
)

const (
	// The width of the map and a margin for the labels, in the units of a flow map's SVG.
	mapWidth, mapMargin = 280, 28
	// longestLabel is the most characters of an id that a flow map has room for.
	longestLabel = 9
)

// flowMap is a small map of a fractional solution's flow on each edge.
type flowMap struct {
	Width, Height int
	Dots          []dot
	Legs          []leg
}

type dot struct {
	X, Y  int
	Label string
}

type leg struct {
	From, To dot
	Width    string
	// Part says that the leg is used a fractional number of times.
	Part bool
}

// blankMap returns the map without legs. It keeps only the part that has places on it.
// Its dots are in the order of a matrix.
func blankMap(words wording, at func(place int) vrp.Point) flowMap {
	depots := words.DepotCount()
	points := make([]vrp.Point, depots+len(words.Customers))
	for place := 1 - depots; place <= len(words.Customers); place++ {
		points[words.Index(place)] = at(place)
	}
	low, high := vrp.Point{X: 1, Y: 1}, vrp.Point{}
	for _, p := range points {
		low.X, low.Y, high.X, high.Y = min(low.X, p.X), min(low.Y, p.Y), max(high.X, p.X), max(high.Y, p.Y)
	}
	scaled := func(length float64) int { return mapMargin + int(math.Round(length*mapWidth)) }
	blank := flowMap{Width: scaled(high.X-low.X) + mapMargin, Height: scaled(high.Y-low.Y) + mapMargin}
	for index, p := range points {
		d := dot{X: scaled(p.X - low.X), Y: scaled(p.Y - low.Y)}
		if index >= depots {
			d.Label = words.id(index - depots + 1)
		}
		if letters := []rune(d.Label); len(letters) > longestLabel {
			d.Label = string(letters[:longestLabel-1]) + "…"
		}
		blank.Dots = append(blank.Dots, d)
	}
	return blank
}

func (v viewer) draw(solution []master.ColumnValue) *flowMap {
	flow := map[[2]int]float64{}
	for _, used := range solution {
		roads := v.Roads(used.Type)
		from := v.Index(roads.Start)
		drive := func(place int) {
			to := v.Index(place)
			flow[[2]int{min(from, to), max(from, to)}] += used.Value
			from = to
		}
		for _, stop := range used.Stops {
			if stop == problem.Reload {
				stop = roads.Start
			}
			drive(stop)
		}
		if !v.OpenRoutes {
			drive(roads.End)
		}
	}
	const whole = 1e-4
	drawn := v.blank
	for _, ends := range slices.SortedFunc(maps.Keys(flow), func(a, b [2]int) int { return slices.Compare(a[:], b[:]) }) {
		use := flow[ends]
		drawn.Legs = append(drawn.Legs, leg{drawn.Dots[ends[0]], drawn.Dots[ends[1]], master.Decimal(0.4 + min(use, 2)), math.Abs(use-math.Round(use)) > whole})
	}
	return &drawn
}
