package formats

import (
	"regexp"
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"
)

// tableField is a column that a reader knows.
type tableField struct {
	name string
	// synonyms are other headings, with commas between them.
	synonyms string
	kind     fieldKind
}

type fieldKind int

const (
	// textField may have several candidates, such as a code and a name; the earlier synonym wins.
	textField fieldKind = iota
	numberField
	// degreesField is a number below 1,000, so that a point or a comma in it marks decimals.
	degreesField
)

// tableFields finds a field by any of its headings.
type tableFields struct {
	all       []tableField
	byHeading map[string]headingMatch
}

type headingMatch struct {
	tableField
	// rank is 0 for the field's own name, and rises through its synonyms.
	rank int
	// unit is what the heading says besides.
	unit string
}

func newTableFields(fields ...tableField) *tableFields {
	known := &tableFields{all: fields, byHeading: map[string]headingMatch{}}
	for _, field := range fields {
		for rank, heading := range strings.Split(field.name+","+field.synonyms, ",") {
			if _, taken := known.byHeading[squash(heading)]; !taken && heading != "" {
				known.byHeading[squash(heading)] = headingMatch{tableField: field, rank: rank}
			}
		}
	}
	return known
}

// headingWords splits a heading into words in lower case and without accents.
func headingWords(heading string) []string {
	plain := strings.Map(func(r rune) rune {
		if unicode.Is(unicode.Mn, r) {
			return -1
		}
		return unicode.ToLower(r)
	}, norm.NFKD.String(shorten(heading)))
	return strings.FieldsFunc(plain, func(r rune) bool {
		return !unicode.IsLetter(r) && !unicode.IsDigit(r) && !unicode.Is(unicode.Sc, r)
	})
}

// squash is the same for all spellings of a heading: "Fixed cost", "fixed_cost" and "FixedCost".
func squash(heading string) string { return strings.Join(headingWords(heading), "") }

var bracketed = regexp.MustCompile(`[(\[][^)\]]*[)\]]?`)

// match takes a heading as it is, then without units at its end, then without what is in brackets.
func (f *tableFields) match(heading string) (headingMatch, bool) {
	heading = shorten(heading)
	if found, ok := f.matchWords(headingWords(heading)); ok || !strings.ContainsAny(heading, "([") {
		return found, ok
	}
	found, ok := f.matchWords(headingWords(bracketed.ReplaceAllString(heading, " ")))
	found.unit += " " + strings.Join(bracketed.FindAllString(heading, -1), " ")
	return found, ok
}

func (f *tableFields) matchWords(words []string) (headingMatch, bool) {
	for end := len(words); end > 0; end-- {
		if found, ok := f.byHeading[strings.Join(words[:end], "")]; ok {
			// A synonym such as "cost per km" names a unit too.
			if found.rank > 0 && found.kind == numberField && isUnit(words[end-1]) && unitNamed(words[end-1]).measure != timeMeasure {
				end--
			}
			found.unit = strings.Join(words[end:], " ")
			return found, true
		}
		if last := words[end-1]; !isUnit(last) && last != "in" && last != "per" {
			break
		}
	}
	return headingMatch{}, false
}

// score counts the fields that a row names. It is a rowScore.
func (f *tableFields) score(row sheetRow) int {
	var named []string
	for _, cell := range row.cells[:min(len(row.cells), maxHeadings)] {
		if !strings.ContainsFunc(cell.text, unicode.IsLetter) {
			continue
		}
		if found, ok := f.match(cell.text); ok && !slices.Contains(named, found.name) {
			named = append(named, found.name)
		}
	}
	return len(named)
}
