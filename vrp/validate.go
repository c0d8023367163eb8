package vrp

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"slices"
	"strconv"
	"time"
)

// maxMagnitude keeps every sum and product of an instance's numbers finite.
const maxMagnitude = 1e18

// maxFurtherKinds limits the kinds of load beside the first.
const maxFurtherKinds = 20

// FieldError says what is wrong with a field of an instance.
type FieldError struct {
	// Field is the path of the field in the JSON format, such as "customers[3].demand".
	Field string
	Cause string
}

func (e *FieldError) Error() string { return e.Field + ": " + e.Cause }

// Validate returns a *FieldError for the first field that makes no sense. A valid instance
// may still be infeasible.
func (in *Instance) Validate() error {
	for _, check := range []func() error{in.validateSize, in.validateDepots, in.validateTypes, in.validateCustomers, in.validateGeometry} {
		if err := check(); err != nil {
			return err
		}
	}
	_, err := in.LoadKinds()
	return err
}

func (in *Instance) validateSize() error {
	switch {
	case len(in.Customers) > MaxCustomers:
		return &FieldError{"customers", fmt.Sprintf("%d customers; the limit is %d", len(in.Customers), MaxCustomers)}
	case len(in.VehicleTypes) > MaxVehicleTypes:
		return &FieldError{"vehicle_types", fmt.Sprintf("%d vehicle types; the limit is %d", len(in.VehicleTypes), MaxVehicleTypes)}
	case len(in.Depots) > MaxDepots:
		return &FieldError{"depots", fmt.Sprintf("%d depots; the limit is %d", len(in.Depots), MaxDepots)}
	case len(in.kindNames()) > maxFurtherKinds:
		return &FieldError{"customers", fmt.Sprintf("%d further kinds of load; the limit is %d", len(in.kindNames()), maxFurtherKinds)}
	case in.TimeUnit != 0 && in.TimeUnit != time.Second && in.TimeUnit != time.Minute && in.TimeUnit != time.Hour:
		return &FieldError{"time_unit", "must be seconds, minutes or hours"}
	case len(in.VehicleTypes) == 0:
		return &FieldError{"vehicle_types", "at least one vehicle type is needed"}
	}
	return nil
}

func (in *Instance) validateDepots() error {
	switch {
	case in.Depots == nil:
		if err := cmp.Or(in.validatePoint(in.Depot), in.DepotWindow.validate()); err != nil {
			return err.under("depot")
		}
	case len(in.Depots) == 0:
		return &FieldError{"depots", "at least one depot is needed"}
	case in.Depot != Point{} || in.DepotWindow.isSet():
		return &FieldError{"depots", `give either "depot" or "depots", not both`}
	}
	seen := map[string]bool{}
	for d, depot := range in.Depots {
		if err := cmp.Or(claimName("id", depot.ID, seen), in.validatePoint(depot.Point), depot.validate()); err != nil {
			return err.under(fmt.Sprintf("depots[%d]", d))
		}
	}
	return nil
}

func (w Window) validate() *FieldError {
	if err := cmp.Or(nonNegative("earliest", w.Earliest), nonNegative("latest", valueOr(w.Latest, 0))); err != nil {
		return err
	}
	if w.Close() < w.Earliest {
		return &FieldError{"latest", fmt.Sprintf("%s is before earliest %s", number(w.Close()), number(w.Earliest))}
	}
	return nil
}

// validateRoads checks what a type says about where it drives.
func (in *Instance) validateRoads(t *VehicleType) *FieldError {
	profile, known := in.Profiles[t.Profile]
	switch {
	case t.Start != "" && in.depotIndex(t.Start) < 0:
		return &FieldError{"start", fmt.Sprintf("there is no depot %q", t.Start)}
	case t.End != "" && in.depotIndex(t.End) < 0:
		return &FieldError{"end", fmt.Sprintf("there is no depot %q", t.End)}
	case t.End != "" && in.OpenRoutes:
		return &FieldError{"end", "an open route ends at its last customer; open_routes allows no end"}
	case t.Profile != "" && !known:
		return &FieldError{"profile", fmt.Sprintf("there is no profile %q", t.Profile)}
	case len(in.Profiles) > 0 && profile.Distances == nil && in.Distances == nil && in.Coordinates == NoCoordinates:
		return &FieldError{"profile", "needs distances of its own, since the instance has neither distances nor coordinates"}
	}
	return nil
}

func (in *Instance) validateTypes() error {
	seen, kinds := map[string]bool{}, in.kindNames()
	for k := range in.VehicleTypes {
		t := &in.VehicleTypes[k]
		if err := cmp.Or(claimName("name", t.Name, seen), t.validate(), t.validateCapacities(kinds), in.validateTrips(t), in.validateRoads(t)); err != nil {
			return err.under(fmt.Sprintf("vehicle_types[%d]", k))
		}
	}
	return nil
}

func (t *VehicleType) validate() *FieldError {
	if err := cmp.Or(
		nonNegative("capacity", t.Capacity),
		nonNegative("fixed_cost", t.FixedCost),
		nonNegative("cost_per_distance", valueOr(t.CostPerDistance, 0)),
		nonNegative("min_count", float64(t.MinCount)),
		nonNegative("max_count", float64(valueOr(t.MaxCount, 0))),
		nonNegative("max_distance", valueOr(t.MaxDistance, 0)),
		nonNegative("max_duration", valueOr(t.MaxDuration, 0)),
		nonNegative("speed", t.Speed),
		nonNegative("max_trips", float64(t.MaxTrips)),
		nonNegative("reload_time", t.ReloadTime),
		nonNegative("cost_per_duration", t.CostPerDuration),
		nonNegative("max_stops", float64(valueOr(t.MaxStops, 0))),
		t.Window.validate(),
	); err != nil {
		return err
	}
	if t.Speed != 0 && t.Speed < 1/maxMagnitude {
		return &FieldError{"speed", fmt.Sprintf("%g is too small; the limit is %g", t.Speed, 1/maxMagnitude)}
	}
	if t.MaxCount != nil && t.MinCount > *t.MaxCount {
		return &FieldError{"min_count", fmt.Sprintf("%d is more than max_count %d", t.MinCount, *t.MaxCount)}
	}
	return nil
}

