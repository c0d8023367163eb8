package tables

import (
	"cmp"
	"math"
	"regexp"
	"slices"
	"strings"
	"time"

	"github.com/fleetbound/fleetbound/formats/internal/sheet"
	"github.com/fleetbound/fleetbound/formats/internal/source"
	"github.com/fleetbound/fleetbound/vrp"
)

const minutesPerHour, minutesPerDay, hundred = 60, 24 * 60, 100

var timeUnits = map[string]time.Duration{"s": time.Second, "min": time.Minute, "h": time.Hour}

// plausibleMinutes has for each length of time its usual range, and its likeliest units first.
var plausibleMinutes = map[string]struct {
	least, most float64
	units       []string
}{
	"service_time": {0.9, 3 * minutesPerHour, []string{"min", "s", "h"}},
	"reload_time":  {1, 3 * minutesPerHour, []string{"min", "s", "h"}},
	"duration":     {1, 5 * minutesPerHour, []string{"min", "s", "h"}},
	"max_duration": {30, minutesPerDay, []string{"h", "min", "s"}},
	// For a window, the last time counts.
	"earliest": {31, 1.25 * minutesPerDay, []string{"h", "min", "s"}},
	"latest":   {31, 1.25 * minutesPerDay, []string{"h", "min", "s"}},
	"speed":    {0, 0, []string{"h", "min", "s"}},
}

// A vehicle's average speed lies between these, in km/h.
const slowest, fastest = 4, 130

// timeReading settles the unit of the columns of times that name none.
type timeReading struct {
	*reader
	all []*series
	// length is the unit of distance.
	length string
}

// isPlausible reports whether a series could be in a unit of time.
func (t timeReading) isPlausible(s *series, unit string) bool {
	sample, usual := s.sample(), plausibleMinutes[s.readAs]
	if isWindowEnd(s) {
		sample = t.bothEnds(s)
	}
	switch {
	case sample == nil || usual.units == nil:
		return true
	case s.readAs == "speed":
		speed := median(sample) * sheet.Ratio("km", cmp.Or(s.own[sheet.Length], t.length, "km")) / sheet.Ratio("h", unit)
		return slowest <= speed && speed <= fastest
	case isWindowEnd(s):
		sample = []float64{slices.Max(sample)}
	}
	minutes := median(sample) * sheet.Ratio("min", unit)
	return usual.least <= minutes && minutes <= usual.most
}

func isWindowEnd(s *series) bool { return s.readAs == "earliest" || s.readAs == "latest" }

// bothEnds has the times of a table's windows, from the columns that are written like this one.
func (t timeReading) bothEnds(s *series) (times []float64) {
	for _, other := range t.all {
		if isWindowEnd(other) && other.sheet == s.sheet && other.hasClock == s.hasClock && (other == s || other.bare == s.bare) {
			times = append(times, other.sample()...)
		}
	}
	return times
}

// smallestUnit is that of the lengths of time, or else of the speed or the cost, or "".
func smallestUnit(all []*series) (unit string) {
	for _, power := range []float64{1, -1} {
		for _, s := range all {
			if own := s.own[sheet.Time]; s.dimension[sheet.Time] == power && timeUnits[own] > 0 && (unit == "" || timeUnits[own] < timeUnits[unit]) {
				unit = own
			}
		}
		if unit != "" {
			break
		}
	}
	return unit
}

// settleTimes returns the instance's unit of time, which may be "".
func (r *reader) settleTimes(all []*series, length string) string {
	if r.hasDurations() || r.onRoads { // a speed without a unit then divides the durations
		all = slices.DeleteFunc(all, func(s *series) bool { return s.readAs == "speed" && s.own[sheet.Time] == "" })
	}
	t, fixed := timeReading{r, all, length}, ""
	for name, unit := range timeUnits {
		if unit == r.in.TimeUnit {
			fixed = name
		}
	}
	stated := cmp.Or(fixed, smallestUnit(all))
	if r.onRoads {
		stated = cmp.Or(fixed, "min")
	}
	// Plain x and y, and a whole instance's numbers, may be in any unit. So may a table with only the fields' own names.
	isReal := length != "" || slices.ContainsFunc(all, func(s *series) bool { return s.hasClock || s.matrix != nil && s.own[sheet.Time] != "" || t.isPadded(s) })
	isPlain := stated == "" && !slices.ContainsFunc(all, func(s *series) bool { return s.Text != s.readAs || t.isPadded(s) })
	switch r.hasRealTimes = isReal && !isPlain; {
	case r.customers == nil && fixed == "":
		t.refuseSeveralUnits(stated)
		r.hasRealTimes = false
		return stated
	case isReal && isPlain && t.commonUnit() == "":
		r.fleet.Warnf(0, "", `no one unit of time suits the times and speeds, which are taken as they stand; write units in brackets, as in "speed (km/h)"`)
	case r.hasRealTimes && fixed == "":
		t.inferUnits(stated)
		if stated = smallestUnit(all); r.onRoads {
			stated = "min"
		}
	case fixed == "":
		t.refuseLoneTimeCost()
		for _, s := range all {
			t.refuseVagueTimeCost(s)
		}
	}
	if r.in.TimeUnit = timeUnits[stated]; r.hasRealTimes && stated != "" && length != "" {
		r.in.Units.Distance = length
	}
	return stated
}

