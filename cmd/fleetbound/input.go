package main

import (
	"context"
	"fmt"
	"slices"

	"github.com/fleetbound/fleetbound/cmd/internal/instanceflags"
	"github.com/fleetbound/fleetbound/formats"
	"github.com/fleetbound/fleetbound/internal/assign"
	"github.com/fleetbound/fleetbound/vrp"
)

// input is what a run reads.
type input struct {
	*formats.Reading
	start *vrp.Plan
}

// readInput returns nil and no error if ctx ends first.
func readInput(ctx context.Context, instancePath, startPath string, o instanceflags.Set) (*input, error) {
	return readUnlessEnded(ctx, func() (*input, error) { return readFiles(instancePath, startPath, o) })
}

// readUnlessEnded returns nil and no error if ctx ends first. A read from a pipe or a slow disk
// cannot be interrupted, so it is left behind, to end with the program.
func readUnlessEnded[T any](ctx context.Context, read func() (*T, error)) (*T, error) {
	var (
		content *T
		err     error
	)
	done := make(chan struct{})
	go func() {
		defer close(done)
		content, err = read()
	}()
	select {
	case <-done:
		return content, err
	case <-ctx.Done():
		return nil, nil
	}
}

func readFiles(instancePath, startPath string, o instanceflags.Set) (*input, error) {
	reading, err := o.Read(instancePath)
	if err != nil {
		return nil, err
	}
	read := &input{Reading: reading}
	if startPath != "" {
		if read.start, err = readStart(startPath, read.Instance); err != nil {
			return nil, err
		}
	}
	return read, nil
}

// readStart checks the plan here, where its file can be named. One that leaves vehicle types
// open can be judged only once Solve has chosen them.
func readStart(path string, in *vrp.Instance) (*vrp.Plan, error) {
	file, err := formats.ReadPlanFile(path, in)
	if err != nil {
		return nil, err
	}
	violations := file.Violations
	if !slices.ContainsFunc(file.Plan.Routes, assign.IsUntyped) {
		violations = append(violations, in.Check(file.Plan).Violations...)
	}
	if len(violations) > 0 {
		return nil, fmt.Errorf("%s: the plan breaks a rule: %s", path, violations[0].Message)
	}
	return &file.Plan, nil
}
