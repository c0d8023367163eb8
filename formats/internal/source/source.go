// Package source has what all readers share: a file's text, its numbers, the limits on its size,
// and errors that name the place at fault.
package source

import (
	"errors"
	"fmt"
	"io/fs"
	"math"
	"strconv"
	"strings"

	"github.com/fleetbound/fleetbound/vrp"
)

// File is a file being read. It keeps the first fault, so that a reader can take several
// values and then look at err once.
type File struct {
	Name, Text string
	// SheetTitle and column say where in a table the reading is, for messages.
	SheetTitle string
	Column     int32
	Err        error
	notes      []string
	// LineOf gives the line of a field of the model, by its JSON path.
	LineOf map[string]int
	// firstRounded is the first of the rounded demands and capacities.
	firstRounded    *Error
	rounded         int
	GuessedEncoding bool
	// IsJSON says that messages may name a field by its JSON path.
	IsJSON bool
}

// Unreadable returns an *Error for a whole file.
func Unreadable(name string, err error) error {
	cause := err
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		cause = pathErr.Err
	}
	return &Error{File: name, Cause: cause.Error(), Err: err}
}

// Errorf returns an error at a line, and in a table at the current sheet and column.
func (s *File) Errorf(line int, field, format string, args ...any) *Error {
	fault := &Error{File: s.Name, Sheet: s.SheetTitle, Line: line, Field: field, Cause: fmt.Sprintf(format, args...)}
	if s.Column > 0 {
		fault.Cell = CellName(line, s.Column)
	}
	return fault
}

// Warnf records a warning.
func (s *File) Warnf(line int, field, format string, args ...any) {
	s.notes = append(s.notes, s.Errorf(line, field, format, args...).Error())
}

// Failf records a fault unless there is one already.
func (s *File) Failf(line int, field, format string, args ...any) {
	if s.Err == nil {
		s.Err = s.Errorf(line, field, format, args...)
	}
}

// NameCustomer names the customer in the recorded fault, if there is one.
func (s *File) NameCustomer(customer string) {
	if fault, ok := errors.AsType[*Error](s.Err); ok {
		fault.Customer = customer
	}
}

// Locate adds the line and the customer to an error of vrp's validation.
func (s *File) Locate(err error, in *vrp.Instance) error {
	fault, ok := errors.AsType[*vrp.FieldError](err)
	if !ok {
		return Unreadable(s.Name, err)
	}
	located := &Error{File: s.Name, Field: fault.Field, Cause: fault.Cause, Err: err}
	for path := fault.Field; path != "" && located.Line == 0; path = path[:max(0, strings.LastIndexAny(path, ".["))] {
		located.Line = s.LineOf[path]
	}
	var i int
	if _, err := fmt.Sscanf(fault.Field, "customers[%d]", &i); err == nil {
		located.Customer = in.Customers[i].ID
	}
	if !s.IsJSON && located.Line > 0 { // a JSON path would mean nothing to this file's author
		located.Field = fault.Field[strings.LastIndex(fault.Field, ".")+1:]
	}
	return located
}

// Indexed gives the JSON path of a list's entry.
func Indexed(path string, i int) string { return path + "[" + strconv.Itoa(i) + "]" }

// Number parses a finite decimal number.
func (s *File) Number(word Line, field string) float64 {
	value, err := strconv.ParseFloat(word.Text, 64)
	switch {
	case errors.Is(err, strconv.ErrRange):
		s.Failf(word.Number, field, "%s is too large", Quote(word.Text))
	case err != nil && strings.Contains(word.Text, ","):
		s.Failf(word.Number, field, "%s is not a number; write decimals with a point, and no commas", Quote(word.Text))
	case err != nil || math.IsNaN(value) || math.IsInf(value, 0) || !IsDecimal(word.Text):
		s.Failf(word.Number, field, "%s is not a number", Quote(word.Text))
	default:
		return value
	}
	return 0
}

