package labelling

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"sync/atomic"
	"testing"

	"github.com/fleetbound/fleetbound/internal/exact/master"
	"github.com/fleetbound/fleetbound/internal/parallel"
	"github.com/fleetbound/fleetbound/internal/testing/instances"
	"github.com/fleetbound/fleetbound/problem"
	"github.com/fleetbound/fleetbound/vrp"
)

var exact = Request{Effort: Exact, Routes: 5, Budget: math.MaxInt64}

// trial is a small problem with all of its routes, and random duals on rows of every kind.
type trial struct {
	*testing.T
	rng     *rand.Rand
	problem *problem.Problem
	routes  []*master.Column
	duals   *Duals
	slack   float64 // for rounding
}

func eachTrial(t *testing.T, count uint64, test func(tr *trial)) {
	for seed := range count {
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			tr := &trial{T: t, rng: rand.New(rand.NewPCG(seed, 3))}
			var in *vrp.Instance
			if seed%4 == 3 {
				in = instances.RandomMultiTrip(tr.rng, 3+tr.rng.IntN(3))
			} else {
				in = instances.Random(tr.rng, 3+tr.rng.IntN(4))
			}
			if seed%5 < 2 {
				instances.AddAllRules(tr.rng, in)
			}
			tr.problem = instances.LayOut(t, in)
			for k, vehicle := range tr.problem.Types {
				if vehicle.Max > 0 {
					tr.listRoutes(k, nil)
				}
			}
			tr.duals = randomDuals(tr.rng, tr.problem, []int{0, 4, 150}[seed%3])
			tr.slack = 1e-8
			test(tr)
		})
	}
}

func (tr *trial) listRoutes(vehicleType int, stops []int) {
	for i := 1; i <= tr.problem.N; i++ {
		if slices.Contains(stops, i) {
			continue
		}
		route := problem.Route{Type: vehicleType, Stops: append(slices.Clone(stops), i)}
		if tr.listRoutes(vehicleType, route.Stops); tr.problem.Types[vehicleType].MaxTrips > 1 {
			tr.listRoutes(vehicleType, append(slices.Clone(route.Stops), problem.Reload))
		}
		if tr.problem.Fits(route) {
			tr.routes = append(tr.routes, master.NewColumn(tr.problem, route))
		}
	}
}

// randomDuals are scaled so that the dearest route to one customer costs 100.
func randomDuals(rng *rand.Rand, p *problem.Problem, cuts int) *Duals {
	dearest, customer := 1e-9, make([]float64, p.N+1)
	for i := 1; i <= p.N; i++ {
		customer[i] = 70*rng.Float64() - 5
		for k := range p.Types {
			if cost := p.RouteCost(problem.Route{Type: k, Stops: []int{i}}); cost < math.MaxFloat64 {
				dearest = max(dearest, cost)
			}
		}
	}
	some := func(count int) []int {
		customers := rng.Perm(p.N)[:min(count, p.N)]
		for at := range customers {
			customers[at]++
		}
		return customers
	}
	var rows []*master.Row
	var prices []float64
	for _, kind := range []master.Kind{master.Vehicles, master.SetInflow, master.SetInflow, master.Edge, master.Edge} {
		row := master.Row{Kind: kind, Lower: 1, Upper: math.Inf(1), Customers: some(2), Unit: 1, Directed: !p.Symmetric, Reloading: len(rows) == 4}
		for range p.Types {
			row.Weight = append(row.Weight, float64(rng.IntN(3)))
		}
		rows, prices = append(rows, master.NewRow(p.N, row)), append(prices, 10*rng.Float64())
	}
	for range cuts {
		customers, denominator := some(3+rng.IntN(3)), 2+rng.IntN(3)
		var numerators []int
		for range customers {
			numerators = append(numerators, 1+rng.IntN(denominator-1))
		}
		memory := &master.Memory{Places: master.NewSet(p.N, slices.Concat(customers, some(rng.IntN(3)))...)}
		for range rng.IntN(4) {
			memory.Edges = append(memory.Edges, [2]int(slices.Sorted(slices.Values(some(2)))))
		}
		rows, prices = append(rows, master.NewRankOne(p.N, customers, numerators, denominator, memory)), append(prices, -100*rng.Float64()/float64(cuts))
	}
	return NewDuals(100/dearest, customer, rows, prices)
}

func (tr *trial) graph(neighbours int) *NGGraph {
	n, err := NewNGGraph(tr.Context(), tr.problem, parallel.New(1), neighbours, 1<<30)
	if err != nil {
		tr.Fatal(err)
	}
	return n
}

