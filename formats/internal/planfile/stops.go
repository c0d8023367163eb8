package planfile

import (
	"cmp"
	"slices"
	"strconv"

	"golang.org/x/text/unicode/norm"

	"github.com/fleetbound/fleetbound/formats/internal/sheet"
	"github.com/fleetbound/fleetbound/formats/internal/source"
	"github.com/fleetbound/fleetbound/vrp"
)

// tripColumns together say which trip a stop is on, from the widest to the narrowest.
var tripColumns = [...]string{"vehicle_type", "vehicle", "route", "trip"}

// tripKey is a row's cells in tripColumns.
type tripKey [len(tripColumns)]string

var stopFields = sheet.NewFields(
	sheet.Field{Name: "id", Synonyms: "customer,customer id,client,client id,stop id,node,location,name", Kind: sheet.TextField},
	sheet.Field{Name: "vehicle_type", Synonyms: "type", Kind: sheet.TextField},
	sheet.Field{Name: "vehicle", Synonyms: "vehicle number,vehicle no,vehicle id,truck", Kind: sheet.TextField},
	sheet.Field{Name: "route", Synonyms: "route number,route no,route id,tour", Kind: sheet.TextField},
	sheet.Field{Name: "trip", Synonyms: "trip number,trip no", Kind: sheet.TextField},
	sheet.Field{Name: "stop", Synonyms: "stop number,stop no,sequence,seq", Kind: sheet.NumberField},
	sheet.Field{Name: "format_version", Synonyms: "", Kind: sheet.NumberField},
	// It is not read, but tells a table from lines of ids.
	sheet.Field{Name: "demand", Synonyms: "", Kind: sheet.NumberField},
)

// leastStopHeadings is how many of stopFields make a row a header.
const leastStopHeadings = 2

// stopHeader is a sheet.RowScore that passes over a route of customers with ids such as "stop".
func (r *reader) stopHeader(row sheet.Row) int {
	isHeading := func(cell sheet.Cell) bool {
		_, known := r.placeOf(cell.Text)
		return !known
	}
	if !slices.ContainsFunc(row.Cells, isHeading) {
		return 0
	}
	return stopFields.Score(row)
}

func (r *reader) isStopList(text string) bool {
	_, points := sheet.Separator(text, r.stopHeader)
	return points >= leastStopHeadings
}

func stopTable(s *sheet.Sheet) *sheet.Table {
	return sheet.NewTable(sheet.RepairEncoding(s), stopFields)
}

// readStopBook reads the sheet "stops", or else the first with a column of ids and one of trips.
func (r *reader) readStopBook() {
	tabs := r.Book.Tabs
	if at := slices.IndexFunc(tabs, func(tab sheet.Tab) bool { return sheet.Normalise(tab.Title) == "summary" }); at >= 0 {
		r.checkBookVersion(r.Book.Sheet(tabs[at]))
	}
	if at := slices.IndexFunc(tabs, func(tab sheet.Tab) bool { return sheet.Normalise(tab.Title) == "stops" }); at >= 0 {
		r.readStops(stopTable(r.Book.Sheet(tabs[at])))
		return
	}
	for _, tab := range tabs {
		if t := stopTable(r.Book.Sheet(tab)); !tab.Hidden && t.Columns["id"] != nil && namesTrips(t) {
			r.readStops(t)
			return
		}
	}
	r.Failf(0, "", `this is not a plan: no sheet is called "stops" or has the columns "vehicle" and "id"`)
}

func (r *reader) checkBookVersion(summary *sheet.Sheet) {
	for _, row := range summary.Rows {
		if len(row.Cells) > 1 && row.Cells[0].Text == "format_version" {
			summary.CheckVersion(source.Line{Number: row.Number, Text: row.Cells[1].Text}, "format_version")
			r.Err = summary.Err
		}
	}
}

func namesTrips(t *sheet.Table) bool {
	return slices.ContainsFunc(tripColumns[1:], func(field string) bool { return t.Columns[field] != nil })
}

// listedTrip is the rows of one trip.
type listedTrip struct {
	key   tripKey
	stops []listedStop
}

type listedStop struct {
	row sheet.Row
	id  string
	// number orders the stops. A row without one has that of the trip's row before it.
	number   float64
	numbered bool
}

// readStops reads a table with a row for each stop. Its figures are left to the checker.
func (r *reader) readStops(t *sheet.Table) {
	if t.Need("stops", "id"); !namesTrips(t) {
		t.Need("stops", "vehicle")
	}
	ids, types := newRetypedIndex(), newRetypedIndex()
	for i, c := range r.in.Customers {
		ids.add(c.ID, i+1)
	}
	for k := range r.in.VehicleTypes {
		types.add(r.in.VehicleTypes[k].Name, k)
	}
	trips := r.groupStops(t, types)
	orderTrips(trips)
	vehicles := numberVehicles(trips)
	for _, trip := range trips {
		first := trip.stops[0].row
		route := r.newRoute(first.Number)
		route.Vehicle = vehicles[trip.key[1]]
		if k, known := types.exact[trip.key[0]]; known && trip.key[0] != "" {
			route.Type = k
		} else if trip.key[0] != "" {
			r.lacksIn(t, first, "vehicle_type", "vehicle type", trip.key[0])
		}
		r.visitStops(&route, t, trip.stops, ids)
		r.addRoute(route)
	}
	r.Err = cmp.Or(r.Err, t.Err)
}

