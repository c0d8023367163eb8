package formats

import (
	"iter"
	"slices"
	"strings"
	"unicode"
)

// A VRPLIB keyword is a specification, with its value on the same line, or heads a section
// of rows.
var (
	vrplibSpecifications = []string{
		"NAME", "COMMENT", "TYPE", "DIMENSION", "EDGE_WEIGHT_TYPE", "EDGE_WEIGHT_FORMAT",
		"NODE_COORD_TYPE", "DISPLAY_DATA_TYPE", "SERVICE_TIME", "VEHICLES", "VEHICLE_KINDS", "CAPACITY", "DISTANCE",
		"VEHICLES_FIXED_COST", "VEHICLES_UNIT_DISTANCE_COST", "VEHICLES_MAX_DISTANCE", "VEHICLES_MAX_DURATION",
	}
	vrplibSections = []string{
		"NODE_COORD_SECTION", "DISPLAY_DATA_SECTION", "EDGE_WEIGHT_SECTION", "DEMAND_SECTION",
		"SERVICE_TIME_SECTION", "DEPOT_SECTION", "CAPACITIES", "FIXED_COSTS", "VARIABLE_COSTS", "NUMBER_OF_VEHICLES",
		"CAPACITY_SECTION", "VEHICLES_FIXED_COST_SECTION", "VEHICLES_UNIT_DISTANCE_COST_SECTION",
		"VEHICLES_MAX_DISTANCE_SECTION", "VEHICLES_MAX_DURATION_SECTION", allowedClientsSection,
	}
	vrplibKeywords = slices.Concat(vrplibSpecifications, vrplibSections)
	vrplibSynonyms = map[string]string{"COST_COEFFICIENTS": "VARIABLE_COSTS", "VEHICLES_AVAILABLE": "NUMBER_OF_VEHICLES"}
)

// isVRPLIB recognises a known keyword among the first lines.
func isVRPLIB(text string) bool {
	const headLines = 5
	rows := newLines(text)
	for range headLines {
		row, _ := rows.next()
		keyword, _ := cutKeyword(row.text)
		if slices.Contains(vrplibKeywords, keyword) && (strings.Contains(row.text, ":") || keyword == "DIMENSION") {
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
	return strings.ToUpper(shorten(text[:end])), strings.TrimSpace(value)
}

// entry is a keyword with the rest of its line and the rows under it, not yet parsed.
type entry struct {
	line
	keyword string
	body    lines
	// rowCount counts the rows in body.
	rowCount int
}

// rows yields the rest of the keyword's line, if there is any, and the rows under it.
func (e *entry) rows(yield func(line) bool) {
	if e.text != "" && !yield(e.line) {
		return
	}
	body := e.body
	for range e.rowCount {
		if row, _ := body.next(); !yield(row) {
			return
		}
	}
}

// words yields the section's words, however they are broken into rows.
func (e *entry) words(yield func(line) bool) {
	for row := range e.rows {
		for word := range strings.FieldsSeq(row.text) {
			if !yield(line{row.number, word}) {
				return
			}
		}
	}
}

func length[T any](items iter.Seq[T]) int {
	count := 0
	for range items {
		count++
	}
	return count
}

// scanVRPLIB finds a file's entries, so that their order does not matter and their sizes are
// known before memory is taken.
func scanVRPLIB(src *source) map[string]*entry {
	entries, rows := map[string]*entry{}, newLines(src.text)
	var section *entry
	for src.err == nil {
		row, ok := rows.next()
		if !ok {
			break
		}
		if !startsWithLetter(row.text) {
			if section == nil {
				src.failf(row.number, "", "%s is in no section", quote(row.text))
				break
			}
			section.rowCount++
			continue
		}
		written, value := cutKeyword(row.text)
		keyword := written
		if synonym, ok := vrplibSynonyms[written]; ok {
			keyword = synonym
		}
		switch first := entries[keyword]; {
		case keyword == "EOF":
			if extra, ok := rows.next(); ok {
				src.failf(extra.number, "", "unexpected %s after EOF", quote(extra.text))
			}
		case !slices.Contains(vrplibKeywords, keyword):
			src.failf(row.number, written, "%s", unknownName("keyword", written, vrplibKeywords))
		case first != nil && keyword != "COMMENT":
			src.failf(row.number, written, "given already on line %d", first.number)
		}
		entries[keyword], section = &entry{line: line{row.number, value}, keyword: written, body: *rows}, nil
		if slices.Contains(vrplibSections, keyword) {
			section = entries[keyword]
		}
	}
	return entries
}

func startsWithLetter(text string) bool {
	return text != "" && unicode.IsLetter(rune(text[0]))
}
