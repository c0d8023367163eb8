package main

import (
	"github.com/spf13/cobra"

	"github.com/fleetbound/fleetbound/cmd/internal/isolate"
)

func newBoundCommand() *cobra.Command {
	r := &run{function: isolate.Bound, boundSuffices: true}
	cmd := &cobra.Command{
		Use:     "bound INSTANCE",
		Short:   "Prove a lower bound on the cost of any plan",
		Example: "  fleetbound bound examples/bakery.json --time-limit 10",
	}
	r.attach(cmd)
	r.attachPictures(cmd)
	return cmd
}
