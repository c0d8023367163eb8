package view

import (
	"cmp"
	"fmt"
	"image/color"
	"math"
	"slices"

	"github.com/fleetbound/fleetbound/cmd/internal/report"
)

// Colours are Okabe and Ito's, which stay apart under the common kinds of colour blindness,
// without the yellow, which is lost on white. The last is for what has no vehicle type.
var Colours = []color.RGBA{
	{0x00, 0x72, 0xb2, 0xff}, {0xd5, 0x5e, 0x00, 0xff}, {0x00, 0x9e, 0x73, 0xff}, {0xcc, 0x79, 0xa7, 0xff},
	{0xe6, 0x9f, 0x00, 0xff}, {0x56, 0xb4, 0xe9, 0xff}, {0x22, 0x22, 0x22, 0xff}, {0x80, 0x80, 0x80, 0xff},
}

// Dashes tell apart what shares a colour. They are lengths of ink and gap, in widths of the line.
var Dashes = [][]float64{nil, {4, 2.5}, {0.5, 2}, {5, 2, 0.5, 2}}

const (
	hues, black, grey = 7, 6, 7
	// longestLegend is the most types that a legend lists, and longestName the most letters of each.
	longestLegend, longestName = 14, 32
)

// Style indexes Colours and Dashes.
type Style struct{ Colour, Dash int }

var (
	// Neutral is the style of what has no vehicle type.
	Neutral    = Style{Colour: grey}
	boundStyle = Style{Colour: black, Dash: 1}
)

func nthStyle(n int) Style { return Style{n % hues, n / hues % len(Dashes)} }

// methodStyle leaves black to the bound.
func methodStyle(n int) Style { return Style{n % black, n / black % len(Dashes)} }

// Key is an entry of a map's legend.
type Key struct {
	// Type is NoType for routes without one.
	Type  int
	Label string
	Style Style
}

// assignStyles gives each type in use one style for all plans. Where there is only one, the colours
// are put to better use by telling the vehicles apart.
func (s *Subject) assignStyles() {
	var used []int
	for _, plan := range s.Plans {
		for _, route := range plan.Routes {
			used = append(used, route.Type)
		}
	}
	slices.Sort(used)
	used = slices.Compact(used)
	byVehicle := len(used) == 1
	styles := map[int]Style{NoType: Neutral}
	for n, k := range slices.DeleteFunc(used, func(k int) bool { return k == NoType }) {
		styles[k] = nthStyle(n)
	}
	for _, plan := range s.Plans {
		if byVehicle {
			plan.styleByVehicle(s.Layout)
			continue
		}
		for at := range plan.Routes {
			plan.Routes[at].Style = styles[plan.Routes[at].Type]
		}
		plan.listTypes(styles)
	}
}

// styleByVehicle hands the colours out around each depot, so that neighbours differ.
func (p *Plan) styleByVehicle(l *Layout) {
	bearing := func(r *Route) float64 {
		depot, middle := l.At(r.Start), l.Points[r.Stops[len(r.Stops)/2]]
		return math.Atan2(middle.Y-depot.Y, middle.X-depot.X)
	}
	var around []*Route
	for at := range p.Routes {
		around = append(around, &p.Routes[at])
	}
	slices.SortStableFunc(around, func(a, b *Route) int { return cmp.Or(b.Start-a.Start, cmp.Compare(bearing(a), bearing(b))) })
	styles := map[int]Style{}
	for _, route := range around {
		if _, painted := styles[route.Day]; !painted {
			styles[route.Day] = Style{Colour: len(styles) % black}
		}
		route.Style = styles[route.Day]
	}
	for at := range p.Fleet {
		p.Fleet[at].Style = Neutral
	}
	if len(styles) > 1 {
		p.LegendNote = "colours tell the vehicles apart"
	}
	if len(around) > 0 {
		p.Legend = []Key{p.key(around[0].Type, Neutral)}
	}
	if len(styles) == 1 {
		p.Legend[0].Style = around[0].Style
	}
}

func (p *Plan) listTypes(styles map[int]Style) {
	for k := range p.Fleet {
		if p.Fleet[k].Style = styles[k]; p.Fleet[k].Vehicles > 0 {
			p.Legend = append(p.Legend, p.key(k, styles[k]))
		}
	}
	if slices.ContainsFunc(p.Routes, func(r Route) bool { return r.Type == NoType }) {
		p.Legend = append(p.Legend, p.key(NoType, Neutral))
	}
	if more := len(p.Legend) - longestLegend; more > 0 {
		p.Legend, p.LegendNote = p.Legend[:longestLegend], "and "+report.Count(more, "more type")
	}
	if len(styles)-1 > hues*len(Dashes) {
		p.LegendNote += " (styles repeat)"
	}
}

func (p *Plan) key(k int, style Style) Key {
	if k == NoType {
		return Key{k, "vehicle type not given", style}
	}
	return Key{k, fmt.Sprintf("%d × %s", p.Fleet[k].Vehicles, Shorten(p.Fleet[k].Name, longestName)), style}
}

// Shorten cuts a text to some letters, of which the last says so.
func Shorten(text string, most int) string {
	if letters := []rune(text); len(letters) > most {
		return string(letters[:most-1]) + "…"
	}
	return text
}

// DotSize is the diameter of a customer's dot, in pixels, on a map some 600 wide with this many places.
func DotSize(places int) float64 {
	const smallest, largest, alone = 1.8, 7, 32
	return min(max(alone/math.Cbrt(float64(places)), smallest), largest)
}
