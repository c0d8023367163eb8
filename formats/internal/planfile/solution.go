package planfile

import (
	"bytes"
	"fmt"
	"io"
	"iter"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/fleetbound/fleetbound/formats/internal/source"
	"github.com/fleetbound/fleetbound/vrp"
)

// The keys that a solution has beyond VRPLIB's. Other readers take any line with the word
// "Route" for a route, so these avoid it, and types go by number and not by name.
const (
	typesKey    = "Vehicle types"
	vehiclesKey = "Vehicle numbers"
	versionKey  = "Format version"
)

const costKey = "cost"

// WriteSolution writes a feasible plan and its cost as a VRPLIB solution. A customer's number is its row in a matrix.
func WriteSolution(w io.Writer, in *vrp.Instance, plan vrp.Plan, cost float64) error {
	var text bytes.Buffer
	var types, vehicles []int
	for _, route := range plan.Numbered().Routes {
		types, vehicles = append(types, route.Type+1), append(vehicles, route.Vehicle)
		var stops []int
		for _, place := range route.Customers {
			stops = append(stops, in.Index(place))
		}
		writeNumbers(&text, fmt.Sprintf("Route #%d", len(types)), stops...)
	}
	fmt.Fprintf(&text, "Cost %s\n", strconv.FormatFloat(cost, 'f', -1, 64))
	writeNumbers(&text, typesKey, types...)
	writeNumbers(&text, vehiclesKey, vehicles...)
	writeNumbers(&text, versionKey, source.FormatVersion)
	_, err := text.WriteTo(w)
	return err
}

func writeNumbers(text *bytes.Buffer, key string, numbers ...int) {
	text.WriteString(key + ":")
	for _, number := range numbers {
		fmt.Fprintf(text, " %d", number)
	}
	text.WriteByte('\n')
}

var (
	routeKey = regexp.MustCompile(`^route ?#? ?(\d+)$`)
	// otherKey is any other program's note, such as "Time".
	otherKey = regexp.MustCompile(`^\pL[^#]*$`)
	// solutionLine starts a line that only a solution has.
	solutionLine     = regexp.MustCompile(`(?i)^(route\s*[#:\d]|` + versionKey + `)`)
	routePunctuation = strings.NewReplacer("->", " ", "→", " ", ";", " ", "(", " ", ")", " ")
	// costLine is also a claim as a spreadsheet saves it, with separators for spaces.
	costLine = regexp.MustCompile(`(?i)^cost\s*[:=,;][\s,;]*(.*?)[\s,;]*$`)
)

// hasLine looks for a line that tells a format, unless it starts with a customer's id.
func (r *reader) hasLine(pattern *regexp.Regexp) bool {
	rows := source.NewLines(r.Text)
	for row, ok := rows.Next(); ok; row, ok = rows.Next() {
		if pattern.MatchString(row.Text) && !r.startsWithID(row.Text) {
			return true
		}
	}
	return false
}

// cutKey splits a line at its colon, or else after its first word. The key is in lower case.
func cutKey(row source.Line) (key string, value source.Line) {
	if claim := costLine.FindStringSubmatch(row.Text); claim != nil {
		return costKey, source.Line{Number: row.Number, Text: claim[1]}
	}
	key, rest, colon := strings.Cut(row.Text, ":")
	if !colon {
		key, rest = source.CutWord(row.Text)
	}
	return strings.ToLower(strings.Join(strings.Fields(source.Shorten(key)), " ")), source.Line{Number: row.Number, Text: strings.TrimSpace(rest)}
}

func (r *reader) readSolution() {
	var numbers []int
	depots := r.numberedDepots()
	notes, rows := map[string]source.Line{}, source.NewLines(r.Text)
	for row, ok := rows.Next(); ok && r.Err == nil; row, ok = rows.Next() {
		switch key, value := cutKey(row); key {
		case costKey, strings.ToLower(typesKey), strings.ToLower(vehiclesKey), strings.ToLower(versionKey):
			r.keepNote(notes, key, value)
		default:
			if match := routeKey.FindStringSubmatch(key); match != nil {
				numbers = append(numbers, r.Count(source.Line{Number: row.Number, Text: match[1]}, key, source.MaxCount))
				r.readSolutionRoute(value, key, depots)
			} else if strings.Trim(row.Text, "-=_*") == "" { // a line drawn between parts
				continue
			} else if key == "route" || !otherKey.MatchString(key) || solutionLine.MatchString(key) {
				r.Failf(row.Number, "", `expected a line such as "Route #1: 3 1 2", found %s`, source.Quote(row.Text))
			}
		}
	}
	r.readNotes(notes)
	if _, typed := notes[strings.ToLower(typesKey)]; !typed && r.Err == nil {
		r.matchListedVehicles(numbers)
	}
}

func (r *reader) keepNote(notes map[string]source.Line, key string, value source.Line) {
	if first, repeated := notes[key]; repeated {
		r.Failf(value.Number, key, "given already on line %d", first.Number)
	}
	notes[key] = value
}

// numberedDepots returns how many numbers, from 0, stand for depots. PyVRP and WriteSolution number each depot,
// and then the customers. Programs that read Cordeau's files number the customers from 1, as their ids do.
func (r *reader) numberedDepots() int {
	depots, customers := r.in.DepotCount(), r.in.Customers
	if depots == 1 || len(customers) == 0 || customers[0].ID != "1" {
		return depots
	}
	rows := source.NewLines(r.Text)
	for row, ok := rows.Next(); ok; row, ok = rows.Next() {
		key, value := cutKey(row)
		if key == strings.ToLower(versionKey) {
			return depots
		} else if !routeKey.MatchString(key) {
			continue
		}
		for word := range r.wordsOfRoute(value.Text) {
			if number, _ := strconv.Atoi(word); number > len(customers) {
				return depots
			}
		}
	}
	return 1
}

