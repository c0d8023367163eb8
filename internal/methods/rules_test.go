package methods

import (
	"errors"
	"slices"
	"strings"
	"testing"

	"github.com/fleetbound/fleetbound/internal/testing/instances"
	"github.com/fleetbound/fleetbound/vrp"
)

// A rule that is struck from a method's list stands for one that is added to the model.
func TestEveryMethodRefusesARuleThatItDoesNotList(t *testing.T) {
	in := instances.Town(1, 5)
	in.Customers[0].AllowedTypes = []string{"van"}
	for at, m := range Table {
		if !slices.Contains(m.handles, vrp.RuleAllowedTypes) {
			t.Errorf("%s does not list allowed_types", m.Name)
		}
		Table[at].handles = slices.DeleteFunc(slices.Clone(m.handles), func(r vrp.Rule) bool { return r == vrp.RuleAllowedTypes })
		_, err := Run(t.Context(), m.Command, in, Options{Method: m.Name, Threads: 1})
		Table[at] = m
		if _, refused := errors.AsType[*InputError](err); !refused || !strings.Contains(err.Error(), m.Name+" cannot handle allowed_types") {
			t.Errorf("%s %s: got %v, want a refusal of allowed_types", m.Command, m.Name, err)
		}
	}
}
