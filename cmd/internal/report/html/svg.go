package html

import (
	"fmt"
	"math"
	"strconv"
	"strings"

	"github.com/fleetbound/fleetbound/cmd/internal/report/view"
	"github.com/fleetbound/fleetbound/vrp"
)

// A drawing has two layers. Lines are in a view box that is boxWidth wide and grows with the page.
// Text and marks are placed in percent of the drawing, and so keep their size on any screen.
const boxWidth = 1000

// dashUnit is the width of a line in pixels, as far as its dashes are concerned.
const dashUnit = 2

// spot is a position in percent.
type spot struct{ X, Y string }

func spotOn(l *view.Layout, p vrp.Point) spot { return spot{percent(p.X), percent(p.Y / l.Height)} }

// number has two decimals at most, which is under a pixel at the greatest zoom.
func number(value float64) string {
	return strconv.FormatFloat(math.Round(100*value)/100, 'f', -1, 64)
}

func percent(share float64) string {
	return strconv.FormatFloat(math.Round(1e5*share)/1e3, 'f', -1, 64) + "%"
}

func fromTop(share float64) string { return percent(1 - share) }

func pair(p vrp.Point) string { return number(boxWidth*p.X) + " " + number(boxWidth*p.Y) }

// line is the path through some points.
func line(points ...vrp.Point) string {
	pairs := make([]string, len(points))
	for at, p := range points {
		pairs[at] = pair(p)
	}
	return "M" + strings.Join(pairs, "L")
}

// dots is a path of strokes so short that their round ends make a dot. One element for a route's
// stops keeps a large map quick, and the script reads the stops' positions from it.
func dots(points ...vrp.Point) string {
	var path strings.Builder
	for _, p := range points {
		path.WriteString("M" + pair(p) + "h.001")
	}
	return path.String()
}

func pointsOf(l *view.Layout, places []int) []vrp.Point {
	points := make([]vrp.Point, len(places))
	for at, place := range places {
		points[at] = l.At(place)
	}
	return points
}

func class(style view.Style) string { return fmt.Sprintf("c%d d%d", style.Colour, style.Dash) }

// styleRules defines the classes of the styles.
func styleRules() string {
	var rules strings.Builder
	for n, c := range view.Colours {
		fmt.Fprintf(&rules, ".c%d { --colour: var(--c%[1]d, #%02x%02x%02x); }\n", n, c.R, c.G, c.B)
	}
	for n, dashes := range view.Dashes {
		if dashes == nil {
			continue
		}
		fmt.Fprintf(&rules, ".d%d { --dashes:", n)
		for _, length := range dashes {
			rules.WriteString(" " + number(dashUnit*length))
		}
		rules.WriteString("; }\n")
	}
	return rules.String()
}

type chartView struct {
	*view.Chart
	Lines []lineView
	// Gutter is the room for the longest label of a cost, in digits.
	Gutter int
}

type lineView struct {
	view.Line
	Path string
	End  spot
}

func newChartView(chart *view.Chart) *chartView {
	if chart == nil {
		return nil
	}
	view := &chartView{Chart: chart}
	for _, tick := range chart.Costs {
		view.Gutter = max(view.Gutter, len(tick.Label)+1)
	}
	for _, l := range chart.Lines {
		corners := make([]vrp.Point, len(l.Corners))
		for at, corner := range l.Corners {
			corners[at] = vrp.Point{X: corner.X, Y: 1 - corner.Y}
		}
		end := corners[len(corners)-1]
		view.Lines = append(view.Lines, lineView{l, line(corners...), spot{percent(end.X), percent(end.Y)}})
	}
	return view
}
