// Package stoplist sets a plan out as tables for a dispatcher. Package formats reads the list
// of stops back as a plan.
package stoplist

import (
	"fmt"
	"slices"
	"strings"
	"unicode"

	"github.com/fleetbound/fleetbound"
	"github.com/fleetbound/fleetbound/cmd/internal/spreadsheet"
	"github.com/fleetbound/fleetbound/internal/rules"
	"github.com/fleetbound/fleetbound/vrp"
)

const versionField, formatVersion = "format_version", 1

// trip is a route as the tables number it.
type trip struct {
	vrp.Route
	vrp.RouteFigures
	// number counts its vehicle's trips from 1, and start is the time that the earlier ones take.
	number int
	start  float64
}

// tripsOf keeps each vehicle's trips together, and otherwise the plan's order.
func tripsOf(in *vrp.Instance, plan vrp.Plan) []trip {
	plan = plan.Numbered()
	var days [][]trip
	dayOf, figures := map[[2]int]int{}, in.Check(plan).Routes
	for at, route := range plan.Routes {
		next, vehicle := trip{Route: route, RouteFigures: figures[at], number: 1}, [2]int{route.Type, route.Vehicle}
		if day, ok := dayOf[vehicle]; ok {
			last := days[day][len(days[day])-1]
			next.number, next.start = last.number+1, last.start+last.Duration
			days[day] = append(days[day], next)
		} else {
			dayOf[vehicle], days = len(days), append(days, []trip{next})
		}
	}
	return slices.Concat(days...)
}

var tripHeadings = []string{"vehicle_type", "vehicle", "trip"}

func (t trip) cells(in *vrp.Instance) spreadsheet.Row {
	return spreadsheet.Row{in.VehicleTypes[t.Type].Name, t.Vehicle, t.number}
}

// isTimed reports whether time says more than distance does.
func isTimed(in *vrp.Instance) bool {
	return slices.ContainsFunc(in.Customers, func(c vrp.Customer) bool { return c.ServiceTime != 0 }) ||
		slices.ContainsFunc(in.VehicleTypes, func(t vrp.VehicleType) bool { return t.MaxDuration != nil || t.Terms().Speed != 1 })
}

// isUnseen is true of what a reader trims from a cell.
func isUnseen(r rune) bool { return unicode.IsSpace(r) || unicode.Is(unicode.Cf, r) }

// Stops has a row for each stop of a feasible plan, and for each trip's start and end at the depot.
func Stops(in *vrp.Instance, plan vrp.Plan) (spreadsheet.Table, error) {
	for _, rule := range in.Rules() {
		if !slices.Contains(rules.FirstRules, rule) {
			return spreadsheet.Table{}, fmt.Errorf("a list of stops cannot show %s", rule)
		}
	}
	loads, err := in.Loads()
	if err != nil {
		return spreadsheet.Table{}, err
	}
	headings := slices.Concat(tripHeadings, []string{"stop", "id"}, spreadsheet.PositionHeadings(in), []string{"demand", "load", "distance"})
	timed, depot := isTimed(in), vrp.Customer{ID: "depot"}
	if timed {
		headings = append(headings, "arrival")
	}
	if slices.ContainsFunc(in.Customers, func(c vrp.Customer) bool { return strings.TrimFunc(c.ID, isUnseen) == depot.ID }) {
		depot.ID = ""
	}
	places := slices.Concat([]vrp.Customer{depot}, in.Customers)
	var rows []spreadsheet.Row
	for _, t := range tripsOf(in, plan) {
		visits, onBoard := slices.Concat([]int{0}, t.Customers), int64(0)
		if !in.OpenRoutes {
			visits = append(visits, 0)
		}
		for _, place := range t.Customers {
			onBoard += loads.Demand[place]
		}
		previous, driven, served := 0, 0.0, 0.0
		for stop, place := range visits {
			onBoard, driven = onBoard-loads.Demand[place], driven+in.Distance(previous, place)
			row := slices.Concat(t.cells(in), spreadsheet.Row{stop, places[place].ID}, spreadsheet.Position(in, place),
				spreadsheet.Row{places[place].Demand, loads.Amount(onBoard), spreadsheet.Figure(driven)})
			if timed {
				row = append(row, spreadsheet.Figure(t.start+served+driven/in.VehicleTypes[t.Type].Terms().Speed))
			}
			rows, previous, served = append(rows, row), place, served+places[place].ServiceTime
		}
	}
	return spreadsheet.Table{Name: "stops", Headings: headings, Rows: slices.Values(rows)}, nil
}

// Versioned adds a column with the format's version, for a file that has no Summary. Every row
// has it, since any may be moved or deleted.
func Versioned(stops spreadsheet.Table) spreadsheet.Table {
	var rows []spreadsheet.Row
	for row := range stops.Rows {
		rows = append(rows, slices.Concat(row, spreadsheet.Row{formatVersion}))
	}
	return spreadsheet.Table{Name: stops.Name, Headings: slices.Concat(stops.Headings, []string{versionField}), Rows: slices.Values(rows)}
}

// Routes has a row for each trip of a feasible plan.
func Routes(in *vrp.Instance, plan vrp.Plan) spreadsheet.Table {
	headings, timed := slices.Concat(tripHeadings, []string{"customers", "load", "capacity", "distance", "cost"}), isTimed(in)
	if timed {
		headings = append(headings, "duration")
	}
	var rows []spreadsheet.Row
	for _, t := range tripsOf(in, plan) {
		row := append(t.cells(in), len(t.Customers), t.Load, in.VehicleTypes[t.Type].Capacity, spreadsheet.Figure(t.Distance), spreadsheet.Figure(t.Cost))
		if timed {
			row = append(row, spreadsheet.Figure(t.Duration))
		}
		rows = append(rows, row)
	}
	return spreadsheet.Table{Name: "routes", Headings: headings, Rows: slices.Values(rows)}
}

// Summary has what a result says beyond its routes.
func Summary(in *vrp.Instance, result *fleetbound.Result) spreadsheet.Table {
	vehicles := 0
	for _, count := range result.Fleet {
		vehicles += count
	}
	return spreadsheet.Table{Name: "summary", Headings: []string{"field", "value"}, Rows: slices.Values([]spreadsheet.Row{
		{"instance", in.Name},
		{"status", string(result.Status)},
		{"cost", spreadsheet.Optional((*spreadsheet.Figure)(result.Cost))},
		// Shown with two decimals, a bound might be rounded up past the optimum.
		{"lower_bound", spreadsheet.Optional(result.LowerBound)},
		{"gap", spreadsheet.Optional(result.Gap)},
		{"vehicles", vehicles},
		{"method", result.Method},
		{versionField, formatVersion},
	})}
}
