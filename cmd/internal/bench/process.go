package bench

import (
	"context"
	"os"
	"os/exec"
	"runtime"
	"strconv"
	"strings"
	"syscall"
	"time"
)

const (
	megabyte   = 1e6
	memoryPoll = 200 * time.Millisecond
	// watchdogScript leads a run's process group, and kills it all when its input closes. The
	// kernel closes that however the driver dies.
	watchdogScript = `trap '' HUP INT TERM; read -r line; kill -s KILL 0`
)

// caps are the limits at which a process is killed, with all that it has started.
type caps struct {
	time      time.Duration
	megabytes float64
	// grace is how long the process has to end after ctx does.
	grace time.Duration
}

// usage is what a process has taken.
type usage struct {
	Seconds       float64 `json:"seconds"`
	PeakMegabytes float64 `json:"peak_megabytes"`
}

type exitState struct {
	usage
	status syscall.WaitStatus
	// capped is TimeCap, MemoryCap or "".
	capped Outcome
}

// runCapped runs a command to its end, and calls watch now and then. The lock stays held until
// the command is dead, even if this process dies first.
//
// Memory is resident memory, watched from outside: a limit on address space would count what Go
// reserves and never touches.
func runCapped(ctx context.Context, cmd *exec.Cmd, limits caps, lock *os.File, watch func(usage)) (end exitState, err error) {
	group, killGroup, err := startWatchdog(lock)
	if err != nil {
		return end, err
	}
	defer killGroup()
	cmd.SysProcAttr = &syscall.SysProcAttr{Setpgid: true, Pgid: group}
	started := time.Now()
	if err := cmd.Start(); err != nil {
		return end, err
	}
	exited := make(chan time.Duration, 1)
	go func() {
		_ = cmd.Wait() // ProcessState has the outcome
		exited <- time.Since(started)
	}()

	signal := func(s syscall.Signal) { _ = syscall.Kill(-group, s) }
	stop, deadline, polls := ctx.Done(), time.After(limits.time), time.Tick(memoryPoll)
	for {
		select {
		case took := <-exited:
			end.status, _ = cmd.ProcessState.Sys().(syscall.WaitStatus)
			end.usage = usage{took.Seconds(), max(end.PeakMegabytes, peakMegabytes(cmd.ProcessState))}
			return end, nil
		case <-stop:
			signal(syscall.SIGTERM)
			stop, deadline = nil, time.After(limits.grace)
		case <-deadline:
			signal(syscall.SIGKILL)
			end.capped = TimeCap
		case <-polls:
			end.usage = usage{time.Since(started).Seconds(), max(end.PeakMegabytes, residentBytes(group)/megabyte)}
			if end.PeakMegabytes > limits.megabytes {
				signal(syscall.SIGKILL)
				end.capped = MemoryCap
			}
			watch(end.usage)
		}
	}
}

// startWatchdog opens a process group. Its number cannot pass to another before kill reaps the watchdog.
func startWatchdog(lock *os.File) (group int, kill func(), err error) {
	watchdog := exec.Command("/bin/sh", "-c", watchdogScript)
	watchdog.SysProcAttr, watchdog.ExtraFiles = &syscall.SysProcAttr{Setpgid: true}, []*os.File{lock}
	if _, err = watchdog.StdinPipe(); err == nil {
		err = watchdog.Start()
	}
	if err != nil {
		return 0, nil, err
	}
	return watchdog.Process.Pid, func() {
		_ = syscall.Kill(-watchdog.Process.Pid, syscall.SIGKILL)
		_ = watchdog.Wait()
	}, nil
}

// peakMegabytes on Linux is never below the driver's own, which is why the driver reads no instance.
func peakMegabytes(state *os.ProcessState) float64 {
	used, _ := state.SysUsage().(*syscall.Rusage)
	if runtime.GOOS == "darwin" {
		return float64(used.Maxrss) / megabyte
	}
	return float64(used.Maxrss) * 1024 / megabyte
}

// residentBytes sums the resident memory of a process group.
func residentBytes(group int) (sum float64) {
	if runtime.GOOS != "linux" {
		return listedBytes(group)
	}
	entries, _ := os.ReadDir("/proc")
	for _, entry := range entries {
		if pid, err := strconv.Atoi(entry.Name()); err == nil {
			if own, err := syscall.Getpgid(pid); err == nil && own == group {
				sizes, _ := os.ReadFile("/proc/" + entry.Name() + "/statm")
				sum += secondNumber(string(sizes)) * float64(os.Getpagesize())
			}
		}
	}
	return sum
}

// listedBytes asks ps, where there is no /proc.
func listedBytes(group int) (sum float64) {
	listing, _ := exec.Command("ps", "-A", "-o", "pgid=", "-o", "rss=").Output()
	for line := range strings.Lines(string(listing)) {
		if strings.HasPrefix(strings.TrimSpace(line), strconv.Itoa(group)+" ") {
			sum += secondNumber(line) * 1024
		}
	}
	return sum
}

// secondNumber is 0 for a line that has none, as that of a process which has just ended.
func secondNumber(line string) (number float64) {
	if words := strings.Fields(line); len(words) > 1 {
		number, _ = strconv.ParseFloat(words[1], 64)
	}
	return number
}
