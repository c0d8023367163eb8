package fleetbound

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/fleetbound/fleetbound/internal/problem"
	"github.com/fleetbound/fleetbound/vrp"
)

// Method describes a value of Options.Method.
type Method struct {
	Name string `json:"name"`
	// Command is "solve" for a method of Solve, and "bound" for one of Bound.
	Command    string      `json:"command"`
	Summary    string      `json:"summary"`
	Parameters []Parameter `json:"parameters"`
}

const (
	solveCommand  = "solve"
	boundCommand  = "bound"
	defaultMethod = "auto"
)

type method struct {
	name, command, summary string
	// proves says that the method gives a lower bound.
	proves bool
	// minimises says that the method looks for the best plan, so that it may be given other costs with the same one.
	minimises  bool
	parameters []parameter
	// handles lists the rules that the method takes; it refuses any other.
	handles []vrp.Rule
	// limits are its further needs, such as a size.
	limits []obstacle
	run    func(ctx context.Context, r *run) error
}

// An obstacle names what puts a problem past a limit, such as "asymmetric distances", or returns "".
type obstacle func(p *problem.Problem) string

var methods = slices.Concat(ownMethods, ilsMethods, goldenMethods, karagulMethods, merMethods, modelMethods)

// Methods lists the methods of Solve, and then those of Bound.
func Methods() []Method {
	var list []Method
	for _, command := range []string{solveCommand, boundCommand} {
		for _, m := range methods {
			if m.command != command {
				continue
			}
			described := Method{Name: m.name, Command: m.command, Summary: m.summary, Parameters: []Parameter{}}
			for _, p := range m.parameters {
				described.Parameters = append(described.Parameters, p.Parameter)
			}
			list = append(list, described)
		}
	}
	return list
}

// Obstacles says, without solving anything, which of several calls Solve would refuse. For each
// it returns the rule of the instance that the call's method cannot handle, such as "open
// routes", or "". The error is an *InputError for a bad instance, method or parameter.
func Obstacles(instance *vrp.Instance, calls ...Options) ([]string, error) {
	if instance == nil {
		return nil, &InputError{errors.New("the instance is nil")}
	}
	p, err := problem.New(instance)
	if err != nil {
		return nil, &InputError{err}
	}
	rules := make([]string, len(calls))
	for at, call := range calls {
		m, err := findMethod(solveCommand, cmp.Or(call.Method, defaultMethod))
		if err == nil {
			err = m.checkParameters(call.Parameters)
		}
		if err != nil {
			return nil, &InputError{err}
		}
		rules[at] = m.obstacleIn(p)
	}
	return rules, nil
}

func findMethod(command, name string) (*method, error) {
	for m := range methods {
		if methods[m].command == command && methods[m].name == name {
			return &methods[m], nil
		}
	}
	return nil, fmt.Errorf("%s has no method %q; it has %s", command, name, methodNames(command, func(*method) bool { return true }))
}

func methodNames(command string, wanted func(*method) bool) string {
	var names []string
	for m := range methods {
		if methods[m].command == command && wanted(&methods[m]) {
			names = append(names, methods[m].name)
		}
	}
	return strings.Join(names, ", ")
}

// obstacleIn is the first rule of the problem that the method does not handle, or "".
func (m *method) obstacleIn(p *problem.Problem) string {
	if rule := p.Unhandled(m.handles); rule != "" {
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
func (m *method) checkProblem(p *problem.Problem) error {
	rule := m.obstacleIn(p)
	if rule == "" {
		return nil
	}
	able := methodNames(m.command, func(other *method) bool { return other.obstacleIn(p) == "" })
	return fmt.Errorf("the method %s cannot handle %s; these can: %s", m.name, rule, able)
}
