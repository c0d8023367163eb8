package tables

import (
	"cmp"
	"regexp"
	"slices"
	"strings"

	"github.com/agnivade/levenshtein"

	"github.com/fleetbound/fleetbound/formats/internal/sheet"
	"github.com/fleetbound/fleetbound/formats/internal/source"
)

// The headings of a window's two ends, in any table.
const (
	earliestHeadings = "earliest time, earliest start, earliest arrival, ready time, ready, ready at, tw early, tw start, tw open, tw from, tw min, " +
		"window start, window open, window from, time window start, time window from, start time, time from, from time, not before, available from, " +
		"opens, opens at, open time, opening time, open from"
	latestHeadings = "latest time, latest arrival, due date, due time, due, due by, deadline, tw late, tw end, tw close, tw to, tw max, " +
		"window end, window close, window to, time window end, time window to, end time, time to, to time, not after, available until, " +
		"closes, closes at, close time, closing time, open until"
)

// placeFields are those that customers and depots share.
var placeFields = []sheet.Field{
	{Name: "x", Synonyms: "x coordinate, x coord, coord x, coordinate x, x pos, x position, pos x, easting", Kind: sheet.NumberField},
	{Name: "y", Synonyms: "y coordinate, y coord, coord y, coordinate y, y pos, y position, pos y, northing", Kind: sheet.NumberField},
	{Name: "lat", Synonyms: "latitude, y lat, y latitude, lat y, latitude y, gps lat, gps latitude", Kind: sheet.DegreesField},
	{Name: "lon", Synonyms: "longitude, long, lng, x lon, x long, x longitude, lon x, longitude x, gps lon, gps longitude", Kind: sheet.DegreesField},
	{Name: "earliest", Synonyms: earliestHeadings + ", deliver from, delivery from, deliver after, arrive after", Kind: sheet.NumberField},
	{Name: "latest", Synonyms: latestHeadings + ", latest start, deliver by, delivery by, deliver until, deliver before, arrive by, arrive before", Kind: sheet.NumberField},
}

// A depot's demand and service time are read only to see that they are 0.
var depotFields = sheet.NewFields(slices.Concat(placeFields, []sheet.Field{
	{Name: "id", Synonyms: "depot id, depot, depot name, warehouse, code, name, location, site, label, no, nr", Kind: sheet.TextField},
	{Name: "demand", Kind: sheet.NumberField},
	{Name: "service_time", Synonyms: "service, service duration, loading time, load time, handling time", Kind: sheet.NumberField},
})...)

var customerFields = sheet.NewFields(slices.Concat(placeFields, []sheet.Field{
	{Name: "id", Synonyms: "customer id, client id, stop id, location id, node id, site id, customer code, customer number, customer no, cust no, " +
		"customer, client, code, name, customer name, client name, stop, stop name, location, location name, site, place, node, label, no, nr", Kind: sheet.TextField},
	{Name: "demand", Synonyms: "demands, quantity, qty, load, weight, volume, amount, order size, order quantity, delivery, delivery quantity, " +
		"units, pallets, parcels, boxes, kg", Kind: sheet.NumberField},
	{Name: "service_time", Synonyms: "service, service times, service duration, stop time, unloading time, unload time, dwell time, handling time, " +
		"time on site, duration", Kind: sheet.NumberField},
	{Name: "allowed_types", Synonyms: "allowed type, allowed vehicle types, allowed vehicles, allowed vehicle, allowed, permitted vehicles, " +
		"vehicle types, vehicle type, vehicles", Kind: sheet.TextField},
	{Name: "depot", Synonyms: "is depot", Kind: sheet.TextField},
	{Name: "pickup", Synonyms: "pickups, pickup quantity, pickup qty, pickup amount, pickup load, pickup weight, backhaul, collection, collect, " +
		"collection quantity, returns, return quantity, return qty", Kind: sheet.NumberField},
	{Name: "penalty", Synonyms: "drop penalty, skip penalty, unserved penalty, penalty if not served, outsourcing cost", Kind: sheet.NumberField},
})...).WithPrefixes(demandsPrefix, pickupsPrefix)

