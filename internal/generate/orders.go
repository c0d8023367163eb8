package generate

import (
	"math"

	"github.com/fleetbound/fleetbound/vrp"
)

func upTo(most int) func(dice) float64 {
	return func(d dice) float64 { return float64(d.between(1, most)) }
}

func noLoad(dice) float64 { return 0 }

// kilos is log-normal with μ = 4 and σ = 0.9, up to 700.
func kilos(d dice) float64 {
	// math.Exp differs between processors in its last digit, so this squares 1 + x/2²⁰ twenty times.
	weight := 1 + float64(40_000+d.normal(9_000))/(10_000<<20)
	for range 20 {
		weight *= weight
	}
	return math.Round(10*min(weight, 700)) / 10
}

// sometimesHuge makes one order in eight about half of palletFleet's truck, so that only some pairs fit.
func sometimesHuge(d dice) float64 {
	if d.between(1, 8) == 1 {
		return float64(d.between(120, 200))
	}
	return float64(d.between(1, 10))
}

func shortStops(d dice, in *vrp.Instance) {
	for i := range in.Customers {
		in.Customers[i].ServiceTime = float64(5 * d.between(1, 3))
	}
}

func longVisits(d dice, in *vrp.Instance) {
	for i := range in.Customers {
		in.Customers[i].ServiceTime = float64(15 * d.between(2, 8))
	}
}

func openRoutes(_ dice, in *vrp.Instance) { in.OpenRoutes = true }

func openShifts(d dice, in *vrp.Instance) {
	openRoutes(d, in)
	shortStops(d, in)
}

func wholeDistances(_ dice, in *vrp.Instance) { in.Rounding = vrp.RoundNearest }

// closedCentre keeps all but the first type out of a quarter of the area.
func closedCentre(_ dice, in *vrp.Instance) {
	for i, c := range in.Customers {
		if max(math.Abs(c.X-in.Depot.X), math.Abs(c.Y-in.Depot.Y)) <= mixedSide/4 {
			in.Customers[i].AllowedTypes = []string{in.VehicleTypes[0].Name}
		}
	}
}
