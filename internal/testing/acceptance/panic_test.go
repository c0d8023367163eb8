package acceptance

import (
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/fleetbound/fleetbound"
	"github.com/fleetbound/fleetbound/internal/testing/instances"
)

// The callbacks run on the engine's own goroutines and under its locks, so a panic in one stands
// for any. No run here would end by itself.
func TestAPanicInAnyThreadLeavesThePlan(t *testing.T) {
	instance := instances.Town(1, 100)
	mustOutlive := func(name string, options fleetbound.Options) {
		options.Threads, options.TimeLimit, options.Iterations = 3, time.Hour, 1e9
		result, err := fleetbound.Solve(t.Context(), instance, options)
		if err != nil || result.Status != fleetbound.Feasible || result.Fault != "the engine crashed: broken" {
			t.Errorf("%s: got %+v and error %v", name, result, err)
		}
	}
	for _, method := range []string{"auto", "heuristic", "ils-rvnd", "rand-mer"} {
		plans := 0
		mustOutlive(method, fleetbound.Options{Method: method, Progress: func(now fleetbound.Progress) {
			if now.Plan != nil {
				if plans++; plans == 2 {
					panic("broken")
				}
			}
		}})
	}

	var log strings.Builder
	lines := 0
	mustOutlive("the tree", fleetbound.Options{Checkpoint: filepath.Join(t.TempDir(), "proof"), Log: func(line string) {
		if lines++; lines == 2 {
			panic("broken")
		}
		log.WriteString(line)
	}})
	if !strings.Contains(log.String(), "bcp.(*Proof).Process") {
		t.Errorf("the log lacks the stack of the panic: %s", &log)
	}
}
