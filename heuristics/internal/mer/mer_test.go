package mer

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strconv"
	"testing"

	"github.com/fleetbound/fleetbound/internal/generate"
	"github.com/fleetbound/fleetbound/internal/rules"
	"github.com/fleetbound/fleetbound/internal/testing/instances"
	"github.com/fleetbound/fleetbound/problem"
	"github.com/fleetbound/fleetbound/vrp"
)

var usual = Config{Bias: 0.2, Splits: 10, Promising: 10, Starts: 100, Threads: 1}

// town has its depot at the origin, and customers given as x, y and demand.
func town(types []vrp.VehicleType, customers ...[3]float64) *vrp.Instance {
	in := &vrp.Instance{VehicleTypes: types}
	for k := range types {
		types[k].Name = string(rune('A' + k))
	}
	for i, c := range customers {
		in.Customers = append(in.Customers, vrp.Customer{ID: strconv.Itoa(i + 1), Point: vrp.Point{X: c[0], Y: c[1]}, Demand: c[2]})
	}
	return in
}

// twoPairs saves 60 by joining 1 and 2, which makes a trip of 80, and 20 by joining 3 and 4, which
// makes one of 40. Alone the customers take 60, 80, 20 and 40.
func twoPairs(types ...vrp.VehicleType) *vrp.Instance {
	return town(types, [3]float64{30, 0, 5}, [3]float64{40, 0, 5}, [3]float64{-10, 0, 5}, [3]float64{-20, 0, 5})
}

func mustBeFeasible(t *testing.T, p *problem.Problem, s solution) {
	t.Helper()
	if verdict := p.Instance.Check(s.days.Export()); !verdict.Feasible() || math.Abs(verdict.Cost-s.cost) > 1e-9*s.cost {
		t.Fatalf("%s: %v claims %v and costs %v: %v", p.Instance.Name, s.days, s.cost, verdict.Cost, verdict.Violations)
	}
}

func TestMERByHand(t *testing.T) {
	with := func(in *vrp.Instance, change func(*vrp.Instance)) *vrp.Instance {
		change(in)
		return in
	}
	wholeFleet := func(in *vrp.Instance) { in.WholeFleetFirst = true }
	small, large := vrp.VehicleType{Capacity: 5, MaxCount: new(2)}, vrp.VehicleType{Capacity: 10, MaxCount: new(1)}
	reloading := vrp.VehicleType{Capacity: 10, MaxCount: new(1), MaxTrips: 2}
	for name, c := range map[string]struct {
		in              *vrp.Instance
		cost            float64
		vehicles, trips int
	}{
		"both pairs merge":             {twoPairs(vrp.VehicleType{Capacity: 10}), 120, 2, 2},
		"one large vehicle, one merge": {twoPairs(small, large), 140, 3, 3},
		"a minimum count stops merges": {twoPairs(vrp.VehicleType{Capacity: 10, MinCount: 3}), 140, 3, 3},
		"a second trip":                {twoPairs(reloading), 120, 1, 2},
		"a second trip saves a merge":  {twoPairs(small, reloading), 120, 1, 2},
		"not with a vehicle idle":      {with(twoPairs(small, reloading), wholeFleet), 140, 3, 3},
		"not beyond the day's limit": {
			twoPairs(small, vrp.VehicleType{Capacity: 10, MaxCount: new(1), MaxTrips: 2, MaxDistance: new(119.0)}), 140, 3, 3,
		},
		"the whole fleet, then a second trip": {
			with(twoPairs(vrp.VehicleType{Capacity: 5, MaxCount: new(1)}, reloading), wholeFleet), 140, 2, 3,
		},
		"the large vehicle is kept for a large customer": {
			with(twoPairs(vrp.VehicleType{Capacity: 5, MaxCount: new(3)}, large), func(in *vrp.Instance) { in.Customers[2].Demand = 6 }), 200, 4, 4,
		},
		"a trip yields the only vehicle that another may use": {
			with(twoPairs(vrp.VehicleType{Capacity: 11, MaxCount: new(1)}, large), func(in *vrp.Instance) { in.Customers[3].AllowedTypes = []string{"A"} }), 120, 2, 2,
		},
		"the long trip gets the thrifty vehicle": {
			twoPairs(vrp.VehicleType{Capacity: 11, MaxCount: new(1), CostPerDistance: new(2.0)}, large), 80 + 2*40, 2, 2,
		},
		"open routes do not cross the depot": {
			with(twoPairs(vrp.VehicleType{Capacity: 20}), func(in *vrp.Instance) { in.OpenRoutes = true }), 40 + 20, 2, 2,
		},
		"unless that saves a fixed cost": {
			with(twoPairs(vrp.VehicleType{Capacity: 20, FixedCost: 100}), func(in *vrp.Instance) { in.OpenRoutes = true }), 100 + 20 + 50 + 10, 1, 1,
		},
	} {
		p := instances.LayOut(t, c.in)
		s := newBuilder(p).greedy(t.Context(), wholeTask(p))
		if trips := len(s.days.Export().Routes); s.cost != c.cost || len(s.days) != c.vehicles || trips != c.trips {
			t.Errorf("%s: %v costs %v; want %v for %d trips of %d vehicles", name, s.days, s.cost, c.cost, c.trips, c.vehicles)
			continue
		}
		mustBeFeasible(t, p, s)
	}
}

