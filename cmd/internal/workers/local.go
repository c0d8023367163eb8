package workers

import (
	"context"
	"os"
	"os/exec"
	"sync"
	"sync/atomic"
	"time"

	"github.com/fleetbound/fleetbound/internal/methods/spread"
)

type local struct {
	program string
	folder  spread.Folder
	running atomic.Int64
	ended   sync.WaitGroup
}

// Local runs workers as processes on this machine.
func Local(program string, folder spread.Folder) Launcher {
	return &local{program: program, folder: folder}
}

func (l *local) count(context.Context) (int, error) { return int(l.running.Load()), nil }
func (l *local) poll() time.Duration                { return 200 * time.Millisecond }

// stopAll need only wait, since the end of ctx kills them.
func (l *local) stopAll() { l.ended.Wait() }

func (l *local) start(ctx context.Context) error {
	const mode = 0o666
	log, err := os.OpenFile(l.folder.Path(logFile), os.O_WRONLY|os.O_APPEND|os.O_CREATE, mode)
	if err != nil {
		return err
	}
	defer func() { _ = log.Close() }() // the worker has its own copy
	worker := exec.CommandContext(ctx, l.program, Command, string(l.folder))
	worker.Stderr = log
	if err := worker.Start(); err != nil {
		return err
	}
	l.running.Add(1)
	l.ended.Go(func() {
		_ = worker.Wait() // its task is safe however it ended
		l.running.Add(-1)
	})
	return nil
}