func (r *reader) visitStops(route *vrp.Route, t *sheet.Table, stops []listedStop, ids retypedIndex) {
	slices.SortStableFunc(stops, func(a, b listedStop) int { return cmp.Compare(a.number, b.number) })
	var previous listedStop
	for at, stop := range stops {
		place, known := ids.findIn(t, stop.row, "id", stop.id)
		if !known {
			place, known = r.placeOf(stop.id)
		}
		switch {
		case !known:
			r.countVisit(stop.row.Number)
			r.lacksIn(t, stop.row, "id", "customer", stop.id)
		case place > depot || t.Columns["trip"] == nil || at == 0 || at == len(stops)-1: // else the trips are told apart already
			r.visit(route, place, stop.row.Number)
		}
		if known && place <= depot || !stop.numbered {
			continue
		}
		if previous.numbered && previous.number == stop.number {
			t.FailAt(stop.row, t.Cell(stop.row, "stop").Column, "stop", "%s and %s are both stop %v of one trip; to put a stop in between, give it a number such as 2.5",
				source.Quote(previous.id), source.Quote(stop.id), stop.number)
		}
		previous = stop
	}
}

// lacksIn is lacks with the cell, since a list does not show the numbers of its routes.
func (r *reader) lacksIn(t *sheet.Table, row sheet.Row, field, what, name string) {
	r.lacks(what, name)
	r.file.Violations[len(r.file.Violations)-1].Message += " (cell " + source.CellName(row.Number, t.Cell(row, field).Column) + ")"
}

// groupStops gives the trips in the order of their first rows, wherever the others are.
func (r *reader) groupStops(t *sheet.Table, types retypedIndex) []*listedTrip {
	var trips []*listedTrip
	var key tripKey
	byKey := map[tripKey]*listedTrip{}
	for _, row := range t.Body {
		if t.Has(row, "format_version") && t.Cell(row, "id").Text != "" {
			t.CheckVersion(source.Line{Number: row.Number, Text: strconv.Itoa(t.Whole(row, "format_version"))}, "format_version")
		}
		key = r.nextTripKey(t, row, key, types)
		stop := listedStop{row: row, id: t.Label(row, "id"), numbered: t.Has(row, "stop")}
		if stop.id == "" {
			continue
		}
		trip := byKey[key]
		if trip == nil {
			trip = &listedTrip{key: key}
			byKey[key], trips = trip, append(trips, trip)
		}
		if stop.numbered {
			stop.number = t.Value(row, "stop", t.Number)
		} else if len(trip.stops) > 0 {
			stop.number = trip.stops[len(trip.stops)-1].number
		}
		trip.stops = append(trip.stops, stop)
	}
	return trips
}

// nextTripKey lets an empty or merged cell repeat the one above it, unless a wider one has changed.
// All spellings of a type or a number give one key.
func (r *reader) nextTripKey(t *sheet.Table, row sheet.Row, above tripKey, types retypedIndex) (key tripKey) {
	for at, field := range tripColumns {
		cell := t.Cell(row, field)
		if cell.Text == "" && slices.Equal(key[:at], above[:at]) {
			key[at] = above[at]
		} else if key[at] = cell.Text; !cell.Merged {
			key[at] = t.Label(row, field)
		}
		if at > 0 {
			key[at] = retyped(key[at])
		} else if k, known := types.findIn(t, row, field, key[at]); known {
			key[at] = r.in.VehicleTypes[k].Name
		} else {
			key[at] = norm.NFC.String(key[at])
		}
	}
	return key
}

// orderTrips puts each vehicle's trips in the order of their numbers, however the rows are sorted. With windows
// the order matters. The vehicles keep their positions in the list.
func orderTrips(trips []*listedTrip) {
	number := func(trip *listedTrip) (float64, error) { return strconv.ParseFloat(trip.key[len(tripColumns)-1], 64) }
	positions := map[[2]string][]int{}
	for at, trip := range trips {
		if _, err := number(trip); err == nil && trip.key[1] != "" {
			vehicle := [2]string(trip.key[:2])
			positions[vehicle] = append(positions[vehicle], at)
		}
	}
	listed := slices.Clone(trips)
	for _, own := range positions {
		sorted := slices.SortedStableFunc(slices.Values(own), func(a, b int) int {
			first, _ := number(listed[a])
			second, _ := number(listed[b])
			return cmp.Compare(first, second)
		})
		for i, at := range own {
			trips[at] = listed[sorted[i]]
		}
	}
}

// numberVehicles keeps the vehicles' numbers, and gives further ones to those that have names.
func numberVehicles(trips []*listedTrip) map[string]int {
	numbers, last := map[string]int{"": 0}, 0
	for _, trip := range trips {
		if number, err := strconv.Atoi(trip.key[1]); err == nil && 0 < number && number <= source.MaxListed {
			numbers[trip.key[1]], last = number, max(last, number)
		}
	}
	for _, trip := range trips {
		if _, numbered := numbers[trip.key[1]]; !numbered {
			last++
			numbers[trip.key[1]] = last
		}
	}
	return numbers
}
