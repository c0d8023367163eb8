package conformance

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/fleetbound/fleetbound/mip"
	"github.com/fleetbound/fleetbound/mip/clp"
	"github.com/fleetbound/fleetbound/mip/internal/sample"
)

func solveLP(t *testing.T, lp mip.LP, options mip.LPOptions) mip.Status {
	t.Helper()
	status, err := lp.Solve(t.Context(), options)
	if err != nil {
		t.Error(err)
	}
	return status
}

func relaxation(t *testing.T, model *mip.Model) float64 {
	lp := clp.New(model)
	defer lp.Close()
	return proven(mip.Solution{Status: solveLP(t, lp, mip.LPOptions{}), Cost: lp.Objective()})
}

// lagrangian is the bound that any duals give, with the costs multiplied by weight.
func lagrangian(model *mip.Model, duals []float64, weight float64) (bound float64, reduced []float64) {
	add := func(price, lower, upper float64) {
		if math.Abs(price) > tolerance/100 {
			bound += min(price*lower, price*upper)
		}
	}
	for i, row := range model.Rows {
		add(duals[i], row.Lower, row.Upper)
	}
	for _, c := range model.Columns {
		price := weight * c.Cost
		for k, i := range c.Entries.Index {
			price -= duals[i] * c.Entries.Value[k]
		}
		add(price, c.Lower, c.Upper)
		reduced = append(reduced, price)
	}
	return bound, reduced
}

// checkCertificate solves lp, and proves its verdict on the model by duality.
func checkCertificate(t *testing.T, seed uint64, lp mip.LP, model *mip.Model, dual bool) {
	t.Helper()
	switch status := solveLP(t, lp, mip.LPOptions{Dual: dual}); status {
	case mip.Optimal:
		bound, reduced := lagrangian(model, lp.Duals(), 1)
		cost := costOf(model, lp.Values())
		if !near(bound, cost) || !near(lp.Objective(), cost) || !slices.EqualFunc(reduced, lp.ReducedCosts(), near) {
			t.Fatalf("seed %d: objective %g, cost %g, bound %g: %+v", seed, lp.Objective(), cost, bound, model)
		}
	case mip.Infeasible:
		ray := lp.(interface{ Ray() []float64 }).Ray()
		if bound, _ := lagrangian(model, ray, 0); bound < tolerance {
			t.Fatalf("seed %d: the ray %v proves nothing: %+v", seed, ray, model)
		}
	default:
		t.Fatalf("seed %d: status %v: %+v", seed, status, model)
	}
}

// edit makes one random change to both lp and its model.
func edit(random *rand.Rand, lp mip.LP, model *mip.Model) {
	rows, columns := lp.Size()
	number := func() float64 { return float64(random.IntN(9) - 4) }
	i, j, low := random.IntN(max(rows, 1)), random.IntN(max(columns, 1)), number()
	switch kind := random.IntN(8); {
	case kind == 0:
		row, entries := mip.Row{Lower: low, Upper: inf}, mip.Sparse{}
		for j := range columns {
			value := number()
			entries.Append(j, value)
			model.Columns[j].Entries.Append(rows, value)
		}
		model.Rows = append(model.Rows, row)
		lp.AddRows([]mip.Row{row}, []mip.Sparse{entries})
	case kind == 1:
		c := column(number(), -2, 5)
		for i := range rows {
			c.Entries.Append(i, number())
		}
		model.Columns = append(model.Columns, c)
		lp.AddColumns([]mip.Column{c})
	case kind == 2 && rows > 0:
		deleteRow(model, i)
		lp.DeleteRows([]int{i})
	case kind == 3 && columns > 0:
		model.Columns = slices.Delete(model.Columns, j, j+1)
		lp.DeleteColumns([]int{j})
	case kind == 4 && columns > 0:
		model.Columns[j].Cost = low
		lp.SetCost(j, low)
	case kind == 5 && columns > 0:
		model.Columns[j].Lower, model.Columns[j].Upper = low, low+math.Abs(number())
		lp.SetColumnBounds(j, low, model.Columns[j].Upper)
	case kind == 6 && rows > 0:
		model.Rows[i] = mip.Row{Lower: -inf, Upper: low}
		lp.SetRowBounds(i, -inf, low)
	default:
		lp.AddRows(nil, nil)
		lp.AddColumns(nil)
		lp.DeleteRows(nil)
		lp.DeleteColumns(nil)
		lp.SetBasis(lp.Basis())
	}
}