// commonUnit is one in which all series are plausible, or "".
func (t timeReading) commonUnit() string {
	for _, unit := range []string{"min", "h", "s"} {
		if !slices.ContainsFunc(t.all, func(s *series) bool { return !t.isPlausible(s, unit) }) {
			return unit
		}
	}
	return ""
}

// inferUnits gives a column without a unit that of the others, unless that is implausible and another is not.
func (t timeReading) inferUnits(stated string) {
	t.readTimesOfDay()
	if stated == "" && smallestUnit(t.all) == "" {
		stated = t.commonUnit()
	}
	chosen := map[*series]string{}
	for _, s := range t.all {
		if sample := s.sample(); s.own[sheet.Time] != "" || sample == nil || s.readAs == "cost_per_duration" {
			t.refuseVagueTimeCost(s)
			continue
		}
		units := slices.DeleteFunc(slices.Concat([]string{stated}, plausibleMinutes[s.readAs].units), func(unit string) bool { return unit == "" || !t.isPlausible(s, unit) })
		chosen[s] = cmp.Or(append(units, stated)...)
		if couldBeMinutes := chosen[s] == "h" && s.readAs == "service_time" && slices.Contains(units, "min"); chosen[s] != stated || couldBeMinutes {
			named := s.own.Or(sheet.Units{sheet.Length: t.length, sheet.Time: chosen[s]})
			s.warnf("the column names no unit, and is read as %s; write another in brackets after the heading", unitText(named, s.dimension))
		}
	}
	for s, unit := range chosen {
		s.own[sheet.Time] = unit
	}
}

// refuseVagueTimeCost keeps a cost per hour from counting per minute. Other columns' units are no guide to it.
func (t timeReading) refuseVagueTimeCost(s *series) {
	if s.readAs == "cost_per_duration" && s.own[sheet.Time] == "" && s.Text != s.readAs && s.sample() != nil && cmp.Or(smallestUnit(t.all), "h") != "h" {
		s.failf(`this could be a cost per hour or per minute; write "(per hour)" or "(per minute)" after the heading`)
	}
}

// refuseLoneTimeCost refuses a cost per hour where nothing says what an hour is.
func (t timeReading) refuseLoneTimeCost() {
	others := slices.DeleteFunc(slices.Clone(t.all), func(s *series) bool { return s.readAs == "cost_per_duration" })
	for _, s := range t.all {
		if s.own[sheet.Time] != "" && smallestUnit(others) == "" {
			s.failf(`this is a cost per %s, but the other times name no unit; give the speed or a column of times its unit, in brackets`, s.own[sheet.Time])
		}
	}
}

// refuseSeveralUnits is for the fleet of a whole instance whose unit of time is not known.
func (t timeReading) refuseSeveralUnits(stated string) {
	t.refuseLoneTimeCost()
	for _, s := range t.all {
		if own := s.own[sheet.Time]; s.hasClock || own != "" && own != stated {
			s.failf("the instance does not say its unit of time, so this cannot be converted; give plain numbers in the instance's own unit")
		}
	}
}

// paddedTime is a time of day without its colon: 0830 or 08.30.
var paddedTime = regexp.MustCompile(`^0\d[.,]?[0-5]\d$`)

func (t timeReading) isPadded(s *series) bool {
	return isWindowEnd(s) && slices.ContainsFunc(s.sheet.Rows, func(row sheet.Row) bool { return paddedTime.MatchString(row.At(s.Column).Text) })
}

// unpack gives the minutes of a time such as 830 for 8:30.
func unpack(time float64) float64 {
	return math.Floor(time/hundred)*minutesPerHour + math.Mod(time, hundred)
}

