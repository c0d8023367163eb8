package tables

import (
	"fmt"
	"maps"
	"slices"

	"github.com/fleetbound/fleetbound/formats/internal/sheet"
	"github.com/fleetbound/fleetbound/formats/internal/source"
	"github.com/fleetbound/fleetbound/vrp"
)

// orderBook makes customers of rows, of which several may be orders for one customer.
type orderBook struct {
	*reader
	position []string
	byID     map[string]*ordersOfOne
	// joined and apart have the ids whose orders make one stop, and several.
	joined, apart []string
}

// ordersOfOne has the indices of a customer's first and last stops, and counts its stops.
type ordersOfOne struct {
	first, last, stops int
	isJoined           bool
}

// readPoint lets a further order leave out the position.
func (b *orderBook) readPoint(row sheet.Row, id string) vrp.Point {
	if own := b.byID[id]; own != nil && !b.customers.isPlaced(row, b.position) {
		return b.in.Customers[own.first].Point
	}
	return b.reader.readPoint(b.customers, row, b.position)
}

// add joins an order to the customer's last stop if it can. Otherwise it is a stop of its own, with a number after the id.
func (b *orderBook) add(row sheet.Row, c vrp.Customer) {
	t, own := b.customers, b.byID[c.ID]
	if own == nil || c.ID == "" {
		b.byID[c.ID] = &ordersOfOne{first: len(b.in.Customers), last: len(b.in.Customers), stops: 1}
		b.in.Customers, b.customerRows = append(b.in.Customers, c), append(b.customerRows, row)
		return
	}
	first, last := b.in.Customers[own.first], &b.in.Customers[own.last]
	isThere := func(other vrp.Customer) bool {
		return c.Point == other.Point && (b.in.Coordinates != vrp.NoCoordinates || c.Details.Address == "" || c.Details.Address == other.Details.Address)
	}
	if c.Window == (vrp.Window{}) && isThere(first) {
		if c.Earliest = first.Earliest; first.Latest != nil {
			c.Latest = new(*first.Latest)
		}
	}
	if both, ok := b.together(*last, c, t.Cell(row, "service_time").Merged || t.isConstant("service_time")); ok && isThere(*last) {
		if *last = both; !own.isJoined {
			own.isJoined, b.joined = true, append(b.joined, source.Quote(c.ID))
		}
		return
	}
	if !isThere(first) && (b.hasDistances() || t.byField["id"].has("id|number")) {
		t.FailAt(row, t.Cell(row, "id").Column, "id", "%s is used twice, here and for another place in row %d", source.Quote(c.ID), b.customerRows[own.first].Number)
		t.NameCustomer(c.ID)
	}
	if own.stops++; own.stops == 2 {
		b.apart = append(b.apart, source.Quote(c.ID))
	}
	if own.last, c.ID = len(b.in.Customers), fmt.Sprintf("%s (%d)", c.ID, own.stops); isThere(first) {
		b.samePlaceAs[own.last] = own.first
	}
	b.in.Customers, b.customerRows = append(b.in.Customers, c), append(b.customerRows, row)
}

// together returns one stop for two orders, if they have the same rules and some vehicle holds both.
func (b *orderBook) together(stop, order vrp.Customer, sharesService bool) (both vrp.Customer, ok bool) {
	sum := func(a, b float64) float64 { return sheet.Tidy(a + b) }
	sums := func(a, b vrp.Amounts) vrp.Amounts {
		all := maps.Clone(a)
		for kind, amount := range b {
			if all == nil {
				all = vrp.Amounts{}
			}
			all[kind] = sum(all[kind], amount)
		}
		return all
	}
	both = stop
	both.Demand, both.Pickup = sum(stop.Demand, order.Demand), sum(stop.Pickup, order.Pickup)
	both.Demands, both.Pickups = sums(stop.Demands, order.Demands), sums(stop.Pickups, order.Pickups)
	if both.Details.Note = joinNotes(stop.Details.Note, order.Details.Note); !sharesService {
		both.ServiceTime = sum(stop.ServiceTime, order.ServiceTime)
	}
	holds := func(v vrp.VehicleType) bool {
		fits := both.Allows(v.Name) && max(both.Demand, both.Pickup) <= v.Capacity && v.Terms().MaxCount > 0
		if v.Capacities != nil {
			for kind, capacity := range *v.Capacities {
				fits = fits && max(both.Demands[kind], both.Pickups[kind]) <= capacity
			}
		}
		return fits
	}
	sameRules := stop.Earliest == order.Earliest && stop.Close() == order.Close() && stop.Penalty == nil && order.Penalty == nil &&
		(order.AllowedTypes == nil || slices.Equal(stop.AllowedTypes, order.AllowedTypes) && stop.AllowedTypes != nil)
	return both, sameRules && slices.ContainsFunc(b.in.VehicleTypes, holds)
}

func (t *table) isConstant(field string) bool {
	return t.byField[field] != nil && t.byField[field].isConstant
}

func (b *orderBook) tell() {
	if b.joined != nil {
		b.customers.Warnf(0, "", "these customers have several rows, which make one stop with the loads and service times added up: %s", source.ListSome(b.joined))
	}
	if b.apart != nil {
		b.customers.Warnf(0, "", `these customers have several rows that differ in their rules or are too much for one vehicle, and so make stops such as "A" and "A (2)": %s`, source.ListSome(b.apart))
	}
}
