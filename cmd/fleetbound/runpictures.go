package main

import (
	"errors"
	"fmt"

	"github.com/spf13/cobra"

	"github.com/fleetbound/fleetbound"
	"github.com/fleetbound/fleetbound/cmd/internal/report/view"
	"github.com/fleetbound/fleetbound/internal/exact/trace"
	"github.com/fleetbound/fleetbound/vrp"
)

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
