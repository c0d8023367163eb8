package osrm

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"sync"

	"golang.org/x/sync/errgroup"

	"github.com/fleetbound/fleetbound/vrp"
)

const (
	// usualBlock is the default of osrm-routed's --max-table-size. It allows that many origins times that many destinations.
	usualBlock = 100
	// requestsAtOnce keeps a server busy without crowding out its other users.
	requestsAtOnce = 4
	// A place is reported if its road is over farFromRoad metres away. OSRM takes the nearest, however far that is.
	farFromRoad = 250
)

// table collects a matrix from blocks.
type table struct {
	*Servers
	profile string
	points  []vrp.Point
	roads   vrp.Profile

	mutex sync.Mutex
	// snapped has each point's distance from its road. done counts entries, and largest limits a block's.
	snapped       []float64
	done, largest int
}

// span is some of the points, from one to before another.
type span struct{ from, to int }

func (s span) size() int { return s.to - s.from }

// Measure returns the kilometres and the minutes between an instance's places, and warnings.
func (s *Servers) Measure(in *vrp.Instance, profile string) (vrp.Profile, []string, error) {
	size := in.DepotCount() + len(in.Customers)
	t := &table{Servers: s, profile: profile, points: make([]vrp.Point, size), snapped: make([]float64, size), largest: usualBlock * usualBlock}
	names := make([]string, size)
	for place := 1 - in.DepotCount(); place <= len(in.Customers); place++ {
		if t.points[in.Index(place)] = in.Point(place); place > 0 {
			names[in.Index(place)] = fmt.Sprintf("%.60q", in.Customers[place-1].ID)
		} else {
			names[in.Index(place)] = fmt.Sprintf("%.60q", cmp.Or(in.DepotAt(place).ID, "depot"))
		}
	}
	for _, matrix := range []*[][]float64{&t.roads.Distances, &t.roads.Durations} {
		*matrix = slices.Collect(slices.Chunk(make([]float64, size*size), size))
	}
	if err := t.fill(); err != nil {
		return vrp.Profile{}, nil, err
	}
	return t.roads, t.warnings(names), nil
}

// fill asks for the first block alone, so that a wrong address or a lower limit shows after one request.
func (t *table) fill() error {
	size := len(t.points)
	if size < 2 {
		return nil
	}
	group, ctx := errgroup.WithContext(context.Background())
	group.SetLimit(requestsAtOnce)
	for from := 0; from < size; from += usualBlock {
		for to := 0; to < size && ctx.Err() == nil; to += usualBlock {
			origins, destinations := span{from, min(from+usualBlock, size)}, span{to, min(to+usualBlock, size)}
			if from+to > 0 {
				group.Go(func() error { return t.fillBlock(ctx, origins, destinations) })
			} else if err := t.fillBlock(ctx, origins, destinations); err != nil {
				return err
			}
		}
	}
	return group.Wait()
}

// fillBlock halves a block that is too big for the server, and remembers that for the others.
func (t *table) fillBlock(ctx context.Context, origins, destinations span) error {
	entries := origins.size() * destinations.size()
	t.mutex.Lock()
	fits := entries <= t.largest
	t.mutex.Unlock()
	if fits {
		if err := t.askBlock(ctx, origins, destinations); !isTooBig(err) || entries == 1 {
			return err
		}
		t.mutex.Lock()
		t.largest = min(t.largest, entries-1)
		t.mutex.Unlock()
	}
	first, second := [2]span{origins, destinations}, [2]span{origins, destinations}
	longer := 0
	if destinations.size() > origins.size() {
		longer = 1
	}
	middle := (first[longer].from + first[longer].to) / 2
	first[longer].to, second[longer].from = middle, middle
	if err := t.fillBlock(ctx, first[0], first[1]); err != nil {
		return err
	}
	return t.fillBlock(ctx, second[0], second[1])
}

func indices(first, count int) string {
	numbers := make([]string, count)
	for at := range numbers {
		numbers[at] = strconv.Itoa(first + at)
	}
	return strings.Join(numbers, ";")
}

