// Package vrplib reads instances in TSPLIB's format, and in its dialects for LKH, PyVRP and mixed fleets.
package vrplib

import (
	"slices"
	"strings"

	"github.com/fleetbound/fleetbound/formats/internal/source"
	"github.com/fleetbound/fleetbound/vrp"
)

// problemTypes are the values of TYPE whose rules the model has.
var problemTypes = append([]string{
	"CVRP", "VRP", "ACVRP", "DCVRP", "ADCVRP", "DVRP", "OVRP", "HVRP", "HFVRP", "FSMVRP", "TSP", "ATSP",
	"VRPTW", "CVRPTW", "OVRPTW", "HVRPTW", "HFVRPTW", "FSMVRPTW", "MDVRP", "MDVRPTW", "SDVRP", "SDVRPTW", "MTVRP", "MTVRPTW",
	"PCVRP", "PCVRPTW",
}, pickupTypes...)

// reader reads TSPLIB's format for routing and its dialects for mixed fleets. Nodes are
// indexed from 0 in the order of their numbers; places are the model's.
type reader struct {
	*source.File
	entries map[string]*entry
	in      vrp.Instance

	problemType string
	// scale multiplies distances and times.
	scale float64

	nodes int
	// firstNode is the lowest node number, 0 or 1.
	firstNode int

	hasWindows bool
	// kinds counts the kinds of load, and capacities has the distinct capacities for those after the first.
	kinds      int
	capacities map[string]*vrp.Amounts
}

// Read parses a VRPLIB instance, but does not validate it.
func Read(src *source.File) (*vrp.Instance, error) {
	r := reader{File: src, entries: scan(src), kinds: 1, capacities: map[string]*vrp.Amounts{}}
	for _, step := range []func(){
		r.readHeader, r.readScale, r.readDemands, r.readBackhauls, r.readPrizes, r.readServiceTimes, r.readWindows, r.readFleet, r.readGeometry,
	} {
		if r.Err == nil {
			step()
		}
	}
	return &r.in, r.Err
}

// need returns an entry, which is empty after the fault that it is missing.
func (r *reader) need(keyword string) *entry {
	if e := r.entries[keyword]; e != nil {
		return e
	}
	r.Failf(0, "", "%s is missing", keyword)
	return &entry{keyword: keyword}
}

// choice returns a specification's value, which must be a known one.
func (r *reader) choice(e *entry, known []string) string {
	value := strings.ToUpper(strings.Trim(source.Shorten(e.Text), `"`))
	if !slices.Contains(known, value) {
		r.Failf(e.Number, e.keyword, "%s", refusal("value", value, known))
	}
	return value
}

func (r *reader) readHeader() {
	if name := r.entries["NAME"]; name != nil {
		r.in.Name = strings.Clone(strings.Trim(name.Text, `"`))
	}
	if kind := r.entries["TYPE"]; kind != nil {
		kind.Text, _, _ = strings.Cut(kind.Text, " (") // some of TSPLIB's files name their author here
		r.problemType = r.choice(kind, problemTypes)
		r.in.OpenRoutes = strings.HasPrefix(r.problemType, "OVRP")
		r.checkType(kind)
	}
	dimension := r.need("DIMENSION")
	switch r.nodes = r.Count(dimension.Line, "DIMENSION", source.MaxCount); {
	case r.nodes == 0:
		r.Failf(dimension.Number, "DIMENSION", "must be at least 1, for the depot")
	case r.nodes-1 > vrp.MaxCustomers:
		r.Failf(dimension.Number, "DIMENSION", "%d customers; the limit is %d", r.nodes-1, vrp.MaxCustomers)
	}
}

