package figure

import (
	"cmp"
	"image/color"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/fleetbound/fleetbound/cmd/internal/report/view"
)

func (p pen) progress(chart *view.Chart, width, height vg.Length) panel {
	key := &legend{pen: p, width: width}
	if chart == nil {
		return panel{func(c draw.Canvas) {
			c.FillText(textStyle(text.XCenter), c.Center(), "The run has no cost and no bound to show over time.")
		}, height, key}
	}
	graph := plot.New()
	grid := plotter.NewGrid()
	grid.Horizontal.Color, grid.Vertical.Color = color.Gray{Y: 0xe4}, color.Gray{Y: 0xe4}
	graph.Add(grid, curves(chart.Lines))
	label(&graph.X, chart.TimeLabel, chart.Times)
	label(&graph.Y, cmp.Or(chart.CostLabel, "cost"), chart.Costs)
	for _, line := range chart.Lines {
		key.add(line.Name+": "+line.Final, lineSample(stroke(line.Style, sampleLine), draw.GlyphStyle{}))
	}
	return panel{graph.Draw, height, key}
}

// label sets up an axis for values from 0 to 1, as the chart has them.
func label(axis *plot.Axis, name string, ticks []view.Tick) {
	var marks plot.ConstantTicks
	for _, tick := range ticks {
		marks = append(marks, plot.Tick{Value: tick.At, Label: tick.Label})
	}
	axis.Min, axis.Max, axis.Padding, axis.Label.Text, axis.Tick.Marker = 0, 1, 0, name, marks
	axis.Label.TextStyle.Font, axis.Tick.Label.Font = typeface, typeface
	axis.Label.Padding, axis.Tick.Length = sampleGap, sampleGap
}

// curves is a plot.Plotter of lines that end in a dot.
type curves []view.Line

// Plot draws the lines.
func (lines curves) Plot(c draw.Canvas, graph *plot.Plot) {
	x, y := graph.Transforms(&c)
	for _, line := range lines {
		var corners []vg.Point
		for _, corner := range line.Corners {
			corners = append(corners, vg.Point{X: x(corner.X), Y: y(corner.Y)})
		}
		c.StrokeLines(stroke(line.Style, sampleLine), c.ClipLinesY(corners)...)
		end := draw.GlyphStyle{Color: view.Colours[line.Style.Colour], Radius: sampleDot, Shape: draw.CircleGlyph{}}
		c.DrawGlyphNoClip(end, corners[len(corners)-1])
	}
}
