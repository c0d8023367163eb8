package vrplib

import (
	"slices"
	"strconv"

	"github.com/fleetbound/fleetbound/formats/internal/source"
	"github.com/fleetbound/fleetbound/vrp"
)

// PyVRP's keywords for the depot of each vehicle, and for those at which it may reload.
const (
	vehicleDepotSection = "VEHICLES_DEPOT_SECTION"
	reloadDepotSection  = "VEHICLES_RELOAD_DEPOT_SECTION"
)

// findDepots reads DEPOT_SECTION. A single depot may be any node, and several must be the first.
func (r *reader) findDepots(hasLoad func(node int) bool) {
	section := r.entries["DEPOT_SECTION"]
	if section == nil {
		return
	}
	var nodes []int
	var last source.Line
	for word := range section.words {
		if r.Err != nil || r.Number(word, section.keyword) == -1 {
			continue
		}
		if nodes, last = append(nodes, r.node(word, section.keyword)), word; len(nodes) > vrp.MaxDepots {
			r.Failf(word.Number, section.keyword, "more than the limit of %d depots", vrp.MaxDepots)
		}
	}
	switch {
	case r.Err != nil || nodes == nil:
	case len(nodes) > 1:
		r.addDepots(nodes, section)
	case r.firstNode == 0 && nodes[0] == 1 && !hasLoad(0):
		// Some files number their nodes from 0 and still write 1 for the first.
		if !hasLoad(1) {
			r.Failf(last.Number, section.keyword, "the depot could be node 0 or node 1; number the nodes from 1")
		}
	default:
		r.in.DepotNode = nodes[0]
	}
}

// addDepots gives each depot the number that it has in a solution as its id, as customers have.
func (r *reader) addDepots(nodes []int, section *entry) {
	for d, node := range slices.Sorted(slices.Values(nodes)) {
		if node != d {
			r.Failf(section.Number, section.keyword, "%d depots must be the nodes %d to %d, each listed once", len(nodes), r.firstNode, r.firstNode+len(nodes)-1)
		}
		r.in.Depots = append(r.in.Depots, vrp.Depot{ID: strconv.Itoa(d)})
	}
	if r.entries[vehicleDepotSection] == nil && !r.isTSP() {
		r.Failf(section.Number, section.keyword, "several depots need a %s, with a row for each vehicle and its depot", vehicleDepotSection)
	}
}

// node parses a node's number, and returns its index. That is 0 after a fault.
func (r *reader) node(word source.Line, keyword string) int {
	node := r.Count(word, keyword, source.MaxCount) - r.firstNode
	if node < 0 || node >= r.nodes {
		r.Failf(word.Number, keyword, "there is no node %s", source.Shorten(word.Text))
		return 0
	}
	return node
}

// depot parses the number of a node that must be a depot, and returns the depot's index.
func (r *reader) depot(word source.Line, keyword string) int {
	place := r.place(r.node(word, keyword))
	if place > 0 {
		r.Failf(word.Number, keyword, "node %s is not in DEPOT_SECTION", source.Shorten(word.Text))
		return 0
	}
	return -place
}

// readVehicleDepots reads where each vehicle is based and reloads. rowsOf gives a section's row for each vehicle.
func (r *reader) readVehicleDepots(vehicles []vehicle, rowsOf func(*entry) []source.Line) {
	if section := r.entries[vehicleDepotSection]; section != nil {
		for i, row := range rowsOf(section) {
			vehicles[i].depot = r.depot(r.only(row, section), section.keyword)
		}
	}
	if section := r.entries[reloadDepotSection]; section != nil {
		for i, row := range rowsOf(section) {
			for word := range (&entry{Line: row}).words {
				if vehicles[i].reloads = true; r.depot(word, section.keyword) != vehicles[i].depot {
					r.Failf(row.Number, section.keyword, "%s", source.Unmodelled(source.OtherReloadDepots))
				}
			}
		}
	}
}

// maxTrips is 0 for a vehicle that does not reload. No day needs more trips than there are customers.
func (r *reader) maxTrips(v vehicle) int {
	switch {
	case !v.reloads || v.maxReloads == 0:
		return 0
	case v.maxReloads == unlimited || v.maxReloads >= source.MaxCount:
		return max(len(r.in.Customers), 2)
	}
	return int(v.maxReloads) + 1
}

func (r *reader) readWindows() {
	section := r.entries["TIME_WINDOW_SECTION"]
	if section == nil {
		return
	}
	r.hasWindows = true
	for node, row := range r.nodeRows(section) {
		words := r.Columns(row, section.keyword, "earliest", "latest")
		r.setWindow(r.place(node), r.Window(words[0], words[1], section.keyword), row)
	}
}

func (r *reader) setWindow(place int, window vrp.Window, row source.Line) {
	switch {
	case place > 0:
		r.in.Customers[place-1].Window = window
	case r.in.Depots != nil:
		r.in.Depots[-place].Window = window
	default:
		r.in.DepotWindow = window
	}
	r.noteLine(place, row, "earliest", "latest")
}

// noteLine notes the row that gives some fields of a place, for the model's messages.
func (r *reader) noteLine(place int, row source.Line, fields ...string) {
	path := "depot"
	if place > 0 {
		path = source.Indexed("customers", place-1)
	} else if r.in.Depots != nil {
		path = source.Indexed("depots", -place)
	}
	for _, field := range fields {
		r.LineOf[path+"."+field] = row.Number
	}
}
