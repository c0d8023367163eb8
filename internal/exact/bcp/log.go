package bcp

import (
	"fmt"
	"math"
	"syscall"
	"time"
)

// logEvery is how many lines of the log share a heading.
const logEvery = 40

func (pr *Proof) logf(format string, args ...any) {
	if pr.Log != nil {
		pr.Log(fmt.Sprintf(format, args...))
	}
}

// logEnd writes a node's last line, with its number and its parent's. It also tells the trace.
func (s *nodeSolver) logEnd(event string) {
	pr, n := s.proof, s.node
	n.traced.End(event)
	if pr.Log == nil {
		return
	}
	parent := n.number
	pr.locked(func() {
		pr.endedNodes++
		n.number = pr.endedNodes
	})
	s.log(fmt.Sprintf("%s [node %d, parent %d, processor %.3fs]", event, n.number, parent, processorSeconds()))
}

// processorSeconds is the process's time so far, which a busy machine does not stretch.
func processorSeconds() float64 {
	var used syscall.Rusage
	_ = syscall.Getrusage(syscall.RUSAGE_SELF, &used) // it fails only for a wrong argument
	return time.Duration(used.Utime.Nano() + used.Stime.Nano()).Seconds()
}

func prunedEvent(bound float64) string {
	if math.IsInf(bound, 1) {
		return "closed: it holds no plan"
	}
	return "closed: it holds no better plan"
}

// log writes a line of the table that shows the proof's progress.
func (s *nodeSolver) log(event string) {
	pr := s.proof
	if pr.Log == nil {
		return
	}
	solved, open := pr.tree.Counts()
	pr.mu.Lock()
	defer pr.mu.Unlock()
	if pr.logLines%logEvery == 0 {
		pr.logf("%8s %6s %6s %5s %13s %13s %13s %7s %5s %6s %12s  %s",
			"time", "nodes", "open", "depth", "node bound", "lower bound", "best plan", "gap", "rows", "rounds", "space", "event")
	}
	pr.logLines++
	best, unit := pr.Best.Cost(), "arcs"
	if s.enumerated() != nil {
		unit = "routes"
	}
	gap := "-"
	if !math.IsInf(best, 1) && best > 0 {
		gap = fmt.Sprintf("%.2f%%", 100*(best-pr.reported)/best)
	}
	pr.logf("%7.2fs %6d %6d %5d %13.7g %13.7g %13.7g %7s %5d %6d %12s  %s", time.Since(pr.started).Seconds(), solved, open, s.node.depth,
		s.Bound, pr.reported, best, gap, len(s.Rows()), s.Rounds, fmt.Sprint(s.Routes.Size(), " ", unit), event)
}
