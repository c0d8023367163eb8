package certify

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/fleetbound/fleetbound/internal/assign"
	"github.com/fleetbound/fleetbound/internal/certificate"
	"github.com/fleetbound/fleetbound/internal/testing/instances"
	"github.com/fleetbound/fleetbound/internal/testing/oracle"
	"github.com/fleetbound/fleetbound/problem"
	"github.com/fleetbound/fleetbound/vrp"
)

// trial is a plan, and a model that supposes a plan of its cost.
type trial struct {
	*rand.Rand
	node
	days problem.Plan
}

func newTrial(t *testing.T, seed uint64) *trial {
	t.Helper()
	rng, random := rand.New(rand.NewPCG(seed, 8)), instances.Random
	if seed%2 == 1 {
		random = instances.RandomMultiTrip
	}
	in := random(rng, 3+rng.IntN(5))
	if seed%4 >= 2 {
		instances.AddClocks(rng, in)
	}
	if seed%8 >= 4 {
		instances.AddLoads(rng, in)
	}
	plan, cost := oracle.Optimum(in)
	if len(plan.Routes) == 0 {
		return nil
	}
	m, err := newModel(in, &certificate.Header{LowerBound: cost*(1+1e-14) + 1e-14})
	if err != nil {
		t.Fatal(err)
	}
	days, err := assign.Import(t.Context(), instances.LayOut(t, in), plan)
	if err != nil {
		t.Fatal(err)
	}
	if slices.ContainsFunc(plan.Routes, func(r vrp.Route) bool { return m.types[r.Type].trips == 1 }) && len(days) < len(plan.Routes) {
		return nil // the model may stand for another plan of the same cost
	}
	m.cores = &cores{used: make(chan struct{}, 1)}
	return &trial{rng, newNode(m, 0, 1e9), days}
}

func (t *trial) subset(first, last int) (set []int) {
	for _, i := range t.Perm(last - first + 1)[:1+t.IntN(last-first+1)] {
		set = append(set, first+i)
	}
	return set
}

func (t *trial) anyLoad() int { return []int{0, t.IntN(len(t.loads)+1) - 1}[t.IntN(2)] }

// step has random prices on the customers, and on one row that is derived as the verifier likes.
func (t *trial) step(kind string) *certificate.Step {
	const size = 1 << 40
	row := certificate.Row{Kind: kind, Dual: t.Int64N(2*size) - size, Types: t.subset(0, len(t.types)-1), Directed: t.IntN(2) == 0, Reload: t.IntN(4) == 0}
	switch kind {
	case certificate.Edge, certificate.Together:
		row.Customers = []int{1 + t.IntN(t.n), 1 + t.IntN(t.n)}
	case certificate.Entries, certificate.Touches, certificate.Fleet:
		row.Customers, row.Unit = t.subset(1, t.n), 1
		if row.Load = t.anyLoad(); row.Load != certificate.FirstVisit {
			row.Unit = max(1, t.loads[row.Load].capacity[t.IntN(len(t.types))]/int64(1+t.IntN(2)))
		}
	case certificate.Unserved:
		row.Customers = t.subset(1, t.n)
	case certificate.RankOne:
		row.Customers, row.Denominator = append(t.subset(1, t.n), t.subset(1, t.n)[:t.IntN(2)]...), 2+t.IntN(3)
		for range row.Customers {
			row.Numerators = append(row.Numerators, 1+t.IntN(row.Denominator-1))
		}
		if t.IntN(2) == 0 {
			row.Memory = &certificate.Memory{Places: t.subset(1, t.n)}
		}
	}
	ceiling, _ := t.ceiling.Float64()
	_, exponent := math.Frexp(ceiling)
	step := &certificate.Step{Scale: 40 - exponent, Rows: []certificate.Row{row}}
	for range t.n {
		step.Duals, step.Neighbours = append(step.Duals, t.Int64N(size)), append(step.Neighbours, t.subset(1, t.n))
	}
	for range t.types {
		step.Counted = append(step.Counted, t.subset(1, t.n))
	}
	return step
}

// drive prices a day arc by arc, as a walk.
func drive(t *testing.T, w *labeller, stops []int) int64 {
	t.Helper()
	l := w.empty[0]
	w.current.use = make([]int64, len(l.use))
	var m move
	for at, stop := range append(slices.Clone(stops), 0) {
		if stop == problem.Reload && at < len(stops) {
			m.reload = true
			continue
		}
		m.to = int16(stop)
		a := slices.IndexFunc(w.into[0][stop], func(a arc) bool { return a.move == m })
		if a < 0 || !w.extend(&l, &w.into[0][stop][a], true) {
			t.Fatalf("the day %v cannot make the move %v", stops, m)
		}
		w.visit(m.to)
		l, _ = w.copyCurrent()
		m = move{from: m.to}
	}
	return l.reduced + w.base
}

