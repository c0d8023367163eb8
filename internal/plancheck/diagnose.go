package plancheck

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/fleetbound/fleetbound/internal/assign"
	"github.com/fleetbound/fleetbound/problem"
	"github.com/fleetbound/fleetbound/vrp"
)

// wholePlan is the Route of a violation for which no single route is at fault.
const wholePlan = -1

// diagnose lists what is wrong with a plan for whose routes no vehicles were found. It blames
// nothing on a choice of its own: each violation holds whichever vehicles are taken. known is
// the plan's knownPart, and ruledOut says that no choice of vehicles exists.
func diagnose(p *problem.Problem, known, plan vrp.Plan, ruledOut bool) []vrp.Violation {
	var violations []vrp.Violation
	standIns, drivers, misfit := vrp.Plan{Routes: slices.Clone(known.Routes)}, make([][]int, len(known.Routes)), false
	days := assign.NewDays(p)
	for r, route := range known.Routes {
		if len(route.Customers) == 0 {
			if route.Type >= len(p.Types) { // a type that does not exist must not be taken for a twin
				standIns.Routes[r].Type = math.MaxInt
			}
			continue
		}
		if route.Type != assign.AnyType {
			drivers[r], misfit = []int{route.Type}, misfit || !days.MayFit(problem.Route{Type: route.Type, Stops: route.Customers})
			continue
		}
		standIn := &standIns.Routes[r]
		if drivers[r], standIn.Vehicle = fittingTypes(p, days, route.Customers), 0; len(drivers[r]) > 0 {
			standIn.Type = drivers[r][0]
			continue
		}
		if standIn.Type, misfit = nearestType(p, route.Customers), true; len(p.Types) > 1 {
			violations = append(violations, vrp.Violation{Route: r, Message: fmt.Sprintf(
				"route %d: no vehicle type can drive it; type %s comes nearest", r+1, p.Instance.VehicleTypes[standIn.Type].Name)})
		}
	}
	excuseEnds(p, days, known, standIns)
	violations = append(violations, withoutCounts(p.Instance).Check(withVehiclesOf(standIns, plan)).Violations...)
	counts := slices.Concat(tooFewVehicles(p, drivers), tooFewRoutes(p, known, drivers))
	if ruledOut && !misfit && len(counts) == 0 {
		limits := "their counts and the limits on a day"
		if p.Windows {
			limits = "their counts, the time windows and the limits on a day"
		}
		counts = []string{"there is no way to share the routes among the fleet's vehicles within " + limits}
	}
	for _, message := range counts {
		violations = append(violations, vrp.Violation{Route: wholePlan, Message: message})
	}
	return violations
}

// excuseEnds moves each day that a further trip might mend to the twin of its type, which withoutCounts adds.
func excuseEnds(p *problem.Problem, days assign.Days, known, standIns vrp.Plan) {
	trips := map[[2]int][]int{} // by type and vehicle; an untyped route is a day of its own
	for r, route := range known.Routes {
		if assign.IsUntyped(route) {
			trips[[2]int{assign.AnyType, r}] = []int{r}
		} else if vehicle := [2]int{route.Type, route.Vehicle}; len(route.Customers) > 0 && route.Vehicle != 0 {
			trips[vehicle] = append(trips[vehicle], r)
		}
	}
	for _, routes := range trips {
		day := problem.Route{Type: standIns.Routes[routes[0]].Type}
		for _, r := range routes {
			day.Stops = problem.AppendTrip(day.Stops, known.Routes[r].Customers)
		}
		if days.MayGoOn(day) && !p.Fits(day) {
			for _, r := range routes {
				standIns.Routes[r].Type += len(p.Types)
			}
		}
	}
}

func fittingTypes(p *problem.Problem, days assign.Days, stops []int) (types []int) {
	for k := range p.Types {
		if days.MayFit(problem.Route{Type: k, Stops: stops}) {
			types = append(types, k)
		}
	}
	return types
}

// nearestType is the type that the fewest of a route's customers bar, then the least overloaded,
// then the one with the fewest stops too many, one that has the roads, the least late, and then the one whose day is
// the least too short.
func nearestType(p *problem.Problem, stops []int) int {
	misses := make([][]float64, len(p.Types))
	nearest := 0
	for k := range p.Types {
		t, barred := &p.Types[k], 0.0
		times := p.Instance.Schedules(vrp.Plan{Routes: []vrp.Route{{Type: k, Customers: stops}}})[0]
		late := max(0, times.End-t.Shift.LatestEnd)
		for at, stop := range stops {
			if late = max(late, times.Visits[at].Start-p.Latest[stop]); !p.Instance.Customers[stop-1].Allows(p.Instance.VehicleTypes[k].Name) {
				barred++
			}
		}
		misses[k] = []float64{barred, overload(p, k, stops), float64(max(0, len(stops)-t.MaxStops)), math.Inf(1)}
		if length := p.Length(problem.Route{Type: k, Stops: stops}); !math.IsInf(length, 1) {
			misses[k] = append(misses[k][:3], late, max(0, length-t.MaxDistance, times.End-times.Departure-t.MaxDuration))
		}
		if slices.Compare(misses[k], misses[nearest]) < 0 {
			nearest = k
		}
	}
	return nearest
}

