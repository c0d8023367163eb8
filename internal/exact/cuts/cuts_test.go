package cuts

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/fleetbound/fleetbound/internal/derive"
	"github.com/fleetbound/fleetbound/internal/exact/master"
	"github.com/fleetbound/fleetbound/internal/testing/instances"
	"github.com/fleetbound/fleetbound/problem"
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
