package tables

import (
	"slices"
	"strings"

	"github.com/fleetbound/fleetbound/formats/internal/sheet"
)

// pattern takes a heading that is no listed synonym for a field. The heading must have a concept of each group in needs. It may
// have no other than those in allows or, if allows starts with "-", any but those. "?" stands for an unknown word, and a concept
// after "#" for what the cells hold. The patterns with "-" are the less sure, and come last.
type pattern struct{ field, needs, allows string }

const (
	anyTime   = "time|$time|duration"
	anyTimeIn = "#clock|#number"
	anyCost   = "cost|charge|$money"
	anyLoad   = "demand|load|charge|weight|volume|$load"
	anyLabel  = "#text|#number"

	besidePlace    = "customer place depot delivery address position number "
	besideWindow   = "time $time window delivery pickup accept available allowed service customer place depot day load "
	besideShift    = "time $time window shift service available allowed driver vehicle vehicles depot day route delivery "
	besideLoad     = "total gross count pieces quantity number name order delivery customer place day ? "
	besideCost     = "per variable vehicle driver upkeep total ? "
	besideCapacity = "max per vehicle route total count pieces quantity number name available allowed payload ? "

	// neverPlain makes a column something else than it seems, whatever its unit.
	neverPlain = "- break wait overtime period description not date min unit "
	notLoad    = "per max cost $money $time time $distance id lat lon "
	notService = "penalty from to open close max drive window shift cost $money $load $distance "
)

// placePatterns are those that customers and depots share. The first that fits counts, and an earlier one gives a better id.
var placePatterns = []pattern{
	{"position", "#pair position|lat|lon|place", besidePlace + "?"},
	{"lat", "lat", besidePlace + "?"},
	{"lon", "lon", besidePlace + "x ?"},
	{"x", "x #number", besidePlace + "$distance $far"},
	{"y", "y #number", besidePlace + "$distance $far"},
	{"window", "#range open close", besideWindow},
	{"window", "#range window|delivery|open|accept", besideWindow + "from to vehicle total shift ?"},
	{"window", "#range time|$time|from|to|available|allowed|service|pickup", besideWindow + "vehicle total shift"},
	{"latest", "#clock to|close", besideWindow + "open max ?"},
	{"latest", "#number to|close", besideWindow + "open"},
	{"latest", "#clock max delivery|accept|window|$time", besideWindow},
	{"earliest", "#clock from|open", besideWindow + "min ?"},
	{"earliest", "#number from|open", besideWindow},
	{"service_time", anyTimeIn + " service|reload " + anyTime, "customer place delivery pickup per load total allowed ?"},
	{"service_time", "#number service|reload", "customer place per"},
	{"service_time", anyTimeIn + " duration", "time $time customer place delivery pickup per load charge order"},
	{"service_time", anyTimeIn + " time|$time customer|place|load|per", "delivery order"},
	{"service_time", "#number $time", "time delivery per order"},
	{"note", "contact", "name number customer place driver ?"},
	{"note", "note", "customer place delivery driver order allowed ?"},
	{"address", "address", "customer place delivery depot order name id number to ?"},
	{"id", anyLabel + " customer|depot id|number", "place"},
	{"id", anyLabel + " id", "place number"},
	{"id", anyLabel + " customer|depot", "name place delivery count"},
	{"id", "#text customer|name", "place address depot order count ?"},
	{"id", "#text name", "window"},
	{"id", "#text delivery to", ""},
	{"id", "#text place", "name delivery pickup number ?"},
	{"id", anyLabel + " order", "id number delivery note ?"},
	{"id", anyLabel + " number|place", "delivery"},

	{"position", "#pair", "- pickup"},
	{"window", "#range window|time|$time|delivery|open|accept|available|allowed|service|from|to", neverPlain + "close contact order"},
	{"latest", "#clock to|close", neverPlain + "from contact order duration"},
	{"earliest", "#clock from|open", neverPlain + "to close contact order duration"},
	{"service_time", "#number $time", neverPlain + notService + "pickup weight"},
	{"service_time", anyTimeIn + " service|duration", neverPlain + notService + "id number type"},
	{"service_time", "#number time", neverPlain + notService + "pickup accept order"},
}

