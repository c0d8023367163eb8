package tables

import (
	"slices"
	"strings"

	"github.com/fleetbound/fleetbound/formats/internal/sheet"
)

// part is a sheet of a workbook, or one of several tables on it.
type part struct {
	*sheet.Sheet
	tab sheet.Tab
	// title is the sheet's, unless it has several tables. about is what that and any title above the header mean.
	title string
	about meaning
	// role is what its header and its shape suggest, or nil.
	role     *sheetRole
	hasLoads bool
}

// sheetRole is what a sheet of a workbook is for.
type sheetRole struct {
	// titles are normalised, the usual one first. Any other title may have one of the concepts.
	titles   []string
	concepts string
	// fields and key are those of a table, or empty.
	fields *sheet.Fields
	key    string
}

var (
	customersSheet = &sheetRole{strings.Fields("customers customer clients stops locations orders deliveries nodes"), "customer|order|delivery|place", customerFields, "demand"}
	fleetSheet     = &sheetRole{strings.Fields("fleet vehicletypes vehicles vehicle trucks"), "vehicle|vehicles", fleetFields, "capacity"}
	depotsSheet    = &sheetRole{[]string{"depots"}, "depot|from", depotFields, "id"}
	distancesSheet = &sheetRole{titles: strings.Fields("distances distance distancematrix matrix"), concepts: "distance|$distance"}
	durationsSheet = &sheetRole{titles: strings.Fields("durations duration durationmatrix traveltimes traveltime timematrix"), concepts: anyTime}
	settingsSheet  = &sheetRole{titles: []string{"settings"}, concepts: "settings|depot|cost"}
	// matrixSheet is a matrix that does not say of what.
	matrixSheet = &sheetRole{}

	titledRoles = []*sheetRole{customersSheet, fleetSheet, depotsSheet, distancesSheet, durationsSheet, settingsSheet}
)

// rankIn returns the place of a part's title among a role's, or -1. A hidden sheet must have the usual title, unless it is a matrix.
func (p *part) rankIn(role *sheetRole) int {
	words := sheet.HeadingWords(p.title)
	rank := slices.Index(role.titles, strings.Join(words, ""))
	if rank < 0 && len(words) > 1 && sheet.IsUnit(words[len(words)-1]) { // such as "Distances (km)"
		rank = slices.Index(role.titles, strings.Join(words[:len(words)-1], ""))
	}
	if rank > 0 && p.tab.Hidden && role.fields != nil {
		return -1
	}
	return rank
}

func (p *part) isTitled() bool {
	return slices.ContainsFunc(titledRoles, func(role *sheetRole) bool { return p.rankIn(role) >= 0 })
}

// isHeader reports whether a row could head a table of its own.
func isHeader(row sheet.Row) bool {
	return len(row.Cells) > 2 && !slices.ContainsFunc(row.Cells, isValue) && max(customerFields.Score(row), fleetFields.Score(row)) >= max(2, len(row.Cells)/2)
}

func headsFleet(row sheet.Row) bool { return fleetFields.Score(row) > customerFields.Score(row)+1 }

// partsOf reads all sheets of a workbook, once.
func (r *reader) partsOf(src *sheet.Document) []*part {
	if parts, known := r.parts[src]; known {
		return parts
	}
	for _, tab := range src.Book.Tabs {
		whole := src.Book.Sheet(tab)
		pieces := []*sheet.Sheet{whole}
		if _, isMatrix := describeMatrix(whole); whole.Err == nil && !isMatrix {
			pieces = whole.Parts(isHeader, headsFleet)
		}
		for _, s := range pieces {
			p := &part{Sheet: s, tab: tab, title: tab.Title, about: meaningOf(tab.Title)}
			if len(pieces) > 1 {
				p.title, p.about = "", meaningOf(s.Rows[0].Cells[0].Text)
			}
			r.parts[src] = append(r.parts[src], p)
			if s.Err != nil || len(s.Rows) == 0 {
				continue
			}
			if footer := p.classify(); footer != nil {
				r.parts[src] = append(r.parts[src], &part{Sheet: footer, tab: tab, about: meaningOf(footer.Rows[0].Cells[0].Text)})
			}
		}
	}
	return r.parts[src]
}

