package vroom

import (
	"math"
	"slices"
	"strconv"

	"github.com/fleetbound/fleetbound/formats/internal/source"
	"github.com/fleetbound/fleetbound/vrp"
)

// RoadMap is formats.RoadMap.
type RoadMap interface {
	Profiles() []string
	Measure(in *vrp.Instance, profile string) (vrp.Profile, []string, error)
}

const metresPerKm, secondsPerMinute = 1000, 60

// measure says what a type's distances are. VROOM pays for the time of driving alone, which the model can only hold as a distance.
// A distance is bySecond × a leg's duration + byMetre × its length, or else an entry of a matrix of costs.
type measure struct {
	profile           string
	bySecond, byMetre float64
}

// measureOf chooses the measure, and sets the type's cost of it and its limit on it.
func (b *builder) measureOf(v vehicle, t *vrp.VehicleType, hasCosts bool) measure {
	perSecond, perMetre := v.perHour/secondsPerHour/v.speedFactor, v.perKm/metresPerKm
	limitsTime, limitsLength := v.maxTravelTime < endOfTime, v.maxDistance < endOfTime
	refuse := func(format string, args ...any) {
		b.Failf(b.LineOf["vehicles"], "vehicle "+source.Shorten(v.id), format, args...)
	}
	switch {
	case hasCosts && (v.perHour != secondsPerHour || v.perKm != 0):
		refuse(`a matrix of "costs" excludes "per_hour" and "per_km"`)
	case !hasCosts && perMetre == 0 && !limitsLength:
		if t.CostPerDistance = &perSecond; limitsTime {
			t.MaxDistance = new(v.maxTravelTime * t.Terms().Speed)
		}
		return measure{v.profile, 1, 0}
	case !hasCosts && perSecond == 0 && !limitsTime:
		if t.CostPerDistance = &perMetre; limitsLength {
			t.MaxDistance = &v.maxDistance
		}
		return measure{v.profile, 0, 1}
	case limitsTime:
		refuse("%s", source.Unmodelled(`limits on driving time ("max_travel_time") beside a cost or a limit by distance`))
	case limitsLength:
		refuse("%s", source.Unmodelled(`limits on distance ("max_distance") beside a cost by time`))
	case !hasCosts:
		return measure{v.profile, perSecond, perMetre}
	}
	return measure{profile: v.profile}
}

// addRoads gives each measure a profile. The first is the instance's own.
func (b *builder) addRoads() {
	// mostEntries keeps a small file from asking for gigabytes.
	const mostEntries = 1 << 27
	var measures []measure
	byProfile := map[string]*matrices{}
	for k, fleet := range b.fleets {
		v, t := fleet[0], &b.in.VehicleTypes[k]
		given := b.matrices[v.profile]
		m := b.measureOf(v, t, given != nil && given.costs != nil)
		at := slices.Index(measures, m)
		if at < 0 {
			at, measures = len(measures), append(measures, m)
		}
		if at > 0 {
			t.Profile = v.profile + " " + strconv.Itoa(at+1)
		}
	}
	if size := len(b.places); size > source.MaxMatrixCustomers || len(measures)*size*size > mostEntries {
		b.Failf(0, "", "%d places with %d kinds of cost need more than the limit of %d entries in matrices", size, len(measures), mostEntries)
	}
	for at, m := range measures {
		if b.Err == nil && byProfile[m.profile] == nil {
			byProfile[m.profile] = b.matricesOf(m.profile)
		}
		if b.Err != nil {
			return
		}
		roads := vrp.Profile{Distances: b.distancesOf(m, byProfile[m.profile]), Durations: byProfile[m.profile].durations}
		switch at {
		case 0:
			b.in.Distances, b.in.Durations = roads.Distances, roads.Durations
		case 1:
			b.in.Profiles = map[string]vrp.Profile{}
			fallthrough
		default:
			b.in.Profiles[m.profile+" "+strconv.Itoa(at+1)] = roads
		}
	}
	if slices.ContainsFunc(measures, func(m measure) bool { return m.bySecond != 0 || m.byMetre != 1 }) {
		b.notes = append(b.notes, "A distance here is what VROOM pays for: the seconds of driving, or a leg's cost.")
	} else {
		b.in.Units.Distance = "m"
	}
}

