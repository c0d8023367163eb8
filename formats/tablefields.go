package formats

import (
	"cmp"
	"regexp"
	"strings"

	"github.com/agnivade/levenshtein"
)

var customerFields = newTableFields(
	tableField{"id", "customer id, client id, stop id, location id, node id, site id, customer code, customer number, customer no, cust no, " +
		"customer, client, code, name, customer name, client name, stop, stop name, location, location name, site, place, node, label, no, nr", textField},
	tableField{"x", "x coordinate, x coord, coord x, coordinate x, x pos, x position, pos x, easting", numberField},
	tableField{"y", "y coordinate, y coord, coord y, coordinate y, y pos, y position, pos y, northing", numberField},
	tableField{"lat", "latitude, y lat, y latitude, lat y, latitude y, gps lat, gps latitude", degreesField},
	tableField{"lon", "longitude, long, lng, x lon, x long, x longitude, lon x, longitude x, gps lon, gps longitude", degreesField},
	tableField{"demand", "demands, quantity, qty, load, weight, volume, amount, order size, order quantity, delivery, delivery quantity, " +
		"units, pallets, parcels, boxes, kg", numberField},
	tableField{"service_time", "service, service times, service duration, stop time, unloading time, unload time, dwell time, handling time, " +
		"time on site, duration", numberField},
	tableField{"allowed_types", "allowed type, allowed vehicle types, allowed vehicles, allowed vehicle, allowed, permitted vehicles, " +
		"vehicle types, vehicle type, vehicles", textField},
	tableField{"depot", "is depot", textField},
)

var fleetFields = newTableFields(
	tableField{"name", "vehicle type, type, type name, vehicle name, vehicle, id, type id, vehicle id, model", textField},
	tableField{"capacity", "cap, vehicle capacity, load capacity, max capacity, max load, payload, max payload, max weight, max volume, weight, volume", numberField},
	tableField{"fixed_cost", "fixed, fixed costs, fix cost, cost per vehicle, vehicle cost, daily cost, cost per day", numberField},
	tableField{"cost_per_distance", "variable cost, variable costs, distance cost, unit distance cost, cost per unit distance, running cost, " +
		"cost per km, cost km, cost per kilometre, cost per kilometer, cost per mile, cost mile, cost per mi", numberField},
	tableField{"min_count", "minimum count, count min, min vehicles, minimum vehicles, vehicles min, min number, number min, min, minimum", numberField},
	tableField{"max_count", "maximum count, count max, count, max vehicles, maximum vehicles, max number, max, maximum, available, num available, " +
		"number available, vehicles available, available vehicles, number of vehicles, no of vehicles, num vehicles, vehicle count, vehicles, " +
		"number, quantity, qty", numberField},
	tableField{"max_distance", "maximum distance, max dist, distance limit, range, max range, max route length, max km, max miles", numberField},
	tableField{"max_duration", "maximum duration, duration limit, max time, maximum time, time limit, max route time, max route duration, " +
		"shift length, shift duration, working time", numberField},
	tableField{"speed", "average speed, avg speed, velocity", numberField},
	tableField{"max_trips", "maximum trips, trips, trips per day, number of trips, trip limit", numberField},
)

var pairFields = newTableFields(
	tableField{"from", "from id, origin, origin id, source, start, input id, i", textField},
	tableField{"to", "to id, destination, destination id, dest, target, target id, end, j", textField},
	tableField{"distance", "distances, dist, length, km, kilometres, kilometers, miles, metres, meters, cost, value", numberField},
)

// unmodelledColumns tell from a squashed heading which rule it asks for. They are narrower than
// unmodelledRules, as a table may well have a "Customer group" or "Notes (optional)".
var unmodelledColumns = []struct {
	name    string
	pattern *regexp.Regexp
}{
	{timeWindows, regexp.MustCompile(`window|timeslot|^tw(early|late|start|end|open|close|from|to|min|max|\d?$)|^(ready|due)(time|date|at|by|$)|earliest|latest|deadline|` +
		`^(open|close)(s|time|at|from|until)?$|^(opening|closing)(time|hours|$)|^(start|end)(time)?$|^(time|shift)(from|to|start|end)|^(from|to)(time)?$|` +
		`^not(before|after)|^(deliver|delivery|arrive|available)(by|from|until|before|after)`)},
	{"release times", regexp.MustCompile(`^release(time|date|$)`)},
	{"reload depots", regexp.MustCompile(`reloaddepot`)},
	{severalDepots, regexp.MustCompile(`depots|^(start|end)(depot|location|lat|lon|lng|x$|y$)`)},
	{pickups, regexp.MustCompile(`pickup|backhaul|^collect(ion)?s?$|^returns$|^(return|collection)(quantity|qty|weight|load)`)},
	{"prizes and optional customers", regexp.MustCompile(`prize|^(profit|reward|penalty|optional|required|mandatory)$|(drop|skip)penalty`)},
	{"groups of customers", regexp.MustCompile(`exclusive`)},
	{"split deliveries", regexp.MustCompile(`^split|allowsplit`)},
	{"costs by time", regexp.MustCompile(`cost(per)?(hour|minute)|hourly|durationcost|overtime`)},
	{"limits on the number of stops", regexp.MustCompile(`^max(imum)?(stops|customers|visits)`)},
	{"costs by stop", regexp.MustCompile(`costper(stop|visit|customer|delivery|trip)`)},
	{"skills", regexp.MustCompile(`^(required)?skills?(required)?$`)},
	{secondCapacities, regexp.MustCompile(`^(demand|capacity)\d$`)},
}

