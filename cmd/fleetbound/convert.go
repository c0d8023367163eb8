package main

import (
	"errors"
	"io"

	"github.com/spf13/cobra"

	"github.com/fleetbound/fleetbound/formats"
	"github.com/fleetbound/fleetbound/internal/override"
)

func newConvertCommand() *cobra.Command {
	var (
		outPath   string
		overrides override.Set
	)
	cmd := &cobra.Command{
		Use:   "convert INSTANCE --out FILE",
		Short: "Write an instance in another format",
		Args:  oneInstance,
		RunE: func(cmd *cobra.Command, args []string) error {
			if !hasEnding(outPath, ".json") {
				return errors.New("--out needs the name of a file that ends in .json")
			}
			out, err := newOutFile(outPath, args[0])
			if err != nil {
				return badInput(err)
			}
			read, err := readFiles(args[0], "", overrides)
			if err != nil {
				return badInput(err)
			}
			for _, warning := range read.warnings {
				(&console{out: cmd.ErrOrStderr()}).warn(warning)
			}
			return fault(out.replace(func(w io.Writer) error { return formats.WriteJSON(w, read.instance) }))
		},
	}
	cmd.Flags().StringVar(&outPath, "out", "", "write to `FILE`")
	attachOverrides(cmd, &overrides)
	return cmd
}
