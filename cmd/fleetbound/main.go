// Command fleetbound plans routes for a mixed fleet and proves how good they are.
package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/signal"
	"strings"
	"syscall"
	"time"

	"github.com/spf13/cobra"

	"github.com/fleetbound/fleetbound"
	"github.com/fleetbound/fleetbound/cmd/internal/bench"
	"github.com/fleetbound/fleetbound/cmd/internal/isolate"
	"github.com/fleetbound/fleetbound/cmd/internal/report"
)

// signalGrace is how long after a first signal further ones are ignored. Wrappers such as make
// and timeout pass on a signal that the program has had already, which must not cost the answer.
const signalGrace = 2 * time.Second

func main() {
	isolate.Serve()
	interrupt, restoreInterrupts := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	ctx, restoreAborts := isolate.CatchAborts(interrupt)
	context.AfterFunc(ctx, func() {
		time.Sleep(signalGrace)
		restoreInterrupts()
		restoreAborts()
	})
	code := execute(ctx)
	if ctx.Err() != nil && os.Getenv(bench.RunVariable) != "" {
		code = bench.ExitInterrupted
	}
	os.Exit(code)
}

// execute runs the command that the arguments name, and returns the exit code.
func execute(ctx context.Context) int {
	cmd, err := newRootCommand().ExecuteContextC(ctx)
	if err == nil {
		return exitDelivered
	}
	exit, ok := errors.AsType[*exitError](err)
	if !ok { // cobra refused the call, in a message that may run over several lines
		message := strings.Join(strings.Fields(err.Error()), " ")
		cmd.PrintErrf("fleetbound: %s\nSee '%s --help'.\n", report.Escape(message), cmd.CommandPath())
		return exitBadInput
	}
	for _, cause := range causes(exit) {
		cmd.PrintErrf("fleetbound: %s\n", report.Escape(cause.Error()))
	}
	return exit.code
}

func newRootCommand() *cobra.Command {
	root := &cobra.Command{
		Use:           "fleetbound",
		Short:         "Plan routes for a mixed fleet, and prove how good they are",
		Version:       fleetbound.Version,
		SilenceErrors: true,
		SilenceUsage:  true,
	}
	root.SetVersionTemplate(versionLine)
	root.AddCommand(newSolveCommand(), newBoundCommand(), newCheckCommand(), newVerifyCommand(), newCompareCommand(), newBenchCommand(), newDrawCommand(), newConvertCommand(), newExportCommand(), newMethodsCommand(), newGenerateCommand(), newVersionCommand(), newCompletionCommand(), newWorkCommand())
	return root
}

// printOut writes to standard output, which may be a full disk.
func printOut(cmd *cobra.Command, text string) error {
	_, err := fmt.Fprint(cmd.OutOrStdout(), text)
	return fault(err)
}

const versionLine = "fleetbound " + fleetbound.Version + "\n"

func newVersionCommand() *cobra.Command {
	return &cobra.Command{
		Use:               "version",
		Short:             "Print the version",
		Args:              cobra.NoArgs,
		ValidArgsFunction: cobra.NoFileCompletions,
		RunE:              func(cmd *cobra.Command, _ []string) error { return printOut(cmd, versionLine) },
	}
}
