package conformance

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/fleetbound/fleetbound/mip"
	"github.com/fleetbound/fleetbound/mip/backend"
	"github.com/fleetbound/fleetbound/mip/internal/sample"
	"github.com/fleetbound/fleetbound/mip/lpsolve"
)

// tolerance is far above the solvers' errors, and far below the samples' differences.
const tolerance = 1e-6

// seeds is the number of small models in a property test.
const seeds = 900

var inf = math.Inf(1)

func near(a, b float64) bool { return a == b || math.Abs(a-b) <= tolerance }

func eachSolver(t *testing.T, test func(t *testing.T, solver mip.Solver)) {
	for _, name := range backend.Names() {
		solver, err := backend.New(name)
		if err != nil {
			t.Fatal(err)
		}
		t.Run(name, func(t *testing.T) { test(t, solver) })
	}
}

func solve(t *testing.T, solver mip.Solver, model *mip.Model, options mip.Options) mip.Solution {
	t.Helper()
	solution, err := solver.Solve(t.Context(), model, options)
	if err != nil {
		t.Fatal(err)
	}
	return solution
}

// costOf is +Inf for values that break a bound or a row.
func costOf(model *mip.Model, values []float64) float64 {
	cost, activity := 0.0, make([]float64, len(model.Rows))
	for j, c := range model.Columns {
		if values[j] < c.Lower-tolerance || values[j] > c.Upper+tolerance {
			return inf
		}
		cost += c.Cost * values[j]
		for k, i := range c.Entries.Index {
			activity[i] += c.Entries.Value[k] * values[j]
		}
	}
	for i, row := range model.Rows {
		if activity[i] < row.Lower-tolerance || activity[i] > row.Upper+tolerance {
			return inf
		}
	}
	return cost
}

func bruteForce(model *mip.Model, values []float64) float64 {
	if len(values) == len(model.Columns) {
		return costOf(model, values)
	}
	best, column := inf, model.Columns[len(values)]
	for value := column.Lower; value <= column.Upper; value++ {
		best = min(best, bruteForce(model, append(values, value)))
	}
	return best
}

// proven is the cost that a solution claims to be least, or NaN if it claims nothing.
func proven(solution mip.Solution) float64 {
	switch solution.Status {
	case mip.Optimal:
		return solution.Cost
	case mip.Infeasible:
		return inf
	case mip.Unbounded:
		return -inf
	default:
		return math.NaN()
	}
}

func column(cost, lower, upper float64, entries ...float64) mip.Column {
	c := mip.Column{Cost: cost, Lower: lower, Upper: upper, Integer: true}
	for i, value := range entries {
		c.Entries.Append(i, value)
	}
	return c
}

func TestOptimumMatchesBruteForceAtAnyScale(t *testing.T) {
	eachSolver(t, func(t *testing.T, solver mip.Solver) {
		for seed := range uint64(seeds) {
			model, scale := sample.Small(seed), []float64{1, 1e-9, 1e12}[seed%3]
			want := bruteForce(model, nil)
			for j := range model.Columns {
				model.Columns[j].Cost *= scale
			}
			got := solve(t, solver, model, mip.Options{})
			if !near(proven(got)/scale, want) || want < inf && !near(costOf(model, got.Values)/scale, want) {
				t.Fatalf("seed %d: got %+v, want %g: %+v", seed, got, want*scale, model)
			}
		}
	})
}

// Such models once tripped an assertion in OsiClp, which ended the process.
func TestTinyDenseModelsMatchBruteForce(t *testing.T) {
	eachSolver(t, func(t *testing.T, solver mip.Solver) {
		for seed := range uint64(20 * seeds) {
			model := sample.Small(seed)
			if len(model.Rows) != 2 || len(model.Columns) != 2 {
				continue
			}
			if got, want := solve(t, solver, model, mip.Options{}), bruteForce(model, nil); !near(proven(got), want) {
				t.Fatalf("seed %d: got %+v, want %g", seed, got, want)
			}
		}
	})
}