// anyGraph has small neighbourhoods, and half of the time only its main resources.
func (tr *trial) anyGraph() *NGGraph {
	n := tr.graph(2 + tr.rng.IntN(5))
	if tr.rng.IntN(2) == 0 {
		return n.WithoutSecondaryResources()
	}
	return n
}

func least(duals *Duals, routes []*master.Column) float64 {
	cost := 0.0
	for _, c := range routes {
		cost = min(cost, duals.ReducedCost(c))
	}
	return cost
}

// within returns a dual bound and a cutoff whose gap admits about a third of the routes.
func (tr *trial) within(n *NGGraph) (bound *DualBound, cutoff float64, routes []*master.Column) {
	if len(tr.routes) == 0 {
		tr.Skip("there is no route")
	}
	bound = n.Price(tr.Context(), tr.duals, exact).DualBound
	threshold := min(tr.duals.ReducedCost(tr.routes[tr.rng.IntN(len(tr.routes))]), tr.duals.ReducedCost(tr.routes[tr.rng.IntN(len(tr.routes))])) + 1e-3
	routes = slices.DeleteFunc(slices.Clone(tr.routes), func(c *master.Column) bool { return tr.duals.ReducedCost(c) >= threshold-1e-4 })
	return bound, (threshold + bound.lagrangian) / tr.duals.Scale, routes
}

func TestLabellingAgainstEnumeration(t *testing.T) {
	eachTrial(t, 300, func(tr *trial) {
		want := least(tr.duals, tr.routes)
		for _, neighbours := range []int{0, 2, maxNeighbours} {
			n := tr.graph(neighbours)
			if neighbours < maxNeighbours && slices.ContainsFunc(n.graphs, func(g *graph) bool { return len(g.secondary) > 2 }) {
				continue // free cycling under several resources is slow, and adds nothing
			}
			found := n.Price(tr.Context(), tr.duals, exact)
			if found.DualBound == nil || found.Least > want+tr.slack || neighbours == maxNeighbours && found.Least < want-tr.slack {
				tr.Fatalf("with %d neighbours the least reduced cost is %v; enumeration gives %v", neighbours, found.Least, want)
			}
			if got := least(tr.duals, found.Columns); math.Abs(got-found.Least) > tr.slack {
				tr.Fatalf("the labels say %v, but their route costs %v", found.Least, got)
			}
			for _, c := range found.Columns {
				if !tr.problem.Fits(c.Route) && c.Elementary || !n.Has(c) {
					tr.Fatalf("route %v is not in the space", c.Route)
				}
			}
		}
	})
}

func TestEnforcingResourcesEndsWithTheTrueRoutes(t *testing.T) {
	enforced := 0
	eachTrial(t, 300, func(tr *trial) {
		want := least(tr.duals, tr.routes)
		for n := tr.graph(maxNeighbours).WithoutSecondaryResources(); n != nil; {
			found := n.Price(tr.Context(), tr.duals, exact)
			if n = n.EnforceResources(found.Columns); found.Least > want+tr.slack || n == nil && found.Least < want-tr.slack {
				tr.Fatalf("the least reduced cost is %v; enumeration gives %v", found.Least, want)
			} else if n != nil {
				enforced++
			}
		}
	})
	if enforced < 5 {
		t.Errorf("only %d graphs had a route that broke a limit", enforced)
	}
}

func TestOnlyExactPricingProves(t *testing.T) {
	eachTrial(t, 30, func(tr *trial) {
		n := tr.graph(3)
		for _, request := range []Request{
			{Effort: Heuristic1, Routes: 5, Budget: exact.Budget},
			{Effort: Heuristic2, Routes: 5, Budget: exact.Budget, Doubt: 0.2, Known: tr.routes},
			{Effort: Exact, Routes: 5},
		} {
			if found := n.Price(tr.Context(), tr.duals, request); found.DualBound != nil && n.Size() > 0 {
				tr.Errorf("%+v gave a proof", request)
			}
		}
		if n.workspace = 0; n.Price(tr.Context(), tr.duals, exact).DualBound != nil && len(tr.routes) > 100 {
			tr.Error("pricing without memory gave a proof")
		}
	})
}

// The routes within the gap must still be priced, under any other duals.
func TestArcFixingKeepsEveryRouteWithinTheGap(t *testing.T) {
	dropped := 0
	eachTrial(t, 300, func(tr *trial) {
		n := tr.anyGraph()
		bound, cutoff, routes := tr.within(n)
		reduced, _ := n.FixByReducedCost(tr.Context(), bound, cutoff, exact.Budget, true)
		dropped += n.Size() - reduced.Size()
		for range 10 {
			other := randomDuals(tr.rng, tr.problem, 4)
			if got, want := reduced.Price(tr.Context(), other, exact).Least, least(other, routes); got > want+tr.slack {
				tr.Fatalf("after fixing the least reduced cost is %v, but a route within the gap has %v", got, want)
			}
		}
	})
	if dropped == 0 {
		t.Error("no arc was ever fixed")
	}
}