func (b *builder) distancesOf(m measure, of *matrices) [][]float64 {
	switch {
	case m.bySecond == 0 && m.byMetre == 0:
		return of.costs
	case m.byMetre == 0:
		return of.durations
	case of.distances == nil:
		b.Failf(b.LineOf["matrices"], "matrices", `the profile %s needs "distances", for a cost or a limit by distance`, source.Quote(m.profile))
		return nil
	case m.bySecond == 0:
		return of.distances
	}
	both := source.NewMatrix(len(b.places))
	for from, to := range (source.Layout{Above: true, Below: true}).Cells(len(both)) {
		both[from][to] = m.bySecond*of.durations[from][to] + m.byMetre*of.distances[from][to]
	}
	return both
}

// matricesOf returns a profile's matrices in the order of the places.
func (b *builder) matricesOf(profile string) *matrices {
	given := b.matrices[profile]
	if given != nil && given.durations != nil {
		if b.roads != nil {
			b.Warnf(0, "", "the file has the matrices of the profile %s, so --osrm is not used for it", source.Quote(profile))
		}
		return &matrices{b.byPlace(given.durations), b.byPlace(given.distances), b.byPlace(given.costs)}
	}
	server := profile
	if b.roads != nil && !slices.Contains(b.roads.Profiles(), profile) && profile == defaultProfile {
		server = ""
	}
	if b.roads == nil || !slices.Contains(b.roads.Profiles(), server) {
		flag := map[bool]string{true: "URL", false: source.Shorten(profile) + "=URL"}[profile == defaultProfile]
		b.Failf(0, "", `the file has no "durations" for the profile %s, so VROOM would ask a routing server; add --osrm %s`, source.Quote(profile), flag)
		return nil
	}
	measured := b.measure(server)
	if given != nil && b.Err == nil {
		if measured.costs = b.byPlace(given.costs); given.distances != nil {
			measured.distances = b.byPlace(given.distances)
		}
	}
	return measured
}

// measure asks the roads, and rounds to whole seconds and metres as VROOM does.
func (b *builder) measure(profile string) *matrices {
	in := b.in
	in.Depots = slices.Clone(in.Depots)
	for at, l := range b.places {
		if l == (location{}) && len(b.jobs) > 0 {
			in.Depots[at].Point = b.jobs[0].point // any point on the map will do
		} else if !l.hasPoint {
			b.Failf(0, "", "--osrm needs the longitude and the latitude of every job and vehicle")
			return nil
		}
	}
	in.Coordinates = vrp.Geographic
	roads, warnings, err := b.roads.Measure(&in, profile)
	if err != nil {
		b.Err = source.Unreadable(b.Name, err)
		return nil
	}
	for _, warning := range warnings {
		b.Warnf(0, "", "%s", warning)
	}
	for from, to := range (source.Layout{Above: true, Below: true}).Cells(len(b.places)) {
		seconds, metres := math.Round(secondsPerMinute*roads.Durations[from][to]), math.Round(metresPerKm*roads.Distances[from][to])
		if b.places[from] == (location{}) || b.places[to] == (location{}) {
			seconds, metres = 0, 0
		}
		roads.Durations[from][to], roads.Distances[from][to] = seconds, metres
	}
	return &matrices{durations: roads.Durations, distances: roads.Distances}
}

// byPlace returns nil for nil.
func (b *builder) byPlace(given [][]float64) [][]float64 {
	if given == nil {
		return nil
	}
	for _, l := range b.places {
		if l != (location{}) && !l.hasIndex {
			b.Failf(0, "", `with matrices, every job needs a "location_index", and every vehicle a "start_index" or an "end_index"`)
		} else if l.index >= len(given) {
			b.Failf(0, "", "the index %d is beyond a matrix of %d rows", l.index, len(given))
		}
	}
	matrix := source.NewMatrix(len(b.places))
	for from, to := range (source.Layout{Above: true, Below: true}).Cells(len(matrix)) {
		if a, z := b.places[from], b.places[to]; a.hasIndex && z.hasIndex && b.Err == nil {
			matrix[from][to] = given[a.index][z.index]
		}
	}
	return matrix
}
