package lab4

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"example.com/course/internal/marking"
	"github.com/fleetbound/fleetbound/colgen"
	"github.com/fleetbound/fleetbound/pricing"
	"github.com/fleetbound/fleetbound/pricing/pricingtest"
	"github.com/fleetbound/fleetbound/problem"
)

// task is the pricing problem of one type.
type task struct {
	p *problem.Problem
	d pricing.Duals
	k int
}

// tasks returns the page's example, and then random ones.
func tasks(t *testing.T) []task {
	t.Helper()
	all := []task{{marking.Problem(t, marking.Example()), pricing.Duals{Customer: []float64{0, 18, 20, 22}, Vehicle: []float64{0, 0}}, marking.Truck}}
	for seed := range uint64(12) {
		in, random := marking.Random(seed, 6), rand.New(rand.NewPCG(seed, 4))
		in.VehicleTypes[1].CostPerDistance = new(1.5)
		in.Customers[0].AllowedTypes = []string{"small", "large"}
		d := pricing.Duals{Customer: []float64{0}, Vehicle: []float64{0, -7, 5}}
		for range in.Customers {
			d.Customer = append(d.Customer, 120*random.Float64()-10)
		}
		all = append(all, task{marking.Problem(t, in), d, 1 + int(seed%2)})
	}
	return all
}

// label works out a path's label from its route, without Extend.
func (c task) label(stops []int) *Label {
	if len(stops) == 0 {
		return Start(c.p, c.d, c.k)
	}
	l := &Label{Type: c.k, At: stops[len(stops)-1], Visited: marking.Set(stops), Previous: c.label(stops[:len(stops)-1])}
	l.Cost = c.reducedCost(stops) - c.p.Types[c.k].Rate*c.p.Dist(l.At, 0)
	for _, stop := range stops {
		l.Load += c.p.Demand[stop]
	}
	return l
}

// reducedCost is +Inf for stops that are no feasible elementary route.
func (c task) reducedCost(stops []int) float64 {
	r := problem.Route{Type: c.k, Stops: stops}
	if !c.p.Fits(r) || len(slices.Compact(slices.Sorted(slices.Values(stops)))) < len(stops) {
		return math.Inf(1)
	}
	return c.d.ReducedCost(c.p, r)
}

func (c task) paths() []problem.Route { return marking.Paths(c.p, problem.Route{Type: c.k}) }

func TestExtend(t *testing.T) {
	all := tasks(t)
	marking.Written(t, Extend(all[0].p, all[0].d, all[0].label(nil), 1) != nil, "Extend in labelling.go must return the label of a path with one more customer.")
	for _, c := range all {
		for _, r := range slices.Concat([]problem.Route{{}}, c.paths()) {
			for j := 1; j <= c.p.N; j++ {
				c.checkExtend(t, r.Stops, j)
			}
		}
	}
	marking.Passed(t, "Extend")
}

func (c task) checkExtend(t *testing.T, stops []int, j int) {
	t.Helper()
	from, longer := c.label(stops), slices.Concat(stops, []int{j})
	before, want, feasible := *from, c.label(longer), !math.IsInf(c.reducedCost(longer), 1)
	var fault string
	switch got := Extend(c.p, c.d, from, j); {
	case *from != before:
		fault = "changes the old label, which other paths still need"
	case got == nil && feasible:
		fault = "gives nil, but is feasible. A vehicle may be exactly full"
	case got == nil:
	case !feasible:
		fault = "must give nil. Check Visited, the capacity and Serves"
	case !marking.Equal(got.Cost, want.Cost):
		fault = fmt.Sprintf("gives the cost %.2f, and should give %.2f. Add Rate times the distance, and take off the dual of j", got.Cost, want.Cost)
	case got.Type != c.k || got.At != j || got.Load != want.Load || got.Visited != want.Visited || got.Previous != from:
		want.Previous = from
		fault = fmt.Sprintf("gives %+v, and should give %+v", *got, *want)
	}
	if fault != "" {
		t.Fatalf("%s, type %d: extending %v to %d %s.", c.p.Instance.Name, c.k, stops, j, fault)
	}
}

// plainlyBetter is the least that a dominance rule must see.
func plainlyBetter(a, b *Label) bool {
	return a.At == b.At && a.Cost < b.Cost-marking.Tolerance && a.Visited|b.Visited == b.Visited
}

