// Package vrplib reads instances in TSPLIB's format, and in its dialects for LKH and for mixed fleets.
package vrplib

import (
	"slices"
	"strconv"
	"strings"

	"github.com/fleetbound/fleetbound/formats/internal/source"
	"github.com/fleetbound/fleetbound/vrp"
)

// problemTypes are the values of TYPE whose rules the model has.
var problemTypes = []string{
	"CVRP", "VRP", "ACVRP", "DCVRP", "ADCVRP", "DVRP", "OVRP", "HVRP", "HFVRP", "FSMVRP", "TSP", "ATSP",
}

// reader reads TSPLIB's format for routing and its dialects for mixed fleets. Nodes are
// indexed from 0 in the order of their numbers; places put the depot first.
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
}

// Read parses a VRPLIB instance, but does not validate it.
func Read(src *source.File) (*vrp.Instance, error) {
	r := reader{File: src, entries: scan(src)}
	for _, step := range []func(){r.readHeader, r.readScale, r.readDemands, r.readServiceTimes, r.readFleet, r.readGeometry} {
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
		r.in.OpenRoutes = r.problemType == "OVRP"
	}
	dimension := r.need("DIMENSION")
	switch r.nodes = r.Count(dimension.Line, "DIMENSION", source.MaxCount); {
	case r.nodes == 0:
		r.Failf(dimension.Number, "DIMENSION", "must be at least 1, for the depot")
	case r.nodes-1 > vrp.MaxCustomers:
		r.Failf(dimension.Number, "DIMENSION", "%d customers; the limit is %d", r.nodes-1, vrp.MaxCustomers)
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
	switch {
	case node == r.in.DepotNode:
		return 0
	case node < r.in.DepotNode:
		return node + 1
	}
	return node
}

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

func (r *reader) readDemands() {
	if r.isTSP() {
		r.readCities()
		return
	}
	if r.problemType == "" && r.entries["DEMAND_SECTION"] == nil {
		r.Failf(0, "", "DEMAND_SECTION is missing; for one tour without loads, write TYPE : TSP")
	}
	section := r.need("DEMAND_SECTION")
	r.firstNode = lowestNumber(section)
	rows := r.nodeRows(section)
	demands := make([]float64, len(rows))
	for node, row := range rows {
		demands[node] = r.Amount(r.only(row, section), section.keyword)
	}
	if r.Err == nil {
		r.findDepot(demands)
	}
	if r.Err != nil {
		return
	}
	for node, row := range rows {
		if place := r.place(node); place > 0 {
			r.LineOf[source.Indexed("customers", place-1)] = row.Number
			r.in.Customers = append(r.in.Customers, vrp.Customer{ID: strconv.Itoa(place), Demand: demands[node]})
		} else if demands[node] != 0 {
			r.Failf(row.Number, section.keyword, "node %d is the depot, whose demand must be 0", node+r.firstNode)
		}
	}
}

func (r *reader) findDepot(demands []float64) {
	section := r.entries["DEPOT_SECTION"]
	if section == nil {
		return
	}
	found := false
	for word := range section.words {
		if r.Err != nil || r.Number(word, section.keyword) == -1 {
			continue
		}
		switch r.in.DepotNode = r.Count(word, section.keyword, source.MaxCount) - r.firstNode; {
		case found:
			r.Failf(word.Number, section.keyword, "%s", source.Unmodelled(source.SeveralDepots))
		case r.in.DepotNode < 0 || r.in.DepotNode >= r.nodes:
			r.Failf(word.Number, section.keyword, "there is no node %s", source.Shorten(word.Text))
		case r.firstNode == 0 && r.in.DepotNode == 1 && demands[0] == 0:
			// Some files number their nodes from 0 and still write 1 for the first.
			if r.in.DepotNode = 0; demands[1] == 0 {
				r.Failf(word.Number, section.keyword, "the depot could be node 0 or node 1; number the nodes from 1")
			}
		}
		found = true
	}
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
		for i := range r.in.Customers {
			r.setServiceTime(i, time, all.Line)
		}
	}
}

func (r *reader) setServiceTime(customer int, time float64, from source.Line) {
	r.in.Customers[customer].ServiceTime = r.scale * time
	r.LineOf[source.Indexed("customers", customer)+".service_time"] = from.Number
}
