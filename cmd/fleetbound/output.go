package main

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"unicode"

	"github.com/spf13/cobra"

	"github.com/fleetbound/fleetbound"
	"github.com/fleetbound/fleetbound/cmd/internal/report/stoplist"
	"github.com/fleetbound/fleetbound/cmd/internal/spreadsheet"
	"github.com/fleetbound/fleetbound/formats"
)

// errNoPlan means that there is nothing to put in a solution file.
var errNoPlan = errors.New("there is no plan")

func writeResult(out *outFile, read *formats.Reading, result *fleetbound.Result) error {
	return out.replace(func(w io.Writer) error {
		switch {
		case hasEnding(out.name, ".json"):
			return writeJSON(w, result)
		case result.Cost == nil:
			return errNoPlan
		case hasEnding(out.name, ".sol", ".txt"):
			return formats.WriteSolution(w, read.Instance, result.Plan)
		}
		return writeStops(w, out.name, read, result)
	})
}

func writeStops(w io.Writer, name string, read *formats.Reading, result *fleetbound.Result) error {
	in := read.Instance
	unserved := stoplist.Unserved(in, result.Plan)
	switch stops, err := stoplist.Stops(in, result.Plan); {
	case err != nil:
		return err
	case hasEnding(name, ".xlsx") && (!stops.FitsCells() || !unserved.FitsCells()):
		return errors.New("an id, a name or a note is longer than a cell of a workbook holds; write CSV or JSON")
	case hasEnding(name, ".xlsx"):
		tables := []spreadsheet.Table{stops, stoplist.Routes(in, result.Plan)}
		if len(result.Unserved) > 0 {
			tables = append(tables, unserved)
		}
		return spreadsheet.WriteWorkbook(w, append(append(tables, stoplist.Summary(in, result)), stoplist.Reading(read)...)...)
	case hasEnding(name, ".tsv"):
		return spreadsheet.WriteText(w, stoplist.Versioned(stops), '\t')
	default:
		return spreadsheet.WriteText(w, stoplist.Versioned(stops), ',')
	}
}

// printAnswer prints the document if JSON is asked for, and else the text.
func printAnswer(cmd *cobra.Command, asJSON bool, document any, text string) error {
	if asJSON {
		return fault(writeJSON(cmd.OutOrStdout(), document))
	}
	return printOut(cmd, text)
}

// writeJSON also escapes the control characters that JSON allows but a terminal would obey.
func writeJSON(w io.Writer, document any) error {
	encoded, err := json.MarshalIndent(document, "", "  ")
	if err != nil {
		return err
	}
	out := &bytes.Buffer{}
	for _, r := range string(encoded) + "\n" {
		if r != '\n' && unicode.IsControl(r) {
			fmt.Fprintf(out, `\u%04x`, r)
		} else {
			out.WriteRune(r)
		}
	}
	_, err = out.WriteTo(w)
	return err
}
