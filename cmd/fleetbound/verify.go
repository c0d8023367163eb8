package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"runtime/debug"
	"time"

	"github.com/spf13/cobra"

	"github.com/fleetbound/fleetbound"
	"github.com/fleetbound/fleetbound/certify"
	"github.com/fleetbound/fleetbound/cmd/internal/instanceflags"
	"github.com/fleetbound/fleetbound/cmd/internal/report"
)

// verification is one call of verify.
type verification struct {
	options     certify.Options
	timeLimit   time.Duration
	overrides   instanceflags.Set
	json, quiet bool
}

func newVerifyCommand() *cobra.Command {
	v := &verification{}
	cmd := &cobra.Command{
		Use:   "verify INSTANCE CERTIFICATE",
		Short: "Prove a certificate's bound again, without trusting the solver",
		Long: `Prove a certificate's bound again, without trusting the solver.

CERTIFICATE comes from 'solve --certificate'. Give the same --rounding, --open,
--vehicles and --partial as that run had. The exit code is 0 if it is verified, and 3
if it is rejected.`,
		Example: `  fleetbound solve examples/bakery.json --certificate bakery.cert
  fleetbound verify examples/bakery.json bakery.cert`,
		Args: takes(2, "two files, an instance and a certificate"),
		RunE: func(cmd *cobra.Command, args []string) error { return v.execute(cmd, args[0], args[1]) },
	}
	flags := cmd.Flags()
	flags.SortFlags = false
	flags.Func("time-limit", "give up after this `TIME`: 90, 90s or 5m (default none)", store(&v.timeLimit, parseTimeLimit))
	flags.Func("memory-limit", "reject a step that needs more than `SIZE` (default 4GB)", store(&v.options.MemoryLimit, parseSize))
	flags.Func("threads", "use `N` cores (default all)", store(&v.options.Threads, instanceflags.ParseCount))
	attachOverrides(cmd, &v.overrides)
	flags.BoolVar(&v.json, "json", false, "print the verdict as JSON")
	flags.BoolVarP(&v.quiet, "quiet", "q", false, "show no progress and no warnings")
	return cmd
}

func (v *verification) execute(cmd *cobra.Command, instancePath, certificatePath string) error {
	ctx := cmd.Context()
	if v.timeLimit > 0 {
		var cancel func()
		ctx, cancel = context.WithTimeout(ctx, v.timeLimit)
		defer cancel()
	}
	verdict, err := v.check(ctx, cmd, instancePath, certificatePath)
	var outcome error
	switch {
	case err != nil && errors.Is(err, ctx.Err()):
		verdict.Reason, outcome = "the run ended before the certificate was checked", &exitError{code: exitUnknown}
	case err != nil:
		return badInput(err)
	case !verdict.Verified:
		outcome = &exitError{code: exitInfeasible}
	}
	return cmp.Or(printAnswer(cmd, v.json, verdict, report.Verdict(verdict)), outcome)
}

func (v *verification) check(ctx context.Context, cmd *cobra.Command, instancePath, certificatePath string) (certify.Verdict, error) {
	watchRoads(&v.overrides, plainConsole(cmd, v.quiet))
	read, err := readInput(ctx, instancePath, "", v.overrides)
	if read == nil {
		return certify.Verdict{}, cmp.Or(err, ctx.Err())
	}
	if err := read.Instance.Validate(); err != nil {
		return certify.Verdict{}, fmt.Errorf("%s: %w", instancePath, err)
	}
	plainConsole(cmd, v.quiet).warn(read.Warnings...)
	file, err := os.Open(certificatePath)
	if err != nil {
		return certify.Verdict{}, err
	}
	defer func() { _ = file.Close() }()
	debug.SetMemoryLimit(cmp.Or(v.options.MemoryLimit, fleetbound.DefaultMemoryLimit))
	if screen := plainConsole(cmd, v.quiet); screen.terminal() != nil {
		bar := &stepsBar{out: screen.out}
		bar.Checked(0, 1)
		defer fmt.Fprint(screen.out, eraseLine)
		v.options.Progress = bar
	}
	return certify.Verify(ctx, read.Instance, file, v.options)
}

// stepsBar shows on a terminal how many of a certificate's steps have passed.
type stepsBar struct {
	out   io.Writer
	shown string
}

// Checked draws only what is new, since thousands of steps may pass in a second.
func (b *stepsBar) Checked(steps, all int) {
	if bar := progressBar("steps checked", steps, all); bar != b.shown {
		fmt.Fprint(b.out, eraseLine+bar)
		b.shown = bar
	}
}
