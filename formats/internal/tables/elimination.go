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
	const largestCount = 30
	if fleet.candidates("max_count") == nil && !slices.ContainsFunc(fleet.headings, fleet.namesVehicles) && fleet.loadColumns("capacity") != nil {
		adopt(fleet, slices.DeleteFunc(fleet.leftOver(), func(h *heading) bool {
			return fleet.anyCell(h.Column, func(cell sheet.Cell) bool {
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
