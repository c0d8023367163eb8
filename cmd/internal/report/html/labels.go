package html

import (
	"math"
	"slices"
	"unicode"

	"github.com/fleetbound/fleetbound/cmd/internal/report/view"
	"github.com/fleetbound/fleetbound/vrp"
)

const (
	// maxLabelled is the most customers whose ids are written on a map, in up to longestLabel letters.
	maxLabelled, longestLabel = 60, 18
	// The widths of a map on a phone and on a desk, in pixels. The style sheet knows the second.
	narrowMap, wideMap = 320, 560
	// Sizes in pixels. No font is at hand to measure with, so a letter is taken to be a wide one.
	letterWidth, lineHeight, dotRadius, depotRadius, badgeRadius = 6.3, 12, 4, 8, 9
)

// label is a customer's or a depot's id beside its mark.
type label struct {
	spot
	Text, Anchor string
	DX, DY       float64
	// Needs is "", or the class of a label that has room only on a wide or a zoomed map.
	Needs   string
	OfDepot bool
}

// box is a rectangle in pixels around a point of the map.
type box struct {
	at                       vrp.Point
	left, top, right, bottom float64
}

// on returns the box's corners on a map of some width.
func (b box) on(width float64) (left, top, right, bottom float64) {
	x, y := b.at.X*width, b.at.Y*width
	return x + b.left, y + b.top, x + b.right, y + b.bottom
}

// occupied is what takes up room on a map.
type occupied struct {
	height float64
	// boxes starts with one for each place, in the order of a matrix.
	boxes []box
	// legs are the lines of the routes, which a label covers only if it must.
	legs [][2]vrp.Point
}

// newOccupied takes the radius of each customer's disc in pixels, or nil for dots.
func newOccupied(l *view.Layout, radii []float64) *occupied {
	c := &occupied{height: l.Height}
	for _, p := range l.Depots {
		c.add(box{p, -depotRadius, -depotRadius, depotRadius, depotRadius})
	}
	for at, p := range l.Points[1:] {
		radius := float64(dotRadius)
		if radii != nil {
			radius = max(radius, radii[at])
		}
		c.add(box{p, -radius, -radius, radius, radius})
	}
	const inset, buttonSide = 10, 34
	c.add(box{vrp.Point{X: 1}, -buttonSide, 0, 0, buttonSide})
	if l.Bar > 0 { // whose end moves as the map grows
		c.add(box{vrp.Point{X: l.Bar, Y: l.Height}, -l.Bar * wideMap, -lineHeight - labelGap, 2*inset + textWidth(l.BarLabel), 0})
	}
	return c
}

func (c *occupied) add(b box) { c.boxes = append(c.boxes, b) }

func (c *occupied) roomAt(p vrp.Point) float64 {
	room := math.Inf(1)
	for _, b := range c.boxes {
		room = min(room, view.Length(p, b.at))
	}
	return room
}

func (c *occupied) hasRoom(b box, width float64) bool {
	left, top, right, bottom := b.on(width)
	if left < 0 || top < 0 || right > width || bottom > width*c.height {
		return false
	}
	return !slices.ContainsFunc(c.boxes, func(other box) bool {
		l, t, r, b := other.on(width)
		return l < right && left < r && t < bottom && top < b
	})
}

// crossings counts the legs that pass through a box on a wide map, by trying a point every few pixels.
func (c *occupied) crossings(b box) (count int) {
	const stride = lineHeight / 3
	left, top, right, bottom := b.on(wideMap)
	for _, leg := range c.legs {
		length := wideMap * view.Length(leg[0], leg[1])
		for gone := 0.0; gone < length; gone += stride {
			if p := along(leg[0], leg[1], gone/length); left < p.X*wideMap && p.X*wideMap < right && top < p.Y*wideMap && p.Y*wideMap < bottom {
				count++
				break
			}
		}
	}
	return count
}

// placeLabels first places the ids that have room on a phone, and then those that have on a desk.
// The rest appear once the map is zoomed.
func placeLabels(s *view.Subject, taken *occupied) []label {
	const needsZoom = "zoom-only"
	var labels []label
	var marks []box
	add := func(place int) {
		mark, text := taken.boxes[s.Instance.Index(place)], view.Shorten(s.ID(place), longestLabel)
		labels, marks = append(labels, label{spotOn(s.Layout, mark.at), text, "start", mark.right + labelGap, baseline, needsZoom, place <= 0}), append(marks, mark)
	}
	for d := 0; d < len(s.Instance.Depots) && len(s.Instance.Depots) <= maxLabelled; d++ {
		add(-d)
	}
	for at := 0; at < len(s.Instance.Customers) && len(s.Instance.Customers) <= maxLabelled; at++ {
		add(at + 1)
	}
	for at := range labels {
		if labels[at].place(marks[at], taken, narrowMap, wideMap) {
			labels[at].Needs = ""
		}
	}
	for at := range labels {
		// A depot is named even if that hides some customers.
		if labels[at].Needs == needsZoom && (labels[at].place(marks[at], taken, wideMap) || labels[at].OfDepot) {
			labels[at].Needs = "wide-only"
		}
	}
	return labels
}

// A label starts labelGap from its dot, and its letters stand baseline below its middle.
const labelGap, baseline = 3, 3.5

// place tries the sides of a dot for those that are free at all the widths, and takes the one
// that covers the fewest lines.
func (l *label) place(dot box, taken *occupied, widths ...float64) bool {
	aside, down := dot.right+labelGap, dot.bottom+1+lineHeight/2
	up, length := -down, textWidth(l.Text)
	best, fewest := box{}, math.MaxInt
	before := map[string]float64{"start": 0, "middle": length / 2, "end": length}
	for _, side := range []struct {
		anchor string
		dx, dy float64
	}{
		{"start", aside, 0}, {"end", -aside, 0}, {"middle", 0, up}, {"middle", 0, down},
		{"start", 0, up}, {"end", 0, up}, {"start", 0, down}, {"end", 0, down},
	} {
		left := side.dx - before[side.anchor]
		b := box{dot.at, left, side.dy - lineHeight/2, left + length, side.dy + lineHeight/2}
		if slices.ContainsFunc(widths, func(width float64) bool { return !taken.hasRoom(b, width) }) {
			continue
		}
		if crossed := taken.crossings(b); crossed < fewest {
			l.Anchor, l.DX, l.DY, best, fewest = side.anchor, side.dx, side.dy+baseline, b, crossed
		}
	}
	if fewest == math.MaxInt {
		return false
	}
	taken.add(best)
	return true
}

func textWidth(text string) (width float64) {
	for _, letter := range text {
		if width += letterWidth; unicode.In(letter, unicode.Han, unicode.Hangul, unicode.Hiragana, unicode.Katakana, unicode.So) {
			width += letterWidth
		}
	}
	return width
}
