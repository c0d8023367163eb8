package isolate

import (
	"bufio"
	"bytes"
	"math"
	"reflect"
	"testing"
	"time"

	"github.com/fleetbound/fleetbound"
	"github.com/fleetbound/fleetbound/formats"
	"github.com/fleetbound/fleetbound/vrp"
)

func TestACallArrivesUnchangedOrNotAtAll(t *testing.T) {
	sent := Call{
		Function: Check,
		Instance: &vrp.Instance{
			Name:         "not Unicode: \xff",
			Customers:    []vrp.Customer{{ID: "none", AllowedTypes: []string{}}, {ID: "any", Point: vrp.Point{X: -1}}},
			VehicleTypes: []vrp.VehicleType{{MaxCount: new(0), CostPerDistance: new(0.0), MaxDistance: new(math.Inf(1))}, {}},
			Distances:    [][]float64{{0, 0.1}, {}, nil},
			Depots:       []vrp.Depot{{ID: "north", Window: vrp.Window{Earliest: 1, Latest: new(0.0)}}},
			Profiles:     map[string]vrp.Profile{"bike": {Durations: [][]float64{{0, math.Inf(1)}}}, "car": {}},
			TimeUnit:     time.Minute,
		},
		Plans:   []formats.PlanFile{{Plan: vrp.Plan{Routes: []vrp.Route{{Type: -1, Customers: []int{2, 1}}}}}},
		Options: fleetbound.Options{Parameters: map[string]string{"a": "1", "": ""}, Start: &vrp.Plan{}, Seed: math.MaxUint64},
	}
	var wire bytes.Buffer
	if err := send(bufio.NewWriter(&wire), &sent); err != nil {
		t.Fatal(err)
	}
	for cut := range wire.Len() {
		if receive(bytes.NewReader(wire.Bytes()[:cut]), &Call{}) == nil {
			t.Fatalf("%d of %d bytes were taken for a whole call", cut, wire.Len())
		}
	}
	var got Call
	if err := receive(&wire, &got); err != nil || !reflect.DeepEqual(got, sent) || wire.Len() > 0 {
		t.Errorf("got %+v and error %v, with %d bytes left", got, err, wire.Len())
	}
}

// The wire passes over functions and interfaces, so a new one needs code of its own.
func TestOnlyTheCallbacksAreLeftBehind(t *testing.T) {
	var left []string
	var walk func(name string, of reflect.Type)
	walk = func(name string, of reflect.Type) {
		switch of.Kind() {
		case reflect.Struct:
			for field := range of.Fields() {
				walk(field.Name, field.Type)
			}
		case reflect.Pointer, reflect.Slice, reflect.Array, reflect.Map:
			walk(name, of.Elem())
		case reflect.Func, reflect.Interface, reflect.Chan, reflect.UnsafePointer:
			left = append(left, name)
		}
	}
	walk("", reflect.TypeFor[request]())
	walk("", reflect.TypeFor[message]())
	if want := []string{"Certificate", "Progress", "Log"}; !reflect.DeepEqual(left, want) {
		t.Errorf("the fields %v do not travel, want %v", left, want)
	}
}
