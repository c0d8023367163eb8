package formats

import (
	"slices"
	"strings"
)

// sheetRole is what a sheet of a workbook is for.
type sheetRole struct {
	// titles are squashed, the usual one first.
	titles []string
	// fields tell a sheet with another title by its header, which must have the key field. They may be nil.
	fields *tableFields
	key    string
}

var (
	customersSheet = sheetRole{strings.Fields("customers customer clients stops locations orders deliveries nodes"), customerFields, "demand"}
	fleetSheet     = sheetRole{strings.Fields("fleet vehicletypes vehicles vehicle trucks"), fleetFields, "capacity"}
	distancesSheet = sheetRole{titles: strings.Fields("distances distance distancematrix matrix")}
	settingsSheet  = sheetRole{titles: []string{"settings"}}
)

// titled finds a sheet by its title. A hidden one must have the usual title.
func (b *workbook) titled(role sheetRole) (workbookTab, bool) {
	for rank, title := range role.titles {
		for _, tab := range b.tabs {
			if squash(tab.title) == title && (rank == 0 || !tab.hidden) {
				return tab, true
			}
			if words := headingWords(tab.title); len(words) > 1 && words[0] == title && !tab.hidden && isUnit(words[len(words)-1]) {
				return tab, true // such as "Distances (km)"
			}
		}
	}
	return workbookTab{}, false
}

// untitled returns the visible sheets whose titles say nothing.
func (b *workbook) untitled() []workbookTab {
	tabs := slices.DeleteFunc(slices.Clone(b.tabs), func(tab workbookTab) bool { return tab.hidden })
	for _, role := range []sheetRole{customersSheet, fleetSheet, distancesSheet, settingsSheet} {
		if taken, ok := b.titled(role); ok {
			tabs = slices.DeleteFunc(tabs, func(tab workbookTab) bool { return tab == taken })
		}
	}
	return tabs
}

// fits reports whether a sheet's header is that of the role, more than of the other.
func (role sheetRole) fits(s *sheet) bool {
	at, points := s.bestRow(role.fields.score)
	_, ofCustomers := s.bestRow(customerFields.score)
	_, ofFleet := s.bestRow(fleetFields.score)
	return points >= max(2, ofCustomers, ofFleet) && slices.ContainsFunc(s.rows[at].cells, func(heading sheetCell) bool {
		found, ok := role.fields.match(heading.text)
		return ok && found.name == role.key
	})
}

// sheetOf returns the customers or the fleet of a text or a workbook, or nil after a fault.
func (r *tablesReader) sheetOf(src *source, role sheetRole) *sheet {
	r.track(src)
	if src.book == nil {
		return src.csvSheet(role.fields.score)
	}
	if tab, ok := src.book.titled(role); ok {
		return r.tracked(src.book.sheet(tab))
	}
	var fitting []*sheet
	tabs := src.book.untitled()
	for _, tab := range tabs {
		if s := src.book.sheet(tab); s.err != nil || len(src.book.tabs) == 1 && !r.hasRead(src, tab) {
			return r.tracked(s)
		} else if !r.hasRead(src, tab) && role.fits(s) {
			fitting = append(fitting, s)
		}
	}
	switch len(fitting) {
	case 1:
		return r.tracked(fitting[0])
	case 0:
		src.failf(0, "", "no sheet is named %q or has a column %q; the sheets are %s", role.titles[0], role.key, listTitles(src.book.tabs))
	default:
		src.failf(0, "", "both %s and %s could be the sheet %q; give one of them that name",
			quote(fitting[0].sheetTitle), quote(fitting[1].sheetTitle), role.titles[0])
	}
	return nil
}

func (r *tablesReader) tracked(s *sheet) *sheet {
	r.track(s.source)
	return s
}

func (r *tablesReader) hasRead(book *source, tab workbookTab) bool {
	return slices.ContainsFunc(r.sources, func(src *source) bool { return src.name == book.name && src.sheetTitle == tab.title })
}

// openOtherSheets takes the optional sheets of the instance's workbook, and tells of the rest.
func (r *tablesReader) openOtherSheets(main *source) {
	if tab, ok := main.book.titled(settingsSheet); ok {
		r.settings = r.tracked(main.book.sheet(tab))
	}
	if tab, ok := main.book.titled(distancesSheet); ok && r.distanceSource == nil {
		// A template's sheet may be left empty.
		if s := r.tracked(main.book.sheet(tab)); len(s.rows) > 0 {
			r.distances = s
		}
	}
	var ignored []workbookTab
	for _, tab := range main.book.tabs {
		if tab.hidden || r.hasRead(main, tab) {
			continue
		}
		if rule := unmodelledColumn(tab.title); rule != "" && !isProseTitle(tab.title) {
			main.failf(0, "sheet "+quote(tab.title), "%s; delete or hide the sheet to do without", unmodelled(rule))
		}
		ignored = append(ignored, tab)
	}
	if ignored != nil {
		main.warnf(0, "", "ignored sheets: %s", listTitles(ignored))
	}
}

// isProseTitle knows the words that name a rule above a column, and not on a sheet.
func isProseTitle(title string) bool {
	return slices.Contains([]string{"start", "end", "profit"}, squash(title))
}

// openDistances opens the file that is given for them.
func (r *tablesReader) openDistances(score rowScore) *sheet {
	src := r.distanceSource
	if r.track(src); src.book == nil {
		return src.csvSheet(score)
	}
	if tab, ok := src.book.titled(distancesSheet); ok {
		return r.tracked(src.book.sheet(tab))
	}
	var filled []*sheet
	for _, tab := range src.book.untitled() {
		if s := src.book.sheet(tab); s.err != nil || len(s.rows) > 0 {
			filled = append(filled, s)
		}
	}
	if len(filled) != 1 {
		src.failf(0, "", `no sheet is named "distances"; the sheets are %s`, listTitles(src.book.tabs))
		return nil
	}
	return r.tracked(filled[0])
}

func listTitles(tabs []workbookTab) string {
	var titles []string
	for _, tab := range tabs {
		titles = append(titles, quote(tab.title))
	}
	return listed(titles)
}
