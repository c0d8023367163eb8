// Package workers keeps the workers of a spread proof running, as processes here or as Slurm jobs.
package workers

import (
	"context"
	"fmt"
	"os"
	"strings"
	"time"

	"github.com/fleetbound/fleetbound/internal/methods/spread"
)

// Command is the program's command that a worker runs, with the folder as its argument.
const Command = "work"

// logFile is in the folder, and has all that workers print.
const logFile = "workers.log"

// Launcher starts workers.
type Launcher interface {
	// count returns how many run, or wait to.
	count(ctx context.Context) (int, error)
	start(ctx context.Context) error
	stopAll()
	// poll is the time between two counts.
	poll() time.Duration
}

// Keep starts so many workers once the folder wants them, and replaces those that end. It stops them when ctx ends.
// It gives up if none can be started.
func Keep(ctx context.Context, folder spread.Folder, wanted int, l Launcher, warn func(...string)) error {
	// A few failures in a row may be workers that were killed, or a controller that restarts.
	const mostFailures, firstPoll = 5, 20 * time.Millisecond
	failures, warned, wait := 0, false, firstPoll
	for {
		select {
		case <-ctx.Done():
			if wait != firstPoll {
				l.stopAll()
			}
			return nil
		case <-time.After(wait):
		}
		if !folder.WantsWorkers() {
			continue
		}
		wait = l.poll()
		running, err := l.count(ctx)
		if folder.HasStarted() || running > 0 {
			failures = 0
		} else if failures++; failures > mostFailures {
			l.stopAll()
			return fmt.Errorf("the workers end as soon as they start; %s", lastWords(folder))
		}
		for ; err == nil && running < wanted; running++ {
			if err = l.start(ctx); err != nil && running == 0 && failures == mostFailures {
				return fmt.Errorf("no worker can be started: %w", err)
			}
		}
		if err != nil && !warned && ctx.Err() == nil {
			warn("there are fewer workers than were asked for, for now: " + err.Error())
			warned = true
		}
	}
}

func lastWords(folder spread.Folder) string {
	log, _ := os.ReadFile(folder.Path(logFile))
	if lines := strings.Split(strings.TrimSpace(string(log)), "\n"); lines[0] != "" {
		return fmt.Sprintf("the last one said %.300q", lines[len(lines)-1])
	}
	return "check that they see this program and the checkpoint's folder under the same paths"
}