var fleetFields = sheet.NewFields(
	sheet.Field{Name: "name", Synonyms: "vehicle type, type, type name, vehicle name, vehicle, id, type id, vehicle id, model", Kind: sheet.TextField},
	sheet.Field{Name: "capacity", Synonyms: "cap, vehicle capacity, load capacity, max capacity, max load, payload, max payload, max weight, max volume, weight, volume", Kind: sheet.NumberField},
	sheet.Field{Name: "fixed_cost", Synonyms: "fixed, fixed costs, fix cost, cost per vehicle, vehicle cost, daily cost, cost per day", Kind: sheet.NumberField},
	sheet.Field{Name: "cost_per_distance", Synonyms: "variable cost, variable costs, distance cost, unit distance cost, cost per unit distance, running cost, " +
		"cost per km, cost km, cost per kilometre, cost per kilometer, cost per mile, cost mile, cost per mi", Kind: sheet.NumberField},
	sheet.Field{Name: "min_count", Synonyms: "minimum count, count min, min vehicles, minimum vehicles, vehicles min, min number, number min, min, minimum", Kind: sheet.NumberField},
	sheet.Field{Name: "max_count", Synonyms: "maximum count, count max, count, max vehicles, maximum vehicles, max number, max, maximum, available, num available, " +
		"number available, vehicles available, available vehicles, number of vehicles, no of vehicles, num vehicles, vehicle count, vehicles, " +
		"number, quantity, qty", Kind: sheet.NumberField},
	sheet.Field{Name: "max_distance", Synonyms: "maximum distance, max dist, distance limit, range, max range, max route length, max km, max miles", Kind: sheet.NumberField},
	sheet.Field{Name: "max_duration", Synonyms: "maximum duration, duration limit, max time, maximum time, time limit, max route time, max route duration, " +
		"shift length, shift duration, working time", Kind: sheet.NumberField},
	sheet.Field{Name: "speed", Synonyms: "average speed, avg speed, velocity", Kind: sheet.NumberField},
	sheet.Field{Name: "max_trips", Synonyms: "maximum trips, trips, trips per day, number of trips, trip limit", Kind: sheet.NumberField},
	sheet.Field{Name: "reload_time", Synonyms: "reloading time, reload duration, turnaround time, time between trips", Kind: sheet.NumberField},
	sheet.Field{Name: "earliest", Synonyms: earliestHeadings + ", shift start, shift from, earliest departure", Kind: sheet.NumberField},
	sheet.Field{Name: "latest", Synonyms: latestHeadings + ", shift end, shift to, latest end, latest return, return by", Kind: sheet.NumberField},
	sheet.Field{Name: "start", Synonyms: "start depot, start location, from depot, home depot, depot, depot id, depot name, warehouse", Kind: sheet.TextField},
	sheet.Field{Name: "end", Synonyms: "end depot, end location, to depot, finish depot, return depot", Kind: sheet.TextField},
	sheet.Field{Name: "profile", Synonyms: "routing profile, road profile", Kind: sheet.TextField},
	sheet.Field{Name: "cost_per_duration", Synonyms: "duration cost, unit duration cost, time cost, cost per time, cost per unit time, cost per hour, cost per hr, " +
		"cost per h, cost hour, cost hr, cost h, hourly cost, hourly rate, cost per minute, cost per min, cost minute, cost min", Kind: sheet.NumberField},
	sheet.Field{Name: "max_stops", Synonyms: "maximum stops, max customers, maximum customers, max visits, maximum visits, stop limit", Kind: sheet.NumberField},
).WithPrefixes(capacitiesPrefix)

var (
	fromField = sheet.Field{Name: "from", Synonyms: "from id, origin, origin id, source, start, input id, i", Kind: sheet.TextField}
	toField   = sheet.Field{Name: "to", Synonyms: "to id, destination, destination id, dest, target, target id, end, j", Kind: sheet.TextField}

	pairFields = sheet.NewFields(fromField, toField,
		sheet.Field{Name: "distance", Synonyms: "distances, dist, length, km, kilometres, kilometers, miles, metres, meters, cost, value", Kind: sheet.NumberField})
	timedPairFields = sheet.NewFields(fromField, toField,
		sheet.Field{Name: "duration", Synonyms: "durations, travel time, driving time, drive time, time, minutes, mins, min, seconds, hours, value", Kind: sheet.NumberField})
)

