package rvnd

import (
	"math"
	"math/rand/v2"
	"slices"
	"strconv"
	"testing"

	"github.com/fleetbound/fleetbound/internal/testing/instances"
	"github.com/fleetbound/fleetbound/problem"
	"github.com/fleetbound/fleetbound/vrp"
)

// randomPlan keeps to the maximum counts and no other rule. It is empty if there is no vehicle.
func randomPlan(p *problem.Problem, random *rand.Rand) problem.Plan {
	var plan problem.Plan
	for k := range p.Types {
		for range min(p.Types[k].Max, 1+random.IntN(3)) {
			plan = append(plan, problem.Route{Type: k})
		}
	}
	for _, i := range random.Perm(p.N) {
		if len(plan) > 0 {
			route := &plan[random.IntN(len(plan))]
			route.Stops = append(route.Stops, i+1)
		}
	}
	return plan
}

// forRandomPlans runs a check on a search loaded with each of many random plans.
func forRandomPlans(t *testing.T, check func(s *Search, plan problem.Plan)) {
	t.Helper()
	for seed := range uint64(300) {
		random := rand.New(rand.NewPCG(seed, 0))
		p := instances.LayOut(t, instances.Random(random, 2+random.IntN(13)))
		if plan := randomPlan(p, random); len(plan) > 0 {
			s := New(p, random)
			s.load(plan, nil)
			check(s, plan)
		}
	}
}

func stopsOf(r *route) []int { return appendPieces(nil, r.head(r.size())) }

// recompute prices a vehicle's stops one by one, with no running totals.
func recompute(s *Search, r *route, stops []int) (cost, penalty float64) {
	used := usage{stops: len(stops), length: s.p.Length(problem.Route{Stops: stops})}
	for _, place := range stops {
		used.load += s.p.Demand[place]
		used.service += s.p.Service[place]
		if s.restricted && !r.Serves[place] {
			used.barred++
		}
	}
	return s.p.RouteCost(problem.Route{Type: r.kind, Stops: stops}), s.penalty(r, used)
}

func reverse(stops []int) []int {
	stops = slices.Clone(stops)
	slices.Reverse(stops)
	return stops
}

// A lister spells out the moves of a neighbourhood from a to b.
type lister func(a, b []int, visit func(newA, newB []int))

func exchanges(countA, countB int) lister {
	return func(a, b []int, visit func(newA, newB []int)) {
		for i := 0; i+countA <= len(a); i++ {
			for j := 0; j+countB <= len(b); j++ {
				for _, fromA := range [][]int{a[i : i+countA], reverse(a[i : i+countA])} {
					for _, fromB := range [][]int{b[j : j+countB], reverse(b[j : j+countB])} {
						visit(slices.Concat(a[:i], fromB, a[i+countA:]), slices.Concat(b[:j], fromA, b[j+countB:]))
					}
				}
			}
		}
	}
}

func crossings(a, b []int, visit func(newA, newB []int)) {
	for i := range len(a) + 1 {
		for j := range len(b) + 1 {
			visit(slices.Concat(a[:i], b[j:]), slices.Concat(b[:j], a[i:]))
			visit(slices.Concat(a[:i], reverse(b[:j])), slices.Concat(reverse(a[i:]), b[j:]))
		}
	}
}

func kShifts(a, b []int, visit func(newA, newB []int)) {
	for i := range a {
		for j := i + 1; j <= len(a); j++ {
			visit(slices.Concat(a[:i], a[j:]), slices.Concat(b, a[i:j]))
		}
	}
}

// bestDelta recomputes every move that the neighbourhood should see from a to b.
func bestDelta(s *Search, name string, a, b *route) float64 {
	list := map[string]lister{
		"Shift(1,0)": exchanges(1, 0), "Shift(2,0)": exchanges(2, 0), "Swap(1,1)": exchanges(1, 1),
		"Swap(2,1)": exchanges(2, 1), "Swap(2,2)": exchanges(2, 2), "Cross": crossings, "K-Shift": kShifts,
	}[name]
	sameCosts := b.Fixed == a.Fixed && b.Rate == a.Rate
	if name == "K-Shift" && b.size() > 0 && (b.Fixed > a.Fixed || b.Rate > a.Rate || sameCosts) {
		return 0
	}
	excess := func(r *route, stops []int) int64 {
		load := int64(0)
		for _, place := range stops {
			load += s.p.Demand[place]
		}
		return max(load-r.Capacity, 0)
	}
	best := 0.0
	list(stopsOf(a), stopsOf(b), func(newA, newB []int) {
		costA, penaltyA := recompute(s, a, newA)
		costB, penaltyB := recompute(s, b, newB)
		breaks := a.penalty+b.penalty == 0 && penaltyA+penaltyB > 0
		overloads := a.onlyExcess && b.onlyExcess && excess(a, newA)+excess(b, newB) > a.excess+b.excess
		if !breaks && !overloads {
			best = min(best, costA+costB+penaltyA+penaltyB-a.cost-b.cost-a.penalty-b.penalty)
		}
	})
	return best
}

