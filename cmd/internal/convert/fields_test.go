package convert

import (
	"bytes"
	"errors"
	"fmt"
	"maps"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"

	"github.com/fleetbound/fleetbound/formats"
	"github.com/fleetbound/fleetbound/internal/derive"
	"github.com/fleetbound/fleetbound/internal/exact/checkpoint"
	"github.com/fleetbound/fleetbound/problem"
	"github.com/fleetbound/fleetbound/vrp"
)

// field says what a field of the model is, and how to change it.
type field struct {
	// rule is what Rules lists once the field is changed, or else base or label.
	rule vrp.Rule
	// change must not go by the customers' order, so that it suits any part of an instance.
	change func(*vrp.Instance)
	// needs names the fields without which this one affects no plan.
	needs []string
}

const (
	base  vrp.Rule = "part of the base model"
	label vrp.Rule = "no part of the problem"
)

// A new field of the model needs an entry here.
var fields = map[string]field{
	"Name":            {label, func(in *vrp.Instance) { in.Name = "other" }, nil},
	"ListedVehicles":  {label, func(in *vrp.Instance) { in.ListedVehicles = []int{0, 1} }, nil},
	"DepotNode":       {label, func(in *vrp.Instance) { in.DepotNode = 1 }, nil},
	"Depot.X":         {base, func(in *vrp.Instance) { in.Depot.X++ }, nil},
	"Depot.Y":         {base, func(in *vrp.Instance) { in.Depot.Y++ }, nil},
	"Coordinates":     {vrp.RuleLatLon, func(in *vrp.Instance) { in.Coordinates = vrp.Geographic }, nil},
	"Distances":       {vrp.RuleDistances, func(in *vrp.Instance) { in.Distances = uphill(in) }, nil},
	"Rounding":        {vrp.RuleRounding, func(in *vrp.Instance) { in.Rounding = vrp.RoundNearest }, nil},
	"OpenRoutes":      {vrp.RuleOpenRoutes, func(in *vrp.Instance) { in.OpenRoutes = true }, nil},
	"WholeFleetFirst": {vrp.RuleWholeFleetFirst, func(in *vrp.Instance) { in.WholeFleetFirst = true }, []string{"VehicleTypes.MaxCount", "VehicleTypes.MaxTrips"}},

	"TimeUnit":                  {label, func(in *vrp.Instance) { in.TimeUnit = time.Minute }, nil},
	"Units.Distance":            {label, func(in *vrp.Instance) { in.Units.Distance = "km" }, nil},
	"Units.Load":                {label, func(in *vrp.Instance) { in.Units.Load = "kg" }, nil},
	"Units.Money":               {label, func(in *vrp.Instance) { in.Units.Money = "€" }, nil},
	"Units.ShowMiles":           {label, func(in *vrp.Instance) { in.Units.ShowMiles = true }, nil},
	"DepotDetails.Name":         {label, func(in *vrp.Instance) { in.DepotDetails.Name = "x" }, nil},
	"DepotDetails.Address":      {label, func(in *vrp.Instance) { in.DepotDetails.Address = "x" }, nil},
	"DepotDetails.Note":         {label, func(in *vrp.Instance) { in.DepotDetails.Note = "x" }, nil},
	"Depots.Details.Name":       {label, func(in *vrp.Instance) { in.Depots[0].Details.Name = "x" }, []string{"two depots"}},
	"Depots.Details.Address":    {label, func(in *vrp.Instance) { in.Depots[0].Details.Address = "x" }, []string{"two depots"}},
	"Depots.Details.Note":       {label, func(in *vrp.Instance) { in.Depots[0].Details.Note = "x" }, []string{"two depots"}},
	"Customers.Details.Name":    {label, eachCustomer(func(c *vrp.Customer) { c.Details.Name = "x" }), nil},
	"Customers.Details.Address": {label, eachCustomer(func(c *vrp.Customer) { c.Details.Address = "x" }), nil},
	"Customers.Details.Note":    {label, eachCustomer(func(c *vrp.Customer) { c.Details.Note = "x" }), nil},
	"DepotWindow.Earliest":      {vrp.RuleWindows, func(in *vrp.Instance) { in.DepotWindow.Earliest = 5 }, nil},
	"DepotWindow.Latest":        {vrp.RuleWindows, func(in *vrp.Instance) { in.DepotWindow.Latest = new(25.0) }, nil},
	"Durations":                 {vrp.RuleDurations, func(in *vrp.Instance) { in.Durations = uphill(in) }, []string{"VehicleTypes.MaxDuration"}},
	"Profiles.Distances":        {base, func(in *vrp.Instance) { in.Profiles["bike"] = vrp.Profile{Distances: uphill(in)} }, []string{"a profile", "VehicleTypes.Profile"}},
	"Profiles.Durations": {
		vrp.RuleDurations, func(in *vrp.Instance) { in.Profiles["bike"] = vrp.Profile{Durations: uphill(in)} }, []string{"a profile", "VehicleTypes.Profile", "VehicleTypes.MaxDuration"},
	},

	// These three are no fields. They give others something to change.
	"a profile":  {vrp.RuleProfiles, func(in *vrp.Instance) { in.Profiles = map[string]vrp.Profile{"bike": {}} }, nil},
	"two depots": {vrp.RuleDepots, func(in *vrp.Instance) { in.Depots = []vrp.Depot{{ID: "west"}, {ID: "east", Point: vrp.Point{X: 4}}} }, nil},
	"a kind":     {vrp.RuleLoadKinds, eachType(func(t *vrp.VehicleType) { t.Capacities = &vrp.Amounts{"pallets": 4} }), nil},

	"Customers.Demands":            {base, eachCustomer(func(c *vrp.Customer) { c.Demands = vrp.Amounts{"pallets": 3} }), []string{"a kind"}},
	"Customers.Pickup":             {vrp.RulePickups, eachCustomer(func(c *vrp.Customer) { c.Pickup = 15 }), nil},
	"Customers.Pickups":            {vrp.RulePickups, eachCustomer(func(c *vrp.Customer) { c.Pickups = vrp.Amounts{"pallets": 3} }), []string{"a kind"}},
	"Customers.Penalty":            {vrp.RulePenalty, eachCustomer(func(c *vrp.Customer) { c.Penalty = new(0.0) }), nil},
	"VehicleTypes.Capacities":      {base, eachType(func(t *vrp.VehicleType) { t.Capacities = &vrp.Amounts{"pallets": 6} }), []string{"a kind", "Customers.Demands"}},
	"VehicleTypes.CostPerDuration": {vrp.RuleCostPerDuration, eachType(func(t *vrp.VehicleType) { t.CostPerDuration = 0.5 }), nil},
	"VehicleTypes.MaxStops":        {vrp.RuleMaxStops, eachType(func(t *vrp.VehicleType) { t.MaxStops = new(1) }), nil},

	"Depots.ID":              {label, func(in *vrp.Instance) { in.Depots[0].ID += "x" }, []string{"two depots"}},
	"Depots.Point.X":         {base, func(in *vrp.Instance) { in.Depots[0].X++ }, []string{"two depots"}},
	"Depots.Point.Y":         {base, func(in *vrp.Instance) { in.Depots[0].Y++ }, []string{"two depots"}},
	"Depots.Window.Earliest": {vrp.RuleWindows, func(in *vrp.Instance) { in.Depots[0].Earliest = 5 }, []string{"two depots"}},
	"Depots.Window.Latest":   {vrp.RuleWindows, func(in *vrp.Instance) { in.Depots[0].Latest = new(25.0) }, []string{"two depots"}},

	"Customers.Window.Earliest": {vrp.RuleWindows, eachCustomer(func(c *vrp.Customer) { c.Earliest = 15 }), nil},
	"Customers.Window.Latest":   {vrp.RuleWindows, eachCustomer(func(c *vrp.Customer) { c.Latest = new(15.0) }), nil},
	"Customers.ID":              {label, eachCustomer(func(c *vrp.Customer) { c.ID += "x" }), nil},
	"Customers.Point.X":         {base, eachCustomer(func(c *vrp.Customer) { c.X++ }), nil},
	"Customers.Point.Y":         {base, eachCustomer(func(c *vrp.Customer) { c.Y++ }), nil},
	"Customers.Demand":          {base, eachCustomer(func(c *vrp.Customer) { c.Demand += 0.25 }), nil},
	"Customers.ServiceTime":     {vrp.RuleServiceTime, eachCustomer(func(c *vrp.Customer) { c.ServiceTime = c.Demand }), []string{"VehicleTypes.MaxDuration"}},
	"Customers.AllowedTypes":    {vrp.RuleAllowedTypes, eachCustomer(func(c *vrp.Customer) { c.AllowedTypes = []string{"truck"} }), nil},

	"VehicleTypes.Name":            {label, eachType(func(t *vrp.VehicleType) { t.Name += "x" }), nil},
	"VehicleTypes.Capacity":        {base, eachType(func(t *vrp.VehicleType) { t.Capacity++ }), nil},
	"VehicleTypes.FixedCost":       {base, eachType(func(t *vrp.VehicleType) { t.FixedCost++ }), nil},
	"VehicleTypes.CostPerDistance": {base, eachType(func(t *vrp.VehicleType) { t.CostPerDistance = new(2.0) }), nil},
	"VehicleTypes.MinCount":        {vrp.RuleMinCount, eachType(func(t *vrp.VehicleType) { t.MinCount = 1 }), nil},
	"VehicleTypes.MaxCount":        {vrp.RuleMaxCount, eachType(func(t *vrp.VehicleType) { t.MaxCount = new(1) }), nil},
	"VehicleTypes.MaxDistance":     {vrp.RuleMaxDistance, eachType(func(t *vrp.VehicleType) { t.MaxDistance = new(25.0) }), nil},
	"VehicleTypes.MaxDuration":     {vrp.RuleMaxDuration, eachType(func(t *vrp.VehicleType) { t.MaxDuration = new(25.0) }), nil},
	"VehicleTypes.Speed":           {vrp.RuleSpeed, eachType(func(t *vrp.VehicleType) { t.Speed = 2 }), []string{"VehicleTypes.MaxDuration"}},
	"VehicleTypes.MaxTrips":        {vrp.RuleMaxTrips, eachType(func(t *vrp.VehicleType) { t.MaxTrips = 2 }), nil},
	"VehicleTypes.ReloadTime":      {vrp.RuleReloadTime, eachType(func(t *vrp.VehicleType) { t.ReloadTime = 3 }), []string{"VehicleTypes.MaxTrips", "VehicleTypes.MaxDuration"}},
	"VehicleTypes.Start":           {base, eachType(func(t *vrp.VehicleType) { t.Start = "east" }), []string{"two depots"}},
	"VehicleTypes.End":             {base, eachType(func(t *vrp.VehicleType) { t.End = "east" }), []string{"two depots"}},
	"VehicleTypes.Window.Earliest": {vrp.RuleWindows, eachType(func(t *vrp.VehicleType) { t.Earliest = 5 }), nil},
	"VehicleTypes.Window.Latest":   {vrp.RuleWindows, eachType(func(t *vrp.VehicleType) { t.Latest = new(25.0) }), nil},
	"VehicleTypes.Profile":         {base, eachType(func(t *vrp.VehicleType) { t.Profile = "bike" }), []string{"a profile", "Profiles.Distances"}},
}

