package formats

import (
	"testing"
	"time"

	"github.com/fleetbound/fleetbound/formats/internal/source"
	"github.com/fleetbound/fleetbound/vrp"
)

func TestVROOMInstance(t *testing.T) {
	in := mustRead(t, sample(t, "vroom.json"))
	wantEqual(t, in.TimeUnit, time.Second)
	wantEqual(t, in.VehicleTypes, []vrp.VehicleType{
		{Name: "vehicle 1", Capacity: 4, Capacities: &vrp.Amounts{"load2": 10}, FixedCost: 500, CostPerDistance: new(1.0), MaxCount: new(1), Window: window(28800, 43200)},
		{Name: "vehicle 2-3", Capacity: 2, Capacities: &vrp.Amounts{"load2": 10}, CostPerDistance: new(0.5), MaxCount: new(2), MaxStops: new(2)},
	})
	wantEqual(t, in.Customers, []vrp.Customer{
		{ID: "11", Demand: 2, Demands: vrp.Amounts{"load2": 1}, ServiceTime: 300, AllowedTypes: []string{"vehicle 1"}, Details: vrp.Details{Name: "Mill"}},
		{ID: "12", Demand: 1, Demands: vrp.Amounts{"load2": 0}, Pickups: vrp.Amounts{"load2": 3}, Window: window(30000, 32400)},
		{ID: "13", Demand: 2, Demands: vrp.Amounts{"load2": 2}},
	})
	wantEqual(t, in.Distances, [][]float64{{0, 400, 200, 600}, {420, 0, 260, 300}, {220, 240, 0, 500}, {620, 320, 520, 0}})
	wantEqual(t, in.Durations, in.Distances)
}

func TestVROOMInEverySavedForm(t *testing.T) {
	want := mustRead(t, sample(t, "vroom.json"))
	for _, text := range []string{"\ufeff" + sample(t, "vroom.json"), "```json\n" + sample(t, "vroom.json") + "```\n", sample(t, "vroom.json", `"jobs"`, `"shipments": [], "jobs"`)} {
		wantEqual(t, mustRead(t, text), want)
	}
}

func TestVROOMsOtherRulesAreRefusedByName(t *testing.T) {
	for _, c := range [][3]string{
		{`"jobs"`, `"shipments": [{"amount": [1, 1]}], "jobs"`, source.Unmodelled(source.Shipments)},
		{`"service": 300`, `"priority": 5`, source.Unmodelled("priorities")},
		{`"service": 300`, `"setup": 60`, source.Unmodelled("setup times")},
		{`32400]]`, `32400], [40000, 41000]]`, source.Unmodelled("second time windows")},
		{`"max_tasks": 2`, `"breaks": [{"id": 1}]`, source.Unmodelled("breaks")},
		{`"max_tasks": 2`, `"steps": [{"type": "start"}]`, source.Unmodelled("routes that are given in advance")},
		{`"max_tasks": 2`, `"max_distance": 900`, `"max_distance") beside a cost by time`},
		{`"per_hour": 1800`, `"per_km": 5`, `needs "distances"`},
		{`"max_tasks": 2`, `"profile": "bike"`, "add --osrm bike=URL"},
		{`"location_index": 3`, `"location_index": 4`, "the index 4 is beyond a matrix of 4 rows"},
		{`"amount": [2, 2]`, `"amount": [2]`, "has 1 amounts, and the first vehicle's capacity 2"},
		{`"service"`, `"servise"`, `"service"`},
	} {
		wantRefusal(t, sample(t, "vroom.json", c[0], c[1]), c[2])
	}
}

func TestVROOMsPlanKeepsItsVehicles(t *testing.T) {
	const plan = `{"code": 0, "summary": {"cost": 2000}, "unassigned": [], "routes": [
		{"vehicle": 3, "steps": [{"type": "start"}, {"type": "job", "id": 13}, {"type": "end"}]},
		{"vehicle": 1, "steps": [{"type": "start"}, {"type": "job", "id": 12}, {"type": "job", "id": 11}, {"type": "end"}]}]}`
	wantEqual(t, mustReadPlan(t, plan, mustRead(t, sample(t, "vroom.json"))), PlanFile{ClaimedCost: new(2000.0), Plan: vrp.Plan{Routes: []vrp.Route{
		{Type: 1, Vehicle: 1, Customers: []int{3}}, {Type: 0, Vehicle: 2, Customers: []int{2, 1}},
	}}})
}
