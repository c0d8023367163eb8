package rules

import (
	"fmt"

	"github.com/fleetbound/fleetbound/problem"
	"github.com/fleetbound/fleetbound/vrp"
)

// Refusal returns an error that names the first rule of the problem that a part does not handle, or nil.
func Refusal(part string, p *problem.Problem, handled []vrp.Rule) error {
	if rule := Unhandled(p, handled); rule != "" {
		return fmt.Errorf("%s cannot handle %s", part, rule)
	}
	return nil
}
