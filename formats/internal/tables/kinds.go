package tables

import (
	"cmp"
	"slices"
	"strings"

	"github.com/fleetbound/fleetbound/formats/internal/sheet"
	"github.com/fleetbound/fleetbound/formats/internal/source"
)

// A column for a further kind of load has one of these before the kind's name, as in "demands.pallets".
const (
	demandsPrefix    = "demands."
	pickupsPrefix    = "pickups."
	capacitiesPrefix = "capacities."
)

var prefixOf = map[string]string{"demand": demandsPrefix, "pickup": pickupsPrefix, "capacity": capacitiesPrefix}

// loadColumn is a column of demands, pickups or capacities.
type loadColumn struct {
	*heading
	// role is "demand", "pickup" or "capacity". kind is "weight", "volume", a unit that counts things, any other word
	// in the heading, or "" if the heading does not say.
	role, kind string
	// isNamed says that the heading has a prefix, and so is of a further kind.
	isNamed bool
}

func (t *table) loadColumns(roles ...string) (columns []*loadColumn) {
	for _, h := range t.headings {
		for _, role := range roles {
			if kind, isNamed := strings.CutPrefix(h.field, prefixOf[role]); isNamed && t.Filled[h.Column] {
				columns = append(columns, &loadColumn{h, role, kind, true})
			} else if h.field == role && t.Filled[h.Column] {
				columns = append(columns, &loadColumn{h, role, h.loadKind(), false})
			}
		}
	}
	return columns
}

func (h *heading) loadKind() string {
	units := h.units.Or(h.inCells)
	switch unit := units[sheet.Load]; {
	case sheet.Ratio("kg", unit) > 0 || unit == "" && h.has("weight"):
		return "weight"
	case sheet.Ratio("l", unit) > 0 || unit == "gal" || unit == "" && h.has("volume"):
		return "volume"
	case unit != "" && unit != sheet.Pieces && (!sheet.IsDigits(unit[:1]) || len(h.unknown) == 0): // "5-gal bottles" are bottles
		return unit
	case len(h.unknown) > 0 && !h.renamed:
		return h.unknown[0]
	}
	return cmp.Or(units[sheet.Money], units[sheet.Length], units[sheet.Time])
}

// sameWord allows for case and for a plural.
func sameWord(a, b string) bool {
	const longestEnding, shortest = 2, 3
	if a, b = strings.ToLower(a), strings.ToLower(b); len(a) > len(b) {
		a, b = b, a
	}
	return a == b || len(a) >= shortest && len(b)-len(a) <= longestEnding && strings.HasPrefix(b, a) && !sheet.IsDigits(a)
}

// isOfKind compares the kinds of two columns. A name after a prefix may also be a unit.
func (c *loadColumn) isOfKind(other *loadColumn) bool {
	if c.isNamed && other.isNamed {
		return strings.EqualFold(c.kind, other.kind)
	}
	return sameWord(c.kind, other.kind) || c.loadKindIsVague() && other.loadKindIsVague() && c.sharesWord(other.heading) && !c.isNamed && !other.isNamed && c.role != other.role || c.kind != "" && c.loadKind() == other.loadKind() && c.loadKind() != "" && c.isNamed != other.isNamed
}

// sharesWord reports whether two headings have an unknown word in common.
func (h *heading) sharesWord(other *heading) bool {
	return slices.ContainsFunc(h.unknown, func(word string) bool {
		return !sheet.IsDigits(word) && slices.ContainsFunc(other.unknown, func(its string) bool { return sameWord(word, its) })
	})
}

// loadKind is one kind's columns. Any may be nil.
type loadKind struct{ demand, pickup, capacity *loadColumn }

func (k *loadKind) columns() []*loadColumn {
	return slices.DeleteFunc([]*loadColumn{k.demand, k.pickup, k.capacity}, func(c *loadColumn) bool { return c == nil })
}

