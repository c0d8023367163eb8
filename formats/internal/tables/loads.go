package tables

import (
	"cmp"
	"maps"
	"regexp"
	"slices"
	"strings"

	"github.com/fleetbound/fleetbound/formats/internal/sheet"
	"github.com/fleetbound/fleetbound/formats/internal/source"
	"github.com/fleetbound/fleetbound/vrp"
)

// A column for a further kind of load has one of these before the kind's name, as in "demands.pallets".
const (
	demandsPrefix    = "demands."
	pickupsPrefix    = "pickups."
	capacitiesPrefix = "capacities."
)

// loadHeading splits a heading such as "Demand (pallets)" or "capacity_2" into a field and what follows.
var loadHeading = regexp.MustCompile(`(?i)^(demand|pick[ _-]?up|capacity)(?:[\s_.:(\[-]+|(\d))([^)\]]*)[)\]]?$`)

var prefixOf = map[string]string{"demand": demandsPrefix, "pickup": pickupsPrefix, "capacity": capacitiesPrefix}

// splitLoadHeading returns the field and the kind that a heading may mean. The kind is plain if it is a unit of load,
// a number, "weight" or "volume", and so can mean nothing else.
func splitLoadHeading(heading string) (field, kind string, plain bool) {
	parts := loadHeading.FindStringSubmatch(source.Shorten(heading))
	if parts == nil {
		return "", "", false
	}
	field, kind = sheet.Normalise(parts[1]), strings.TrimPrefix(strings.Join(sheet.HeadingWords(parts[2]+parts[3]), " "), "in ")
	if unit := sheet.UnitIn(kind, sheet.LoadMeasure); unit != "" && sheet.IsUnit(kind) {
		return field, unit, true
	}
	return field, kind, sheet.IsDigits(kind) || kind == "weight" || kind == "volume"
}

// nameKinds gives headings such as "Demand (kg)" and "Demand (pallets)" their standard names, where a table has
// several. The first kind is the one with no name, or else a weight, so that the columns' order does not matter.
func nameKinds(header []sheet.Cell, body []sheet.Row, fields *sheet.Fields) {
	first := "demand"
	if fields == fleetFields {
		first = "capacity"
	}
	var kinds, named []string
	for _, cell := range header {
		field, kind, plain := splitLoadHeading(cell.Text)
		found, _ := fields.Match(cell.Text)
		switch further, explicit := strings.CutPrefix(found.Name, prefixOf[first]); {
		case explicit:
			named = append(named, further)
		case !slices.ContainsFunc(body, func(row sheet.Row) bool { return row.At(cell.Column).Text != "" }):
		case field == first && plain:
			kinds = append(kinds, kind)
		case sheet.Normalise(cell.Text) == first || strings.HasPrefix(sheet.Normalise(cell.Text), first) && found.Name == first:
			kinds = append(kinds, "")
		}
	}
	rank := func(kind string) int { return -slices.Index([]string{"t", "lb", "kg", "weight", "1", ""}, kind) }
	slices.SortFunc(kinds, func(a, b string) int { return cmp.Or(rank(a)-rank(b), cmp.Compare(a, b)) })
	if kinds = slices.Compact(kinds); len(kinds) > 1 {
		named = append(named, kinds[1:]...)
	}
	for at, cell := range header {
		switch field, kind, plain := splitLoadHeading(cell.Text); {
		case !plain || !fields.Has(field):
		case slices.Contains(named, kind):
			header[at].Text = prefixOf[field] + kind
		case named != nil && slices.Contains(kinds, kind) && !sheet.IsUnit(kind):
			header[at].Text = field
		}
	}
}

// kindsIn lists the kinds of load that have a column with the prefix.
func (t *table) kindsIn(prefix string) (kinds []string) {
	for _, field := range slices.Sorted(maps.Keys(t.Columns)) {
		if kind, ok := strings.CutPrefix(field, prefix); ok && t.HasValues(t.Columns[field]) {
			kinds = append(kinds, kind)
		}
	}
	return kinds
}