// readTimesOfDay finds windows that are written as 830 or 8.30 for 8:30, or as fractions of a day.
func (t timeReading) readTimesOfDay() {
	const quarter = 15
	readings := map[*series]func(float64) float64{}
	for _, s := range t.all {
		times := t.bothEnds(s)
		// "Heure" names no unit, though it is the word for an hour.
		if remark, _ := sheet.UnitsIn(sheet.Bracketed.FindString(s.Text)); !isWindowEnd(s) || s.hasClock || times == nil || remark[sheet.Time] != "" || cmp.Or(s.own[sheet.Time], "h") != "h" {
			continue
		}
		all := func(test func(float64) bool) bool {
			return !slices.ContainsFunc(times, func(time float64) bool { return !test(time) })
		}
		isOnClock := func(time float64) bool {
			return math.Mod(time, hundred) < minutesPerHour && math.Mod(time, 5) == 0 || math.Mod(time, hundred) == minutesPerHour-1
		}
		switch last := slices.Max(times); {
		case last <= 1:
			readings[s] = func(days float64) float64 { return math.Round(days * minutesPerDay) }
		case last <= 24 && !all(func(hours float64) bool { return math.Mod(hours, 0.25) == 0 }) && all(func(hours float64) bool { return isOnClock(math.Round(hundred * hours)) }):
			readings[s] = func(hours float64) float64 { return unpack(math.Round(hundred * hours)) }
		case last < hundred || last > 24*hundred || !all(isOnClock):
			s.own[sheet.Time] = ""
		case last > minutesPerDay || t.isPadded(s) || strings.Contains(strings.ToLower(s.Text), "hhmm") || s.own[sheet.Time] == "h" ||
			all(func(time float64) bool { return math.Mod(math.Mod(time, hundred), quarter) == 0 }) && !all(func(time float64) bool { return math.Mod(time, quarter) == 0 }):
			readings[s] = unpack
		case s.Text != s.readAs && slices.Min(times) >= 4*hundred:
			s.failf(`%v could be minutes or a time of day; write "(min)" or "(hhmm)" after the heading`, last)
		}
	}
	for _, s := range t.all {
		if reading := readings[s]; reading != nil {
			first := s.sample()
			if s.apply(reading); first != nil {
				s.warnf("the numbers are read as times of day: %v is %s", first[0], (&vrp.Instance{TimeUnit: time.Minute}).FormatTime(reading(first[0])))
			}
			s.own[sheet.Time] = "min"
		} else if sample := s.sample(); s.readAs == "service_time" && s.hasClock && sample != nil && median(sample) > 4*minutesPerHour {
			s.apply(func(minutes float64) float64 { return minutes / minutesPerHour })
			s.warnf("the times are read as minutes and seconds, since in hours a stop would take most of a day")
		}
	}
}

// reviewTimes looks at the converted times for what the user cannot have meant.
func (r *reader) reviewTimes(all []*series, base sheet.Units) {
	t := timeReading{r, all, base[sheet.Length]}
	for _, s := range having(all, sheet.Time) {
		converted := *s
		converted.heading = &heading{readAs: s.readAs}
		switch sample := s.sample(); {
		case s.readAs == "speed" && r.hasDurations():
			r.checkSpeedFactor(s)
		case !r.hasRealTimes || base[sheet.Time] == "" || isWindowEnd(s) || s.readAs == "speed" && r.onRoads || t.isPlausible(&converted, base[sheet.Time]):
		case s.readAs == "speed" || s.bare[sheet.Time] == "" && !s.hasClock:
			s.warnf("a typical value is %.4g %s, which is implausible; check the column and its unit", median(sample), unitText(base, s.dimension))
		}
	}
	if r.hasRealTimes && r.in.TimeUnit != 0 {
		r.assumeSpeed(base)
		r.passMidnight()
	}
}

// checkSpeedFactor finds a speed that is meant for distances, where it would divide durations.
func (r *reader) checkSpeedFactor(s *series) {
	const largestFactor = 5
	sample := s.sample()
	if named := s.units.Or(s.inCells); named[sheet.Length] != "" || sample != nil && slices.Min(sample) > largestFactor && s.Text != s.readAs {
		s.failf("with durations, a speed has no unit: it divides them, so 2 is twice as fast; %s", orIgnore(s.Text))
	} else if at := slices.IndexFunc(sample, func(speed float64) bool { return speed != 1 }); at >= 0 {
		s.warnf("the durations are divided by each type's speed, here %v", sample[at])
	}
}

// assumeSpeed gives a type without a speed one kilometre or mile a minute, and says so if that can affect the plan.
func (r *reader) assumeSpeed(base sheet.Units) {
	if r.hasDurations() || r.onRoads {
		return
	}
	unit := "km"
	if base[sheet.Length] == "mi" {
		unit = "mi"
	}
	var assumed []string
	for k := range r.in.VehicleTypes {
		if v := &r.in.VehicleTypes[k]; v.Speed == 0 {
			assumed = append(assumed, source.Quote(v.Name))
			if speed := factor(sheet.Units{sheet.Length: unit, sheet.Time: "min"}, base, dimensions["speed"]); speed != 1 {
				v.Speed = sheet.Tidy(speed)
			}
		}
	}
	matters := slices.ContainsFunc(r.in.Rules(), func(rule vrp.Rule) bool {
		return rule == vrp.RuleWindows || rule == vrp.RuleMaxDuration || rule == vrp.RuleCostPerDuration
	})
	if assumed != nil && matters {
		r.fleet.Warnf(0, "", `no speed is given for %s, so 60 %s/h is assumed; add a column "Speed (%[2]s/h)", or take the times from roads with --osrm`, source.ListSome(assumed), unit)
	} else if assumed != nil {
		r.notef("No speed is given, so the times assume 60 %s/h.", unit)
	}
}