func TestEnumerationListsEveryRouteWithinTheGap(t *testing.T) {
	eachTrial(t, 300, func(tr *trial) {
		n := tr.anyGraph()
		bound, cutoff, routes := tr.within(n)
		routeSet, _ := n.Enumerate(tr.Context(), bound, cutoff, exact.Budget, 1e6)
		enumerated := routeSet.(*EnumeratedRoutes)
		var listed []*master.Column
		for _, table := range enumerated.tables {
			for r := range table.cost {
				listed = append(listed, table.column(r))
			}
		}

		lifted := NewDuals(tr.duals.Scale, tr.duals.Customer, nil, nil)
		ordered := NewDuals(tr.duals.Scale, tr.duals.Customer, slices.Clone(tr.duals.Rows), tr.duals.Row)
		for r, row := range tr.duals.Rows {
			lifted.Rows, lifted.Row = append(lifted.Rows, row.ForEnumeration()), append(lifted.Row, tr.duals.Row[r])
			if row.Kind == master.RankOne {
				ordered.Rows[r] = row.ForEnumeration()
			}
		}
		for _, route := range routes {
			// Enumeration may use the cuts at their full strength.
			if ordered.ReducedCost(route) < bound.gap(cutoff)-1e-4 && !slices.ContainsFunc(listed, func(c *master.Column) bool {
				return c.Type == route.Type && slices.Equal(c.Visits, route.Visits) && c.Cost <= route.Cost*(1+1e-12)
			}) {
				tr.Fatalf("route %v, or a shorter order of it, is not listed", route.Route)
			}
		}
		for _, c := range listed {
			if !c.Elementary || !tr.problem.Fits(c.Route) || !enumerated.Has(c) {
				tr.Fatalf("route %v should not be listed", c.Route)
			}
		}
		if got, want := enumerated.Price(tr.Context(), lifted, exact).Least, least(lifted, listed); math.Abs(got-want) > tr.slack {
			tr.Fatalf("inspection gives %v, want %v", got, want)
		}
	})
}

// Tiny instances have few routes that reach past the midpoint, so this compares the two ways on a larger one.
func TestJoiningHalvesFindsTheSetsThatGoingForwardDoes(t *testing.T) {
	p, duals := townDuals(t, 70)
	n, err := NewNGGraph(t.Context(), p, parallel.New(0), 8, 1<<30)
	if err != nil {
		t.Fatal(err)
	}
	gap, routes := n.Price(t.Context(), duals, exact).Least/4, 0
	n.forEachType(t.Context(), duals, exact, func(l *labeller) {
		l.labelToLimit(gap)
		var sets [2][]uint64
		for way, midpoint := range []int32{l.graph.half(), l.graph.limit} {
			var pathsLeft atomic.Int64
			pathsLeft.Store(1e7)
			e := newEnumerator(l, l.graph, gap, &pathsLeft)
			if e.midpoint = midpoint; !e.run(l) {
				t.Error("the enumeration gave up")
			}
			for part := range e.routes {
				sets[way] = append(sets[way], e.routes[part].hash...)
			}
			slices.Sort(sets[way])
		}
		if routes += len(sets[0]); !slices.Equal(sets[0], sets[1]) {
			t.Errorf("joining finds %d sets, and going forward %d", len(sets[0]), len(sets[1]))
		}
	})
	if routes < 100 {
		t.Errorf("only %d routes were listed", routes)
	}
}

func TestAnEnumerationWithTooManyRoutesStopsAfterItsPilotRun(t *testing.T) {
	p, duals := townDuals(t, 70)
	n, err := NewNGGraph(t.Context(), p, parallel.New(0), 8, 1<<30)
	if err != nil {
		t.Fatal(err)
	}
	const maxPaths = 200_000
	bound := n.Price(t.Context(), duals, exact).DualBound
	cutoff := bound.lagrangian/duals.Scale + p.Dist(0, 1)*100
	_, fixing := n.FixByReducedCost(t.Context(), bound, cutoff, exact.Budget, true)
	routes, work := n.Enumerate(t.Context(), bound, cutoff, exact.Budget, maxPaths)
	if _, isGraph := routes.(*NGGraph); !isGraph || work-fixing > maxPaths*workPerLabel {
		t.Errorf("got a %T after %d units of work beyond arc fixing", routes, work-fixing)
	}
}

