package tables

import (
	"cmp"
	"maps"
	"slices"
	"strings"

	"github.com/fleetbound/fleetbound/formats/internal/sheet"
	"github.com/fleetbound/fleetbound/vrp"
)

// settleLoadUnits has each kind's columns read in one unit: that of the customers' loads, which thus stay as they were typed.
func (r *reader) settleLoadUnits() {
	for at, k := range r.kinds {
		columns := k.columns()
		r.takeUnitsColumn(columns[0])
		r.inferTonnes(k)
		base := ""
		if at == 0 {
			base = r.in.Units.Load // of a whole instance
		}
		for _, c := range columns {
			if unit := c.own[sheet.Load]; unit != sheet.Pieces {
				base = cmp.Or(base, unit)
			}
		}
		for _, c := range columns {
			t := r.tableOf(c)
			if unit := c.own[sheet.Load]; unit != "" && unit != sheet.Pieces && sheet.Ratio(base, unit) == 0 {
				t.FailAt(t.Header, c.Column, c.readAs, "the unit is %s here, but %s for %s, and the two do not convert; use one of them", unit, base, columns[0].readAs)
			} else if unit != sheet.Pieces {
				c.shown, c.own[sheet.Load] = convertedTo(unit, base), base
			}
		}
		if at == 0 {
			r.in.Units.Load = base
		}
	}
}

func (r *reader) tableOf(c *loadColumn) *table {
	if c.role == "capacity" {
		return r.fleet
	}
	return r.customers
}

// takeUnitsColumn reads a column such as "Unit" beside the loads, if it has one unit in all rows.
func (r *reader) takeUnitsColumn(c *loadColumn) {
	t := r.tableOf(c)
	unitOf := func(cell sheet.Cell) string {
		if units, only := sheet.UnitsIn(cell.Text); only {
			return units[sheet.Load]
		}
		return ""
	}
	for _, h := range t.candidates("") {
		if h.ignored || h.readAs != "" || h.Column != c.Column+1 || c.own[sheet.Load] != "" || t.anyCell(h.Column, func(cell sheet.Cell) bool { return unitOf(cell) == "" }) {
			continue
		}
		if t.anyCell(h.Column, func(cell sheet.Cell) bool {
			c.own[sheet.Load] = cmp.Or(c.own[sheet.Load], unitOf(cell))
			return unitOf(cell) != c.own[sheet.Load]
		}) {
			t.FailAt(t.Header, h.Column, h.Text, `the loads have several units; write each in its load's cell, as in "2 t", or %s`, orIgnore(h.Text))
		}
		c.bare, h.readAs = c.own, "the unit of "+c.readAs
	}
}

// inferTonnes finds weights without a unit that only fit the other table's as kilograms against tonnes.
func (r *reader) inferTonnes(k *loadKind) {
	const heaviest, negligible = 45, 0.01
	if k.demand == nil {
		return
	}
	demands, capacities := r.customers.sample(k.demand.readAs), r.fleet.sample(k.capacity.readAs)
	if demands == nil || capacities == nil {
		return
	}
	tooHeavy := median(demands) > slices.Max(capacities) && slices.Max(capacities) <= heaviest
	assume := func(c *loadColumn, unit string) {
		c.own[sheet.Load], c.bare[sheet.Load] = unit, unit
		r.tableOf(c).WarnAt(r.tableOf(c).Header, c.Column, c.Text, "the column names no unit, and is read as %s; write another in brackets after the heading", unit)
	}
	switch ofDemand, ofCapacity := k.demand.own[sheet.Load], k.capacity.own[sheet.Load]; {
	case tooHeavy && ofDemand == "" && ofCapacity == "t":
		assume(k.demand, "kg")
	case tooHeavy && ofDemand == "kg" && ofCapacity == "":
		assume(k.capacity, "t")
	case (ofDemand == "") != (ofCapacity == "") && slices.Max(demands)*float64(len(demands)) < negligible*slices.Min(capacities):
		r.customers.WarnAt(r.customers.Header, k.demand.Column, k.demand.Text, "all loads together fill under 1%% of a vehicle; check that they and the capacity are both in %s", ofDemand+ofCapacity)
	}
}

