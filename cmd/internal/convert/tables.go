package convert

import (
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/fleetbound/fleetbound/cmd/internal/spreadsheet"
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
	tables := []spreadsheet.Table{customerTable(in), fleetTable(in)}
	if in.Distances != nil {
		if err := fitsMatrix(in, maxWorkbookMatrix); err != nil {
			return layout{}, err
		}
		tables = append(tables, distanceTable(in))
	}
	tables = append(tables, settingsTable(in))
	return layout{parts: []part{{write: func(w io.Writer) error { return spreadsheet.WriteWorkbook(w, tables...) }}}}, nil
}

// layOutText gives each table a file. None has a place for settings, so rounding needs a matrix.
func layOutText(separator rune) func(*vrp.Instance) (layout, error) {
	return func(in *vrp.Instance) (l layout, err error) {
		add := func(role string, table spreadsheet.Table) {
			l.parts = append(l.parts, part{role, func(w io.Writer) error { return spreadsheet.WriteText(w, table, separator) }})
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

func customerTable(in *vrp.Instance) spreadsheet.Table {
	timed, restricted := serviceTime.stated(in), allowedTypes.stated(in)
	headings := slices.Concat([]string{"id"}, spreadsheet.PositionHeadings(in), []string{"demand"})
	if timed {
		headings = append(headings, serviceTime.name)
	}
	if restricted {
		headings = append(headings, allowedTypes.name)
	}
	var rows []spreadsheet.Row
	for place, c := range slices.Concat([]vrp.Customer{{ID: depotID}}, in.Customers) {
		row := slices.Concat(spreadsheet.Row{c.ID}, spreadsheet.Position(in, place), spreadsheet.Row{c.Demand})
		if timed {
			row = append(row, c.ServiceTime)
		}
		if restricted {
			row = append(row, strings.Join(c.AllowedTypes, ";"))
		}
		rows = append(rows, row)
	}
	return spreadsheet.Table{Name: "customers", Headings: headings, Rows: slices.Values(rows)}
}

// fleetTable has every column, so that a user sees what can be filled in. An empty limit is none.
func fleetTable(in *vrp.Instance) spreadsheet.Table {
	var rows []spreadsheet.Row
	for _, t := range in.VehicleTypes {
		terms := t.Terms()
		rows = append(rows, spreadsheet.Row{
			t.Name, t.Capacity, t.FixedCost, terms.CostPerDistance, t.MinCount, spreadsheet.Optional(t.MaxCount),
			spreadsheet.Optional(t.MaxDistance), spreadsheet.Optional(t.MaxDuration), terms.Speed, terms.MaxTrips,
		})
	}
	return spreadsheet.Table{Name: Fleet, Headings: append([]string{"name"}, typeFields...), Rows: slices.Values(rows)}
}

func distanceTable(in *vrp.Instance) spreadsheet.Table {
	ids := []string{depotID}
	for _, c := range in.Customers {
		ids = append(ids, c.ID)
	}
	return spreadsheet.Table{Name: Distances, Headings: append([]string{"id"}, ids...), Rows: func(yield func(spreadsheet.Row) bool) {
		for from, id := range ids {
			row := append(make(spreadsheet.Row, 0, len(ids)+1), id)
			for to := range ids {
				row = append(row, in.Distance(from, to))
			}
			if !yield(row) {
				return
			}
		}
	}}
}

func settingsTable(in *vrp.Instance) spreadsheet.Table {
	return spreadsheet.Table{Name: "settings", Headings: []string{"setting", "value"}, Rows: slices.Values([]spreadsheet.Row{
		{"name", in.Name},
		{rounding.name, in.Rounding.String()},
		{openRoutes.name, strconv.FormatBool(in.OpenRoutes)},
		{wholeFleetFirst.name, strconv.FormatBool(in.WholeFleetFirst)},
		{"format_version", formatVersion},
	})}
}