var customerPatterns = slices.Concat([]pattern{
	{"pickup", "#number pickup|return|back", besideLoad + "load weight volume $load"},
	{"demand", "#number quantity|pieces|" + anyLoad, besideLoad},
	{"demand", "#number count|delivery", "?"},
	{"penalty", "#number penalty", "cost charge $money not delivery ?"},
	{"allowed_types", "#text vehicle|vehicles", "type allowed quantity max"},
}, placePatterns, []pattern{
	{"penalty", "#number " + anyCost + " not|penalty", "- $time $distance $load"},
	{"pickup", "#number pickup|return|back", neverPlain + notLoad},
	{"demand", "#number weight|volume|pieces|$load", neverPlain + notLoad + "capacity vehicle"},
})

var fleetPatterns = []pattern{
	{"window", "#range shift|time|$time|window|available|open|from|to|service", besideShift + "close vehicle total"},
	{"latest", "#clock to|close|back|return", besideShift + "open max accept ?"},
	{"latest", "#number to|close|back|return", besideShift},
	{"earliest", "#clock from|open", besideShift + "min ?"},
	{"earliest", "#number from|open", besideShift},
	{"speed", "#number speed", "$distance $far $time per vehicle drive route ?"},
	{"speed", "#number $far $time", "$distance per"},
	{"cost_per_distance", "#number " + anyCost + " $distance|distance", besideCost + "$far fuel drive"},
	{"cost_per_distance", "#number per $far", "$distance variable fuel ?"},
	{"cost_per_duration", "#number " + anyCost + " " + anyTime, besideCost + "shift"},
	{"cost_per_duration", "#number per $time", "driver"},
	{"fixed_cost", "#number " + anyCost + " fixed|day", "per vehicle driver upkeep total route shift from depot ?"},
	{"fixed_cost", "#number " + anyCost + " vehicle|route|shift|from|depot", "per"},
	{"fixed_cost", "#number fixed", "per day vehicle"},
	{"fixed_cost", "#number per day", "driver vehicle"},
	{"cost_per_distance", "#number " + anyCost + " variable", ""},
	{"max_distance", "#number range", "max $distance $far distance per day route vehicle charge description fuel ?"},
	{"max_distance", "#number max|day|available distance|$far", "$distance per route vehicle shift total allowed drive duration"},
	{"reload_time", anyTimeIn + " reload", "time $time duration depot load per route trips ?"},
	{"max_duration", anyTimeIn + " shift", "max time $time duration lon per day driver vehicle route total allowed available"},
	{"max_duration", anyTimeIn + " max|available|day|driver " + anyTime, "per route service vehicle total allowed shift lon"},
	{"max_duration", "#number $time", "time duration route service"},
	{"max_duration", anyTimeIn + " max day", ""},
	{"max_trips", "#number trips", "max per day count number name vehicle allowed available"},
	{"max_stops", "#number max|per customer|place|delivery|order", "day route shift vehicle count number name allowed"},
	{"capacity", "#number capacity|" + anyLoad, besideCapacity},
	{"capacity", "#number max|per pieces|?", "vehicle route count number"},
	{"min_count", "#number min count|vehicles|number", "vehicle"},
	{"max_count", "#number|#flag available", "count pieces quantity number name vehicle vehicles driver max total day ?"},
	{"max_count", "#number count|pieces|quantity|vehicles", "number name vehicle max total"},
	{"end", "#text depot to|back|return", "name place"},
	{"start", "#text depot", "from back name place id"},
	{"start", "#text from place|address", "name"},
	{"name", "#text type", "vehicle vehicles name count ?"},
	{"name", "#number type $load", "vehicle vehicles"}, // such as "7.5t"
	{"name", "#text vehicle|vehicles|name", "count quantity ?"},
	{"name", anyLabel + " plate", "vehicle number id ?"},
	{"name", anyLabel + " id|number|vehicle|unit", "vehicles"},
	{"name", "#text driver", "name"},

	{"cost_per_distance", "#number " + anyCost + " $far|distance", neverPlain + "max $time $load fixed day"},
	{"cost_per_duration", "#number " + anyCost + " $time", neverPlain + "max $distance $load fixed day service reload"},
	{"fixed_cost", "#number " + anyCost + " fixed|day", neverPlain + "max $distance $time $load customer place delivery order"},
	{"fixed_cost", "#number cost|charge|$money from|vehicle|route|shift|driver|allowed", neverPlain + "max $distance distance $time time $load customer place delivery order fuel"},
	{"speed", "#number speed", neverPlain + "max service load $load $money"},
	{"speed", "#number $far $time", neverPlain + "max cost $money $load"},
	{"window", "#range shift|time|$time|window|available|open|from|to|service|day|driver", neverPlain + "close"},
	{"latest", "#clock to|close|back|return", neverPlain + "from duration"},
	{"earliest", "#clock from|open", neverPlain + "to close back return duration"},
	{"reload_time", anyTimeIn + " reload " + anyTime, neverPlain + "cost $money"},
	{"max_distance", "#number max|range|day|allowed $far|distance", neverPlain + "cost $money $time $load speed customer place depot"},
	{"max_duration", anyTimeIn + " max|shift|day|available|allowed " + anyTime + "|shift", neverPlain + "cost $money $distance $load drive customer place load speed"},
	{"max_trips", "#number trips", neverPlain + "cost $money $time time $distance $load"},
	{"max_stops", "#number max|per|day customer|place|delivery|order", neverPlain + "cost $money $time time duration $distance $load capacity weight volume"},
	{"capacity", "#number capacity|weight|volume|$load", neverPlain + "type gross fuel cost $money $time $distance speed"},
	{"max_count", "#number count|quantity|vehicles|available", neverPlain + "per id plate cost $money $time time $distance driver route"},
	{"name", "#text type|vehicle|vehicles|plate", "- depot note allowed fuel driver"},
}

