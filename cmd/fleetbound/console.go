package main

import (
	"cmp"
	"fmt"
	"io"
	"os"
	"strings"
	"sync"
	"time"

	"github.com/spf13/cobra"
	"golang.org/x/term"

	"github.com/fleetbound/fleetbound"
	"github.com/fleetbound/fleetbound/cmd/internal/report"
)

const (
	redrawInterval = 100 * time.Millisecond
	eraseLine      = "\r\x1b[K"
)

// console is standard error during a run: whole lines, and under them on a terminal one live
// line that is drawn again and again. Its methods may be called concurrently.
type console struct {
	out     io.Writer
	started time.Time
	// events, if not nil, gets each step of progress as a line of JSON.
	events io.Writer

	mutex    sync.Mutex
	progress fleetbound.Progress
	history  history
	live     bool
	// bar takes the place of the live line while a matrix comes, and quarters counts what a log has been told of that.
	bar      string
	quarters int
}

// terminal returns the file that the console writes to, if that is a terminal that can redraw a line.
func (c *console) terminal() *os.File {
	if file, isFile := c.out.(*os.File); isFile && c.events == nil && term.IsTerminal(int(file.Fd())) && os.Getenv("TERM") != "dumb" {
		return file
	}
	return nil
}

func progressBar(title string, done, all int) string {
	const width = 24
	return fmt.Sprintf("%s [%-*s] %3d%%", title, width, strings.Repeat("#", width*done/all), 100*done/all)
}

// showRoads draws a progress bar. Where that cannot be redrawn, it gets a line for each quarter.
func (c *console) showRoads(done, all int) {
	const quarters = 4
	c.mutex.Lock()
	defer c.mutex.Unlock()
	bar := progressBar("roads from OSRM", done, all)
	switch {
	case c.terminal() != nil && done < all:
		fmt.Fprint(c.out, eraseLine+bar)
		c.bar, c.live = bar, true
	case c.terminal() != nil:
		c.bar = ""
		c.erase()
	case c.events == nil && quarters*done/all != c.quarters:
		c.quarters = quarters * done / all % quarters
		fmt.Fprintln(c.out, bar)
	}
}

// startConsole returns a console that shows as much as the flags ask for, and a function that takes
// its live line off the screen.
func (s *settings) startConsole(cmd *cobra.Command, started time.Time) (c *console, stop func()) {
	c = plainConsole(cmd, s.quiet)
	c.started = started
	if s.progressAsJSON {
		c.events = cmd.ErrOrStderr()
	}
	watchRoads(&s.overrides, c)
	file := c.terminal()
	if file == nil {
		return c, func() {}
	}
	return c, c.animate(func() int {
		width, _, _ := term.GetSize(int(file.Fd())) // zero where the terminal does not say
		return width
	})
}

// animate draws the live line on a clock of its own, so that a slow terminal is not asked to
// keep up with the solver and the time moves while nothing improves.
func (c *console) animate(width func() int) (stop func()) {
	stopping, stopped := make(chan struct{}), make(chan struct{})
	go func() {
		defer close(stopped)
		ticks := time.Tick(redrawInterval)
		for {
			select {
			case <-ticks:
				c.draw(width())
			case <-stopping:
				return
			}
		}
	}()
	return func() {
		close(stopping)
		<-stopped
		c.mutex.Lock()
		defer c.mutex.Unlock()
		c.erase()
	}
}

func (c *console) draw(width int) {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	c.progress.Elapsed = time.Since(c.started)
	line := cmp.Or(c.bar, report.ProgressLine(c.progress))
	if width > 0 && len(line) >= width { // a line that wraps cannot be erased
		line = line[:width-1]
	}
	fmt.Fprint(c.out, eraseLine+line)
	c.live = true
}

// erase needs the mutex held.
func (c *console) erase() {
	if c.live {
		fmt.Fprint(c.out, eraseLine)
		c.live = false
	}
}

func (c *console) update(progress fleetbound.Progress) {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	progress.Plan = nil // or the history would keep thousands
	c.progress = progress
	if c.history.add(progress) && c.events != nil {
		c.emit(progress)
	}
}

func (c *console) log(line string) {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	c.erase()
	fmt.Fprintln(c.out, report.Escape(line))
}

func (c *console) warn(messages ...string) {
	for _, message := range messages {
		c.log("fleetbound: warning: " + message)
	}
}

// warnOfFault takes a nil result too. The prefix tells one run of a command from another.
func (c *console) warnOfFault(prefix string, result *fleetbound.Result) {
	if result != nil && result.Fault != "" {
		c.warn(prefix + result.Fault)
	}
}

// plainConsole returns a console for warnings on standard error, with no live line.
func plainConsole(cmd *cobra.Command, quiet bool) *console {
	if quiet {
		return &console{out: io.Discard}
	}
	return &console{out: cmd.ErrOrStderr()}
}
