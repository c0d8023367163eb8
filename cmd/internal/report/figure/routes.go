package figure

import (
	"image/color"
	"slices"

	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/fleetbound/fleetbound/cmd/internal/report/view"
	"github.com/fleetbound/fleetbound/vrp"
)

const (
	// A dot's radius and a line's width in points, for each pixel of view.DotSize and inch of map.
	dotScale, lineScale = 0.062, 0.034
	// sampleLine and sampleDot are the sizes in a legend.
	sampleLine, sampleDot vg.Length = 1.1, 2
	// faint is how much of its colour a leg from or to the depot keeps.
	faint = 0.45
	// Up to maxNamedDepots are named on the map, in up to longestDepotName letters.
	maxNamedDepots, longestDepotName = 20, 18
)

var (
	hairline = draw.LineStyle{Color: color.Gray{Y: 0xb0}, Width: 0.4}
	depot    = draw.GlyphStyle{Color: color.Black, Radius: 3.6, Shape: draw.BoxGlyph{}}
	// shapes tell the types apart in a print without colour.
	shapes = []draw.GlyphDrawer{draw.CircleGlyph{}, draw.PyramidGlyph{}, draw.BoxGlyph{}, draw.RingGlyph{}, draw.TriangleGlyph{}, draw.SquareGlyph{}}
)

// mark has the shape of its colour, unless the colours stand for vehicles and not for types.
func mark(plan *view.Plan, style view.Style, radius vg.Length) draw.GlyphStyle {
	glyph := draw.GlyphStyle{Color: view.Colours[style.Colour], Radius: radius, Shape: shapes[0]}
	if len(plan.Legend) > 1 {
		glyph.Shape = shapes[style.Colour%len(shapes)]
	}
	return glyph
}

func unservedMark(plan *view.Plan, radius vg.Length) draw.GlyphStyle {
	if plan.Invalid {
		return draw.GlyphStyle{Color: color.Black, Radius: 1.5 * radius, Shape: draw.CrossGlyph{}}
	}
	return mark(plan, view.Neutral, radius)
}

func leftOutMark(radius vg.Length) draw.GlyphStyle {
	return draw.GlyphStyle{Color: color.Black, Radius: 1.2 * radius, Shape: draw.PlusGlyph{}}
}

func (p pen) routes(s *view.Subject, width vg.Length) panel {
	plan, key := s.Lead, &legend{pen: p, width: width}
	key.add("depot", markSample(depot))
	for _, k := range plan.Legend {
		key.add(k.Label, lineSample(stroke(k.Style, sampleLine), mark(plan, k.Style, sampleDot)))
	}
	if len(plan.Unserved) > 0 {
		label := "customer"
		if plan.Invalid {
			label = "not served"
		}
		key.add(label, markSample(unservedMark(plan, sampleDot)))
	}
	if len(plan.LeftOut) > 0 {
		key.add("left out", markSample(leftOutMark(sampleDot)))
	}
	if plan.LegendNote != "" {
		key.add(plan.LegendNote, nil)
	}
	if len(s.Plans) > 1 {
		key.remark("Plan: " + plan.Title)
	}
	if plan.Invalid {
		key.remark("This plan is not valid.")
	}
	if slices.ContainsFunc(plan.Routes, func(route view.Route) bool { return route.Road != nil }) {
		key.remark("Roads © OpenStreetMap contributors.")
	}
	if s.Layout.Inferred {
		key.remark("Laid out from the distances; directions mean nothing.")
	}
	return panel{func(c draw.Canvas) { p.drawRoutes(c, s) }, width * vg.Length(s.Layout.Height), key}
}

func (p pen) drawRoutes(c draw.Canvas, s *view.Subject) {
	width, plan := c.Size().X, s.Lead
	onCanvas := func(point vrp.Point) vg.Point {
		return vg.Point{X: c.Min.X + width*vg.Length(point.X), Y: c.Max.Y - width*vg.Length(point.Y)}
	}
	at := func(place int) vg.Point { return onCanvas(s.Layout.At(place)) }
	size := vg.Length(view.DotSize(len(s.Layout.Points))) * width / vg.Inch
	for _, route := range plan.Routes {
		leg := stroke(route.Style, 0.7*lineScale*size)
		leg.Color = paler(view.Colours[route.Style.Colour])
		for _, ends := range route.Legs(s.Instance) {
			c.StrokeLines(leg, []vg.Point{at(ends[0]), at(ends[1])})
		}
	}
	for _, route := range plan.Routes {
		var line []vg.Point
		for _, point := range route.Line(s.Layout) {
			line = append(line, onCanvas(point))
		}
		c.StrokeLines(stroke(route.Style, lineScale*size), line)
		for _, place := range route.Stops {
			c.DrawGlyph(mark(plan, route.Style, dotScale*size), at(place))
		}
	}
	for _, place := range plan.Unserved {
		c.DrawGlyph(unservedMark(plan, dotScale*size), at(place))
	}
	for _, place := range plan.LeftOut {
		c.DrawGlyph(leftOutMark(dotScale*size), at(place))
	}
	for d := range s.Layout.Depots {
		if c.DrawGlyph(depot, at(-d)); len(s.Layout.Depots) > 1 && len(s.Layout.Depots) <= maxNamedDepots {
			p.nameDepot(c, at(-d), s.ID(-d))
		}
	}
	c.SetLineStyle(hairline)
	c.Stroke(c.Path())
	drawScale(c, s.Layout)
}

// nameDepot writes on white, on the side that faces the middle of the map.
func (p pen) nameDepot(c draw.Canvas, at vg.Point, name string) {
	style, name := textStyle(text.XLeft), p.legible(view.Shorten(name, longestDepotName))
	width, half := style.Width(name), vg.Length(fontSize)/2
	if at.X += depot.Radius + sampleGap/2; at.X > c.Center().X {
		at.X -= 2*depot.Radius + sampleGap + width
	}
	c.SetColor(color.White)
	c.Fill(vg.Rectangle{Min: at.Add(vg.Point{Y: -half}), Max: at.Add(vg.Point{X: width, Y: half})}.Path())
	c.FillText(style, at, name)
}

// paler mixes with white, as many journals refuse transparency.
func paler(c color.RGBA) color.RGBA {
	mix := func(channel uint8) uint8 { return 0xff - uint8(faint*float64(0xff-channel)) }
	return color.RGBA{mix(c.R), mix(c.G), mix(c.B), 0xff}
}

func drawScale(c draw.Canvas, l *view.Layout) {
	if l.Bar == 0 {
		return
	}
	const inset, tick = 5, 2.5
	from := c.Min.Add(vg.Point{X: inset, Y: inset})
	to, up := from.Add(vg.Point{X: c.Size().X * vg.Length(l.Bar)}), vg.Point{Y: tick}
	c.StrokeLines(draw.LineStyle{Color: color.Black, Width: 0.5}, []vg.Point{from.Add(up), from, to, to.Add(up)})
	c.FillText(textStyle(text.XLeft), to.Add(vg.Point{X: sampleGap, Y: tick}), l.BarLabel)
}
