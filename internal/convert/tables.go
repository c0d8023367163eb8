package convert

import (
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/fleetbound/fleetbound/internal/sheet"
	"github.com/fleetbound/fleetbound/vrp"
)

// The tables beside that of the customers. Each name is also that of the flag that reads it.
const (
	Fleet     = "fleet"
	Distances = "distances"
)

const depotID = "depot"

// The most customers with a matrix. The first is about what the reader of tables takes, and the
// second keeps a workbook, which is built in memory, to a few gigabytes.
const maxTextMatrix, maxWorkbookMatrix = 4_000, 2_000

func layOutWorkbook(in *vrp.Instance) (layout, error) {
	tables := []sheet.Table{customerTable(in), fleetTable(in)}
	if in.Distances != nil {
		if err := fitsMatrix(in, maxWorkbookMatrix); err != nil {
			return layout{}, err
		}
		tables = append(tables, distanceTable(in))
	}
	tables = append(tables, settingsTable(in))
	return layout{parts: []part{{write: func(w io.Writer) error { return sheet.WriteWorkbook(w, tables...) }}}}, nil
}

// layOutText gives each table a file. None has a place for settings, so rounding needs a matrix.
func layOutText(separator rune) func(*vrp.Instance) (layout, error) {
	return func(in *vrp.Instance) (l layout, err error) {
		add := func(role string, table sheet.Table) {
			l.parts = append(l.parts, part{role, func(w io.Writer) error { return sheet.WriteText(w, table, separator) }})
		}
		add("", customerTable(in))
		add(Fleet, fleetTable(in))
		if in.Distances != nil || isRounded(in) {
			add(Distances, distanceTable(in))
			err = fitsMatrix(in, maxTextMatrix)
		}
		if isRounded(in) {
			l.notes = append(l.notes, "the distances are written out, since a table cannot say that they are rounded")
		}
		return l, err
	}
}

func customerTable(in *vrp.Instance) sheet.Table {
	timed, restricted := serviceTime.stated(in), allowedTypes.stated(in)
	headings := slices.Concat([]string{"id"}, sheet.PositionHeadings(in), []string{"demand"})
	if timed {
		headings = append(headings, serviceTime.name)
	}
	if restricted {
		headings = append(headings, allowedTypes.name)
	}
	var rows []sheet.Row
	for place, c := range slices.Concat([]vrp.Customer{{ID: depotID}}, in.Customers) {
		row := slices.Concat(sheet.Row{c.ID}, sheet.Position(in, place), sheet.Row{c.Demand})
		if timed {
			row = append(row, c.ServiceTime)
		}
		if restricted {
			row = append(row, strings.Join(c.AllowedTypes, ";"))
		}
		rows = append(rows, row)
	}
	return sheet.Table{Name: "customers", Headings: headings, Rows: slices.Values(rows)}
}

// fleetTable has every column, so that a user sees what can be filled in. An empty limit is none.
func fleetTable(in *vrp.Instance) sheet.Table {
	var rows []sheet.Row
	for _, t := range in.VehicleTypes {
		terms := t.Terms()
		rows = append(rows, sheet.Row{
			t.Name, t.Capacity, t.FixedCost, terms.CostPerDistance, t.MinCount, sheet.Optional(t.MaxCount),
			sheet.Optional(t.MaxDistance), sheet.Optional(t.MaxDuration), terms.Speed, terms.MaxTrips,
		})
	}
	return sheet.Table{Name: Fleet, Headings: append([]string{"name"}, typeFields...), Rows: slices.Values(rows)}
}

func distanceTable(in *vrp.Instance) sheet.Table {
	ids := []string{depotID}
	for _, c := range in.Customers {
		ids = append(ids, c.ID)
	}
	return sheet.Table{Name: Distances, Headings: append([]string{"id"}, ids...), Rows: func(yield func(sheet.Row) bool) {
		for from, id := range ids {
			row := append(make(sheet.Row, 0, len(ids)+1), id)
			for to := range ids {
				row = append(row, in.Distance(from, to))
			}
			if !yield(row) {
				return
			}
		}
	}}
}

func settingsTable(in *vrp.Instance) sheet.Table {
	return sheet.Table{Name: "settings", Headings: []string{"setting", "value"}, Rows: slices.Values([]sheet.Row{
		{"name", in.Name},
		{rounding.name, in.Rounding.String()},
		{openRoutes.name, strconv.FormatBool(in.OpenRoutes)},
		{wholeFleetFirst.name, strconv.FormatBool(in.WholeFleetFirst)},
		{"format_version", formatVersion},
	})}
}
