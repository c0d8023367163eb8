package plancheck

import (
	"fmt"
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
	for r, route := range known.Routes {
		if len(route.Customers) == 0 {
			continue
		}
		if route.Type != assign.AnyType {
			drivers[r], misfit = []int{route.Type}, misfit || !p.Fits(problem.Route{Type: route.Type, Stops: route.Customers})
			continue
		}
		standIn := &standIns.Routes[r]
		if drivers[r], standIn.Vehicle = fittingTypes(p, route.Customers), 0; len(drivers[r]) > 0 {
			standIn.Type = drivers[r][0]
			continue
		}
		if standIn.Type, misfit = nearestType(p, route.Customers), true; len(p.Types) > 1 {
			violations = append(violations, vrp.Violation{Route: r, Message: fmt.Sprintf(
				"route %d: no vehicle type can drive it; type %s comes nearest", r+1, p.Instance.VehicleTypes[standIn.Type].Name)})
		}
	}
	violations = append(violations, withoutCounts(p.Instance).Check(withVehiclesOf(standIns, plan)).Violations...)
	counts := slices.Concat(tooFewVehicles(p, drivers), tooFewRoutes(p, known, drivers))
	if ruledOut && !misfit && len(counts) == 0 {
		counts = []string{"there is no way to share the routes among the fleet's vehicles within their counts and the limits on a day"}
	}
	for _, message := range counts {
		violations = append(violations, vrp.Violation{Route: wholePlan, Message: message})
	}
	return violations
}

func fittingTypes(p *problem.Problem, stops []int) (types []int) {
	for k := range p.Types {
		if p.Fits(problem.Route{Type: k, Stops: stops}) {
			types = append(types, k)
		}
	}
	return types
}

// nearestType is the type that the fewest of a route's customers bar, then the least overloaded,
// and then the one whose day is the least too short.
func nearestType(p *problem.Problem, stops []int) int {
	load, service, length := int64(0), 0.0, p.Length(problem.Route{Stops: stops})
	for _, stop := range stops {
		load, service = load+p.Demand[stop], service+p.Service[stop]
	}
	misses := make([][]float64, len(p.Types))
	nearest := 0
	for k := range p.Types {
		t, barred := &p.Types[k], 0.0
		for _, stop := range stops {
			if !p.Instance.Customers[stop-1].Allows(p.Instance.VehicleTypes[k].Name) {
				barred++
			}
		}
		misses[k] = []float64{barred, float64(max(0, load-t.Capacity)), max(0, length-t.MaxDistance, length*t.Pace+service-t.MaxDuration)}
		if slices.Compare(misses[k], misses[nearest]) < 0 {
			nearest = k
		}
	}
	return nearest
}

// withoutCounts returns the instance with any number of vehicles of each type.
func withoutCounts(in *vrp.Instance) *vrp.Instance {
	relaxed := *in
	relaxed.WholeFleetFirst, relaxed.VehicleTypes = false, slices.Clone(in.VehicleTypes)
	for k := range relaxed.VehicleTypes {
		relaxed.VehicleTypes[k].MinCount, relaxed.VehicleTypes[k].MaxCount = 0, nil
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
