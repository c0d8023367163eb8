package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"runtime/debug"
	"time"

	"github.com/spf13/cobra"

	"github.com/fleetbound/fleetbound"
	"github.com/fleetbound/fleetbound/cmd/internal/instanceflags"
	"github.com/fleetbound/fleetbound/cmd/internal/isolate"
	"github.com/fleetbound/fleetbound/cmd/internal/report"
	"github.com/fleetbound/fleetbound/cmd/internal/report/view"
	"github.com/fleetbound/fleetbound/formats"
	"github.com/fleetbound/fleetbound/internal/exact/trace"
	"github.com/fleetbound/fleetbound/vrp"
)

// run is one call of solve or bound: read, compute, deliver.
type run struct {
	function isolate.Function

	settings
	outPath, startPath, certificatePath string
	// out and certificate are nil unless they were asked for.
	out, certificate *outFile

	pictures  pictures
	traced    bool
	spreading spreading
}

// settings are the flags of every command that runs methods.
type settings struct {
	options              fleetbound.Options
	overrides            instanceflags.Set
	json, quiet, verbose bool
	progressAsJSON       bool
}

// inputs lists the instance and the tables that go with it.
func (s *settings) inputs(instancePath string) []string {
	return append([]string{instancePath}, s.overrides.Files()...)
}

const endedUnread = "the run ended before its input was read"

// read returns nil and no error if ctx or the time limit ends first.
func (s *settings) read(ctx context.Context, instancePath, startPath string, screen *console) (*input, error) {
	ctx, cancel := context.WithDeadline(ctx, screen.started.Add(s.options.TimeLimit))
	defer cancel()
	read, err := readInput(ctx, instancePath, startPath, s.overrides)
	if err != nil {
		return nil, badInput(err)
	}
	if read == nil {
		screen.warn(endedUnread)
		return nil, nil
	}
	screen.warn(read.Warnings...)
	return read, nil
}

// runOptions returns the options with a time limit, and with progress and the log sent to the screen.
func (s *settings) runOptions(options fleetbound.Options, limit time.Duration, screen *console) fleetbound.Options {
	options.TimeLimit = max(limit, time.Nanosecond) // zero would mean the default
	options.Progress = screen.update
	if s.verbose {
		options.Log = screen.log
	}
	limitHeap(cmp.Or(options.MemoryLimit, fleetbound.DefaultMemoryLimit))
	return options
}

// limitHeap keeps Go's garbage collector to three quarters of the memory; the rest is for the solvers' libraries.
func limitHeap(memory int64) { debug.SetMemoryLimit(memory / 4 * 3) }

func (r *run) execute(cmd *cobra.Command, instancePath string) error {
	started := time.Now()
	if err := r.prepare(cmd, r.inputs(instancePath)); err != nil {
		return badInput(err)
	}
	certificate := &streamedFile{outFile: r.certificate}
	defer certificate.discard()
	if r.certificate != nil {
		r.options.Certificate = certificate
	}

	screen, stopLiveLine := r.startConsole(cmd, started)
	read, answer, err := r.compute(cmd.Context(), instancePath, screen)
	stopLiveLine()
	in, result := read.Instance, answer.Result
	if result == nil {
		return err
	}
	result.Warnings = append([]string{}, read.Warnings...)
	history, reading := screen.takeHistory(), time.Since(started)-time.Duration(result.Seconds*float64(time.Second))
	for at := range history {
		history[at].Elapsed += reading
	}
	result.Seconds = time.Since(started).Seconds()

	// Each of the files and standard output gets the answer even if another fails.
	var notWritten error
	if r.out != nil && in != nil {
		if notWritten = writeResult(r.out, read, result); errors.Is(notWritten, errNoPlan) {
			screen.warn(notWritten.Error())
			notWritten = nil
		}
	}
	if r.certificate != nil && in != nil && err == nil {
		notWritten = faults(notWritten, certificate.commit())
	}
	var subject *view.Subject
	if in != nil && r.pictures.wanted() {
		subject = explain(cmd.Context(), view.OfResult(in, result, history), read, &r.overrides, screen)
	}
	notDrawn := r.pictures.write(subject, answer.Steps, screen)
	summary := report.Summary(in, result)
	if in != nil && r.exit(result) != nil {
		summary += report.Hint(in)
	}
	notPrinted := printAnswer(cmd, r.json, result, report.Explained(summary, read))
	return cmp.Or(faults(err, notWritten, notDrawn, notPrinted), r.exit(result))
}