func TestOnlyHeuristicPricingSkipsTypes(t *testing.T) {
	eachTrial(t, 30, func(tr *trial) {
		n, request := tr.graph(3), exact
		request.Skip = slices.Repeat([]bool{true}, len(tr.problem.Types))
		if got, want := n.Price(tr.Context(), tr.duals, request).Least, n.Price(tr.Context(), tr.duals, exact).Least; got != want {
			tr.Errorf("the least reduced cost is %v, want %v", got, want)
		}
		if request.Effort = Heuristic1; len(n.Price(tr.Context(), tr.duals, request).Columns) > 0 {
			tr.Error("a skipped type gave a route")
		}
	})
}

func TestDecisionsKeepTheRoutesThatObeyThem(t *testing.T) {
	eachTrial(t, 100, func(tr *trial) {
		p, n := tr.problem, tr.graph(maxNeighbours)
		weight := make([]float64, len(p.Types))
		weight[0] = 1
		for _, row := range []master.Row{
			{Kind: master.Edge, Customers: []int{1, 2}, Directed: !p.Symmetric},
			{Kind: master.Edge, Customers: []int{1, 2}, Directed: !p.Symmetric, Reloading: true},
			{Kind: master.SetInflow, Customers: []int{2}, Weight: weight},
			{Kind: master.Vehicles, Weight: weight},
		} {
			ban := master.NewRow(p.N, row)
			restricted := slices.DeleteFunc(slices.Clone(tr.routes), func(c *master.Column) bool { return ban.Coefficient(c) > 0 })
			if got, want := n.WithBranch(ban).Price(tr.Context(), tr.duals, exact).Least, least(tr.duals, restricted); math.Abs(got-want) > tr.slack {
				tr.Fatalf("under %+v the least reduced cost is %v, want %v", row, got, want)
			}
		}
	})
}

func TestMoreCoresPriceAlike(t *testing.T) {
	p, duals := townDuals(t, 70)
	var least, routes []float64
	for _, spare := range []int{0, 3} {
		pool := parallel.New(spare)
		n, err := NewNGGraph(t.Context(), p, pool, 8, 1<<30)
		if err != nil {
			t.Fatal(err)
		}
		found := n.Price(t.Context(), duals, exact)
		listed, _ := n.Enumerate(t.Context(), found.DualBound, (found.DualBound.lagrangian+found.Least/3)/duals.Scale, exact.Budget, 1e6)
		least, routes = append(least, found.Least), append(routes, float64(listed.(*EnumeratedRoutes).Size()))
		if spare > 0 && pool.Loans() < 10 {
			t.Errorf("cores were borrowed only %d times", pool.Loans())
		}
	}
	if math.Abs(least[0]-least[1]) > 1e-9 || least[0] == 0 || routes[0] != routes[1] || routes[0] < 10 {
		t.Errorf("the least reduced costs are %v, and the routes listed %v", least, routes)
	}
}

// townDuals are about those of a root that is half-way to convergence.
func townDuals(tb testing.TB, customers int) (*problem.Problem, *Duals) {
	tb.Helper()
	p := instances.LayOut(tb, instances.Town(1, customers))
	duals := randomDuals(rand.New(rand.NewPCG(1, 1)), p, 100)
	for i := 1; i <= p.N; i++ {
		duals.Customer[i] = duals.Scale * (8 + float64(p.Demand[i])*(0.7+p.Dist(0, i)/40))
	}
	return p, duals
}

func TestDualsOfTheWrongSignAreIgnored(t *testing.T) {
	cut := master.NewRankOne(3, []int{1, 2, 3}, []int{1, 1, 1}, 2, nil)
	if got := NewDuals(1, []float64{0, 1, 2, 3}, []*master.Row{cut, cut}, []float64{5, -0.5}).Objective(); got != 5.5 {
		t.Errorf("the objective is %v, want 5.5", got)
	}
}

func BenchmarkLabelling(b *testing.B) {
	p, duals := townDuals(b, 100)
	n, err := NewNGGraph(b.Context(), p, parallel.New(0), 8, 1<<30)
	if err != nil {
		b.Fatal(err)
	}
	for effort, name := range []string{"quick", "careful", "exact"} {
		b.Run(name, func(b *testing.B) {
			b.ReportAllocs()
			for b.Loop() {
				n.Price(b.Context(), duals, Request{Effort: Effort(effort), Routes: 50, Budget: exact.Budget})
			}
		})
	}
}
