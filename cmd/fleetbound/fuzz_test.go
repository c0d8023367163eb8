package main

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/spf13/cobra"

	"github.com/fleetbound/fleetbound"
	"github.com/fleetbound/fleetbound/cmd/internal/instanceflags"
	"github.com/fleetbound/fleetbound/formats"
	"github.com/fleetbound/fleetbound/internal/testing/instances"
)

// readsBack requires of a value that a parser accepts that it is in range, and the same when printed and read again.
func readsBack[T comparable](t *testing.T, text string, parse func(string) (T, error), format string, inRange func(T) bool) {
	value, err := parse(text)
	if err != nil {
		return
	}
	if again, err := parse(fmt.Sprintf(format, value)); err != nil || again != value || !inRange(value) {
		t.Errorf("%q gives %v, and that gives %v, %v", text, value, again, err)
	}
}

func FuzzFlagValues(f *testing.F) {
	for _, text := range []string{"90", "1h5m", "0.5%", "2 GiB", "1e-3TB", "1,3-5", "18446744073709551615", "true", "nearest", "gamma=0.5", "restarts=3", "improve=2opt"} {
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		readsBack(t, text, parseTimeLimit, "%v", func(limit time.Duration) bool { return limit > 0 })
		readsBack(t, text, parseGap, "%v", func(gap float64) bool { return gap >= 0 && gap < 1 })
		readsBack(t, text, parseSize, "%dB", func(size int64) bool { return size > 0 })
		readsBack(t, text, parseSeed, "%d", func(uint64) bool { return !strings.Contains(text, "-") })
		readsBack(t, text, instanceflags.ParseCount, "%d", func(count int) bool { return count > 0 })
		if seeds, err := parseSeeds(text); err == nil && (len(seeds) == 0 || len(seeds) > maxSeeds) {
			t.Errorf("%q gives %d seeds", text, len(seeds))
		}
		for _, flag := range []string{"vehicles", "open", "rounding", "set"} {
			var r run
			cmd, in := &cobra.Command{Use: "solve"}, instances.Town(1, 1)
			in.VehicleTypes = in.VehicleTypes[:1]
			r.attach(cmd)
			if cmd.Flags().Set(flag, text) != nil {
				continue
			}
			if _, err := r.overrides.Apply(in); err != nil || in.Validate() != nil {
				t.Errorf("--%s %q spoils the instance: %v, %v", flag, text, err, in.Validate())
			}
			for name, value := range r.options.Parameters {
				checkParameter(t, name, value)
			}
		}
	})
}

// checkParameter requires that a method takes only what its description offers.
func checkParameter(t *testing.T, name, value string) {
	for _, m := range fleetbound.Methods() {
		if _, err := fleetbound.Obstacles(instances.Town(1, 1), fleetbound.Options{Method: m.Name, Parameters: map[string]string{name: value}}); err != nil {
			continue
		}
		at := slices.IndexFunc(m.Parameters, func(p fleetbound.Parameter) bool { return p.Name == name })
		if at < 0 {
			t.Fatalf("%s takes the parameter %q", m.Name, name)
		}
		var least, most float64
		offered := m.Parameters[at].Values
		valid := slices.Contains(strings.Split(strings.Replace(offered, " or ", ", ", 1), ", "), value)
		if _, err := fmt.Sscanf(offered, "%g to %g", &least, &most); err == nil {
			number, err := strconv.ParseFloat(value, 64)
			valid = err == nil && number >= least && number <= most
		}
		if !valid {
			t.Errorf("%s takes %s=%q, and offers %s", m.Name, name, value, offered)
		}
	}
}

// A stored result is refused as bad input, or else drawn with figures that are all numbers.
func FuzzDraw(f *testing.F) {
	const result = `{"format_version":1,"status":"optimal","lower_bound":%s,"dual_prices":{"1":%s,"2":%s,"3":0},"routes":[{"vehicle_type":"lorry","customers":["1","2","3"]}]}`
	sound := fmt.Sprintf(result, "200", "80", "-3")
	f.Add(sound)
	for _, figures := range [][]any{{"-1e308", "1.7e308", "-1.7e308"}, {"0", "0", "0"}, {"1e-320", "5e-324", "0"}} {
		f.Add(fmt.Sprintf(result, figures...))
	}
	f.Add("\ufeff" + `{"format_version":1,"status":"infeasible","lower_bound":1e308,"routes":[]}`)
	folder := f.TempDir()
	instance, stored, page := filepath.Join(folder, "town.json"), filepath.Join(folder, "result.json"), filepath.Join(folder, "page.html")
	var town bytes.Buffer
	if err := errors.Join(formats.WriteJSON(&town, instances.Town(1, 3)), os.WriteFile(instance, town.Bytes(), 0o600)); err != nil {
		f.Fatal(err)
	}
	notANumber := regexp.MustCompile(`.{0,40}(NaN|[-+]Inf\b|ZgotmplZ).{0,40}`)
	f.Fuzz(func(t *testing.T, text string) {
		if err := os.WriteFile(stored, []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
		cmd := newDrawCommand()
		cmd.SetArgs([]string{instance, stored, "--report", page, "--quiet"})
		cmd.SetOut(io.Discard)
		cmd.SetErr(io.Discard)
		err := cmd.ExecuteContext(t.Context())
		if exit, _ := errors.AsType[*exitError](err); exit != nil && exit.code == exitBadInput && text != sound {
			return
		}
		drawn, unread := os.ReadFile(page)
		if err != nil || unread != nil {
			t.Fatal(err, unread)
		}
		if found := notANumber.Find(drawn); found != nil && !notANumber.MatchString(text) {
			t.Errorf("the page has %q", found)
		}
	})
}
