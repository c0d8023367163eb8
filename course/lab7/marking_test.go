package lab7

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"example.com/course/internal/marking"
	"github.com/fleetbound/fleetbound/colgen"
	"github.com/fleetbound/fleetbound/pricing"
	"github.com/fleetbound/fleetbound/problem"
	"github.com/fleetbound/fleetbound/vrp"
)

// task is one type of a problem.
type task struct {
	p *problem.Problem
	k int
}

// tasks returns the page's example, and then random ones.
func tasks(t *testing.T) []task {
	t.Helper()
	example := marking.Example()
	example.DepotWindow.Latest = new(28.0)
	for i, window := range [][2]float64{{12, 16}, {0, 20}, {0, 30}} {
		example.Customers[i].ServiceTime, example.Customers[i].Window = 2, vrp.Window{Earliest: window[0], Latest: &window[1]}
	}
	all := []task{{marking.Problem(t, example), marking.Truck}}
	for seed := range uint64(12) {
		all = append(all, task{marking.Problem(t, marking.Timed(seed, 6)), 1 + int(seed%2)})
	}
	return all
}

// drive starts service at place i at some time, and goes on over the stops. It returns the start at the last of
// them, and whether all were on time.
func (c task) drive(i int, now float64, stops ...int) (start float64, onTime bool) {
	t := &c.p.Types[c.k]
	onTime = now <= c.p.Latest[i]
	for _, j := range stops {
		i, now = j, max(now+c.p.Service[i]+t.Roads.Time(i, j), c.p.Earliest[j])
		onTime = onTime && now <= c.p.Latest[j] && (j != 0 || now <= t.Shift.LatestEnd)
	}
	return now, onTime
}

func (c task) fromDepot(stops ...int) (start float64, onTime bool) {
	return c.drive(0, c.p.Types[c.k].Shift.Earliest, stops...)
}

func (c task) routes() []problem.Route { return marking.Paths(c.p, problem.Route{Type: c.k}) }

func andHome(stops []int) []int { return slices.Concat(stops, []int{0}) }

func TestNext(t *testing.T) {
	all := tasks(t)
	marking.Written(t, Next(all[0].p, &all[0].p.Types[all[0].k], 0, 0, 2) != 0, "Next in windows.go must return the time at which service starts at the next stop.")
	for _, c := range all {
		for i := range c.p.N + 1 {
			for j := range c.p.N + 1 {
				for step := 0.0; step <= 8 && i != j; step++ {
					from := max(c.p.Earliest[i], c.p.Types[c.k].Shift.Earliest)
					c.checkNext(t, i, from+step/8*(min(c.p.Latest[i], c.p.Types[c.k].Shift.LatestEnd)-from)*0.999, j)
				}
			}
		}
	}
	marking.Passed(t, "Next")
}

func (c task) checkNext(t *testing.T, i int, start float64, j int) {
	t.Helper()
	want, onTime := c.drive(i, start, j)
	var fault string
	switch got := Next(c.p, &c.p.Types[c.k], i, start, j); {
	case !onTime && math.IsInf(got, 1), onTime && marking.Equal(got, want):
		return
	case !onTime && j == 0:
		fault = fmt.Sprintf("must give +Inf, since the depot has closed by %.2f", want)
	case !onTime:
		fault = fmt.Sprintf("must give +Inf, since the window has closed by %.2f", want)
	case math.IsInf(got, 1):
		fault = fmt.Sprintf("gives +Inf, but %.2f is on time. Service has to start within the window, and may end after it", want)
	case want == c.p.Earliest[j]:
		fault = fmt.Sprintf("gives %.2f, and should give %.2f. A vehicle that comes early waits", got, want)
	default:
		fault = fmt.Sprintf("gives %.2f, and should give %.2f. Add the service time at i and the travel time, which is not the distance", got, want)
	}
	t.Fatalf("%s, type %d: going from %d at %.2f to %d %s.", c.p.Instance.Name, c.k, i, start, j, fault)
}

func TestDeadlines(t *testing.T) {
	all := tasks(t)
	example := Deadlines(all[0].p, problem.Route{Type: all[0].k, Stops: []int{2, 1}})
	marking.Written(t, example != nil, "Deadlines in windows.go must return the latest start at each stop of a route.")
	for _, c := range all {
		for _, r := range c.routes() {
			deadlines, name := Deadlines(c.p, r), c.p.Instance.Name
			if len(deadlines) != len(r.Stops) {
				t.Fatalf("%s: the route %v gets %d deadlines. Return one for each stop, and none for the depot.", name, r.Stops, len(deadlines))
			}
			for at, deadline := range slices.Backward(deadlines) {
				i, rest := r.Stops[at], andHome(r.Stops[at+1:])
				if _, onTime := c.drive(i, deadline-marking.Tolerance, rest...); !onTime {
					t.Fatalf("%s: in the route %v, a start at %d at %.2f is too late, there or further on.", name, r.Stops, i, deadline)
				}
				if _, onTime := c.drive(i, deadline+marking.Tolerance, rest...); onTime {
					t.Fatalf("%s: in the route %v, service at %d could start later than %.2f.", name, r.Stops, i, deadline)
				}
			}
		}
	}
	fmt.Printf("%s: the route [2 1] has the deadlines %.0f\n", all[0].p.Instance.Name, example)
	marking.Passed(t, "Deadlines")
}