// knapsacks is a model on which CBC uses cuts and strong branching.
func knapsacks(seed uint64) *mip.Model {
	random := rand.New(rand.NewPCG(seed, 4))
	weight := func() float64 { return float64(random.IntN(40)) }
	model := &mip.Model{Rows: []mip.Row{{Upper: 100}, {Upper: 110}, {Lower: 60, Upper: inf}, {Lower: 80, Upper: 90}}}
	for range 11 {
		model.Columns = append(model.Columns, column(10*random.NormFloat64(), 0, 1, weight(), weight(), weight(), weight()))
	}
	return model
}

func TestKnapsacksMatchBruteForce(t *testing.T) {
	eachSolver(t, func(t *testing.T, solver mip.Solver) {
		for seed := range uint64(seeds / 15) {
			model := knapsacks(seed)
			if got, want := solve(t, solver, model, mip.Options{}), bruteForce(model, nil); !near(proven(got), want) {
				t.Fatalf("seed %d: got %+v, want %g", seed, got, want)
			}
		}
	})
}

// bestPartition solves a small set-partitioning model by dynamic programming over subsets.
func bestPartition(model *mip.Model) float64 {
	best := slices.Repeat([]float64{inf}, 1<<len(model.Rows))
	best[0] = 0
	for _, c := range model.Columns {
		mask := 0
		for _, i := range c.Entries.Index {
			mask |= 1 << i
		}
		for set := range best {
			if set&mask == 0 {
				best[set|mask] = min(best[set|mask], best[set]+c.Cost)
			}
		}
	}
	return best[len(best)-1]
}

func TestCutoffAdmitsOnlyCheaperSolutions(t *testing.T) {
	eachSolver(t, func(t *testing.T, solver mip.Solver) {
		for seed := range uint64(seeds / 30) {
			model := sample.Partitioning(seed, 14, 90)
			for j := 0; seed%2 == 0 && j < len(model.Columns); j++ {
				model.Columns[j].Cost = math.Round(10 * model.Columns[j].Cost)
			}
			best := bestPartition(model)
			for cutoff, want := range map[float64]float64{inf: best, best + 1e-7: best, best - 1e-12: inf, -inf: inf} {
				if got := solve(t, solver, model, mip.Options{Cutoff: &cutoff}); !near(proven(got), want) {
					t.Fatalf("seed %d, cutoff %g: got %g, want %g", seed, cutoff, proven(got), want)
				}
			}
		}
	})
}

func TestHardCases(t *testing.T) {
	cases := map[string]struct {
		row     mip.Row
		columns []mip.Column
		want    float64
	}{
		"deep tree":         {mip.Row{Lower: 1, Upper: 1}, []mip.Column{column(1, 0, 999, 200), column(0, 0, 999, -201)}, 200},
		"no whole value":    {mip.Row{Upper: 9}, []mip.Column{column(1, 0.2, 0.8, 1)}, inf},
		"crossed row":       {mip.Row{Lower: 2, Upper: 1}, []mip.Column{column(1, 0, 9, 1)}, inf},
		"free column":       {mip.Row{Lower: -7, Upper: inf}, []mip.Column{column(1, -inf, inf, 2)}, -3},
		"low bound":         {mip.Row{Lower: -7, Upper: inf}, []mip.Column{column(1, -1e7, 5, 2)}, -3},
		"unbounded":         {mip.Row{Upper: 1}, []mip.Column{column(-1, 0, inf, 1), column(0, 0, inf, -1)}, -inf},
		"unbounded, no row": {mip.Row{Upper: 1}, []mip.Column{column(-1, 0, inf), column(1, 0, 1, 1)}, -inf},
		"one huge cost": {
			mip.Row{Lower: 3, Upper: inf},
			[]mip.Column{column(1e9, 0, 1, 3), column(1.0001, 0, 1, 2), column(1, 0, 1, 2), column(1.00005, 0, 1, 2)}, 2.00005,
		},
		"big M": {mip.Row{Lower: 1, Upper: inf}, []mip.Column{column(5, 0, 1, 1e6), column(7, 0, 1, 1)}, 5},
	}
	eachSolver(t, func(t *testing.T, solver mip.Solver) {
		for name, c := range cases {
			ctx, cancel := context.WithTimeout(t.Context(), patience)
			got, err := solver.Solve(ctx, &mip.Model{Rows: []mip.Row{c.row}, Columns: c.columns}, mip.Options{})
			cancel()
			if name == "free column" && solver == (lpsolve.Solver{}) {
				if err == nil {
					t.Error("lp_solve took a free column")
				}
				continue
			}
			if err != nil || !near(proven(got), c.want) {
				t.Errorf("%s: got %+v, %v, want %g", name, got, err, c.want)
			}
		}
	})
}

