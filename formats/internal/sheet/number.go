package sheet

import (
	"regexp"
	"strings"
	"unicode"

	"golang.org/x/text/width"

	"github.com/fleetbound/fleetbound/formats/internal/source"
)

// DecimalMarks is a set of the two characters that may start a number's decimals.
type DecimalMarks uint8

const (
	decimalPoint DecimalMarks = 1 << iota
	decimalComma
)

func (m DecimalMarks) isOne() bool { return m == decimalPoint || m == decimalComma }

// WrittenNumber is a number as people write it. "1,234" has two readings.
type WrittenNumber struct {
	// ByPoint and ByComma spell it as Go does, if that is the decimal mark; else they are empty.
	ByPoint, ByComma string
	// unit is what stood around it.
	unit string
}

// evidence returns the decimal mark that the number must have, if there is just one.
func (n WrittenNumber) evidence() DecimalMarks {
	switch {
	case n.ByPoint != "" && n.ByComma == "":
		return decimalPoint
	case n.ByPoint == "" && n.ByComma != "":
		return decimalComma
	}
	return 0
}

func (n WrittenNumber) isAmbiguous() bool {
	return n.ByPoint != "" && n.ByComma != "" && n.ByPoint != n.ByComma
}

// IsDigits reports whether a text is one or more digits.
func IsDigits(text string) bool { return text != "" && strings.Trim(text, "0123456789") == "" }

var (
	// NumberSigns replaces typographic dashes, spaces and apostrophes by those of ASCII.
	NumberSigns = strings.NewReplacer("−", "-", "–", "-", "\u00a0", " ", "\u202f", " ", "\u2009", " ", "’", "'")
	// numberParts are a sign, a unit, a sign, digits with their marks, an exponent and a unit.
	// Prices such as "35,-" have a dash for their decimals.
	numberParts = regexp.MustCompile(`^([+-]?) *(?:([\pL\p{Sc}]+)\.?? *)?([+-]?)([.,]?\d(?:[\d.,' ]*\d)?)(?:[.,]-{0,2})?([eE][+-]?\d+)? *([\pL\p{Sc}/¢].*)?$`)
	// thousands is a whole number in groups of three or, as in India, of two and then three.
	thousands = regexp.MustCompile(`^[1-9]\d{0,2}(?:_\d{3})+$|^[1-9]\d?(?:_\d\d)+_\d{3}$`)
)

// ParseWritten returns no reading for a text that is not a number.
func ParseWritten(text string) WrittenNumber {
	// Most numbers are plain, and a matrix has millions.
	if whole, decimals, pointed := strings.Cut(text, "."); IsDigits(whole) && !pointed {
		return WrittenNumber{ByPoint: text, ByComma: text}
	} else if IsDigits(whole) && IsDigits(decimals) && len(decimals) != len("000") {
		return WrittenNumber{ByPoint: text}
	}
	parts := numberParts.FindStringSubmatch(NumberSigns.Replace(width.Fold.String(text)))
	if parts == nil {
		return WrittenNumber{}
	}
	sign, digits, exponent := parts[1]+parts[3], parts[4], parts[5]
	n := WrittenNumber{unit: strings.TrimSpace(parts[2] + " " + parts[6])}
	if cents, per, _ := strings.Cut(n.unit+"/", "/"); cents == "p" || cents == "c" { // 45p
		n.unit = Cents + "/" + per
	}
	if _, only := UnitsIn(n.unit); len(sign) > 1 || n.unit != "" && !only || !isCurrency(parts[2]) {
		return WrittenNumber{}
	}
	if plain, ok := ungroup(digits, "."); ok {
		n.ByPoint = sign + plain + exponent
	}
	if plain, ok := ungroup(digits, ","); ok {
		n.ByComma = sign + plain + exponent
	}
	return n
}

// isCurrency holds for what may stand before a number, which may be nothing.
func isCurrency(prefix string) bool {
	units, _ := UnitsNamed(Normalise(prefix))
	return prefix == "" || units[Money] != ""
}

