package cuts

import (
	"math/rand/v2"
	"slices"
	"strconv"
	"testing"

	"github.com/fleetbound/fleetbound/internal/derive"
	"github.com/fleetbound/fleetbound/internal/exact/master"
	"github.com/fleetbound/fleetbound/internal/testing/instances"
	"github.com/fleetbound/fleetbound/problem"
	"github.com/fleetbound/fleetbound/vrp"
)

// eachPlan yields every way to split the customers into trips and days that fit the fleet's
// capacities and counts. Each trip takes a random order.
func eachPlan(p *problem.Problem, rng *rand.Rand, yield func([]master.ColumnValue)) {
	var place func(plan problem.Plan, customer int)
	place = func(plan problem.Plan, customer int) {
		if customer <= p.N {
			for _, larger := range withCustomer(p, plan, customer) {
				place(larger, customer+1)
			}
		} else if p.Instance.Check(plan.Export()).Feasible() {
			var shares []master.ColumnValue
			for _, route := range plan {
				for trip := range problem.Trips(route.Stops) {
					rng.Shuffle(len(trip), func(a, b int) { trip[a], trip[b] = trip[b], trip[a] })
				}
				shares = append(shares, master.ColumnValue{Column: master.NewColumn(p, route), Value: 1})
			}
			yield(shares)
		}
	}
	place(nil, 1)
}

// withCustomer adds a customer to each trip, to each day as a new trip, and as a new day of each type.
func withCustomer(p *problem.Problem, plan problem.Plan, customer int) (plans []problem.Plan) {
	try := func(r int, route problem.Route) {
		if p.Fits(route) {
			plans = append(plans, slices.Replace(plan.Clone(), r, min(r+1, len(plan)), route))
		}
	}
	for r, route := range plan {
		for at := range len(route.Stops) + 1 {
			if at == len(route.Stops) || route.Stops[at] == problem.Reload {
				try(r, problem.Route{Type: route.Type, Stops: slices.Insert(slices.Clone(route.Stops), at, customer)})
			}
		}
		try(r, problem.Route{Type: route.Type, Stops: problem.AppendTrip(slices.Clone(route.Stops), []int{customer})})
	}
	for k := range p.Types {
		try(len(plan), problem.Route{Type: k, Stops: []int{customer}})
	}
	return plans
}

// anySolution is a fractional point that need not even cover the customers, and so breaks many cuts.
func anySolution(p *problem.Problem, rng *rand.Rand) []master.ColumnValue {
	var solution []master.ColumnValue
	for range 8 {
		route := problem.Route{Type: rng.IntN(len(p.Types))}
		for _, i := range rng.Perm(p.N)[:2+rng.IntN(p.N-1)] {
			if p.MultiTrip && len(route.Stops) > 0 && rng.IntN(4) == 0 {
				route.Stops = append(route.Stops, problem.Reload)
			}
			route.Stops = append(route.Stops, i+1)
		}
		solution = append(solution, master.ColumnValue{Column: master.NewColumn(p, route), Value: 0.4 * rng.Float64()})
	}
	return solution
}

func TestNoCutExcludesAPlan(t *testing.T) {
	checked := map[master.Kind]int{}
	for seed := range uint64(45) {
		rng := rand.New(rand.NewPCG(seed, 4))
		instance := instances.Random(rng, 5+int(seed%2))
		if seed >= 30 {
			instance = instances.RandomMultiTrip(rng, 5)
		}
		instance.VehicleTypes = instance.VehicleTypes[:min(3, len(instance.VehicleTypes))]
		for k := range instance.VehicleTypes {
			instance.VehicleTypes[k].MaxDistance, instance.VehicleTypes[k].MaxDuration = nil, nil
		}
		for i := range instance.Customers {
			instance.Customers[i].AllowedTypes = nil
		}
		p, err := problem.New(instance)
		if err != nil {
			t.Fatal(err)
		}
		rows := FleetRows(p)
		for round := range 4 {
			solution := anySolution(p, rng)
			found, _ := RankOne(t.Context(), p, solution, RankOneRequest{Count: 30, PerCustomer: 30, Memory: MemoryKind(round % 3), Known: rows})
			for _, row := range append(found, Capacity(t.Context(), SupportOf(p, solution), round > 0, 30)...) {
				if activity := row.Activity(solution); activity >= row.Lower && activity <= row.Upper {
					t.Fatalf("seed %d: %+v is not broken by the solution that it was found for", seed, row)
				}
				rows = append(rows, row)
				if row.Memory == nil && row.Kind == master.RankOne {
					rows = rows[:len(rows)-1] // a known row must have a memory to extend
				}
			}
		}
		for _, row := range rows {
			if row.Kind != master.SetInflow || !p.MultiTrip {
				rows = append(rows, row.ForEnumeration())
			}
		}
		for _, row := range Capacity(t.Context(), SupportOf(derive.DaysAsTrips(p), anySolution(p, rng)), true, 30) {
			rows = append(rows, row.ForEnumeration())
		}
		eachPlan(p, rng, func(plan []master.ColumnValue) {
			for _, row := range rows {
				if activity := row.Activity(plan); activity < row.Lower || activity > row.Upper {
					t.Fatalf("seed %d: a plan has %v in %+v", seed, activity, row)
				}
				checked[row.Kind]++
			}
		})
	}
	for _, kind := range []master.Kind{master.Vehicles, master.SetInflow, master.SetVisited, master.RankOne} {
		if checked[kind] < 1000 {
			t.Errorf("rows of kind %d met only %d plans", kind, checked[kind])
		}
	}
}

