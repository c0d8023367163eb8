// Package formats reads instances and plans from files, and writes solutions.
//
// An instance is JSON, a classic fleet-mix table, VRPLIB, TSPLIB, DLP, Solomon's, Cordeau's or VROOM's format,
// a workbook or a set of CSV tables, and is recognised by its content. A rule that the model lacks,
// such as breaks, is refused and never dropped.
package formats

import (
	"fmt"
	"io"
	"path/filepath"
	"slices"
	"strings"

	"golang.org/x/text/encoding"

	"github.com/fleetbound/fleetbound/formats/internal/classic"
	"github.com/fleetbound/fleetbound/formats/internal/cordeau"
	"github.com/fleetbound/fleetbound/formats/internal/dlp"
	"github.com/fleetbound/fleetbound/formats/internal/jsonfile"
	"github.com/fleetbound/fleetbound/formats/internal/planfile"
	"github.com/fleetbound/fleetbound/formats/internal/sheet"
	"github.com/fleetbound/fleetbound/formats/internal/solomon"
	"github.com/fleetbound/fleetbound/formats/internal/source"
	"github.com/fleetbound/fleetbound/formats/internal/tables"
	"github.com/fleetbound/fleetbound/formats/internal/vroom"
	"github.com/fleetbound/fleetbound/formats/internal/vrplib"
	"github.com/fleetbound/fleetbound/vrp"
)

// The largest input that is read; see also vrp.MaxCustomers and vrp.MaxVehicleTypes.
const (
	// MaxFileBytes is 512 MiB, which leaves room for the largest matrix with entries of four digits.
	MaxFileBytes = source.MaxFileBytes
	// MaxMatrixCustomers is 10,000, which keeps a distance matrix to 800 MB.
	MaxMatrixCustomers = source.MaxMatrixCustomers
	// MaxNesting is how deep JSON arrays and objects may nest: 32 levels, of which the formats need four.
	MaxNesting = source.MaxNesting
)

// instanceFormats are tried in order; the first that recognises a text reads it.
var instanceFormats = []struct {
	recognises func(text string) bool
	read       func(*source.File) (*vrp.Instance, error)
}{
	{jsonfile.Recognises, jsonfile.Read},
	{solomon.Recognises, solomon.Read},
	{cordeau.Recognises, cordeau.Read},
	{classic.Recognises, classic.Read},
	{dlp.Recognises, dlp.Read},
	{vrplib.Recognises, vrplib.Read},
}

// Read reads and validates an instance, and returns it with warnings for the user. The name
// appears in messages, and names an instance that has no name. Every error is an *Error.
func Read(r io.Reader, name string) (*vrp.Instance, []string, error) {
	src, err := sheet.Read(r, name, 0, nil)
	if err != nil {
		return nil, nil, public(err)
	}
	return unexplained(readInstance(src, tables.Companions{}, nil))
}

// ReadFile is Read for the file at a path.
func ReadFile(path string) (*vrp.Instance, []string, error) { return ReadFiles(path, Companions{}) }

// Companions is what may go with an instance's file. Any of it may be empty.
type Companions struct {
	// Fleet and Distances are the paths of tables that go with a table of customers. With a
	// workbook they take the place of its sheets. Fleet also replaces the vehicles of any other instance.
	Fleet, Distances string
	// Encoding names the code page of the files that are not Unicode, such as "windows-1250".
	Encoding string
	// Depots and Durations are paths like Distances.
	Depots, Durations string
	// Columns says what the tables' columns are, in lines of HEADING=FIELD such as "cost_b=fixed_cost".
	Columns string
	// Ignore has, on each line, the heading of a column or the title of a sheet that is no rule.
	Ignore string
	// Depot is the depot of a table of customers: a row's id, or a position as "X,Y" or "LAT,LON".
	Depot string
	// Roads, if it is not nil, gives the distances and the durations.
	Roads RoadMap
}

// ReadFiles is ReadFile for an instance in several files, as a CSV table of customers needs.
func ReadFiles(path string, with Companions) (*vrp.Instance, []string, error) {
	return unexplained(ReadExplained(path, with))
}

