package main

import (
	"cmp"
	"context"
	"errors"
	"slices"
	"time"

	"github.com/spf13/cobra"

	"github.com/fleetbound/fleetbound"
	"github.com/fleetbound/fleetbound/cmd/internal/isolate"
	"github.com/fleetbound/fleetbound/cmd/internal/report"
	"github.com/fleetbound/fleetbound/cmd/internal/report/view"
	"github.com/fleetbound/fleetbound/formats"
	"github.com/fleetbound/fleetbound/vrp"
)

// comparison is one call of compare.
type comparison struct {
	settings
	methodSelection
	solve func(context.Context, *vrp.Instance, fleetbound.Options) (*fleetbound.Result, error)

	pictures  pictures
	histories map[string][]fleetbound.Progress
}

func solveInChild(ctx context.Context, in *vrp.Instance, options fleetbound.Options) (*fleetbound.Result, error) {
	answer, err := isolate.Run(ctx, isolate.Call{Function: isolate.Solve, Instance: in, Options: options})
	return answer.Result, err
}

func newCompareCommand() *cobra.Command {
	c := &comparison{solve: solveInChild}
	cmd := &cobra.Command{
		Use:   "compare INSTANCE",
		Short: "Run several methods, and hold their plans against a proven bound",
		Long: `Run several methods, and hold their plans against a proven bound.

The methods run one after another, each for at most an equal part of the time
limit. The method auto runs last, listed or not, and has all the time that is left
to prove the bound. Ctrl-C prints what is done.

--set NAME=VALUE reaches the methods that have that parameter, and
--set METHOD.NAME=VALUE one of them.`,
		Example: `  fleetbound compare examples/bakery.json
  fleetbound compare orders.json --methods cw,ros,ils-rvnd --improve 2opt --time-limit 5m`,
		RunE: func(cmd *cobra.Command, args []string) error { return c.execute(cmd, args[0]) },
	}
	cmd.Flags().StringSliceVar(&c.listed, "methods", defaultMethods, "the `NAMES` of the methods, or all")
	cobra.CheckErr(cmd.RegisterFlagCompletionFunc("methods", completeMethodList))
	c.attach(cmd, c.names)
	c.pictures.attach(cmd, pictureFlags...)
	return cmd
}

func (c *comparison) execute(cmd *cobra.Command, path string) error {
	started := time.Now()
	c.namedByUser = cmd.Flags().Changed("methods") && !c.isAll()
	entries, err := c.entries(c.options.Parameters)
	if err == nil {
		err = c.pictures.prepare(cmd, c.inputs(path))
	}
	if err != nil {
		return badInput(err)
	}

	screen, stopLiveLine := c.startConsole(cmd, started)
	read, err := c.prepare(cmd.Context(), path, entries, screen)
	var failure error
	read = cmp.Or(read, &formats.Reading{})
	in := read.Instance
	if in != nil {
		failure = c.runAll(cmd.Context(), in, entries, screen)
	}
	stopLiveLine()
	if _, wrongCall := errors.AsType[*fleetbound.InputError](failure); err != nil || wrongCall {
		return cmp.Or(err, engineError(failure, path))
	}

	table, contradiction := report.Compare(entries)
	table.Methods, table.Seconds = entries[:len(c.names())], time.Since(started).Seconds()
	table.Warnings = read.Warnings
	var subject *view.Subject
	if in != nil && c.pictures.wanted() {
		subject = explain(cmd.Context(), view.OfComparison(in, table, entries, c.histories), read, &c.overrides, screen)
	}
	notWritten := c.pictures.write(subject, "", screen)
	notPrinted := printAnswer(cmd, c.json, table, report.Explained(table.Text(in), read))
	return cmp.Or(faults(contradiction, failure, notWritten, notPrinted), exitOf(table.Status))
}

// prepare reads the instance, which is nil if the time ends first, and marks who refuses it.
func (c *comparison) prepare(ctx context.Context, path string, entries []report.Entry, screen *console) (*formats.Reading, error) {
	read, err := c.read(ctx, path, "", screen)
	if read == nil {
		return nil, err
	}
	calls := make([]fleetbound.Options, len(entries))
	for at := range entries {
		calls[at] = c.call(&entries[at])
	}
	rules, err := fleetbound.Obstacles(read.Instance, calls...)
	if err != nil {
		return nil, engineError(err, path)
	}
	for at, rule := range rules {
		if rule == "" {
			continue
		}
		if c.namedByUser && slices.Contains(c.listed, entries[at].Method) {
			_, refusal := c.solve(ctx, read.Instance, calls[at]) // which names the methods that can
			return nil, engineError(refusal, path)
		}
		entries[at].Outcome, entries[at].Reason = report.Refused, "it cannot handle "+rule
	}
	return read.Reading, nil
}

func (c *comparison) call(entry *report.Entry) fleetbound.Options {
	options := c.options
	options.Method, options.Parameters = entry.Method, entry.Parameters
	return options
}

// runAll runs the entries that were not refused, boundMethod last. A wrong call stops them
// all. A method's fault does not stop the others, and the first is returned.
func (c *comparison) runAll(ctx context.Context, in *vrp.Instance, entries []report.Entry, screen *console) (failure error) {
	var queue, last []*report.Entry
	for at := range entries {
		switch entry := &entries[at]; {
		case entry.Outcome == report.Refused:
		case entry.Method == boundMethod:
			last = append(last, entry)
		default:
			queue = append(queue, entry)
		}
	}
	queue, c.histories = append(queue, last...), map[string][]fleetbound.Progress{}

	deadline := screen.started.Add(c.options.TimeLimit)
	part := time.Until(deadline) / time.Duration(max(len(queue), 1))
	for at, entry := range queue {
		limit := time.Until(deadline) / time.Duration(len(queue)-at) // less than a part after an overrun
		if ctx.Err() != nil || limit <= 0 {
			break
		}
		if entry.Method != boundMethod {
			limit = min(limit, part)
		}
		err := c.runOne(ctx, in, entry, limit, screen)
		if _, wrongCall := errors.AsType[*fleetbound.InputError](err); wrongCall {
			return err
		}
		failure = cmp.Or(failure, err)
	}
	return failure
}

func (c *comparison) runOne(ctx context.Context, in *vrp.Instance, entry *report.Entry, limit time.Duration, screen *console) error {
	screen.update(fleetbound.Progress{})
	if c.verbose {
		screen.log("running " + entry.Method + " for at most " + limit.Round(time.Millisecond).String())
	}
	result, err := c.solve(ctx, in, c.runOptions(c.call(entry), limit, screen))
	screen.warnOfFault(entry.Method+": ", result)
	c.histories[entry.Method] = screen.takeHistory()
	entry.Result, entry.Outcome, entry.Reason = result, report.Finished, ""
	switch {
	case err != nil:
		entry.Outcome, entry.Reason = report.Failed, err.Error()
	case ctx.Err() != nil:
		entry.Outcome = report.Interrupted
	}
	return err
}
