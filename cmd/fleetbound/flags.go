package main

import (
	"errors"
	"fmt"
	"math"
	"strconv"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/fleetbound/fleetbound"
	"github.com/fleetbound/fleetbound/cmd/internal/instanceflags"
)

// attach makes the run a command's action, and gives the command the flags that steer it.
func (r *run) attach(cmd *cobra.Command) {
	cmd.RunE = func(cmd *cobra.Command, args []string) error { return r.execute(cmd, args[0]) }
	options, flags := &r.options, cmd.Flags()
	flags.StringVar(&options.Method, "method", "auto", "the `NAME` of one of 'fleetbound methods'")
	completeWith(cmd, "method", methodCompletions(cmd.Name())...)
	r.settings.attach(cmd, func() []string { return []string{options.Method} })
	flags.StringVar(&r.certificatePath, "certificate", "", "write what proves the result to `FILE`, for 'fleetbound verify'")
	flags.StringVar(&options.Checkpoint, "checkpoint", "", "keep the plan and the open proof in `FILE`, and resume from it if it exists")
	flags.Func("checkpoint-interval", "write the checkpoint every `TIME` (default 10s)", store(&options.CheckpointInterval, parseTimeLimit))
	flags.StringSliceVar(&options.Without, "without", nil, "switch off these `FEATURES` of the proof, to see what they are worth")
}

// attach gives a command its argument and flags. The shell offers the chosen methods' parameters.
func (s *settings) attach(cmd *cobra.Command, chosen func() []string) {
	cmd.Args = oneInstance
	cmd.PreRunE = func(*cobra.Command, []string) error {
		if s.quiet && s.verbose {
			return errors.New("--quiet and --verbose exclude each other")
		}
		return nil
	}

	options, flags := &s.options, cmd.Flags()
	options.TimeLimit = fleetbound.DefaultTimeLimit
	flags.SortFlags = false
	flags.Func("set", "set one of a method's parameters, as `NAME=VALUE`; may be repeated", s.setParameter)
	flags.Func("improve", "the local `SEARCH` after a method of Golden et al.: 2opt or oropt", s.parameterSetter("improve"))
	flags.Func("pricer", "the `PRICER` of open-cg: mip or labelling", s.parameterSetter("pricer"))
	flags.Func("time-limit", fmt.Sprintf("stop after this `TIME`, reading included: 90, 90s or 5m (default %gs)", options.TimeLimit.Seconds()),
		store(&options.TimeLimit, parseTimeLimit))
	flags.Func("gap", "stop at this `GAP` between cost and bound: 0.01 or 1%", store(&options.Gap, parseGap))
	flags.Func("threads", "use `N` cores (default all)", store(&options.Threads, instanceflags.ParseCount))
	flags.Func("seed", "seed the search with `N`; on one thread it repeats a run", store(&options.Seed, parseSeed))
	flags.Func("iterations", "limit the search to `N` of the method's own steps", store(&options.Iterations, instanceflags.ParseCount))
	flags.StringVar(&options.Backend, "backend", "auto", "the `SOLVER` of integer programs: lpsolve, cbc or auto")
	flags.Func("memory-limit", "keep the proof within `SIZE`: 500MB, 4GB or 2GiB (default 4GB)", store(&options.MemoryLimit, parseSize))
	attachOverrides(cmd, &s.overrides)
	flags.BoolVar(&s.json, "json", false, "print the result as JSON")
	flags.Func("progress", "show progress in this `FORM`: line, or json for a program to read (default line)", store(&s.progressAsJSON, parseProgress))
	flags.BoolVarP(&s.quiet, "quiet", "q", false, "show no progress and no warnings")
	flags.BoolVarP(&s.verbose, "verbose", "v", false, "show the solver's log")

	completeWith(cmd, "improve", "none", "2opt", "oropt")
	completeWith(cmd, "progress", "line", "json")
	completeWith(cmd, "pricer", "mip", "labelling")
	completeWith(cmd, "backend", "auto", "lpsolve", "cbc")
	cobra.CheckErr(cmd.RegisterFlagCompletionFunc("set", func(*cobra.Command, []string, string) ([]cobra.Completion, cobra.ShellCompDirective) {
		return parameterCompletions(chosen()), cobra.ShellCompDirectiveNoFileComp | cobra.ShellCompDirectiveNoSpace
	}))
}

