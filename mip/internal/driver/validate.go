package driver

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/fleetbound/fleetbound/mip"
)

// HasFreeColumn reports whether some column has no lower bound, which lp_solve cannot take.
func HasFreeColumn(model *mip.Model) bool {
	return slices.ContainsFunc(model.Columns, func(c mip.Column) bool { return math.IsInf(c.Lower, -1) })
}

// validate refuses what would crash a solver.
func validate(model *mip.Model, options mip.Options) error {
	usable := func(lower, upper float64) bool { return lower < math.Inf(1) && upper > math.Inf(-1) }
	finite := func(value float64) bool { return math.Abs(value) < math.Inf(1) }
	if options.Cutoff != nil && math.IsNaN(*options.Cutoff) {
		return errors.New("the cutoff is not a number")
	}
	for i, row := range model.Rows {
		if !usable(row.Lower, row.Upper) {
			return fmt.Errorf("row %d has the bounds %g and %g", i, row.Lower, row.Upper)
		}
	}
	lastColumn := slices.Repeat([]int{-1}, len(model.Rows))
	for j, c := range model.Columns {
		if !usable(c.Lower, c.Upper) || !finite(c.Cost) {
			return fmt.Errorf("column %d has the cost %g and the bounds %g and %g", j, c.Cost, c.Lower, c.Upper)
		}
		if len(c.Entries.Index) != len(c.Entries.Value) {
			return fmt.Errorf("column %d has %d indices for %d values", j, len(c.Entries.Index), len(c.Entries.Value))
		}
		for k, i := range c.Entries.Index {
			switch {
			case i < 0 || int(i) >= len(model.Rows):
				return fmt.Errorf("column %d has an entry in row %d, which does not exist", j, i)
			case lastColumn[i] == j:
				return fmt.Errorf("column %d has two entries in row %d", j, i)
			case !finite(c.Entries.Value[k]):
				return fmt.Errorf("column %d has the entry %g in row %d", j, c.Entries.Value[k], i)
			}
			lastColumn[i] = j
		}
	}
	return nil
}
