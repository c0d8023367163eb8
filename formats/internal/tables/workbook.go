package tables

import (
	"slices"
	"strings"

	"github.com/fleetbound/fleetbound/formats/internal/sheet"
	"github.com/fleetbound/fleetbound/formats/internal/source"
)

// sheetRole is what a sheet of a workbook is for.
type sheetRole struct {
	// titles are normalised, the usual one first.
	titles []string
	// fields tell a sheet with another title by its header, which must have the key field. They may be nil.
	fields *sheet.Fields
	key    string
}

var (
	customersSheet = sheetRole{strings.Fields("customers customer clients stops locations orders deliveries nodes"), customerFields, "demand"}
	fleetSheet     = sheetRole{strings.Fields("fleet vehicletypes vehicles vehicle trucks"), fleetFields, "capacity"}
	distancesSheet = sheetRole{titles: strings.Fields("distances distance distancematrix matrix")}
	depotsSheet    = sheetRole{[]string{"depots"}, depotFields, "id"}
	durationsSheet = sheetRole{titles: strings.Fields("durations duration durationmatrix traveltimes traveltime timematrix")}
	settingsSheet  = sheetRole{titles: []string{"settings"}}
)

// titled finds a sheet by its title. A hidden one must have the usual title.
func titled(b *sheet.Workbook, role sheetRole) (sheet.Tab, bool) {
	for rank, title := range role.titles {
		for _, tab := range b.Tabs {
			if sheet.Normalise(tab.Title) == title && (rank == 0 || !tab.Hidden) {
				return tab, true
			}
			if words := sheet.HeadingWords(tab.Title); len(words) > 1 && strings.Join(words[:len(words)-1], "") == title && !tab.Hidden && sheet.IsUnit(words[len(words)-1]) {
				return tab, true // such as "Distances (km)"
			}
		}
	}
	return sheet.Tab{}, false
}

// untitled returns the visible sheets whose titles say nothing.
func untitled(b *sheet.Workbook) []sheet.Tab {
	tabs := slices.DeleteFunc(slices.Clone(b.Tabs), func(tab sheet.Tab) bool { return tab.Hidden })
	for _, role := range []sheetRole{customersSheet, fleetSheet, depotsSheet, distancesSheet, durationsSheet, settingsSheet} {
		if taken, ok := titled(b, role); ok {
			tabs = slices.DeleteFunc(tabs, func(tab sheet.Tab) bool { return tab == taken })
		}
	}
	return tabs
}

// fits reports whether a sheet's header is that of the role, more than of the other.
func (role sheetRole) fits(s *sheet.Sheet) bool {
	at, points := s.BestRow(role.fields.Score)
	_, ofCustomers := s.BestRow(customerFields.Score)
	_, ofFleet := s.BestRow(fleetFields.Score)
	return points >= max(2, ofCustomers, ofFleet) && slices.ContainsFunc(s.Rows[at].Cells, func(heading sheet.Cell) bool {
		found, ok := role.fields.Match(heading.Text)
		return ok && found.Name == role.key
	})
}

// sheetOf returns the customers, the fleet or the depots of a text or a workbook, or nil after a fault.
func (r *reader) sheetOf(src *sheet.Document, role sheetRole) *sheet.Sheet {
	r.track(src.File)
	if src.Book == nil {
		return sheet.FromCSV(src.File, r.headerScore(role.fields))
	}
	if tab, ok := titled(src.Book, role); ok {
		return r.tracked(src.Book.Sheet(tab))
	}
	var fitting []*sheet.Sheet
	tabs := untitled(src.Book)
	for _, tab := range tabs {
		if s := src.Book.Sheet(tab); s.Err != nil || len(src.Book.Tabs) == 1 && !r.hasRead(src, tab) {
			return r.tracked(s)
		} else if !r.hasRead(src, tab) && role.fits(s) {
			fitting = append(fitting, s)
		}
	}
	switch len(fitting) {
	case 1:
		return r.tracked(fitting[0])
	case 0:
		src.Failf(0, "", "no sheet is named %q or has a column %q; the sheets are %s", role.titles[0], role.key, listTitles(src.Book.Tabs))
	default:
		src.Failf(0, "", "both %s and %s could be the sheet %q; give one of them that name",
			source.Quote(fitting[0].SheetTitle), source.Quote(fitting[1].SheetTitle), role.titles[0])
	}
	return nil
}

func (r *reader) tracked(s *sheet.Sheet) *sheet.Sheet {
	r.track(s.File)
	return s
}

func (r *reader) hasRead(book *sheet.Document, tab sheet.Tab) bool {
	return slices.ContainsFunc(r.sources, func(src *source.File) bool { return src.Name == book.Name && src.SheetTitle == tab.Title })
}

