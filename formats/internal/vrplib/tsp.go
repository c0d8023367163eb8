package vrplib

import (
	"slices"
	"strconv"

	"github.com/fleetbound/fleetbound/vrp"
)

// tspKeywords are all that a TSP may have.
var tspKeywords = []string{
	"NAME", "COMMENT", "TYPE", "DIMENSION", "EDGE_WEIGHT_TYPE", "EDGE_WEIGHT_FORMAT", "NODE_COORD_TYPE", "DISPLAY_DATA_TYPE",
	"NODE_COORD_SECTION", "DISPLAY_DATA_SECTION", "EDGE_WEIGHT_SECTION", "EOF",
}

// readCities makes the first city the depot. The others keep their numbers as ids.
func (r *reader) readCities() {
	for _, keyword := range keywords {
		if e := r.entries[keyword]; e != nil && !slices.Contains(tspKeywords, keyword) {
			r.Failf(e.Number, e.keyword, "a TSP has no such rule; for vehicles with loads, write TYPE : CVRP")
		}
	}
	r.firstNode = 1
	for node := 1; node < r.nodes; node++ {
		r.in.Customers = append(r.in.Customers, vrp.Customer{ID: strconv.Itoa(node + r.firstNode)})
	}
}

// readSalesmen gives a TSP its one vehicle, which carries nothing.
func (r *reader) readSalesmen() {
	r.in.VehicleTypes = []vrp.VehicleType{{Name: "1", Capacity: 1, MinCount: 1, MaxCount: new(1)}}
}
