// Package parallel shares a fixed number of cores between nested parallel loops. The engine starts its
// goroutines here, so that a panic in any of them reaches the caller.
package parallel

import (
	"sync"
	"sync/atomic"
)

// Pool counts the cores that are not in use.
type Pool struct {
	size  int
	spare atomic.Int32
	loans atomic.Int64
}

// New returns a pool of the given size, all of it spare.
func New(size int) *Pool {
	p := &Pool{size: size}
	p.spare.Store(int32(size))
	return p
}

// Size counts the cores.
func (p *Pool) Size() int { return p.size }

// Spare counts the cores that are free at this moment.
func (p *Pool) Spare() int { return int(p.spare.Load()) }

// Loans counts the times that a loop has borrowed a core. While it rises, spare cores are in demand.
func (p *Pool) Loans() int64 { return p.loans.Load() }

// Occupy runs work on the caller's core, which is not spare meanwhile.
func (p *Pool) Occupy(work func()) {
	p.spare.Add(-1)
	defer p.spare.Add(1)
	work()
}

// Each calls work(0) to work(count−1), starting them in that order, on the caller's core and
// on any that are spare. The caller must occupy a core. If a call panics, no more are started,
// and once those under way have returned Each panics.
func (p *Pool) Each(count int, work func(i int)) {
	if count == 1 {
		work(0)
		return
	}
	var next atomic.Int32
	var pending sync.WaitGroup
	var panics relay
	pending.Add(count)
	drain := func() {
		for i := int(next.Add(1)) - 1; i < count; i = int(next.Add(1)) - 1 {
			if !panics.failed() {
				panics.try(func() { work(i) })
			}
			pending.Done()
		}
	}
	for helpers := 1; helpers < count && p.borrow(); helpers++ {
		go func() {
			defer p.spare.Add(1)
			drain()
		}()
	}
	drain()
	// Waiting for the work, not the helpers, costs nothing when a helper starts too late.
	pending.Wait()
	panics.pass()
}

func (p *Pool) borrow() bool {
	for {
		spare := p.spare.Load()
		if spare <= 0 {
			return false
		}
		if p.spare.CompareAndSwap(spare, spare-1) {
			p.loans.Add(1)
			return true
		}
	}
}