// isLoose reports whether a rank is that of a less sure pattern.
func isLoose(patterns []pattern, rank int) bool {
	at := rank - firstGuess
	return 0 <= at && at < len(patterns) && strings.HasPrefix(patterns[at].allows, "-")
}

// These fields are no fields of the model: a column for both ends of a window or both coordinates, and text for a driver.
var (
	placeExtras = []string{"window", "position", "name", "address", "note"}
	fleetExtras = []string{"window"}
)

// firstGuess is the rank of a field's best pattern, which is below that of any synonym.
const firstGuess = 1000

// guess returns the field of the first pattern that fits, or "", and its rank. The content may be "" for any.
func guess(patterns []pattern, m meaning, content string) (field string, rank int) {
	if end := endsOfWindow[m.last]; end != "" && content != textContent && !m.has("from|to") && (content != numberContent || !m.has(anyLoad+"|"+anyCost+"|quantity|count|id|number")) {
		m.concepts = append(slices.DeleteFunc(slices.Clone(m.concepts), func(c string) bool { return slices.Contains(conceptsOf()[m.last], c) }), end)
	}
	for at, p := range patterns {
		if p.fits(m, content) {
			return p.field, firstGuess + at
		}
	}
	return "", 0
}

func (p pattern) fits(m meaning, content string) bool {
	for group := range strings.FieldsSeq(p.needs) {
		if group[0] == '#' && !strings.Contains(group, content) || group[0] != '#' && !m.has(group) {
			return false
		}
	}
	if denied, isLoose := strings.CutPrefix(p.allows, "- "); isLoose {
		return !m.has(strings.ReplaceAll(strings.TrimSpace(denied), " ", "|"))
	}
	expected := strings.FieldsFunc(p.needs+" "+p.allows+" y", func(r rune) bool { return r == ' ' || r == '|' }) // y is also Spanish for "and"
	return !slices.ContainsFunc(m.concepts, func(concept string) bool { return !slices.Contains(expected, concept) })
}

// guesser returns a sheet.Fields.Guess. Text with unknown words could be any cell's, so it tells no header.
func guesser(patterns []pattern) func(heading string) string {
	return func(heading string) string {
		m := meaningOf(heading)
		for _, content := range []string{numberContent, textContent, rangeContent, pairContent} {
			field, _ := guess(patterns, m, content)
			if field == "position" && !m.has("position|lat|lon") || field == "pickup" && !m.has("pickup|return") {
				continue // only the cells could show that
			}
			if _, isMeasured := dimensions[field]; field != "" && (!m.has("?") || isMeasured) {
				return field
			}
		}
		return ""
	}
}

func withGuesses(fields *sheet.Fields, patterns []pattern) *sheet.Fields {
	fields.Guess = guesser(patterns)
	return fields
}
