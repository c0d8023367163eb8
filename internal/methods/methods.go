// Package methods is the table of methods, and runs them. It is the only place where the search and
// the proof meet.
package methods

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/fleetbound/fleetbound/internal/rules"
	"github.com/fleetbound/fleetbound/problem"
	"github.com/fleetbound/fleetbound/vrp"
)

// The commands that methods belong to, and the method that each has by default.
const (
	SolveCommand  = "solve"
	BoundCommand  = "bound"
	DefaultMethod = "auto"
)

// Method is a row of the table of methods.
type Method struct {
	Name, Command, Summary string
	Parameters             []parameter
	// proves says that the method gives a lower bound.
	proves bool
	// minimises says that the method looks for the best plan, so that it may be given other costs with the same one.
	minimises bool
	// handles lists the rules that the method takes; it refuses any other.
	handles []vrp.Rule
	// limits are its further needs, such as a size.
	limits []obstacle
	run    func(ctx context.Context, r *run) error
}

// An obstacle names what puts a problem past a limit, such as "asymmetric distances", or returns "".
type obstacle func(p *problem.Problem) string

// Table is the table of all methods.
var Table = slices.Concat(ownMethods, ilsMethods, goldenMethods, karagulMethods, merMethods, modelMethods)

// Find looks a method up; the name "" is the default's.
func Find(command, name string) (*Method, error) {
	for m := range Table {
		if Table[m].Command == command && Table[m].Name == cmp.Or(name, DefaultMethod) {
			return &Table[m], nil
		}
	}
	return nil, fmt.Errorf("%s has no method %q; it has %s", command, name, methodNames(command, func(*Method) bool { return true }))
}

func methodNames(command string, wanted func(*Method) bool) string {
	var names []string
	for m := range Table {
		if Table[m].Command == command && wanted(&Table[m]) {
			names = append(names, Table[m].Name)
		}
	}
	return strings.Join(names, ", ")
}

// ObstacleIn is the first rule of the problem that the method does not handle, or "".
func (m *Method) ObstacleIn(p *problem.Problem) string {
	if rule := rules.Unhandled(p, m.handles); rule != "" {
		return rule
	}
	for _, obstacle := range m.limits {
		if rule := obstacle(p); rule != "" {
			return rule
		}
	}
	return ""
}

// checkProblem refuses a problem that the method does not handle, and names the methods that do.
func (m *Method) checkProblem(p *problem.Problem) error {
	rule := m.ObstacleIn(p)
	if rule == "" {
		return nil
	}
	able := methodNames(m.Command, func(other *Method) bool { return other.ObstacleIn(p) == "" })
	return fmt.Errorf("the method %s cannot handle %s; these can: %s", m.Name, rule, able)
}
