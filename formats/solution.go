package formats

import (
	"bytes"
	"fmt"
	"io"
	"iter"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode"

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

// WriteSolution writes a plan for a valid instance as a VRPLIB solution, with each route's
// vehicle type and vehicle. Customers and types are numbered from 1, and empty routes are
// left out. If the plan breaks a rule, it fails and writes nothing.
func WriteSolution(w io.Writer, in *vrp.Instance, plan vrp.Plan) error {
	if err := checkRules(in, "solution", firstRules); err != nil {
		return err
	}
	verdict := in.Check(plan)
	if !verdict.Feasible() {
		return fmt.Errorf("the plan is not a solution: %s", verdict.Violations[0].Message)
	}
	var text bytes.Buffer
	var types, vehicles []int
	for _, route := range plan.Numbered().Routes {
		types, vehicles = append(types, route.Type+1), append(vehicles, route.Vehicle)
		writeNumbers(&text, fmt.Sprintf("Route #%d", len(types)), route.Customers...)
	}
	fmt.Fprintf(&text, "Cost %s\n", strconv.FormatFloat(verdict.Cost, 'f', -1, 64))
	writeNumbers(&text, typesKey, types...)
	writeNumbers(&text, vehiclesKey, vehicles...)
	writeNumbers(&text, versionKey, formatVersion)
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

func (r *planReader) isSolution() bool {
	rows := newLines(r.text)
	for row, ok := rows.next(); ok; row, ok = rows.next() {
		if solutionLine.MatchString(row.text) && !r.startsWithID(row.text) {
			return true
		}
	}
	return false
}

// cutKey splits a line at its colon, or else after its first word. The key is in lower case.
func cutKey(row line) (key string, value line) {
	if claim := costLine.FindStringSubmatch(row.text); claim != nil {
		return costKey, line{row.number, claim[1]}
	}
	key, rest, colon := strings.Cut(row.text, ":")
	if !colon {
		key, rest = cutWord(row.text)
	}
	return strings.ToLower(strings.Join(strings.Fields(shorten(key)), " ")), line{row.number, strings.TrimSpace(rest)}
}

func (r *planReader) readSolution() {
	var numbers []int
	notes, rows := map[string]line{}, newLines(r.text)
	for row, ok := rows.next(); ok && r.err == nil; row, ok = rows.next() {
		switch key, value := cutKey(row); key {
		case costKey, strings.ToLower(typesKey), strings.ToLower(vehiclesKey), strings.ToLower(versionKey):
			r.keepNote(notes, key, value)
		default:
			if match := routeKey.FindStringSubmatch(key); match != nil {
				numbers = append(numbers, r.count(line{row.number, match[1]}, key, maxCount))
				r.readSolutionRoute(value, key)
			} else if strings.Trim(row.text, "-=_*") == "" { // a line drawn between parts
				continue
			} else if key == "route" || !otherKey.MatchString(key) || solutionLine.MatchString(key) {
				r.failf(row.number, "", `expected a line such as "Route #1: 3 1 2", found %s`, quote(row.text))
			}
		}
	}
	r.readNotes(notes)
	if _, typed := notes[strings.ToLower(typesKey)]; !typed && r.err == nil {
		r.matchListedVehicles(numbers)
	}
}

func (r *planReader) keepNote(notes map[string]line, key string, value line) {
	if first, repeated := notes[key]; repeated {
		r.failf(value.number, key, "given already on line %d", first.number)
	}
	notes[key] = value
}

// readSolutionRoute takes a number for a customer's position, and any other word for an id.
func (r *planReader) readSolutionRoute(row line, field string) {
	route := r.newRoute(row.number)
	for word := range r.wordsOfRoute(row.text) {
		place, isID := r.placeOf(word)
		if _, err := strconv.ParseFloat(word, 64); err == nil || !isID {
			place = r.count(line{row.number, word}, field, maxCount)
		}
		if r.visit(&route, place, row.number); r.err != nil {
			return
		}
	}
	r.addRoute(route)
}

// wordsOfRoute also splits at arrows, semicolons and round brackets, but for those within an id.
func (r *planReader) wordsOfRoute(text string) iter.Seq[string] {
	return func(yield func(string) bool) {
		for word := range strings.FieldsFuncSeq(text, func(c rune) bool { return unicode.IsSpace(c) || strings.ContainsRune(",[]", c) }) {
			if _, isID := r.places.find(word); !isID {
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
func (r *planReader) matchListedVehicles(numbers []int) {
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
	if byVehicle := (vrp.Plan{Routes: routes}); passesOver || len(read) == len(listed) && r.in.Check(byVehicle).Feasible() {
		r.file.Plan = byVehicle
	}
}

func (r *planReader) readNotes(notes map[string]line) {
	routes := r.file.Plan.Routes
	if version, ok := notes[strings.ToLower(versionKey)]; ok {
		r.checkVersion(version, versionKey)
	}
	// PyVRP writes "inf" for a plan that it knows to break a rule.
	if cost, ok := notes[costKey]; ok && cost.text != "inf" {
		r.file.ClaimedCost = new(r.number(cost, "Cost"))
	}
	for i, number := range r.perRoute(notes, typesKey, len(r.in.VehicleTypes)) {
		routes[i].Type = number - 1
	}
	for i, number := range r.perRoute(notes, vehiclesKey, maxCount) {
		routes[i].Vehicle = number
	}
}

// perRoute reads a note that has a number from 1 to limit for each route, if there is one.
func (r *planReader) perRoute(notes map[string]line, key string, limit int) []int {
	note, ok := notes[strings.ToLower(key)]
	if !ok {
		return nil
	}
	if found, routes := countWords(note.text), len(r.file.Plan.Routes); found != routes {
		r.failf(note.number, key, "%d values for %d routes", found, routes)
		return nil
	}
	var numbers []int
	for word := range strings.FieldsSeq(note.text) {
		number := r.count(line{note.number, word}, key, maxCount)
		if number < 1 || number > limit {
			r.failf(note.number, key, "%d is not between 1 and %d", number, limit)
		}
		numbers = append(numbers, number)
	}
	return numbers
}
