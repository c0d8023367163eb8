package tables

import (
	"cmp"
	"fmt"
	"path/filepath"

	"github.com/fleetbound/fleetbound/formats/internal/source"
	"github.com/fleetbound/fleetbound/vrp"
)

// Reading has the fields of formats.Reading, which documents them.
type Reading struct {
	Instance        *vrp.Instance
	Warnings, Notes []string
	Columns         []Column
}

// Column has the fields of formats.Column.
type Column struct{ Table, Place, Heading, Field, Unit string }

func (r *reader) notef(format string, args ...any) {
	r.notes = append(r.notes, fmt.Sprintf(format, args...))
}

// reading says how the tables were read.
func (r *reader) reading() *Reading {
	read := &Reading{Instance: &r.in}
	for _, src := range r.sources {
		read.Warnings = append(read.Warnings, src.Warnings()...)
	}
	for _, t := range r.tables() {
		for _, h := range t.headings {
			if h.whole != nil {
				h.whole.shown = cmp.Or(h.whole.shown, h.shown)
			}
		}
		for _, h := range t.headings {
			if h.whole != nil || !t.Filled[h.Column] {
				continue
			}
			place := t.PlaceOf(t.Header.Number, h.Column)
			name := source.ColumnName(place.Column)
			if h.isConstant || place.Row != t.Header.Number && place.Title == t.SheetTitle {
				name = source.CellName(place.Row, place.Column)
			}
			read.Columns = append(read.Columns, Column{cmp.Or(place.Title, filepath.Base(t.Name)), name, h.Text, h.readAs, h.shown})
		}
	}
	for _, s := range r.matrices {
		read.Columns = append(read.Columns, Column{Table: cmp.Or(s.sheet.SheetTitle, filepath.Base(s.sheet.Name)), Field: s.readAs + "s", Unit: s.shown})
	}
	var unlimited []string
	for _, v := range r.in.VehicleTypes {
		if v.MaxCount == nil {
			unlimited = append(unlimited, source.Quote(v.Name))
		}
	}
	if unlimited != nil {
		r.notef("The number of vehicles is unlimited for %s.", source.ListSome(unlimited))
	}
	read.Notes = r.notes
	return read
}
