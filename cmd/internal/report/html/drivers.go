package html

import (
	"cmp"
	_ "embed" // for the style sheet
	"fmt"
	"html/template"
	"io"
	"math"
	"slices"
	"strings"

	"github.com/fleetbound/fleetbound"
	"github.com/fleetbound/fleetbound/cmd/internal/report"
	"github.com/fleetbound/fleetbound/cmd/internal/report/view"
	"github.com/fleetbound/fleetbound/vrp"
)

//go:embed drivers.css
var driversCSS string

// driversDocument has a page for each vehicle.
type driversDocument struct {
	Name, Version string
	FormatVersion int
	CSS           template.CSS
	Days          []*driversDay
}

type driversDay struct {
	Vehicle string
	Stops   int
	Trips   []driversTrip
}

type driversTrip struct {
	Title string
	Facts []view.Fact
	Map   *tripMap
	Rows  []driversRow
	// HasTimes and HasPickups say which columns it needs.
	HasTimes, HasPickups bool
}

// driversRow is a stop, or a depot if Number is 0. Its texts keep their line breaks.
type driversRow struct {
	Number                   int
	Time, Window, Wait       string
	Title, ID, Address, Note string
	// Link opens a phone's own map at the place.
	Link                     template.URL
	Deliver, PickUp, OnBoard []string
	Distance                 string
}

// WriteDrivers writes the best plan, which must be valid, as a printable page for each vehicle.
func WriteDrivers(w io.Writer, s *view.Subject) error {
	kinds, err := s.Instance.LoadKinds()
	if err != nil {
		return err
	}
	d := driversDocument{Name: s.Name, Version: fleetbound.Version, FormatVersion: formatVersion, CSS: template.CSS(driversCSS)}
	pages := driversPages{Subject: s, kinds: kinds, hasTimes: s.Instance.HasTimes(), onClock: slices.Contains(s.Instance.Rules(), vrp.RuleWindows)}
	dayOf := map[int]*driversDay{}
	for _, route := range s.Lead.Routes {
		if dayOf[route.Day] == nil {
			dayOf[route.Day] = &driversDay{Vehicle: route.Vehicle}
			d.Days = append(d.Days, dayOf[route.Day])
		}
		day := dayOf[route.Day]
		day.Stops, day.Trips = day.Stops+len(route.Stops), append(day.Trips, pages.trip(route))
	}
	return templates().ExecuteTemplate(w, "drivers.html", d)
}

type driversPages struct {
	*view.Subject
	kinds []vrp.Loads
	// Without windows no time of day is known, and times count from the day's start.
	hasTimes, onClock bool
}

func (p driversPages) time(t float64) string {
	switch {
	case !p.hasTimes:
		return ""
	case p.onClock || p.Instance.TimeUnit == 0:
		return report.Time(p.Instance, t)
	case t == 0:
		return "start"
	}
	return "+" + report.Span(p.Instance, t)
}

// oneDecimal is enough of a distance for a driver.
func oneDecimal(value float64) string { return report.Quantity(math.Round(10*value) / 10) }

// amounts has a line for each kind of load of which there is any.
func (p driversPages) amounts(unitsOf func(kind int) int64) (lines []string) {
	const digits = 6
	for k, kind := range p.kinds {
		if units := unitsOf(k); units != 0 {
			lines = append(lines, report.WithUnit(report.Quantity(report.Tidy(kind.Amount(units), digits)), cmp.Or(kind.Name, p.Instance.Units.Load)))
		}
	}
	return lines
}