// overload adds up, over the kinds of load, the share of a trip's peak that does not fit a type.
func overload(p *problem.Problem, vehicleType int, stops []int) (excess float64) {
	for _, kind := range p.Kinds {
		peak := slices.Max(kind.OnBoard(stops))
		excess += float64(max(0, peak-kind.Capacity[vehicleType])) / float64(max(peak, 1))
	}
	return excess
}

// withoutCounts returns the instance with any number of vehicles of each type. After the types comes a twin of
// each, which ends its day where it starts.
func withoutCounts(in *vrp.Instance) *vrp.Instance {
	relaxed := *in
	relaxed.WholeFleetFirst, relaxed.VehicleTypes = false, slices.Repeat(in.VehicleTypes, 2)
	for k := range relaxed.VehicleTypes {
		t := &relaxed.VehicleTypes[k]
		if t.MinCount, t.MaxCount = 0, nil; k >= len(in.VehicleTypes) {
			t.End = ""
		}
	}
	return &relaxed
}

// tooFewVehicles names routes that outnumber the trips of all the vehicles that can drive them.
func tooFewVehicles(p *problem.Problem, drivers [][]int) []string {
	room := make([]int, len(p.Types))
	for k := range room {
		terms := p.Instance.VehicleTypes[k].Terms()
		room[k] = min(terms.MaxCount, len(drivers)) * min(terms.MaxTrips, len(drivers))
	}
	var claims [][]int
	var numbers []string
	for r, types := range drivers {
		if len(types) > 0 {
			claims, numbers = append(claims, types), append(numbers, strconv.Itoa(r+1))
		}
	}
	violator, scarce := hallViolator(claims, room)
	if len(violator) == 0 {
		return nil
	}
	var routes []string
	for _, claim := range violator {
		routes = append(routes, numbers[claim])
	}
	trips := 0
	for _, k := range scarce {
		trips += room[k]
	}
	limits := "max_count allows"
	if p.MultiTrip {
		limits = "max_count and max_trips allow"
	}
	if len(scarce) == len(p.Types) {
		return []string{fmt.Sprintf("the fleet has to drive %d of the routes, but %s only %d", len(routes), limits, trips)}
	}
	return []string{fmt.Sprintf("only %s can drive %s, but %s %d of them",
		listed("type", typeNames(p, scarce), "or"), listed("route", routes, "and"), limits, trips)}
}

// tooFewRoutes names types whose minimum counts outnumber the routes that they can drive.
func tooFewRoutes(p *problem.Problem, known vrp.Plan, drivers [][]int) []string {
	var claims [][]int
	var claimant []int
	for k := range p.Types {
		var routes []int
		for r, types := range drivers {
			// A route that fits no type is reported already, and could be mended for any.
			if slices.Contains(types, k) || len(types) == 0 && len(known.Routes[r].Customers) > 0 {
				routes = append(routes, r)
			}
		}
		for range min(p.Types[k].Min, len(routes)+1) {
			claims, claimant = append(claims, routes), append(claimant, k)
		}
	}
	violator, scarce := hallViolator(claims, slices.Repeat([]int{1}, len(drivers)))
	if len(violator) == 0 {
		return nil
	}
	var types []int
	needed := 0
	for _, claim := range violator {
		if k := claimant[claim]; !slices.Contains(types, k) {
			types, needed = append(types, k), needed+p.Types[k].Min
		}
	}
	return []string{fmt.Sprintf("%s can drive %d of the routes, but min_count asks for %d",
		listed("type", typeNames(p, types), "and"), len(scarce), needed)}
}

func typeNames(p *problem.Problem, types []int) (names []string) {
	for _, k := range types {
		names = append(names, p.Instance.VehicleTypes[k].Name)
	}
	return names
}

// listed gives "route 1" or "routes 1, 2 and 3".
func listed(noun string, items []string, conjunction string) string {
	last := len(items) - 1
	if last == 0 {
		return noun + " " + items[0]
	}
	return noun + "s " + strings.Join(items[:last], ", ") + " " + conjunction + " " + items[last]
}
