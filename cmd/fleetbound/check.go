package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/spf13/cobra"

	"github.com/fleetbound/fleetbound"
	"github.com/fleetbound/fleetbound/cmd/internal/instanceflags"
	"github.com/fleetbound/fleetbound/cmd/internal/isolate"
	"github.com/fleetbound/fleetbound/cmd/internal/report"
	"github.com/fleetbound/fleetbound/cmd/internal/report/view"
	"github.com/fleetbound/fleetbound/formats"
	"github.com/fleetbound/fleetbound/vrp"
)

// noBoundMethod has fleetbound.Check prove no bound.
const noBoundMethod = "none"

// checkCall is one call of check.
type checkCall struct {
	settings
	checkOutput
	noBound bool

	// badFiles and failure are what went wrong without stopping the other plans.
	badFiles []error
	failure  error
}

func newCheckCommand() *cobra.Command {
	c := &checkCall{}
	cmd := &cobra.Command{
		Use:   "check INSTANCE PLAN...",
		Short: "Judge plans from any tool: are they valid, and how far from optimal?",
		Long: `Judge plans from any tool: are they valid, and how far from optimal?

A PLAN is a result in JSON, a VRPLIB or PyVRP solution, a TSPLIB tour, the output of
LKH, OR-Tools, vrpy or VROOM, or a line of customer ids for each route. Routes without
a vehicle type get the cheapest that are valid. The instance is bounded once, starting from the best valid plan.

Given a folder of instances and folders of plans, it prints a table. A plan belongs
to the instance whose name its own name starts with, or in whose subfolder it lies.
The time limit is then for each instance.`,
		Example: `  fleetbound check orders.json mine.sol theirs.json
  fleetbound check CMT6.vrp CMT6.sol --rounding none --no-bound
  fleetbound check instances/ plans/ --time-limit 10m --out table.tex`,
		RunE: c.execute,
	}
	flags := cmd.Flags()
	flags.StringVar(&c.options.Method, "method", "auto", "the `NAME` of a method of bound")
	completeWith(cmd, "method", methodCompletions("bound")...)
	flags.BoolVar(&c.noBound, "no-bound", false, "only check the rules and the costs")
	c.attach(cmd, func() []string { return []string{c.options.Method} })
	flags.StringVar(&c.format, "format", "text", "print the table as `FORMAT`: text, csv, markdown or latex")
	completeWith(cmd, "format", "text", "csv", "markdown", "latex")
	flags.StringVar(&c.outPath, "out", "", "also write to `FILE`: .txt, .csv, .md, .tex or .json")
	c.pictures.attach(cmd, pictureFlags...)
	for _, ofSolve := range []string{"improve", "pricer"} {
		cobra.CheckErr(flags.MarkHidden(ofSolve))
	}
	cmd.Args = func(cmd *cobra.Command, args []string) error {
		switch {
		case len(args) < 2:
			return errors.New("check takes an instance and at least one plan, or a folder of each")
		case c.json && cmd.Flags().Changed("format"):
			return errors.New("--json and --format exclude each other")
		case c.noBound && cmd.Flags().Changed("method"):
			return errors.New("--no-bound and --method exclude each other")
		}
		return nil
	}
	return cmd
}