func TestInterRouteMovesMatchRecomputation(t *testing.T) {
	for _, n := range interRoute {
		improving := 0
		forRandomPlans(t, func(s *Search, _ problem.Plan) {
			for at, a := range s.routes[:s.inUse] {
				for _, b := range s.routes[at+1:] {
					s.best = move{}
					n.scan(s, a, b)
					want := min(bestDelta(s, n.name, a, b), bestDelta(s, n.name, b, a))
					if math.Abs(s.best.delta-want) > s.minGain {
						t.Fatalf("%s on %v, %v: best delta %v, want %v", n.name, stopsOf(a), stopsOf(b), s.best.delta, want)
					}
					m := s.best
					if m.a == nil {
						continue
					}
					improving++
					costA, penaltyA := recompute(s, m.a, appendPieces(nil, m.newA[:]...))
					costB, penaltyB := recompute(s, m.b, appendPieces(nil, m.newB[:]...))
					if made := costA + costB + penaltyA + penaltyB - a.cost - b.cost - a.penalty - b.penalty; math.Abs(made-m.delta) > s.minGain {
						t.Fatalf("%s promised %v and made %v", n.name, m.delta, made)
					}
				}
			}
		})
		if improving < 100 {
			t.Errorf("%s had only %d improving moves to check", n.name, improving)
		}
	}
}

// The prospects and the memo must never hide the best move, however the plan has changed.
func TestEachStepOfADescentMakesTheNeighbourhoodsBestMove(t *testing.T) {
	moves := 0
	forRandomPlans(t, func(s *Search, _ problem.Plan) {
		for range 30 {
			n, want := s.random.IntN(len(interRoute)), 0.0
			for at, a := range s.routes[:s.inUse] {
				for _, b := range s.routes[at+1:] {
					want = min(want, s.scan(n, a, b))
				}
			}
			found := s.findMove(n, false)
			if found != (want < 0) || found && math.Abs(s.best.delta-want) > s.minGain {
				t.Fatalf("%s: found %v, delta %v, want %v", interRoute[n].name, found, s.best.delta, want)
			}
			if found {
				moves++
				s.apply(&s.best)
				s.updateFleet()
			}
		}
	})
	if moves < 500 {
		t.Errorf("only %d moves to check", moves)
	}
}

// reorderings lists what an intra-route neighbourhood can do with the stop at index i.
func reorderings(name string, stops []int, i int) (all [][]int) {
	if count := map[string]int{"Or-opt1": 1, "Or-opt2": 2, "Or-opt3": 3}[name]; count > 0 {
		for j := 0; i+count <= len(stops) && j+count <= len(stops); j++ {
			all = append(all, slices.Insert(slices.Concat(stops[:i], stops[i+count:]), j, stops[i:i+count]...))
		}
		return all
	}
	for j := i + 1; j < len(stops); j++ {
		changed := slices.Clone(stops)
		if name == "2-opt" {
			slices.Reverse(changed[i : j+1])
		} else if j > i+1 {
			changed[i], changed[j] = changed[j], changed[i]
		}
		all = append(all, changed)
	}
	return all
}

func TestIntraRouteMovesMatchRecomputation(t *testing.T) {
	const tolerance = 1e-7
	for _, n := range intraRoute {
		forRandomPlans(t, func(s *Search, _ problem.Plan) {
			r := s.routes[0]
			stops := stopsOf(r)
			for i := range stops {
				want := 0.0
				for _, changed := range reorderings(n.name, stops, i) {
					want = min(want, s.p.Length(problem.Route{Stops: changed})-s.p.Length(problem.Route{Stops: stops}))
				}
				got := n.scan(s, r, i+1, 0)
				if math.Abs(got-want) > tolerance {
					t.Fatalf("%s at %d of %v: best delta %v, want %v", n.name, i, stops, got, want)
				}
				if made := s.p.Length(problem.Route{Stops: s.stopsA}) - s.p.Length(problem.Route{Stops: stops}); got < 0 && math.Abs(made-got) > tolerance {
					t.Fatalf("%s promised %v and made %v", n.name, got, made)
				}
			}
		})
	}
}

