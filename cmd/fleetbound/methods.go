package main

import (
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/fleetbound/fleetbound"
	"github.com/fleetbound/fleetbound/cmd/internal/report"
)

// methodList is the JSON form of the command's answer.
type methodList struct {
	FormatVersion int                 `json:"format_version"`
	Methods       []fleetbound.Method `json:"methods"`
}

func newMethodsCommand() *cobra.Command {
	var asJSON bool
	cmd := &cobra.Command{
		Use:     "methods [NAME]",
		Short:   "List the methods that --method takes, and their parameters",
		Example: "  fleetbound methods\n  fleetbound methods ils-rvnd-sp --json",
		Args:    cobra.MaximumNArgs(1),
		ValidArgsFunction: func(_ *cobra.Command, args []string, _ string) ([]cobra.Completion, cobra.ShellCompDirective) {
			if len(args) > 0 {
				return nil, cobra.ShellCompDirectiveNoFileComp
			}
			return append(methodCompletions("solve"), methodCompletions("bound")...), cobra.ShellCompDirectiveNoFileComp
		},
		RunE: func(cmd *cobra.Command, args []string) error {
			methods := fleetbound.Methods()
			if len(args) > 0 {
				if methods = methodsNamed(args); len(methods) == 0 {
					return badInput(fmt.Errorf("there is no method %q; 'fleetbound methods' lists them", args[0]))
				}
			}
			return printAnswer(cmd, asJSON, methodList{FormatVersion: 1, Methods: methods}, report.Methods(methods))
		},
	}
	cmd.Flags().BoolVar(&asJSON, "json", false, "print the list as JSON")
	return cmd
}

// methodsNamed has two methods for a name that both solve and bound take.
func methodsNamed(names []string) []fleetbound.Method {
	return slices.DeleteFunc(fleetbound.Methods(), func(m fleetbound.Method) bool { return !slices.Contains(names, m.Name) })
}

// methodsOf lists the methods of solve or of bound.
func methodsOf(command string) []fleetbound.Method {
	return slices.DeleteFunc(fleetbound.Methods(), func(m fleetbound.Method) bool { return m.Command != command })
}

func hasMethod(command, name string) bool {
	return slices.ContainsFunc(methodsOf(command), func(m fleetbound.Method) bool { return m.Name == name })
}

// parameterCompletions lists the methods' parameters for the shell, each once.
func parameterCompletions(methods []string) []cobra.Completion {
	var completions []cobra.Completion
	for _, method := range methodsNamed(methods) {
		for _, p := range method.Parameters {
			if !slices.ContainsFunc(completions, func(c cobra.Completion) bool { return strings.HasPrefix(c, p.Name+"=") }) {
				completions = append(completions, cobra.CompletionWithDesc(p.Name+"=", p.Summary))
			}
		}
	}
	return completions
}

// methodCompletions lists a command's methods for the shell.
func methodCompletions(command string) []cobra.Completion {
	var completions []cobra.Completion
	for _, method := range methodsOf(command) {
		completions = append(completions, cobra.CompletionWithDesc(method.Name, method.Summary))
	}
	return completions
}
