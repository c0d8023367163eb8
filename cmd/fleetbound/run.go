package main

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"html/template"
	"io"
	"runtime/debug"
	"time"

	"github.com/spf13/cobra"

	"github.com/fleetbound/fleetbound"
	"github.com/fleetbound/fleetbound/cmd/internal/instanceflags"
	"github.com/fleetbound/fleetbound/cmd/internal/isolate"
	"github.com/fleetbound/fleetbound/cmd/internal/report"
	"github.com/fleetbound/fleetbound/cmd/internal/report/view"
	"github.com/fleetbound/fleetbound/internal/exact/trace"
	"github.com/fleetbound/fleetbound/vrp"
)

// run is one call of solve or bound: read, compute, deliver.
type run struct {
	function isolate.Function

	settings
	outPath, startPath, certificatePath string

	pictures pictures
	traced   bool
	steps    template.HTML
}

// settings are the flags of every command that runs methods.
type settings struct {
	options              fleetbound.Options
	overrides            instanceflags.Set
	json, quiet, verbose bool
	progressAsJSON       bool
}

// startConsole shows on standard error as much as the flags ask for.
func (s *settings) startConsole(cmd *cobra.Command, started time.Time) (screen *console, stop func()) {
	out := plainConsole(cmd, s.quiet).out
	if s.progressAsJSON {
		return &console{out: out, events: cmd.ErrOrStderr(), started: started}, func() {}
	}
	return startConsole(out, started)
}

// inputs lists the instance and the tables that go with it.
func (s *settings) inputs(instancePath string) []string {
	return append([]string{instancePath}, s.overrides.Files()...)
}

// read returns nil and no error if ctx or the time limit ends first.
func (s *settings) read(ctx context.Context, instancePath, startPath string, screen *console) (*input, error) {
	ctx, cancel := context.WithDeadline(ctx, screen.started.Add(s.options.TimeLimit))
	defer cancel()
	read, err := readInput(ctx, instancePath, startPath, s.overrides)
	if err != nil {
		return nil, badInput(err)
	}
	if read == nil {
		screen.warn("the run ended before its input was read")
		return nil, nil
	}
	screen.warn(read.warnings...)
	return read, nil
}

// runOptions returns the options with a time limit, and with progress and the log sent to the screen.
func (s *settings) runOptions(options fleetbound.Options, limit time.Duration, screen *console) fleetbound.Options {
	options.TimeLimit = max(limit, time.Nanosecond) // zero would mean the default
	options.Progress = screen.update
	if s.verbose {
		options.Log = screen.log
	}
	// Go's garbage collector keeps to three quarters of the limit; the rest is for the solvers' libraries.
	debug.SetMemoryLimit(cmp.Or(options.MemoryLimit, fleetbound.DefaultMemoryLimit) / 4 * 3)
	return options
}

func (r *run) execute(cmd *cobra.Command, instancePath string) error {
	started := time.Now()
	out, err := r.prepareOut(cmd, instancePath)
	if err != nil {
		return badInput(err)
	}

	certificateFile, err := r.prepareCertificate(instancePath, out)
	if err != nil {
		return badInput(err)
	}
	if err := r.preparePictures(cmd, instancePath); err != nil {
		return badInput(err)
	}
	var certificate bytes.Buffer
	if certificateFile != nil {
		r.options.Certificate = &certificate
	}

	screen, stopLiveLine := r.startConsole(cmd, started)
	in, result, err := r.compute(cmd.Context(), instancePath, screen)
	stopLiveLine()
	if result == nil {
		return err
	}
	history, reading := screen.takeHistory(), time.Since(started)-time.Duration(result.Seconds*float64(time.Second))
	for at := range history {
		history[at].Elapsed += reading
	}
	result.Seconds = time.Since(started).Seconds()

	// Each of the files and standard output gets the answer even if another fails.
	var notWritten error
	if out != nil && in != nil {
		if notWritten = writeResult(out, in, result); errors.Is(notWritten, errNoPlan) {
			screen.warn(notWritten.Error())
			notWritten = nil
		}
	}
	if certificateFile != nil && in != nil && err == nil {
		notWritten = faults(notWritten, certificateFile.replace(func(w io.Writer) error {
			_, err := certificate.WriteTo(w)
			return err
		}))
	}
	return cmp.Or(faults(err, notWritten, r.writePictures(in, result, history, screen), r.print(cmd, in, result)), r.exit(result))
}