func (p driversPages) trip(route view.Route) driversTrip {
	in, schedule := p.Instance, route.Schedule
	t := driversTrip{
		Title: strings.TrimPrefix(strings.TrimPrefix(route.Name, route.Vehicle), ", "), Map: newTripMap(p.Subject, route),
		HasTimes: p.hasTimes, HasPickups: slices.ContainsFunc(p.kinds, func(kind vrp.Loads) bool { return kind.Pickup != nil }),
	}
	var onBoard [][]int64
	for _, kind := range p.kinds {
		onBoard = append(onBoard, kind.OnBoard(route.Stops))
	}
	for at, place := range route.Path(in) {
		row := p.place(place)
		if at > 0 {
			row.Distance = report.Distance(in, route.LegLengths[at-1], oneDecimal)
		}
		switch row.OnBoard = p.amounts(func(k int) int64 { return onBoard[k][min(at, len(route.Stops))] }); {
		case at == 0:
			row.Time = p.time(schedule.Departure)
		case at > len(route.Stops):
			row.Time = p.time(schedule.End)
		default:
			visit := schedule.Visits[at-1]
			row.Number, row.Time, row.Window = at, p.time(visit.Start), report.Window(in, in.Customers[place-1].Window)
			if report.Waits(in, visit.Arrival, visit.Start) {
				row.Wait = "arrive " + p.time(visit.Arrival)
			}
			row.Deliver = p.amounts(func(k int) int64 { return p.kinds[k].Demand[place] })
			row.PickUp = p.amounts(func(k int) int64 {
				if p.kinds[k].Pickup == nil {
					return 0
				}
				return p.kinds[k].Pickup[place]
			})
		}
		t.Rows = append(t.Rows, row)
	}
	if p.onClock {
		t.Facts = append(t.Facts, view.Fact{Name: "Leave", Value: p.time(schedule.Departure)}, view.Fact{Name: "Finish", Value: p.time(schedule.End)})
	} else if p.hasTimes {
		t.Facts = append(t.Facts, view.Fact{Name: "Takes", Value: report.Span(in, schedule.End-schedule.Departure)})
	}
	t.Facts = append(t.Facts, view.Fact{Name: "Distance", Value: report.Distance(in, route.Distance, oneDecimal)},
		view.Fact{Name: "Load", Value: cmp.Or(strings.Join(t.Rows[0].OnBoard, ", "), "none")})
	return t
}

func (p driversPages) place(place int) driversRow {
	lines := func(text string) string {
		var escaped []string
		for line := range strings.SplitSeq(text, "\n") {
			escaped = append(escaped, report.Escape(line))
		}
		return strings.Join(escaped, "\n")
	}
	in := p.Instance
	var details vrp.Details
	if place > 0 {
		details = in.Customers[place-1].Details
	} else {
		details = in.DepotAt(place).Details
	}
	row := driversRow{Title: p.ID(place), Address: lines(details.Address), Note: lines(details.Note)}
	if details.Name != "" {
		row.Title, row.ID = lines(details.Name), row.Title
	}
	if point := in.Point(place); in.Coordinates == vrp.Geographic {
		row.Link = template.URL(fmt.Sprintf("geo:%.6f,%.6f?q=%.6[1]f,%.6[2]f", point.Y, point.X)) // only numbers go into it
	}
	return row
}

// tripMap is the part of the map that one trip covers.
type tripMap struct {
	ViewBox, Line, Radius, Credit string
	Marks                         []tripMark
}

// tripMark is a depot if it has no Number.
type tripMark struct {
	X, Y   string
	Number int
}

// newTripMap returns nil where the map would show no true directions.
func newTripMap(s *view.Subject, route view.Route) *tripMap {
	const mostStops, leastWidth, squarest, flattest, margin, radius = 100, 0.02, 1.3, 2.4, 1.15, 0.016
	if s.Layout.Inferred || len(route.Stops) > mostStops {
		return nil
	}
	path := pointsOf(s.Layout, route.Path(s.Instance))
	m, drawn := &tripMap{}, path
	if route.Road != nil {
		m.Credit, drawn = "Roads © OpenStreetMap contributors", route.Road
	}
	low, high := path[0], path[0]
	for _, p := range slices.Concat(path, drawn) {
		low.X, low.Y, high.X, high.Y = min(low.X, p.X), min(low.Y, p.Y), max(high.X, p.X), max(high.Y, p.Y)
	}
	// Each trip is drawn at a scale of its own, in a box that is 1 wide.
	aspect := min(max((high.X-low.X)/max(high.Y-low.Y, leastWidth), squarest), flattest)
	width := margin * max(high.X-low.X, aspect*(high.Y-low.Y), leastWidth)
	moved := func(points []vrp.Point) (inBox []vrp.Point) {
		for _, p := range points {
			inBox = append(inBox, vrp.Point{X: 0.5 + (p.X-(low.X+high.X)/2)/width, Y: 0.5/aspect + (p.Y-(low.Y+high.Y)/2)/width})
		}
		return inBox
	}
	m.ViewBox, m.Line, m.Radius = "0 0 "+pair(vrp.Point{X: 1, Y: 1 / aspect}), line(moved(drawn)...), number(boxWidth*radius)
	for at, p := range slices.Backward(moved(path)) { // so that the first stops lie on top
		mark := tripMark{X: number(boxWidth * p.X), Y: number(boxWidth * p.Y)}
		if at <= len(route.Stops) {
			mark.Number = at
		}
		m.Marks = append(m.Marks, mark)
	}
	return m
}