const secondCapacities = "second capacities"

// settingHeading is that of a rule which holds for the whole instance, and so has no column.
var settingHeading = regexp.MustCompile(`^(openroutes?|returns?todepot|roundtrip|wholefleetfirst|rounding)$`)

// unmodelledColumn returns the rule that a heading or a sheet's name asks for, or "".
func unmodelledColumn(heading string) string {
	whole, bare := squash(heading), squash(bracketed.ReplaceAllString(shorten(heading), " "))
	for _, rule := range unmodelledColumns {
		if rule.pattern.MatchString(whole) || rule.pattern.MatchString(bare) {
			return rule.name
		}
	}
	return ""
}

// depotHeading is that of a column that gives each customer or vehicle its depot.
var depotHeading = regexp.MustCompile(`^(home|assigned|vehicle)?(depot|warehouse)(id|name|no)?$`)

// reviewColumns refuses the columns whose loss would change the problem, and warns of the others
// that are not read.
func (t *table) reviewColumns() {
	read, width := map[int32]bool{}, int32(0)
	for _, c := range t.columns {
		read[c.heading.column] = true
	}
	for column := range t.filled {
		width = max(width, column)
	}
	var ignored []string
	for column := int32(1); column <= width; column++ {
		heading := t.header.at(column)
		// Beside a distance, "from" and "start" name a place and no rule.
		if t.filled[column] && heading.text != "" && t.fields != pairFields {
			t.refuseRule(heading, read[column])
		}
		if t.filled[column] && !read[column] {
			ignored = append(ignored, columnName(column)+" ("+cmp.Or(shorten(heading.text), "no heading")+")")
		}
	}
	if len(ignored) > 0 {
		t.warnf(t.header.number, "", "ignored columns: %s", strings.Join(ignored[:min(len(ignored), maxHeadings)], ", "))
	}
}

func (t *table) refuseRule(heading sheetCell, isRead bool) {
	rule := unmodelledColumn(heading.text)
	if depotHeading.MatchString(squash(heading.text)) && t.namesSeveralDepots(heading.column) {
		rule = severalDepots
	}
	if found, ok := t.fields.match(heading.text); ok && !isRead && found.name == "capacity" {
		rule = secondCapacities
	}
	switch {
	case rule != "":
		t.failAt(t.header, heading.column, heading.text, "%s; delete the column to do without", unmodelled(rule))
	case isRead:
	case settingHeading.MatchString(squash(heading.text)):
		t.failAt(t.header, heading.column, heading.text, `this rule holds for all routes or none; delete the column, and use --open, --rounding or a sheet "settings"`)
	case t.fields == customerFields && kindHeading.MatchString(squash(heading.text)):
		t.refusePickups(heading)
	case t.fields == fleetFields && squash(bracketed.ReplaceAllString(heading.text, "")) == "cost":
		t.failAt(t.header, heading.column, heading.text, `this could be "fixed_cost" or "cost_per_distance"; give the column one of these names`)
	default:
		t.refuseMisspelling(heading)
	}
}

// kindHeading is that of a column that tells deliveries from other visits.
var kindHeading = regexp.MustCompile(`^(stop|order|job|task|visit|service)?(type|kind)$|^(action|activity|operation|task)$`)

func (t *table) refusePickups(heading sheetCell) {
	for _, row := range t.body {
		if unmodelledColumn(row.at(heading.column).text) == pickups {
			t.failAt(row, heading.column, heading.text, "%s; delete the column to do without", unmodelled(pickups))
			return
		}
	}
}

func (t *table) namesSeveralDepots(column int32) bool {
	names := map[string]bool{}
	for _, row := range t.body {
		cell := row.at(column)
		if _, isFlag := parseYesNo(cell.text); !isFlag && !isBlank(cell) {
			names[strings.ToLower(cell.text)] = true
		} else if isFlag && t.fields == fleetFields { // depots 0 and 1
			names[cell.text] = true
		}
	}
	return len(names) > 1
}

// refuseMisspelling keeps a slip of the hand from dropping a rule.
func (t *table) refuseMisspelling(heading sheetCell) {
	// Shorter names are too near to other words; two edits are a swap of two letters.
	const shortest, maxEdits = 8, 2
	written := squash(bracketed.ReplaceAllString(shorten(heading.text), ""))
	for _, field := range t.fields.all {
		name := squash(field.name)
		if t.columns[field.name] == nil && len(name) >= shortest && levenshtein.ComputeDistance(written, name) <= maxEdits {
			t.failAt(t.header, heading.column, "", "unknown column %s; the nearest known is %q", quote(heading.text), field.name)
		}
	}
}

func parseYesNo(text string) (value, ok bool) {
	switch strings.ToLower(text) {
	case "true", "yes", "y", "1", "on", "x", "wahr", "vrai", "ja", "oui":
		return true, true
	case "false", "no", "n", "0", "off", "falsch", "faux", "nein", "non":
		return false, true
	}
	return false, false
}