// prepareOut returns nil if no file was asked for.
func (r *run) prepareOut(cmd *cobra.Command, instancePath string) (*outFile, error) {
	// An empty name is most often a shell variable that was not set.
	for _, name := range []string{"out", "start", "checkpoint", "certificate"} {
		if flag := cmd.Flag(name); flag != nil && flag.Changed && flag.Value.String() == "" {
			return nil, fmt.Errorf("--%s needs the name of a file", name)
		}
	}
	if r.outPath == "" {
		return nil, nil
	}
	if !hasEnding(r.outPath, ".json", ".sol", ".txt", ".csv", ".tsv", ".xlsx") {
		return nil, cannotWrite(r.outPath, errors.New(
			"the name must end in .json, or in .sol or .txt for a VRPLIB solution, or in .csv, .tsv or .xlsx for a list of stops"))
	}
	return newOutFile(r.outPath, r.inputs(instancePath)...)
}

// prepareCertificate returns nil if none was asked for.
func (r *run) prepareCertificate(instancePath string, out *outFile) (*outFile, error) {
	if r.certificatePath == "" {
		return nil, nil
	}
	file, err := newOutFile(r.certificatePath, r.inputs(instancePath)...)
	switch {
	case err != nil:
		return nil, err
	case out != nil && file.is(out.path):
		return nil, cannotWrite(file.name, errors.New("it is also the file of --out"))
	case r.startPath != "" && file.is(r.startPath):
		return nil, cannotWrite(file.name, errors.New("it is the plan of --start"))
	}
	return file, nil
}

// compute reads and solves. The instance is nil if the run ended while it was being read.
func (r *run) compute(ctx context.Context, path string, screen *console) (*vrp.Instance, *fleetbound.Result, error) {
	read, err := r.read(ctx, path, r.startPath, screen)
	if err != nil {
		return nil, nil, err
	}
	if read == nil {
		return nil, emptyResult(r.options.Method), nil
	}
	options := r.runOptions(r.options, r.options.TimeLimit-time.Since(screen.started), screen)
	options.Start = read.start
	if r.traced {
		if _, err = trace.New(read.instance); err != nil {
			return nil, nil, badInput(fmt.Errorf("%s: %w", path, err))
		}
	}
	answer, err := isolate.Run(ctx, isolate.Call{Function: r.function, Instance: read.instance, Options: options, Traced: r.traced})
	r.steps = answer.Steps
	screen.warnOfFault("", answer.Result)
	return read.instance, answer.Result, engineError(err, path)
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

func (r *run) print(cmd *cobra.Command, in *vrp.Instance, result *fleetbound.Result) error {
	if !r.json {
		return printOut(cmd, report.Summary(in, result))
	}
	return printJSON(cmd, result)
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

func (r *run) preparePictures(cmd *cobra.Command, instancePath string) error {
	switch {
	case r.traced && !cmd.Flags().Changed(reportFlag.name):
		return errors.New("--trace needs --report, in which the steps are shown")
	case r.traced && !trace.Supports(r.options.Method):
		return fmt.Errorf("--trace shows the steps of column generation, which the method %q does not record; use auto", r.options.Method)
	}
	return r.pictures.prepare(cmd, append(r.inputs(instancePath), r.startPath))
}

// writePictures takes a nil instance if the run ended while it was being read.
func (r *run) writePictures(in *vrp.Instance, result *fleetbound.Result, history []fleetbound.Progress, screen *console) error {
	var subject *view.Subject
	if in != nil && r.pictures.wanted() {
		subject = view.OfResult(in, result, history)
	}
	return r.pictures.write(subject, r.steps, screen)
}
