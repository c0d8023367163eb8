package bcp

import (
	"fmt"
	"math"
	"syscall"
	"time"
)

// logEvery is how many lines of the log share a heading.
const logEvery = 40

func (t *Tree) logf(format string, args ...any) {
	if t.Log != nil {
		t.Log(fmt.Sprintf(format, args...))
	}
}

// logEnd also tells the trace what became of the node.
func (t *Tree) logEnd(s *solver, event string) {
	s.node.traced.End(event)
	if t.Log == nil {
		return
	}
	parent := s.node.lastEnded
	t.locked(func() { t.ended++; s.node.lastEnded = t.ended })
	t.logNode(s, fmt.Sprintf("%s [node %d, parent %d, processor %.3fs]", event, s.node.lastEnded, parent, processorSeconds()))
}

// processorSeconds is the process's time so far, which a busy machine does not stretch.
func processorSeconds() float64 {
	var used syscall.Rusage
	_ = syscall.Getrusage(syscall.RUSAGE_SELF, &used) // it fails only for a wrong argument
	return time.Duration(used.Utime.Nano() + used.Stime.Nano()).Seconds()
}

func closing(bound float64) string {
	if math.IsInf(bound, 1) {
		return "closed: it holds no plan"
	}
	return "closed: it holds no better plan"
}

// logNode writes a line of the table that follows the proof.
func (t *Tree) logNode(s *solver, event string) {
	if t.Log == nil {
		return
	}
	t.mu.Lock()
	defer t.mu.Unlock()
	if t.logged%logEvery == 0 {
		t.logf("%8s %6s %6s %5s %13s %13s %13s %7s %5s %6s %12s  %s",
			"time", "nodes", "open", "depth", "node bound", "lower bound", "best plan", "gap", "rows", "rounds", "space", "event")
	}
	t.logged++
	best, unit := t.Best.Cost(), "arcs"
	if s.catalogue() != nil {
		unit = "routes"
	}
	gap := "-"
	if !math.IsInf(best, 1) && best > 0 {
		gap = fmt.Sprintf("%.2f%%", 100*(best-t.reported)/best)
	}
	t.logf("%7.2fs %6d %6d %5d %13.7g %13.7g %13.7g %7s %5d %6d %12s  %s", time.Since(t.started).Seconds(), t.solved, len(t.open), s.node.depth,
		s.Bound, t.reported, best, gap, len(s.Rows()), s.Rounds, fmt.Sprint(s.Routes.Size(), " ", unit), event)
}
