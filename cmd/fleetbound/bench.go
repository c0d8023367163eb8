package main

import (
	"cmp"
	"errors"
	"fmt"

	"github.com/spf13/cobra"

	"github.com/fleetbound/fleetbound/cmd/internal/bench"
	"github.com/fleetbound/fleetbound/cmd/internal/bench/summary"
	"github.com/fleetbound/fleetbound/cmd/internal/instanceflags"
	"github.com/fleetbound/fleetbound/cmd/internal/report"
)

// benchCall is one call of bench.
type benchCall struct {
	campaignFlags
	benchOutput
	folder, arrayList   string
	jobs                int
	sbatch              []string
	slurm, noRun, quiet bool
}

func newBenchCommand() *cobra.Command {
	b := &benchCall{}
	cmd := &cobra.Command{
		Use:   "bench [INSTANCE...]",
		Short: "Run a campaign of instances, methods and seeds, here or on Slurm",
		Long: `Run a campaign of instances, methods and seeds, here or on Slurm.

Each run is a process of its own, and leaves one record in the folder of --out. The
same command resumes a campaign, however it was stopped. It then prints gaps, shifted
geometric means and performance profiles.

With --references, an INSTANCE may be a folder or a glob of that file's rows. A campaign
file also gives each method its own label, flags and time limit.`,
		Example: `  fleetbound bench examples/*.json --methods cw,heuristic,auto --seeds 1-3 --time-limit 10 --out runs
  fleetbound bench orders.json --methods auto --exec './mine {instance} {seed} {plan}' --out runs
  fleetbound bench --campaign study.json --out runs --slurm --sbatch=--partition=short`,
		RunE: b.execute,
	}
	flags := cmd.Flags()
	flags.SortFlags = false
	flags.StringVar(&b.folder, "out", "", "keep the records in `FOLDER`, and resume from those that are there")
	cobra.CheckErr(cmd.MarkFlagDirname("out"))
	b.campaignFlags.attach(cmd)
	flags.Func("jobs", "make `N` runs at a time (default 1; on Slurm, any number)", store(&b.jobs, instanceflags.ParseCount))
	flags.BoolVar(&b.slurm, "slurm", false, "submit the runs as job arrays, and wait for them")
	flags.StringArrayVar(&b.sbatch, "sbatch", nil, "pass an `OPTION` to sbatch; may be repeated")
	flags.BoolVar(&b.noRun, "no-run", false, "only report what is on record")
	b.benchOutput.attach(cmd)
	flags.BoolVarP(&b.quiet, "quiet", "q", false, "show no progress")
	flags.StringVar(&b.arrayList, bench.TaskFlag, "", "make one run of the job array in `FILE`")
	cobra.CheckErr(flags.MarkHidden(bench.TaskFlag))
	cmd.Args = func(cmd *cobra.Command, args []string) error {
		switch {
		case b.arrayList != "":
			return nil
		case b.folder == "":
			return errors.New("bench needs --out, the folder for its records")
		case b.sbatch != nil && !b.slurm:
			return errors.New("--sbatch needs --slurm")
		}
		return cmp.Or(b.campaignFlags.checkCall(args), b.benchOutput.checkCall(cmd))
	}
	return cmd
}

func (b *benchCall) execute(cmd *cobra.Command, args []string) error {
	say := plainConsole(cmd, b.quiet).log
	if b.arrayList != "" {
		done, err := bench.RunArrayTask(cmd.Context(), b.arrayList, say)
		if err == nil && !done {
			return &exitError{code: exitUnknown}
		}
		return fault(err)
	}

	c, err := b.campaign(args)
	if err != nil {
		return badInput(err)
	}
	folder, err := bench.Open(b.folder)
	if err != nil {
		return fault(err)
	}
	folder.Log = say
	tasks, err := c.Tasks(folder.Build)
	if err = cmp.Or(err, b.prepare()); err != nil {
		return badInput(err)
	}
	if !b.noRun {
		if err := b.run(cmd, folder, tasks); err != nil {
			return err
		}
	}
	results, err := summary.New(c, tasks, folder.Record)
	if err != nil {
		return badInput(err)
	}
	return cmp.Or(b.deliver(cmd, results), benchExit(results))
}

func (b *benchCall) run(cmd *cobra.Command, folder *bench.Folder, tasks []bench.Task) error {
	pending, err := folder.Prepare(tasks)
	if err != nil {
		return badInput(err)
	}
	if len(pending) > 0 {
		folder.Log(fmt.Sprintf("%d of %s to do", len(pending), report.Count(len(tasks), "run")))
	}
	if !b.slurm {
		return fault(folder.RunHere(cmd.Context(), pending, cmp.Or(b.jobs, 1)))
	}
	err = folder.RunOnSlurm(cmd.Context(), pending, bench.Slurm{Jobs: b.jobs, Options: b.sbatch})
	if _, refused := errors.AsType[*bench.SubmitError](err); refused {
		return badInput(err)
	}
	return fault(err)
}

// benchExit returns the exit code of the first that applies: a fault, bad input, an invalid plan, a missing run.
func benchExit(results *summary.Report) error {
	code := exitUnknown
	for _, failure := range results.Failures {
		switch failure.Kind {
		case bench.InvalidPlan:
			code = min(code, exitInfeasible)
		case bench.Refused:
			code = min(code, exitBadInput)
		default:
			code = exitFault
		}
	}
	switch {
	case code == exitInfeasible:
		return &exitError{code, fmt.Errorf("%s gave an invalid plan", report.Count(len(results.Failures), "run"))}
	case len(results.Failures) > 0:
		return &exitError{code, fmt.Errorf("FAILED: %s; see the report", report.Count(len(results.Failures), "run"))}
	case results.Missing > 0:
		return &exitError{code: code}
	}
	return nil
}
