// Package salvage hands Solve, Bound or Check what a run that died had reported. The call then
// runs no method: it checks the plan again, and words the result as it would any other.
package salvage

import (
	"context"

	"github.com/fleetbound/fleetbound/vrp"
)

// Remains are the best plan and the last bound of a run. Each is nil if there was none.
type Remains struct {
	Plan       *vrp.Plan
	LowerBound *float64
}

type contextKey struct{}

// With returns a context in which a call only delivers the remains.
func With(ctx context.Context, remains *Remains) context.Context {
	return context.WithValue(ctx, contextKey{}, remains)
}

// From returns the context's remains, or nil.
func From(ctx context.Context) *Remains {
	remains, _ := ctx.Value(contextKey{}).(*Remains)
	return remains
}
