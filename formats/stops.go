package formats

import (
	"cmp"
	"slices"
	"strconv"

	"golang.org/x/text/unicode/norm"

	"github.com/fleetbound/fleetbound/vrp"
)

// tripColumns together say which trip a stop is on, from the widest to the narrowest.
var tripColumns = [...]string{"vehicle_type", "vehicle", "route", "trip"}

// tripKey is a row's cells in tripColumns.
type tripKey [len(tripColumns)]string

var stopFields = newTableFields(
	tableField{"id", "customer,customer id,client,client id,stop id,node,location,name", textField},
	tableField{"vehicle_type", "type", textField},
	tableField{"vehicle", "vehicle number,vehicle no,vehicle id,truck", textField},
	tableField{"route", "route number,route no,route id,tour", textField},
	tableField{"trip", "trip number,trip no", textField},
	tableField{"stop", "stop number,stop no,sequence,seq", numberField},
	tableField{"format_version", "", numberField},
	// It is not read, but tells a table from lines of ids.
	tableField{"demand", "", numberField},
)

// leastStopHeadings is how many of stopFields make a row a header.
const leastStopHeadings = 2

// stopHeader is a rowScore that passes over a route of customers with ids such as "stop".
func (r *planReader) stopHeader(row sheetRow) int {
	isHeading := func(cell sheetCell) bool {
		_, known := r.placeOf(cell.text)
		return !known
	}
	if !slices.ContainsFunc(row.cells, isHeading) {
		return 0
	}
	return stopFields.score(row)
}

func (r *planReader) isStopList() bool {
	_, points := r.csvSeparator(r.stopHeader)
	return points >= leastStopHeadings
}

func (r *planReader) startsAsStopList() bool {
	first, _ := newLines(r.text).next()
	_, points := (&source{text: first.text}).csvSeparator(r.stopHeader)
	return points >= leastStopHeadings
}

func stopTable(s *sheet) *table { return repairEncoding(s).table(stopFields) }

// readStopBook reads the sheet "stops", or else the first with a column of ids and one of trips.
func (r *planReader) readStopBook() {
	tabs := r.book.tabs
	if at := slices.IndexFunc(tabs, func(tab workbookTab) bool { return squash(tab.title) == "summary" }); at >= 0 {
		r.checkBookVersion(r.book.sheet(tabs[at]))
	}
	if at := slices.IndexFunc(tabs, func(tab workbookTab) bool { return squash(tab.title) == "stops" }); at >= 0 {
		r.readStops(stopTable(r.book.sheet(tabs[at])))
		return
	}
	for _, tab := range tabs {
		if t := stopTable(r.book.sheet(tab)); !tab.hidden && t.columns["id"] != nil && namesTrips(t) {
			r.readStops(t)
			return
		}
	}
	r.failf(0, "", `this is not a plan: no sheet is called "stops" or has the columns "vehicle" and "id"`)
}

func (r *planReader) checkBookVersion(summary *sheet) {
	for _, row := range summary.rows {
		if len(row.cells) > 1 && row.cells[0].text == "format_version" {
			summary.checkVersion(line{row.number, row.cells[1].text}, "format_version")
			r.err = summary.err
		}
	}
}

func namesTrips(t *table) bool {
	return slices.ContainsFunc(tripColumns[1:], func(field string) bool { return t.columns[field] != nil })
}

// listedTrip is the rows of one trip.
type listedTrip struct {
	key   tripKey
	stops []listedStop
}

type listedStop struct {
	row sheetRow
	id  string
	// number orders the stops. A row without one has that of the trip's row before it.
	number   float64
	numbered bool
}