func (c *checkCall) execute(cmd *cobra.Command, args []string) error {
	if c.noBound {
		c.options.Method = noBoundMethod
	}
	if c.json {
		c.format = jsonFormat
	}
	work, err := matchPlans(args[0], c.overrides.Files(), args[1:])
	if err == nil {
		err = c.prepare(cmd, work, append(work.files(), c.overrides.Files()...))
	}
	if err != nil {
		return badInput(err)
	}

	var read *formats.Reading
	for at, check := range work.checks {
		screen, stopLiveLine := c.startConsole(cmd, time.Now())
		if work.isStudy && cmd.Context().Err() == nil && (c.verbose || len(work.checks) > 1) {
			screen.log(fmt.Sprintf("checking %s (%d of %d)", check.Instance.File, at+1, len(work.checks)))
		}
		read, err = c.check(cmd.Context(), check, screen)
		stopLiveLine()
		if err == nil {
			continue
		}
		if _, wrongCall := errors.AsType[*exitError](err); wrongCall {
			return err
		}
		if !work.isStudy {
			return badInput(err)
		}
		check.Error, c.badFiles = err.Error(), append(c.badFiles, err)
	}

	// With no verdict to give, a file that cannot be read is bad input as for any other command.
	var notDelivered error
	if work.isStudy || len(c.badFiles) < len(work.checks[0].Plans) {
		notDelivered = c.deliver(cmd, work, read, plainConsole(cmd, c.quiet))
	}
	for _, err := range c.badFiles {
		cmd.PrintErrf("fleetbound: %s\n", report.Escape(err.Error()))
	}
	return cmp.Or(faults(c.failure, notDelivered), c.exit(work.checks))
}

// planInput is an instance and its plans as they were read. Each plan has a file or an error.
type planInput struct {
	*input
	files  []formats.PlanFile
	faults []error
}

// readPlanInput reads the files that a check names.
func readPlanInput(check *report.Check, overrides instanceflags.Set) (*planInput, error) {
	read, err := readFiles(check.Instance.File, "", overrides)
	if err != nil {
		return nil, err
	}
	s := &planInput{input: read}
	for _, plan := range check.Plans {
		file, err := formats.ReadPlanFile(plan.File, read.Instance)
		if s.faults = append(s.faults, err); err == nil {
			s.files = append(s.files, file)
		}
	}
	return s, nil
}

// check fills in a check. The error is an *exitError for a wrong call, and otherwise the
// instance's fault. The reading is nil if the run ended before it was read.
func (c *checkCall) check(ctx context.Context, check *report.Check, screen *console) (*formats.Reading, error) {
	reading, cancel := context.WithDeadline(ctx, screen.started.Add(c.options.TimeLimit))
	defer cancel()
	var read *planInput
	var err error
	if ctx.Err() == nil {
		read, err = readUnlessEnded(reading, func() (*planInput, error) { return readPlanInput(check, c.overrides) })
	}
	if err != nil {
		return nil, err
	}
	if read == nil {
		check.Error = "the run ended before " + check.Instance.File + " and its plans were read"
		return nil, nil
	}
	screen.warn(read.Warnings...)
	check.Warnings = read.Warnings
	for at, err := range read.faults {
		if err != nil {
			check.Plans[at].Unreadable(err)
			c.badFiles = append(c.badFiles, err)
		}
	}
	options := c.runOptions(c.options, c.options.TimeLimit-time.Since(screen.started), screen)
	answer, err := isolate.Run(ctx, isolate.Call{Function: isolate.Check, Instance: read.Instance, Plans: read.files, Options: options})
	verdicts, best := answer.Verdicts, answer.Result
	screen.warnOfFault(check.Instance.File+": ", best)
	if _, ofInstance := errors.AsType[*vrp.FieldError](err); ofInstance {
		return nil, fmt.Errorf("%s: %w", check.Instance.File, err)
	}
	if best == nil {
		return nil, badInput(err)
	}
	c.failure = cmp.Or(c.failure, err)
	check.Record(read.Instance, verdicts, best)
	check.Seconds = time.Since(screen.started).Seconds()
	if c.pictures.wanted() {
		c.subjects[check] = explain(ctx, view.OfCheck(read.Instance, check, read.files, best, screen.takeHistory()), read.Reading, &c.overrides, screen)
	}
	return read.Reading, nil
}

// exit returns the exit code of the first that applies: bad input, an invalid plan, an undecided one.
func (c *checkCall) exit(checks []*report.Check) error {
	if len(c.badFiles) > 0 {
		return &exitError{code: exitBadInput}
	}
	var undecided error
	for _, check := range checks {
		for _, plan := range check.Plans {
			if plan.Status == fleetbound.Infeasible {
				return exitOf(plan.Status)
			}
			undecided = cmp.Or(undecided, exitOf(plan.Status))
		}
	}
	return undecided
}
