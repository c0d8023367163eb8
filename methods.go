package fleetbound

import (
	"errors"

	"github.com/fleetbound/fleetbound/internal/methods"
	"github.com/fleetbound/fleetbound/problem"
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

// Parameter describes a key of Options.Parameters.
type Parameter struct {
	Name string `json:"name"`
	// Default is the value, or says in words how the method chooses one.
	Default string `json:"default"`
	// Values says what may be given, such as "0 to 3" or "none, 2opt or oropt".
	Values  string `json:"values"`
	Summary string `json:"summary"`
}

// Methods lists the methods of Solve, and then those of Bound.
func Methods() []Method {
	var list []Method
	for _, command := range []string{methods.SolveCommand, methods.BoundCommand} {
		for _, m := range methods.Table {
			if m.Command != command {
				continue
			}
			described := Method{Name: m.Name, Command: m.Command, Summary: m.Summary, Parameters: []Parameter{}}
			for _, p := range m.Parameters {
				described.Parameters = append(described.Parameters, Parameter{p.Name, p.Default, p.Values, p.Summary})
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
		m, err := methods.Find(methods.SolveCommand, call.Method)
		if err == nil {
			err = m.CheckParameters(call.Parameters)
		}
		if err != nil {
			return nil, &InputError{err}
		}
		rules[at] = m.ObstacleIn(p)
	}
	return rules, nil
}
