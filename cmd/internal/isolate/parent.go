package isolate

import (
	"bufio"
	"cmp"
	"context"
	"os"
	"os/exec"
	"runtime/debug"
	"strconv"
	"strings"
	"syscall"
	"time"

	"github.com/fleetbound/fleetbound"
	"github.com/fleetbound/fleetbound/internal/methods/salvage"
)

// listener is the parent's side of one call.
type listener struct {
	options fleetbound.Options
	started time.Time

	// ready says that the child has taken the call.
	ready   bool
	remains salvage.Remains
	// end is nil unless the child has answered.
	end *ending
}

// runChild runs a child to its end, and returns how it died, if it did.
func (l *listener) runChild(ctx context.Context, call Call) (crash string) {
	if ctx.Err() != nil || !executable.unchanged() {
		return ""
	}
	reports, childsEnd, err := os.Pipe()
	if err != nil {
		return ""
	}
	defer reports.Close()
	var stderr stderrHead
	child := exec.Command(executable.path, childArgument, strconv.Itoa(os.Getpid()))
	child.Stderr, child.ExtraFiles = &stderr, []*os.File{childsEnd}
	orders, err := child.StdinPipe()
	if err == nil {
		err = child.Start()
	}
	if _ = childsEnd.Close(); err != nil {
		return ""
	}

	// A write fails only if the child is dead, which reading finds out.
	_ = send(bufio.NewWriter(orders), &request{
		Call: call, Started: l.started.UnixNano(), HeapLimit: debug.SetMemoryLimit(-1),
		Logged: call.Options.Log != nil, Certified: call.Options.Certificate != nil,
	})
	defer context.AfterFunc(ctx, func() { _, _ = orders.Write([]byte{stopByte}) })()
	// This process now allocates too little for the collector to free what reading the input took.
	defer time.AfterFunc(100*time.Millisecond, debug.FreeOSMemory).Stop()
	l.listen(bufio.NewReader(reports))
	_ = child.Wait() // which also adds the child's memory and processor time to this process's

	if l.options.Log != nil {
		for line := range strings.Lines(string(stderr)) {
			l.options.Log(strings.ReplaceAll(strings.TrimSuffix(line, "\n"), "\t", "    "))
		}
	}
	return crashCause(child.ProcessState, string(stderr))
}

// listen passes on the child's messages until it has answered or died.
func (l *listener) listen(reports *bufio.Reader) {
	var notWritten error
	for l.end == nil {
		var m message
		if receive(reports, &m) != nil {
			return
		}
		l.ready, l.end = true, m.End
		switch {
		case m.Progress != nil:
			l.remains = salvage.Remains{Plan: cmp.Or(m.Progress.Plan, l.remains.Plan), LowerBound: m.Progress.LowerBound}
			if m.Progress.Elapsed = time.Since(l.started); l.options.Progress != nil {
				l.options.Progress(*m.Progress)
			}
		case m.Log != nil:
			l.options.Log(*m.Log)
		case m.Certificate != nil && notWritten == nil:
			_, notWritten = l.options.Certificate.Write(m.Certificate)
		}
	}
	l.end.Failure = cmp.Or(l.end.Failure, flatten(notWritten))
}

// stderrHead keeps the start of the child's standard error, where a crash names its cause.
type stderrHead []byte

func (w *stderrHead) Write(text []byte) (int, error) {
	const most = 1 << 20
	*w = append(*w, text[:min(len(text), most-len(*w))]...)
	return len(text), nil
}

func crashCause(state *os.ProcessState, stderr string) string {
	if state == nil {
		return "its process is gone"
	}
	if status, ok := state.Sys().(syscall.WaitStatus); ok && status.Signal() == syscall.SIGKILL {
		return "its process was killed, perhaps because the machine ran out of memory"
	}
	first, _, _ := strings.Cut(strings.TrimSpace(stderr), "\n")
	return cmp.Or(first, state.String())
}

// executable is the file that this process was started from. Serve sets it, since only a program
// that calls Serve can be a child.
var executable program

type program struct {
	path string
	file os.FileInfo
}

// unchanged is false after an upgrade, since only the same build can read the messages.
func (p program) unchanged() bool {
	now, err := os.Stat(p.path)
	return err == nil && os.SameFile(now, p.file) && now.ModTime().Equal(p.file.ModTime())
}
