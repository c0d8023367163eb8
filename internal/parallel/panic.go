package parallel

import (
	"context"
	"fmt"
	"runtime/debug"
	"sync"
	"sync/atomic"
)

// relayed is the value with which Each and Together panic. It has the first panic's value, and on
// further lines the stack of its goroutine.
type relayed string

// relay carries the first panic of several goroutines to the one that waits for them.
type relay struct {
	first atomic.Pointer[relayed]
}

// try runs work, and reports whether it returned.
func (r *relay) try(work func()) (returned bool) {
	defer func() {
		if value := recover(); value != nil {
			p, nested := value.(relayed)
			if !nested {
				p = relayed(fmt.Sprintf("%v\n%s", value, debug.Stack()))
			}
			r.first.CompareAndSwap(nil, &p)
		}
	}()
	work()
	return true
}

func (r *relay) failed() bool { return r.first.Load() != nil }

func (r *relay) pass() {
	if r.failed() {
		panic(*r.first.Load())
	}
}

// Together calls work for threads 0 to count−1 all at once, and waits for them. If one panics,
// the context of the others ends, and once they have returned Together panics.
func Together(ctx context.Context, count int, work func(ctx context.Context, thread int)) {
	ctx, stop := context.WithCancel(ctx)
	defer stop()
	var panics relay
	var threads sync.WaitGroup
	for thread := range count {
		threads.Go(func() {
			if !panics.try(func() { work(ctx, thread) }) {
				stop()
			}
		})
	}
	threads.Wait()
	panics.pass()
}
