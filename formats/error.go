package formats

import (
	"errors"

	"github.com/fleetbound/fleetbound/formats/internal/source"
)

// Error says what is wrong with a file, and where.
type Error struct {
	File string
	// Sheet is the name of the sheet, in a workbook.
	Sheet string
	// Line counts from 1, and is 0 where no single line is at fault. In a workbook it is the row.
	Line int
	// Cell names the cell of a table, such as "D5". It may be empty.
	Cell string
	// Field is a JSON path such as "customers[3].demand", a VRPLIB keyword or a column.
	// It may be empty.
	Field string
	// Customer is the id of the customer at fault, if there is one.
	Customer string
	Cause    string
	// Err is the underlying error, such as fs.ErrNotExist or a *vrp.FieldError, or nil.
	Err error
}

// Error gives "file:line: field (customer "id"): cause", without control characters. For a table it
// also names the sheet and the cell.
func (e *Error) Error() string { return (*source.Error)(e).Error() }

// Unwrap returns Err.
func (e *Error) Unwrap() error { return e.Err }

// public turns a reader's error, if there is one, into an *Error.
func public(err error) error {
	if fault, ok := errors.AsType[*source.Error](err); ok {
		return (*Error)(fault)
	}
	return err
}
