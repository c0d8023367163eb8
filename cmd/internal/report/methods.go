package report

import (
	"fmt"
	"slices"
	"strings"

	"github.com/fleetbound/fleetbound"
)

// Methods lists methods, and then each of their parameters once, under the methods that have it.
func Methods(methods []fleetbound.Method) string {
	var text strings.Builder
	rows := [][]string{{"COMMAND", "METHOD", "WHAT IT DOES"}}
	var parameters []fleetbound.Parameter
	owners := map[fleetbound.Parameter][]string{}
	for _, method := range methods {
		rows = append(rows, []string{method.Command, method.Name, method.Summary})
		for _, p := range method.Parameters {
			if owners[p] == nil {
				parameters = append(parameters, p)
			}
			owners[p] = append(owners[p], method.Name)
		}
	}
	text.WriteString(alignedTable(rows))

	for len(parameters) > 0 {
		group := owners[parameters[0]]
		text.WriteString("\n" + wrap("", "Parameters of "+strings.Join(group, ", ")+":"))
		inGroup := func(p fleetbound.Parameter) bool { return slices.Equal(owners[p], group) }
		for _, p := range parameters {
			if inGroup(p) {
				text.WriteString(wrap("  ", fmt.Sprintf("%s (%s; default %s)", p.Name, p.Values, p.Default)))
				text.WriteString(wrap("      ", p.Summary))
			}
		}
		parameters = slices.DeleteFunc(parameters, inGroup)
	}
	if len(owners) > 0 {
		text.WriteString("\nSet a parameter with --set NAME=VALUE.\n")
	}
	return text.String()
}