func TestCanInsert(t *testing.T) {
	all := tasks(t)
	marking.Written(t, CanInsert(all[0].p, problem.Route{Type: all[0].k, Stops: []int{2, 1}}, []float64{5, 12}, []float64{11, 16}, 2, 3),
		"CanInsert in windows.go must say whether a customer fits in time, as 3 does after [2 1] on the page.")
	for _, c := range all {
		for _, r := range slices.Concat([]problem.Route{{Type: c.k}}, c.routes()) {
			starts, deadlines := Starts(c.p, r), Deadlines(c.p, r)
			for j := 1; j <= c.p.N; j++ {
				for at := 0; at <= len(r.Stops) && !slices.Contains(r.Stops, j); at++ {
					c.checkInsertion(t, r, at, j, CanInsert(c.p, r, starts, deadlines, at, j))
				}
			}
		}
	}
	marking.Passed(t, "CanInsert")
}

func (c task) checkInsertion(t *testing.T, r problem.Route, at, j int, got bool) {
	t.Helper()
	longer := slices.Insert(slices.Clone(r.Stops), at, j)
	_, want := c.fromDepot(andHome(longer)...)
	_, servesJ := c.fromDepot(longer[:at+1]...)
	switch name := c.p.Instance.Name; {
	case got && !servesJ:
		t.Fatalf("%s: you allow %v, which is late at the new customer %d.", name, longer, j)
	case got && !want:
		t.Fatalf("%s: you allow %v, in which %d delays the rest too much. The next stop's deadline counts, and not only its window.", name, longer, j)
	case !got && want:
		t.Fatalf("%s: you refuse to put %d into %v, but %v is on time.", name, j, r.Stops, longer)
	}
}

// labels returns every longer path that is on time so far and within the capacity. Some cannot get home in time.
func (c task) labels(from *Label) (all []*Label) {
	for j := 1; j <= c.p.N; j++ {
		stops := slices.Concat(from.Stops, []int{j})
		start, onTime := c.fromDepot(stops...)
		// Each customer has a dual of 60, so that a path can be cheaper than one with fewer or with more customers.
		next := &Label{stops, j, from.Cost + c.p.Dist(from.At, j) - 60, from.Load + c.p.Demand[j], marking.Set(stops), start}
		if onTime && next.Visited != from.Visited && next.Load <= c.p.Types[c.k].Capacity {
			all = append(append(all, next), c.labels(next)...)
		}
	}
	return all
}

// TestDominates accepts any rule that is sound, and at least as strong as the page's.
func TestDominates(t *testing.T) {
	marking.Written(t, Dominates(&Label{At: 1, Visited: 2}, &Label{At: 1, Visited: 2, Cost: 1, Start: 1}),
		"Dominates in windows.go must say when a label makes another needless.")
	for _, c := range tasks(t) {
		labels := c.labels(&Label{})
		for _, b := range labels {
			longer := append(c.labels(b), b)
			for _, a := range labels {
				if Dominates(a, b) {
					c.checkSound(t, a, b, longer)
				} else if a.At == b.At && a.Cost < b.Cost-marking.Tolerance && a.Visited|b.Visited == b.Visited && a.Start <= b.Start {
					t.Fatalf("%s: your rule is too weak: %v is cheaper than %v, no later, and has visited no other customer.", c.p.Instance.Name, a.Stops, b.Stops)
				}
			}
		}
	}
	in := marking.Timed(1, 9)
	p := marking.Problem(t, in)
	got, want := bound(t, p, NewPricer), bound(t, p, pricing.NewElementary)
	if !marking.Equal(got/want, 1) {
		t.Fatalf("%s: column generation ends at %.2f with your rule, and at %.2f with the library's.", in.Name, got, want)
	}
	fmt.Printf("%s: column generation proves %.2f with the windows, and %.2f without; the optimum is %.2f\n",
		in.Name, got, bound(t, marking.Problem(t, marking.Random(1, 9)), NewPricer), marking.Optimum(p, marking.Routes(p)))
	marking.Passed(t, "Dominates")
}

// checkSound tries on a each way in which b can be finished.
func (c task) checkSound(t *testing.T, a, b *Label, longer []*Label) {
	t.Helper()
	for _, l := range longer {
		route, instead := problem.Route{Type: c.k, Stops: l.Stops}, problem.Route{Type: c.k, Stops: slices.Concat(a.Stops, l.Stops[len(b.Stops):])}
		var why string
		switch _, onTime := c.fromDepot(andHome(instead.Stops)...); {
		case !c.p.Fits(route):
		case a.At != b.At || a.Cost > b.Cost+marking.Tolerance:
			why = "takes another or a dearer way"
		case !onTime:
			why = "is late"
		case !c.p.Fits(instead) || a.Visited&l.Visited&^b.Visited != 0:
			why = "is too heavy or visits a customer twice"
		}
		if why != "" {
			t.Fatalf("%s: your rule is not sound: it drops %v for %v, but the route %v is feasible, and %v %s.",
				c.p.Instance.Name, b.Stops, a.Stops, route.Stops, instead.Stops, why)
		}
	}
}

func bound(t *testing.T, p *problem.Problem, newPricer func(*problem.Problem) (pricing.Pricer, error)) float64 {
	t.Helper()
	pricer, err := newPricer(p)
	marking.Must(t, err)
	master, err := colgen.NewMaster(p, nil, colgen.MasterOptions{})
	marking.Must(t, err)
	defer master.Close()
	result, err := colgen.Run(t.Context(), master, pricer, nil)
	marking.Must(t, err)
	return result.Bound
}