// misnamedColumns ask for a rule that the model has, in a way that is not read. They are told by a normalised heading.
var misnamedColumns = []struct {
	advice  string
	pattern *regexp.Regexp
}{
	{`this looks like a time window; give one window, as numbers in the columns "earliest" and "latest", or delete the column`,
		regexp.MustCompile(`window|timeslot|^tw(early|late|start|end|open|close|from|to|min|max|\d?$)|^(ready|due)(time|date|at|by|$)|earliest|latest|deadline|` +
			`^(open|close)(s|time|at|from|until)?\d?$|^(opening|closing)(time|hours|$)|^(start|end)(time)?\d?$|^(time|shift)(from|to|start|end)|^(from|to)(time)?$|` +
			`^not(before|after)|^(deliver|delivery|arrive|available)(by|from|until|before|after|time|slot|hours)`)},
	{whereDepotsGo + `, and name a type's in its columns "start" and "end"; or delete the column`,
		regexp.MustCompile(`depots|^(start|end)(depot|location|lat|lon|lng|x$|y$)`)},
	{pickupAdvice, pickupHeading},
	{`give the cost of leaving a customer out in one column "penalty" of the customers, which is empty for those that must be served; or delete the column`,
		regexp.MustCompile(`prize|^(profit|reward|penalty|optional|required|mandatory)$|(drop|skip)penalty`)},
	{`give what a unit of time costs in one column "cost_per_duration" of the vehicle types, or delete the column`,
		regexp.MustCompile(`cost(per)?(hour|minute)|hourly|durationcost`)},
	{`give a limit on a day's stops in one column "max_stops" of the vehicle types, or delete the column`, regexp.MustCompile(`^max(imum)?(stops|customers|visits)`)},
	{kindAdvice, regexp.MustCompile(`^(demand|capacity)\d$|^demands$|^capacities`)},
}

const (
	pickupAdvice = `give the amount taken on at a customer in one column "pickup", and the amount delivered in "demand"; or delete the column`
	kindAdvice   = `for a further kind of load, call the columns such as "demands.volume" and "capacities.volume"; or delete the column`
)

var pickupHeading = regexp.MustCompile(`pickup|backhaul|^collect(ion)?s?$|^returns$|^(return|collection)(quantity|qty|weight|load)`)

// unmodelledColumns tell from a normalised heading which rule it asks for. They are narrower than
// unmodelledRules, as a table may well have a "Customer group" or "Notes (optional)".
var unmodelledColumns = []struct {
	name    string
	pattern *regexp.Regexp
}{
	{"release times", regexp.MustCompile(`^release(time|date|$)`)},
	{source.OtherReloadDepots, regexp.MustCompile(`reloaddepot`)},
	{source.Shipments, regexp.MustCompile(`^pickup(address|location|from|site|node|id$|index|sibling|lat|lon|lng|x$|y$)`)},
	{"groups of customers", regexp.MustCompile(`exclusive`)},
	{"split deliveries", regexp.MustCompile(`^split|allowsplit`)},
	{"costs of overtime", regexp.MustCompile(`overtime`)},
	{"costs by stop", regexp.MustCompile(`costper(stop|visit|customer|delivery|trip)`)},
	{"breaks", regexp.MustCompile(`^(lunch)?breaks?(time|duration|start|end|$)`)},
	{"skills", regexp.MustCompile(`^(required)?skills?(required)?$`)},
}

// settingHeading is that of a rule which holds for the whole instance, and so has no column.
var settingHeading = regexp.MustCompile(`^(openroutes?|returns?todepot|roundtrip|wholefleetfirst|rounding)$`)

func matchesHeading(pattern *regexp.Regexp, heading string) bool {
	return pattern.MatchString(sheet.Normalise(heading)) || pattern.MatchString(sheet.Normalise(sheet.Bracketed.ReplaceAllString(source.Shorten(heading), " ")))
}

// unmodelledColumn returns the rule that a heading or a sheet's name asks for, or "".
func unmodelledColumn(heading string) string {
	for _, rule := range unmodelledColumns {
		if matchesHeading(rule.pattern, heading) {
			return rule.name
		}
	}
	return ""
}