func eachCustomer(change func(*vrp.Customer)) func(*vrp.Instance) {
	return func(in *vrp.Instance) {
		for i := range in.Customers {
			change(&in.Customers[i])
		}
	}
}

func eachType(change func(*vrp.VehicleType)) func(*vrp.Instance) {
	return func(in *vrp.Instance) {
		for k := range in.VehicleTypes {
			change(&in.VehicleTypes[k])
		}
	}
}

func uphill(in *vrp.Instance) [][]float64 {
	matrix := make([][]float64, len(in.Customers)+1)
	for from := range matrix {
		for to := range matrix {
			matrix[from] = append(matrix[from], in.Distance(from, to)+max(0, in.Point(to).Y-in.Point(from).Y))
		}
	}
	return matrix
}

// changed is an instance of the base model with some of three customers, after the fields' changes.
func changed(places []int, paths ...string) *vrp.Instance {
	in := &vrp.Instance{Name: "shops", VehicleTypes: []vrp.VehicleType{{Name: "van", Capacity: 20}, {Name: "truck", Capacity: 30}}}
	for _, place := range places {
		in.Customers = append(in.Customers, shops().Customers[place-1])
	}
	for _, path := range paths {
		fields[path].change(in)
	}
	return in
}

// leaves lists, under each field's path, the values that it has anywhere within a value.
func leaves(kind reflect.Type, values []reflect.Value, path string, found map[string]string) map[string]string {
	inner := kind
	for slices.Contains([]reflect.Kind{reflect.Pointer, reflect.Slice, reflect.Array, reflect.Map}, inner.Kind()) {
		inner = inner.Elem()
	}
	switch {
	case inner.Kind() != reflect.Struct:
		found[path] = ""
		for _, value := range values {
			found[path] += fmt.Sprint(reflect.Indirect(value), ";")
		}
	case kind.Kind() == reflect.Struct:
		for member := range kind.Fields() {
			var members []reflect.Value
			for _, value := range values {
				members = append(members, value.FieldByIndex(member.Index))
			}
			leaves(member.Type, members, strings.TrimPrefix(path+"."+member.Name, "."), found)
		}
	default:
		var elements []reflect.Value
		for _, value := range values {
			if kind.Kind() != reflect.Pointer {
				for _, element := range value.Seq2() {
					elements = append(elements, element)
				}
			} else if !value.IsNil() {
				elements = append(elements, value.Elem())
			}
		}
		leaves(kind.Elem(), elements, path, found)
	}
	return found
}

