// Package stoplist sets a plan out as tables for a dispatcher. Package formats reads the list
// of stops back as a plan.
package stoplist

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"unicode"

	"github.com/fleetbound/fleetbound"
	"github.com/fleetbound/fleetbound/cmd/internal/report"
	"github.com/fleetbound/fleetbound/cmd/internal/spreadsheet"
	"github.com/fleetbound/fleetbound/internal/rules"
	"github.com/fleetbound/fleetbound/vrp"
)

const versionField, formatVersion = "format_version", 1

// trip is a route as the tables number it.
type trip struct {
	vrp.Route
	vrp.RouteFigures
	vrp.Schedule
	// number counts its vehicle's trips from 1. start and end are its depots' places.
	number, start, end int
	// arrival is when the vehicle came back from its last trip, or else the departure.
	arrival float64
}

// tripsOf keeps each vehicle's trips together, and otherwise the plan's order.
func tripsOf(in *vrp.Instance, plan vrp.Plan) []trip {
	plan = plan.Numbered()
	var days [][]trip
	dayOf, figures, schedules := map[[2]int]int{}, in.Check(plan).Routes, in.Schedules(plan)
	for at, route := range plan.Routes {
		next := trip{Route: route, RouteFigures: figures[at], Schedule: schedules[at], number: 1, arrival: schedules[at].Departure}
		next.start, next.end = in.DepotsOf(plan, at)
		vehicle := [2]int{route.Type, route.Vehicle}
		if day, ok := dayOf[vehicle]; ok {
			last := days[day][len(days[day])-1]
			next.number, next.arrival = last.number+1, last.End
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

// timeColumns writes the times of stops.
type timeColumns struct {
	in       *vrp.Instance
	headings []string
	// onClock says that they are times of day, and not numbers.
	onClock bool
}

// newTimeColumns has no column where time says no more than distance does, and only the arrival where the rest follows from it.
func newTimeColumns(in *vrp.Instance) timeColumns {
	c, windows := timeColumns{in: in}, slices.Contains(in.Rules(), vrp.RuleWindows)
	switch {
	case windows:
		c.headings, c.onClock = []string{"arrival", "start", "departure", "earliest", "latest"}, in.TimeUnit != 0
	case report.HasClock(in):
		c.headings = []string{"arrival", "start", "departure"}
	case in.HasTimes():
		c.headings = []string{"arrival"}
	}
	return c
}

func (c timeColumns) cell(time float64) any {
	if c.onClock && c.in.Units != (vrp.Units{}) {
		return report.Time(c.in, time)
	} else if c.onClock {
		return c.in.FormatTime(time)
	}
	return figure(c.in, time)
}

// figure has all its decimals, unless the instance names its units. It is then a planner's, and two are enough.
func figure(in *vrp.Instance, value float64) spreadsheet.Figure {
	if in.Units != (vrp.Units{}) {
		value = math.Round(100*value) / 100
	}
	return spreadsheet.Figure(value)
}

func distanceCell(in *vrp.Instance, distance float64) spreadsheet.Figure {
	shown, _ := report.ShownDistance(in, distance)
	return figure(in, shown)
}

// distanceHeading names the unit only where it is not the instance's own.
func distanceHeading(in *vrp.Instance) string {
	if _, unit := report.ShownDistance(in, 0); in.Units.ShowMiles && unit == "mi" {
		return "distance (mi)"
	}
	return "distance"
}

// cells has the times of a trip's stop, which is counted from 0 at the depot.
func (c timeColumns) cells(t trip, stop int) spreadsheet.Row {
	row, window := spreadsheet.Row{c.cell(t.End), nil, nil, nil, nil}, c.in.DepotAt(t.end).Window
	if stop == 0 {
		row[0], row[2], window = c.cell(t.arrival), c.cell(t.Departure), c.in.DepotAt(t.start).Window
	} else if stop <= len(t.Visits) {
		visit := t.Visits[stop-1]
		row[0], row[1], row[2], window = c.cell(visit.Arrival), c.cell(visit.Start), c.cell(visit.Departure), c.in.Customers[t.Customers[stop-1]-1].Window
	}
	if window.Earliest != 0 {
		row[3] = c.cell(window.Earliest)
	}
	if window.Latest != nil {
		row[4] = c.cell(*window.Latest)
	}
	return row[:len(c.headings)]
}

// depotCells gives the cells only where the instance lists its depots.
func depotCells[T any](in *vrp.Instance, cells ...T) []T {
	if in.Depots == nil {
		return nil
	}
	return cells
}

// isUnseen is true of what a reader trims from a cell.
func isUnseen(r rune) bool { return unicode.IsSpace(r) || unicode.Is(unicode.Cf, r) }

// Stops has a row for each stop of a feasible plan, and for each trip's start and end at a depot.
func Stops(in *vrp.Instance, plan vrp.Plan) (spreadsheet.Table, error) {
	for _, rule := range in.Rules() {
		if !slices.Contains(rules.WithLoads, rule) {
			return spreadsheet.Table{}, fmt.Errorf("a list of stops cannot show %s", rule)
		}
	}
	kinds, err := in.LoadKinds()
	if err != nil {
		return spreadsheet.Table{}, err
	}
	times, details, depot := newTimeColumns(in), spreadsheet.DetailsOf(in), vrp.Customer{ID: "depot"}
	headings := slices.Concat(tripHeadings, []string{"stop", "id"}, depotCells(in, "depot"), spreadsheet.PositionHeadings(in),
		loadHeadings(kinds), []string{distanceHeading(in)}, times.headings, details.Headings)
	if slices.ContainsFunc(in.Customers, func(c vrp.Customer) bool { return strings.TrimFunc(c.ID, isUnseen) == depot.ID }) {
		depot.ID = ""
	}
	places := slices.Concat([]vrp.Customer{depot}, in.Customers)
	var rows []spreadsheet.Row
	for _, t := range tripsOf(in, plan) {
		visits, loads := slices.Concat([]int{t.start}, t.Customers), loadCells(kinds, t.Customers)
		if !in.OpenRoutes {
			visits = append(visits, t.end)
		}
		roads, previous, driven := in.Roads(t.Type), t.start, 0.0
		for stop, place := range visits {
			var depotID any
			if place <= 0 {
				depotID = in.DepotAt(place).ID
			}
			at := max(place, 0) // all depots have the same id
			driven, previous = driven+roads.Distance(previous, place), place
			rows = append(rows, slices.Concat(t.cells(in), spreadsheet.Row{stop, places[at].ID}, depotCells(in, depotID), spreadsheet.Position(in, place),
				loads[stop], spreadsheet.Row{distanceCell(in, driven)}, times.cells(t, stop), details.Cells(place)))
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
	times := newTimeColumns(in)
	timeHeadings := []string{"duration", "departure", "arrival"}[:min(len(times.headings), 3)]
	headings := slices.Concat(tripHeadings, []string{"customers", "load", "capacity", distanceHeading(in), "cost"}, timeHeadings, depotCells(in, "start", "end"))
	kinds, _ := in.LoadKinds() // the instance is valid
	headings = append(headings, peakHeadings(kinds)...)
	var rows []spreadsheet.Row
	for _, t := range tripsOf(in, plan) {
		var end any
		if !in.OpenRoutes {
			end = in.DepotAt(t.end).ID
		}
		rows = append(rows, slices.Concat(t.cells(in),
			spreadsheet.Row{len(t.Customers), t.Load, in.VehicleTypes[t.Type].Capacity, distanceCell(in, t.Distance), spreadsheet.Figure(t.Cost)},
			spreadsheet.Row{spreadsheet.Figure(t.End - t.Departure), times.cell(t.Departure), times.cell(t.End)}[:len(timeHeadings)],
			depotCells[any](in, in.DepotAt(t.start).ID, end), peakCells(in, kinds, t.Route)))
	}
	return spreadsheet.Table{Name: "routes", Headings: headings, Rows: slices.Values(rows)}
}

// Unserved has a row for each customer that a feasible plan leaves out.
func Unserved(in *vrp.Instance, plan vrp.Plan) spreadsheet.Table {
	var rows []spreadsheet.Row
	details := spreadsheet.DetailsOf(in)
	for _, place := range in.Check(plan).Unserved {
		c := &in.Customers[place-1]
		rows = append(rows, slices.Concat(spreadsheet.Row{c.ID}, spreadsheet.Position(in, place), spreadsheet.Row{c.Demand, *c.Penalty}, details.Cells(place)))
	}
	headings := slices.Concat([]string{"id"}, spreadsheet.PositionHeadings(in), []string{"demand", "penalty"}, details.Headings)
	return spreadsheet.Table{Name: "unserved", Headings: headings, Rows: slices.Values(rows)}
}

// Summary has what a result says beyond its routes.
func Summary(in *vrp.Instance, result *fleetbound.Result) spreadsheet.Table {
	vehicles := 0
	for _, count := range result.Fleet {
		vehicles += count
	}
	rows := []spreadsheet.Row{
		{"instance", in.Name},
		{"status", string(result.Status)},
		{"cost", spreadsheet.Optional((*spreadsheet.Figure)(result.Cost))},
		// Shown with two decimals, a bound might be rounded up past the optimum.
		{"lower_bound", spreadsheet.Optional(result.LowerBound)},
		{"gap", spreadsheet.Optional(result.Gap)},
		{"vehicles", vehicles},
		{"method", result.Method},
	}
	if parts := result.CostParts; parts != nil && report.HasCostParts(in) {
		rows = append(rows,
			spreadsheet.Row{"fixed_cost", spreadsheet.Figure(parts.Fixed)}, spreadsheet.Row{"distance_cost", spreadsheet.Figure(parts.Distance)},
			spreadsheet.Row{"duration_cost", spreadsheet.Figure(parts.Duration)}, spreadsheet.Row{"penalties", spreadsheet.Figure(parts.Penalties)},
			spreadsheet.Row{"unserved", len(result.Unserved)})
	}
	_, distanceUnit := report.ShownDistance(in, 0)
	for _, unit := range [][2]string{{"distance_unit", distanceUnit}, {"load_unit", in.Units.Load}, {"currency", in.Units.Money}} {
		if unit[1] != "" {
			rows = append(rows, spreadsheet.Row{unit[0], unit[1]})
		}
	}
	rows = append(rows, spreadsheet.Row{versionField, formatVersion})
	return spreadsheet.Table{Name: "summary", Headings: []string{"field", "value"}, Rows: slices.Values(rows)}
}
