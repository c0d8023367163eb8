// Package figure draws a map and the progress of a run as SVG, PNG or PDF, at the size of a paper's figures.
package figure

import (
	"fmt"
	"image/color"
	"io"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/vgimg"
	"gonum.org/v1/plot/vg/vgpdf"
	"gonum.org/v1/plot/vg/vgsvg"

	"github.com/fleetbound/fleetbound/cmd/internal/report/view"
)

// Panels says what a figure holds.
type Panels int

const (
	// Both is the map beside the progress, or the map alone where nothing ran.
	Both Panels = iota
	// Map is the routes of the best plan.
	Map
	// Progress is cost and bound over time.
	Progress
)

const (
	// Two panels side by side fill the width of a page's text.
	halfWidth, soleWidth = 3.4 * vg.Inch, 4.8 * vg.Inch
	gutter, border       = 0.2 * vg.Inch, vg.Length(4)
	// soleChartHeight is without the legend.
	soleChartHeight = 2.9 * vg.Inch
	printDPI        = 300
)

// Endings are those of the files that Write can write.
var Endings = []string{".svg", ".png", ".pdf"}

// panel is a drawing with a legend under it.
type panel struct {
	draw   func(draw.Canvas)
	height vg.Length
	legend *legend
}

// Write draws a subject that has an instance, in the format of one of the Endings.
func Write(w io.Writer, s *view.Subject, which Panels, ending string) error {
	pen := pen{anyLetter: ending == ".svg"}
	width, panels := soleWidth, []panel(nil)
	switch {
	case which == Progress:
		panels = append(panels, pen.progress(s.Chart, width, soleChartHeight))
	case which == Map || s.Chart == nil:
		panels = append(panels, pen.routes(s, width))
	default:
		width = halfWidth
		routes := pen.routes(s, width)
		panels = append(panels, routes, pen.progress(s.Chart, width, routes.height))
	}
	var height vg.Length
	for _, p := range panels {
		height = max(height, p.height+p.legend.height())
	}
	canvas, err := newCanvas(ending, vg.Length(len(panels))*(width+gutter)-gutter+2*border, height+2*border)
	if err != nil {
		return err
	}

	sheet := draw.New(canvas)
	sheet.SetColor(color.White)
	sheet.Fill(sheet.Path())
	for at, p := range panels {
		left, top := border+vg.Length(at)*(width+gutter), border+height
		area := vg.Rectangle{Min: vg.Point{X: left, Y: top - p.height}, Max: vg.Point{X: left + width, Y: top}}
		p.draw(draw.Canvas{Canvas: canvas, Rectangle: area})
		p.legend.draw(sheet, area.Min)
	}
	_, err = canvas.WriteTo(w)
	return err
}

func newCanvas(ending string, width, height vg.Length) (vg.CanvasWriterTo, error) {
	switch ending {
	case ".svg":
		return vgsvg.New(width, height), nil
	case ".png":
		return vgimg.PngCanvas{Canvas: vgimg.NewWith(vgimg.UseWH(width, height), vgimg.UseDPI(printDPI))}, nil
	case ".pdf":
		return pdfCanvas{vgpdf.New(width, height)}, nil
	}
	return nil, fmt.Errorf("there is no format of figures that ends in %q", ending)
}

func stroke(style view.Style, width vg.Length) draw.LineStyle {
	line := draw.LineStyle{Color: view.Colours[style.Colour], Width: width}
	for _, length := range view.Dashes[style.Dash] {
		line.Dashes = append(line.Dashes, vg.Length(length)*max(width, 1))
	}
	return line
}