// IsDecimal rules out the spellings that only Go takes for numbers.
func IsDecimal(text string) bool {
	return !strings.ContainsFunc(text, func(r rune) bool { return r == '_' || r == 'x' || r == 'X' })
}

// Count parses a whole number from 0 to limit.
func (s *File) Count(word Line, field string, limit int) int {
	switch value := s.Number(word, field); {
	case value != math.Trunc(value):
		s.Failf(word.Number, field, "%s is not a whole number", Shorten(word.Text))
	case value < 0:
		s.Failf(word.Number, field, "%s is negative", Shorten(word.Text))
	case value > float64(limit):
		s.Failf(word.Number, field, "%s is more than the limit of %d", Shorten(word.Text), limit)
	default:
		return int(value)
	}
	return 0
}

// exactDecimals is how many decimals of a demand or a capacity the model keeps.
const exactDecimals = 9

// Amount parses a demand or a capacity, and notes where the model will not hold it exactly.
func (s *File) Amount(word Line, field string) float64 {
	value := s.Number(word, field)
	held := strconv.FormatFloat(value, 'f', -1, 64)
	var cause string
	switch _, decimals, _ := strings.Cut(held, "."); {
	case len(decimals) > exactDecimals:
		cause = "is rounded to nine decimals"
	case significantDigits(held) != significantDigits(word.Text):
		cause = "has too many digits and is rounded to " + held
	default:
		return value
	}
	if s.rounded++; s.rounded == 1 {
		s.firstRounded = s.Errorf(word.Number, field, "%s %s", Shorten(word.Text), cause)
	}
	return value
}

func significantDigits(number string) string {
	mantissa, _, _ := strings.Cut(strings.ToLower(number), "e")
	return strings.Trim(strings.Replace(mantissa, ".", "", 1), "+-0")
}

// Warnings returns all that the user should be told about the file.
func (s *File) Warnings() []string {
	var warnings []string
	if s.GuessedEncoding {
		warnings = append(warnings, s.Errorf(0, "", "the file is not UTF-8, so its names are read as Windows-1252; --encoding names another code page").Error())
	}
	if s.rounded == 1 {
		warnings = append(warnings, s.firstRounded.Error())
	} else if s.rounded > 1 {
		warnings = append(warnings, fmt.Sprintf("%v (%d demands and capacities are rounded in all)", s.firstRounded, s.rounded))
	}
	return append(warnings, s.notes...)
}

// Columns splits a row into one word for each name. After a fault the words are empty.
func (s *File) Columns(row Line, field string, names ...string) []Line {
	words := make([]Line, len(names))
	if found := CountWords(row.Text); found != len(names) {
		s.Failf(row.Number, field, "expected the %d values %q, found %d", len(names), strings.Join(names, " "), found)
		return words
	}
	for i, word := range strings.Fields(row.Text) {
		words[i] = Line{row.Number, word}
	}
	return words
}

// CheckVersion fails unless a word is FormatVersion.
func (s *File) CheckVersion(word Line, field string) {
	if version := s.Count(word, field, MaxCount); version != FormatVersion {
		s.Failf(word.Number, field, "the file has version %d, and this fleetbound reads version %d", version, FormatVersion)
	}
}

// These limits are published by package formats, which gives their reasons.
const (
	MaxFileBytes       = 512 << 20
	MaxMatrixCustomers = 10_000
	MaxNesting         = 32
)

const (
	// MaxCount bounds whole numbers, so that they fit an int everywhere.
	MaxCount = 1<<31 - 1
	// MaxFurtherKinds is the model's limit on the kinds of load beside the first.
	MaxFurtherKinds = 20
	// MaxListed bounds the vehicles that a file lists, and the routes and visits of a plan.
	MaxListed = 1_000_000
)

// FormatVersion is the newest version of the JSON formats and of the solution file.
const FormatVersion = 1
