package main

import (
	"github.com/spf13/cobra"

	"github.com/fleetbound/fleetbound/cmd/internal/isolate"
)

func newSolveCommand() *cobra.Command {
	r := &run{function: isolate.Solve}
	cmd := &cobra.Command{
		Use:   "solve INSTANCE",
		Short: "Find a plan, and a lower bound on the cost of any plan",
		Long: `Find a plan, and a lower bound on the cost of any plan.

INSTANCE is a JSON, classic, VRPLIB, TSPLIB, DLP, Solomon, Cordeau or VROOM file, an
.xlsx or .ods workbook, or a CSV or TSV table of customers with the vehicle types in --fleet.
The time limit and Ctrl-C both end the run with the best answer so far.`,
		Example: `  fleetbound solve examples/bakery.json
  fleetbound solve orders.json --time-limit 5m --gap 1% --out plan.json
  fleetbound solve customers.csv --fleet fleet.csv --report plan.html
  fleetbound solve monday.xlsx --osrm http://localhost:5000 --drivers drivers.html`,
	}
	r.attach(cmd)
	cmd.Flags().StringVar(&r.outPath, "out", "", "also write the result to `FILE`: .json, .sol for a VRPLIB solution, or .csv, .tsv or .xlsx for a list of stops")
	cmd.Flags().StringVar(&r.startPath, "start", "", "begin from the `PLAN` in a result, a VRPLIB solution, a TSPLIB tour or lines of ids")
	r.spreading.attach(cmd)
	r.attachPictures(cmd)
	return cmd
}

func newBoundCommand() *cobra.Command {
	r := &run{function: isolate.Bound}
	cmd := &cobra.Command{
		Use:     "bound INSTANCE",
		Short:   "Prove a lower bound on the cost of any plan",
		Example: "  fleetbound bound examples/bakery.json --time-limit 10",
	}
	r.attach(cmd)
	r.attachPictures(cmd)
	return cmd
}
