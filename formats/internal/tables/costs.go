package tables

import (
	"slices"
	"strconv"

	"github.com/fleetbound/fleetbound/formats/internal/sheet"
	"github.com/fleetbound/fleetbound/formats/internal/source"
)

// combineCosts deals with several columns for one cost. It takes their total, or adds them up if each says what it is for.
func (t *table) combineCosts() {
	for _, field := range []string{"fixed_cost", "cost_per_distance", "cost_per_duration"} {
		parts := t.candidates(field)
		totals := slices.DeleteFunc(slices.Clone(parts), func(h *heading) bool { return !h.has("total") })
		isVague := func(h *heading) bool { return !h.has("fuel|upkeep|driver|vehicle") && !h.renamed }
		switch {
		case len(parts) < 2:
		case len(totals) == 1:
			for _, h := range parts {
				if h != totals[0] {
					h.field, h.harmless = "", true
				}
			}
		case !slices.ContainsFunc(parts, isVague):
			parts[0].addends = parts[1:]
			for at, h := range parts[1:] {
				h.field += "+" + strconv.Itoa(at)
			}
		}
	}
}

// cost reads a cost with all its parts. An empty cell is 0.
func (t *table) cost(row sheet.Row, field string) float64 {
	sum := t.numberOrZero(row, field)
	if h := t.byField[field]; h != nil {
		for _, part := range h.addends {
			from := part.own
			if from[sheet.Money] == "" && h.own[sheet.Money] == sheet.Cents {
				from[sheet.Money] = "the main currency"
			}
			by := factor(from, h.own, dimensions[field])
			if by == 0 {
				t.refuse(part, "this part of a cost is in another currency than "+source.Quote(h.Text))
			}
			sum = sheet.Tidy(sum + by*t.numberOrZero(row, part.field))
		}
	}
	return sum
}

// fillInCosts says what distance costs where the table does not. Beside a planner's cost per hour it is free.
func (r *reader) fillInCosts() {
	t := r.fleet
	byTime := t.byField["cost_per_duration"]
	if t.Columns["cost_per_distance"] == nil && byTime != nil && t.Filled[byTime.Column] && byTime.guessed && byTime.has("variable") {
		for k := range r.in.VehicleTypes {
			r.in.VehicleTypes[k].CostPerDistance = new(0.0)
		}
		r.notef("The variable cost is by time, so distance costs nothing.")
		return
	}
	var unpriced []string
	for _, v := range r.in.VehicleTypes {
		if v.CostPerDistance == nil {
			unpriced = append(unpriced, source.Quote(v.Name))
		}
	}
	if unit := r.in.Units.Distance; unpriced != nil && unit != "" {
		r.notef("No cost per distance is given for %s, so each %s costs 1.", source.ListSome(unpriced), unit)
	}
}

// chooseCostsA takes the first of the three sets of fixed costs in Liu and Shen's (1999) tables, unless one is chosen.
func (t *table) chooseCostsA() {
	sets := slices.DeleteFunc(slices.Clone(t.headings), func(h *heading) bool { return !isCostSet(h) })
	if len(sets) < 2 {
		return
	}
	for _, h := range sets {
		h.harmless = true
	}
	if h := sets[0]; t.candidates("fixed_cost") == nil && sheet.Normalise(h.Text) == "costa" && !h.renamed {
		t.Warnf(t.Header.Number, "", "%s is read as the fixed cost; to choose a column, add --column HEADING=fixed_cost", source.Quote(h.Text))
		h.field = "fixed_cost"
	}
}

func isCostSet(h *heading) bool {
	return slices.Contains([]string{"costa", "costb", "costc"}, sheet.Normalise(h.Text))
}
