package vrplib

import (
	"cmp"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/fleetbound/fleetbound/formats/internal/source"
)

// A VRPLIB keyword is a specification, with its value on the same line, or heads a section
// of rows.
var (
	specifications = []string{
		"NAME", "COMMENT", "TYPE", "DIMENSION", "EDGE_WEIGHT_TYPE", "EDGE_WEIGHT_FORMAT",
		"NODE_COORD_TYPE", "DISPLAY_DATA_TYPE", "SERVICE_TIME", "VEHICLES", "VEHICLE_KINDS", "CAPACITY", "DISTANCE", "SCALE",
		"VEHICLES_FIXED_COST", "VEHICLES_UNIT_DISTANCE_COST", "VEHICLES_MAX_DISTANCE", "VEHICLES_MAX_DURATION", "VEHICLES_MAX_RELOADS",
	}
	sections = []string{
		"NODE_COORD_SECTION", "DISPLAY_DATA_SECTION", "EDGE_WEIGHT_SECTION", "DEMAND_SECTION",
		"SERVICE_TIME_SECTION", "DEPOT_SECTION", "CAPACITIES", "FIXED_COSTS", "VARIABLE_COSTS", "NUMBER_OF_VEHICLES",
		"CAPACITY_SECTION", "VEHICLES_FIXED_COST_SECTION", "VEHICLES_UNIT_DISTANCE_COST_SECTION",
		"VEHICLES_MAX_DISTANCE_SECTION", "VEHICLES_MAX_DURATION_SECTION", allowedClientsSection,
		"TIME_WINDOW_SECTION", vehicleDepotSection, reloadDepotSection, "VEHICLES_MAX_RELOADS_SECTION",
		stopsSection, "BACKHAUL_SECTION", "PRIZE_SECTION",
	}
	keywords = slices.Concat(specifications, sections)
	synonyms = map[string]string{
		"COST_COEFFICIENTS": "VARIABLE_COSTS", "VEHICLES_AVAILABLE": "NUMBER_OF_VEHICLES", "SALESMEN": "VEHICLES", "LINEHAUL_SECTION": "DEMAND_SECTION",
	}
)

// Recognises recognises a known keyword among the first lines.
func Recognises(text string) bool {
	const headLines = 5
	rows := source.NewLines(text)
	for range headLines {
		row, _ := rows.Next()
		keyword, _ := cutKeyword(row.Text)
		if slices.Contains(keywords, keyword) && (strings.Contains(row.Text, ":") || keyword == "DIMENSION" || strings.HasSuffix(keyword, "_SECTION")) {
			return true
		}
	}
	return false
}

// cutKeyword splits "KEYWORD : value", in which the colon is optional.
func cutKeyword(text string) (keyword, value string) {
	end := strings.IndexFunc(text, func(r rune) bool { return r == ':' || unicode.IsSpace(r) })
	if end < 0 {
		end = len(text)
	}
	value = strings.TrimPrefix(strings.TrimSpace(text[end:]), ":")
	return strings.ToUpper(source.Shorten(text[:end])), strings.TrimSpace(value)
}

// entry is a keyword with the rest of its line and the rows under it, not yet parsed.
type entry struct {
	source.Line
	keyword string
	body    source.Lines
	// rowCount counts the rows in body.
	rowCount int
}

// rows yields the rest of the keyword's line, if there is any, and the rows under it.
func (e *entry) rows(yield func(source.Line) bool) {
	if e.Text != "" && !yield(e.Line) {
		return
	}
	body := e.body
	for range e.rowCount {
		if row, _ := body.Next(); !yield(row) {
			return
		}
	}
}

// words yields the section's words, however they are broken into rows.
func (e *entry) words(yield func(source.Line) bool) {
	for row := range e.rows {
		for word := range strings.FieldsSeq(row.Text) {
			if !yield(source.Line{Number: row.Number, Text: word}) {
				return
			}
		}
	}
}

// startsWithKeyword takes "inf" and "nan" for numbers, since a matrix has them where there is no road.
func startsWithKeyword(text string) bool {
	if !unicode.IsLetter(rune(text[0])) {
		return false
	}
	word, _ := source.CutWord(text)
	_, err := strconv.ParseFloat(word, 64)
	return err != nil
}

// scan finds a file's entries, so that their order does not matter and their sizes are
// known before memory is taken.
func scan(src *source.File) map[string]*entry {
	entries, rows := map[string]*entry{}, source.NewLines(src.Text)
	var section *entry
	for row, ok := rows.Next(); ok && src.Err == nil; row, ok = rows.Next() {
		if !startsWithKeyword(row.Text) {
			if section == nil {
				src.Failf(row.Number, "", "%s is in no section", source.Quote(row.Text))
				break
			}
			section.rowCount++
			continue
		}
		written, value := cutKeyword(row.Text)
		keyword := cmp.Or(synonyms[written], written)
		switch first := entries[keyword]; {
		case keyword == "EOF":
			if extra, ok := rows.Next(); ok {
				src.Failf(extra.Number, "", "unexpected %s after EOF", source.Quote(extra.Text))
			}
		case !slices.Contains(keywords, keyword):
			src.Failf(row.Number, written, "%s", refusal("keyword", written, keywords))
		case first != nil && keyword != "COMMENT":
			src.Failf(row.Number, written, "given already on line %d", first.Number)
		}
		entries[keyword], section = &entry{Line: source.Line{Number: row.Number, Text: value}, keyword: written, body: *rows}, nil
		if slices.Contains(sections, keyword) {
			section = entries[keyword]
		}
	}
	return entries
}
