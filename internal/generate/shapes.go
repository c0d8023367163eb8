package generate

import (
	"fmt"
	"hash/crc32"
	"math/rand/v2"

	"github.com/fleetbound/fleetbound/vrp"
)

// maxMatrixCustomers keeps a matrix to 30 MB of JSON, and its shortest paths to some seconds.
const maxMatrixCustomers = 2000

// shape is a recipe for a working day. Each part that is nil is that of the shape mixed.
type shape struct {
	name, summary string
	layout        func(d dice, customers int) (depot spot, places []spot)
	demand        func(d dice) float64
	// fleet ends with a type that can reach any customer.
	fleet  func(s sizer) []vrp.VehicleType
	matrix func(d dice, in *vrp.Instance) [][]float64
	rules  func(d dice, in *vrp.Instance)
}

var shapes = []shape{
	{name: "mixed", summary: "vans and trucks, with about ten stops a route"},
	{name: "mixed-clustered", summary: "mixed, in towns", layout: inTowns},
	{name: "kilos", summary: "skewed weights with a decimal", demand: kilos, fleet: kiloFleet},
	{name: "far-depot", summary: "a depot outside the area", layout: farFromDepot},
	{name: "open", summary: "routes that do not return", rules: openRoutes},
	{name: "roads", summary: "a matrix of one-way streets", matrix: oneWayStreets},
	{name: "own-vehicles", summary: "a type for each vehicle", fleet: ownVehicles},
	{name: "tight-fleet", summary: "nine vehicles with 1% of room to spare", fleet: tightFleet},
	{name: "parcels", summary: "demands of 1, for bikes and vans", demand: upTo(1), fleet: parcelFleet},
	{name: "same-address", summary: "about three orders at each address", layout: atSharedAddresses},
	{name: "one-vehicle", summary: "a single tour", fleet: oneVehicle},
	{name: "roomy", summary: "a truck that holds far more than all the orders", fleet: byShare(80, 500)},
	{name: "two-routes", summary: "two long routes", fleet: byShare(55, 70)},
	{name: "three-routes", summary: "three or four long routes", fleet: byShare(30, 42)},
	{name: "three-routes-clustered", summary: "three-routes, in towns", layout: inTowns, fleet: byShare(30, 42)},
	{name: "roads-long", summary: "roads, with about 25 stops a route", matrix: oneWayStreets, fleet: byStops(15, 32.5)},
	{name: "shift", summary: "shifts that end before the vehicles are full", fleet: shiftFleet, rules: shortStops},
	{name: "shift-clustered", summary: "shift, in towns", layout: inTowns, fleet: shiftFleet, rules: shortStops},
	{name: "range", summary: "a few electric vans of short range, and diesels", fleet: rangeFleet},
	{name: "multi-trip", summary: "small vehicles that reload within a shift", fleet: reloadingFleet, rules: shortStops},

	{name: "one-road", summary: "customers along a valley's road", layout: alongOneRoad},
	{name: "grid", summary: "a street grid, with many equal distances", layout: onGrid, demand: upTo(2), rules: wholeDistances},
	{name: "huge-orders", summary: "a few orders that fill half a truck", demand: sometimesHuge, fleet: palletFleet},
	{name: "remote-village", summary: "a tenth of the customers far from the rest", layout: withRemoteVillage},
	{name: "min-counts", summary: "no fixed costs, and drivers who must all get work", fleet: salariedFleet},
	{name: "city-centre", summary: "a centre that only small electric vans may enter", fleet: cityFleet, rules: closedCentre},
	{name: "service-calls", summary: "no loads, and shifts filled by long visits", demand: noLoad, fleet: technicians, rules: longVisits},
	{name: "open-shift", summary: "shift, with routes that do not return", fleet: shiftFleet, rules: openShifts},
	{name: "rough-matrix", summary: "a matrix that breaks the triangle inequality", matrix: withDetours},
	{name: "similar-types", summary: "twelve types that hardly differ", fleet: similarTypes},
}

// Shapes lists the further kinds that Instance takes: working days, which the public benchmarks lack.
func Shapes() []Kind {
	kinds := make([]Kind, len(shapes))
	for i, s := range shapes {
		kinds[i] = Kind{Name: s.name, Summary: s.summary, Customers: 100, ownFleet: true, shape: true, matrix: s.matrix != nil, draw: s.draw}
	}
	return kinds
}

func (s shape) draw(_ dice, o Options) (*vrp.Instance, bool) {
	// With a stream for each shape and size, one lucky map cannot flatter a whole benchmark.
	d := dice{rand.NewPCG(o.Seed, uint64(crc32.ChecksumIEEE(fmt.Append(nil, s.name, o.Customers))))}
	if s.layout == nil {
		s.layout = evenly
	}
	if s.demand == nil {
		s.demand = upTo(20)
	}
	if s.fleet == nil {
		s.fleet = byStops(6, 13)
	}

	depot, places := s.layout(d, o.Customers)
	in := &vrp.Instance{Depot: depot.point()}
	total := 0.0
	for i, at := range places {
		in.Customers = append(in.Customers, vrp.Customer{ID: fmt.Sprint(i + 1), Point: at.point(), Demand: s.demand(d)})
		total += in.Customers[i].Demand
	}
	in.VehicleTypes = s.fleet(sizer{d, int64(o.Customers), int64(total)})
	enlargeFleet(in)
	if s.matrix != nil {
		in.Distances = s.matrix(d, in)
	}
	if s.rules != nil {
		s.rules(d, in)
	}
	if o.AllRules {
		addAllRules(d, in)
	}
	return in, true
}
