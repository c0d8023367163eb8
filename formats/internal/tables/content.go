package tables

import (
	"regexp"
	"slices"
	"strings"

	"github.com/fleetbound/fleetbound/formats/internal/sheet"
)

// What the cells of a column hold.
const (
	numberContent = "#number"
	clockContent  = "#clock"
	rangeContent  = "#range"
	dateContent   = "#date"
	pairContent   = "#pair"
	flagContent   = "#flag"
	textContent   = "#text"
)

var (
	// pairOfNumbers is two coordinates in one cell. Without a space or a semicolon between them, their decimals must have points.
	pairOfNumbers = regexp.MustCompile(`^[(\[]?(?:(-?\d+\.\d+),(-?\d+\.\d+)|(-?\d+(?:[.,]\d+)?°? ?[NS]?|\d+°[^,; ]+ ?[NS]) ?(?:[,;/] | |;|/) *(-?\d+(?:[.,]\d+)?°? ?[EW]?|\d+°[^,; ]+ ?[EW]))[)\]]?$`)
	// likeDegrees tells a position from two times.
	likeDegrees = regexp.MustCompile(`[.,]\d{3}|°`)
	// timeInText finds a time of day among words.
	timeInText = regexp.MustCompile(`(?i)\b\d\d?(:[0-5]\d| ?[hu] ?[0-5]\d| ?[ap]\.?m\b| ?uhr\b)`)
)

func splitPair(text string) (halves [2]string, ok bool) {
	parts := pairOfNumbers.FindStringSubmatch(sheet.NumberSigns.Replace(text))
	if parts == nil {
		return halves, false
	}
	return [2]string{parts[1] + parts[3], parts[2] + parts[4]}, true
}

func contentOf(cell sheet.Cell) string {
	date, rest := sheet.CutDate(cell.Text)
	if _, isClock := sheet.ParseClock(rest); isClock {
		return clockContent
	} else if date != "" && rest == "" {
		return dateContent
	} else if sheet.IsNumber(cell) {
		return numberContent
	} else if _, isPair := splitPair(cell.Text); isPair && likeDegrees.MatchString(cell.Text) {
		return pairContent
	} else if _, isRange := sheet.SplitWindow(cell.Text); isRange {
		return rangeContent
	} else if _, isFlag := parseYesNo(cell.Text); isFlag {
		return flagContent
	}
	return textContent
}

// observe finds what a column holds, and the units in its cells.
func (t *table) observe(column int32) (content string, units sheet.Units) {
	const sampled = 300
	counts, seen := map[string]int{}, 0
	for _, row := range t.Body {
		cell := row.At(column)
		if sheet.IsBlank(cell) || len(row.Cells) == 1 || isUnlimited(cell) || sheet.IsAnyTime(cell.Text) || hasTotalsWord(cell) {
			continue
		}
		counts[contentOf(cell)]++
		if units, seen = units.Or(t.UnitsOf(cell)), seen+1; seen == sampled {
			break
		}
	}
	// A time among numbers, and a window among times, say what all are.
	for _, pair := range [][2]string{{numberContent, clockContent}, {clockContent, rangeContent}} {
		if few, many := counts[pair[1]], counts[pair[0]]; few > 0 && (few >= many || pair[0] == numberContent && few > 1) {
			counts[pair[1]], counts[pair[0]] = few+many, 0
		}
	}
	return slices.MaxFunc([]string{numberContent, rangeContent, clockContent, dateContent, pairContent, flagContent, textContent},
		func(a, b string) int { return counts[a] - counts[b] }), units
}

// anyCell reports whether a column has a cell that passes a test.
func (t *table) anyCell(column int32, test func(sheet.Cell) bool) bool {
	return slices.ContainsFunc(t.Body, func(row sheet.Row) bool { return !sheet.IsBlank(row.At(column)) && test(row.At(column)) })
}

var unlimitedWords = []string{
	"unlimited", "no limit", "inf", "infinite", "infinity", "∞", "any", "unbounded", "as needed", "as required", "unbegrenzt", "beliebig", "illimité", "illimitée",
	"ilimitado", "ilimitada", "sin límite", "sem limite", "illimitato", "illimitata", "illimitati", "onbeperkt",
}

func isUnlimited(cell sheet.Cell) bool {
	return cell.Kind == sheet.TextCell && slices.Contains(unlimitedWords, strings.ToLower(cell.Text))
}

func parseYesNo(text string) (value, ok bool) {
	switch strings.ToLower(text) {
	case "true", "yes", "y", "1", "on", "x", "✓", "✔", "wahr", "vrai", "ja", "j", "oui", "sí", "si", "sì", "sim", "vero", "waar", "verdadero", "verdadeiro":
		return true, true
	case "false", "no", "n", "0", "off", "falsch", "faux", "nein", "non", "não", "nao", "nee", "falso", "onwaar":
		return false, true
	}
	return false, false
}
