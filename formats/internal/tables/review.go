package tables

import (
	"cmp"
	"regexp"
	"strings"

	"github.com/agnivade/levenshtein"
	"github.com/kballard/go-shellquote"

	"github.com/fleetbound/fleetbound/formats/internal/sheet"
	"github.com/fleetbound/fleetbound/formats/internal/source"
)

// misnamedColumns ask for a rule that the model has, in a way that is not read. They are told by a normalised heading.
var misnamedColumns = []struct {
	advice  string
	pattern *regexp.Regexp
}{
	{`this looks like a time window; give one window, in a column "window" or in two, "earliest" and "latest"`,
		regexp.MustCompile(`window|timeslot|^tw(early|late|start|end|open|close|from|to|min|max|\d?$)|^(ready|due)(time|date|at|by|$)|earliest|latest|deadline|` +
			`^(open|close)(s|time|at|from|until)?\d?$|^(opening|closing)(time|hours|$)|^(start|end)(time)?\d?$|^(time|shift)(from|to|start|end)|^(from|to)(time)?$|` +
			`^not(before|after)|^(deliver|delivery|arrive|available)(by|from|until|before|after|time|slot|hours)`)},
	{whereDepotsGo + `, and name a type's in its columns "start" and "end"`,
		regexp.MustCompile(`depots|^(start|end)(depot|location|lat|lon|lng|x$|y$)`)},
	{pickupAdvice, pickupHeading},
	{`give the cost of leaving a customer out in one column "penalty" of the customers, which is empty for those that must be served`,
		regexp.MustCompile(`prize|^(profit|reward|penalty|optional|required|mandatory)$|(drop|skip)penalty`)},
	{`give what a unit of time costs in one column "cost_per_duration" of the vehicle types`,
		regexp.MustCompile(`cost(per)?(hour|minute)|hourly|durationcost`)},
	{`give a limit on a day's stops in one column "max_stops" of the vehicle types`, regexp.MustCompile(`^max(imum)?(stops|customers|visits)`)},
	{kindAdvice, regexp.MustCompile(`^(demand|capacity)\d$|^demands$|^capacities`)},
}