// attachOverrides gives a command the flags that change the instance.
func attachOverrides(cmd *cobra.Command, overrides *instanceflags.Set) {
	overrides.Attach(cmd.Flags())
	attachRoads(cmd, overrides)
	completeWith(cmd, "rounding", "none", "nearest", "dimacs")
}

// completeWith has the shell offer these values for a flag.
func completeWith(cmd *cobra.Command, flag string, values ...cobra.Completion) {
	cobra.CheckErr(cmd.RegisterFlagCompletionFunc(flag, cobra.FixedCompletions(values, cobra.ShellCompDirectiveNoFileComp)))
}

func (s *settings) setParameter(text string) error {
	name, value, found := strings.Cut(text, "=")
	if !found {
		return errors.New("give a name and a value, such as gamma=0.5; 'fleetbound methods' lists the names")
	}
	return s.parameterSetter(name)(value)
}

func (s *settings) parameterSetter(name string) func(value string) error {
	return func(value string) error {
		if s.options.Parameters == nil {
			s.options.Parameters = map[string]string{}
		}
		s.options.Parameters[name] = value
		return nil
	}
}

// takes returns a check that a command has n arguments, which the message calls what.
func takes(n int, what string) cobra.PositionalArgs {
	return func(cmd *cobra.Command, args []string) error {
		if len(args) != n {
			return fmt.Errorf("%s takes %s, and got %d", cmd.Name(), what, len(args))
		}
		return nil
	}
}

var oneInstance = takes(1, "one instance file")

// store makes a flag's setter of a parser.
func store[T any](target *T, parse func(string) (T, error)) func(string) error {
	return func(text string) (err error) {
		*target, err = parse(text)
		return err
	}
}

func parseTimeLimit(text string) (time.Duration, error) {
	limit, err := time.ParseDuration(text)
	if seconds, notPlain := strconv.ParseFloat(text, 64); notPlain == nil && math.Abs(seconds) < math.MaxInt64/float64(time.Second) {
		limit, err = time.Duration(seconds*float64(time.Second)), nil
	}
	if err != nil || limit <= 0 {
		return 0, errors.New("give a time above zero, such as 90, 90s or 5m")
	}
	return limit, nil
}

// parseGap refuses 1, which is far more likely a mistake for 1% than a wish for any plan at all.
func parseGap(text string) (float64, error) {
	number, isPercent := strings.CutSuffix(text, "%")
	gap, err := strconv.ParseFloat(number, 64)
	if isPercent {
		gap /= 100
	}
	if err == nil && gap >= 0 && gap < 1 {
		return gap, nil
	}
	return 0, errors.New("give a fraction below 1 or a percentage below 100, such as 0.01 or 1%")
}

// parseSize wants a unit, since a bare number could mean any.
func parseSize(text string) (int64, error) {
	text = strings.ToUpper(text)
	number := strings.TrimRight(text, "KMGTIB")
	unit := map[string]float64{
		"B": 1, "K": 1e3, "KB": 1e3, "M": 1e6, "MB": 1e6, "G": 1e9, "GB": 1e9, "T": 1e12, "TB": 1e12,
		"KIB": 1 << 10, "MIB": 1 << 20, "GIB": 1 << 30, "TIB": 1 << 40,
	}[text[len(number):]]
	size, err := strconv.ParseFloat(strings.TrimSpace(number), 64)
	if size *= unit; err == nil && size >= 1 && size < math.MaxInt64 {
		return int64(size), nil
	}
	return 0, errors.New("give a size with its unit, such as 500MB, 4GB or 2GiB")
}

func parseSeed(text string) (uint64, error) {
	seed, err := strconv.ParseUint(text, 10, 64)
	if err != nil {
		return 0, errors.New("give a whole number from 0 to 2^64-1")
	}
	return seed, nil
}
