package isolate

import (
	"bufio"
	"context"
	"os"
	"os/signal"
	"runtime/debug"
	"strconv"
	"sync"
	"syscall"
	"time"

	"github.com/fleetbound/fleetbound"
)

// A child is started with childArgument and its parent's process id. Its standard input has a
// request, and later perhaps stopByte. It writes messages to reportsDescriptor, where no library prints.
const (
	childArgument     = "--solver-process-of"
	stopByte          = 's'
	reportsDescriptor = 3
)

// Serve must be the first call of main. In a child it answers the parent, and does not return.
func Serve() {
	if len(os.Args) != 3 || os.Args[1] != childArgument {
		executable.path, _ = os.Executable()
		executable.file, _ = os.Stat(executable.path)
		return
	}
	forwardSignals(os.Args[2])
	orders := bufio.NewReader(os.Stdin)
	var asked request
	if receive(orders, &asked) != nil {
		os.Exit(1)
	}
	ctx, stop := context.WithCancel(context.Background())
	go func() {
		for {
			if _, err := orders.ReadByte(); err != nil {
				os.Exit(1) // the kernel closes the pipe however the parent dies
			}
			stop()
		}
	}()
	asked.answer(ctx, &reporter{out: bufio.NewWriter(os.NewFile(reportsDescriptor, "reports"))})
	os.Exit(0)
}

// forwardSignals leaves it to the parent to stop the run, whichever of the two was asked to.
func forwardSignals(parent string) {
	signals := make(chan os.Signal, 1)
	signal.Notify(signals, os.Interrupt, syscall.SIGTERM)
	go func() {
		for range signals {
			if pid := os.Getppid(); strconv.Itoa(pid) == parent {
				_ = syscall.Kill(pid, syscall.SIGTERM)
			}
		}
	}()
}

func (r *request) answer(ctx context.Context, parent *reporter) {
	debug.SetMemoryLimit(r.HeapLimit)
	options := &r.Call.Options
	if options.TimeLimit > 0 {
		options.TimeLimit = max(options.TimeLimit-time.Since(time.Unix(0, r.Started)), time.Nanosecond)
	}
	options.Progress = func(progress fleetbound.Progress) { parent.report(message{Progress: &progress}) }
	if r.Logged {
		options.Log = func(line string) { parent.report(message{Log: &line}) }
	}
	if r.Certified {
		options.Certificate = parent
	}
	parent.report(message{})
	answer, err := r.Call.runInProcess(ctx)
	parent.report(message{End: &ending{answer, flatten(err)}})
}

// reporter sends messages at once, so that a crash finds none in a buffer.
type reporter struct {
	mu  sync.Mutex
	out *bufio.Writer
}

func (r *reporter) report(m message) {
	r.mu.Lock()
	defer r.mu.Unlock()
	_ = send(r.out, &m) // it fails only if the parent is gone, which ends this process
}

// Write sends a part of the certificate.
func (r *reporter) Write(part []byte) (int, error) {
	r.report(message{Certificate: part})
	return len(part), nil
}
