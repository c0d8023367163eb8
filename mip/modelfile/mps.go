package modelfile

import (
	"math"

	"github.com/fleetbound/fleetbound/mip"
)

var rowKinds = map[string]string{"=": "E", ">=": "G", "<=": "L"}

func (f *file) mps(name string) {
	// Without the word FREE, cbc guesses from each line whether its fields have fixed places.
	f.line("NAME", name, "FREE")
	f.line("ROWS")
	f.line("", "N", objective)
	rows := make([][]side, len(f.model.Rows))
	for i, row := range f.model.Rows {
		rows[i] = sides(row)
		for _, s := range rows[i] {
			f.line("", rowKinds[s.relation], s.name)
		}
	}
	f.line("COLUMNS")
	f.mpsColumns(rows)
	f.line("RHS")
	for _, row := range rows {
		for _, s := range row {
			if s.limit != 0 {
				f.line("", "RHS", s.name, number(s.limit))
			}
		}
	}
	f.line("BOUNDS")
	for j := range f.model.Columns {
		f.mpsBounds(&f.model.Columns[j])
	}
	f.line("ENDATA")
}

func (f *file) mpsColumns(rows [][]side) {
	integer := false
	mark := func(wanted bool) {
		if wanted && !integer {
			f.line("", "MARKER", "'MARKER'", "'INTORG'")
		} else if integer && !wanted {
			f.line("", "MARKER", "'MARKER'", "'INTEND'")
		}
		integer = wanted
	}
	for j := range f.model.Columns {
		c := &f.model.Columns[j]
		mark(c.Integer)
		f.line("", c.Name, objective, number(c.Cost))
		for at, i := range c.Entries.Index {
			for _, s := range rows[i] {
				f.line("", c.Name, s.name, number(c.Entries.Value[at]))
			}
		}
	}
	mark(false)
}

// mpsBounds always states an integer column's upper bound: by default cbc takes 1, and lp_solve
// none. The lower bound comes first, since a negative upper bound on its own would remove it.
func (f *file) mpsBounds(c *mip.Column) {
	hasLower, hasUpper := !math.IsInf(c.Lower, -1), !math.IsInf(c.Upper, 1)
	switch {
	case !hasLower && !hasUpper:
		f.line("", "FR", "BOUND", c.Name)
		return
	case !hasLower:
		f.line("", "MI", "BOUND", c.Name)
	case c.Lower != 0:
		f.line("", "LO", "BOUND", c.Name, number(c.Lower))
	}
	if hasUpper {
		f.line("", "UP", "BOUND", c.Name, number(c.Upper))
	} else if c.Integer {
		f.line("", "PL", "BOUND", c.Name)
	}
}