// TestDominates accepts any rule that is sound, and at least as strong as the page's.
func TestDominates(t *testing.T) {
	all := tasks(t)
	marking.Written(t, Dominates(all[0].p, all[0].label([]int{1, 2, 3}), all[0].label([]int{2, 1, 3})),
		"Dominates in labelling.go must say when a label makes another needless, as [1 2 3] does [2 1 3] on the page.")
	for _, c := range all {
		var labels []*Label
		for _, r := range c.paths() {
			labels = append(labels, c.label(r.Stops))
		}
		for _, b := range labels {
			finished := append(marking.Paths(c.p, b.Route()), b.Route())
			for _, a := range labels {
				if Dominates(c.p, a, b) {
					c.checkSound(t, a.Route().Stops, b.Route().Stops, finished)
				} else if plainlyBetter(a, b) {
					t.Fatalf("%s: your rule is too weak: %v is cheaper than %v, ends at the same place and has visited no other customer.",
						c.p.Instance.Name, a.Route().Stops, b.Route().Stops)
				}
			}
		}
	}
	marking.Passed(t, "Dominates")
}

// checkSound tries on a each way in which b can be finished.
func (c task) checkSound(t *testing.T, a, b []int, finished []problem.Route) {
	t.Helper()
	for _, r := range finished {
		instead := slices.Concat(a, r.Stops[len(b):])
		if cost := c.reducedCost(instead); cost > c.reducedCost(r.Stops)+marking.Tolerance {
			why := fmt.Sprintf("has %.2f", cost)
			if math.IsInf(cost, 1) {
				why = "is not feasible"
			}
			t.Fatalf("%s: your rule is not sound: it drops %v for %v, but the route %v has the reduced cost %.2f, and %v %s.",
				c.p.Instance.Name, b, a, r.Stops, c.reducedCost(r.Stops), instead, why)
		}
	}
}

func TestSearch(t *testing.T) {
	all := tasks(t)
	marking.Written(t, Search(all[0].p, all[0].d, all[0].k) != nil, "Search in labelling.go must extend labels until none is left, and return those not dominated.")
	for i, c := range all {
		labels, least, name := Search(c.p, c.d, c.k), math.Inf(1), c.p.Instance.Name
		for _, b := range labels {
			if b == nil || b.At == 0 {
				t.Fatalf("%s: return only labels that end at a customer.", name)
			}
			least = min(least, c.reducedCost(b.Route().Stops))
			if a := slices.IndexFunc(labels, func(a *Label) bool { return a != nil && plainlyBetter(a, b) }); a >= 0 {
				t.Fatalf("%s: you kept %v, which %v dominates. Compare each new label with the old ones, both ways.", name, b.Route().Stops, labels[a].Route().Stops)
			}
		}
		if r, want := marking.Cheapest(c.p, c.d, c.paths()); !marking.Equal(least, want) {
			t.Fatalf("%s: your best route has the reduced cost %.2f, but %v has %.2f. Extend every label that you keep, even a dear one.", name, least, r.Stops, want)
		}
		if i == 0 {
			fmt.Printf("%s: %d labels are left of %d paths, and the least reduced cost is %.2f\n", name, len(labels), len(c.paths()), least)
		}
	}
	pricingtest.Check(t, NewPricer)

	p := marking.Problem(t, marking.Limited(1, 10))
	got, want := bound(t, p, NewPricer), bound(t, p, pricing.NewElementary)
	if !marking.Equal(got/want, 1) {
		t.Fatalf("%s: column generation ends at %.2f with your pricer, and at %.2f with the library's.", p.Instance.Name, got, want)
	}
	fmt.Printf("%s: column generation with your pricer proves the bound %.2f\n", p.Instance.Name, got)
	marking.Passed(t, "Search")
}

func bound(t *testing.T, p *problem.Problem, newPricer func(*problem.Problem) (pricing.Pricer, error)) float64 {
	t.Helper()
	pricer, err := newPricer(p)
	marking.Must(t, err)
	master, err := colgen.NewMaster(p, nil, colgen.MasterOptions{})
	marking.Must(t, err)
	defer master.Close()
	result, err := colgen.Run(t.Context(), master, pricer, nil)
	if err != nil {
		t.Fatalf("%s: column generation fails: %v", p.Instance.Name, err)
	}
	return result.Bound
}
