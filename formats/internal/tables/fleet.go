package tables

import (
	"slices"
	"strconv"
	"strings"

	"github.com/fleetbound/fleetbound/formats/internal/sheet"
	"github.com/fleetbound/fleetbound/formats/internal/source"
	"github.com/fleetbound/fleetbound/vrp"
)

func (r *reader) readFleet() {
	t := r.fleet
	r.passOverOnlyDepot()
	vehicles := t.findVehicleColumn()
	t.listsVehicles = vehicles != nil
	t.reviewColumns()
	t.Need("vehicle types", "capacity")
	if h := t.byField["fixed_cost"]; h != nil && h.has("route") && t.HasValues(t.Columns["max_trips"]) {
		t.refuse(h, "a vehicle may make several trips, and only a cost per day is supported")
	}
	r.typeRows = t.records(vrp.MaxVehicleTypes, "vehicle types", func(row sheet.Row) bool {
		isUnnamed := t.Columns["name"] != nil && t.Cell(row, "name").Text == ""
		return isTotalsLabel(row.Cells[0]) || isTotalsLabel(t.Cell(row, "name")) || isUnnamed && slices.ContainsFunc(row.Cells, hasTotalsWord) ||
			hasTotalsWord(row.Cells[0]) && meaningOf(row.Cells[0].Text).has("vehicles|capacity")
	})
	for k, row := range r.typeRows {
		if t.Err == nil {
			r.in.VehicleTypes = append(r.in.VehicleTypes, readTypeRow(t, row, strconv.Itoa(k+1)))
		}
	}
	if vehicles != nil && t.Err == nil {
		r.countVehicles(vehicles)
	}
}

func readTypeRow(t *table, row sheet.Row, number string) vrp.VehicleType {
	v := vrp.VehicleType{Name: number, Capacity: t.amount(row, "capacity")}
	if t.Columns["name"] != nil {
		v.Name = t.Label(row, "name")
	}
	v.FixedCost = t.cost(row, "fixed_cost")
	v.ReloadTime, v.Window = t.numberOrZero(row, "reload_time"), t.window(row)
	if t.Has(row, "profile") {
		v.Profile = t.Label(row, "profile")
	}
	v.Capacities, v.CostPerDuration = t.capacities(row), t.cost(row, "cost_per_duration")
	if t.hasLimit(row, "max_stops") {
		v.MaxStops = new(t.whole(row, "max_stops"))
	}
	t.refuseDash(row, "cost_per_distance")
	t.refuseDash(row, "max_count")
	if t.Has(row, "cost_per_distance") || t.cost(row, "cost_per_distance") != 0 {
		v.CostPerDistance = new(t.cost(row, "cost_per_distance"))
	}
	if t.Has(row, "min_count") {
		v.MinCount = t.whole(row, "min_count")
	}
	if isAvailable, isFlag := parseYesNo(t.Cell(row, "max_count").Text); isFlag {
		v.MaxCount = new(map[bool]int{true: 1}[isAvailable])
	} else if t.hasLimit(row, "max_count") {
		v.MaxCount = new(t.whole(row, "max_count"))
	}
	if t.hasLimit(row, "max_distance") {
		v.MaxDistance = new(t.number(row, "max_distance"))
	}
	if t.hasLimit(row, "max_duration") {
		v.MaxDuration = new(t.number(row, "max_duration"))
	}
	// The model would take these zeros for the defaults.
	if t.Has(row, "speed") {
		if v.Speed = t.number(row, "speed"); v.Speed == 0 {
			t.FailAt(row, t.Cell(row, "speed").Column, "speed", "must be more than 0")
		}
	}
	if t.Has(row, "max_trips") {
		if v.MaxTrips = t.whole(row, "max_trips"); v.MaxTrips == 0 {
			t.FailAt(row, t.Cell(row, "max_trips").Column, "max_trips", "must be at least 1")
		}
	}
	return v
}

// refuseDash is for a field in which 0 and no value differ. A dash or "n/a" is the one to some people, and the other to others.
func (t *table) refuseDash(row sheet.Row, field string) {
	if cell := t.Cell(row, field); sheet.IsBlank(cell) && (strings.EqualFold(cell.Text, "none") || strings.ContainsAny(cell.Text, "-–—/.")) {
		t.FailAt(row, cell.Column, field, "%s could mean 0 or no value; write 0, or leave the cell empty", source.Quote(cell.Text))
	}
}

func (t *table) hasLimit(row sheet.Row, field string) bool {
	return t.Has(row, field) && !isUnlimited(t.Cell(row, field))
}
