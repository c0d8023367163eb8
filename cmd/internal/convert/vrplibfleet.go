package convert

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/fleetbound/fleetbound/cmd/internal/spreadsheet"
	"github.com/fleetbound/fleetbound/vrp"
)

// vrplibFleet writes a fleet's specifications and then its sections.
type vrplibFleet func(vrplibWriter)

// maxListedVehicles is the most that the reader takes one by one.
const maxListedVehicles = 1_000_000

// vehicleField is what VRPLIB can say of a vehicle: for all in a specification, for each type
// in a list, or for each vehicle in the specification's "_SECTION".
type vehicleField struct {
	specification, list string
	of                  func(*vrp.VehicleType) float64
	// implied is the value that goes without saying.
	implied float64
}

var vehicleFields = []vehicleField{
	{"CAPACITY", "CAPACITIES", func(t *vrp.VehicleType) float64 { return t.Capacity }, math.Inf(1)},
	{"VEHICLES_FIXED_COST", "FIXED_COSTS", func(t *vrp.VehicleType) float64 { return t.FixedCost }, 0},
	{"VEHICLES_UNIT_DISTANCE_COST", "VARIABLE_COSTS", func(t *vrp.VehicleType) float64 { return t.Terms().CostPerDistance }, 1},
	{"VEHICLES_MAX_DISTANCE", "", func(t *vrp.VehicleType) float64 { return t.Terms().MaxDistance }, math.Inf(1)},
	{"VEHICLES_MAX_DURATION", "", func(t *vrp.VehicleType) float64 { return t.Terms().MaxDuration }, math.Inf(1)},
	{"VEHICLES_MAX_RELOADS", "", func(t *vrp.VehicleType) float64 { return float64(t.Terms().MaxTrips - 1) }, 0},
}

func (f vehicleField) varies(in *vrp.Instance) bool {
	return slices.ContainsFunc(in.VehicleTypes, func(t vrp.VehicleType) bool { return f.of(&t) != f.of(&in.VehicleTypes[0]) })
}

// layOutByVehicle gives a mixed fleet a row a vehicle, which PyVRP reads, unless that would
// lose a type.
func layOutByVehicle(in *vrp.Instance) (layout, error) {
	if len(in.VehicleTypes) == 1 && !barsAType(in) && !maxTrips.stated(in) && !severalDepots.binds(in) && !loadKinds.stated(in) {
		return layOutVRPLIB(in, writeOneType)
	}
	vehicles, obstacle := listVehicles(in)
	if obstacle == "" {
		return layOutVRPLIB(in, func(w vrplibWriter) { w.writeEachVehicle(vehicles) })
	}
	for _, needsRows := range []rule{unequalLimits, allowedTypes, maxTrips, severalDepots, loadKinds} {
		if needsRows.binds(in) {
			return layout{}, errors.New(needsRows.name + ", together with " + obstacle)
		}
	}
	l, err := layOutByType(in)
	l.notes = append(l.notes, "the fleet is written by type, which PyVRP does not read, since it has "+obstacle)
	return l, err
}

func layOutByType(in *vrp.Instance) (layout, error) { return layOutVRPLIB(in, writeTypeLists) }

// listVehicles gives the type of each vehicle, or what keeps such a list from giving the types back.
func listVehicles(in *vrp.Instance) (vehicles []int, obstacle string) {
	seen := map[string]bool{}
	for k := range in.VehicleTypes {
		t := &in.VehicleTypes[k]
		values := fmt.Sprint(nodesOf(in, t), in.Roads(k).Start, capacitiesOf(t, kindsOf(in)))
		for _, field := range vehicleFields {
			values += " " + spreadsheet.Spell(field.of(t))
		}
		count := min(countOrEnough(in, t), enoughVehicles(in, t))
		switch {
		case count == 0:
			return nil, "a type with max_count 0"
		case seen[values]:
			return nil, "two types of equal vehicles"
		case len(vehicles)+count > maxListedVehicles:
			return nil, "more vehicles than can be listed"
		}
		seen[values], vehicles = true, append(vehicles, slices.Repeat([]int{k}, count)...)
	}
	if in.ListedVehicles != nil { // a solution may number its routes by them
		return in.ListedVehicles, ""
	}
	return vehicles, ""
}

