package formats

import (
	"regexp"
	"strings"
	"unicode"

	"golang.org/x/text/width"
)

// decimalMarks is a set of the two characters that may start a number's decimals.
type decimalMarks uint8

const (
	decimalPoint decimalMarks = 1 << iota
	decimalComma
)

func (m decimalMarks) isOne() bool { return m == decimalPoint || m == decimalComma }

// writtenNumber is a number as people write it. "1,234" has two readings.
type writtenNumber struct {
	// byPoint and byComma spell it as Go does, if that is the decimal mark; else they are empty.
	byPoint, byComma string
	// unit is what stood around it.
	unit string
}

// evidence returns the decimal mark that the number must have, if there is just one.
func (n writtenNumber) evidence() decimalMarks {
	switch {
	case n.byPoint != "" && n.byComma == "":
		return decimalPoint
	case n.byPoint == "" && n.byComma != "":
		return decimalComma
	}
	return 0
}

func (n writtenNumber) isAmbiguous() bool {
	return n.byPoint != "" && n.byComma != "" && n.byPoint != n.byComma
}

func isDigits(text string) bool { return text != "" && strings.Trim(text, "0123456789") == "" }

var (
	numberSigns = strings.NewReplacer("−", "-", "–", "-", "\u00a0", " ", "\u202f", " ", "\u2009", " ", "’", "'")
	// numberParts are a sign, a unit, a sign, digits with their marks, an exponent and a unit.
	// Prices such as "35,-" have a dash for their decimals.
	numberParts = regexp.MustCompile(`^([+-]?) *(?:([\pL\p{Sc}]+)\.?? *)?([+-]?)([.,]?\d(?:[\d.,' ]*\d)?)(?:[.,]-{0,2})?([eE][+-]?\d+)? *([\pL\p{Sc}].*)?$`)
	// thousands is a whole number in groups of three or, as in India, of two and then three.
	thousands = regexp.MustCompile(`^[1-9]\d{0,2}(?:_\d{3})+$|^[1-9]\d?(?:_\d\d)+_\d{3}$`)
)

// parseWritten returns no reading for a text that is not a number.
func parseWritten(text string) writtenNumber {
	// Most numbers are plain, and a matrix has millions.
	if whole, decimals, pointed := strings.Cut(text, "."); isDigits(whole) && !pointed {
		return writtenNumber{byPoint: text, byComma: text}
	} else if isDigits(whole) && isDigits(decimals) && len(decimals) != len("000") {
		return writtenNumber{byPoint: text}
	}
	parts := numberParts.FindStringSubmatch(numberSigns.Replace(width.Fold.String(text)))
	if parts == nil {
		return writtenNumber{}
	}
	sign, digits, exponent := parts[1]+parts[3], parts[4], parts[5]
	n := writtenNumber{unit: strings.TrimSpace(parts[2] + " " + parts[6])}
	if _, only := unitsIn(n.unit); len(sign) > 1 || n.unit != "" && !only || !isCurrency(parts[2]) {
		return writtenNumber{}
	}
	if plain, ok := ungroup(digits, "."); ok {
		n.byPoint = sign + plain + exponent
	}
	if plain, ok := ungroup(digits, ","); ok {
		n.byComma = sign + plain + exponent
	}
	return n
}

// isCurrency holds for what may stand before a number, which may be nothing.
func isCurrency(prefix string) bool {
	return prefix == "" || unitNamed(squash(prefix)).measure == moneyMeasure
}

// ungroup reads digits with the given decimal mark, and any one other mark between thousands.
func ungroup(digits, mark string) (plain string, ok bool) {
	whole, decimals, marked := strings.Cut(digits, mark)
	if marked && !isDigits(decimals) {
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

// numberStyle settles the numbers with two readings, for one column or one matrix.
type numberStyle struct {
	field string
	// own are the marks that its other numbers prove, and around those of the other columns.
	own, around decimalMarks
	ledger      unitLedger
}

func (n *numberStyle) observe(cell sheetCell) {
	if cell.kind == textCell && strings.ContainsAny(cell.text, ".,") {
		n.own |= parseWritten(cell.text).evidence()
	}
}

// numberWord returns a cell's number as Go spells it.
func (s *sheet) numberWord(row sheetRow, cell sheetCell, style *numberStyle) line {
	text := s.textOf(row, cell, style.field)
	if cell.kind != textCell {
		return line{row.number, text}
	}
	n := parseWritten(text)
	if n.unit != "" && style.ledger != nil {
		style.ledger.note(s, row, cell.column, style.field, n.unit)
	}
	switch {
	case n.byPoint == "" && n.byComma == "":
		s.failAt(row, cell.column, style.field, "%s", notANumber(text))
	case n.byPoint == "" || n.isAmbiguous() && s.settle(row, cell, n, style) == decimalComma:
		return line{row.number, n.byComma}
	}
	return line{row.number, n.byPoint}
}

var clockTime = regexp.MustCompile(`^\d+(:\d\d){1,2}$`)

func notANumber(text string) string {
	switch {
	case text == "":
		return "the cell is empty"
	case clockTime.MatchString(text):
		return quote(text) + " is written as a time of day; give a plain number, such as the minutes"
	case strings.HasPrefix(text, "="):
		return quote(text) + " is a formula; save the table with the values that its formulas give"
	}
	return quote(text) + " is not a number"
}

// settle chooses the decimal mark of a number with two readings, or fails.
func (s *sheet) settle(row sheetRow, cell sheetCell, n writtenNumber, style *numberStyle) decimalMarks {
	pointed := strings.Contains(cell.text, ".")
	switch {
	case style.own.isOne():
		return style.own
	case style.own == 0 && style.around.isOne():
		return style.around
	case style.own|style.around == 0 && pointed && s.separator == ',':
		// Where decimals have a comma, fields are not separated by one.
		return decimalPoint
	case style.own|style.around == 0 && pointed && s.separator == '\t':
		if !s.assumedPoint {
			s.assumedPoint = true
			s.warnf(row.number, style.field, "the point in %s is taken to mark decimals, not thousands", quote(cell.text))
		}
		return decimalPoint
	}
	s.failAt(row, cell.column, style.field, "%s could be %s or %s, and the other numbers do not tell; write it without a thousands separator, or with a fourth decimal",
		quote(cell.text), n.byPoint, n.byComma)
	return decimalPoint
}

// numberAt parses a cell with one of the source's parsers, such as number or amount.
func (s *sheet) numberAt(row sheetRow, cell sheetCell, style *numberStyle, parse func(line, string) float64) float64 {
	word := s.numberWord(row, cell, style)
	s.column = cell.column
	value := parse(word, style.field)
	s.column = 0
	return value
}