// The figures are those of the paper's Table 3.
func TestMERGivesThePapersCosts(t *testing.T) {
	for name, want := range map[string]float64{"GT_14": 569.76, "GT_15": 677.57, "GT_19": 853.15} {
		p := instances.LayOut(t, instances.Public(t, "fixed-fleet-distance/"+name+".json"))
		best := problem.NewIncumbent(p, nil)
		if MER(t.Context(), p, best); math.Abs(best.Cost()-want) > 0.005 {
			t.Errorf("%s: cost %v, want %v", name, best.Cost(), want)
		}
	}
}

// The paper's MER has no plan for these, and the figures are its Rand-MER's means.
func TestSmallVehiclesCannotCarryTheLargestDemand(t *testing.T) {
	for name, printed := range map[string]float64{"GT_13": 844.93, "GT_16": 638.47, "GT_18": 788.53} {
		p := instances.LayOut(t, instances.Public(t, "fixed-fleet-distance/"+name+".json"))
		mustBeFeasible(t, p, newBuilder(p).greedy(t.Context(), wholeTask(p)))
		config, best := usual, problem.NewIncumbent(p, nil)
		config.Starts = 1000
		if RandMER(t.Context(), p, config, best); best.Cost() > 1.02*printed {
			t.Errorf("%s: cost %v, want at most 2%% above %v", name, best.Cost(), printed)
		}
	}
}

// The incumbent would hide an infeasible plan, so this looks at every sample and every split.
func TestEveryPlanIsFeasible(t *testing.T) {
	for seed := range uint64(300) {
		random := instances.Random
		if seed%2 == 1 {
			random = instances.RandomMultiTrip
		}
		p := instances.LayOut(t, random(rand.New(rand.NewPCG(seed, 4)), 1+int(seed%30)))
		p.Instance.Name = fmt.Sprint("seed ", seed)
		s, whole := newSearch(p, usual, 0, problem.NewIncumbent(p, nil)), wholeTask(p)
		for start := range 6 {
			if sample := s.sample(t.Context(), whole, whole.ruleFor(start, noSolution)); sample.found() {
				mustBeFeasible(t, p, sample)
				mustBeFeasible(t, p, s.split(t.Context(), sample))
			}
		}
	}
}

func TestKnownCases(t *testing.T) {
	for name, cases := range map[string][]instances.Case{"single-trip": instances.SingleTrip(t), "multi-trip": instances.MultiTrip(t)} {
		var feasible, missedByMER, missed, optimal int
		for _, c := range cases {
			p := instances.LayOut(t, c.Instance)
			greedy, best := problem.NewIncumbent(p, nil), problem.NewIncumbent(p, nil)
			MER(t.Context(), p, greedy)
			RandMER(t.Context(), p, usual, best)
			if best.Cost() < c.Optimum*(1-1e-7) || best.Cost() > greedy.Cost() {
				t.Errorf("%s: cost %v, with MER at %v and the optimum at %v", c.Instance.Name, best.Cost(), greedy.Cost(), c.Optimum)
			}
			if !math.IsInf(c.Optimum, 1) {
				feasible++
				missedByMER += count(math.IsInf(greedy.Cost(), 1))
				missed += count(math.IsInf(best.Cost(), 1))
				optimal += count(best.Cost() <= c.Optimum*(1+1e-7))
			}
		}
		t.Logf("%s: of %d feasible cases MER has no plan for %d and Rand-MER for %d, which solves %d", name, feasible, missedByMER, missed, optimal)
		if missedByMER > feasible/10 || missed > feasible/40 || optimal < feasible/2 {
			t.Errorf("%s: too many missed, or too few solved", name)
		}
	}
}

func TestGeneratedInstancesGetAPlan(t *testing.T) {
	for _, kind := range generate.Kinds() {
		for _, size := range []int{0, 25, maxAllPairs + 1} {
			in, err := generate.Instance(kind.Name, generate.Options{Customers: size, Seed: 1, LimitedFleet: kind.Name == "clustered"})
			if err != nil {
				t.Fatal(err)
			}
			// The method refuses the later rules.
			if p := instances.LayOut(t, in); rules.Unhandled(p, rules.FirstRules) == "" {
				mustBeFeasible(t, p, newBuilder(p).greedy(t.Context(), wholeTask(p)))
			}
		}
	}
}

func TestAnEndedContextStopsEverything(t *testing.T) {
	p := instances.LayOut(t, instances.Town(1, 200))
	ctx, stop := context.WithCancel(t.Context())
	defer stop()
	offers := 0
	best := problem.NewIncumbent(p, func(float64) { offers++; stop() })
	if RandMER(ctx, p, Config{Bias: 0.2, Splits: math.MaxInt, Promising: 1, Threads: 1}, best); offers != 1 {
		t.Errorf("%d plans, want only the one that ended the run", offers)
	}
}

func TestStartsAreSharedOutAndRepeat(t *testing.T) {
	p := instances.LayOut(t, instances.Town(2, 60))
	cost := func(starts, threads int, seed uint64) float64 {
		best := problem.NewIncumbent(p, nil)
		RandMER(t.Context(), p, Config{Bias: 0.2, Promising: 1, Starts: starts, Threads: threads, Seed: seed}, best)
		return best.Cost()
	}
	if got, want := cost(1, 4, 0), newBuilder(p).greedy(t.Context(), wholeTask(p)).cost; math.Abs(got-want) > 1e-9 {
		t.Errorf("one start costs %v, and MER %v", got, want)
	}
	costs := []float64{cost(60, 3, 1), cost(60, 3, 1), cost(60, 3, 2)}
	if costs[0] != costs[1] || costs[0] == costs[2] || slices.Max(costs) >= cost(1, 1, 0) {
		t.Errorf("seeds 1, 1 and 2 cost %v, and MER %v", costs, cost(1, 1, 0))
	}
}