// ungroup reads digits with the given decimal mark, and any one other mark between thousands.
func ungroup(digits, mark string) (plain string, ok bool) {
	whole, decimals, marked := strings.Cut(digits, mark)
	if marked && !IsDigits(decimals) {
		return "", false
	}
	if at := strings.IndexFunc(whole, func(r rune) bool { return !unicode.IsDigit(r) }); at >= 0 {
		between := whole[at : at+1]
		if !thousands.MatchString(strings.ReplaceAll(whole, between, "_")) {
			return "", false
		}
		whole = strings.ReplaceAll(whole, between, "")
	}
	if marked {
		return whole + "." + decimals, true
	}
	return whole, true
}

// NumberStyle settles the numbers with two readings, for one column or one matrix.
type NumberStyle struct {
	Field string
	// Own are the marks that its other numbers prove, and around those of the other columns.
	Own, Around DecimalMarks
}

// Observe notes which decimal mark a cell proves, if any.
func (n *NumberStyle) Observe(cell Cell) {
	if cell.Kind == TextCell && strings.ContainsAny(cell.Text, ".,") {
		n.Own |= ParseWritten(cell.Text).evidence()
	}
}

// numberWord returns a cell's number as Go spells it.
func (s *Sheet) numberWord(row Row, cell Cell, style *NumberStyle) source.Line {
	text := s.TextOf(row, cell, style.Field)
	if cell.Kind != TextCell {
		return source.Line{Number: row.Number, Text: text}
	}
	n := ParseWritten(text)
	switch {
	case n.ByPoint == "" && n.ByComma == "":
		s.FailAt(row, cell.Column, style.Field, "%s", notANumber(text))
	case n.ByPoint == "" || n.isAmbiguous() && s.settle(row, cell, n, style) == decimalComma:
		return source.Line{Number: row.Number, Text: n.ByComma}
	}
	return source.Line{Number: row.Number, Text: n.ByPoint}
}

// IsNumber reports whether a cell holds a number, with or without a unit.
func IsNumber(cell Cell) bool {
	if cell.Kind != TextCell {
		return cell.Kind == numberCell
	}
	n := ParseWritten(cell.Text)
	return n.ByPoint != "" || n.ByComma != ""
}

func notANumber(text string) string {
	switch _, isClock := ParseClock(text); {
	case text == "":
		return "the cell is empty"
	case isClock:
		return source.Quote(text) + " is written as a time, which this column cannot hold; give a plain number"
	case strings.HasPrefix(text, "="):
		return source.Quote(text) + " is a formula; save the table with the values that its formulas give"
	}
	return source.Quote(text) + " is not a number"
}

// settle chooses the decimal mark of a number with two readings, or fails.
func (s *Sheet) settle(row Row, cell Cell, n WrittenNumber, style *NumberStyle) DecimalMarks {
	pointed := strings.Contains(cell.Text, ".")
	switch {
	case style.Own.isOne():
		return style.Own
	case style.Own == 0 && style.Around.isOne():
		return style.Around
	case style.Own|style.Around == 0 && pointed && s.Separator == ',':
		// Where decimals have a comma, fields are not separated by one.
		return decimalPoint
	case style.Own|style.Around == 0 && pointed && s.Separator == '\t':
		if !s.assumedPoint {
			s.assumedPoint = true
			s.Warnf(row.Number, style.Field, "the point in %s is taken to mark decimals, not thousands", source.Quote(cell.Text))
		}
		return decimalPoint
	}
	s.FailAt(row, cell.Column, style.Field, "%s could be %s or %s, and the other numbers do not tell; write it without a thousands separator, or with a fourth decimal",
		source.Quote(cell.Text), n.ByPoint, n.ByComma)
	return decimalPoint
}

// NumberAt parses a cell with one of the source's parsers, such as number or amount.
func (s *Sheet) NumberAt(row Row, cell Cell, style *NumberStyle, parse func(source.Line, string) float64) float64 {
	word := s.numberWord(row, cell, style)
	var value float64
	s.at(row, cell.Column, func(line int) { value = parse(source.Line{Number: line, Text: word.Text}, style.Field) })
	return value
}
