package main

import (
	"errors"
	"fmt"
	"io"

	"github.com/spf13/cobra"

	"github.com/fleetbound/fleetbound/cmd/internal/instanceflags"
	"github.com/fleetbound/fleetbound/formats"
	"github.com/fleetbound/fleetbound/internal/generate"
)

func newGenerateCommand() *cobra.Command {
	var options generate.Options
	var outPath string
	cmd := &cobra.Command{
		Use:   "generate KIND",
		Short: "Make a random instance that has a feasible plan",
		Long: `Make a random instance that has a feasible plan, as JSON. The same call gives the
same bytes on every machine and in every release.

Kinds:`,
		Example: `  fleetbound generate prins --seed 7 --out prins-7.json
  fleetbound generate clustered --customers 500 --types 4 --limited-fleet
  fleetbound generate shift-clustered --customers 50 --seed 1
  fleetbound generate mixed --all-rules --customers 30`,
		Args: takes(1, "one kind of instance"),
		RunE: func(cmd *cobra.Command, args []string) error { return writeGenerated(cmd, args[0], options, outPath) },
	}
	for _, kind := range generate.Kinds() {
		cmd.Long += fmt.Sprintf("\n  %-14s %s (%d customers)", kind.Name, kind.Summary, kind.Customers)
		cmd.ValidArgs = append(cmd.ValidArgs, cobra.CompletionWithDesc(kind.Name, kind.Summary))
	}
	cmd.Long += "\n\nKinds in the shape of a working day (100 customers):"
	for _, kind := range generate.Shapes() {
		cmd.Long += fmt.Sprintf("\n  %-23s %s", kind.Name, kind.Summary)
		cmd.ValidArgs = append(cmd.ValidArgs, cobra.CompletionWithDesc(kind.Name, kind.Summary))
	}
	flags := cmd.Flags()
	flags.SortFlags = false
	flags.Func("customers", "make `N` customers (default by kind)", store(&options.Customers, instanceflags.ParseCount))
	flags.Func("seed", "draw the instance numbered `N` (default 0)", store(&options.Seed, parseSeed))
	flags.Func("types", "make `N` vehicle types; for uniform and clustered (default 3)", store(&options.Types, instanceflags.ParseCount))
	flags.BoolVar(&options.LimitedFleet, "limited-fleet", false, "give every type a max_count; for uniform and clustered")
	flags.Func("clusters", "make `N` clusters; for clustered (default half the root of the customers)", store(&options.Clusters, instanceflags.ParseCount))
	flags.BoolVar(&options.AllRules, "all-rules", false, "add windows, a second kind of load, pickups, paid time and penalties; for the shapes")
	flags.StringVar(&outPath, "out", "", "write to `FILE`.json, not to standard output")
	return cmd
}

func writeGenerated(cmd *cobra.Command, kind string, options generate.Options, outPath string) error {
	in, err := generate.Instance(kind, options)
	if err != nil {
		return badInput(err)
	}
	write := func(w io.Writer) error { return formats.WriteJSON(w, in) }
	if !cmd.Flags().Changed("out") {
		return fault(write(cmd.OutOrStdout()))
	}
	if !hasEnding(outPath, ".json") {
		return badInput(cannotWrite(outPath, errors.New("the name must end in .json")))
	}
	out, err := newOutFile(outPath, "")
	if err != nil {
		return badInput(err)
	}
	return fault(out.replace(write))
}
