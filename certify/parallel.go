package certify

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"runtime/debug"
	"slices"
	"sync"

	"github.com/fleetbound/fleetbound/internal/certificate"
)

// At most maxAhead steps are read but not yet accepted. Their text, and their routes, get a share of the memory.
const maxAhead, textShare, routesShare = 1024, 256, 4

// follow checks each step as soon as its node is known and a thread is free, the earliest first. It accepts them in
// the file's order, so it reports the earliest line that fails, and comes to the end only when all lines have passed.
func follow(ctx context.Context, steps *certificate.Reader, open []child, o Options) error {
	ctx, cancel := context.WithCancel(ctx)
	var running sync.WaitGroup
	defer func() { cancel(); running.Wait() }()
	queue, finished := []*task{readTask(steps, &open)}, make(chan *task, o.Threads)
	for busy, kept := 0, int64(0); ctx.Err() == nil; {
		first, last := queue[0], queue[len(queue)-1]
		ready := slices.IndexFunc(queue, (*task).isReady)
		idle := busy < o.Threads && len(finished) == 0
		switch {
		case first.done && first.err != nil:
			return fmt.Errorf("line %d: %w", first.line, first.err)
		case first.isEnd:
			return nil
		case first.done && first != last:
			queue, kept = slices.Delete(queue, 0, 1), kept-first.kept
			if o.Progress != nil {
				o.Progress.Checked(first.line-1, steps.Lines-1)
			}
		case idle && (ready == 0 || ready > 0 && kept < o.MemoryLimit/routesShare):
			t, on := queue[ready], queue[ready].on
			n := on.parent.children[on.index]
			t.on, on.parent.children[on.index], busy = child{}, node{}, busy+1
			running.Go(func() { t.err = guarded(func() error { return t.check(ctx, n) }); finished <- t })
		case first.done || idle && last.hasStep && len(queue) < maxAhead && last.offset-first.offset < o.MemoryLimit/textShare:
			queue = append(queue, readTask(steps, &open))
		default:
			t := <-finished
			t.done, t.step, busy, kept = true, nil, busy-1, kept+t.kept
		}
	}
	return ctx.Err()
}

// cores has a token for each core that is in use.
type cores struct {
	used chan struct{}
	// taking keeps two jobs from each holding some of the cores that both wait for.
	taking sync.Mutex
}

// run gives a job one core, and that core's share of the memory. If that is too little, the job starts again with twice
// as many, and in the end alone with the whole budget. So its outcome does not depend on the number of cores.
func (c *cores) run(b budget, job func(budget) error) error {
	for count, all := 1, cap(c.used); ; count = min(2*count, all) {
		c.taking.Lock()
		for range count {
			c.used <- struct{}{}
		}
		c.taking.Unlock()
		err := guarded(func() error { return job(budget{b.ctx, b.bytes - b.bytes/int64(all)*int64(all-count)}) })
		for range count {
			<-c.used
		}
		if count == all || !errors.Is(err, errMemory) {
			return err
		}
	}
}

// eachType runs a job for all types side by side, and returns the error of the first that has one.
func (m *model) eachType(b budget, job func(k int, b budget) error) error {
	var running sync.WaitGroup
	errs := make([]error, len(m.types))
	for k := range errs {
		running.Go(func() {
			if err := m.cores.run(b, func(b budget) error { return job(k, b) }); err != nil {
				errs[k] = fmt.Errorf("type %q: %w", m.in.VehicleTypes[k].Name, err)
			}
		})
	}
	running.Wait()
	return cmp.Or(errs...)
}

var errPanic = errors.New("the verifier panicked")

// guarded turns a panic into an error, which Verify raises again where its caller can recover.
func guarded(job func() error) (err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("%w: %v\n%s", errPanic, cause, debug.Stack())
		}
	}()
	return job()
}
