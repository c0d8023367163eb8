package main

import (
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/fleetbound/fleetbound"
	"github.com/fleetbound/fleetbound/cmd/internal/report"
)

const (
	// prover is the method that every comparison runs for its bound.
	prover      = "auto"
	everyMethod = "all"
)

// defaultLineup has the strongest method of each family, few enough to leave each some time.
var defaultLineup = []string{"ros-gamma", "mgt5", "karagul", "rand-mer", "open-cg", "ils-rvnd-sp", "heuristic", prover}

// lineup is the methods of a comparison.
type lineup struct {
	// listed is the value of --methods.
	listed []string
	// insists says that the user named the methods. One that refuses the instance is then an error.
	insists bool
}

func (l *lineup) isAll() bool { return slices.Equal(l.listed, []string{everyMethod}) }

func (l *lineup) insistsOn(method string) bool { return l.insists && slices.Contains(l.listed, method) }

// names lists the methods that get a row.
func (l *lineup) names() []string {
	if !l.isAll() {
		return l.listed
	}
	var names []string
	for _, method := range fleetbound.Methods() {
		if method.Command == "solve" {
			names = append(names, method.Name)
		}
	}
	return names
}

// entries has one for each of names, and then one for the prover if it is not among them.
func (l *lineup) entries(parameters map[string]string) ([]report.Entry, error) {
	names := l.names()
	if len(names) == 0 {
		return nil, errors.New("--methods needs the names of some methods, or all")
	}
	if !slices.Contains(names, prover) {
		names = append(slices.Clip(names), prover)
	}
	var entries []report.Entry
	for at, name := range names {
		if !slices.ContainsFunc(methodsNamed([]string{name}), func(m fleetbound.Method) bool { return m.Command == "solve" }) {
			return nil, fmt.Errorf("--methods: solve has no method %q; 'fleetbound methods' lists them", name)
		}
		if slices.Contains(names[:at], name) {
			return nil, fmt.Errorf("--methods names %s twice", name)
		}
		entries = append(entries, report.Entry{
			Method: name, Parameters: map[string]string{}, Outcome: report.Skipped, Reason: "the run ended before its turn",
		})
	}
	return entries, handOut(parameters, entries)
}

// handOut gives NAME to each entry whose method has it, and METHOD.NAME, which takes precedence, to one.
func handOut(parameters map[string]string, entries []report.Entry) error {
	unused := maps.Clone(parameters)
	for _, entry := range entries {
		for _, method := range methodsNamed([]string{entry.Method}) {
			for _, p := range method.Parameters {
				for _, key := range []string{p.Name, method.Name + "." + p.Name} {
					if value, given := parameters[key]; given && method.Command == "solve" {
						entry.Parameters[p.Name] = value
						delete(unused, key)
					}
				}
			}
		}
	}
	if len(unused) > 0 {
		return fmt.Errorf("none of the methods compared has the parameter %q; 'fleetbound methods' lists them", slices.Min(slices.Collect(maps.Keys(unused))))
	}
	return nil
}

// completeLineup offers the methods that may follow those before the last comma.
func completeLineup(_ *cobra.Command, _ []string, typed string) ([]cobra.Completion, cobra.ShellCompDirective) {
	before := typed[:strings.LastIndex(typed, ",")+1]
	var completions []cobra.Completion
	if before == "" {
		completions = append(completions, cobra.CompletionWithDesc(everyMethod, "every method of solve"))
	}
	for _, completion := range methodCompletions("solve") {
		if name, _, _ := strings.Cut(completion, "\t"); !slices.Contains(strings.Split(before, ","), name) {
			completions = append(completions, before+completion)
		}
	}
	return completions, cobra.ShellCompDirectiveNoFileComp | cobra.ShellCompDirectiveNoSpace
}
