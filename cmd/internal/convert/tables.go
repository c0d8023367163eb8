package convert

import (
	"cmp"
	"io"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/fleetbound/fleetbound/cmd/internal/spreadsheet"
	"github.com/fleetbound/fleetbound/vrp"
)

// The tables beside that of the customers. Each name is also that of the flag that reads it.
const (
	Fleet         = "fleet"
	depotsRole    = "depots"
	distancesRole = "distances"
	durationsRole = "durations"
)

// OptionalTables are those that only some instances have.
var OptionalTables = []string{depotsRole, distancesRole, durationsRole}

const depotID = "depot"

// The most customers with a matrix. The first is about what the reader of tables takes, and the
// second keeps a workbook, which is built in memory, to a few gigabytes.
const maxTextMatrix, maxWorkbookMatrix = 4_000, 2_000

// tablesOf gives the tables of an instance, with that of the customers first.
func tablesOf(in *vrp.Instance, withDistances bool, mostCustomers int) (tables []spreadsheet.Table, err error) {
	tables = append(tables, customerTable(in), fleetTable(in))
	if in.Depots != nil {
		tables = append(tables, depotTable(in))
	}
	if withDistances {
		tables = append(tables, matrixTable(in, distancesRole, in.Distance))
	}
	if in.Durations != nil {
		tables = append(tables, matrixTable(in, durationsRole, func(from, to int) float64 { return in.Durations[in.Index(from)][in.Index(to)] }))
	}
	if withDistances || in.Durations != nil {
		err = fitsMatrix(in, mostCustomers)
	}
	return tables, err
}

func layOutWorkbook(in *vrp.Instance) (layout, error) {
	tables, err := tablesOf(in, in.Distances != nil, maxWorkbookMatrix)
	tables = append(tables, settingsTable(in))
	return layout{parts: []part{{write: func(w io.Writer) error { return spreadsheet.WriteWorkbook(w, tables...) }}}}, err
}

// layOutText gives each table a file. None has a place for settings, so rounding needs a matrix.
func layOutText(separator rune) func(*vrp.Instance) (layout, error) {
	return func(in *vrp.Instance) (l layout, err error) {
		tables, err := tablesOf(in, in.Distances != nil || isRounded(in), maxTextMatrix)
		for _, table := range tables {
			l.parts = append(l.parts, part{table.Name, func(w io.Writer) error { return spreadsheet.WriteText(w, table, separator) }})
		}
		l.parts[0].role = ""
		if isRounded(in) {
			l.notes = append(l.notes, "the distances are written out, since a table cannot say that they are rounded")
		}
		return l, err
	}
}

// customerTable has the depot's row first, unless the depots have a table.
func customerTable(in *vrp.Instance) spreadsheet.Table {
	timed, restricted, windowed := serviceTime.stated(in), allowedTypes.stated(in), placesHaveWindows(in)
	headings := slices.Concat([]string{"id"}, spreadsheet.PositionHeadings(in), []string{"demand"})
	kinds, collects, optional := kindsOf(in), pickups.stated(in), penalties.stated(in)
	if headings = append(headings, prefixed("demands.", kinds)...); collects {
		headings = slices.Concat(headings, []string{"pickup"}, prefixed("pickups.", kinds))
	}
	if optional {
		headings = append(headings, "penalty")
	}
	if timed {
		headings = append(headings, serviceTime.name)
	}
	if windowed {
		headings = append(headings, "earliest", "latest")
	}
	if restricted {
		headings = append(headings, allowedTypes.name)
	}
	var rows []spreadsheet.Row
	details := spreadsheet.DetailsOf(in)
	headings = append(headings, details.Headings...)
	for place, c := range slices.Concat([]vrp.Customer{{ID: depotID, Window: in.DepotWindow}}, in.Customers) {
		row := slices.Concat(spreadsheet.Row{c.ID}, spreadsheet.Position(in, place), allKinds(c.Demand, c.Demands, kinds))
		if collects {
			row = append(row, allKinds(c.Pickup, c.Pickups, kinds)...)
		}
		if optional {
			row = append(row, spreadsheet.Optional(c.Penalty))
		}
		if timed {
			row = append(row, c.ServiceTime)
		}
		if windowed {
			row = append(row, c.Earliest, spreadsheet.Optional(c.Latest))
		}
		if restricted {
			row = append(row, strings.Join(c.AllowedTypes, ";"))
		}
		rows = append(rows, append(row, details.Cells(place)...))
	}
	if in.Depots != nil {
		rows = rows[1:]
	}
	return spreadsheet.Table{Name: "customers", Headings: headings, Rows: slices.Values(rows)}
}

