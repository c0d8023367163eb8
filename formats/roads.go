package formats

import (
	"cmp"
	"slices"
	"time"

	"github.com/fleetbound/fleetbound/formats/internal/sheet"
	"github.com/fleetbound/fleetbound/formats/internal/source"
	"github.com/fleetbound/fleetbound/vrp"
)

// RoadMap measures real roads, as a routing server does.
type RoadMap interface {
	// Profiles lists the profiles for which it has roads. "" stands for the instance's own roads.
	Profiles() []string
	// Measure returns the kilometres and the minutes between the places of an instance with geographic coordinates, and warnings.
	Measure(in *vrp.Instance, profile string) (vrp.Profile, []string, error)
}

// takeRoads replaces the instance's distances and durations by those of a map.
func (read *Reading) takeRoads(src *source.File, roads RoadMap) error {
	in := read.Instance
	if in.Coordinates != vrp.Geographic {
		return src.Errorf(0, "", `--osrm needs every place's "lat" and "lon"; if x and y are degrees, add --column x=lon --column y=lat`)
	}
	if len(in.Customers)+in.DepotCount()-1 > MaxMatrixCustomers {
		return src.Errorf(0, "", "--osrm needs a matrix, which is for at most %d customers", MaxMatrixCustomers)
	}
	warn := func(format string, args ...any) {
		read.Warnings = append(read.Warnings, src.Errorf(0, "", format, args...).Error())
	}
	read.reviewSpeeds(roads.Profiles(), warn)
	if in.TimeUnit == 0 && slices.ContainsFunc(in.Rules(), isOnTime) {
		warn(`the instance does not say its "time_unit", so its times are taken as minutes, like those of the roads`)
	}
	in.TimeUnit = cmp.Or(in.TimeUnit, time.Minute)
	if sheet.Ratio(in.Units.Distance, "km") == 0 {
		in.Units.Distance = "km"
	}
	for _, name := range roads.Profiles() {
		if name != "" && !slices.ContainsFunc(in.VehicleTypes, func(t vrp.VehicleType) bool { return t.Profile == name }) {
			return src.Errorf(0, "--osrm", "no vehicle type has the profile %s", source.Quote(name))
		}
		measured, warnings, err := roads.Measure(in, name)
		if err != nil {
			return source.Unreadable(src.Name, err)
		}
		read.Warnings = append(read.Warnings, warnings...)
		scale(measured.Distances, sheet.Ratio(in.Units.Distance, "km"))
		scale(measured.Durations, 1/in.TimeUnit.Minutes())
		if name != "" {
			in.Profiles[name] = measured
			continue
		}
		if in.Distances != nil || in.Durations != nil {
			warn("the instance's own distances and durations are replaced by those of the roads")
		}
		in.Distances, in.Durations = measured.Distances, measured.Durations
	}
	read.Notes = append(read.Notes, "Distances and travel times are by road, from OSRM.")
	if err := in.Validate(); err != nil {
		return src.Locate(err, in)
	}
	return nil
}

func isOnTime(rule vrp.Rule) bool {
	return slices.Contains([]vrp.Rule{vrp.RuleWindows, vrp.RuleMaxDuration, vrp.RuleServiceTime, vrp.RuleReloadTime, vrp.RuleCostPerDuration}, rule)
}

// reviewSpeeds drops the speeds that were meant for distances. Any other divides the roads' durations, as the model has it.
func (read *Reading) reviewSpeeds(profiles []string, warn func(string, ...any)) {
	const largestFactor = 3
	in := read.Instance
	var dropped, kept []string
	for k := range in.VehicleTypes {
		t := &in.VehicleTypes[k]
		hadDurations := in.Durations != nil || in.Profiles[t.Profile].Durations != nil
		switch {
		case t.Terms().Speed == 1 || !slices.Contains(profiles, t.Profile) && (!slices.Contains(profiles, "") || in.Profiles[t.Profile].Durations != nil):
		case t.Speed > largestFactor || in.Units.Distance != "" && !hadDurations:
			t.Speed, dropped = 0, append(dropped, source.Quote(t.Name))
		default:
			kept = append(kept, source.Quote(t.Name))
		}
	}
	if dropped != nil {
		warn("the roads give the travel times, so the speed of %s is not used", source.ListSome(dropped))
	}
	if kept != nil {
		warn("the roads' travel times are divided by the speed of %s", source.ListSome(kept))
	}
}

func scale(matrix [][]float64, factor float64) {
	for _, row := range matrix {
		for to := range row {
			row[to] *= factor
		}
	}
}