// kindsIn lists the kinds of load that have a column with the prefix.
func (t *table) kindsIn(prefix string) (kinds []string) {
	for field, c := range t.Columns {
		if kind, ok := strings.CutPrefix(field, prefix); ok && t.HasValues(c) {
			kinds = append(kinds, kind)
		}
	}
	slices.Sort(kinds)
	return kinds
}

// amounts reads the columns with a prefix. It leaves out empty cells, and is nil if all are.
func (t *table) amounts(row sheet.Row, prefix string) (amounts vrp.Amounts) {
	for _, kind := range t.kindsIn(prefix) {
		if !t.Has(row, prefix+kind) {
			continue
		}
		if amounts == nil {
			amounts = vrp.Amounts{}
		}
		amounts[kind] = t.amount(row, prefix+kind)
	}
	return amounts
}

func (t *table) capacities(row sheet.Row) *vrp.Amounts {
	for _, kind := range t.kindsIn(capacitiesPrefix) {
		if field := capacitiesPrefix + kind; !t.Has(row, field) {
			t.FailAt(row, t.Cell(row, field).Column, field, "every type needs a capacity for each kind of load; write 0 if it carries none")
		}
	}
	if amounts := t.amounts(row, capacitiesPrefix); amounts != nil {
		return &amounts
	}
	return nil
}

// readLoads lets a demand be empty only beside another load, since it may have been forgotten.
func (t *table) readLoads(row sheet.Row, c *vrp.Customer) {
	if t.Has(row, "pickup") {
		c.Pickup = t.amount(row, "pickup")
	}
	c.Demands, c.Pickups = t.amounts(row, demandsPrefix), t.amounts(row, pickupsPrefix)
	switch cell, hasOther := t.Cell(row, "demand"), t.Has(row, "pickup") || c.Demands != nil || c.Pickups != nil; {
	case hasOther && sheet.IsBlank(cell):
	case cell.Text == "":
		t.FailAt(row, cmp.Or(cell.Column, t.Cell(row, "pickup").Column), "demand", "the cell is empty; write 0 for a visit without a load")
	default:
		c.Demand = t.amount(row, "demand")
	}
	if t.refuseDash(row, "penalty"); t.hasLimit(row, "penalty") {
		c.Penalty = new(t.number(row, "penalty"))
	}
}

// hasLoad reports whether anything is delivered or taken on in a row.
func (t *table) hasLoad(row sheet.Row) bool {
	for field := range t.Columns {
		if dimension, _ := dimensionOf(field); dimension == ofLoad && t.peek(row, field) != 0 {
			return true
		}
	}
	return false
}

// refuseLoadsAt fails if a depot's row has what only a customer can.
func (t *table) refuseLoadsAt(row sheet.Row) {
	for _, field := range slices.Sorted(maps.Keys(t.Columns)) {
		if (field == "pickup" || field == "penalty" || strings.Contains(field, ".")) && t.peek(row, field) != 0 {
			t.FailAt(row, t.Cell(row, field).Column, field, "this row is the depot, where this must be 0 or empty")
		}
	}
}

// reviewLoads looks for columns of pickups and penalties that seem to mean something else.
func (r *reader) reviewLoads() {
	t, customers := r.customers, r.in.Customers
	has := func(test func(vrp.Customer) bool) bool { return slices.ContainsFunc(customers, test) }
	if has(func(c vrp.Customer) bool { return c.Pickup == 1 }) && !has(func(c vrp.Customer) bool { return c.Pickup != 0 && c.Pickup != 1 }) &&
		has(func(c vrp.Customer) bool { return c.Demand > 1 }) {
		t.Warnf(t.Header.Number, "pickup", "the column has only 0 and 1, and is read as the amounts taken on, not as yes and no")
	}
	if at := slices.IndexFunc(customers, func(c vrp.Customer) bool { return c.Penalty != nil && *c.Penalty == 0 }); at >= 0 {
		t.Warnf(r.customerRows[at].Number, "penalty", "0 lets a customer be left out at no cost; leave the cell empty for one that must be served")
	}
}
