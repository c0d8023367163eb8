package bench

import (
	"cmp"
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/kballard/go-shellquote"
)

// The kinds of known value that promise more than a plan of that cost.
const (
	KindOptimal    = "optimal"
	KindInfeasible = "infeasible"
)

var kinds = []string{KindOptimal, "best-known", "upper-bound", KindInfeasible}

// Instance is a file, the flags under which it is read, and what is known of it. No run sees
// Value or Kind.
type Instance struct {
	Name  string   `json:"name"`
	File  string   `json:"file"`
	Flags []string `json:"flags"`
	Value *float64 `json:"value"`
	Kind  string   `json:"kind"`
}

func (c *Campaign) absolute(path string) string {
	if filepath.IsAbs(path) {
		return path
	}
	return filepath.Join(c.Base, path)
}

// resolveInstances lets a later entry for a name replace an earlier one of the same file and
// flags, so that one row of many can be given another value.
func (c *Campaign) resolveInstances() error {
	rows, err := c.readReferences()
	if err != nil {
		return err
	}
	var resolved []Instance
	places := map[string]int{}
	for _, entry := range c.Instances {
		found, err := c.expand(entry, rows)
		if err != nil {
			return fmt.Errorf("instance %q: %w", entry.File, err)
		}
		for _, in := range found {
			switch at, seen := places[in.Name]; {
			case !seen:
				places[in.Name], resolved = len(resolved), append(resolved, in)
			case resolved[at].File == in.File && slices.Equal(resolved[at].Flags, in.Flags):
				resolved[at] = in
			default:
				return fmt.Errorf("two different instances are named %q; give each a name", in.Name)
			}
		}
	}
	c.Instances = resolved
	return nil
}

// expand returns the rows that an entry matches, or else the entry's own file.
func (c *Campaign) expand(entry Instance, rows []Instance) (found []Instance, err error) {
	if entry.Value != nil {
		entry.Kind = cmp.Or(entry.Kind, "best-known")
	}
	if err := cmp.Or(entry.checkKnown(), checkNotReserved(entry.Flags)); err != nil {
		return nil, err
	}
	file := c.absolute(entry.File)
	for _, row := range rows {
		if !matches(entry.File, row.Name) && row.File != file {
			continue
		}
		// A row's value holds only under the row's flags.
		changed := entry.Flags != nil && !slices.Equal(entry.Flags, row.Flags)
		if changed {
			row.Flags = entry.Flags
		}
		if changed || entry.Kind != "" {
			row.Value, row.Kind = entry.Value, entry.Kind
		}
		row.Name = cmp.Or(entry.Name, row.Name)
		found = append(found, row)
	}
	if found != nil {
		return found, nil
	}
	switch info, err := os.Stat(file); {
	case err == nil && info.Mode().IsRegular():
		entry.Name, entry.File = cmp.Or(entry.Name, entry.File), file
		return []Instance{entry}, nil
	case c.References != "":
		return nil, fmt.Errorf("it is no file, and matches no row of %s", c.References)
	case err == nil:
		return nil, errors.New("it is not a regular file")
	default:
		return nil, errors.Unwrap(err)
	}
}

func (in *Instance) checkKnown() error {
	switch {
	case in.Kind == "" && in.Value == nil:
	case !slices.Contains(kinds, in.Kind):
		return fmt.Errorf("the kind %q is none of %s", in.Kind, strings.Join(kinds, ", "))
	case (in.Value == nil) != (in.Kind == KindInfeasible):
		return errors.New("an infeasible instance has no value, and any other kind has one")
	case in.Value != nil && !(*in.Value >= 0 && *in.Value <= math.MaxFloat64):
		return fmt.Errorf("the value %v is not a cost", *in.Value)
	}
	return nil
}

func (c *Campaign) readReferences() (rows []Instance, err error) {
	if c.References == "" {
		return nil, nil
	}
	path := c.absolute(c.References)
	text, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	table := csv.NewReader(strings.NewReader(strings.TrimPrefix(string(text), byteOrderMark)))
	header, _ := table.Read()
	for _, name := range []string{"file", "flags", "value", "kind"} {
		if !slices.Contains(header, name) {
			return nil, fmt.Errorf("%s:1: there is no column %q", c.References, name)
		}
	}
	for {
		cells, err := table.Read()
		if errors.Is(err, io.EOF) {
			return rows, nil
		} else if err != nil {
			return nil, fmt.Errorf("%s: %w", c.References, err)
		}
		row, err := referenceRow(func(column string) string { return cells[slices.Index(header, column)] })
		if err != nil {
			line, _ := table.FieldPos(0)
			return nil, fmt.Errorf("%s:%d: %w", c.References, line, err)
		}
		if !filepath.IsAbs(row.File) {
			row.File = filepath.Join(filepath.Dir(path), row.File)
		}
		rows = append(rows, row)
	}
}

func referenceRow(cell func(column string) string) (row Instance, err error) {
	row = Instance{Name: cell("file"), File: cell("file"), Kind: cell("kind")}
	if row.Flags, err = shellquote.Split(cell("flags")); err != nil {
		return row, fmt.Errorf("flags: %w", err)
	}
	if cell("value") != "" {
		value, err := strconv.ParseFloat(cell("value"), 64)
		if err != nil {
			return row, fmt.Errorf("the value %q is not a number", cell("value"))
		}
		row.Value = &value
	}
	return row, cmp.Or(row.checkKnown(), checkNotReserved(row.Flags))
}