// checkType refuses a TYPE that names a rule for which the file has no section.
func (r *reader) checkType(kind *entry) {
	switch name := r.problemType; {
	case strings.HasPrefix(name, "SD") && r.entries[allowedClientsSection] == nil: // the letters also stand for "site-dependent"
		r.Failf(kind.Number, kind.keyword, "%s", source.Unmodelled("split deliveries"))
	case strings.HasSuffix(name, "TW") && r.entries["TIME_WINDOW_SECTION"] == nil && r.entries[stopsSection] == nil:
		r.Failf(kind.Number, kind.keyword, "%s has time windows, but TIME_WINDOW_SECTION is missing", name)
	case slices.Contains(pickupTypes, name) && r.entries[stopsSection] == nil && r.entries["BACKHAUL_SECTION"] == nil:
		r.Failf(kind.Number, kind.keyword, "%s has pickups, but there is neither a %s nor a BACKHAUL_SECTION", name, stopsSection)
	case strings.HasPrefix(name, "PC") && r.entries["PRIZE_SECTION"] == nil:
		r.Failf(kind.Number, kind.keyword, "%s has prizes, but PRIZE_SECTION is missing", name)
	case strings.HasPrefix(name, "MT") && r.entries[reloadDepotSection] == nil:
		r.Failf(kind.Number, kind.keyword, "%s has several trips a vehicle, but %s is missing", name, reloadDepotSection)
	case strings.HasPrefix(name, "MD") && r.entries[vehicleDepotSection] == nil:
		r.Failf(kind.Number, kind.keyword, "%s has several depots, but %s is missing", name, vehicleDepotSection)
	}
}

// numberedRows returns a section's rows by their numbers, which run from first, and without
// them. It returns nil after a fault. The keyword sizedBy has announced the size.
func (r *reader) numberedRows(e *entry, first, size int, sizedBy string) []source.Line {
	if found := source.Count(e.rows); found != size {
		r.Failf(e.Number, e.keyword, "%d rows, but %s is %d", found, sizedBy, size)
	}
	if r.Err != nil {
		return nil
	}
	rows := make([]source.Line, size)
	for row := range e.rows {
		word, rest := source.CutWord(row.Text)
		switch i := r.Count(source.Line{Number: row.Number, Text: word}, e.keyword, source.MaxCount) - first; {
		case i < 0 || i >= size:
			r.Failf(row.Number, e.keyword, "the row's number %s is not between %d and %d", source.Shorten(word), first, first+size-1)
		case rows[i].Number != 0:
			r.Failf(row.Number, e.keyword, "the number %d is used already on line %d", first+i, rows[i].Number)
		default:
			rows[i] = source.Line{Number: row.Number, Text: rest}
		}
		if r.Err != nil {
			return nil
		}
	}
	return rows
}

func (r *reader) nodeRows(e *entry) []source.Line {
	return r.numberedRows(e, r.firstNode, r.nodes, "DIMENSION")
}

// place gives a node's number in the model.
func (r *reader) place(node int) int {
	switch depots := len(r.in.Depots); {
	case node < depots:
		return -node
	case depots > 0:
		return node - depots + 1
	case node == r.in.DepotNode:
		return 0
	case node < r.in.DepotNode:
		return node + 1
	}
	return node
}

// index gives a node's row in the model's matrix, which is also its number in a solution.
func (r *reader) index(node int) int { return r.in.Index(r.place(node)) }

// only returns the single value that follows a row's number.
func (r *reader) only(row source.Line, e *entry) source.Line {
	if found := source.CountWords(row.Text); found != 1 {
		r.Failf(row.Number, e.keyword, "expected one value after the row's number, found %d", found)
	}
	return row
}

// lowestNumber tells whether a section's rows are numbered from 0 or from 1.
func lowestNumber(e *entry) int {
	for row := range e.rows {
		if word, _ := source.CutWord(row.Text); word == "0" {
			return 0
		}
	}
	return 1
}

func (r *reader) readServiceTimes() {
	if section := r.entries["SERVICE_TIME_SECTION"]; section != nil {
		for node, row := range r.nodeRows(section) {
			time := r.Number(r.only(row, section), section.keyword)
			if place := r.place(node); place > 0 {
				r.setServiceTime(place-1, time, row)
			} else if time != 0 {
				r.Failf(row.Number, section.keyword, "%s", source.Unmodelled("service times at the depot"))
			}
		}
	} else if all := r.entries["SERVICE_TIME"]; all != nil {
		time := r.Number(all.Line, all.keyword)
		for i, c := range r.in.Customers {
			if c.ServiceTime != 0 && c.ServiceTime != r.scale*time {
				r.Failf(all.Number, all.keyword, "%s gives another service time", stopsSection)
			}
			r.setServiceTime(i, time, all.Line)
		}
	}
}

func (r *reader) setServiceTime(customer int, time float64, from source.Line) {
	r.in.Customers[customer].ServiceTime = r.scale * time
	r.LineOf[source.Indexed("customers", customer)+".service_time"] = from.Number
}