func TestImproveEndsAtALocalOptimumThatTheCheckerAgreesWith(t *testing.T) {
	forRandomPlans(t, func(s *Search, plan problem.Plan) {
		plan, score := s.Improve(t.Context(), plan, problem.Plan{})
		verdict := s.p.Instance.Check(plan.Export())
		if verdict.Feasible() != score.Feasible() || math.Abs(verdict.Cost-score.Cost) > s.minGain {
			t.Fatalf("score %+v, but the checker says %v, %v", score, verdict.Cost, verdict.Violations)
		}
		fresh := New(s.p, s.random)
		fresh.load(plan, nil)
		for n := range interRoute {
			if fresh.findMove(n, false) {
				t.Fatalf("%s improves the result by %v", interRoute[n].name, -fresh.best.delta)
			}
		}
	})
}

func TestRepairPlacesCustomersAndMeetsMinimumCounts(t *testing.T) {
	in := scattered(12)
	in.VehicleTypes[0].MinCount = 3
	p := instances.LayOut(t, in)
	plan, score := New(p, rand.New(rand.NewPCG(1, 1))).Repair(t.Context(), problem.Plan{{Type: 1, Stops: []int{1, 2, 3, 4, 5, 6, 7, 8, 9}}})
	if verdict := in.Check(plan.Export()); !score.Feasible() || !verdict.Feasible() {
		t.Errorf("score %+v, violations %v", score, verdict.Violations)
	}
}

func scattered(customers int) *vrp.Instance {
	random := rand.New(rand.NewPCG(7, 7))
	in := &vrp.Instance{
		Depot: vrp.Point{X: 50, Y: 50},
		VehicleTypes: []vrp.VehicleType{
			{Name: "van", Capacity: 60, FixedCost: 50},
			{Name: "lorry", Capacity: 150, FixedCost: 110, CostPerDistance: new(1.3)},
		},
	}
	for i := range customers {
		in.Customers = append(in.Customers, vrp.Customer{
			ID: strconv.Itoa(i), Point: vrp.Point{X: 100 * random.Float64(), Y: 100 * random.Float64()}, Demand: float64(1 + random.IntN(25)),
		})
	}
	return in
}

// settledSearch holds a local optimum of 100 customers.
func settledSearch(tb testing.TB) (*Search, problem.Plan) {
	tb.Helper()
	s := New(instances.LayOut(tb, scattered(100)), rand.New(rand.NewPCG(1, 1)))
	plan, _ := s.Repair(tb.Context(), nil)
	plan, _ = s.Improve(tb.Context(), plan, nil)
	return s, plan
}

func TestImproveDoesNotAllocateOnceWarm(t *testing.T) {
	s, plan := settledSearch(t)
	shakeAndImprove := func() {
		a, b := plan[0].Stops, plan[len(plan)-1].Stops
		i, j := s.random.IntN(len(a)), s.random.IntN(len(b))
		a[i], b[j] = b[j], a[i]
		plan, _ = s.Improve(t.Context(), plan, problem.Plan{})
	}
	if allocations := testing.AllocsPerRun(500, shakeAndImprove); allocations > 0 {
		t.Errorf("%v allocations a descent", allocations)
	}
}

// BenchmarkInterRoute scans all pairs of routes once.
func BenchmarkInterRoute(b *testing.B) {
	s, _ := settledSearch(b)
	for _, n := range interRoute {
		b.Run(n.name, func(b *testing.B) {
			for b.Loop() {
				for at, first := range s.routes[:s.inUse] {
					for _, second := range s.routes[at+1:] {
						n.scan(s, first, second)
					}
				}
			}
		})
	}
}

// BenchmarkIntraRoute scans all routes once.
func BenchmarkIntraRoute(b *testing.B) {
	s, _ := settledSearch(b)
	for _, n := range intraRoute {
		b.Run(n.name, func(b *testing.B) {
			for b.Loop() {
				for _, r := range s.routes {
					for i := 1; i <= r.size(); i++ {
						n.scan(s, r, i, 0)
					}
				}
			}
		})
	}
}
