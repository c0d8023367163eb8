package main

import (
	"errors"
	"fmt"
	"os"
	"strconv"
	"strings"

	"github.com/kballard/go-shellquote"
	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/fleetbound/fleetbound/cmd/internal/bench"
	"github.com/fleetbound/fleetbound/cmd/internal/instanceflags"
)

// maxSeeds keeps a mistyped range from filling the memory.
const maxSeeds = 100_000

// campaignFlags is the flags that say what a campaign is.
type campaignFlags struct {
	file string
	// inFile are the flags for what a campaign file says itself.
	inFile     *pflag.FlagSet
	simple     *bench.Campaign
	methods    []string
	outside    []bench.Method
	iterations int
}

func (d *campaignFlags) attach(cmd *cobra.Command) {
	cmd.Flags().StringVar(&d.file, "campaign", "", "read the campaign from the JSON `FILE`")
	d.simple, d.inFile = bench.New(), pflag.NewFlagSet("campaign", pflag.ContinueOnError)
	c, flags := d.simple, d.inFile
	flags.SortFlags = false
	flags.StringSliceVar(&d.methods, "methods", nil, "the `NAMES` of methods of solve to run (default auto, unless there is --exec)")
	flags.Func("exec", "also run an outside `COMMAND`, with {instance}, {seed}, {time_limit} and {plan}; may be repeated", d.addOutside)
	flags.Func("seeds", "run with each of the `SEEDS`: 1,2,3 or 1-3 (default 0)", store(&c.Seeds, parseSeeds))
	flags.Func("time-limit", fmt.Sprintf("give each run this `TIME`: 90, 90s or 5m (default %gs)", c.TimeLimit), store(&c.TimeLimit, parseSeconds))
	flags.Func("threads", "give each run `N` cores (default 1)", store(&c.Threads, instanceflags.ParseCount))
	flags.Func("iterations", "limit each search to `N` of the method's own steps", store(&d.iterations, instanceflags.ParseCount))
	flags.StringVar(&c.References, "references", "", "take instances' flags and known values from the CSV `FILE`")
	flags.Func("memory-cap", fmt.Sprintf("kill a run whose memory passes `SIZE` (default %gMB)", c.MemoryCap), func(text string) error {
		bytes, err := parseSize(text)
		c.MemoryCap = float64(bytes) / 1e6
		return err
	})
	flags.Func("checkpoint-interval", fmt.Sprintf("save each proof every `TIME`, or never for 0 (default %gs)", c.CheckpointInterval), func(text string) (err error) {
		if c.CheckpointInterval = 0; text != "0" {
			c.CheckpointInterval, err = parseSeconds(text)
		}
		return err
	})
	cmd.Flags().AddFlagSet(flags)
	completeWith(cmd, "methods", methodCompletions("solve")...)
}

func (d *campaignFlags) addOutside(command string) error {
	words, err := shellquote.Split(command)
	d.outside = append(d.outside, bench.Method{Exec: append([]string{}, words...)})
	return err
}

func (d *campaignFlags) checkCall(instances []string) (err error) {
	if (d.file == "") == (len(instances) == 0) {
		return errors.New("bench takes either instances or --campaign")
	}
	d.inFile.VisitAll(func(flag *pflag.Flag) {
		if flag.Changed && d.file != "" {
			err = fmt.Errorf("--campaign and --%s exclude each other; the file says what to run", flag.Name)
		}
	})
	return err
}

// campaign returns the campaign of the file or the flags, with defaults filled in and all names checked.
func (d *campaignFlags) campaign(instances []string) (c *bench.Campaign, err error) {
	if d.file == "" {
		if c, err = d.fromFlags(instances); err != nil {
			return nil, err
		}
		return c, resolve(c)
	}
	if c, err = bench.ReadFile(d.file); err != nil {
		return nil, err
	}
	if err := resolve(c); err != nil {
		return nil, fmt.Errorf("%s: %w", d.file, err)
	}
	return c, nil
}

func (d *campaignFlags) fromFlags(instances []string) (c *bench.Campaign, err error) {
	c = d.simple
	for _, file := range instances {
		c.Instances = append(c.Instances, bench.Instance{File: file})
	}
	if d.methods == nil && d.outside == nil {
		d.methods = []string{"auto"}
	}
	var flags []string
	if d.iterations > 0 {
		flags = []string{"--iterations", strconv.Itoa(d.iterations)}
	}
	for _, name := range d.methods {
		c.Methods = append(c.Methods, bench.Method{Method: name, Flags: flags})
	}
	for _, m := range d.outside {
		if len(d.outside) > 1 { // they may all be the same interpreter
			m.Label = strings.Join(m.Exec, " ")
		}
		c.Methods = append(c.Methods, m)
	}
	c.Base, err = os.Getwd()
	return c, err
}

// resolve resolves the campaign and checks its methods and flags, so that a mistake shows now and not
// hours later in a queue.
func resolve(c *bench.Campaign) error {
	if err := c.Resolve(); err != nil {
		return err
	}
	for _, m := range c.Methods {
		if m.Outside() || m.Program != "" {
			continue
		}
		if !hasMethod(m.Command, m.Method) {
			return fmt.Errorf("%s has no method %q; 'fleetbound methods' lists the names", m.Command, m.Method)
		}
		if err := checkFlags(m.Command, m.Flags); err != nil {
			return fmt.Errorf("method %q: %w", m.Label, err)
		}
	}
	for _, in := range c.Instances {
		if err := checkFlags("check", in.Flags); err != nil {
			return fmt.Errorf("instance %q: %w", in.Name, err)
		}
	}
	return nil
}

// checkFlags parses a command's flags, unless they have a placeholder, which only a run can fill.
func checkFlags(command string, flags []string) error {
	if len(flags) == 0 || strings.Contains(strings.Join(flags, ""), "{") {
		return nil
	}
	cmd, _, err := newRootCommand().Find([]string{command})
	if err == nil {
		err = cmd.ParseFlags(flags)
	}
	if err == nil && cmd.Flags().NArg() > 0 {
		err = fmt.Errorf("%q is no flag", cmd.Flags().Arg(0))
	}
	return err
}

func parseSeconds(text string) (float64, error) {
	limit, err := parseTimeLimit(text)
	return limit.Seconds(), err
}

func parseSeeds(text string) (seeds []uint64, err error) {
	for part := range strings.SplitSeq(text, ",") {
		from, to, isRange := strings.Cut(part, "-")
		if !isRange {
			to = from
		}
		first, badFirst := parseSeed(from)
		last, badLast := parseSeed(to)
		if badFirst != nil || badLast != nil || last < first || last-first >= uint64(maxSeeds-len(seeds)) {
			return nil, fmt.Errorf("give at most %d seeds, as in 1,2,3 or 1-3", maxSeeds)
		}
		for step := range last - first + 1 {
			seeds = append(seeds, first+step)
		}
	}
	return seeds, nil
}
