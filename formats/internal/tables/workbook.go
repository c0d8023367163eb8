package tables

import (
	"slices"

	"github.com/fleetbound/fleetbound/formats/internal/sheet"
	"github.com/fleetbound/fleetbound/formats/internal/source"
)

func (r *reader) tracked(s *sheet.Sheet) *sheet.Sheet {
	r.track(s.File)
	return s
}

func (r *reader) hasRead(p *part) bool { return slices.Contains(r.sources, p.File) }

// unread lists the parts of a workbook that have no use yet, and that the user does not ignore.
func (r *reader) unread(src *sheet.Document) []*part {
	return slices.DeleteFunc(slices.Clone(r.partsOf(src)), func(p *part) bool {
		return r.isIgnored(p.tab.Title) || r.hasRead(p) || r.depotSheet != nil && r.depotSheet.File == p.File
	})
}

// untitled is unread without the hidden sheets, and those that have any role's title.
func (r *reader) untitled(src *sheet.Document) []*part {
	return slices.DeleteFunc(r.unread(src), func(p *part) bool { return p.tab.Hidden || p.isTitled() })
}

// titled finds a sheet by its title, or returns nil.
func (r *reader) titled(src *sheet.Document, role *sheetRole) (best *part) {
	for _, p := range r.unread(src) {
		if rank := p.rankIn(role); rank >= 0 && (best == nil || rank < best.rankIn(role)) {
			best = p
		}
	}
	return best
}

// sheetOf returns the customers, the fleet or the depots of a text or a workbook, or nil after a fault.
func (r *reader) sheetOf(src *sheet.Document, role *sheetRole) *sheet.Sheet {
	r.track(src.File)
	if src.Book == nil {
		return sheet.FromCSV(src.File, r.headerScore(role.fields))
	}
	if p := r.titled(src, role); p != nil {
		return r.tracked(p.Sheet)
	}
	fitting := r.untitled(src)
	if at := slices.IndexFunc(fitting, func(p *part) bool { return p.Err != nil || len(r.partsOf(src)) == 1 }); at >= 0 {
		return r.tracked(fitting[at].Sheet)
	}
	// Each test narrows the choice, unless it would leave none.
	for at, test := range []func(*part) bool{
		func(p *part) bool { return p.role == role || p.role == nil && p.about.has(role.concepts) },
		func(p *part) bool { return p.role == role },
		func(p *part) bool { return p.hasLoads || role != customersSheet },
		func(p *part) bool { return p.about.has(role.concepts) },
	} {
		if passed := slices.DeleteFunc(slices.Clone(fitting), func(p *part) bool { return !test(p) }); len(passed) > 0 || at == 0 {
			fitting = passed
		}
	}
	switch len(fitting) {
	case 1:
		return r.tracked(fitting[0].Sheet)
	case 0:
		src.Failf(0, "", "no sheet is named %q or has a column %q; the sheets are %s; give that name to the right one", role.titles[0], role.key, listTitles(r.partsOf(src)))
	default:
		src.Failf(0, "", "both %s and %s could be the sheet %q; give one of them that name, or %s",
			fitting[0].describe(), fitting[1].describe(), role.titles[0], orIgnore(fitting[1].tab.Title))
	}
	return nil
}

// openOtherSheets takes the optional sheets of the instance's workbook.
func (r *reader) openOtherSheets(main *sheet.Document) {
	if p := r.titled(main, settingsSheet); p != nil {
		r.settings = r.tracked(p.Sheet)
	}
	r.openMatrixSheets(main)
	if s := r.filledSheet(main, depotsSheet, r.depots == nil); s != nil {
		r.depots = r.newTable(s, depotFields)
	}
	for _, p := range r.untitled(main) {
		if r.depots == nil && r.depotSheet == nil && p.role == depotsSheet {
			r.depotSheet = r.newTable(p.Sheet, depotFields)
		}
	}
	r.joinSheets(main)
	for _, p := range r.untitled(main) {
		r.takeRemarks(p)
	}
}