func (t *VehicleType) validateCapacities(kinds []string) *FieldError {
	capacities := valueOr(t.Capacities, nil)
	for _, kind := range kinds {
		if _, has := capacities[kind]; !has && kind != "" {
			return &FieldError{"capacities", fmt.Sprintf("there is none for %q; every type needs a capacity for each kind of load", kind)}
		}
	}
	return capacities.validate("capacities")
}

func (a Amounts) validate(field string) *FieldError {
	for _, kind := range slices.Sorted(maps.Keys(a)) {
		if kind == "" {
			return &FieldError{field, "the name of a kind of load must not be empty"}
		}
		if err := nonNegative(field+"."+kind, a[kind]); err != nil {
			return err
		}
	}
	return nil
}

func (in *Instance) validateTrips(t *VehicleType) *FieldError {
	switch {
	case in.OpenRoutes && t.MaxTrips > 1:
		return &FieldError{"max_trips", "a vehicle on an open route does not return to reload; open_routes needs max_trips 1"}
	case in.WholeFleetFirst && t.MaxCount == nil:
		return &FieldError{"max_count", "whole_fleet_first needs a max_count on every type"}
	}
	return nil
}

func (in *Instance) validateCustomers() error {
	types := map[string]bool{}
	for k := range in.VehicleTypes {
		types[in.VehicleTypes[k].Name] = true
	}
	seen := map[string]bool{}
	for i := range in.Customers {
		c := &in.Customers[i]
		err := cmp.Or(claimName("id", c.ID, seen), in.validatePoint(c.Point),
			nonNegative("demand", c.Demand), nonNegative("service_time", c.ServiceTime), c.validate(),
			nonNegative("pickup", c.Pickup), c.Demands.validate("demands"), c.Pickups.validate("pickups"), nonNegative("penalty", valueOr(c.Penalty, 0)))
		for _, name := range c.AllowedTypes {
			if err == nil && !types[name] {
				err = &FieldError{"allowed_types", fmt.Sprintf("there is no vehicle type %q", name)}
			}
		}
		if err != nil {
			return err.under(fmt.Sprintf("customers[%d]", i))
		}
	}
	return nil
}

func (in *Instance) validateGeometry() error {
	_, unnamed := in.Profiles[""]
	switch {
	case in.Rounding < RoundNone || in.Rounding > RoundDIMACS:
		return &FieldError{"rounding", "must be none, nearest or dimacs"}
	case in.Distances == nil && in.Coordinates == NoCoordinates && len(in.Profiles) == 0:
		return &FieldError{"distances", "needed where there are no coordinates"}
	case unnamed:
		return &FieldError{"profiles", "a profile's name must not be empty"}
	}
	for path, matrix := range in.matrices {
		if err := in.validateMatrix(path, matrix); err != nil {
			return err
		}
	}
	return nil
}

func (in *Instance) validateMatrix(path string, matrix [][]float64) *FieldError {
	places, depots := len(in.Customers)+in.DepotCount(), "the depot"
	if in.DepotCount() > 1 {
		depots = fmt.Sprintf("%d depots", in.DepotCount())
	}
	if len(matrix) != places {
		return &FieldError{path, fmt.Sprintf("%d rows, but %s and %d customers need %d", len(matrix), depots, len(in.Customers), places)}
	}
	for i, row := range matrix {
		if len(row) != places {
			return &FieldError{fmt.Sprintf("%s[%d]", path, i), fmt.Sprintf("%d entries, but %d are needed", len(row), places)}
		}
		for j, entry := range row {
			if i != j && !(entry >= 0 && entry <= maxMagnitude) && !math.IsInf(entry, 1) {
				return nonNegative(fmt.Sprintf("%s[%d][%d]", path, i, j), entry)
			}
		}
	}
	return nil
}

func (in *Instance) validatePoint(p Point) *FieldError {
	if in.Coordinates == Geographic {
		return cmp.Or(atMost("lat", p.Y, 90), atMost("lon", p.X, 360))
	}
	return cmp.Or(atMost("x", p.X, maxMagnitude), atMost("y", p.Y, maxMagnitude))
}

func claimName(field, name string, seen map[string]bool) *FieldError {
	switch {
	case name == "":
		return &FieldError{field, "must not be empty"}
	case seen[name]:
		return &FieldError{field, fmt.Sprintf("%q is used twice", name)}
	}
	seen[name] = true
	return nil
}

func nonNegative(field string, value float64) *FieldError {
	if value < 0 {
		return &FieldError{field, number(value) + " is negative"}
	}
	return atMost(field, value, maxMagnitude)
}

func atMost(field string, value, magnitude float64) *FieldError {
	switch {
	case math.IsNaN(value):
		return &FieldError{field, "is not a number"}
	case math.Abs(value) > magnitude:
		return &FieldError{field, fmt.Sprintf("%g is out of range; the limit is ±%g", value, magnitude)}
	}
	return nil
}

func (e *FieldError) under(parent string) error {
	return &FieldError{parent + "." + e.Field, e.Cause}
}

// number prints a value for a message, without the noise in its last digits.
func number(value float64) string { return strconv.FormatFloat(value, 'g', 15, 64) }
