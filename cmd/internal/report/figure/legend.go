package figure

import (
	"strings"

	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

const (
	rowHeight, sampleWidth vg.Length = 11, 16
	// Gaps after a sample and after an entry, and above the first row.
	sampleGap, entryGap, legendGap vg.Length = 3, 9, 3
)

// legend flows entries into rows under a panel, where they hide nothing.
type legend struct {
	pen
	width   vg.Length
	entries []entry
	// next is where the next entry goes, rightwards and downwards from the corner.
	next vg.Point
}

type entry struct {
	at    vg.Point
	label string
	// sample, if not nil, draws around a point.
	sample func(draw.Canvas, vg.Point)
}

func legendText() text.Style { return textStyle(text.XLeft) }

func (l *legend) add(label string, sample func(draw.Canvas, vg.Point)) {
	label = l.legible(label)
	var indent vg.Length
	if sample != nil {
		indent = sampleWidth + sampleGap
	}
	for letters := []rune(label); indent+legendText().Width(label) > l.width; label = string(letters) + "…" {
		letters = letters[:len(letters)-1]
	}
	width := indent + legendText().Width(label)
	if l.next.X+width > l.width {
		l.newRow()
	}
	l.entries = append(l.entries, entry{l.next, label, sample})
	l.next.X += width + entryGap
}

func (l *legend) newRow() {
	if l.next.X > 0 {
		l.next = vg.Point{Y: l.next.Y + rowHeight}
	}
}

// remark adds a sentence in rows of its own.
func (l *legend) remark(sentence string) {
	l.newRow()
	row := ""
	for word := range strings.FieldsSeq(sentence) {
		if row != "" && legendText().Width(row+word) > l.width {
			l.add(strings.TrimSpace(row), nil)
			l.newRow()
			row = ""
		}
		row += word + " "
	}
	l.add(strings.TrimSpace(row), nil)
}

func (l *legend) height() vg.Length { return legendGap + l.next.Y + rowHeight }

// draw hangs the legend from its upper left corner.
func (l *legend) draw(c draw.Canvas, corner vg.Point) {
	for _, e := range l.entries {
		at := vg.Point{X: corner.X + e.at.X, Y: corner.Y - legendGap - e.at.Y - rowHeight/2}
		if e.sample != nil {
			e.sample(c, at.Add(vg.Point{X: sampleWidth / 2}))
			at.X += sampleWidth + sampleGap
		}
		c.FillText(legendText(), at, e.label)
	}
}

func lineSample(line draw.LineStyle, mark draw.GlyphStyle) func(draw.Canvas, vg.Point) {
	return func(c draw.Canvas, at vg.Point) {
		c.StrokeLine2(line, at.X-sampleWidth/2, at.Y, at.X+sampleWidth/2, at.Y)
		c.DrawGlyphNoClip(mark, at)
	}
}

func markSample(mark draw.GlyphStyle) func(draw.Canvas, vg.Point) {
	return func(c draw.Canvas, at vg.Point) { c.DrawGlyphNoClip(mark, at) }
}
