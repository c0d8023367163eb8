package vrplib

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/fleetbound/fleetbound/formats/internal/source"
	"github.com/fleetbound/fleetbound/vrp"
)

// stopsSection is LKH's, with a row for each node: its window, service time, pickup and delivery.
const stopsSection = "PICKUP_AND_DELIVERY_SECTION"

// pickupTypes are the values of TYPE under which the last two columns of stopsSection are amounts. Under any other
// they pair nodes into shipments.
var pickupTypes = []string{"VRPSPD", "VRPSPDTW", "VRPMPD", "VRPMPDTW", "MVRPB"}

// noDeadline is what LKH's files write as every node's latest time, for a problem without windows.
const noDeadline = 10_000_000

// kindName names the kind of load in a column, counted from 0. The first has no name.
func kindName(column int) string { return "load" + strconv.Itoa(column+1) }

// amounts parses a row that has an amount for each kind of load.
func (r *reader) amounts(row source.Line, e *entry) (first float64, further vrp.Amounts) {
	if found := source.CountWords(row.Text); found != r.kinds {
		if r.kinds == 1 {
			r.only(row, e)
		}
		r.Failf(row.Number, e.keyword, "expected a value for each of the %d kinds of load, found %d", r.kinds, found)
		return 0, nil
	}
	for column, word := range slices.Collect((&entry{Line: row}).words) {
		amount := r.Amount(word, e.keyword)
		switch column {
		case 0:
			first = amount
		case 1:
			further = vrp.Amounts{}
			fallthrough
		default:
			further[kindName(column)] = amount
		}
	}
	return first, further
}

// readDemands reads each node's loads, finds the depots and makes the customers.
func (r *reader) readDemands() {
	if r.isTSP() {
		r.readCities()
		return
	}
	section := r.loadSection()
	r.firstNode = lowestNumber(section)
	rows, read := r.nodeRows(section), r.readDeliveries
	if section.keyword == stopsSection {
		read = r.readStops
	}
	nodes := read(rows, section)
	if r.Err == nil {
		r.findDepots(func(node int) bool { return hasLoad(nodes[node]) })
	}
	if r.Err != nil {
		return
	}
	r.in.Customers = slices.Grow(r.in.Customers, len(nodes)-r.in.DepotCount())
	for node, c := range nodes {
		switch place, line := r.place(node), rows[node].Number; {
		case place > 0:
			r.LineOf[source.Indexed("customers", place-1)] = line
			c.ID = strconv.Itoa(r.index(node))
			r.in.Customers = append(r.in.Customers, c)
		case hasLoad(c):
			r.Failf(line, section.keyword, "node %d is the depot, whose demand must be 0", node+r.firstNode)
		default:
			r.CheckDepot(line, c)
			r.setWindow(place, c.Window, rows[node])
		}
	}
}

func hasLoad(c vrp.Customer) bool {
	has := c.Demand != 0 || c.Pickup != 0
	for _, amounts := range []vrp.Amounts{c.Demands, c.Pickups} {
		for _, amount := range amounts {
			has = has || amount != 0
		}
	}
	return has
}

// loadSection returns the section that has the deliveries.
func (r *reader) loadSection() *entry {
	stops := r.entries[stopsSection]
	if stops == nil {
		if r.problemType == "" && r.entries["DEMAND_SECTION"] == nil {
			r.Failf(0, "", "DEMAND_SECTION is missing; for one tour without loads, write TYPE : TSP")
		}
		return r.need("DEMAND_SECTION")
	}
	if !slices.Contains(pickupTypes, r.problemType) {
		r.Failf(stops.Number, stops.keyword, "%s; if the last two columns are amounts, write TYPE : VRPSPD", source.Unmodelled(source.Shipments))
	}
	if e := cmp.Or(r.entries["DEMAND_SECTION"], r.entries["BACKHAUL_SECTION"], r.entries["TIME_WINDOW_SECTION"], r.entries["SERVICE_TIME_SECTION"]); e != nil {
		r.Failf(e.Number, e.keyword, "%s gives this already", stopsSection)
	}
	return stops
}

