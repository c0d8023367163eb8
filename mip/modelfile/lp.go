package modelfile

import (
	"math"

	"github.com/fleetbound/fleetbound/mip"
)

func (f *file) cplex() {
	f.line("Minimize")
	f.wrapped(f.sum(objective, f.costs()))
	f.line("Subject To")
	f.constraints("")
	f.line("Bounds")
	for j := range f.model.Columns {
		if c := &f.model.Columns[j]; needsBounds(c) {
			f.line("", bound(c.Lower, "inf"), "<=", c.Name, "<=", bound(c.Upper, "inf"))
		}
	}
	f.declare("Binaries", "Generals", "")
	f.line("End")
}

func (f *file) lpSolve() {
	const infinity = "1e30"
	f.wrapped(terminated(f.sum("min", f.costs()), ";"))
	f.line()
	f.constraints(";")
	f.line()
	// Without a name, a limit on one variable is a bound.
	for j := range f.model.Columns {
		if c := &f.model.Columns[j]; needsBounds(c) {
			f.line("", bound(c.Lower, infinity), "<=", c.Name, "<=", bound(c.Upper, infinity)+";")
		}
	}
	f.declare("bin", "int", ";")
}

// needsBounds is false for the default of both dialects, and where the declaration sets them.
func needsBounds(c *mip.Column) bool {
	return !isBinary(c) && (c.Lower != 0 || !math.IsInf(c.Upper, 1))
}

func bound(value float64, infinity string) string {
	switch {
	case math.IsInf(value, 1):
		return "+" + infinity
	case math.IsInf(value, -1):
		return "-" + infinity
	}
	return number(value)
}

// costs has a zero for each column that would otherwise appear in no sum.
func (f *file) costs() (costs mip.Sparse) {
	for j := range f.model.Columns {
		if c := &f.model.Columns[j]; c.Cost != 0 || len(c.Entries.Index) == 0 {
			costs.Append(j, c.Cost)
		}
	}
	return costs
}

func (f *file) constraints(end string) {
	byRow := make([]mip.Sparse, len(f.model.Rows))
	for j := range f.model.Columns {
		entries := f.model.Columns[j].Entries
		for at, i := range entries.Index {
			byRow[i].Append(j, entries.Value[at])
		}
	}
	for i, row := range f.model.Rows {
		for _, s := range sides(row) {
			f.wrapped(append(f.sum(s.name, byRow[i]), s.relation+" "+number(s.limit)+end))
		}
	}
}

// sum spells out a label and its terms. An empty sum is no valid syntax, so it gets a zero term.
func (f *file) sum(label string, terms mip.Sparse) []string {
	if len(terms.Index) == 0 {
		terms.Append(0, 0)
	}
	words := append(make([]string, 0, len(terms.Index)+2), label+":")
	for at, j := range terms.Index {
		factor := "+ "
		if terms.Value[at] < 0 {
			factor = "- "
		}
		if size := math.Abs(terms.Value[at]); size != 1 {
			factor += number(size) + " "
		}
		words = append(words, factor+f.model.Columns[j].Name)
	}
	return words
}

// declare lists the integer columns.
func (f *file) declare(binaryHeading, generalHeading, end string) {
	names := map[bool][]string{}
	for j := range f.model.Columns {
		if c := &f.model.Columns[j]; c.Integer {
			names[isBinary(c)] = append(names[isBinary(c)], c.Name)
		}
	}
	section := func(heading string, names []string) {
		if len(names) > 0 {
			f.line(heading)
			f.wrapped(terminated(names, end))
		}
	}
	section(binaryHeading, names[true])
	section(generalHeading, names[false])
}

func terminated(words []string, end string) []string {
	words[len(words)-1] += end
	return words
}