const (
	pickupAdvice = `give the amount taken on at a customer in one column "pickup", and the amount delivered in "demand"`
	kindAdvice   = `for a further kind of load, call the columns such as "demands.volume" and "capacities.volume"`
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
	{"costs of overtime", regexp.MustCompile(`(^|cost|max|unit|per|of|paid)overtime`)},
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

// orIgnore ends the refusal of a column that no field can take.
func orIgnore(heading string) string {
	return "do without it with --ignore " + shellquote.Join(strings.Join(strings.Fields(source.Shorten(heading)), " "))
}

// sayWhatItIs ends the refusal of a column that may be a field.
func sayWhatItIs(heading string) string {
	return "say what it is with --column " + shellquote.Join(strings.Join(strings.Fields(source.Shorten(heading)), " ")+"=FIELD") + ", or " + orIgnore(heading)
}

// refuse fails on a column, and says which flags would settle it.
func (t *table) refuse(h *heading, cause string) {
	t.FailAt(t.Header, h.Column, h.Text, "%s; %s", cause, sayWhatItIs(h.Text))
}

// reviewColumns refuses the columns whose loss would change the problem, and warns of the others that are not read.
func (t *table) reviewColumns() {
	var ignored, asked []string
	for _, h := range t.headings {
		name := source.ColumnName(t.PlaceOf(t.Header.Number, h.Column).Column) + " (" + cmp.Or(source.Shorten(h.Text), "no heading") + ")"
		switch {
		case !t.Filled[h.Column]:
		case h.ignored:
			asked = append(asked, name)
		case h.readAs == "":
			ignored = append(ignored, name)
			fallthrough
		case !h.guessed && !h.renamed:
			t.refuseRule(h)
		}
	}
	if ignored != nil {
		t.Warnf(t.Header.Number, "", "ignored columns: %s", strings.Join(ignored[:min(len(ignored), sheet.MaxHeadings)], ", "))
	}
	if asked != nil {
		t.Warnf(t.Header.Number, "", "columns ignored as asked: %s", strings.Join(asked, ", "))
	}
}

// lackedRule returns the rule that a column asks for and the model lacks, or "".
func (h *heading) lackedRule() string {
	switch isValue := h.content != textContent && h.content != dateContent; {
	case strings.Contains(h.readAs, "."): // a kind of load may have any name
		return ""
	case h.readAs == "" && h.has("break") && isValue:
		return "breaks"
	case h.readAs == "" && (h.field == "earliest" || h.field == "latest" || h.field == "window"):
		return "second time windows"
	}
	return unmodelledColumn(h.Text)
}

func (t *table) refuseRule(h *heading) {
	namesDepots := depotHeading.MatchString(sheet.Normalise(h.Text)) && t.namesSeveralDepots(h.Column)
	switch rule := h.lackedRule(); {
	case rule != "":
		t.FailAt(t.Header, h.Column, h.Text, "%s; %s", source.Unmodelled(rule), orIgnore(h.Text))
	case t.Fields == customerFields && namesDepots:
		t.FailAt(t.Header, h.Column, h.Text, "%s; %s, or %s", whereDepotsGo, tiedToDepot, orIgnore(h.Text))
	case h.readAs != "" || h.harmless || h.content == dateContent:
	case t.Fields == fleetFields && namesDepots:
		t.refuse(h, whereDepotsGo+`, and name a type's in just one column, "start"`)
	case misnamedColumn(h.Text) != "":
		t.refuse(h, misnamedColumn(h.Text))
	case t.Fields == depotFields && isFleetRule(h.Text):
		t.FailAt(t.Header, h.Column, h.Text, "a depot has no such rule; give it to the vehicle types that start there, or %s", orIgnore(h.Text))
	case settingHeading.MatchString(sheet.Normalise(h.Text)):
		t.FailAt(t.Header, h.Column, h.Text, `this rule holds for all routes or none; use --open, --rounding or a sheet "settings", and %s`, orIgnore(h.Text))
	case t.Fields == customerFields && kindHeading.MatchString(sheet.Normalise(h.Text)):
		t.refusePickups(h)
	case t.Fields == fleetFields && sheet.Normalise(sheet.Bracketed.ReplaceAllString(h.Text, "")) == "cost":
		t.refuse(h, `this could be "fixed_cost" or "cost_per_distance"`)
	default:
		t.refuseMisspelling(h)
		t.refuseLikelyRule(h)
	}
}

// outOfUse is a status that takes a row out of the day.
var outOfUse = regexp.MustCompile(`(?i)^(cancell?ed|on hold|postponed|(in (the )?)?workshop|out of service|off road|vor|storn(o|iert)|(in )?werkstatt|defekt|annul[ée]e?|en panne|` +
	`(a l')?atelier|(anul|cancel)ad[oa]|(en )?taller|(na )?oficina|annullat[oa]|(in )?officina|geannuleerd|in onderhoud)$`)

// refuseLikelyRule finds a column that is not understood, and that holds times, or a limit or a cost.
func (t *table) refuseLikelyRule(h *heading) {
	const ofFleet = "cost|charge|$money|$time|time|duration|$far|$load|distance|range|shift|capacity|speed|overtime|service|reload|trips|available|lat|lon|position|fixed"
	isDescription := h.has("description|gross") && !h.has("range") || h.has("$distance") && !h.has("$far") || h.has("fuel") && !h.has(anyCost) ||
		h.has("$load") && (h.has("$far") || h.has("fuel")) // consumption, and the price of fuel
	hasTime := func(cell sheet.Cell) bool { return timeInText.MatchString(cell.Text) }
	switch isNumber := h.content == numberContent; {
	case h.content == clockContent && h.has("date|order") && !h.has("delivery"): // when an order came in
	case h.content == clockContent || h.content == rangeContent && t.anyCell(h.Column, hasTime) || h.content == textContent && !t.anyCell(h.Column, func(c sheet.Cell) bool { return !hasTime(c) }):
		t.refuse(h, `this column has times, and is not understood as a "window", as "earliest" or "latest", or as a length of time`)
	case t.Fields == fleetFields && h.content == textContent && h.has(anyCost+"|max|speed|capacity|shift|range") && !isDescription && !h.has("id|number|type|note|depot") && !t.anyCell(h.Column, lacksDigit),
		isNumber && h.has("max|min"), isNumber && t.Fields == fleetFields && h.has(ofFleet) && !isDescription:
		t.refuse(h, "this looks like a limit or a cost, and is not understood")
	case isNumber && h.has(anyTime+"|wait"), h.content == textContent && h.has("window") && !h.has("id|number|order"),
		h.content == textContent && h.has(anyTime+"|open|accept") && !h.has("date|order") && !t.anyCell(h.Column, lacksDigit):
		t.refuse(h, "this looks like a rule on time, and is not understood")
	case isNumber && t.Fields == customerFields && h.has("weight|volume|$load") && t.loadIsVague():
		t.refuse(h, "this looks like a load, and is not understood")
	case isNumber && t.Fields == customerFields && t.Columns["demand"] == nil && !h.has(anyCost+"|id|number|order"):
		t.refuse(h, "this could be what is delivered, and is not understood")
	case isNumber && t.Fields == fleetFields && t.isPlanners && !isDescription && !h.has("id|number|contact|period|type") && (t.Columns["fixed_cost"] == nil || t.Columns["max_count"] == nil && !t.listsVehicles):
		t.refuse(h, "this could be a count or a cost, and is not understood")
	case t.anyCell(h.Column, func(cell sheet.Cell) bool { return outOfUse.MatchString(cell.Text) }):
		t.FailAt(t.Header, h.Column, h.Text, "this column seems to take some rows out of the day; delete those rows, or keep them and %s", orIgnore(h.Text))
	}
}

func lacksDigit(cell sheet.Cell) bool { return !strings.ContainsAny(cell.Text, "0123456789") }

func isFleetRule(heading string) bool {
	found, ok := fleetFields.Match(heading)
	return ok && found.Kind == sheet.NumberField
}

// kindHeading is that of a column that tells deliveries from other visits.
var kindHeading = regexp.MustCompile(`^(stop|order|job|task|visit|service|auftrags)?(type|kind|typ|art|tipo|soort)$|^(action|activity|operation|task)$`)

func (t *table) refusePickups(h *heading) {
	for _, row := range t.Body {
		if text := row.At(h.Column).Text; (matchesHeading(pickupHeading, text) || meaningOf(text).has("pickup")) && t.peek(row, "pickup") == 0 && t.peek(row, "demand") != 0 {
			t.FailAt(row, h.Column, h.Text, "%s; or %s", pickupAdvice, orIgnore(h.Text))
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
func (t *table) refuseMisspelling(h *heading) {
	// Shorter names are too near to other words; two edits are a swap of two letters.
	const shortest, maxEdits = 8, 2
	written := sheet.Normalise(sheet.Bracketed.ReplaceAllString(source.Shorten(h.Text), ""))
	for _, field := range t.Fields.All {
		name := sheet.Normalise(field.Name)
		if edits := levenshtein.ComputeDistance(written, name); t.Columns[field.Name] == nil && len(name) >= shortest && edits > 0 && edits <= maxEdits {
			t.FailAt(t.Header, h.Column, "", "unknown column %s; the nearest known is %q; %s", source.Quote(h.Text), field.Name, sayWhatItIs(h.Text))
		}
	}
}