// openOtherSheets takes the optional sheets of the instance's workbook, and tells of the rest.
func (r *reader) openOtherSheets(main *sheet.Document) {
	if tab, ok := titled(main.Book, settingsSheet); ok {
		r.settings = r.tracked(main.Book.Sheet(tab))
	}
	for _, m := range []*matrixSource{&r.distances, &r.durations} {
		if m.file == nil {
			m.sheet = r.filledSheet(main, m.role)
		}
	}
	if r.depots == nil {
		if s := r.filledSheet(main, depotsSheet); s != nil {
			r.depots = r.newTable(s, depotFields)
		}
	}
	var ignored []sheet.Tab
	for _, tab := range main.Book.Tabs {
		if tab.Hidden || r.hasRead(main, tab) {
			continue
		}
		if rule := unmodelledColumn(tab.Title); rule != "" && !isProseTitle(tab.Title) {
			main.Failf(0, "sheet "+source.Quote(tab.Title), "%s; delete or hide the sheet to do without", source.Unmodelled(rule))
		} else if misnamedColumn(tab.Title) != "" && !isProseTitle(tab.Title) && sheet.Normalise(tab.Title) != depotsSheet.titles[0] {
			main.Failf(0, "sheet "+source.Quote(tab.Title), `windows are read only from the columns "earliest" and "latest", and depots from a sheet "depots"; `+
				`loads, penalties and costs are columns too; delete or hide the sheet to do without`)
		}
		ignored = append(ignored, tab)
	}
	if ignored != nil {
		main.Warnf(0, "", "ignored sheets: %s", listTitles(ignored))
	}
}

// filledSheet returns nil if the sheet is absent or empty, as a template's may be.
func (r *reader) filledSheet(main *sheet.Document, role sheetRole) *sheet.Sheet {
	if tab, ok := titled(main.Book, role); ok {
		if s := r.tracked(main.Book.Sheet(tab)); len(s.Rows) > 0 {
			return s
		}
	}
	return nil
}

// isProseTitle knows the words that name a rule above a column, and not on a sheet.
func isProseTitle(title string) bool {
	return slices.Contains([]string{"start", "end", "profit"}, sheet.Normalise(title))
}

// openMatrix opens the file that is given for distances or durations.
func (r *reader) openMatrix(m matrixSource, score sheet.RowScore) *sheet.Sheet {
	src := m.file
	if r.track(src.File); src.Book == nil {
		return sheet.FromCSV(src.File, score)
	}
	if tab, ok := titled(src.Book, m.role); ok {
		return r.tracked(src.Book.Sheet(tab))
	}
	var filled []*sheet.Sheet
	for _, tab := range untitled(src.Book) {
		if s := src.Book.Sheet(tab); s.Err != nil || len(s.Rows) > 0 {
			filled = append(filled, s)
		}
	}
	if len(filled) != 1 {
		src.Failf(0, "", "no sheet is named %q; the sheets are %s", m.role.titles[0], listTitles(src.Book.Tabs))
		return nil
	}
	return r.tracked(filled[0])
}

func listTitles(tabs []sheet.Tab) string {
	var titles []string
	for _, tab := range tabs {
		titles = append(titles, source.Quote(tab.Title))
	}
	return source.ListSome(titles)
}

var settingNames = []string{"format_version", "name", "rounding", "open_routes", "whole_fleet_first", "time_unit"}

// readSettings reads rows of a name and a value. Further cells are remarks.
func (r *reader) readSettings() {
	s := r.settings
	if s == nil {
		return
	}
	header, found := s.BestRow(func(row sheet.Row) int {
		if len(row.Cells) > 1 && sheet.Normalise(row.Cells[1].Text) == "value" && settingNamed(row.Cells[0].Text) == "" {
			return 1
		}
		return 0
	})
	firstRow := map[string]int{}
	for _, row := range s.Rows[header+found:] {
		key := row.Cells[0]
		name, value := settingNamed(key.Text), row.At(key.Column+1)
		switch {
		case sheet.IsComment(row) || name == "" && len(row.Cells) == 1:
		case name == "":
			s.FailAt(row, key.Column, "", "%s", source.UnknownName("setting", key.Text, settingNames))
		case firstRow[name] > 0:
			s.FailAt(row, key.Column, name, "given already in row %d", firstRow[name])
		case value.Text != "":
			firstRow[name] = row.Number
			r.applySetting(row, name, value)
		}
	}
}

func settingNamed(text string) string {
	if at := slices.IndexFunc(settingNames, func(name string) bool { return sheet.Normalise(name) == sheet.Normalise(text) }); at >= 0 {
		return settingNames[at]
	}
	return ""
}

func (r *reader) applySetting(row sheet.Row, name string, value sheet.Cell) {
	s := r.settings
	text := s.TextOf(row, value, name)
	switch name {
	case "format_version":
		s.CheckVersion(source.Line{Number: row.Number, Text: text}, name)
	case "name":
		r.in.Name = text
	case "rounding":
		var known bool
		if r.in.Rounding, known = source.RoundingNamed(strings.ToLower(text)); !known {
			s.FailAt(row, value.Column, name, "expected %s, found %s", source.Roundings, source.Quote(text))
		}
	case "time_unit":
		if r.in.TimeUnit = source.TimeUnitNamed(strings.ToLower(text)); r.in.TimeUnit == 0 {
			s.FailAt(row, value.Column, name, "expected %s, found %s", source.TimeUnits, source.Quote(text))
		}
		r.units.Note(s, row, value.Column, name, text)
	default:
		on, ok := parseYesNo(text)
		if !ok {
			s.FailAt(row, value.Column, name, "expected true or false, found %s", source.Quote(text))
		}
		if name == "open_routes" {
			r.in.OpenRoutes = on
		} else {
			r.in.WholeFleetFirst = on
		}
	}
}
