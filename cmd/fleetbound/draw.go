package main

import (
	"encoding/json"
	"errors"
	"os"

	"github.com/spf13/cobra"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"

	"github.com/fleetbound/fleetbound"
	"github.com/fleetbound/fleetbound/cmd/internal/report"
	"github.com/fleetbound/fleetbound/cmd/internal/report/view"
)

// drawing is one call of draw.
type drawing struct {
	settings
	pictures pictures
}

func newDrawCommand() *cobra.Command {
	d := &drawing{}
	cmd := &cobra.Command{
		Use:   "draw INSTANCE PLAN",
		Short: "Draw a stored plan or result, without solving",
		Long: `Draw a stored plan or result, without solving.

PLAN is any file that check reads. Its loads and costs are worked out again, and a
plan that breaks a rule is drawn with a warning. A result's bound and dual prices
are shown as what the file states, not as proved.`,
		Example: "  fleetbound draw orders.json plan.json --report plan.html --plot map.pdf",
		RunE:    func(cmd *cobra.Command, args []string) error { return d.execute(cmd, args[0], args[1]) },
		Args: func(cmd *cobra.Command, args []string) error {
			switch {
			case len(args) != 2:
				return errors.New("draw takes an instance and a plan")
			case !cmd.Flags().Changed("report") && !cmd.Flags().Changed("plot") && !cmd.Flags().Changed("drivers"):
				return errors.New("draw needs --report or --plot, or --drivers")
			}
			return nil
		},
	}
	cmd.Flags().SortFlags = false
	d.pictures.attach(cmd, reportFlag, driversFlag, pictureFlag{name: "plot", usage: "draw the map in `FILE`: .svg, .png or .pdf"})
	attachOverrides(cmd, &d.overrides)
	cmd.Flags().BoolVarP(&d.quiet, "quiet", "q", false, "show no warnings")
	return cmd
}

func (d *drawing) execute(cmd *cobra.Command, instancePath, planPath string) error {
	if err := d.pictures.prepare(cmd, append(d.inputs(instancePath), planPath)); err != nil {
		return badInput(err)
	}
	screen := plainConsole(cmd, d.quiet)
	watchRoads(&d.overrides, screen)
	check := report.NewCheck(instancePath)
	check.Add(planPath, "")
	read, err := readUnlessEnded(cmd.Context(), func() (*planInput, error) { return readPlanInput(check, d.overrides) })
	if read != nil {
		err = read.faults[0]
	}
	if err != nil {
		return badInput(err)
	}
	if read == nil {
		return &exitError{exitUnknown, errors.New(endedUnread)}
	}
	screen.warn(read.Warnings...)
	verdicts, best, err := fleetbound.Check(cmd.Context(), read.Instance, read.files, fleetbound.Options{Method: noBoundMethod})
	if err != nil {
		return engineError(err, instancePath)
	}
	check.Record(read.Instance, verdicts, best)
	plan, stated := read.files[0].Plan, readStatement(planPath)
	if violations := check.Plans[0].Violations; len(violations) > 0 && !stated.HasNoPlan(plan) {
		screen.warn(planPath + ": the plan breaks a rule: " + violations[0])
	}
	subject := explain(cmd.Context(), view.OfStored(read.Instance, check, plan, stated), read.Reading, &d.overrides, screen)
	return fault(d.pictures.write(subject, "", screen))
}

// readStatement finds nothing in a plan that is not a result, nor in a pipe, which has been emptied.
func readStatement(path string) (stated view.Statement) {
	if info, err := os.Stat(path); err != nil || !info.Mode().IsRegular() {
		return stated
	}
	file, err := os.Open(path)
	if err != nil {
		return stated
	}
	defer file.Close()
	// A shell that redirects a result may add a byte-order mark, and write UTF-16.
	text := transform.NewReader(file, unicode.BOMOverride(transform.Nop))
	if json.NewDecoder(text).Decode(&stated) != nil {
		return view.Statement{}
	}
	return stated
}
