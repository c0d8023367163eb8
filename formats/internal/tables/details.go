package tables

import (
	"slices"
	"strings"

	"github.com/fleetbound/fleetbound/formats/internal/sheet"
	"github.com/fleetbound/fleetbound/formats/internal/source"
	"github.com/fleetbound/fleetbound/vrp"
)

// assignDetails finds the columns of names, addresses and notes. One that could have given the ids is one of these.
func (t *table) assignDetails() {
	for _, h := range t.candidates("id", "name", "address", "note") {
		detail := h.field
		switch {
		case h.readAs != "":
			continue
		case h.field != "id":
		case h.has("order|id"):
			detail = "note"
		case h.content != textContent:
			continue
		case t.details["name"] == nil || !h.has("place"):
			detail = "name"
		default:
			detail = "address"
		}
		t.details[detail], h.readAs = append(t.details[detail], h), detail
	}
}

// readDetails joins a row's cells for each detail. A note has its column's heading, unless that only says "note".
func (t *table) readDetails(row sheet.Row) vrp.Details {
	joined := func(detail, separator string) string {
		var parts []string
		for _, h := range t.details[detail] {
			cell := row.At(h.Column)
			switch {
			case cell.Text == "" || cell.Text == "-":
			case detail == "note" && (!h.has("note") || h.has("order")) && !h.renamed:
				parts = append(parts, h.Text+": "+cell.Text)
			default:
				parts = append(parts, cell.Text)
			}
		}
		return strings.Clone(strings.Join(parts, separator))
	}
	return vrp.Details{Name: joined("name", ", "), Address: joined("address", ", "), Note: joined("note", noteSeparator)}
}

const noteSeparator = "; "

// joinNotes adds the parts of a further order's note that the first lacks.
func joinNotes(first, further string) string {
	for part := range strings.SplitSeq(further, noteSeparator) {
		if first == "" {
			first = part
		} else if part != "" && !slices.Contains(strings.Split(first, noteSeparator), part) {
			first += noteSeparator + part
		}
	}
	return first
}

// reviewNotes warns of notes that may be meant as windows.
func (r *reader) reviewNotes() {
	var timed []string
	for _, c := range r.in.Customers {
		if timeInText.MatchString(c.Details.Note) {
			timed = append(timed, source.Quote(c.ID))
		}
	}
	if timed != nil {
		r.customers.Warnf(0, "", "notes go to the driver and are no rules, though those of these customers name a time: %s", source.ListSome(timed))
	}
}