// readSolutionRoute takes a number for a position, of which the first few are depots, and any other word for an id.
func (r *reader) readSolutionRoute(row source.Line, field string, depots int) {
	route := r.newRoute(row.Number)
	for word := range r.wordsOfRoute(row.Text) {
		place, isID := r.placeOf(word)
		if _, err := strconv.ParseFloat(word, 64); err == nil || !isID {
			place = r.Count(source.Line{Number: row.Number, Text: word}, field, source.MaxCount)
			if place >= depots {
				place -= depots - 1
			} else if depots > 1 {
				place = r.depotStop(place)
			}
		}
		if r.visit(&route, place, row.Number); r.Err != nil {
			return
		}
	}
	r.addRoute(route)
}

// wordsOfRoute also splits at arrows, semicolons and round brackets, but for those within an id.
func (r *reader) wordsOfRoute(text string) iter.Seq[string] {
	return func(yield func(string) bool) {
		for word := range strings.FieldsFuncSeq(text, func(c rune) bool { return unicode.IsSpace(c) || strings.ContainsRune(",[]", c) }) {
			if _, isID := r.named(word); !isID {
				if word == "-" {
					continue
				}
				word = routePunctuation.Replace(word)
			}
			for part := range strings.FieldsSeq(word) {
				if !yield(part) {
					return
				}
			}
		}
	}
}

// matchListedVehicles reads "Route #k" as the instance's k-th vehicle, as PyVRP means it, if
// the file passes over a vehicle. Where each vehicle has a route, the file could as well be an
// ordinary solution, and is read by vehicle only if it is valid that way.
func (r *reader) matchListedVehicles(numbers []int) {
	listed, read := r.in.ListedVehicles, r.file.Plan.Routes
	if len(read) == 0 || numbers[0] < 1 || slices.Max(numbers) > len(listed) {
		return
	}
	routes, passesOver := make([]vrp.Route, slices.Max(numbers)), false
	for at, number := range numbers {
		if at > 0 && number <= numbers[at-1] {
			return
		}
		routes[number-1] = vrp.Route{Type: listed[number-1], Customers: read[at].Customers}
		passesOver = passesOver || number != at+1 || len(read[at].Customers) == 0
	}
	if byVehicle := (vrp.Plan{Routes: routes}); passesOver || len(read) == len(listed) && r.isValid(byVehicle) {
		r.file.Plan = byVehicle
	}
}

// isValid checks a plan as it is read, with types, and with any depots still in its routes.
func (r *reader) isValid(plan vrp.Plan) bool {
	trial := *r
	trial.file = PlanFile{Plan: vrp.Plan{Routes: slices.Clone(plan.Routes)}}
	trial.fillInVehicles()
	return trial.file.Violations == nil && r.in.Check(trial.file.Plan).Feasible()
}

func (r *reader) readNotes(notes map[string]source.Line) {
	routes := r.file.Plan.Routes
	if version, ok := notes[strings.ToLower(versionKey)]; ok {
		r.CheckVersion(version, versionKey)
	}
	// PyVRP writes "inf" for a plan that it knows to break a rule.
	if cost, ok := notes[costKey]; ok && cost.Text != "inf" {
		r.file.ClaimedCost = new(r.Number(cost, "Cost"))
	}
	_, isOurs := notes[strings.ToLower(versionKey)]
	types := r.perRoute(notes, typesKey, len(r.in.VehicleTypes), isOurs)
	for i, number := range types {
		routes[i].Type = number - 1
	}
	for i, number := range r.perRoute(notes, vehiclesKey, source.MaxCount-1, isOurs) {
		routes[i].Vehicle = number
	}
	if !isOurs && len(types) > 0 && slices.Max(types) < len(r.in.VehicleTypes) && !slices.Contains(strings.Fields(notes[strings.ToLower(typesKey)].Text), "0") {
		r.tryTypesFromZero()
	}
}

// tryTypesFromZero is for a file whose types could be numbered either way. They are from 0 if only that gives the claimed cost.
func (r *reader) tryTypesFromZero() {
	const tolerance = 1e-4
	costsAsClaimed := func(plan vrp.Plan) bool {
		claim := r.file.ClaimedCost
		return claim != nil && r.Err == nil && r.isValid(plan) && math.Abs(r.in.Check(plan).Cost-*claim) <= tolerance**claim
	}
	shifted := vrp.Plan{Routes: slices.Clone(r.file.Plan.Routes)}
	for at := range shifted.Routes {
		shifted.Routes[at].Type++
	}
	if !costsAsClaimed(r.file.Plan) && costsAsClaimed(shifted) {
		r.file.Plan = shifted
	}
}

// perRoute reads a note that has a number from 1 to limit for each route, if there is one. Another program that
// writes a 0 there counts from 0.
func (r *reader) perRoute(notes map[string]source.Line, key string, limit int, isOurs bool) []int {
	note, ok := notes[strings.ToLower(key)]
	if !ok {
		return nil
	}
	if found, routes := source.CountWords(note.Text), len(r.file.Plan.Routes); found != routes {
		r.Failf(note.Number, key, "%d values for %d routes", found, routes)
		return nil
	}
	var numbers []int
	first := 1
	if !isOurs && slices.Contains(strings.Fields(note.Text), "0") {
		first = 0
	}
	for word := range strings.FieldsSeq(note.Text) {
		number := r.Count(source.Line{Number: note.Number, Text: word}, key, source.MaxCount)
		if number < first || number >= first+limit {
			r.Failf(note.Number, key, "%d is not between %d and %d", number, first, first+limit-1)
		}
		numbers = append(numbers, number-first+1)
	}
	return numbers
}
