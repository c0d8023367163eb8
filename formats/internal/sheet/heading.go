package sheet

import (
	"regexp"
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"github.com/fleetbound/fleetbound/formats/internal/source"
)

// Field is a column that a reader knows.
type Field struct {
	Name string
	// Synonyms are other headings, with commas between them.
	Synonyms string
	Kind     fieldKind
}

type fieldKind int

const (
	// TextField may have several candidates, such as a code and a name; the earlier synonym wins.
	TextField fieldKind = iota
	// NumberField holds numbers, which may have units and separators of thousands.
	NumberField
	// DegreesField is a number below 1,000, so that a point or a comma in it marks decimals.
	DegreesField
)

// Fields finds a field by any of its headings.
type Fields struct {
	All       []Field
	ByHeading map[string]HeadingMatch
	// prefixes start the headings of columns of numbers that the user names, as "demands." does.
	prefixes []string
	// Guess, if it is not nil, names the field that another heading may mean, or returns "". It helps to find the header.
	Guess func(heading string) string
}

// WithPrefixes adds a field for each heading that is one of the prefixes and a name.
func (f *Fields) WithPrefixes(prefixes ...string) *Fields {
	f.prefixes = prefixes
	return f
}

// Has reports whether a name is that of a field.
func (f *Fields) Has(name string) bool {
	found, ok := f.Match(name)
	return ok && found.Name == name
}

// HeadingMatch is the field that a heading names.
type HeadingMatch struct {
	Field
	// Rank is 0 for the field's own name, and rises through its synonyms.
	Rank int
	// Unit is what the heading says besides.
	Unit string
}

// NewFields indexes fields by their headings. Of two with the same heading, the first wins.
func NewFields(fields ...Field) *Fields {
	known := &Fields{All: fields, ByHeading: map[string]HeadingMatch{}}
	for _, field := range fields {
		for rank, heading := range strings.Split(field.Name+","+field.Synonyms, ",") {
			if _, taken := known.ByHeading[Normalise(heading)]; !taken && heading != "" {
				known.ByHeading[Normalise(heading)] = HeadingMatch{Field: field, Rank: rank}
			}
		}
	}
	return known
}

// HeadingWords splits a heading into words in lower case and without accents.
func HeadingWords(heading string) []string {
	plain := strings.Map(func(r rune) rune {
		if unicode.Is(unicode.Mn, r) {
			return -1
		}
		return unicode.ToLower(r)
	}, norm.NFKD.String(source.Shorten(heading)))
	words := strings.FieldsFunc(plain, func(r rune) bool {
		return !unicode.IsLetter(r) && !unicode.IsDigit(r) && !unicode.Is(unicode.Sc, r)
	})
	if len(words) > 1 && strings.HasSuffix(source.Shorten(heading), "…") {
		return words[:len(words)-1] // what is left of "Mill" would be metres
	}
	return words
}

// Normalise returns the same key for all spellings of a heading: "Fixed cost", "fixed_cost" and "FixedCost".
func Normalise(heading string) string { return strings.Join(HeadingWords(heading), "") }

// Bracketed matches a remark in brackets, such as "(kg)".
var Bracketed = regexp.MustCompile(`[(\[][^)\]]*[)\]]?`)

// Match takes a heading as it is, then without units at its end, then without what is in brackets.
func (f *Fields) Match(heading string) (HeadingMatch, bool) {
	for _, prefix := range f.prefixes {
		if len(heading) <= len(prefix) || !strings.EqualFold(heading[:len(prefix)], prefix) {
			continue
		}
		if name := strings.TrimSpace(Bracketed.ReplaceAllString(heading[len(prefix):], "")); name != "" {
			return HeadingMatch{Field: Field{Name: prefix + name, Kind: NumberField}, Unit: Bracketed.FindString(heading)}, true
		}
	}
	heading = source.Shorten(heading)
	if found, ok := f.matchWords(HeadingWords(heading)); ok || !strings.ContainsAny(heading, "([") {
		return found, ok
	}
	found, ok := f.matchWords(HeadingWords(Bracketed.ReplaceAllString(heading, " ")))
	found.Unit += " " + strings.Join(Bracketed.FindAllString(heading, -1), " ")
	return found, ok
}

func (f *Fields) matchWords(words []string) (HeadingMatch, bool) {
	for end := len(words); end > 0; end-- {
		if found, ok := f.ByHeading[strings.Join(words[:end], "")]; ok {
			// A synonym such as "cost per km" names a unit too.
			if units, isUnit := UnitsNamed(words[end-1]); found.Rank > 0 && found.Kind == NumberField && isUnit && units[Time] == "" {
				end--
			}
			found.Unit = strings.Join(words[end:], " ")
			return found, true
		}
		if last := words[end-1]; !IsUnit(last) && last != "in" && last != "per" {
			break
		}
	}
	return HeadingMatch{}, false
}

// Score counts the fields that a row names. It is a RowScore.
func (f *Fields) Score(row Row) int { return f.score(row, f.Guess != nil) }

// ScoreListed is Score without guesses.
func (f *Fields) ScoreListed(row Row) int { return f.score(row, false) }

func (f *Fields) score(row Row, guessing bool) int {
	var named []string
	cells := row.Cells[:min(len(row.Cells), MaxHeadings)]
	guessing = guessing && len(cells) > 1 && !slices.ContainsFunc(cells, IsNumber) // one cell is a title, or a line that is not split yet
	for _, cell := range cells {
		if !strings.ContainsFunc(cell.Text, unicode.IsLetter) {
			continue
		}
		found, ok := f.Match(cell.Text)
		if !ok && guessing {
			found.Name = f.Guess(cell.Text)
		}
		if found.Name != "" && !slices.Contains(named, found.Name) {
			named = append(named, found.Name)
		}
	}
	return len(named)
}

// advice says how to name a column, for the tables that take --column.
func (f *Fields) advice(field string) string {
	if f.Guess == nil {
		return ""
	}
	return "; add the column, or name it with --column HEADING=" + field
}