// matchKinds fails unless the customers and the fleet have the same kinds of load. A kind on one side only is most
// likely spelled in two ways, and would then restrict nothing.
func (r *reader) matchKinds() {
	ofFleet := r.fleet.kindsIn(capacitiesPrefix)
	ofCustomers := slices.Concat(r.customers.spellKinds(demandsPrefix, ofFleet), r.customers.spellKinds(pickupsPrefix, ofFleet))
	for _, kind := range ofCustomers {
		if c := cmp.Or(r.customers.Columns[demandsPrefix+kind], r.customers.Columns[pickupsPrefix+kind]); !slices.Contains(ofFleet, kind) {
			r.customers.FailAt(r.customers.Header, c.Heading.Column, "", "this is a further kind of load, so the vehicle types need a column %s", source.Quote(capacitiesPrefix+kind))
		}
	}
	for _, kind := range ofFleet {
		if r.customers.Columns[demandsPrefix+kind] == nil && r.customers.Columns[pickupsPrefix+kind] == nil {
			r.fleet.FailAt(r.fleet.Header, r.fleet.Columns[capacitiesPrefix+kind].Heading.Column, "",
				"this is a further kind of load, so the customers need a column %s", source.Quote(demandsPrefix+kind))
		}
	}
	unread := r.customers.unreadKinds("demand")
	for _, heading := range r.fleet.Header.Cells {
		if kind := r.fleet.unreadKinds("capacity")[heading.Column]; kind != "" && slices.Contains(slices.Collect(maps.Values(unread)), kind) {
			r.fleet.FailAt(r.fleet.Header, heading.Column, heading.Text, "if this is a further kind of load, call the columns %s and %s; or else delete them",
				source.Quote(capacitiesPrefix+kind), source.Quote(demandsPrefix+kind))
		}
	}
}

// spellKinds gives a kind that differs only in case from a known one that one's name. It returns the table's kinds.
func (t *table) spellKinds(prefix string, known []string) []string {
	for _, kind := range t.kindsIn(prefix) {
		at := slices.IndexFunc(known, func(other string) bool { return strings.EqualFold(kind, other) })
		if at >= 0 && !slices.Contains(known, kind) && t.Columns[prefix+known[at]] == nil {
			t.Columns[prefix+known[at]] = t.Columns[prefix+kind]
			delete(t.Columns, prefix+kind)
		}
	}
	return t.kindsIn(prefix)
}

// unreadKinds has, by column, what follows the field's name in the headings that are not read.
func (t *table) unreadKinds(field string) map[int32]string {
	kinds := map[int32]string{}
	for _, heading := range t.Header.Cells {
		if own, kind, _ := splitLoadHeading(heading.Text); own == field && t.Filled[heading.Column] {
			kinds[heading.Column] = kind
		}
	}
	for _, c := range t.Columns {
		delete(kinds, c.Heading.Column)
	}
	return kinds
}

// noteKindUnits holds each further kind of load to one unit of its own.
func (r *reader) noteKindUnits(t *table, prefix string) {
	for _, kind := range t.kindsIn(prefix) {
		c := t.Columns[prefix+kind]
		if r.kindUnits[kind] == nil {
			r.kindUnits[kind] = sheet.UnitsInUse{}
		}
		if c.Style.Units = r.kindUnits[kind]; sheet.IsUnit(kind) {
			c.Unit += " " + kind
		}
		c.Style.Units.Note(t.Sheet, t.Header, c.Heading.Column, c.Name, c.Unit)
	}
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
		amounts[kind] = t.Value(row, prefix+kind, t.Amount)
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

// readLoads reads what a customer has beside its demand.
func (t *table) readLoads(row sheet.Row, c *vrp.Customer) {
	if t.Has(row, "pickup") {
		c.Pickup = t.Value(row, "pickup", t.Amount)
	}
	c.Demands, c.Pickups = t.amounts(row, demandsPrefix), t.amounts(row, pickupsPrefix)
	if t.refuseDash(row, "penalty"); t.hasLimit(row, "penalty") {
		c.Penalty = new(t.Value(row, "penalty", t.Number))
	}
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
	for _, field := range []string{"pickup", "penalty"} {
		if c := t.Columns[field]; t.HasValues(c) && cmp.Or(sheet.UnitIn(c.Unit, sheet.TimeMeasure), sheet.UnitIn(c.Unit, sheet.LengthMeasure)) != "" {
			t.FailAt(t.Header, c.Heading.Column, c.Heading.Text, "a %s is one amount for a customer, and has no unit of time or distance; delete the column to do without", field)
		}
	}
	has := func(test func(vrp.Customer) bool) bool { return slices.ContainsFunc(customers, test) }
	if has(func(c vrp.Customer) bool { return c.Pickup == 1 }) && !has(func(c vrp.Customer) bool { return c.Pickup != 0 && c.Pickup != 1 }) &&
		has(func(c vrp.Customer) bool { return c.Demand > 1 }) {
		t.Warnf(t.Header.Number, "pickup", "the column has only 0 and 1, and is read as the amounts taken on, not as yes and no")
	}
	if at := slices.IndexFunc(customers, func(c vrp.Customer) bool { return c.Penalty != nil && *c.Penalty == 0 }); at >= 0 {
		t.Warnf(r.customerRows[at].Number, "penalty", "0 lets a customer be left out at no cost; leave the cell empty for one that must be served")
	}
}