func TestIncumbentsImproveAndMayLowerTheCutoff(t *testing.T) {
	eachSolver(t, func(t *testing.T, solver mip.Solver) {
		for seed := range uint64(seeds / 60) {
			model := sample.Partitioning(seed, 14, 90)
			best := bestPartition(model)
			for lowered, want := range map[float64]float64{inf: best, best + 1e-4: best, best - 1e-4: inf} {
				last, cutoff := inf, inf
				got := solve(t, solver, model, mip.Options{Incumbent: func(values []float64, cost float64) float64 {
					if cost >= cutoff || !near(costOf(model, values), cost) {
						t.Errorf("seed %d: incumbent %g with cutoff %g", seed, cost, cutoff)
					}
					last, cutoff = cost, min(cost, lowered)
					return lowered
				}})
				if !near(proven(got), want) || got.Cost != last {
					t.Fatalf("seed %d, lowered to %g: got %+v after %g, want %g", seed, lowered, got, last, want)
				}
			}
		}
	})
}

func TestRootGetsTheRelaxationAndMayStop(t *testing.T) {
	model := sample.Partitioning(1, 14, 90)
	want := relaxation(t, model)
	eachSolver(t, func(t *testing.T, solver mip.Solver) {
		for goOn, status := range map[bool]mip.Status{true: mip.Optimal, false: mip.Stopped} {
			var bounds []float64
			got := solve(t, solver, model, mip.Options{Root: func(bound float64) bool {
				bounds = append(bounds, bound)
				return goOn
			}})
			if got.Status != status || len(bounds) != 1 || !near(bounds[0], want) {
				t.Errorf("going on %v: status %v, bounds %v, want %g", goOn, got.Status, bounds, want)
			}
		}
	})
}

func TestNodeLimitNeverFakesAProof(t *testing.T) {
	eachSolver(t, func(t *testing.T, solver mip.Solver) {
		for seed := range uint64(seeds / 30) {
			model := sample.Partitioning(seed, 14, 90)
			got := solve(t, solver, model, mip.Options{MaxNodes: 1 + int(seed%5)})
			if want := bestPartition(model); got.Status != mip.Stopped && !near(proven(got), want) {
				t.Fatalf("seed %d: got %+v, want %g", seed, got, want)
			}
		}
	})
}

func TestBadInputIsNamed(t *testing.T) {
	cases := map[string]mip.Column{
		"column 0 has the cost NaN":         column(math.NaN(), 0, 1),
		"row 1, which does not exist":       column(1, 0, 1, 1, 1),
		"column 0 has the entry +Inf":       column(1, 0, 1, inf),
		"column 0 has two entries in row 0": {Entries: mip.Sparse{Index: []int32{0, 0}, Value: []float64{1, 1}}},
	}
	eachSolver(t, func(t *testing.T, solver mip.Solver) {
		for want, c := range cases {
			_, err := solver.Solve(t.Context(), &mip.Model{Rows: []mip.Row{{}}, Columns: []mip.Column{c}}, mip.Options{})
			if err == nil || !strings.Contains(err.Error(), want) {
				t.Errorf("got %v, want %q", err, want)
			}
		}
	})
	if _, err := backend.New("simplex"); err == nil || !strings.Contains(err.Error(), "auto, lpsolve, cbc") {
		t.Errorf("an unknown solver gave %v", err)
	}
}
