package planfile

import (
	"iter"
	"regexp"
	"strings"

	"github.com/fleetbound/fleetbound/formats/internal/sheet"
	"github.com/fleetbound/fleetbound/formats/internal/source"
)

var (
	// idSeparator is what a spreadsheet or a program puts between ids, apart from spaces.
	idSeparator = regexp.MustCompile(`[,;\t→]|->`)
	quotedID    = regexp.MustCompile(`^"((?:[^"]|"")*)"`)
)

// readIDLines reads a route from each line, and a claim from a line that starts with "Cost".
func (r *reader) readIDLines() {
	notes, rows := map[string]source.Line{}, source.NewLines(r.Text)
	for row, ok := rows.Next(); ok && r.Err == nil; row, ok = rows.Next() {
		if key, value := cutKey(row); key == costKey && !r.startsWithID(row.Text) {
			r.keepNote(notes, key, value)
		} else if !sheet.SeparatorLine.MatchString(row.Text + "\n") {
			r.readIDLine(row)
		}
	}
	if unknown := len(r.file.Violations); unknown > 0 && unknown == r.visits {
		r.Failf(0, "", `this is not a plan: it is not JSON, has no line such as "Route #1: 3 1 2", and has no id of a customer`)
	}
	r.readNotes(notes)
}

// readIDLine starts a new route at each visit to the depot, so that one line may hold a whole plan.
func (r *reader) readIDLine(row source.Line) {
	route, before := r.newRoute(row.Number), r.visits
	for id := range r.idsIn(row.Text) {
		place, known := r.placeOf(id)
		switch {
		case r.Err != nil:
			return
		case !known && strings.Contains(id, ":"):
			r.Failf(row.Number, "", `expected customers' ids or a line such as "Route #1: 3 1 2", found %s`, source.Quote(row.Text))
		case !known || place > depot:
			r.visitID(&route, id, row.Number)
		case r.visits > before:
			route.Customers = append(route.Customers, place)
			r.addRoute(route)
			route, before = r.newRoute(row.Number), r.visits
			fallthrough
		default:
			route.Customers = []int{place}
		}
	}
	if r.visits > before {
		r.addRoute(route)
	}
}

func (r *reader) startsWithID(text string) bool {
	for id := range r.idsIn(text) {
		_, known := r.places.find(id)
		return known
	}
	return false
}

// idsIn splits a line at its separators, and then at spaces whatever is neither quoted nor an id.
func (r *reader) idsIn(text string) iter.Seq[string] {
	return func(yield func(string) bool) {
		for rest := text; rest != ""; rest = strings.TrimSpace(rest) {
			if quoted := quotedID.FindStringSubmatch(rest); quoted != nil {
				if rest = rest[len(quoted[0]):]; quoted[1] != "" && !yield(strings.ReplaceAll(quoted[1], `""`, `"`)) {
					return
				}
				continue
			}
			var cell string
			cell, rest = cutCell(rest)
			if _, known := r.named(cell); known {
				if !yield(cell) {
					return
				}
				continue
			}
			for word := range strings.FieldsSeq(cell) {
				if word != "-" && !yield(word) {
					return
				}
			}
		}
	}
}

// cutCell splits a text at its first separator.
func cutCell(text string) (cell, rest string) {
	at := idSeparator.FindStringIndex(text)
	if at == nil {
		return text, ""
	}
	return strings.TrimSpace(text[:at[0]]), text[at[1]:]
}
