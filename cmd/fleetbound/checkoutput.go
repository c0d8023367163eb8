package main

import (
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/spf13/cobra"

	"github.com/fleetbound/fleetbound/cmd/internal/report"
	"github.com/fleetbound/fleetbound/cmd/internal/report/view"
	"github.com/fleetbound/fleetbound/formats"
)

const (
	textFormat = "text"
	csvFormat  = "csv"
	jsonFormat = "json"
)

var (
	tableFormats = map[string]func(*report.Study) string{
		textFormat: (*report.Study).Text, csvFormat: (*report.Study).CSV,
		"markdown": (*report.Study).Markdown, "latex": (*report.Study).LaTeX,
	}
	formatByEnding = map[string]string{".txt": textFormat, ".csv": csvFormat, ".md": "markdown", ".tex": "latex", ".json": jsonFormat}
)

// checkOutput is where the verdicts of check go, and in what form.
type checkOutput struct {
	format, outPath string
	out             *outFile
	outFormat       string

	pictures pictures
	subjects map[*report.Check]*view.Subject
}

// prepare refuses, before the run, a format that does not exist and a file that cannot be
// written or is one of the inputs.
func (o *checkOutput) prepare(cmd *cobra.Command, work *pairing, inputs []string) (err error) {
	if tableFormats[o.format] == nil && o.format != jsonFormat {
		return errors.New("--format must be text, csv, markdown or latex")
	}
	o.subjects = map[*report.Check]*view.Subject{}
	if err := o.pictures.prepare(cmd, append([]string{""}, inputs...)); err != nil { // as none of them is "the instance"
		return err
	}
	if work.isStudy && o.pictures.hasFigure() {
		return errors.New("a figure is of one instance; for a folder of them, use --report")
	}
	if !cmd.Flags().Changed("out") {
		return nil
	}
	if o.outFormat = formatByEnding[endingOf(o.outPath)]; o.outFormat == "" {
		return errors.New("--out needs the name of a file that ends in .txt, .csv, .md, .tex or .json")
	}
	if o.out, err = newOutFile(o.outPath); err == nil && slices.ContainsFunc(inputs, o.out.is) {
		return cannotWrite(o.outPath, errors.New("it is one of the instances or plans"))
	}
	return err
}

// deliver gives each of the file and standard output the answer, even if the other fails. The
// reading is that of the last instance, or nil.
func (o *checkOutput) deliver(cmd *cobra.Command, work *pairing, read *formats.Reading, screen *console) error {
	study := report.NewStudy(work.checks, work.folders, work.instancesWithoutPlan, work.plansWithoutInstance)
	write := func(w io.Writer, format string) error {
		var text string
		switch {
		case format == jsonFormat && work.isStudy:
			return writeJSON(w, study)
		case format == jsonFormat:
			return writeJSON(w, work.checks[0])
		case format == textFormat && !work.isStudy && read != nil:
			text = report.Explained(work.checks[0].Text(read.Instance), read)
		default:
			text = tableFormats[format](study)
		}
		_, err := fmt.Fprint(w, text)
		return err
	}
	if o.format == csvFormat { // CSV has no place for remarks
		screen.warn(study.Remarks()...)
	}
	var notWritten error
	if o.out != nil {
		notWritten = o.out.replace(func(w io.Writer) error { return write(w, o.outFormat) })
	}
	subject := o.subjects[work.checks[0]]
	if work.isStudy && o.pictures.wanted() {
		subject = view.OfStudy(study, o.subjects)
	}
	return faults(notWritten, o.pictures.write(subject, "", screen), write(cmd.OutOrStdout(), o.format))
}