func prefixed(prefix string, kinds []string) (headings []string) {
	for _, kind := range kinds {
		headings = append(headings, prefix+kind)
	}
	return headings
}

func depotTable(in *vrp.Instance) spreadsheet.Table {
	var rows []spreadsheet.Row
	details := spreadsheet.DetailsOf(in)
	for d, depot := range in.Depots {
		rows = append(rows, slices.Concat(spreadsheet.Row{depot.ID}, spreadsheet.Position(in, -d), spreadsheet.Row{depot.Earliest, spreadsheet.Optional(depot.Latest)}, details.Cells(-d)))
	}
	return spreadsheet.Table{Name: depotsRole, Headings: slices.Concat([]string{"id"}, spreadsheet.PositionHeadings(in), []string{"earliest", "latest"}, details.Headings), Rows: slices.Values(rows)}
}

// fleetTable has every usual column, so that a user sees what can be filled in, and those of a later group
// if the instance has any such rule. An empty limit is none.
func fleetTable(in *vrp.Instance) spreadsheet.Table {
	width := usualTypeFields
	if slices.ContainsFunc(in.Rules(), func(r vrp.Rule) bool { return r == vrp.RuleWindows || r == vrp.RuleReloadTime || r == vrp.RuleDepots }) {
		width = clockTypeFields
	}
	kinds, last := kindsOf(in), clockTypeFields
	if slices.ContainsFunc(in.Rules(), func(r vrp.Rule) bool { return r == vrp.RuleCostPerDuration || r == vrp.RuleMaxStops }) {
		last = len(typeFields)
	}
	var rows []spreadsheet.Row
	for _, t := range in.VehicleTypes {
		terms := t.Terms()
		cells := spreadsheet.Row{
			t.Capacity, t.FixedCost, terms.CostPerDistance, t.MinCount, spreadsheet.Optional(t.MaxCount),
			spreadsheet.Optional(t.MaxDistance), spreadsheet.Optional(t.MaxDuration), terms.Speed, terms.MaxTrips,
			t.ReloadTime, t.Earliest, spreadsheet.Optional(t.Latest), t.Start, t.End, t.CostPerDuration, spreadsheet.Optional(t.MaxStops),
		}
		rows = append(rows, slices.Concat(spreadsheet.Row{t.Name}, capacitiesOf(&t, kinds), cells[1:width], cells[clockTypeFields:last]))
	}
	headings := slices.Concat([]string{"name", "capacity"}, prefixed("capacities.", kinds), typeFields[1:width], typeFields[clockTypeFields:last])
	return spreadsheet.Table{Name: Fleet, Headings: headings, Rows: slices.Values(rows)}
}

func matrixTable(in *vrp.Instance, name string, entry func(from, to int) float64) spreadsheet.Table {
	var ids []string
	for d := range in.DepotCount() {
		ids = append(ids, cmp.Or(in.DepotAt(-d).ID, depotID))
	}
	for _, c := range in.Customers {
		ids = append(ids, c.ID)
	}
	all := places(in)
	return spreadsheet.Table{Name: name, Headings: append([]string{"id"}, ids...), Rows: func(yield func(spreadsheet.Row) bool) {
		for at, from := range all {
			row := append(make(spreadsheet.Row, 0, len(ids)+1), ids[at])
			for _, to := range all {
				row = append(row, roadCell(entry(from, to)))
			}
			if row[1+at] = 0.0; !yield(row) {
				return
			}
		}
	}}
}

func settingsTable(in *vrp.Instance) spreadsheet.Table {
	rows := []spreadsheet.Row{
		{"name", in.Name},
		{rounding.name, in.Rounding.String()},
		{openRoutes.name, strconv.FormatBool(in.OpenRoutes)},
		{wholeFleetFirst.name, strconv.FormatBool(in.WholeFleetFirst)},
		{"format_version", formatVersion},
	}
	if unit := map[time.Duration]string{time.Second: "seconds", time.Minute: "minutes", time.Hour: "hours"}[in.TimeUnit]; unit != "" {
		rows = append(rows, spreadsheet.Row{"time_unit", unit})
	}
	for _, unit := range [][2]string{{"distance_unit", in.Units.Distance}, {"load_unit", in.Units.Load}, {"currency", in.Units.Money}} {
		if unit[1] != "" {
			rows = append(rows, spreadsheet.Row{unit[0], unit[1]})
		}
	}
	if in.Units.ShowMiles {
		rows = append(rows, spreadsheet.Row{"show_miles", "true"})
	}
	return spreadsheet.Table{Name: "settings", Headings: []string{"setting", "value"}, Rows: slices.Values(rows)}
}