// readStops reads a table with a row for each stop. Its figures are left to the checker.
func (r *planReader) readStops(t *table) {
	if t.need("stops", "id"); !namesTrips(t) {
		t.need("stops", "vehicle")
	}
	ids, types := newRetypedIndex(), newRetypedIndex()
	for i, c := range r.in.Customers {
		ids.add(c.ID, i+1)
	}
	for k := range r.in.VehicleTypes {
		types.add(r.in.VehicleTypes[k].Name, k)
	}
	trips := r.groupStops(t, types)
	vehicles := numberVehicles(trips)
	for _, trip := range trips {
		first := trip.stops[0].row
		route := r.newRoute(first.number)
		route.Vehicle = vehicles[trip.key[1]]
		if k, known := types.exact[trip.key[0]]; known && trip.key[0] != "" {
			route.Type = k
		} else if trip.key[0] != "" {
			r.lacksIn(t, first, "vehicle_type", "vehicle type", trip.key[0])
		}
		r.visitStops(&route, t, trip.stops, ids)
		r.addRoute(route)
	}
	r.err = cmp.Or(r.err, t.err)
}

func (r *planReader) visitStops(route *vrp.Route, t *table, stops []listedStop, ids retypedIndex) {
	slices.SortStableFunc(stops, func(a, b listedStop) int { return cmp.Compare(a.number, b.number) })
	var previous listedStop
	for _, stop := range stops {
		place, known := ids.findIn(t, stop.row, "id", stop.id)
		if !known {
			place, known = r.placeOf(stop.id)
		}
		switch {
		case !known:
			r.countVisit(stop.row.number)
			r.lacksIn(t, stop.row, "id", "customer", stop.id)
		case place != depot || t.columns["trip"] == nil: // else the trips are told apart already
			r.visit(route, place, stop.row.number)
		}
		if known && place == depot || !stop.numbered {
			continue
		}
		if previous.numbered && previous.number == stop.number {
			t.failAt(stop.row, t.cell(stop.row, "stop").column, "stop", "%s and %s are both stop %v of one trip; to put a stop in between, give it a number such as 2.5",
				quote(previous.id), quote(stop.id), stop.number)
		}
		previous = stop
	}
}

// lacksIn is lacks with the cell, since a list does not show the numbers of its routes.
func (r *planReader) lacksIn(t *table, row sheetRow, field, what, name string) {
	r.lacks(what, name)
	r.file.Violations[len(r.file.Violations)-1].Message += " (cell " + cellName(row.number, t.cell(row, field).column) + ")"
}

// groupStops gives the trips in the order of their first rows, wherever the others are.
func (r *planReader) groupStops(t *table, types retypedIndex) []*listedTrip {
	var trips []*listedTrip
	var key tripKey
	byKey := map[tripKey]*listedTrip{}
	for _, row := range t.body {
		if t.has(row, "format_version") && t.cell(row, "id").text != "" {
			t.checkVersion(line{row.number, strconv.Itoa(t.whole(row, "format_version"))}, "format_version")
		}
		key = r.nextTripKey(t, row, key, types)
		stop := listedStop{row: row, id: t.label(row, "id"), numbered: t.has(row, "stop")}
		if stop.id == "" {
			continue
		}
		trip := byKey[key]
		if trip == nil {
			trip = &listedTrip{key: key}
			byKey[key], trips = trip, append(trips, trip)
		}
		if stop.numbered {
			stop.number = t.value(row, "stop", t.number)
		} else if len(trip.stops) > 0 {
			stop.number = trip.stops[len(trip.stops)-1].number
		}
		trip.stops = append(trip.stops, stop)
	}
	return trips
}

// nextTripKey lets an empty or merged cell repeat the one above it, unless a wider one has changed.
// All spellings of a type or a number give one key.
func (r *planReader) nextTripKey(t *table, row sheetRow, above tripKey, types retypedIndex) (key tripKey) {
	for at, field := range tripColumns {
		cell := t.cell(row, field)
		if cell.text == "" && slices.Equal(key[:at], above[:at]) {
			key[at] = above[at]
		} else if key[at] = cell.text; cell.kind != mergedCell {
			key[at] = t.label(row, field)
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

// numberVehicles keeps the vehicles' numbers, and gives further ones to those that have names.
func numberVehicles(trips []*listedTrip) map[string]int {
	numbers, last := map[string]int{"": 0}, 0
	for _, trip := range trips {
		if number, err := strconv.Atoi(trip.key[1]); err == nil && 0 < number && number <= maxListed {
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