// takeRemarks keeps the rows of a small sheet that has settings.
func (r *reader) takeRemarks(p *part) {
	const mostRows, widestRow = 60, 3
	s := p.Sheet
	if s.Err != nil || len(s.Rows) > mostRows || p.role != nil && (p.role.fields == nil || slices.ContainsFunc(s.Rows, isHeader)) {
		return
	}
	if last := len(s.Rows) - 1; last > 0 && last < 3 && len(s.Rows[last-1].Cells) > 2 && !slices.ContainsFunc(s.Rows[last-1].Cells, isValue) {
		s = s.Transposed() // the labels stand above their values
	}
	var remarks []remark
	for _, row := range s.Rows {
		remarks = append(remarks, remark{s, row, p.about.has(settingsSheet.concepts)})
	}
	if slices.ContainsFunc(remarks, func(m remark) bool {
		return m.hasDegrees() || m.isSetting && m.constants() != nil ||
			len(m.Cells) <= widestRow && slices.ContainsFunc(m.constants(), func(c constant) bool { return fieldOf(s, c) != "" })
	}) {
		p.Sheet = r.tracked(s)
		for _, m := range remarks {
			r.remarks = append(r.remarks, remark{s, m.Row, m.isSetting || len(m.Cells) > 1})
		}
	}
}

// openMatrixSheets finds the distances and the durations by their titles, or else by their shape and the words above them.
func (r *reader) openMatrixSheets(main *sheet.Document) {
	if r.onRoads {
		return
	}
	for _, m := range []*matrixSource{&r.distances, &r.durations} {
		m.sheet = r.filledSheet(main, m.role, m.file == nil)
		for _, p := range r.unread(main) {
			if p.role == m.role && !m.isGiven() {
				m.sheet = r.tracked(p.Sheet)
			}
		}
	}
	for _, p := range r.untitled(main) {
		if p.role == matrixSheet && !r.hasDistances() {
			main.Failf(0, "sheet "+source.Quote(p.tab.Title), `this looks like a matrix; call the sheet "distances" or "durations", or %s`, orIgnore(p.tab.Title))
		}
	}
}

// filledSheet returns nil if the sheet is not wanted, absent or empty, as a template's may be.
func (r *reader) filledSheet(main *sheet.Document, role *sheetRole, wanted bool) *sheet.Sheet {
	if p := r.titled(main, role); p != nil && wanted && len(r.tracked(p.Sheet).Rows) > 0 {
		return p.Sheet
	}
	return nil
}

// reviewSheets tells of the sheets that are not read, and of those that are read unseen.
func (r *reader) reviewSheets(main *sheet.Document) {
	if main.Book == nil {
		return
	}
	var ignored, hidden, unseen []*part
	for _, p := range r.partsOf(main) {
		switch isRead := r.hasRead(p); {
		case isRead && p.tab.Hidden:
			unseen = append(unseen, p)
		case isRead:
		case p.tab.Hidden:
			hidden = append(hidden, p)
		default:
			if ignored = append(ignored, p); !r.isIgnored(p.tab.Title) && !isProseTitle(p.title) {
				refuseSheet(main, p.title)
			}
		}
	}
	for at, parts := range [][]*part{ignored, hidden, unseen} {
		if parts != nil {
			main.Warnf(0, "", "%s: %s", [...]string{"ignored sheets", "ignored hidden sheets", "hidden sheets that are read like the others"}[at], listTitles(parts))
		}
	}
}

func refuseSheet(main *sheet.Document, title string) {
	if rule := unmodelledColumn(title); rule != "" {
		main.Failf(0, "sheet "+source.Quote(title), "%s; %s", source.Unmodelled(rule), orIgnore(title))
	} else if misnamedColumn(title) != "" && sheet.Normalise(title) != depotsSheet.titles[0] {
		main.Failf(0, "sheet "+source.Quote(title), "this sheet is not understood; give it a column with the customers' ids and one for each rule, or %s", orIgnore(title))
	}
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
	if p := r.titled(src, m.role); p != nil {
		return r.tracked(p.Sheet)
	}
	filled := slices.DeleteFunc(r.untitled(src), func(p *part) bool { return p.Err == nil && len(p.Rows) == 0 })
	if len(filled) != 1 {
		src.Failf(0, "", "no sheet is named %q; the sheets are %s", m.role.titles[0], listTitles(r.partsOf(src)))
		return nil
	}
	return r.tracked(filled[0].Sheet)
}

// describe names a part for a message.
func (p *part) describe() string {
	if p.title != "" || len(p.Rows) == 0 {
		return source.Quote(p.tab.Title)
	}
	first := p.PlaceOf(p.Rows[0].Number, p.Rows[0].Cells[0].Column)
	return source.Quote(p.tab.Title) + " from cell " + source.CellName(first.Row, first.Column)
}

func listTitles(parts []*part) string {
	var titles []string
	for _, p := range parts {
		titles = append(titles, p.describe())
	}
	return source.ListSome(titles)
}