// matchLoads pairs the customers' loads with the fleet's capacities by their kinds, and gives each column its field.
func (r *reader) matchLoads() {
	for _, c := range r.fleet.tellApart(r.fleet.loadColumns("capacity")) {
		r.kinds = append(r.kinds, &loadKind{capacity: c})
	}
	if t := r.customers; t != nil && r.kinds != nil {
		t.adoptLoadsNamedIn(r.kinds)
		demands, pickups := t.tellApart(t.loadColumns("demand")), t.tellApart(t.loadColumns("pickup"))
		r.pair(demands, func(k *loadKind) **loadColumn { return &k.demand })
		r.pair(pickups, func(k *loadKind) **loadColumn { return &k.pickup })
		if len(demands)+len(pickups) > 0 {
			r.kinds = slices.DeleteFunc(r.kinds, r.dropsCapacity)
		}
	}
	// The first kind is the one with no name, or else a weight, so that the columns' order does not matter.
	rank := func(k *loadKind) int {
		isNamed := slices.ContainsFunc(k.columns(), func(c *loadColumn) bool { return c.isNamed })
		return slices.Index([]bool{k.demand == nil && k.pickup == nil, isNamed, k.name() != "weight" && k.name() != "1" && k.name() != "", k.name() != "", true}, true)
	}
	slices.SortStableFunc(r.kinds, func(a, b *loadKind) int { return cmp.Or(rank(b)-rank(a), cmp.Compare(a.name(), b.name())) })
	for at, k := range r.kinds {
		name := k.name()
		if unit := k.columns()[0].units.Or(k.columns()[0].inCells)[sheet.Load]; !k.capacity.isNamed && (name == "weight" || name == "volume") {
			name = cmp.Or(unit, name)
		}
		for _, c := range k.columns() {
			if c.field = c.role; at > 0 || k.capacity.isNamed {
				c.field = prefixOf[c.role] + cmp.Or(name, "load")
			}
		}
	}
}

func (k *loadKind) name() string {
	for _, c := range []*loadColumn{k.capacity, k.demand, k.pickup} {
		if c != nil && c.isNamed {
			return c.kind
		}
	}
	return cmp.Or(k.capacity.kind, k.columns()[0].kind)
}

// tellApart leaves one column of each kind. Of several it takes a total or a sure one, or tells them by a word, as in "Frozen (kg)".
func (t *table) tellApart(columns []*loadColumn) (kept []*loadColumn) {
	byKind := map[string][]*loadColumn{}
	for _, c := range columns {
		byKind[strings.ToLower(c.kind)] = append(byKind[strings.ToLower(c.kind)], c)
	}
	for _, c := range columns {
		alike := byKind[strings.ToLower(c.kind)]
		sure := slices.DeleteFunc(slices.Clone(alike), func(c *loadColumn) bool { return c.rank > 0 && !c.has("total|payload") })
		if len(sure) == 0 {
			sure = slices.DeleteFunc(slices.Clone(alike), func(c *loadColumn) bool { return c.ofOne })
		}
		switch {
		case len(alike) == 1 || len(sure) == 1 && sure[0] == c:
		case len(sure) == 1:
			c.field, c.harmless = "", c.content == numberContent
			continue
		case len(c.unknown) > 0 && !c.isNamed:
			c.kind = c.unknown[0]
		}
		if at := slices.IndexFunc(kept, c.isOfKind); at >= 0 {
			t.FailAt(t.Header, c.Column, "", "both %s and %s could be the column %q; %s", source.Quote(c.Text), source.Quote(kept[at].Text), c.role, sayWhatItIs(c.Text))
		}
		kept = append(kept, c)
	}
	return kept
}

// adoptLoadsNamedIn takes a column such as "Cylinders" for a load, if the fleet has a capacity in those.
func (t *table) adoptLoadsNamedIn(kinds []*loadKind) {
	for _, h := range t.candidates("") {
		if h.content == numberContent && !h.ignored && !h.has("per|max|min|"+anyCost+"|"+anyTime) &&
			slices.ContainsFunc(kinds, func(k *loadKind) bool { return h.sharesWord(k.capacity.heading) }) {
			if h.field, h.rank, h.guessed = "demand", firstGuess, true; h.has("pickup|return|back") {
				h.field = "pickup"
			}
		}
	}
}