func unexplained(read *Reading, err error) (*vrp.Instance, []string, error) {
	if err != nil {
		return nil, nil, err
	}
	return read.Instance, read.Warnings, nil
}

// Reading is an instance, with all that its user should know of how it was read.
type Reading struct {
	Instance *vrp.Instance
	// Warnings name what was not read or is in doubt. Notes are sentences on the rest, such as which row is the depot.
	Warnings, Notes []string
	// Columns has each column of the tables that holds a value, and each matrix.
	Columns []Column
}

// Column says what became of a table's column.
type Column struct {
	// Table is a sheet's title or a file's name, and Place a column such as "D" or a single cell. A matrix has no Place and no Heading.
	Table, Place, Heading string
	// Field is "" if the column is not read. Unit is such as "kg" or "h, converted to min", or "" if none is known.
	Field, Unit string
}

// ReadExplained is ReadFiles, and also says how the files were read.
func ReadExplained(path string, with Companions) (*Reading, error) {
	var codePage encoding.Encoding
	if with.Encoding != "" {
		if codePage = source.CodePageNamed(with.Encoding); codePage == nil {
			return nil, public(source.Unreadable(path, fmt.Errorf("unknown encoding %s; give a name such as windows-1250, cp850, macintosh or shift_jis", source.Quote(with.Encoding))))
		}
	}
	var sources [5]*sheet.Document
	for i, path := range []string{path, with.Fleet, with.Depots, with.Distances, with.Durations} {
		if i > 0 && path == "" {
			continue
		}
		var err error
		if sources[i], err = sheet.Open(path, codePage); err != nil {
			return nil, public(err)
		}
	}
	return readInstance(sources[0], tables.Companions{
		Fleet: sources[1], Depots: sources[2], Distances: sources[3], Durations: sources[4], Columns: with.Columns, Ignore: with.Ignore, Depot: with.Depot,
	}, with.Roads)
}

// readInstance takes roads that may be nil.
func readInstance(src *sheet.Document, with tables.Companions, roads RoadMap) (*Reading, error) {
	if src.Book == nil && vroom.Recognises(src.Text) {
		read, err := readVROOM(src.File, with, roads)
		return read, public(err)
	}
	if roads != nil {
		with.OnRoads = slices.Contains(roads.Profiles(), "")
		with.Profiles = slices.DeleteFunc(slices.Clone(roads.Profiles()), func(name string) bool { return name == "" })
	}
	if with.OnRoads && (with.Distances != nil || with.Durations != nil) {
		return nil, public(src.Errorf(0, "", "--osrm gives the distances and the durations, so leave out --distances and --durations"))
	}
	read, err := readByContent(src, with)
	if err == nil && roads != nil {
		err = read.takeRoads(src.File, roads)
	}
	return read, public(err)
}

// ofTables takes what package tables has read.
func ofTables(read *tables.Reading, err error) (*Reading, error) {
	if err != nil {
		return nil, err
	}
	copied := &Reading{Instance: read.Instance, Warnings: read.Warnings, Notes: read.Notes}
	for _, c := range read.Columns {
		copied.Columns = append(copied.Columns, Column(c))
	}
	return copied, nil
}

// readByContent recognises the format, and calls its reader.
func readByContent(src *sheet.Document, with tables.Companions) (*Reading, error) {
	if src.Book != nil {
		return ofTables(tables.Read(src, with))
	}
	untouched := &sheet.Document{File: new(*src.File)}
	for _, format := range instanceFormats {
		if !format.recognises(src.Text) {
			continue
		}
		in, err := readWhole(src.File, format.read, with.Profiles)
		switch {
		case err != nil && tables.Recognises(untouched.Text, false): // whose title is like the start of this format
			return ofTables(tables.Read(untouched, with))
		case err != nil:
			return nil, err
		}
		return accompany(in, src.File, with)
	}
	if format, rules := source.ForeignFormat(src.Text); format != "" && !tables.Recognises(src.Text, false) {
		return nil, src.Errorf(0, "", "this is a %s file; %s", format, source.Unmodelled(rules))
	}
	if !strings.Contains(src.Text, "\n"+source.MarkdownFence) && (with.Fleet != nil || tables.Recognises(src.Text, true)) {
		return ofTables(tables.Read(src, with))
	}
	return nil, unrecognised(src.File)
}