func leavesOf(in *vrp.Instance) map[string]string {
	return leaves(reflect.TypeOf(in), []reflect.Value{reflect.ValueOf(in)}, "", map[string]string{})
}

// Several places copy, compare or hash the model's fields by hand, and the compiler misses a new one there.
func TestEveryFieldOfTheModelIsAccountedFor(t *testing.T) {
	for _, path := range slices.Sorted(maps.Keys(leavesOf(&vrp.Instance{}))) {
		t.Run(path, func(t *testing.T) {
			f, known := fields[path]
			if !known {
				t.Fatal(`the field has no entry in fields; see "Adding a rule" in docs/architecture.md`)
			}
			all, paths := []int{1, 2, 3}, append(slices.Clone(f.needs), path)
			before, after := changed(all, f.needs...), changed(all, paths...)
			old := leavesOf(before)
			for other, value := range leavesOf(after) {
				if (value != old[other]) != (other == path) {
					t.Fatalf("the entry must change this field alone, and takes %s from %q to %q", other, old[other], value)
				}
			}

			var want []vrp.Rule
			if f.rule != base && f.rule != label {
				want = []vrp.Rule{f.rule}
			}
			added := slices.DeleteFunc(after.Rules(), func(r vrp.Rule) bool { return slices.Contains(before.Rules(), r) })
			if !slices.Equal(added, want) {
				t.Errorf("Rules adds %q, want %q", added, want)
			}
			if resumed := resumes(t, before, after); resumed != (f.rule == label) {
				t.Errorf("a checkpoint from before the change loads: %t", resumed)
			}
			if one, other := difference(before, after), difference(after, before); (one == "") != (f.rule == label) || (other == "") != (one == "") {
				t.Errorf("convert finds the differences %q and %q", one, other)
			}
			part, err := derive.Part(laidOut(t, after), []int{3, 1}, nil)
			if err != nil {
				t.Fatal(err)
			}
			if diff := cmp.Diff(changed([]int{3, 1}, paths...), part.Instance); diff != "" {
				t.Errorf("Problem.Part: %s", diff)
			}
			if diff := cmp.Diff(after, throughJSON(t, after)); diff != "" && f.rule != label {
				t.Errorf("written as JSON and read again: %s", diff)
			}
		})
	}
}

