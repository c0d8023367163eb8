package labelling

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/fleetbound/fleetbound/internal/testing/instances"
	"github.com/fleetbound/fleetbound/problem"
	"github.com/fleetbound/fleetbound/vrp"
)

// withWindows has demands of 10 to 19, and windows of a third of the day.
func withWindows(tb testing.TB, rng *rand.Rand, customers int, capacity, day float64) *problem.Problem {
	tb.Helper()
	in := &vrp.Instance{DepotWindow: vrp.Window{Latest: &day}, VehicleTypes: []vrp.VehicleType{{Name: "van", Capacity: capacity}}}
	for i := range customers {
		from := day / 2 * rng.Float64()
		in.Customers = append(in.Customers, vrp.Customer{
			ID: string(rune('a' + i)), Point: vrp.Point{X: 20 * rng.Float64(), Y: 20 * rng.Float64()}, Demand: float64(10 + rng.IntN(10)),
			ServiceTime: 10, Window: vrp.Window{Earliest: from, Latest: new(from + day/3)},
		})
	}
	return instances.LayOut(tb, in)
}

func TestTheMainResourceIsTheLoadOnlyIfThatKeepsRoutesShort(t *testing.T) {
	for _, c := range []struct {
		capacity, day float64
		timed         bool
	}{{100, 1000, false}, {100, 80, true}, {800, 10_000, true}} {
		g := newGraph(withWindows(t, rand.New(rand.NewPCG(1, 1)), 60, c.capacity, c.day), 0)
		if g.timed != c.timed {
			t.Errorf("with a capacity of %v and a day of %v, timed is %t", c.capacity, c.day, g.timed)
		}
	}
}

// Small neighbourhoods leave many labels with an empty ng-memory, and those fill the staircase.
func TestLabellingUnderWindowsFindsTheBestNGRoute(t *testing.T) {
	timed := 0
	const trials = 120
	for seed := range uint64(trials) {
		tr := &trial{T: t, rng: rand.New(rand.NewPCG(seed, 5))}
		tr.problem = withWindows(t, tr.rng, 8, 70, []float64{75, 110, 400}[seed%3])
		n := tr.graph(int(seed / 3 % 3))
		if n.graphs[0].timed {
			timed++
			// The load is then the only secondary resource, so that the staircase has levels.
			n = n.WithoutSecondaryResources()
			n.graphs[0] = n.graphs[0].enforcing(func(r *resource) bool { return r.role == noRole })
		}
		tr.listNGRoutes(n, nil)
		for _, cuts := range []int{0, 0, 0, 0, 4, 4} {
			duals := randomDuals(tr.rng, tr.problem, cuts)
			if got, want := n.Price(t.Context(), duals, exact).Least, least(duals, tr.routes); math.Abs(got-want) > 1e-8 {
				t.Errorf("seed %d: the least reduced cost is %v; enumeration gives %v", seed, got, want)
			}
			n.forEachType(t.Context(), duals, exact, tr.checkStaircases)
		}
	}
	if timed < trials/4 || timed > 3*trials/4 {
		t.Errorf("the time is the main resource in %d of %d trials", timed, trials)
	}
}

// checkStaircases requires a stored label behind each entry, which dominates all that the entry stands for.
func (tr *trial) checkStaircases(l *labeller) {
	l.labelToMidpoint()
	for _, v := range slices.Concat(l.sides[forward].vertices, l.sides[backward].vertices) {
		for at, cost := range v.stairs.cost {
			use, level := v.stairs.from+int32(at/v.stairs.levels)<<v.stairs.shift, float64(at%v.stairs.levels)
			justified := math.IsInf(cost, 1)
			for k, label := range v.labels {
				justified = justified || label.memory == 0 && label.use <= use && label.cost <= cost &&
					(v.secondary[k]-v.stairs.least)*v.stairs.perLevel <= level
			}
			if !justified {
				tr.Errorf("no label dominates those of cost %v, use %d and level %v", cost, use, level)
				return
			}
		}
	}
}
