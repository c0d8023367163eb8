package main

import (
	"context"

	"github.com/spf13/cobra"

	"github.com/fleetbound/fleetbound/cmd/internal/instanceflags"
	"github.com/fleetbound/fleetbound/cmd/internal/osrm"
	"github.com/fleetbound/fleetbound/cmd/internal/report/view"
	"github.com/fleetbound/fleetbound/formats"
	"github.com/fleetbound/fleetbound/vrp"
)

// attachRoads defines --osrm. It is not among the shared flags, so that fleetbound-verify has no code for the network.
func attachRoads(cmd *cobra.Command, overrides *instanceflags.Set) {
	servers := &osrm.Servers{}
	cmd.Flags().Func("osrm", "take distances and durations from the OSRM server at `URL`; PROFILE=URL is for one profile", func(text string) error {
		overrides.SetRoads(servers)
		return servers.Add(text)
	})
}

// watchRoads shows on a console how much of a matrix has come.
func watchRoads(overrides *instanceflags.Set, screen *console) {
	if servers, ok := overrides.Roads().(*osrm.Servers); ok {
		servers.Progress = screen.showRoads
	}
}

// explain adds to a subject how its instance was read, and the roads that its best plan drives. Without those it has straight lines.
func explain(ctx context.Context, subject *view.Subject, read *formats.Reading, overrides *instanceflags.Set, screen *console) *view.Subject {
	subject.AddReading(read)
	servers, ok := overrides.Roads().(*osrm.Servers)
	if !ok || ctx.Err() != nil {
		return subject
	}
	err := subject.AddRoads(func(profile string, points []vrp.Point) ([]vrp.Point, error) {
		return servers.Road(ctx, profile, points)
	})
	if err != nil {
		screen.warn("the map has straight lines in place of the roads: " + err.Error())
	}
	return subject
}