// accompany applies the only table that a whole instance takes, which is a fleet.
func accompany(in *vrp.Instance, src *source.File, with tables.Companions) (*Reading, error) {
	switch {
	case with.Depots != nil || with.Distances != nil || with.Durations != nil || with.Depot != "":
		return nil, src.Errorf(0, "", "--depot, --depots, --distances and --durations go with a table of customers, and this file is a whole instance")
	case with.Fleet == nil && with.Columns+with.Ignore != "":
		return nil, src.Errorf(0, "", "--column and --ignore go with a table, and this file is a whole instance")
	case with.Fleet == nil:
		return &Reading{Instance: in, Warnings: src.Warnings()}, nil
	case !src.IsJSON && slices.Contains(in.Rules(), vrp.RuleAllowedTypes):
		return nil, src.Errorf(0, "", "--fleet cannot replace vehicles that have their own lists of customers; convert the file to JSON or tables, and edit those")
	}
	read, err := ofTables(tables.ReplaceFleet(in, with))
	if err == nil {
		read.Warnings = append(src.Warnings(), read.Warnings...)
	}
	return read, err
}

// readWhole takes the names of the profiles whose roads are yet to be measured.
func readWhole(src *source.File, read func(*source.File) (*vrp.Instance, error), profiles []string) (*vrp.Instance, error) {
	in, err := read(src)
	if err != nil {
		return nil, err
	}
	in.Profiles = tables.WithProfiles(in.Profiles, profiles)
	if err := in.Validate(); err != nil {
		return nil, src.Locate(err, in)
	}
	if in.Name == "" {
		in.Name = strings.TrimSuffix(filepath.Base(src.Name), filepath.Ext(src.Name))
	}
	return in, nil
}

// readVROOM lets the reader measure the roads, since VROOM's costs depend on them.
func readVROOM(src *source.File, with tables.Companions, roads RoadMap) (*Reading, error) {
	if with.Fleet != nil {
		return nil, src.Errorf(0, "", "--fleet cannot replace VROOM's vehicles, whose costs decide what the distances are; convert the file to JSON, and edit that")
	}
	var notes []string
	in, err := readWhole(src, func(src *source.File) (in *vrp.Instance, err error) {
		in, notes, err = vroom.Read(src, roads)
		return in, err
	}, nil)
	if err != nil {
		return nil, err
	}
	read, err := accompany(in, src, with)
	if err == nil {
		read.Notes = notes
	}
	return read, err
}

func unrecognised(src *source.File) error {
	if before, _, fenced := strings.Cut(src.Text, source.MarkdownFence); fenced {
		return src.Errorf(1+strings.Count(before, "\n"), "", "the file has a Markdown fence (%s) and text outside it; keep only what is inside", source.MarkdownFence)
	}
	first, _ := source.NewLines(src.Text).Next()
	return src.Errorf(first.Number, "", "this is not a JSON, classic, VRPLIB, TSPLIB, DLP, Solomon, Cordeau or VROOM instance, nor a table with headings such as id, x, y and demand: it starts with %s", source.Quote(first.Text))
}

// PlanFile is a plan as a file states it, whether or not it obeys the rules.
type PlanFile struct {
	// Plan has the file's routes in order, empty ones included. A route has Type -1 where the
	// file leaves a choice of its vehicle.
	Plan vrp.Plan
	// ClaimedCost is the cost that the file states, or nil. It is not verified.
	ClaimedCost *float64
	// Violations has one for each customer id or vehicle type that the instance lacks. Plan
	// is without them, and the file is not a valid plan whatever Instance.Check says of Plan.
	Violations []vrp.Violation
}

// ReadPlanFile reads a result in JSON, of which it needs only "routes" with their
// "customers", a VRPLIB solution, a TSPLIB tour, a solution in Cordeau's format, a list of stops as a table, what LKH,
// OR-Tools, vrpy or VROOM prints, or lines of customer ids. Every error is an *Error.
func ReadPlanFile(path string, in *vrp.Instance) (PlanFile, error) {
	file, err := planfile.ReadFile(path, in)
	return PlanFile(file), public(err)
}
