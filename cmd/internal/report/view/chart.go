package view

import (
	"math"
	"slices"

	"github.com/fleetbound/fleetbound"
	"github.com/fleetbound/fleetbound/cmd/internal/report"
	"github.com/fleetbound/fleetbound/vrp"
)

const (
	// A first plan or bound can be so poor that all the rest would be one flat line. So the cost
	// axis reaches beyond the final values by at most their spread, or this share of them.
	costAxisReach = 0.08
	// padding is the share of the cost axis that is left empty at each end.
	padding = 0.06
	// Time is logarithmic if half of what happened was over in this share of the time.
	earlyShare = 0.05
	// minSeconds is the least time that is told from none, in seconds.
	minSeconds = 1e-4
)

// Chart is costs and bounds over time, in a square from 0 to 1 with Y upwards.
type Chart struct {
	Lines        []Line
	Times, Costs []Tick
	// CostLabel is "" for costs.
	TimeLabel, CostLabel string
	// Clipped says that some early values lie outside the square.
	Clipped bool
}

// Line is one value over time, as the corners of its steps. Y may be beyond the square.
type Line struct {
	Name, Final string
	Style       Style
	Corners     []vrp.Point
}

// series is a line before it is scaled: X is seconds, and Y the value from then on.
type series struct {
	Line
	changes []vrp.Point
	end     float64
}

// costSeries follows the cost over time, and ends at the result's.
func costSeries(name string, style Style, history []fleetbound.Progress, result *fleetbound.Result) series {
	s := follow(history, func(p fleetbound.Progress) *float64 { return p.Cost }, result.Cost, result.Seconds)
	if s.Name, s.Style = name, style; result.Cost != nil {
		s.Final = report.Amount(*result.Cost)
	}
	return s
}

func boundSeries(name string, history []fleetbound.Progress, result *fleetbound.Result) series {
	s := follow(history, func(p fleetbound.Progress) *float64 { return p.LowerBound }, result.LowerBound, result.Seconds)
	if s.Name, s.Style = name, boundStyle; result.LowerBound != nil {
		s.Final, _ = report.BoundOn(result.Cost, *result.LowerBound)
	}
	return s
}

func follow(history []fleetbound.Progress, of func(fleetbound.Progress) *float64, final *float64, seconds float64) series {
	s := series{end: seconds}
	if final == nil {
		return s
	}
	add := func(at, value float64) {
		if value = max(value, 0); len(s.changes) == 0 || s.changes[len(s.changes)-1].Y != value {
			s.changes, s.end = append(s.changes, vrp.Point{X: at, Y: value}), max(s.end, at)
		}
	}
	for _, progress := range history {
		if value := of(progress); value != nil && !math.IsInf(*value, 0) {
			add(progress.Elapsed.Seconds(), *value)
		}
	}
	add(s.end, *final)
	return s
}

// newChart returns nil if there is nothing to show.
func newChart(all ...series) *Chart {
	if all = slices.DeleteFunc(all, func(s series) bool { return len(s.changes) == 0 }); len(all) == 0 {
		return nil
	}
	times, costs := timeAxis(all), costAxis(all)
	c := &Chart{Times: times.ticks(), Costs: costs.ticks(), TimeLabel: "seconds"}
	if times.logarithmic {
		c.TimeLabel = "seconds, on a logarithmic scale"
	}
	for _, s := range all {
		for at, change := range s.changes {
			until := s.end
			if at+1 < len(s.changes) {
				until = s.changes[at+1].X
			}
			y := min(max(costs.at(change.Y), -1), 2) // far enough outside, and still a small number
			c.Clipped = c.Clipped || y < 0 || y > 1
			s.Corners = append(s.Corners, vrp.Point{X: times.at(change.X), Y: y}, vrp.Point{X: times.at(until), Y: y})
		}
		c.Lines = append(c.Lines, s.Line)
	}
	return c
}

func timeAxis(all []series) axis {
	var moments []float64
	end, firstEnd := minSeconds, math.Inf(1)
	for _, s := range all {
		end, firstEnd = max(end, s.end), min(firstEnd, max(s.end, minSeconds))
		for _, change := range s.changes {
			moments = append(moments, max(change.X, minSeconds))
		}
	}
	slices.Sort(moments)
	if min(firstEnd, moments[len(moments)/2]) < earlyShare*end {
		return axis{math.Pow10(int(math.Floor(math.Log10(moments[0])))), end, true}
	}
	return axis{0, end, false}
}

func costAxis(all []series) axis {
	var values, finals []float64
	for _, s := range all {
		for _, change := range s.changes {
			values = append(values, change.Y)
		}
		finals = append(finals, values[len(values)-1])
	}
	low, high := slices.Min(finals), slices.Max(finals)
	beyond := max(high-low, costAxisReach*high)
	values = slices.DeleteFunc(values, func(value float64) bool { return value < low-beyond || value > high+beyond })
	low, high = slices.Min(values), slices.Max(values)
	if high < minExtent {
		return axis{low: -padding, high: 1}
	}
	// Values that are all but equal still get an axis whose labels differ.
	const narrowest = 0.01
	room := padding * max(high-low, narrowest*high)
	return axis{low: max(0, low-room), high: high + room}
}
