package main

import (
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/fleetbound/fleetbound/cmd/internal/report"
)

const (
	// boundMethod is the method that every comparison runs for its bound.
	boundMethod = "auto"
	everyMethod = "all"
)

// defaultMethods has the strongest method of each family, few enough to leave each some time.
var defaultMethods = []string{"ros-gamma", "mgt5", "karagul", "rand-mer", "open-cg", "ils-rvnd-sp", "heuristic", boundMethod}

// methodSelection is the methods of a comparison.
type methodSelection struct {
	// listed is the value of --methods.
	listed []string
	// namedByUser says that the user named the methods. One that refuses the instance is then an error.
	namedByUser bool
}

func (l *methodSelection) isAll() bool { return slices.Equal(l.listed, []string{everyMethod}) }

// names lists the methods that get a row.
func (l *methodSelection) names() []string {
	if !l.isAll() {
		return l.listed
	}
	var names []string
	for _, method := range methodsOf("solve") {
		names = append(names, method.Name)
	}
	return names
}

// entries has one for each of names, and then one for boundMethod if it is not among them.
func (l *methodSelection) entries(parameters map[string]string) ([]report.Entry, error) {
	names := l.names()
	if len(names) == 0 {
		return nil, errors.New("--methods needs the names of some methods, or all")
	}
	if !slices.Contains(names, boundMethod) {
		names = append(slices.Clip(names), boundMethod)
	}
	var entries []report.Entry
	for at, name := range names {
		if !hasMethod("solve", name) {
			return nil, fmt.Errorf("--methods: solve has no method %q; 'fleetbound methods' lists them", name)
		}
		if slices.Contains(names[:at], name) {
			return nil, fmt.Errorf("--methods names %s twice", name)
		}
		entries = append(entries, report.Entry{
			Method: name, Parameters: map[string]string{}, Outcome: report.Skipped, Reason: "the run ended before its turn",
		})
	}
	return entries, assignParameters(parameters, entries)
}

// assignParameters gives NAME to each entry whose method has it, and METHOD.NAME, which takes precedence, to one.
func assignParameters(parameters map[string]string, entries []report.Entry) error {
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

// completeMethodList offers the methods that may follow those before the last comma.
func completeMethodList(_ *cobra.Command, _ []string, typed string) ([]cobra.Completion, cobra.ShellCompDirective) {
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