// readDeliveries reads a column for each kind of load, as PyVRP does.
func (r *reader) readDeliveries(rows []source.Line, section *entry) []vrp.Customer {
	nodes := make([]vrp.Customer, len(rows))
	for node, row := range rows {
		if node == 0 {
			r.kinds = min(max(source.CountWords(row.Text), 1), 1+source.MaxFurtherKinds)
		}
		nodes[node].Demand, nodes[node].Demands = r.amounts(row, section)
	}
	return nodes
}

// readStops reads stopsSection. Like LKH it ignores the column of demands.
func (r *reader) readStops(rows []source.Line, section *entry) []vrp.Customer {
	nodes := make([]vrp.Customer, len(rows))
	r.hasWindows = strings.HasSuffix(r.problemType, "TW")
	for node, row := range rows {
		words := r.Columns(row, section.keyword, "demand", "earliest", "latest", "service_time", "pickup", "delivery")
		r.Number(words[0], section.keyword)
		c := &nodes[node]
		c.Window, c.ServiceTime = r.Window(words[1], words[2], section.keyword), r.scale*r.Number(words[3], section.keyword)
		c.Pickup, _ = r.amounts(words[4], section)
		c.Demand, _ = r.amounts(words[5], section)
		r.hasWindows = r.hasWindows || c.Earliest != 0 || c.Close() != noDeadline
		if c.Earliest *= r.scale; c.Latest != nil {
			*c.Latest *= r.scale
		}
	}
	for node := range nodes {
		if !r.hasWindows {
			nodes[node].Window = vrp.Window{}
		}
	}
	return nodes
}

// readBackhauls reads PyVRP's pickups, which may come in any order with the deliveries.
func (r *reader) readBackhauls() {
	section := r.entries["BACKHAUL_SECTION"]
	if section == nil {
		return
	}
	for node, row := range r.nodeRows(section) {
		var c vrp.Customer
		c.Pickup, c.Pickups = r.amounts(row, section)
		if place := r.place(node); place > 0 {
			r.in.Customers[place-1].Pickup, r.in.Customers[place-1].Pickups = c.Pickup, c.Pickups
			r.noteLine(place, row, "pickup", "pickups")
		} else if hasLoad(c) {
			r.Failf(row.Number, section.keyword, "node %d is the depot, whose pickup must be 0", node+r.firstNode)
		}
	}
}

// readPrizes takes a prize as the penalty for leaving its customer out. As in PyVRP, one whose prize is 0 must be served.
func (r *reader) readPrizes() {
	section := r.entries["PRIZE_SECTION"]
	if section == nil {
		return
	}
	for node, row := range r.nodeRows(section) {
		switch prize, place := r.Number(r.only(row, section), section.keyword), r.place(node); {
		case prize == 0:
		case place > 0:
			r.in.Customers[place-1].Penalty = &prize
			r.noteLine(place, row, "penalty")
		default:
			r.Failf(row.Number, section.keyword, "node %d is the depot, whose prize must be 0", node+r.firstNode)
		}
	}
}

// readCapacities gives a vehicle a capacity for each kind of load. Equal capacities share their map, so that equal
// vehicles compare equal.
func (r *reader) readCapacities(v *vehicle, row source.Line, e *entry) {
	var further vrp.Amounts
	v.capacity, further = r.amounts(row, e)
	if min(v.capacity, slices.Min(append(slices.Collect(maps.Values(further)), 0))) < 0 {
		r.Failf(row.Number, e.keyword, "a capacity is negative")
	}
	key := fmt.Sprint(further)
	if r.capacities[key] == nil {
		r.capacities[key] = &further
	}
	v.capacities = r.capacities[key]
}
