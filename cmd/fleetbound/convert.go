package main

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/fleetbound/fleetbound/cmd/internal/convert"
	"github.com/fleetbound/fleetbound/cmd/internal/instanceflags"
	"github.com/fleetbound/fleetbound/cmd/internal/report"
	"github.com/fleetbound/fleetbound/formats"
)

var errConvertInterrupted = errors.New("interrupted; nothing was written")

// convertCall is one call of convert.
type convertCall struct {
	outPath, formatName string
	force, quiet        bool
	overrides           instanceflags.Set
	// read is set once the instance is read.
	read *formats.Reading
}

func newConvertCommand() *cobra.Command {
	c := &convertCall{}
	cmd := &cobra.Command{
		Use:   "convert INSTANCE --out FILE",
		Short: "Write an instance in another format",
		Long: `Write an instance in another format.

The ending of FILE chooses it: .json, .xlsx, .csv, .tsv, .vrp for VRPLIB, .tsp or .atsp
for TSPLIB, or .txt for the classic table. With .csv and .tsv, the fleet and any depots,
distances and durations go into files beside FILE. A format that cannot hold a rule of the
instance is refused.`,
		Example: `  fleetbound convert examples/bakery.json --out bakery.xlsx
  fleetbound convert customers.csv --fleet fleet.csv --out orders.vrp`,
		Args: oneInstance,
		RunE: func(cmd *cobra.Command, args []string) error { return c.execute(cmd, args[0]) },
	}
	flags := cmd.Flags()
	flags.StringVar(&c.outPath, "out", "", "write to `FILE`")
	flags.StringVar(&c.formatName, "format", "", "write this `FORMAT`, whatever the ending: "+strings.Join(convertFormats(), ", "))
	flags.BoolVar(&c.force, "force", false, "replace the other tables beside a .csv or .tsv file")
	flags.BoolVarP(&c.quiet, "quiet", "q", false, "show no summary and no warnings")
	attachOverrides(cmd, &c.overrides)
	completeWith(cmd, "format", convertFormats()...)
	return cmd
}

func convertFormats() (names []string) {
	for _, format := range convert.Formats {
		names = append(names, format.Name)
	}
	return names
}

// format is the one that --format names, or else the first with the ending of --out.
func (c *convertCall) format() (convert.Format, error) {
	at := slices.IndexFunc(convert.Formats, func(f convert.Format) bool {
		return strings.EqualFold(f.Name, c.formatName) || c.formatName == "" && hasEnding(c.outPath, f.Ending)
	})
	switch {
	case c.outPath == "":
		return convert.Format{}, errors.New("--out needs the name of a file")
	case at >= 0:
		return convert.Formats[at], nil
	case c.formatName != "":
		return convert.Format{}, errors.New("--format must be one of " + strings.Join(convertFormats(), ", "))
	}
	return convert.Format{}, errors.New("--out needs a name that ends in .json, .xlsx, .csv, .tsv, .vrp, .tsp, .atsp or .txt, or else give --format")
}

func (c *convertCall) execute(cmd *cobra.Command, instancePath string) error {
	format, err := c.format()
	if err != nil {
		return err
	}
	inputs := append([]string{instancePath}, c.overrides.Files()...)
	out, err := newOutFile(c.outPath, inputs...)
	if err != nil {
		return badInput(err)
	}
	watchRoads(&c.overrides, plainConsole(cmd, c.quiet))
	copied, err := readUnlessEnded(cmd.Context(), func() (*convert.Copy, error) { return c.translate(instancePath, format) })
	if err != nil {
		return err
	}
	if copied == nil {
		return fault(errConvertInterrupted)
	}
	files, err := c.place(copied, out, inputs)
	if err != nil {
		return badInput(err)
	}
	if err := replaceAll(files, func(at int, w io.Writer) error {
		_, err := w.Write(copied.Files[at].Content)
		return err
	}); err != nil || c.quiet {
		return fault(err)
	}
	plainConsole(cmd, c.quiet).warn(append(copied.Warnings, c.staleTableWarnings(copied)...)...)
	return printOut(cmd, report.Explained(c.summary(copied), c.read))
}

func (c *convertCall) translate(instancePath string, format convert.Format) (*convert.Copy, error) {
	read, err := readFiles(instancePath, "", c.overrides)
	if err != nil {
		return nil, badInput(err)
	}
	c.read = read.Reading
	copied, err := format.Write(read.Instance)
	if _, refused := errors.AsType[*convert.RefusalError](err); refused {
		return nil, badInput(cannotWrite(c.outPath, err))
	}
	if err != nil {
		return nil, fault(cannotWrite(c.outPath, err))
	}
	copied.Warnings = append(read.Warnings, copied.Warnings...)
	return copied, nil
}

// sibling names a table that goes beside the file of --out.
func (c *convertCall) sibling(role string) string {
	ending := filepath.Ext(c.outPath)
	return strings.TrimSuffix(c.outPath, ending) + "-" + role + ending
}

// place gives each file of a copy its place. The user has named only the first, so another that
// exists may be their own work.
func (c *convertCall) place(copied *convert.Copy, first *outFile, inputs []string) ([]*outFile, error) {
	files := []*outFile{first}
	for _, file := range copied.Files[1:] {
		out, err := newOutFile(c.sibling(file.Role), inputs...)
		if err != nil {
			return nil, err
		}
		if slices.ContainsFunc(files, func(other *outFile) bool { return other.is(out.path) }) {
			return nil, cannotWrite(out.name, errors.New("it is a link to another of the tables"))
		}
		if old, err := os.ReadFile(out.path); !c.force && !errors.Is(err, os.ErrNotExist) && !bytes.Equal(old, file.Content) {
			return nil, cannotWrite(out.name, errors.New("it exists and differs; add --force to replace it, or choose another --out"))
		}
		files = append(files, out)
	}
	return files, nil
}

// staleTableWarnings warns of a table that looks like a part of the copy and is none.
func (c *convertCall) staleTableWarnings(copied *convert.Copy) (warnings []string) {
	has := func(role string) bool {
		return slices.ContainsFunc(copied.Files, func(file convert.File) bool { return file.Role == role })
	}
	for _, role := range convert.OptionalTables {
		if _, err := os.Stat(c.sibling(role)); err == nil && has(convert.Fleet) && !has(role) {
			warnings = append(warnings, c.sibling(role)+" is no part of this instance, and is left as it was")
		}
	}
	return warnings
}

func (c *convertCall) summary(copied *convert.Copy) string {
	names, command := []string{report.Escape(c.outPath)}, "fleetbound solve "+shellWord(c.outPath)
	for _, file := range copied.Files[1:] {
		names = append(names, report.Escape(c.sibling(file.Role)))
		command += " --" + file.Role + " " + shellWord(c.sibling(file.Role))
	}
	return fmt.Sprintf("Wrote %s.\nSolve it with: %s\n", strings.Join(names, ", "), report.Escape(command))
}