// misnamedColumn says how to write the rule that a heading or a sheet's name asks for, or returns "".
func misnamedColumn(heading string) string {
	for _, rule := range misnamedColumns {
		if matchesHeading(rule.pattern, heading) {
			return rule.advice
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
	for _, c := range t.Columns {
		read[c.Heading.Column] = true
	}
	for column := range t.Filled {
		width = max(width, column)
	}
	var ignored []string
	for column := int32(1); column <= width; column++ {
		heading := t.Header.At(column)
		// Beside a distance, "from" and "start" name a place and no rule.
		if t.Filled[column] && heading.Text != "" && t.Columns["from"] == nil {
			t.refuseRule(heading, read[column])
		}
		if t.Filled[column] && !read[column] {
			ignored = append(ignored, source.ColumnName(column)+" ("+cmp.Or(source.Shorten(heading.Text), "no heading")+")")
		}
	}
	if len(ignored) > 0 {
		t.Warnf(t.Header.Number, "", "ignored columns: %s", strings.Join(ignored[:min(len(ignored), sheet.MaxHeadings)], ", "))
	}
}

func (t *table) refuseRule(heading sheet.Cell, isRead bool) {
	rule := unmodelledColumn(heading.Text)
	found, _ := t.Fields.Match(heading.Text)
	if !isRead && (found.Name == "earliest" || found.Name == "latest") {
		rule = "second time windows"
	}
	switch {
	case rule != "" && !strings.Contains(found.Name, "."): // a kind of load may have any name
		t.FailAt(t.Header, heading.Column, heading.Text, "%s; delete the column to do without", source.Unmodelled(rule))
	case t.Fields == customerFields && depotHeading.MatchString(sheet.Normalise(heading.Text)) && t.namesSeveralDepots(heading.Column):
		t.FailAt(t.Header, heading.Column, heading.Text, "%s; %s", whereDepotsGo, tiedToDepot)
	case isRead:
	case found.Name == "capacity":
		t.FailAt(t.Header, heading.Column, heading.Text, "%s", kindAdvice)
	case t.Fields == fleetFields && depotHeading.MatchString(sheet.Normalise(heading.Text)) && t.namesSeveralDepots(heading.Column):
		t.FailAt(t.Header, heading.Column, heading.Text, `%s, and name a type's in just one column, "start"`, whereDepotsGo)
	case misnamedColumn(heading.Text) != "":
		t.FailAt(t.Header, heading.Column, heading.Text, "%s", misnamedColumn(heading.Text))
	case t.Fields == depotFields && isFleetRule(heading.Text):
		t.FailAt(t.Header, heading.Column, heading.Text, "a depot has no such rule; give it to the vehicle types that start there, or delete the column")
	case settingHeading.MatchString(sheet.Normalise(heading.Text)):
		t.FailAt(t.Header, heading.Column, heading.Text, `this rule holds for all routes or none; delete the column, and use --open, --rounding or a sheet "settings"`)
	case t.Fields == customerFields && kindHeading.MatchString(sheet.Normalise(heading.Text)):
		t.refusePickups(heading)
	case t.Fields == fleetFields && sheet.Normalise(sheet.Bracketed.ReplaceAllString(heading.Text, "")) == "cost":
		t.FailAt(t.Header, heading.Column, heading.Text, `this could be "fixed_cost" or "cost_per_distance"; give the column one of these names`)
	default:
		t.refuseMisspelling(heading)
	}
}

func isFleetRule(heading string) bool {
	found, ok := fleetFields.Match(heading)
	return ok && found.Kind == sheet.NumberField
}

// kindHeading is that of a column that tells deliveries from other visits.
var kindHeading = regexp.MustCompile(`^(stop|order|job|task|visit|service)?(type|kind)$|^(action|activity|operation|task)$`)

func (t *table) refusePickups(heading sheet.Cell) {
	for _, row := range t.Body {
		if matchesHeading(pickupHeading, row.At(heading.Column).Text) && t.peek(row, "pickup") == 0 {
			t.FailAt(row, heading.Column, heading.Text, "%s", pickupAdvice)
			return
		}
	}
}

func (t *table) namesSeveralDepots(column int32) bool {
	names := map[string]bool{}
	for _, row := range t.Body {
		cell := row.At(column)
		if _, isFlag := parseYesNo(cell.Text); !isFlag && !sheet.IsBlank(cell) {
			names[strings.ToLower(cell.Text)] = true
		} else if isFlag && t.Fields == fleetFields { // depots 0 and 1
			names[cell.Text] = true
		}
	}
	return len(names) > 1
}

// refuseMisspelling keeps a typing error from dropping a rule.
func (t *table) refuseMisspelling(heading sheet.Cell) {
	// Shorter names are too near to other words; two edits are a swap of two letters.
	const shortest, maxEdits = 8, 2
	written := sheet.Normalise(sheet.Bracketed.ReplaceAllString(source.Shorten(heading.Text), ""))
	for _, field := range t.Fields.All {
		name := sheet.Normalise(field.Name)
		if t.Columns[field.Name] == nil && len(name) >= shortest && levenshtein.ComputeDistance(written, name) <= maxEdits {
			t.FailAt(t.Header, heading.Column, "", "unknown column %s; the nearest known is %q", source.Quote(heading.Text), field.Name)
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
