// Package formats reads instances and plans from files, and writes solutions.
//
// An instance is JSON, a classic fleet-mix table, VRPLIB, a workbook or a set of CSV tables, and is
// recognised by its content. A rule that the model lacks, such as time windows, is refused and
// never dropped.
package formats

import (
	"fmt"
	"io"
	"path/filepath"
	"strings"

	"golang.org/x/text/encoding"

	"github.com/fleetbound/fleetbound/vrp"
)

// instanceFormats are tried in order; the first that recognises a text reads it.
var instanceFormats = []struct {
	recognises func(text string) bool
	read       func(*source) (*vrp.Instance, error)
}{
	{isJSON, readJSON},
	{isClassic, readClassic},
	{isVRPLIB, readVRPLIB},
}

// Read reads and validates an instance, and returns it with warnings for the user. The name
// appears in messages, and names an instance that has no name. Every error is an *Error.
func Read(r io.Reader, name string) (*vrp.Instance, []string, error) {
	src, err := newSource(r, name, 0)
	if err != nil {
		return nil, nil, err
	}
	return readInstance(src, nil, nil)
}

// ReadFile is Read for the file at a path.
func ReadFile(path string) (*vrp.Instance, []string, error) { return ReadFiles(path, Companions{}) }

// Companions is what may go with an instance's file. Any of it may be empty.
type Companions struct {
	// Fleet and Distances are the paths of tables that go with a table of customers. With a
	// workbook they take the place of its sheets.
	Fleet, Distances string
	// Encoding names the code page of the files that are not Unicode, such as "windows-1250".
	Encoding string
}

// ReadFiles is ReadFile for an instance in several files, as a CSV table of customers needs.
func ReadFiles(path string, with Companions) (*vrp.Instance, []string, error) {
	var codePage encoding.Encoding
	if with.Encoding != "" {
		if codePage = codePageNamed(with.Encoding); codePage == nil {
			return nil, nil, unreadable(path, fmt.Errorf("unknown encoding %s; give a name such as windows-1250, cp850, macintosh or shift_jis", quote(with.Encoding)))
		}
	}
	var sources [3]*source
	for i, path := range []string{path, with.Fleet, with.Distances} {
		if i > 0 && path == "" {
			continue
		}
		var err error
		if sources[i], err = openDocument(path, codePage); err != nil {
			return nil, nil, err
		}
	}
	return readInstance(sources[0], sources[1], sources[2])
}

// readInstance takes tables of the fleet and the distances, or nil.
func readInstance(src, fleet, distances *source) (*vrp.Instance, []string, error) {
	if src.book != nil {
		return readTables(src, fleet, distances)
	}
	untouched := *src
	for _, format := range instanceFormats {
		if !format.recognises(src.text) {
			continue
		}
		in, err := readWhole(src, format.read)
		switch {
		case err != nil && isTable(&untouched, false): // whose title is like the start of this format
			return readTables(&untouched, fleet, distances)
		case err != nil:
			return nil, nil, err
		case fleet != nil || distances != nil:
			return nil, nil, src.errorf(0, "", "--fleet and --distances go with a table of customers, and this file is a whole instance")
		}
		return in, src.warnings(), nil
	}
	if format, rules := foreignFormat(src.text); format != "" && !isTable(src, false) {
		return nil, nil, src.errorf(0, "", "this is a %s file; %s", format, unmodelled(rules))
	}
	if !strings.Contains(src.text, "\n"+markdownFence) && (fleet != nil || isTable(src, true)) {
		return readTables(src, fleet, distances)
	}
	return nil, nil, unrecognised(src)
}

func readWhole(src *source, read func(*source) (*vrp.Instance, error)) (*vrp.Instance, error) {
	in, err := read(src)
	if err != nil {
		return nil, err
	}
	if err := in.Validate(); err != nil {
		return nil, src.locate(err, in)
	}
	if in.Name == "" {
		in.Name = strings.TrimSuffix(filepath.Base(src.name), filepath.Ext(src.name))
	}
	return in, nil
}

func unrecognised(src *source) error {
	if before, _, fenced := strings.Cut(src.text, markdownFence); fenced {
		return src.errorf(1+strings.Count(before, "\n"), "", "the file has a Markdown fence (%s) and text outside it; keep only what is inside", markdownFence)
	}
	first, _ := newLines(src.text).next()
	return src.errorf(first.number, "", "this is not a JSON, classic or VRPLIB instance, nor a table with headings such as id, x, y and demand: it starts with %s", quote(first.text))
}
