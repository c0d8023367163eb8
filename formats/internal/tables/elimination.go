package tables

import (
	"slices"
	"strconv"

	"github.com/fleetbound/fleetbound/formats/internal/sheet"
)

// guessByElimination fills a field that a table must have, or nearly always has, with the one column of numbers that is left.
func (r *reader) guessByElimination() {
	fleet, customers := r.fleet, r.customers
	adopt := func(t *table, left []*heading, field string) {
		if len(left) == 1 {
			left[0].field, left[0].rank, left[0].guessed = field, firstGuess, true
			t.warnOfGuess(left[0])
		}
	}
	if customers != nil && fleet.loadColumns("capacity") == nil {
		adopt(fleet, slices.DeleteFunc(fleet.leftOver(), func(h *heading) bool { return !slices.ContainsFunc(customers.headings, h.sharesWord) }), "capacity")
	}
	timesOf := func(t *table, concepts string) []*heading {
		return slices.DeleteFunc(t.candidates(""), func(h *heading) bool {
			return h.ignored || h.content != numberContent || !h.has(concepts) || !h.has(anyTime) || h.has("max|min|"+anyCost)
		})
	}
	if fleet.candidates("reload_time") == nil && fleet.candidates("max_trips") != nil {
		adopt(fleet, timesOf(fleet, "load|charge|depot"), "reload_time")
	}
	if customers != nil && customers.candidates("service_time") == nil {
		adopt(customers, timesOf(customers, "wait"), "service_time")
	}
	for _, t := range []*table{customers, fleet, r.depots, r.depotSheet} {
		if t != nil && t.candidates("window") == nil {
			adopt(t, t.otherEnd("earliest", "latest", 1), "latest")
			adopt(t, t.otherEnd("latest", "earliest", -1), "earliest")
		}
	}
	const largestCount = 30
	if fleet.candidates("max_count") == nil && !slices.ContainsFunc(fleet.headings, fleet.namesVehicles) && fleet.loadColumns("capacity") != nil {
		adopt(fleet, slices.DeleteFunc(fleet.leftOver(), func(h *heading) bool {
			return h.has("place|customer|delivery|trips|$load|pieces|load|weight|volume") || fleet.anyCell(h.Column, func(cell sheet.Cell) bool {
				count, err := strconv.Atoi(cell.Text)
				return err != nil || count > largestCount
			})
		}), "max_count")
	}
	if fleet.loadColumns("capacity") == nil {
		adopt(fleet, fleet.leftOver(), "capacity")
	}
	if customers != nil && customers.loadColumns("demand") == nil && !slices.ContainsFunc(fleet.loadColumns("capacity"), func(c *loadColumn) bool {
		return slices.ContainsFunc(customers.leftOver(), c.sharesWord) // which matchLoads finds
	}) {
		adopt(customers, customers.leftOver(), "demand")
	}
}

// otherEnd finds the times next to one end of a window that are always later, or always earlier, if the other end is missing.
func (t *table) otherEnd(known, missing string, side int32) []*heading {
	ends := t.candidates(known)
	if len(ends) != 1 || t.candidates(missing) != nil {
		return nil
	}
	return slices.DeleteFunc(t.candidates(""), func(h *heading) bool {
		return h.ignored || h.Column != ends[0].Column+side || h.content != clockContent || h.has("break|wait|overtime|drive|date|order|duration|max|reload") ||
			slices.ContainsFunc(t.Body, func(row sheet.Row) bool {
				own, hasOwn := sheet.ParseClock(row.At(h.Column).Text)
				other, hasOther := sheet.ParseClock(row.At(ends[0].Column).Text)
				return hasOwn && hasOther && (own-other)*float64(side) <= 0
			})
	})
}

// leftOver lists the columns of numbers that are not understood, and whose headings rule nothing out.
func (t *table) leftOver() []*heading {
	return slices.DeleteFunc(t.candidates(""), func(h *heading) bool {
		return h.content != numberContent || h.ignored || h.harmless || h.Text == "" ||
			h.has(anyCost+"|"+anyTime+"|$distance|id|number|order|contact|description|gross|period|date|break|overtime|wait|min|type|fuel|speed|driver|route")
	})
}

func (t *table) warnOfGuess(h *heading) {
	t.WarnAt(t.Header, h.Column, h.Text, "the heading is not fully understood, and the column is read as %q; if that is wrong, %s", h.field, sayWhatItIs(h.Text))
}