func laidOut(t *testing.T, in *vrp.Instance) *problem.Problem {
	p, err := problem.New(in)
	if err != nil {
		t.Fatal(err)
	}
	return p
}

// resumes reports whether a checkpoint of one instance loads for another.
func resumes(t *testing.T, saved, loaded *vrp.Instance) bool {
	path, own, other := filepath.Join(t.TempDir(), "proof"), laidOut(t, saved), laidOut(t, loaded)
	if err := checkpoint.Save(path, own, own, checkpoint.Contents{}); err != nil {
		t.Fatal(err)
	}
	_, err := checkpoint.Load(path, other, other)
	if err != nil && !strings.Contains(err.Error(), "another instance") {
		t.Fatal(err)
	}
	return err == nil
}

func throughJSON(t *testing.T, in *vrp.Instance) *vrp.Instance {
	var text bytes.Buffer
	if err := formats.WriteJSON(&text, in); err != nil {
		t.Fatal(err)
	}
	read, _, err := formats.Read(&text, "copy.json")
	if err != nil {
		t.Fatal(err)
	}
	return read
}

func TestAFormatRefusesARuleThatItDoesNotList(t *testing.T) {
	format := named("json")
	format.holds = nil
	_, err := format.Write(changed([]int{1, 2, 3}, "VehicleTypes.MaxCount"))
	if refusal, _ := errors.AsType[*RefusalError](err); refusal == nil || !slices.Equal(refusal.Rules, []string{"max_count"}) {
		t.Errorf("got %v, want a refusal of max_count", err)
	}
}