// headerOf returns the fields that a sheet's header may have, and counts the rows below it.
func headerOf(s *sheet.Sheet, fields *sheet.Fields) (named []string, body int) {
	const sampled = 20
	at, points := s.BestRow(fields.Score)
	// A header may take two rows.
	for _, row := range s.Rows[max(at-1, 0):min(at+2, len(s.Rows))] {
		if points == 0 || slices.ContainsFunc(row.Cells, isValue) || len(row.Cells) == 1 && row.Number != s.Rows[at].Number {
			continue
		}
		for _, heading := range row.Cells[:min(len(row.Cells), sheet.MaxHeadings)] {
			found, _ := fields.Match(heading.Text)
			below := s.Rows[at+1 : min(at+sampled, len(s.Rows))]
			if _, isMeasured := dimensionOf(fields.Guess(heading.Text)); isMeasured && found.Name == "" &&
				!slices.ContainsFunc(below, func(row sheet.Row) bool { return isValue(row.At(heading.Column)) }) {
				continue // "Loading point" has no loads
			}
			if named = append(named, found.Name, fields.Guess(heading.Text)); meaningOf(heading.Text).has("capacity") {
				named = append(named, saysCapacity)
			}
		}
	}
	return named, len(s.Rows) - at - 1
}

const saysCapacity = "a word for capacity"

func hasAny(named []string, fields ...string) bool {
	return slices.ContainsFunc(fields, func(field string) bool { return slices.Contains(named, field) })
}

// classify tells a part's role by what only that role has. A weight could be a load or a capacity, but a cost per km is a fleet's.
// It returns any block that it has cut from below the table.
func (p *part) classify() (footer *sheet.Sheet) {
	const usualDepots, mostDepots, mostTurnedRows = 2, 5, 40
	if about, isMatrix := describeMatrix(p.Sheet); isMatrix {
		p.role = matrixSheet
		for _, said := range []meaning{p.about, about} {
			if byLength, byTime := said.has(distancesSheet.concepts), said.has(durationsSheet.concepts); byLength != byTime && p.role == matrixSheet {
				p.role = map[bool]*sheetRole{true: distancesSheet, false: durationsSheet}[byLength]
			}
		}
		return nil
	}
	ofPlaces, rows := headerOf(p.Sheet, customerFields)
	isPlaced := hasAny(ofPlaces, "lat", "x", "position")
	isFleet := func(s *sheet.Sheet) bool {
		ofFleet, _ := headerOf(s, fleetFields)
		if _, points := s.BestRow(fleetFields.Score); points < 2 {
			return false
		}
		isCalledSo := p.about.has(fleetSheet.concepts) && !p.about.has(customersSheet.concepts)
		hasTerms := hasAny(ofFleet, saysCapacity, "cost_per_distance", "cost_per_duration", "fixed_cost", "speed", "max_distance", "max_trips", "max_stops")
		return hasAny(ofFleet, "capacity", "cost_per_distance") && (isCalledSo && hasTerms || !isPlaced && (isCalledSo || hasTerms))
	}
	switch p.hasLoads = hasAny(ofPlaces, "demand", "pickup"); {
	case isFleet(p.Sheet):
		p.role = fleetSheet
	case isPlaced && !p.hasLoads && (rows <= usualDepots || rows <= mostDepots && p.about.has("depot")):
		p.role = depotsSheet
	case isPlaced || p.hasLoads && rows > 1:
		p.role = customersSheet
	}
	if !isPlaced && len(p.Rows) <= mostTurnedRows {
		// A fleet may have a column for each type.
		turned := p.Transposed()
		_, across := p.BestRow(fleetFields.Score)
		if _, down := turned.BestRow(fleetFields.Score); down > max(across, 1) && (p.role != fleetSheet || down > across+1) && isFleet(turned) {
			if at := footerOfTurned(p.Rows); at > 0 {
				turned, footer = p.CutBefore(at)
				turned = turned.Transposed()
			}
			p.Sheet, p.role = turned, fleetSheet
		}
	}
	return footer
}

// footerOfTurned finds the last rows after a gap that have one value each, below a table with several. It returns 0 for none.
func footerOfTurned(rows []sheet.Row) (start int) {
	for at := len(rows) - 1; at > 0 && len(rows[at].Cells) <= 2; at-- {
		if rows[at].Number > rows[at-1].Number+1 && len(rows[at-1].Cells) > 2 {
			start = at
		}
	}
	return start
}
