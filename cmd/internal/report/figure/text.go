package figure

import (
	"fmt"
	"image/color"
	"strings"

	"golang.org/x/image/font/sfnt"
	"golang.org/x/image/math/fixed"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/unicode/norm"
	"gonum.org/v1/plot"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/vgpdf"
)

const fontSize = 8

var typeface = font.Font{Typeface: "Liberation", Variant: "Sans", Size: fontSize}

// pen writes text. gonum's default handler is the plain one, so nothing is read as LaTeX.
type pen struct {
	// anyLetter says that the viewer brings its own fonts.
	anyLetter bool
}

func textStyle(x text.XAlignment) text.Style {
	return text.Style{Color: color.Black, Font: typeface, XAlign: x, YAlign: text.YCenter, Handler: plot.DefaultTextHandler}
}

// legible spells out, as [U+6771], a letter that the font lacks: as empty boxes, two names would
// look alike.
func (p pen) legible(words string) string {
	if p.anyLetter {
		return words
	}
	face := font.DefaultCache.Lookup(typeface, fontSize).Face
	var shown strings.Builder
	for _, letter := range norm.NFC.String(words) {
		if glyph, err := face.GlyphIndex(nil, letter); err == nil && glyph != 0 {
			shown.WriteRune(letter)
		} else {
			fmt.Fprintf(&shown, "[%U]", letter)
		}
	}
	return shown.String()
}

// pdfCanvas mends vgpdf's text, which embeds a font for Windows-1252 but passes UTF-8 to it.
type pdfCanvas struct{ *vgpdf.Canvas }

// FillString writes text as text where that encoding has all its letters, and else as outlines.
func (c pdfCanvas) FillString(face font.Face, at vg.Point, words string) {
	if encoded, err := charmap.Windows1252.NewEncoder().String(words); err == nil {
		c.Canvas.FillString(face, at, encoded)
		return
	}
	for _, letter := range words {
		if shape := outline(face, at, letter); len(shape) > 0 {
			c.Fill(shape)
		}
		at.X += face.Width(string(letter))
	}
}

func outline(face font.Face, origin vg.Point, letter rune) (path vg.Path) {
	glyph, err := face.Face.GlyphIndex(nil, letter)
	if err != nil {
		return nil
	}
	em := fixed.Int26_6(face.Face.UnitsPerEm())
	segments, err := face.Face.LoadGlyph(nil, glyph, em, nil)
	if err != nil {
		return nil
	}
	unit := face.Font.Size / vg.Length(em)
	var last vg.Point
	for _, segment := range segments {
		var p [3]vg.Point
		for at, arg := range segment.Args {
			p[at] = origin.Add(vg.Point{X: vg.Length(arg.X) * unit, Y: -vg.Length(arg.Y) * unit})
		}
		switch segment.Op {
		case sfnt.SegmentOpMoveTo:
			path.Move(p[0])
		case sfnt.SegmentOpLineTo:
			path.Line(p[0])
		case sfnt.SegmentOpQuadTo: // PDF has only cubic curves, and this one is the same
			path.CubeTo(last.Add(p[0].Sub(last).Scale(2.0/3)), p[1].Add(p[0].Sub(p[1]).Scale(2.0/3)), p[1])
		case sfnt.SegmentOpCubeTo:
			path.CubeTo(p[0], p[1], p[2])
		}
		last = path[len(path)-1].Pos
	}
	return path
}
