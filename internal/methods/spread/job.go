package spread

import (
	"context"
	"encoding/json"
	"time"
)

// Request asks a run to spread its proof.
type Request struct {
	Workers int `json:"workers"`
	// Threads and MemoryLimit are each worker's.
	Threads     int   `json:"threads"`
	MemoryLimit int64 `json:"memory_limit"`
	// Patience is how long a worker goes on without a coordinator.
	Patience time.Duration `json:"patience_ns"`
}

type requestKey struct{}

// With returns a context whose run spreads its proof.
func With(ctx context.Context, request *Request) context.Context {
	return context.WithValue(ctx, requestKey{}, request)
}

// From returns the context's request, or nil.
func From(ctx context.Context) *Request {
	request, _ := ctx.Value(requestKey{}).(*Request)
	return request
}

const jobVersion = 1

// Job is all that a worker must know besides its task.
type Job struct {
	FormatVersion int `json:"format_version"`
	Request
	Without  []string      `json:"without"`
	Backend  string        `json:"backend"`
	Interval time.Duration `json:"checkpoint_interval_ns"`
	// Instance is in the JSON format, with any huge costs shrunk already.
	Instance json.RawMessage `json:"instance"`
}

// LeastTurn is how long a process works before it gives nodes away. Moving them takes time, and a short proof is best left where it is.
func (j *Job) LeastTurn() time.Duration { return min(j.Interval, time.Second) }

// poll is the time between two looks at the folder.
func (j *Job) poll() time.Duration {
	const share, least, most = 200, 10 * time.Millisecond, time.Second
	return min(max(j.Interval/share, least), most)
}
