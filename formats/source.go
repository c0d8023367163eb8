package formats

import (
	"errors"
	"fmt"
	"io/fs"
	"math"
	"strconv"
	"strings"

	"github.com/fleetbound/fleetbound/vrp"
)

// source is a file being read. It keeps the first fault, so that a reader can take several
// values and then look at err once.
type source struct {
	name, text string
	// book is set, and text is empty, for a workbook.
	book *workbook
	// sheetTitle and column say where in a table the reading is, for messages.
	sheetTitle string
	column     int32
	err        error
	notes      []string
	// lineOf gives the line of a field of the model, by its JSON path.
	lineOf map[string]int
	// firstRounded is the first of the rounded demands and capacities.
	firstRounded    *Error
	rounded         int
	guessedEncoding bool
}

func unreadable(name string, err error) error {
	cause := err
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		cause = pathErr.Err
	}
	return &Error{File: name, Cause: cause.Error(), Err: err}
}

func (s *source) errorf(line int, field, format string, args ...any) *Error {
	fault := &Error{File: s.name, Sheet: s.sheetTitle, Line: line, Field: field, Cause: fmt.Sprintf(format, args...)}
	if s.column > 0 {
		fault.Cell = cellName(line, s.column)
	}
	return fault
}

func (s *source) warnf(line int, field, format string, args ...any) {
	s.notes = append(s.notes, s.errorf(line, field, format, args...).Error())
}

// failf records a fault unless there is one already.
func (s *source) failf(line int, field, format string, args ...any) {
	if s.err == nil {
		s.err = s.errorf(line, field, format, args...)
	}
}

// blame names the customer in the recorded fault, if there is one.
func (s *source) blame(customer string) {
	if fault, ok := errors.AsType[*Error](s.err); ok {
		fault.Customer = customer
	}
}

// locate adds the line and the customer to an error of vrp's validation.
func (s *source) locate(err error, in *vrp.Instance) error {
	fault, ok := errors.AsType[*vrp.FieldError](err)
	if !ok {
		return unreadable(s.name, err)
	}
	located := &Error{File: s.name, Field: fault.Field, Cause: fault.Cause, Err: err}
	for path := fault.Field; path != "" && located.Line == 0; path = path[:max(0, strings.LastIndexAny(path, ".["))] {
		located.Line = s.lineOf[path]
	}
	var i int
	if _, err := fmt.Sscanf(fault.Field, "customers[%d]", &i); err == nil {
		located.Customer = in.Customers[i].ID
	}
	if !isJSON(s.text) && located.Line > 0 { // a JSON path would mean nothing to this file's author
		located.Field = fault.Field[strings.LastIndex(fault.Field, ".")+1:]
	}
	return located
}

func indexed(path string, i int) string { return path + "[" + strconv.Itoa(i) + "]" }

// number parses a finite decimal number.
func (s *source) number(word line, field string) float64 {
	value, err := strconv.ParseFloat(word.text, 64)
	switch {
	case errors.Is(err, strconv.ErrRange):
		s.failf(word.number, field, "%s is too large", quote(word.text))
	case err != nil && strings.Contains(word.text, ","):
		s.failf(word.number, field, "%s is not a number; write decimals with a point, and no commas", quote(word.text))
	case err != nil || math.IsNaN(value) || math.IsInf(value, 0) || !isDecimal(word.text):
		s.failf(word.number, field, "%s is not a number", quote(word.text))
	default:
		return value
	}
	return 0
}

// isDecimal rules out the spellings that only Go takes for numbers.
func isDecimal(text string) bool {
	for i := range len(text) {
		if c := text[i]; c == '_' || c == 'x' || c == 'X' {
			return false
		}
	}
	return true
}

// count parses a whole number from 0 to limit.
func (s *source) count(word line, field string, limit int) int {
	switch value := s.number(word, field); {
	case value != math.Trunc(value):
		s.failf(word.number, field, "%s is not a whole number", shorten(word.text))
	case value < 0:
		s.failf(word.number, field, "%s is negative", shorten(word.text))
	case value > float64(limit):
		s.failf(word.number, field, "%s is more than the limit of %d", shorten(word.text), limit)
	default:
		return int(value)
	}
	return 0
}

// exactDecimals is how many decimals of a demand or a capacity the model keeps.
const exactDecimals = 9

// amount parses a demand or a capacity, and notes where the model will not hold it exactly.
func (s *source) amount(word line, field string) float64 {
	value := s.number(word, field)
	held := strconv.FormatFloat(value, 'f', -1, 64)
	var cause string
	switch _, decimals, _ := strings.Cut(held, "."); {
	case len(decimals) > exactDecimals:
		cause = "is rounded to nine decimals"
	case significantDigits(held) != significantDigits(word.text):
		cause = "has too many digits and is rounded to " + held
	default:
		return value
	}
	if s.rounded++; s.rounded == 1 {
		s.firstRounded = s.errorf(word.number, field, "%s %s", shorten(word.text), cause)
	}
	return value
}

func significantDigits(number string) string {
	mantissa, _, _ := strings.Cut(strings.ToLower(number), "e")
	return strings.Trim(strings.Replace(mantissa, ".", "", 1), "+-0")
}

func (s *source) warnings() []string {
	var warnings []string
	if s.guessedEncoding {
		warnings = append(warnings, s.errorf(0, "", "the file is not UTF-8, so its names are read as Windows-1252; --encoding names another code page").Error())
	}
	if s.rounded == 1 {
		warnings = append(warnings, s.firstRounded.Error())
	} else if s.rounded > 1 {
		warnings = append(warnings, fmt.Sprintf("%v (%d demands and capacities are rounded in all)", s.firstRounded, s.rounded))
	}
	return append(warnings, s.notes...)
}

// columns splits a row into one word for each name. After a fault the words are empty.
func (s *source) columns(row line, field string, names ...string) []line {
	words := make([]line, len(names))
	if found := countWords(row.text); found != len(names) {
		s.failf(row.number, field, "expected the %d values %q, found %d", len(names), strings.Join(names, " "), found)
		return words
	}
	for i, word := range strings.Fields(row.text) {
		words[i] = line{row.number, word}
	}
	return words
}

// formatVersion is the newest version of the JSON formats and of the solution file.
const formatVersion = 1

func (s *source) checkVersion(word line, field string) {
	if version := s.count(word, field, maxCount); version != formatVersion {
		s.failf(word.number, field, "the file has version %d, and this fleetbound reads version %d", version, formatVersion)
	}
}