// All rests on this: whatever the duals and the row, a plan's reduced costs add up to at most the gap.
func TestAPlanFitsTheGap(t *testing.T) {
	kinds := []string{certificate.Vehicles, certificate.Edge, certificate.Fleet, certificate.Entries, certificate.RankOne, certificate.Unserved}
	priced, tight := map[string]int{}, map[string]int{}
	for seed := range uint64(320) {
		trial := newTrial(t, seed)
		for round := 0; trial != nil && round < 24; round++ {
			kind, b := kinds[round%len(kinds)], &budget{t.Context(), 1e9}
			step := trial.step(kind)
			p, err := trial.newStepDuals(step, b)
			if err != nil {
				continue
			}
			total := int64(0)
			for _, day := range trial.days {
				w := &labeller{stepDuals: p, budget: *b, remainder: make([]uint8, len(p.cuts))}
				if err := w.build(&trial.node, day.Type, step); err != nil {
					t.Fatal(err)
				}
				total += drive(t, w, day.Stops)
			}
			if priced[kind]++; total > p.gap {
				t.Errorf("seed %d: the reduced costs add up to %d, above the room %d, with %+v", seed, total, p.gap, step.Rows[0])
			} else if total > p.gap-1000 {
				tight[kind]++
			}
		}
	}
	for _, kind := range kinds {
		if priced[kind] < 100 || tight[kind] < 20 {
			t.Errorf("%s: only %d rows were priced, and %d were tight", kind, priced[kind], tight[kind])
		}
	}
}

// A list is sound if no route of the plan is missing from it, and if the rows on lists hold too.
func TestAPlanIsListed(t *testing.T) {
	kinds, priced := []string{certificate.Together, certificate.Touches, certificate.RankOne}, 0
	for seed := range uint64(320) {
		trial := newTrial(t, seed)
		if trial == nil {
			continue
		}
		list := trial.step(certificate.Vehicles)
		list.Kind, list.Rows, list.Duals = certificate.List, nil, make([]int64, trial.n)
		enumerated, err := trial.apply(t.Context(), list)
		if err != nil { // cycles that cost nothing
			continue
		}
		n := enumerated[0]
		own := make([][]entry, len(n.types))
		for _, day := range trial.days {
			visited := customers("")
			for _, stop := range day.Stops {
				if stop != problem.Reload {
					visited = visited.with(stop)
				}
			}
			at := slices.IndexFunc(n.routes[day.Type].entries, func(e entry) bool { return e.visited == visited })
			if at < 0 {
				t.Fatalf("seed %d: the day %v is not listed", seed, day)
			}
			own[day.Type] = append(own[day.Type], n.routes[day.Type].entries[at])
		}
		for round := range 12 {
			b := &budget{t.Context(), 1e9}
			step := trial.step(kinds[round%len(kinds)])
			p, err := n.newStepDuals(step, b)
			if err != nil {
				continue
			}
			total, s := int64(0), newScanner(p, n.listScale)
			for k, entries := range own {
				for _, e := range entries {
					total += s.reducedCost(k, e)
				}
			}
			if priced++; total > p.gap {
				t.Errorf("seed %d: the reduced costs add up to %d, above the room %d, with %+v", seed, total, p.gap, step.Rows[0])
			}
		}
	}
	if priced < 500 {
		t.Errorf("only %d rows were priced", priced)
	}
}

func TestTimesRoundsDown(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 9))
	for range 5000 {
		x := math.Ldexp(rng.Float64(), rng.IntN(120)-60)
		by := quotient(exact(math.Ldexp(rng.Float64(), rng.IntN(120)-60)), whole(1+rng.IntN(1000)))
		got, want := newFactor(by).times(x), least(product(by, exact(x)), whole(int64(saturated)))
		if short := difference(want, whole(got)); short.Sign() < 0 || short.Cmp(whole(2)) > 0 {
			t.Fatalf("%v × %v gives %d", x, by, got)
		}
	}
}

func TestADecisionKeepsNoMoreThanItsRow(t *testing.T) {
	m, err := newModel(instances.Town(1, 3), &certificate.Header{Infeasible: true})
	if err != nil {
		t.Fatal(err)
	}
	row := &certificate.Row{Kind: certificate.Visit, Customers: append(make([]int, 0, 1000), 1), Types: make([]int, 1, 1000)}
	children, err := newNode(m, 0, 0).branch(&certificate.Step{Row: row})
	if err != nil || cap(children[0].decisions.row.Customers)+cap(children[0].decisions.row.Types) > 10 {
		t.Errorf("the decision holds on to the decoder's slices, or %v", err)
	}
}
