package formats

import (
	"fmt"
	"strings"
	"testing"

	"github.com/fleetbound/fleetbound/vrp"
)

func TestJSONHasEveryField(t *testing.T) {
	wantEqual(t, mustRead(t, sample(t, "bakery.json")), &vrp.Instance{
		Name: "bakery", Rounding: vrp.RoundNearest,
		Customers: []vrp.Customer{
			{ID: "café", Point: vrp.Point{X: 3, Y: 4}, Demand: 7.5, ServiceTime: 10, AllowedTypes: []string{"van"}},
			{ID: "mill", Point: vrp.Point{X: 6, Y: 8}, Demand: 12},
			{ID: "school", Point: vrp.Point{Y: -5}, Demand: 30},
		},
		VehicleTypes: []vrp.VehicleType{
			{
				Name: "van", Capacity: 20, FixedCost: 35, CostPerDistance: new(1.5), MinCount: 1, MaxCount: new(4),
				MaxDistance: new(350.0), MaxDuration: new(480.0), Speed: 2, MaxTrips: 3,
			},
			{Name: "truck", Capacity: 40, FixedCost: 50},
		},
	})
}

func TestJSONDefaultsAndGeometry(t *testing.T) {
	wantEqual(t, mustRead(t, `{"customers": [{"demand": 1, "allowed_types": []}], "distances": [[0, 2], [3, 0]],
		"vehicle_types": [{"capacity": 1, "max_count": null}], "open_routes": true}`), &vrp.Instance{
		Name: "f", Coordinates: vrp.NoCoordinates, Distances: [][]float64{{0, 2}, {3, 0}}, OpenRoutes: true,
		Customers:    []vrp.Customer{{ID: "1", Demand: 1, AllowedTypes: []string{}}},
		VehicleTypes: []vrp.VehicleType{{Name: "1", Capacity: 1}},
	})
	wantEqual(t, mustRead(t, `{"depot": {"lat": 50, "lon": 8}, "customers": [{"id": 17, "lat": 51, "lon": 9, "demand": 0}],
		"vehicle_types": [{"name": "a\"\u00e9]", "capacity": 1, "max_count": 2.0}], "whole_fleet_first": true}`), &vrp.Instance{
		Name: "f", Coordinates: vrp.Geographic, Depot: vrp.Point{X: 8, Y: 50}, WholeFleetFirst: true,
		Customers:    []vrp.Customer{{ID: "17", Point: vrp.Point{X: 9, Y: 51}}},
		VehicleTypes: []vrp.VehicleType{{Name: `a"é]`, Capacity: 1, MaxCount: new(2)}},
	})
}