func deleteRow(model *mip.Model, row int) {
	model.Rows = slices.Delete(model.Rows, row, row+1)
	for j, c := range model.Columns {
		var kept mip.Sparse
		for k, i := range c.Entries.Index {
			if int(i) < row {
				kept.Append(int(i), c.Entries.Value[k])
			} else if int(i) > row {
				kept.Append(int(i)-1, c.Entries.Value[k])
			}
		}
		model.Columns[j].Entries = kept
	}
}

func TestEveryVerdictHasACertificateThroughEdits(t *testing.T) {
	for seed := range uint64(seeds / 3) {
		model, random := sample.Small(seed), rand.New(rand.NewPCG(seed, 2))
		lp := clp.New(model)
		for range 12 {
			checkCertificate(t, seed, lp, model, random.IntN(2) == 0)
			for range 1 + random.IntN(2) {
				edit(random, lp, model)
			}
			if random.IntN(4) == 0 {
				original := lp
				lp = lp.Clone()
				original.Close()
			}
		}
		lp.Close()
	}
}

func TestAllSolversAgreeOnLinearPrograms(t *testing.T) {
	eachSolver(t, func(t *testing.T, solver mip.Solver) {
		for seed := range uint64(seeds / 3) {
			model := sample.Small(seed)
			for j := range model.Columns {
				model.Columns[j].Integer = false
				if seed%2 == 0 && j%2 == 0 {
					model.Columns[j].Upper = inf
				}
			}
			if got, want := solve(t, solver, model, mip.Options{}), relaxation(t, model); !near(proven(got), want) {
				t.Fatalf("seed %d: got %+v, CLP has %g: %+v", seed, got, want, model)
			}
		}
	})
}

func TestStrongBranchingBoundsAndRestores(t *testing.T) {
	model := sample.Partitioning(1, 60, 1500)
	lp := clp.New(model)
	defer lp.Close()
	checkCertificate(t, 1, lp, model, false)
	root, basis, stops := lp.Objective(), lp.Basis(), 0
	for j, value := range lp.Values() {
		if value < 0.1 || value > 0.9 {
			continue
		}
		lp.SetColumnBounds(j, 1, inf)
		if solveLP(t, lp, mip.LPOptions{Dual: true, MaxIterations: 5}) == mip.Stopped {
			stops++
		}
		early, pivots := lp.Objective(), lp.Iterations()
		solveLP(t, lp, mip.LPOptions{Dual: true})
		if pivots > 5 || early <= root || early > lp.Objective()+1e-3 {
			t.Errorf("column %d: %g after %d pivots, on the way from %g to %g", j, early, pivots, root, lp.Objective())
		}
		lp.SetColumnBounds(j, 0, inf)
		lp.SetBasis(basis)
		clone := lp.Clone()
		if solveLP(t, clone, mip.LPOptions{Dual: j%2 == 0}); clone.Iterations() > 0 || !near(clone.Objective(), root) {
			t.Errorf("column %d: the restored basis took %d pivots to %g", j, clone.Iterations(), clone.Objective())
		}
		clone.Close()
	}
	if stops == 0 {
		t.Error("the iteration limit stopped no solve")
	}
}

func TestDeletingKeepsTheBasis(t *testing.T) {
	lp := clp.New(sample.Partitioning(2, 30, 300))
	defer lp.Close()
	solveLP(t, lp, mip.LPOptions{})
	want := lp.Basis()
	var idle []int
	for j, status := range want.Columns {
		if status != mip.Basic {
			idle = append(idle, j)
		}
	}
	want.Columns = slices.Repeat([]mip.BasisStatus{mip.Basic}, len(want.Columns)-len(idle))
	lp.AddRows([]mip.Row{{Upper: 1}}, []mip.Sparse{{}})
	lp.DeleteColumns(idle)
	lp.DeleteRows([]int{30, 30})
	if diff := cmp.Diff(want, lp.Basis()); diff != "" {
		t.Error(diff)
	}
	if status := solveLP(t, lp, mip.LPOptions{}); status != mip.Optimal || lp.Iterations() > 0 {
		t.Errorf("status %v after %d pivots", status, lp.Iterations())
	}
}
