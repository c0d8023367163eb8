package tables

import (
	"strconv"

	"github.com/fleetbound/fleetbound/formats/internal/sheet"
	"github.com/fleetbound/fleetbound/vrp"
)

func (r *reader) readCustomers() {
	t, types := r.customers, r.newTypeNames()
	t.findAccessRules(types)
	if t.reviewColumns(); !t.HasValues(t.Columns["pickup"]) {
		t.Need("customers", "demand")
	}
	if len(t.Body) == 0 {
		t.Failf(t.Header.Number, "", "there are no customers below the header")
	}
	if t.Err != nil {
		return
	}
	position := r.chooseCoordinates()
	if r.customerRows = t.records(vrp.MaxCustomers+1, "customers", customerTotals(t, position)); t.Err == nil {
		r.takeDepots(position)
	}
	rows, orders := r.customerRows, orderBook{reader: r, position: position, byID: map[string]*ordersOfOne{}}
	r.customerRows = nil
	for i, row := range rows {
		if r.fault() == nil {
			r.readCustomer(row, strconv.Itoa(i+1), types, &orders)
		}
	}
	orders.tell()
}

func (r *reader) readCustomer(row sheet.Row, number string, types typeNames, orders *orderBook) {
	t := r.customers
	c := vrp.Customer{ID: number, Details: t.readDetails(row)}
	if t.Columns["id"] != nil {
		c.ID = t.Label(row, "id")
	}
	c.Point = orders.readPoint(row, c.ID)
	t.readLoads(row, &c)
	c.ServiceTime = t.numberOrZero(row, "service_time")
	c.Window = t.window(row)
	c.AllowedTypes = r.readAllowedTypes(row, types)
	t.NameCustomer(c.ID)
	orders.add(row, c)
}