func TestJSONFaults(t *testing.T) {
	const rounding = `"rounding": "nearest"`
	wantRefusals(t, "bakery.json", []fault{
		{`"demand": 12`, `"demnd": 12`, `f:7: customers[1].demnd (customer "mill"): unknown field "demnd"; the nearest known is "demand"`},
		{`"capacity": 40`, `"Capacity": 40`, `the nearest known is "capacity"`},
		{`"demand": 12`, `"demand": 12, "demand": 1`, `f:7: customers[1].demand (customer "mill"): the field is given twice`},
		{`, "demand": 12`, ``, `f:7: customers[1] (customer "mill"): the field "demand" is missing`},
		{`"demand": 12`, `"demand": null`, `the field "demand" is missing`},
		{`"demand": 12`, `"demand": "12"`, `expected a number, found "12"`},
		{`"demand": 12`, `"demand": [1, 2]`, `expected a number, found a list`},
		{`"demand": 12`, `"demand": -12`, `f:7: customers[1].demand (customer "mill"): -12 is negative`},
		{`"demand": 12`, `"demand": 1e999`, `"1e999" is too large`},
		{`"demand": 12`, `"demand": NaN`, `f:7: invalid JSON at column 46: NaN and Infinity are not numbers`},
		{`30}`, `30},,`, `f:8: invalid JSON at column 53: invalid character ','`},
		{"false\n}", "false\n} x", `f:18: invalid JSON at column 3: invalid character 'x' after top-level value`},
		{"false\n}", "false", `unexpected end of JSON input`},
		{`"max_count": 4`, `"max_count": 4.5`, `f:11: vehicle_types[0].max_count: 4.5 is not a whole number`},
		{`"speed": 2`, `"speed": 0`, `f:12: vehicle_types[0].speed: must be more than 0`},
		{`"max_trips": 3`, `"max_trips": 0`, `must be at least 1`},
		{`"open_routes": false`, `"open_routes": true`, `f:12: vehicle_types[0].max_trips: a vehicle on an open route`},
		{`"open_routes": false`, `"open_routes": 1`, `expected true or false, found a number`},
		{`["van"]`, `["bike"]`, `f:6: customers[0].allowed_types (customer "café"): there is no vehicle type "bike"`},
		{`"x": 6, "y": 8, `, ``, `f:7: customers[1] (customer "mill"): needs "x" and "y"`},
		{`"x": 6, `, ``, `needs either both "x" and "y"`},
		{`"x": 6, "y": 8`, `"lon": 6, "lat": 8`, `not of the kind that depot has`},
		{`"depot": {"x": 0, "y": 0},`, ``, `the field "depot" is missing`},
		{`"nearest"`, `"up"`, `f:15: rounding: expected "none", "nearest" or "dimacs", found "up"`},
		{`"format_version": 1`, `"format_version": 2`, `the file has version 2`},
		{rounding, `"distances": []`, `f:15: distances: 0 rows, but the depot and 3 customers need 4`},
		{rounding, "\"distances\": [[0],\n[1, \"2\"]]", `f:16: distances[1][1]: expected a number, found "2"`},
		{rounding, "\"distances\": [[0,1,1,1],\n[1,0,-1,1],\n[1,1,0,1],[1,1,1,0]]", `f:16: distances[1][2]: -1 is negative`},
		{rounding, `"a\u001b[2J": 1`, "f:15: a\ufffd[2J: unknown field"},

		{`"demand": 12`, `"time_window": [1, 2]`, `give one time window, as "earliest" and "latest"`},
		{`"demand": 12`, `"twEarly": 1`, `give one time window, as "earliest" and "latest"`},
		{`"demand": 12`, `"shipment": 1`, `paired pickups and deliveries are not supported`},
		{`"demand": 12`, `"prize": 1`, `give the cost of leaving a customer out as "penalty"`},
		{`"depot"`, `"depots"`, `depots: expected a list`},
		{`{"x": 0, "y": 0}`, `[{}, {}]`, `several depots go under "depots"`},
	})
	wantRefusal(t, "[1]", "f:1: expected an object, found a list")
}

func TestJSONAsPeopleTypeIt(t *testing.T) {
	want := mustRead(t, sample(t, "bakery.json"))
	for _, edit := range [][]string{
		{"{", "// Monday\n# draft\n{ /* all\nof it */"},
		{"30}", "30,},", `["van"]`, `["van", /* only */ ]`},
		{`"demand": 12`, "\"demand\":\u00a01.2e1"},
		{"café", `caf\u00e9`},
		{"{", "```json\n{", "false\n}", "false\n}\n```"},
	} {
		wantEqual(t, mustRead(t, sample(t, "bakery.json", edit...)), want)
	}
	wantEqual(t, mustRead(t, sample(t, "bakery.json", `"mill"`, `"a // b,] #" /**/`)).Customers[1].ID, "a // b,] #")
	wantRefusals(t, "bakery.json", []fault{
		{`"mill"`, `'mill'`, `f:7: invalid JSON at column 12: names and strings need straight double quotes`},
		{`"mill"`, `“mill”`, `f:7: invalid JSON at column 12: names and strings need straight double quotes`},
		{"false", "False", "not Python's True, False and None"},
		{`"mill"`, `/* "mill"`, "a comment is opened and not closed"},
		{`["van"]`, `[,]`, "f:6: invalid JSON"},
		{"{", "Here it is:\n```json\n{", "f:2: the file has a Markdown fence"},
	})
}

func BenchmarkJSONMatrix(b *testing.B) {
	const customers = 3000
	list := func(item string, n int) string { return "[" + strings.Repeat(item+", ", n-1) + item + "]" }
	text := fmt.Sprintf(`{"vehicle_types": [{"capacity": 9}], "customers": %s, "distances": %s}`,
		list(`{"demand": 1}`, customers), list(list("123.45", customers+1), customers+1))
	b.SetBytes(int64(len(text)))
	for b.Loop() {
		mustRead(b, text)
	}
}
