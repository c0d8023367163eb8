package plancheck

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/fleetbound/fleetbound/vrp"
)

const (
	// sumError is how far the order of a floating-point sum may move a cost.
	sumError = 1e-9
	// Costs are published with two decimals. A claim with fewer is taken to have dropped zeros.
	usualDecimals = 2
	// widestMatch keeps a tiny claim from matching every cost that is scaled down to it.
	widestMatch = 1e-3
	// largestPower is the largest power of ten by which a program is thought to scale its costs.
	largestPower = 9
)

// ExplainClaim compares a claimed cost with that of a report that has an Evaluation. If they
// differ, causes has the fewest departures from the model that give the claim, or is empty.
func ExplainClaim(in *vrp.Instance, report *Report, claim float64) (differs bool, causes []string) {
	cost := report.Evaluation.Cost
	if printsAs(cost, claim) {
		return false, nil
	}
	others := otherCosts(in, report)
	for _, other := range others {
		power := math.Round(math.Log10(claim / other.cost))
		if claim == 0 || math.IsNaN(power) || math.Abs(power) > largestPower {
			power = 0
		}
		needed := slices.DeleteFunc(slices.Concat(other.causes, []string{describePower(int(power))}), func(cause string) bool { return cause == "" })
		if other.cost < math.Inf(1) && printsAs(other.cost*math.Pow10(int(power)), claim) && (causes == nil || len(needed) < len(causes)) {
			causes = needed
		}
	}
	if len(causes) != 1 && (claim == math.Floor(cost) || math.Abs(cost-claim) <= math.Pow10(-decimals(claim))/2) {
		causes = []string{fewerDigits}
	}
	if causes == nil {
		causes = nearCauses(others, claim)
	}
	return true, causes
}

const fewerDigits = "the cost rounded to fewer digits"

// nearCauses allows for a claim that is rounded as well. CVRPLIB gives the Golden instances' costs to six digits, and some
// come from coordinates with more decimals than the files have.
func nearCauses(others []alternativeCost, claim float64) (causes []string) {
	const mostOfADigit, coarsest, noise = 0.99, 1e-4, 1e-5
	for _, other := range others {
		needed := slices.DeleteFunc(slices.Clone(other.causes), func(cause string) bool { return cause == "" })
		switch off := math.Abs(other.cost - claim); {
		case causes != nil && len(needed)+1 >= len(causes):
		case off <= min(mostOfADigit*math.Pow10(-decimals(claim)), coarsest*claim):
			causes = slices.Concat(needed, []string{fewerDigits})
		case off <= noise*claim:
			causes = slices.Concat(needed, []string{"rounding errors, as from coordinates with other decimals"})
		}
	}
	return causes
}

func decimals(number float64) int {
	_, fraction, _ := strings.Cut(strconv.FormatFloat(number, 'f', -1, 64), ".")
	return len(fraction)
}

// printsAs reports whether a cost, rounded or cut off after the claim's last digit, is the claim.
func printsAs(cost, claim float64) bool {
	digit := min(math.Pow10(-max(decimals(claim), usualDecimals)), widestMatch*math.Abs(claim))
	noise := sumError * cost
	return cost >= claim-digit/2-noise && cost <= claim+noise || cost > claim && cost < claim+digit-noise
}

func describePower(power int) string {
	factor := "1" + strings.Repeat("0", max(power, -power))
	switch {
	case power > 0:
		return "costs multiplied by " + factor
	case power < 0:
		return "costs divided by " + factor
	}
	return ""
}

// alternativeCost is the plan's cost as another program might work it out. A cause is "" where the
// program does as the model does.
type alternativeCost struct {
	cost   float64
	causes []string
}

