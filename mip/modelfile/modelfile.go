// Package modelfile writes a model in the text formats that solvers read. It keeps to the part
// of each format on which they agree: no ranges, and no bound left to a default that differs.
package modelfile

import (
	"bufio"
	"io"
	"math"
	"strconv"
	"strings"

	"github.com/fleetbound/fleetbound/mip"
)

// Format is a kind of model file.
type Format int

const (
	// CPLEX is the LP format of CPLEX, which cbc reads.
	CPLEX Format = iota
	// LPSolve is lp_solve's own LP format.
	LPSolve
	// MPS is free MPS, in which names may be long.
	MPS
)

const (
	// MaxName is the longest name of a row or column. CBC takes 100 characters, and a row with
	// two limits gets a suffix.
	MaxName = 96
	// lineWidth is where lines break. Readers have buffers of a few hundred characters, and
	// would take the rest of a longer comment for a part of the model.
	lineWidth = 100
	// objective is the name of the cost row.
	objective = "cost"
)

// Write writes a model that has a column, under comments that may hold any text.
//
// The names must be distinct and no keyword of a format, begin with a letter other than e, and
// go on with letters, digits and "_.#". A row with two limits becomes NAME_min and NAME_max.
func Write(w io.Writer, format Format, name string, comments []string, model *mip.Model) error {
	f := &file{Writer: bufio.NewWriter(w), model: model}
	switch format {
	case CPLEX:
		f.comment(`\`, comments)
		f.cplex()
	case LPSolve:
		f.comment("//", comments)
		f.lpSolve()
	case MPS:
		f.comment("*", comments)
		f.mps(name)
	}
	return f.Flush()
}

// file keeps its first error for Flush.
type file struct {
	*bufio.Writer
	model *mip.Model
}

// line writes words with spaces between them.
func (f *file) line(words ...string) {
	_, _ = f.WriteString(strings.Join(words, " ") + "\n")
}

// wrapped writes words on as many lines as they need.
func (f *file) wrapped(words []string) {
	for lead := ""; len(words) > 0; lead = "   " {
		count, width := 1, len(lead)+1+len(words[0])
		for ; count < len(words) && width+1+len(words[count]) <= lineWidth; count++ {
			width += 1 + len(words[count])
		}
		f.line(lead, strings.Join(words[:count], " "))
		words = words[count:]
	}
}

// comment writes printable ASCII only, so that no text can end its comment.
func (f *file) comment(mark string, comments []string) {
	for _, text := range comments {
		text = strings.Map(func(r rune) rune {
			if r < ' ' || r > '~' {
				return '?'
			}
			return r
		}, text)
		for text = strings.TrimSpace(text); text != ""; {
			end := min(len(text), lineWidth)
			if space := strings.LastIndexByte(text[:end], ' '); end < len(text) && space > 0 {
				end = space
			}
			f.line(mark, text[:end])
			text = strings.TrimSpace(text[end:])
		}
	}
}

// side is a row with a single limit.
type side struct {
	name     string
	relation string
	limit    float64
}

func sides(row mip.Row) []side {
	hasLower, hasUpper := !math.IsInf(row.Lower, -1), !math.IsInf(row.Upper, 1)
	switch {
	case row.Lower == row.Upper:
		return []side{{row.Name, "=", row.Lower}}
	case hasLower && hasUpper:
		return []side{{row.Name + "_min", ">=", row.Lower}, {row.Name + "_max", "<=", row.Upper}}
	case hasLower:
		return []side{{row.Name, ">=", row.Lower}}
	case hasUpper:
		return []side{{row.Name, "<=", row.Upper}}
	}
	return nil
}

func isBinary(c *mip.Column) bool { return c.Integer && c.Lower == 0 && c.Upper == 1 }

// number has 15 digits, which leaves out the noise of binary arithmetic.
func number(value float64) string {
	if value == 0 {
		return "0" // and never −0
	}
	return strconv.FormatFloat(value, 'g', 15, 64)
}
