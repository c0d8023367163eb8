package main

import (
	"errors"
	"slices"

	"github.com/spf13/cobra"
)

// newCompletionCommand replaces cobra's own, which answers an unknown shell with its help and
// exit code 0: a script would source that.
func newCompletionCommand() *cobra.Command {
	shells := []string{"bash", "zsh", "fish", "powershell"}
	cmd := &cobra.Command{
		Use:       "completion SHELL",
		Short:     "Print the completion script for bash, zsh, fish or powershell",
		Example:   "  source <(fleetbound completion bash)",
		ValidArgs: shells,
		Args: func(_ *cobra.Command, args []string) error {
			if len(args) != 1 || !slices.Contains(shells, args[0]) {
				return errors.New("completion takes one shell: bash, zsh, fish or powershell")
			}
			return nil
		},
		RunE: func(cmd *cobra.Command, args []string) error {
			root, out := cmd.Root(), cmd.OutOrStdout()
			switch args[0] {
			case "bash":
				return fault(root.GenBashCompletionV2(out, true))
			case "zsh":
				return fault(root.GenZshCompletion(out))
			case "fish":
				return fault(root.GenFishCompletion(out, true))
			}
			return fault(root.GenPowerShellCompletionWithDesc(out))
		},
	}
	cmd.AddCommand(newManualCommand())
	return cmd
}