func (t *table) askBlock(ctx context.Context, origins, destinations span) error {
	points, options := t.points[origins.from:origins.to], "annotations=duration,distance"
	if origins != destinations || len(points) == 1 { // a request needs two points
		options += "&sources=" + indices(0, origins.size()) + "&destinations=" + indices(origins.size(), destinations.size())
		points = slices.Concat(points, t.points[destinations.from:destinations.to])
	}
	var answer struct {
		Durations, Distances [][]*float64
		Sources              []struct{ Distance float64 }
	}
	if err := t.ask(ctx, t.profile, "table", points, options, &answer); err != nil {
		return err
	}
	for _, rows := range [][][]*float64{answer.Durations, answer.Distances} {
		if len(rows) != origins.size() || slices.ContainsFunc(rows, func(row []*float64) bool { return len(row) != destinations.size() }) {
			return errors.New("the OSRM server does not give a duration and a distance for each pair that was asked for; distances need OSRM 5.19 or later")
		}
	}
	for i := range origins.size() {
		for j := range destinations.size() {
			t.set(origins.from+i, destinations.from+j, answer.Distances[i][j], answer.Durations[i][j])
		}
	}
	t.mutex.Lock()
	defer t.mutex.Unlock()
	for i, source := range answer.Sources[:min(len(answer.Sources), origins.size())] {
		t.snapped[origins.from+i] = max(t.snapped[origins.from+i], source.Distance)
	}
	if t.done += origins.size() * destinations.size(); t.Progress != nil && len(t.points) > usualBlock {
		t.Progress(t.done, len(t.points)*len(t.points))
	}
	return nil
}

// set takes null for no road. Between two points of one road, OSRM's rounding can give a little below 0.
func (t *table) set(from, to int, metres, seconds *float64) {
	// OSRM gives tenths of metres and of seconds, so these decimals lose nothing that matters.
	const metresPerKm, secondsPerMinute, steps = 1000, 60, 1e4
	switch {
	case from == to || t.points[from] == t.points[to]:
	case metres == nil || seconds == nil:
		t.roads.Distances[from][to], t.roads.Durations[from][to] = math.Inf(1), math.Inf(1)
	default:
		t.roads.Distances[from][to] = math.Round(max(*metres, 0)*steps/metresPerKm) / steps
		t.roads.Durations[from][to] = math.Round(max(*seconds, 0)*steps/secondsPerMinute) / steps
	}
}

// warnings names the places that are far from a road, the farthest first, and those that no road leads to or from.
func (t *table) warnings(names []string) (warnings []string) {
	const metresPerKm = 1000
	var far []int
	var cutOff []string
	missing := 0
	for at, row := range t.roads.Distances {
		if t.snapped[at] > farFromRoad {
			far = append(far, at)
		}
		if at > 0 && math.IsInf(row[0]+t.roads.Distances[0][at], 1) {
			cutOff = append(cutOff, names[at])
		}
		for _, distance := range row {
			if math.IsInf(distance, 1) {
				missing++
			}
		}
	}
	prefix := "OSRM: "
	if t.profile != "" {
		prefix = fmt.Sprintf("OSRM, profile %.60q: ", t.profile)
	}
	slices.SortStableFunc(far, func(a, b int) int { return cmp.Compare(t.snapped[b], t.snapped[a]) })
	var described []string
	for _, at := range far {
		described = append(described, fmt.Sprintf("%s (%.1f km)", names[at], t.snapped[at]/metresPerKm))
	}
	if far != nil {
		warnings = append(warnings, prefix+"these places are far from any road on the map, and are driven to as if they lay at the nearest; check their positions: "+listSome(described))
	}
	if missing > 0 {
		warning := fmt.Sprintf("%sthere is no road for %d of the ways between places", prefix, missing)
		if cutOff != nil {
			warning += ", and none between " + names[0] + " and " + listSome(cutOff)
		}
		warnings = append(warnings, warning)
	}
	return warnings
}

func listSome(items []string) string {
	const shown = 10
	if len(items) > shown {
		return fmt.Sprintf("%s and %d more", strings.Join(items[:shown], ", "), len(items)-shown)
	}
	return strings.Join(items, ", ")
}
