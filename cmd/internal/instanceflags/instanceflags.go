// Package instanceflags has the flags that change an instance, for every program that reads one.
package instanceflags

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/fleetbound/fleetbound/formats"
	"github.com/fleetbound/fleetbound/vrp"
)

// Set is what the flags say. A zero field leaves the instance as its file has it.
type Set struct {
	rounding *vrp.Rounding
	open     *bool
	vehicles int
	partial  bool
	with     formats.Companions
}

// Flags is a flag set of the standard library, or one of cobra's.
type Flags interface {
	Func(name, usage string, set func(string) error)
	BoolFunc(name, usage string, set func(string) error)
}

// Attach defines the flags.
func (s *Set) Attach(flags Flags) {
	flags.Func("fleet", "read the vehicle types from the table `FILE`, in place of any that the instance has", storeText(&s.with.Fleet))
	flags.Func("depots", "read the depots from the table `FILE`; for a table of customers", storeText(&s.with.Depots))
	flags.Func("distances", "read the distances from the table `FILE`; for a table of customers", storeText(&s.with.Distances))
	flags.Func("durations", "read the travel times from the table `FILE`; for a table of customers", storeText(&s.with.Durations))
	flags.Func("column", "say what a table's column is, as `HEADING=FIELD`; may be repeated", s.addColumn)
	flags.Func("ignore", "do without the column, sheet or setting that has this `HEADING`; may be repeated", s.addIgnored)
	flags.Func("depot", "the depot of a table: a row's `ID`, or a position as X,Y or LAT,LON", storeText(&s.with.Depot))
	flags.Func("encoding", "read files that are not Unicode in this `CODEPAGE` (default windows-1252)", storeText(&s.with.Encoding))
	flags.Func("rounding", "override the file's `ROUNDING` of distances: none, nearest or dimacs", s.setRounding)
	flags.BoolFunc("open", "end routes at their last customer", s.setOpen)
	flags.Func("vehicles", "use exactly `K` vehicles; for an instance of one type", s.setVehicles)
	flags.BoolFunc("partial", "make every customer optional, and serve as many as possible", s.setPartial)
}

func storeText(target *string) func(string) error {
	return func(text string) error {
		if *target = text; text == "" {
			return errors.New("give a name")
		}
		return nil
	}
}

func (s *Set) addColumn(text string) error {
	if heading, field, _ := strings.Cut(text, "="); heading == "" || field == "" {
		return errors.New("give a heading and a field, such as cost_b=fixed_cost")
	}
	s.with.Columns += strings.ReplaceAll(text, "\n", " ") + "\n"
	return nil
}

func (s *Set) addIgnored(heading string) error {
	if strings.TrimSpace(heading) == "" {
		return errors.New("give a heading")
	}
	s.with.Ignore += strings.ReplaceAll(heading, "\n", " ") + "\n"
	return nil
}

// SetRoads has the distances and the durations taken from a map.
func (s *Set) SetRoads(roads formats.RoadMap) { s.with.Roads = roads }

// Roads returns what SetRoads was given, or nil.
func (s *Set) Roads() formats.RoadMap { return s.with.Roads }

func (s *Set) setRounding(text string) error {
	for _, rounding := range []vrp.Rounding{vrp.RoundNone, vrp.RoundNearest, vrp.RoundDIMACS} {
		if text == rounding.String() {
			s.rounding = &rounding
			return nil
		}
	}
	return errors.New("give none, nearest or dimacs")
}

func (s *Set) setOpen(text string) error {
	on, err := strconv.ParseBool(text)
	if err != nil {
		return errors.New("give true or false")
	}
	s.open = &on
	return nil
}

func (s *Set) setPartial(text string) (err error) {
	if s.partial, err = strconv.ParseBool(text); err != nil {
		return errors.New("give true or false")
	}
	return nil
}

func (s *Set) setVehicles(text string) (err error) {
	s.vehicles, err = ParseCount(text)
	return err
}

// ParseCount reads the value of a flag that counts something.
func ParseCount(text string) (int, error) {
	count, err := strconv.ParseInt(text, 10, 32)
	if err != nil || count < 1 {
		return 0, fmt.Errorf("give a whole number from 1 to %d", math.MaxInt32)
	}
	return int(count), nil
}

// Files lists what Read opens besides the instance, so that no output replaces it.
func (s *Set) Files() []string {
	return slices.DeleteFunc([]string{s.with.Fleet, s.with.Depots, s.with.Distances, s.with.Durations}, func(path string) bool { return path == "" })
}

// Read reads an instance and applies the flags to it.
func (s *Set) Read(path string) (*formats.Reading, error) {
	read, err := formats.ReadExplained(path, s.with)
	if err != nil {
		return nil, err
	}
	more, err := s.Apply(read.Instance)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	read.Warnings = append(read.Warnings, more...)
	return read, nil
}

// Apply changes the instance.
func (s *Set) Apply(in *vrp.Instance) (warnings []string, err error) {
	if s.rounding != nil {
		if in.Distances != nil {
			warnings = append(warnings, "--rounding has no effect, as the file defines its own distances")
		}
		in.Rounding = *s.rounding
	}
	if roundingDistorts(in) {
		to := map[vrp.Rounding]string{vrp.RoundNearest: "rounded to whole numbers", vrp.RoundDIMACS: "cut to one decimal"}[in.Rounding]
		warnings = append(warnings, "distances are "+to+", which is coarse for points so close together; --rounding none keeps them exact")
	}
	if s.open != nil {
		in.OpenRoutes = *s.open
		if err := in.Validate(); err != nil { // a type may have an end, or several trips
			return nil, err
		}
	}
	if s.vehicles > 0 {
		if len(in.VehicleTypes) != 1 {
			return nil, fmt.Errorf("--vehicles needs an instance of one vehicle type, and this has %d; set min_count and max_count instead", len(in.VehicleTypes))
		}
		in.VehicleTypes[0].MinCount, in.VehicleTypes[0].MaxCount = s.vehicles, new(s.vehicles)
	}
	if s.partial {
		err = makeOptional(in)
	}
	return warnings, err
}

// roundingDistorts finds instances such as those in the unit square, or in one town by the kilometre. Rounding changes their
// distances from the depot by over a twentieth.
func roundingDistorts(in *vrp.Instance) bool {
	const tolerated = 0.05
	if !slices.Contains(in.Rules(), vrp.RuleRounding) {
		return false
	}
	exact := *in
	exact.Rounding = vrp.RoundNone
	change, total := 0.0, 0.0
	for place := 1; place <= len(in.Customers); place++ {
		change, total = change+math.Abs(in.Distance(0, place)-exact.Distance(0, place)), total+exact.Distance(0, place)
	}
	return change > tolerated*total
}
