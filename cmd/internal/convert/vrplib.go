package convert

import (
	"bufio"
	"cmp"
	"fmt"
	"strings"
	"unicode"

	"github.com/fleetbound/fleetbound/formats"
	"github.com/fleetbound/fleetbound/vrp"
)

// node numbers a place from 1, with the depots first.
func node(in *vrp.Instance, place int) int { return in.Index(place) + 1 }

// vrplibWriter puts every specification before the first section, as the vrplib package needs.
type vrplibWriter struct {
	*bufio.Writer
	in    *vrp.Instance
	fleet vrplibFleet
	// explicit says that the distances are written out.
	explicit bool
}

func layOutVRPLIB(in *vrp.Instance, fleet vrplibFleet) (layout, error) {
	// EUC_2D is read as rounded for one type, and as not rounded for several.
	implied, note := vrp.RoundNone, ""
	if len(in.VehicleTypes) == 1 {
		implied = vrp.RoundNearest
	}
	switch {
	case in.Distances != nil:
	case in.Coordinates == vrp.Geographic:
		note = "the distances are written out, since VRPLIB's GEO is another formula; x is the longitude and y the latitude"
	case in.Rounding != implied:
		note = fmt.Sprintf("the distances are written out, since EUC_2D would be read with rounding %s; for that shorter file, add --rounding %[1]s", implied)
	}
	explicit := in.Distances != nil || note != ""
	l := oneFile(func(out *bufio.Writer) { vrplibWriter{out, in, fleet, explicit}.write() })
	if note == "" {
		return l, nil
	}
	l.notes = append(l.notes, note)
	return l, fitsMatrix(in, formats.MaxMatrixCustomers)
}

func (w vrplibWriter) write() {
	w.writeHead(w.problemType(), "EUC_2D")
	w.fleet(w)
	w.writeGeometry()
	kinds := kindsOf(w.in)
	w.writeByNode("DEMAND_SECTION", func(c vrp.Customer) []any { return allKinds(c.Demand, c.Demands, kinds) })
	if pickups.stated(w.in) {
		w.writeByNode("BACKHAUL_SECTION", func(c vrp.Customer) []any { return allKinds(c.Pickup, c.Pickups, kinds) })
	}
	if penalties.stated(w.in) {
		w.writeByNode("PRIZE_SECTION", func(c vrp.Customer) []any { return []any{*cmp.Or(c.Penalty, new(0.0))} })
	}
	if serviceTime.stated(w.in) {
		w.writeByNode("SERVICE_TIME_SECTION", func(c vrp.Customer) []any { return []any{c.ServiceTime} })
	}
	if placesHaveWindows(w.in) {
		w.writeWindows()
	}
	writeLine(w.Writer, "DEPOT_SECTION")
	for d := range w.in.DepotCount() {
		writeLine(w.Writer, node(w.in, -d))
	}
	fmt.Fprint(w, "-1\nEOF\n")
}

// writeWindows gives each window an end, since PyVRP needs one.
func (w vrplibWriter) writeWindows() {
	writeLine(w.Writer, "TIME_WINDOW_SECTION")
	unlimited := unreachable(w.in)
	for _, place := range places(w.in) {
		window := windowAt(w.in, place)
		writeLine(w.Writer, node(w.in, place), window.Earliest, *cmp.Or(window.Latest, &unlimited))
	}
}

// writeHead names the metric unless the distances are written out.
func (w vrplibWriter) writeHead(problemType, metric string) {
	in := w.in
	w.specify("NAME", vrplibName(in.Name))
	w.specify("COMMENT", fmt.Sprintf("Written by fleetbound, format version %d", formatVersion))
	w.specify("TYPE", problemType)
	w.specify("DIMENSION", len(in.Customers)+in.DepotCount())
	if w.explicit {
		w.specify("EDGE_WEIGHT_TYPE", "EXPLICIT")
		w.specify("EDGE_WEIGHT_FORMAT", "FULL_MATRIX")
	} else {
		w.specify("EDGE_WEIGHT_TYPE", metric)
	}
	if w.explicit && in.Coordinates != vrp.NoCoordinates {
		w.specify("NODE_COORD_TYPE", "TWOD_COORDS")
	}
}

func (w vrplibWriter) writeGeometry() {
	in := w.in
	if in.Coordinates != vrp.NoCoordinates {
		writeLine(w.Writer, "NODE_COORD_SECTION")
		for _, place := range places(in) {
			writeLine(w.Writer, node(in, place), in.Point(place).X, in.Point(place).Y)
		}
	}
	if w.explicit {
		w.writeMatrix()
	}
}

func (w vrplibWriter) specify(keyword string, value any) { writeLine(w.Writer, keyword, ":", value) }

// failed lets a section of many rows end early.
func (w vrplibWriter) failed() bool { return w.Flush() != nil }

func (w vrplibWriter) problemType() string {
	name := "CVRP"
	switch {
	case w.in.OpenRoutes:
		name = "OVRP"
	case w.in.DepotCount() > 1:
		name = "MDVRP"
	case len(w.in.VehicleTypes) > 1:
		name = "HFVRP"
	}
	if placesHaveWindows(w.in) {
		name += "TW"
	}
	return name
}

// vrplibName keeps a name on its line, and free of the words that the vrplib package looks
// for anywhere in one.
func vrplibName(name string) string {
	words := strings.FieldsFunc(name, func(r rune) bool { return unicode.IsSpace(r) || !unicode.IsGraphic(r) })
	return strings.NewReplacer("EOF", "eof", "_SECTION", "_section").Replace(strings.Join(words, " "))
}

func (w vrplibWriter) writeMatrix() {
	writeLine(w.Writer, "EDGE_WEIGHT_SECTION")
	all := places(w.in)
	row := make([]any, len(all))
	for _, from := range all {
		if w.failed() {
			return
		}
		for at, to := range all {
			row[at] = roadCell(w.in.Distance(from, to))
		}
		writeLine(w.Writer, row[0], row[1:]...)
	}
}

func (w vrplibWriter) writeByNode(section string, values func(vrp.Customer) []any) {
	writeLine(w.Writer, section)
	for d := range w.in.DepotCount() {
		writeLine(w.Writer, node(w.in, -d), values(vrp.Customer{})...)
	}
	for i, c := range w.in.Customers {
		writeLine(w.Writer, node(w.in, i+1), values(c)...)
	}
}