// specifyForAll writes a field that is the same for all types.
func (w vrplibWriter) specifyForAll(field vehicleField) {
	if value := field.of(&w.in.VehicleTypes[0]); value != field.implied {
		w.specify(field.specification, value)
	}
}

func writeOneType(w vrplibWriter) {
	if count := w.in.VehicleTypes[0].MaxCount; count != nil {
		w.specify("VEHICLES", *count)
	}
	for _, field := range vehicleFields {
		w.specifyForAll(field)
	}
}

func (w vrplibWriter) writeEachVehicle(vehicles []int) {
	w.specify("VEHICLES", len(vehicles))
	var varying []vehicleField
	kinds := kindsOf(w.in)
	for _, field := range vehicleFields {
		if field.varies(w.in) || field.list == "CAPACITIES" && kinds != nil {
			varying = append(varying, field)
		} else {
			w.specifyForAll(field)
		}
	}
	unlimited := unreachable(w.in)
	for _, field := range varying {
		writeLine(w.Writer, field.specification+"_SECTION")
		for at, k := range vehicles {
			value := field.of(&w.in.VehicleTypes[k])
			if math.IsInf(value, 1) {
				value = unlimited
			}
			if field.list == "CAPACITIES" {
				writeLine(w.Writer, at+1, capacitiesOf(&w.in.VehicleTypes[k], kinds)...)
			} else {
				writeLine(w.Writer, at+1, value)
			}
		}
	}
	if barsAType(w.in) {
		w.writeAllowedClients(vehicles)
	}
	if severalDepots.binds(w.in) {
		w.writeDepots("VEHICLES_DEPOT_SECTION", vehicles)
	}
	if maxTrips.stated(w.in) {
		w.writeDepots("VEHICLES_RELOAD_DEPOT_SECTION", vehicles)
	}
}

func (w vrplibWriter) writeDepots(section string, vehicles []int) {
	writeLine(w.Writer, section)
	for at, k := range vehicles {
		writeLine(w.Writer, at+1, node(w.in, w.in.Roads(k).Start))
	}
}

func (w vrplibWriter) writeAllowedClients(vehicles []int) {
	writeLine(w.Writer, "VEHICLES_ALLOWED_CLIENTS_SECTION")
	for at, k := range vehicles {
		if w.failed() {
			return
		}
		writeLine(w.Writer, at+1, nodesOf(w.in, &w.in.VehicleTypes[k])...)
	}
}

// nodesOf lists the numbers of the nodes that a type may serve.
func nodesOf(in *vrp.Instance, t *vrp.VehicleType) (nodes []any) {
	for i := range in.Customers {
		if in.Customers[i].Allows(t.Name) {
			nodes = append(nodes, node(in, i+1))
		}
	}
	return nodes
}

func writeTypeLists(w vrplibWriter) {
	types := w.in.VehicleTypes
	w.specify("VEHICLE_KINDS", len(types))
	for _, field := range vehicleFields {
		if field.list == "" {
			w.specifyForAll(field)
		}
	}
	list := func(keyword string, of func(*vrp.VehicleType) float64) {
		values := make([]any, len(types))
		for k := range types {
			values[k] = of(&types[k])
		}
		writeLine(w.Writer, keyword)
		writeLine(w.Writer, values[0], values[1:]...)
	}
	for _, field := range vehicleFields {
		if field.list != "" {
			list(field.list, field.of)
		}
	}
	if slices.ContainsFunc(types, func(t vrp.VehicleType) bool { return t.MaxCount != nil }) {
		list("NUMBER_OF_VEHICLES", func(t *vrp.VehicleType) float64 { return float64(countOrEnough(w.in, t)) })
	}
}
