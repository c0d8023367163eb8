package main

import (
	"encoding/json"
	"errors"
	"fmt"
	"slices"

	"github.com/fleetbound/fleetbound"
)

// maxHistory is more points than a chart can show.
const maxHistory = 4096

// history is how a run's cost and bound moved.
type history []fleetbound.Progress

// add records a state, and reports whether its cost or bound has changed. A history that is full drops every second point.
func (h *history) add(now fleetbound.Progress) bool {
	var last fleetbound.Progress
	if len(*h) > 0 {
		last = (*h)[len(*h)-1]
	}
	if sameFigure(last.Cost, now.Cost) && sameFigure(last.LowerBound, now.LowerBound) {
		return false
	}
	if len(*h) == maxHistory {
		for at := range maxHistory / 2 {
			(*h)[at] = (*h)[2*at]
		}
		*h = (*h)[:maxHistory/2]
	}
	*h = append(*h, now)
	return true
}

func sameFigure(a, b *float64) bool { return a == b || a != nil && b != nil && *a == *b }

// takeHistory returns the progress since the last call, and starts afresh for another run.
func (c *console) takeHistory() []fleetbound.Progress {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	taken := slices.Clip(c.history)
	c.history = nil
	return taken
}

// progressFormatVersion is the version of the lines of --progress json.
const progressFormatVersion = 1

// emit writes a line for a program to read. It needs the mutex held.
func (c *console) emit(progress fleetbound.Progress) {
	line, err := json.Marshal(struct {
		FormatVersion int      `json:"format_version"`
		Seconds       float64  `json:"seconds"`
		Cost          *float64 `json:"cost"`
		LowerBound    *float64 `json:"lower_bound"`
	}{progressFormatVersion, progress.Elapsed.Seconds(), progress.Cost, progress.LowerBound})
	if err == nil {
		fmt.Fprintf(c.events, "%s\n", line)
	}
}

// parseProgress reports whether progress is wanted as JSON.
func parseProgress(text string) (bool, error) {
	if text != "line" && text != "json" {
		return false, errors.New("give line or json")
	}
	return text == "json", nil
}
