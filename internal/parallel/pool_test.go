package parallel

import (
	"context"
	"fmt"
	"runtime"
	"strings"
	"sync/atomic"
	"testing"
	"testing/synctest"
	"time"
)

func TestNestedLoopsDoAllWorkWithinThePool(t *testing.T) {
	c := New(3)
	var done, busy atomic.Int32
	c.Occupy(func() {
		c.Each(20, func(int) {
			c.Each(20, func(int) {
				if busy.Add(1) > 3 {
					t.Error("more than three cores are at work")
				}
				runtime.Gosched()
				busy.Add(-1)
				done.Add(1)
			})
		})
	})
	if done.Load() != 400 {
		t.Errorf("%d jobs were done, want 400", done.Load())
	}
}

func panicOf(work func()) (text string) {
	defer func() { text = fmt.Sprint(recover()) }()
	work()
	return ""
}

func TestEachPassesOnAPanicOnceNoJobRuns(t *testing.T) {
	for culprit := range 2 {
		synctest.Test(t, func(t *testing.T) {
			c := New(2)
			var finished atomic.Int32
			p := panicOf(func() {
				c.Occupy(func() {
					c.Each(10, func(job int) {
						if time.Sleep(time.Second); job == culprit {
							panic("broken")
						}
						time.Sleep(time.Second)
						finished.Add(1)
					})
				})
			})
			if !strings.HasPrefix(p, "broken\n") || finished.Load() != 1 {
				t.Errorf("the panic is %v, and %d jobs finished; want only the one under way", p, finished.Load())
			}
			if synctest.Wait(); c.Spare() != 2 {
				t.Errorf("%d cores came back, want 2", c.Spare())
			}
		})
	}
}

func breakDown() { panic("broken") }

func TestTogetherStopsTheOthersAndKeepsTheFirstStack(t *testing.T) {
	var stopped atomic.Int32
	p := panicOf(func() {
		Together(t.Context(), 3, func(ctx context.Context, thread int) {
			if thread == 1 {
				Together(ctx, 1, func(context.Context, int) { breakDown() })
			}
			<-ctx.Done()
			stopped.Add(1)
			panic("a consequence")
		})
	})
	if !strings.HasPrefix(p, "broken\n") || !strings.Contains(p, "breakDown") || stopped.Load() != 2 {
		t.Errorf("the panic is %v, and %d threads stopped", p, stopped.Load())
	}
}
