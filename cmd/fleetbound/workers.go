package main

import (
	"cmp"
	"context"
	"errors"
	"os"
	"os/exec"
	"runtime"
	"time"

	"github.com/spf13/cobra"

	"github.com/fleetbound/fleetbound"
	"github.com/fleetbound/fleetbound/cmd/internal/isolate"
	"github.com/fleetbound/fleetbound/cmd/internal/workers"
	"github.com/fleetbound/fleetbound/internal/methods"
	"github.com/fleetbound/fleetbound/internal/methods/spread"
)

// spreading has the flags that spread a proof over workers.
type spreading struct {
	workers int
	slurm   bool
}

func (s *spreading) attach(cmd *cobra.Command) {
	cmd.Flags().IntVar(&s.workers, "workers", 0, "spread the proof over `N` processes; needs --checkpoint")
	cmd.Flags().BoolVar(&s.slurm, "slurm", false, "run the workers as Slurm jobs")
}

func (s *spreading) check(cmd *cobra.Command, options fleetbound.Options) error {
	const mostWorkers = 1000
	switch asked := cmd.Flags().Changed("workers"); {
	case !asked && s.slurm:
		return errors.New("--slurm needs --workers N")
	case !asked:
	case s.workers < 1 || s.workers > mostWorkers:
		return errors.New("--workers must be from 1 to 1000")
	case options.Checkpoint == "":
		return errors.New("--workers needs --checkpoint FILE, in a folder that the workers share")
	case cmp.Or(options.Method, methods.DefaultMethod) != methods.DefaultMethod:
		return errors.New("--workers is for the method auto")
	case cmd.Flags().Changed("trace"):
		return errors.New("--trace cannot follow the steps of --workers")
	case s.slurm:
		if _, err := exec.LookPath("sbatch"); err != nil {
			return errors.New("--slurm needs Slurm's sbatch, which is not on the PATH")
		}
	}
	return nil
}

// run makes a call, with workers if they were asked for.
func (s *spreading) run(ctx context.Context, call isolate.Call, screen *console) (isolate.Answer, error) {
	if s.workers == 0 {
		return isolate.Run(ctx, call)
	}
	program, err := os.Executable()
	if err != nil {
		return isolate.Answer{}, err
	}
	// A job has waited for its place, so it also waits longer for a coordinator that was killed to come back.
	const localPatience, jobsPatience, leastMemory = 5 * time.Second, 10 * time.Minute, 64e6
	o, folder := &call.Options, spread.FolderOf(absolute(call.Options.Checkpoint))
	given := o.Threads
	call.Spread = &spread.Request{Workers: s.workers, Threads: cmp.Or(given, 1), MemoryLimit: cmp.Or(o.MemoryLimit, fleetbound.DefaultMemoryLimit), Patience: jobsPatience}
	launcher := workers.Slurm(program, folder, *call.Spread)
	if o.Threads = call.Spread.Threads; !s.slurm {
		launcher, call.Spread.Patience = workers.Local(program, folder), localPatience
		call.Spread.MemoryLimit = max(call.Spread.MemoryLimit/int64(s.workers), leastMemory)
		call.Spread.Threads = cmp.Or(given, max(runtime.GOMAXPROCS(0)/s.workers, 1))
		o.Threads = min(call.Spread.Threads*s.workers, max(runtime.GOMAXPROCS(0), call.Spread.Threads))
	}

	// The workers outlast a signal, so that the coordinator can take their work back.
	keeping, dismiss := context.WithCancel(context.WithoutCancel(ctx))
	ctx, giveUp := context.WithCancel(ctx)
	defer giveUp()
	failure := make(chan error, 1)
	go func() {
		defer giveUp()
		failure <- workers.Keep(keeping, folder, s.workers, launcher, screen.warn)
	}()
	answer, err := isolate.Run(ctx, call)
	dismiss()
	unkept := <-failure
	return answer, cmp.Or(err, unkept)
}

func newWorkCommand() *cobra.Command {
	return &cobra.Command{
		Use: workers.Command + " FOLDER", Short: "Be a worker of solve --workers", Hidden: true, Args: takes(1, "the workers' folder"),
		RunE: func(cmd *cobra.Command, args []string) error {
			return fault(methods.Work(cmd.Context(), spread.Folder(args[0]), limitHeap))
		},
	}
}