// roundings are what programs do to a distance. The first keeps the instance's own.
var roundings = []struct {
	cause string
	round func(float64) float64
}{
	{"", nil},
	{"distances not rounded (rounding none)", func(d float64) float64 { return d }},
	{"distances rounded to whole numbers (rounding nearest)", math.Round},
	{"distances rounded down", math.Floor},
	{"distances rounded up", math.Ceil},
	{"distances cut off after one decimal", func(d float64) float64 { return math.Floor(d*10) / 10 }},
	{"distances rounded to one decimal", func(d float64) float64 { return math.Round(d*10) / 10 }},
	{"distances rounded to two decimals", func(d float64) float64 { return math.Round(d*100) / 100 }},
	{"distances rounded to three decimals", func(d float64) float64 { return math.Round(d*1000) / 1000 }},
	{"distances cut off after two decimals", func(d float64) float64 { return math.Floor(d*100) / 100 }},
	{"distances cut off after three decimals", func(d float64) float64 { return math.Floor(d*1000) / 1000 }},
}

// otherCosts has every combination of departures, the likelier first.
func otherCosts(in *vrp.Instance, report *Report) []alternativeCost {
	parts := report.Evaluation.Parts
	fixed := parts.Fixed
	otherEnd := "the way back to the depot left out"
	if in.OpenRoutes {
		otherEnd = "the way back to the depot counted"
	}
	unrounded := *in
	unrounded.Rounding = vrp.RoundNone

	var costs []alternativeCost
	paths := pathsOf(in, report.Plan)
	for _, end := range []string{"", otherEnd} {
		for _, rounding := range roundings {
			measured := in
			if rounding.round != nil {
				measured = &unrounded
			}
			distance, driving := drive(measured, paths, rounding.round, in.OpenRoutes == (end == ""))
			costs = append(costs,
				alternativeCost{fixed + driving, []string{rounding.cause, end}},
				alternativeCost{driving, []string{rounding.cause, end, "fixed costs left out"}},
				alternativeCost{fixed + distance, []string{rounding.cause, end, "cost per distance taken as 1"}},
				alternativeCost{distance, []string{rounding.cause, end, "fixed costs left out", "cost per distance taken as 1"}})
		}
	}
	return withPart(withPart(costs, parts.Duration, "the cost of time left out"), parts.Penalties, "penalties left out")
}

// withPart adds a further part to each cost, and keeps each as it is for a program that leaves the part out.
func withPart(costs []alternativeCost, part float64, omission string) []alternativeCost {
	if part == 0 {
		return costs
	}
	var with, without []alternativeCost
	for _, c := range costs {
		with = append(with, alternativeCost{c.cost + part, c.causes})
		without = append(without, alternativeCost{c.cost, slices.Concat(c.causes, []string{omission})})
	}
	return append(with, without...)
}

// path is a route with its depots.
type path struct {
	vehicleType int
	places      []int
}

// pathsOf leaves out empty routes. The others' types and customers must exist.
func pathsOf(in *vrp.Instance, plan vrp.Plan) (paths []path) {
	for r, route := range plan.Routes {
		if len(route.Customers) > 0 {
			start, end := in.DepotsOf(plan, r)
			paths = append(paths, path{route.Type, slices.Concat([]int{start}, route.Customers, []int{end})})
		}
	}
	return paths
}

// drive returns the paths' distance, which is +Inf if a road is missing, and what it costs to drive. Each leg is
// rounded, unless round is nil.
func drive(in *vrp.Instance, paths []path, round func(float64) float64, open bool) (distance, cost float64) {
	for _, p := range paths {
		roads, places, length := in.Roads(p.vehicleType), p.places, 0.0
		if open {
			places = places[:len(places)-1]
		}
		for to := 1; to < len(places); to++ {
			leg := roads.Distance(places[to-1], places[to])
			if round != nil {
				leg = round(leg)
			}
			length += leg
		}
		distance, cost = distance+length, cost+in.VehicleTypes[p.vehicleType].Terms().CostPerDistance*length
	}
	return distance, cost
}

// hasRoads reports whether every leg of a plan can be driven. Otherwise the plan has no cost.
func hasRoads(in *vrp.Instance, plan vrp.Plan) bool {
	distance, _ := drive(in, pathsOf(in, plan), nil, in.OpenRoutes)
	return !math.IsInf(distance, 1)
}
