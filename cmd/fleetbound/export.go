package main

import (
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/fleetbound/fleetbound/cmd/internal/export"
	"github.com/fleetbound/fleetbound/cmd/internal/instanceflags"
	"github.com/fleetbound/fleetbound/cmd/internal/report"
	"github.com/fleetbound/fleetbound/formulations"
	"github.com/fleetbound/fleetbound/mip/modelfile"
)

// exportCall is one call of export.
type exportCall struct {
	formulation, outPath, dialect string
	overrides                     instanceflags.Set
	quiet                         bool
}

func newExportCommand() *cobra.Command {
	e := &exportCall{}
	cmd := &cobra.Command{
		Use:   "export INSTANCE --formulation NAME --out FILE",
		Short: "Write an instance as an integer program, for another solver",
		Long: `Write an instance as an integer program, for another solver.

The program's optimum is the cost of the best plan. The formulations are compact
(Golden et al.), flow (Yousefikhoshbakht and Dolatnejad) and set-partitioning,
which lists every route, and so suits only small instances.

There are two LP formats. cbc and most other solvers read CPLEX's; lp_solve reads
only its own. Both read the MPS file.`,
		Example: `  fleetbound export orders.json --formulation flow --out flow.lp
  fleetbound export orders.json --formulation compact --out compact.lp --dialect lpsolve
  fleetbound export orders.json --formulation set-partitioning --out routes.mps`,
		Args: oneInstance,
		RunE: func(cmd *cobra.Command, args []string) error { return e.execute(cmd, args[0]) },
	}
	flags := cmd.Flags()
	flags.SortFlags = false
	flags.StringVar(&e.formulation, "formulation", "", "the model's `NAME`: "+strings.Join(export.Formulations(), ", "))
	flags.StringVar(&e.outPath, "out", "", "write to `FILE`: .lp or .mps")
	flags.StringVar(&e.dialect, "dialect", "cplex", "the `DIALECT` of an .lp file: cplex or lpsolve")
	attachOverrides(cmd, &e.overrides)
	flags.BoolVarP(&e.quiet, "quiet", "q", false, "show no summary and no warnings")
	completeWith(cmd, "formulation", export.Formulations()...)
	completeWith(cmd, "dialect", "cplex", "lpsolve")
	return cmd
}

var errExportInterrupted = errors.New("interrupted; no file was written")

func (e *exportCall) execute(cmd *cobra.Command, instancePath string) error {
	ctx := cmd.Context()
	if !slices.Contains(export.Formulations(), e.formulation) {
		return fmt.Errorf("--formulation must be one of %s", strings.Join(export.Formulations(), ", "))
	}
	format, err := e.format(cmd.Flags().Changed("dialect"))
	if err != nil {
		return err
	}
	out, err := newOutFile(e.outPath, instancePath)
	if err != nil {
		return badInput(err)
	}
	read, err := readInput(ctx, instancePath, "", e.overrides)
	if err != nil {
		return badInput(err)
	}
	if read == nil {
		return fault(errExportInterrupted)
	}
	plainConsole(cmd, e.quiet).warn(read.Warnings...)
	program, err := export.New(ctx, read.Instance, e.formulation)
	if ctx.Err() != nil {
		return fault(errExportInterrupted)
	}
	if err != nil {
		return badInput(fmt.Errorf("%s: %w", instancePath, err))
	}
	if err := out.replace(func(w io.Writer) error { return program.Write(w, format) }); err != nil || e.quiet {
		return fault(err)
	}
	return printOut(cmd, e.summary(program, format))
}

// format goes by the file's ending, which must be in lower case for cbc to know it.
func (e *exportCall) format(dialectGiven bool) (modelfile.Format, error) {
	switch ending := filepath.Ext(e.outPath); {
	case ending == ".mps" && dialectGiven:
		return 0, errors.New("--dialect is for .lp files; lp_solve and cbc read the same .mps file")
	case ending == ".mps":
		return modelfile.MPS, nil
	case ending != ".lp":
		return 0, errors.New("--out needs the name of a file that ends in .lp or .mps")
	case e.dialect == "cplex":
		return modelfile.CPLEX, nil
	case e.dialect == "lpsolve":
		return modelfile.LPSolve, nil
	}
	return 0, errors.New("--dialect must be cplex or lpsolve")
}

// summary says how to solve the file, since neither program tells that it was given the other's dialect.
func (e *exportCall) summary(program *formulations.Model, format modelfile.Format) string {
	file := report.Escape(shellWord(e.outPath))
	cbc := "cbc " + file + " solve"
	commands := map[modelfile.Format]string{
		modelfile.CPLEX:   cbc + "\nFor lp_solve, export it with --dialect lpsolve.",
		modelfile.LPSolve: "lp_solve " + file,
		modelfile.MPS:     cbc + "\n           or: lp_solve -fmps " + file,
	}
	return fmt.Sprintf("Wrote %s: the %s formulation, with %d variables.\nSolve it with: %s\n", file, e.formulation, len(program.Columns), commands[format])
}

var plainPath = regexp.MustCompile(`^[\w./-]+$`)

// shellWord makes a path safe to paste into a command.
func shellWord(path string) string {
	if strings.HasPrefix(path, "-") {
		path = "./" + path
	}
	if plainPath.MatchString(path) {
		return path
	}
	return "'" + strings.ReplaceAll(path, "'", `'\''`) + "'"
}
