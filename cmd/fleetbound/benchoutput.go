package main

import (
	"cmp"
	"errors"
	"io"

	"github.com/spf13/cobra"

	"github.com/fleetbound/fleetbound/cmd/internal/bench/summary"
	"github.com/fleetbound/fleetbound/cmd/internal/report"
	"github.com/fleetbound/fleetbound/cmd/internal/report/figure"
	"github.com/fleetbound/fleetbound/cmd/internal/report/view"
)

// benchOutput is the flags that say how a campaign is reported.
type benchOutput struct {
	json               bool
	format             string
	costPath, timePath string
	costPlot, timePlot *outFile
}

func (o *benchOutput) attach(cmd *cobra.Command) {
	flags := cmd.Flags()
	flags.BoolVar(&o.json, "json", false, "print the report as JSON")
	flags.StringVar(&o.format, "format", "text", "print the report as `FORMAT`: text or markdown")
	completeWith(cmd, "format", "text", "markdown")
	flags.StringVar(&o.costPath, "plot-cost", "", "draw the performance profile of costs in `FILE`: .svg, .png or .pdf")
	flags.StringVar(&o.timePath, "plot-time", "", "draw that of times to a proof in `FILE`")
}

func (o *benchOutput) checkCall(cmd *cobra.Command) error {
	switch {
	case o.json && cmd.Flags().Changed("format"):
		return errors.New("--json and --format exclude each other")
	case o.format != "text" && o.format != "markdown":
		return errors.New("--format is text or markdown")
	}
	return nil
}

// prepare refuses, before the runs, a figure that cannot be written.
func (o *benchOutput) prepare() (err error) {
	if o.costPlot, err = newProfileFile(o.costPath); err != nil {
		return err
	}
	if o.costPlot != nil && o.costPlot.is(o.timePath) {
		return cannotWrite(o.timePath, errors.New("it is also the file of --plot-cost"))
	}
	o.timePlot, err = newProfileFile(o.timePath)
	return err
}

func newProfileFile(name string) (*outFile, error) {
	switch {
	case name == "":
		return nil, nil
	case !hasEnding(name, figure.Endings...):
		return nil, cannotWrite(name, errors.New("the name must end in .svg, .png or .pdf"))
	}
	return newOutFile(name)
}

// deliver prints the report even if a figure cannot be written.
func (o *benchOutput) deliver(cmd *cobra.Command, results *summary.Report) error {
	notDrawn := fault(errors.Join(drawProfiles(o.costPlot, "cost", results.CostProfile), drawProfiles(o.timePlot, "time to a proof", results.TimeProfile)))
	return cmp.Or(printAnswer(cmd, o.json, results, results.Text(o.format == "markdown")), notDrawn)
}

func drawProfiles(file *outFile, measure string, profiles []report.Profile) error {
	if file == nil {
		return nil
	}
	return file.replace(func(w io.Writer) error {
		subject := &view.Subject{Chart: view.OfProfiles(measure, profiles)}
		return figure.Write(w, subject, figure.Progress, endingOf(file.name))
	})
}
