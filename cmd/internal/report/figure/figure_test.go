package figure_test

import (
	"bytes"
	"encoding/xml"
	"image/color"
	"image/png"
	"slices"
	"strings"
	"testing"

	"github.com/fleetbound/fleetbound"
	"github.com/fleetbound/fleetbound/cmd/internal/report/figure"
	"github.com/fleetbound/fleetbound/cmd/internal/report/view"
	"github.com/fleetbound/fleetbound/internal/testing/instances"
	"github.com/fleetbound/fleetbound/vrp"
)

func draw(t *testing.T, firstType string, panels figure.Panels, ending string) []byte {
	t.Helper()
	in := instances.Town(1, 4)
	in.VehicleTypes[0].Name = firstType
	result := &fleetbound.Result{Status: fleetbound.Feasible, Cost: new(500.0), LowerBound: new(479.999), Seconds: 1, Plan: vrp.Plan{
		Routes: []vrp.Route{{Type: 0, Customers: []int{1, 2}}, {Type: 1, Customers: []int{3, 4}}},
	}}
	var file bytes.Buffer
	if err := figure.Write(&file, view.OfResult(in, result, nil), panels, ending); err != nil {
		t.Fatal(err)
	}
	return file.Bytes()
}

func TestAnSVGHasItsPanelsAndKeepsNamesAsText(t *testing.T) {
	const name = `</text><a>&$x^2$ 東`
	for panels, want := range map[figure.Panels][2]bool{figure.Both: {true, true}, figure.Map: {true, false}, figure.Progress: {false, true}} {
		var svg struct {
			Texts []string `xml:"g>text"`
		}
		if err := xml.Unmarshal(draw(t, name, panels, ".svg"), &svg); err != nil {
			t.Fatal(err)
		}
		if got := [2]bool{slices.Contains(svg.Texts, "1 × "+name), slices.Contains(svg.Texts, "Lower bound: 479.99")}; got != want {
			t.Errorf("panels %v have the texts %q", panels, svg.Texts)
		}
	}
}

func TestSeveralDepotsAreNamed(t *testing.T) {
	in := instances.Town(1, 2)
	in.Depots, in.VehicleTypes[0].Start = []vrp.Depot{{ID: "north", Point: vrp.Point{Y: 90}}, {ID: "<south>"}}, "<south>"
	result := &fleetbound.Result{Plan: vrp.Plan{Routes: []vrp.Route{{Customers: []int{1, 2}}}}}
	var file bytes.Buffer
	if err := figure.Write(&file, view.OfResult(in, result, nil), figure.Map, ".svg"); err != nil {
		t.Fatal(err)
	}
	if svg := file.String(); !strings.Contains(svg, ">north<") || !strings.Contains(svg, ">&lt;south&gt;<") {
		t.Error(svg)
	}
}

func TestAPNGHasAColourForEachTypeInUse(t *testing.T) {
	image, err := png.Decode(bytes.NewReader(draw(t, "van", figure.Map, ".png")))
	if err != nil {
		t.Fatal(err)
	}
	seen := map[color.Color]bool{}
	for x := range image.Bounds().Dx() {
		for y := range image.Bounds().Dy() / 10 * 9 { // without the legend
			seen[color.RGBAModel.Convert(image.At(x, y))] = true
		}
	}
	for k, want := range []bool{true, true, false} {
		if seen[view.Colours[k]] != want {
			t.Errorf("colour %d: seen is %v", k, !want)
		}
	}
}

func TestAPDFHasTextThatCanBeRead(t *testing.T) {
	for name, want := range map[string]string{"café (1)": "1 × café (1)", "東": "1 × [U+6771]", "фургон": "1 × lorry"} {
		if text := instances.TextOfPDF(t, draw(t, name, figure.Both, ".pdf")); !strings.Contains(text, want) {
			t.Errorf("%q is not in %q", want, text)
		}
	}
}