func TestRoundingWeighsTypes(t *testing.T) {
	// 250 in units of 100 is two whole ones and a last of 50.
	r := newRounding(250, 100)
	for capacity, want := range map[int64]float64{25: 0.5, 60: 1, 100: 1, 110: 1.2, 200: 2, 300: 3} {
		if got := r.weight(capacity); r.needed != 3 || got < want || got > want+1e-6 {
			t.Errorf("a capacity of %d weighs %v of %v, want %v of 3", capacity, got, r.needed, want)
		}
	}
}

func TestNoCutOnADayExcludesAPlan(t *testing.T) {
	checked := 0
	for seed := range uint64(60) {
		rng := rand.New(rand.NewPCG(seed, 5))
		instance := instances.RandomTimed(rng, 5)
		for k := 0; k < len(instance.VehicleTypes) && seed%3 == 0; k++ {
			t := &instance.VehicleTypes[k]
			t.MaxDistance, t.MaxDuration = new(100+200*rng.Float64()), nil
		}
		p := instances.LayOut(t, instance)
		var rows []*master.Row
		for round := range 6 {
			for _, row := range Capacity(t.Context(), SupportOf(p, anySolution(p, rng)), round > 0, 30) {
				if row.Workload != nil {
					rows = append(rows, row, row.ForEnumeration())
				}
			}
		}
		eachPlan(p, rng, func(plan []master.ColumnValue) {
			for _, row := range rows {
				if checked++; row.Activity(plan) < row.Lower {
					t.Fatalf("seed %d: a plan has %v in %+v", seed, row.Activity(plan), row)
				}
			}
		})
	}
	if checked < 1000 {
		t.Errorf("the cuts met only %d plans", checked)
	}
}

// Four visits of 40 minutes, in a town that is 25 away, need ⌈160 / (120 − 50)⌉ = 3 days of 120 minutes.
func TestTheDrivingToASetCountsAgainstTheDay(t *testing.T) {
	in := &vrp.Instance{VehicleTypes: []vrp.VehicleType{{Name: "van", Capacity: 9, MaxDuration: new(120.0)}}}
	for _, id := range []string{"a", "b", "c", "d"} {
		in.Customers = append(in.Customers, vrp.Customer{ID: id, Point: vrp.Point{X: 25}, ServiceTime: 40})
	}
	p := instances.LayOut(t, in)
	solution := []master.ColumnValue{{Column: master.NewColumn(p, problem.Route{Stops: []int{1, 2, 3, 4}}), Value: 1}}
	rows := Capacity(t.Context(), SupportOf(p, solution), true, 1)
	if len(rows) != 1 || rows[0].Kind != master.Vehicles || rows[0].Lower != 3 || rows[0].Weight[0] != 1 {
		t.Errorf("got %+v, want at least 3 vehicles", rows)
	}
}

func TestClustersAreTheTownsThatAreEnteredFractionally(t *testing.T) {
	in := &vrp.Instance{VehicleTypes: []vrp.VehicleType{{Name: "van", Capacity: 9}}}
	for i, x := range []float64{10, 11, 12, 50, 51, 52} {
		in.Customers = append(in.Customers, vrp.Customer{ID: strconv.Itoa(i), Point: vrp.Point{X: x}})
	}
	p := instances.LayOut(t, in)
	var solution []master.ColumnValue
	for _, stops := range [][]int{{1, 2, 3, 4, 5, 6}, {1, 4, 5, 6}, {2, 3}} {
		solution = append(solution, master.ColumnValue{Column: master.NewColumn(p, problem.Route{Stops: stops}), Value: 0.5})
	}
	found := Clusters(SupportOf(p, solution), 0.01)
	if len(found) != 1 || found[0].Inflow != 1.5 || !slices.Equal(slices.Sorted(slices.Values(found[0].Customers)), []int{1, 2, 3}) {
		t.Errorf("got %+v, want the first town, entered 1.5 times", found)
	}
}
