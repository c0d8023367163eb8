package parallel

import (
	"context"
	"time"
)

// Pause waits for the duration or until ctx ends. It reports whether ctx has lasted.
func Pause(ctx context.Context, duration time.Duration) bool {
	select {
	case <-time.After(duration):
	case <-ctx.Done():
	}
	return ctx.Err() == nil
}