// prepare refuses, before the run, a file that cannot be written and a trace that cannot be shown.
func (r *run) prepare(cmd *cobra.Command, inputs []string) (err error) {
	// An empty name is most often a shell variable that was not set.
	for _, name := range []string{"out", "start", "checkpoint", "certificate"} {
		if flag := cmd.Flag(name); flag != nil && flag.Changed && flag.Value.String() == "" {
			return fmt.Errorf("--%s needs the name of a file", name)
		}
	}
	if r.outPath != "" {
		if !hasEnding(r.outPath, ".json", ".sol", ".txt", ".csv", ".tsv", ".xlsx") {
			return cannotWrite(r.outPath, errors.New(
				"the name must end in .json, or in .sol or .txt for a VRPLIB solution, or in .csv, .tsv or .xlsx for a list of stops"))
		}
		if r.out, err = newOutFile(r.outPath, inputs...); err != nil {
			return err
		}
	}
	if r.certificatePath != "" {
		r.certificate, err = newOutFile(r.certificatePath, inputs...)
		switch {
		case err != nil:
			return err
		case r.out != nil && r.certificate.is(r.out.path):
			return cannotWrite(r.certificatePath, errors.New("it is also the file of --out"))
		case r.options.Checkpoint != "" && (r.certificate.is(r.options.Checkpoint) || r.certificate.is(r.options.Checkpoint+".steps")):
			return cannotWrite(r.certificatePath, errors.New("it is also a file of --checkpoint"))
		case r.startPath != "" && r.certificate.is(r.startPath):
			return cannotWrite(r.certificatePath, errors.New("it is the plan of --start"))
		}
	}
	if err := r.spreading.check(cmd, r.options); err != nil {
		return err
	}
	switch {
	case r.traced && !cmd.Flags().Changed(reportFlag.name):
		return errors.New("--trace needs --report, in which the steps are shown")
	case r.traced && !trace.Supports(r.options.Method):
		return fmt.Errorf("--trace shows the steps of column generation, which the method %q does not record; use auto", r.options.Method)
	}
	return r.pictures.prepare(cmd, append(inputs, r.startPath))
}

// compute reads and solves. The reading has no instance if the run ended before that was read.
func (r *run) compute(ctx context.Context, path string, screen *console) (*formats.Reading, isolate.Answer, error) {
	read, err := r.read(ctx, path, r.startPath, screen)
	if err != nil {
		return &formats.Reading{}, isolate.Answer{}, err
	}
	if read == nil {
		return &formats.Reading{Warnings: []string{endedUnread}}, isolate.Answer{Result: emptyResult(r.options.Method)}, nil
	}
	options := r.runOptions(r.options, r.options.TimeLimit-time.Since(screen.started), screen)
	options.Start = read.start
	if r.traced {
		if _, err = trace.New(read.Instance); err != nil {
			return read.Reading, isolate.Answer{}, badInput(fmt.Errorf("%s: %w", path, err))
		}
	}
	answer, err := r.spreading.run(ctx, isolate.Call{Function: r.function, Instance: read.Instance, Options: options, Traced: r.traced}, screen)
	screen.warnOfFault("", answer.Result)
	return read.Reading, answer, engineError(err, path)
}

// engineError gives an error of the engine, if there is one, its exit code, and names the file at fault.
func engineError(err error, instancePath string) error {
	if _, ok := errors.AsType[*fleetbound.InputError](err); !ok {
		return fault(err)
	}
	if _, ok := errors.AsType[*vrp.FieldError](err); ok {
		err = fmt.Errorf("%s: %w", instancePath, err)
	}
	return badInput(err)
}

func emptyResult(method string) *fleetbound.Result {
	return &fleetbound.Result{
		FormatVersion: 1, Status: fleetbound.Unknown, Method: method,
		Fleet: map[string]int{}, Routes: []fleetbound.Route{},
	}
}

func (r *run) exit(result *fleetbound.Result) error {
	// For bound, a lower bound without a plan is an answer.
	if r.function == isolate.Bound && result.Status == fleetbound.Unknown && result.LowerBound != nil {
		return nil
	}
	return exitOf(result.Status)
}

// exitOf turns a status into the exit code.
func exitOf(status fleetbound.Status) error {
	switch status {
	case fleetbound.Infeasible:
		return &exitError{code: exitInfeasible}
	case fleetbound.Unknown:
		return &exitError{code: exitUnknown}
	}
	return nil
}

func (r *run) attachPictures(cmd *cobra.Command) {
	r.pictures.attach(cmd, pictureFlags...)
	cmd.Flags().BoolVar(&r.traced, "trace", false, "add each step of the proof to the report; for small instances")
}
