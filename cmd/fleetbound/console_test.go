package main

import (
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"github.com/fleetbound/fleetbound"
)

func TestLiveLine(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		var screen strings.Builder
		c := &console{out: &screen, started: time.Now()}
		widths := []int{0, 80, 12}
		stop := c.animate(func() (width int) {
			width, widths = widths[0], widths[1:]
			return width
		})
		time.Sleep(redrawInterval * 3 / 2)
		c.update(fleetbound.Progress{Cost: new(20.0), LowerBound: new(15.0)})
		c.log("a\x1b[2Jline")
		time.Sleep(2 * redrawInterval)
		stop()

		want := strings.Join([]string{
			"",
			"cost -  bound -  gap -  time 0.1 s",
			`a\x1b[2Jline` + "\n",
			"cost 20.00  bound 15.00  gap 25.00%  time 0.2 s",
			"cost 20.00 ",
			"",
		}, eraseLine)
		if screen.String() != want {
			t.Errorf("got  %q\nwant %q", screen.String(), want)
		}
	})
}

func TestStepsBarDrawsOnlyWhatIsNew(t *testing.T) {
	var screen strings.Builder
	bar := &stepsBar{out: &screen}
	for _, steps := range []int{500, 501, 1000} {
		bar.Checked(steps, 1000)
	}
	want := eraseLine + "steps checked [############            ]  50%" + eraseLine + "steps checked [########################] 100%"
	if screen.String() != want {
		t.Errorf("got %q, want %q", screen.String(), want)
	}
}