// pair gives each of the customers' columns the capacity of its kind. Where a heading on either side names no kind, the one
// that is left is meant.
func (r *reader) pair(columns []*loadColumn, slot func(*loadKind) **loadColumn) {
	take := func(fits func(*loadColumn, *loadKind) bool) {
		columns = slices.DeleteFunc(columns, func(c *loadColumn) bool {
			open := slices.DeleteFunc(slices.Clone(r.kinds), func(k *loadKind) bool { return *slot(k) != nil || !fits(c, k) })
			if len(open) == 1 {
				*slot(open[0]) = c
				if capacity := open[0].capacity; c.kind != "" && capacity.kind != "" && !c.isOfKind(capacity) && open[0].demand == c {
					r.customers.WarnAt(r.customers.Header, c.Column, c.Text, "this is set against the fleet's %s; check that they count the same", source.Quote(capacity.Text))
				}
			}
			return len(open) == 1
		})
	}
	isVague := func(c *loadColumn) bool { return !c.isNamed && !c.has("weight|volume") && c.loadKindIsVague() }
	unnamed := func(c *loadColumn, k *loadKind) bool { return !c.isNamed && !k.capacity.isNamed }
	take(func(c *loadColumn, k *loadKind) bool {
		return c.rank <= 0 && c.kind == "" && len(r.kinds) == 1 && unnamed(c, k)
	})
	take(func(c *loadColumn, k *loadKind) bool {
		return k.demand != nil && c.isOfKind(k.demand) || c.isOfKind(k.capacity)
	})
	take(func(c *loadColumn, k *loadKind) bool {
		return c.kind == "weight" && k.demand == nil && k.capacity.kind == "" && k.capacity.has("payload")
	})
	if len(columns) == 1 {
		take(func(c *loadColumn, k *loadKind) bool {
			return unnamed(c, k) && (isVague(c) && (k.demand != nil) == (c.role == "pickup" && r.hasDemands()) || k.demand == nil && isVague(k.capacity) && (len(r.kinds) == 1 || k.capacity.kind == "") || k.demand != nil && isVague(k.demand) && isVague(k.capacity))
		})
	}
	for _, c := range columns {
		r.dropLoad(c)
	}
}

// loadKindIsVague holds for a heading with no unit of load, whose other words may be just a remark.
func (c *loadColumn) loadKindIsVague() bool {
	return c.kind == "" || len(c.unknown) > 0 && c.kind == c.unknown[0] && !sheet.IsUnit(c.units.Or(c.inCells)[sheet.Load]) && !sheet.IsDigits(c.kind)
}

func (r *reader) hasDemands() bool {
	return slices.ContainsFunc(r.kinds, func(k *loadKind) bool { return k.demand != nil })
}

// dropLoad deals with a column of the customers that has no capacity. It is no rule if every capacity has a load of its own.
func (r *reader) dropLoad(c *loadColumn) {
	t := r.customers
	open := slices.IndexFunc(r.kinds, func(k *loadKind) bool { return k.demand == nil && k.pickup == nil })
	switch {
	case c.isNamed || open < 0 && (c.has("demand") || c.role == "pickup"):
		t.FailAt(t.Header, c.Column, c.Text, "this is a further kind of load, so the vehicle types need a column %s; or %s", source.Quote(capacitiesPrefix+cmp.Or(c.kind, "KIND")), orIgnore(c.Text))
	case open >= 0 && r.kinds[open].capacity.kind == "":
		t.FailAt(t.Header, c.Column, c.Text, "the fleet's %s could be for this column or for another load; write its unit in brackets, or %s", source.Quote(r.kinds[open].capacity.Text), orIgnore(c.Text))
	case open >= 0:
		capacity := r.kinds[open].capacity
		t.FailAt(t.Header, c.Column, c.Text, "this is %s, but the fleet's %s is %s; give a load and its capacity the same unit, in brackets; or %s",
			c.describe(), source.Quote(capacity.Text), capacity.describe(), orIgnore(c.Text))
	}
	c.field, c.harmless = "", true
}

func (c *loadColumn) describe() string {
	switch c.kind {
	case "":
		return "in no unit"
	case "weight", "volume":
		return "a " + c.kind
	}
	return "in " + c.kind
}

// dropsCapacity deals with a capacity for which no customer has a load, and reports whether it is then no kind of load.
// A kind on one side only is most likely spelled in two ways, unless it is a unit.
func (r *reader) dropsCapacity(k *loadKind) bool {
	t, c := r.fleet, k.capacity
	switch {
	case k.demand != nil || k.pickup != nil:
	case c.isNamed && r.customers.byPrefix(c.kind):
	case c.isNamed || c.has("capacity") && c.kind != "" && c.loadKindIsVague():
		t.FailAt(t.Header, c.Column, c.Text, "this is a further kind of load, so the customers need a column %s; or %s", source.Quote(demandsPrefix+c.kind), orIgnore(c.Text))
	case c.loadKindIsVague():
		c.field = ""
		return true
	default:
		t.WarnAt(t.Header, c.Column, c.Text, "this capacity limits nothing, since no customer has such a load")
	}
	return false
}

// byPrefix reports whether the table has a column for a further kind, which may be empty.
func (t *table) byPrefix(kind string) bool {
	return slices.ContainsFunc(t.headings, func(h *heading) bool { return h.field == demandsPrefix+kind || h.field == pickupsPrefix+kind })
}

// loadIsVague reports whether the heading of the demands leaves open what they are.
func (t *table) loadIsVague() bool {
	h := t.byField["demand"]
	return h == nil || h.rank > 0 && h.loadKind() == ""
}
