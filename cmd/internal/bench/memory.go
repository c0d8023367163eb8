package bench

import (
	"os"
	"os/exec"
	"runtime"
	"strconv"
	"strings"
	"syscall"
)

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
