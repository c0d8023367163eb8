package view

import (
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"

	"github.com/fleetbound/fleetbound/internal/testing/instances"
	"github.com/fleetbound/fleetbound/vrp"
)

// shuttle has a van that serves a, reloads at west, waits for b, and ends at east after its shift.
func shuttle() (*vrp.Instance, vrp.Plan) {
	return &vrp.Instance{
		TimeUnit: time.Minute, Depots: []vrp.Depot{{ID: "east", Point: vrp.Point{X: 60}}, {ID: "west"}},
		Customers: []vrp.Customer{
			{ID: "a", Point: vrp.Point{X: 10}, ServiceTime: 5}, {ID: "b", Point: vrp.Point{X: 20}, Window: vrp.Window{Earliest: 600, Latest: new(630.0)}},
		},
		VehicleTypes: []vrp.VehicleType{
			{Name: "van", MaxTrips: 2, ReloadTime: 15, Start: "west", End: "east", Window: vrp.Window{Earliest: 480, Latest: new(620.0)}}, {Name: "truck"},
		},
	}, vrp.Plan{Routes: []vrp.Route{{Vehicle: 1, Customers: []int{1}}, {Vehicle: 1, Customers: []int{2}}}}
}

func TestADayInWords(t *testing.T) {
	line := newPlan(shuttle()).Timeline
	day := line.Days[0]
	got := []string{day.Route.Vehicle + " " + day.Hours + " " + day.Remark}
	for _, call := range day.Calls {
		got = append(got, strings.TrimSpace(call.Name+" "+call.Hours+" "+call.Remark))
	}
	for _, tick := range line.Ticks {
		got = append(got, tick.Label)
	}
	if diff := cmp.Diff([]string{
		"van #1 08:40–10:40 takes 2 h, waits 20 min, misses 1 deadline",
		"west 08:40", "a 08:50–08:55", "west 09:05–09:20 reloads", "b 10:00 window 10:00–10:30, waits 20 min", "east 10:40 due by 10:20, 20 min late",
		"09:00", "09:30", "10:00", "10:30",
	}, got); diff != "" {
		t.Error(diff)
	}
}

func TestRoutesRunBetweenTheirOwnDepots(t *testing.T) {
	in, given := shuttle()
	given.Routes = append(given.Routes, vrp.Route{Type: NoType, Customers: []int{1, 2}})
	var got [][]int
	for _, route := range newPlan(in, given).Routes {
		got = append(got, route.Path(in))
	}
	if diff := cmp.Diff([][]int{{-1, 1, -1}, {-1, 2, 0}, {1, 2}}, got); diff != "" {
		t.Error(diff)
	}
}

func TestADayIsDrawnLateIfAndOnlyIfTheCheckerSaysSo(t *testing.T) {
	late := 0
	for seed := range instances.Seeds(300) {
		rng := rand.New(rand.NewPCG(seed, 2))
		in := instances.RandomClocks(rng, 3)
		given := vrp.Plan{Routes: []vrp.Route{{Vehicle: 1, Customers: []int{1}}, {Vehicle: 1 + rng.IntN(2), Customers: []int{3, 2}}}}
		line, drawn := newPlan(in, given).Timeline, false
		if line == nil {
			continue
		}
		for _, day := range line.Days {
			drawn = drawn || len(day.Late) > 0
			for _, s := range slices.Concat(day.Window, day.Late, day.Driving, day.Waiting, day.Service, day.Reloading) {
				if !(min(s.From, s.To) >= 0 && max(s.From, s.To) <= 1) {
					t.Errorf("seed %d: %v is off the axis", seed, s)
				}
			}
		}
		violations := in.Check(given).Violations
		isLate := func(v vrp.Violation) bool {
			return strings.Contains(v.Message, " late") || strings.Contains(v.Message, "closes at")
		}
		if drawn != slices.ContainsFunc(violations, isLate) {
			t.Errorf("seed %d: drawn late is %v, with the violations %v", seed, drawn, violations)
		} else if drawn {
			late++
		}
	}
	if late < 30 {
		t.Errorf("only %d plans were late", late)
	}
}
