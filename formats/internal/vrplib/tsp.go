package vrplib

import (
	"cmp"
	"slices"
	"strconv"

	"github.com/fleetbound/fleetbound/formats/internal/source"
	"github.com/fleetbound/fleetbound/vrp"
)

// tspKeywords are all that a TSP may have.
var tspKeywords = []string{
	"NAME", "COMMENT", "TYPE", "DIMENSION", "EDGE_WEIGHT_TYPE", "EDGE_WEIGHT_FORMAT", "NODE_COORD_TYPE", "DISPLAY_DATA_TYPE",
	"NODE_COORD_SECTION", "DISPLAY_DATA_SECTION", "EDGE_WEIGHT_SECTION", "DEPOT_SECTION", "VEHICLES", "SCALE",
}

func (r *reader) isTSP() bool { return r.problemType == "TSP" || r.problemType == "ATSP" }

// entryOutside returns an entry whose keyword is not among the allowed, or nil.
func (r *reader) entryOutside(allowed []string) *entry {
	for _, keyword := range keywords {
		if e := r.entries[keyword]; e != nil && !slices.Contains(allowed, keyword) {
			return e
		}
	}
	return nil
}

// readCities makes customers without demands. They keep their nodes' numbers as ids, since a
// tour is always given in those.
func (r *reader) readCities() {
	if e := r.entryOutside(tspKeywords); e != nil {
		r.Failf(e.Number, e.keyword, "TYPE : %s has no such rule; for vehicles with loads or limits, write TYPE : CVRP", r.problemType)
	}
	r.firstNode = lowestNumber(cmp.Or(r.entries["NODE_COORD_SECTION"], r.entries["DISPLAY_DATA_SECTION"], &entry{}))
	if r.findDepots(func(int) bool { return false }); r.in.Depots != nil {
		r.Failf(r.entries["DEPOT_SECTION"].Number, "DEPOT_SECTION", "TYPE : %s has one depot; for several depots, write TYPE : MDVRP", r.problemType)
	}
	for node := range r.nodes {
		if node != r.in.DepotNode {
			r.in.Customers = append(r.in.Customers, vrp.Customer{ID: strconv.Itoa(node + r.firstNode)})
		}
	}
}

// readSalesmen gives vehicles that carry nothing. Each must make a tour, as in the multiple TSP.
func (r *reader) readSalesmen() {
	count := min(1, len(r.in.Customers))
	if e := r.entries["VEHICLES"]; e != nil {
		if count = r.Count(e.Line, e.keyword, source.MaxCount); count == 0 {
			r.Failf(e.Number, e.keyword, "must be at least 1")
		}
	}
	r.in.VehicleTypes = []vrp.VehicleType{{Name: "1", Capacity: 1, MinCount: count, MaxCount: &count}}
}

// checkSymmetry refuses a TSP whose two triangles differ, since programs read either one.
func (r *reader) checkSymmetry(matrix [][]float64, section *entry) {
	for i, j := range (source.Layout{Above: true}).Cells(r.nodes) {
		if there, back := matrix[r.place(i)][r.place(j)], matrix[r.place(j)][r.place(i)]; there != back {
			r.Failf(section.Number, section.keyword, "a TSP is symmetric, but node %d to node %d is %v and the way back is %v; if that is meant, write TYPE : ATSP",
				i+r.firstNode, j+r.firstNode, there, back)
			return
		}
	}
}
