package clp_test

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/fleetbound/fleetbound/mip"
	"github.com/fleetbound/fleetbound/mip/clp"
	"github.com/fleetbound/fleetbound/mip/internal/sample"
)

var masterSizes = []struct {
	name          string
	rows, columns int
}{{"75x3000", 75, 3000}, {"200x8000", 200, 8000}}

func solve(tb testing.TB, lp mip.LP, options mip.LPOptions) mip.Status {
	tb.Helper()
	status, err := lp.Solve(tb.Context(), options)
	if err != nil {
		tb.Fatal(err)
	}
	return status
}

// pricedBatches replays column generation over a pool, and returns the columns of each round.
func pricedBatches(b *testing.B, pool *mip.Model) (batches [][]mip.Column) {
	b.Helper()
	lp := clp.New(&mip.Model{Rows: pool.Rows})
	defer lp.Close()
	for batch := pool.Columns[:len(pool.Rows)]; len(batch) > 0; {
		batches = append(batches, batch)
		lp.AddColumns(batch)
		solve(b, lp, mip.LPOptions{})
		duals := lp.Duals()
		reduced := func(c mip.Column) float64 {
			for _, i := range c.Entries.Index {
				c.Cost -= duals[i]
			}
			return c.Cost
		}
		batch = slices.DeleteFunc(slices.Clone(pool.Columns), func(c mip.Column) bool { return reduced(c) > -1e-5 })
		slices.SortFunc(batch, func(x, y mip.Column) int { return cmp.Compare(reduced(x), reduced(y)) })
		batch = batch[:min(100, len(batch))]
	}
	return batches
}

// cutOff returns a dense row that the values violate: the columns that touch a random few
// rows must sum to the next whole number.
func cutOff(random *rand.Rand, model *mip.Model, values []float64) ([]mip.Row, []mip.Sparse) {
	set := model.Columns[random.IntN(len(model.Columns))].Entries.Index
	var entries mip.Sparse
	sum := 0.0
	for j, column := range model.Columns {
		if slices.ContainsFunc(column.Entries.Index, func(i int32) bool { return slices.Contains(set, i) }) {
			entries.Append(j, 1)
			sum += values[j]
		}
	}
	return []mip.Row{{Lower: math.Ceil(sum - 1e-4), Upper: math.Inf(1)}}, []mip.Sparse{entries}
}

func BenchmarkAddColumns(b *testing.B) {
	for _, size := range masterSizes {
		b.Run(size.name, func(b *testing.B) {
			pool := sample.Partitioning(1, size.rows, 5*size.columns)
			batches := pricedBatches(b, pool)
			for b.Loop() {
				lp := clp.New(&mip.Model{Rows: pool.Rows, Columns: pool.Columns[:size.columns/2]})
				for _, batch := range batches {
					lp.AddColumns(batch)
					solve(b, lp, mip.LPOptions{})
				}
				lp.Close()
			}
			b.ReportMetric(float64(b.Elapsed().Microseconds())/float64(b.N*len(batches)), "µs/solve")
		})
	}
}

func BenchmarkStrongBranching(b *testing.B) {
	for _, size := range masterSizes {
		b.Run(size.name, func(b *testing.B) {
			model, random := sample.Partitioning(1, size.rows, size.columns), rand.New(rand.NewPCG(1, 1))
			lp := clp.New(model)
			defer lp.Close()
			solve(b, lp, mip.LPOptions{Dual: true})
			for range 20 {
				lp.AddRows(cutOff(random, model, lp.Values()))
				solve(b, lp, mip.LPOptions{Dual: true})
			}
			basis, rows, entries := lp.Basis(), make([][]mip.Row, 16), make([][]mip.Sparse, 16)
			for k := range rows {
				rows[k], entries[k] = cutOff(random, model, lp.Values())
			}
			for b.Loop() {
				for k := range rows {
					lp.AddRows(rows[k], entries[k])
					solve(b, lp, mip.LPOptions{Dual: true, MaxIterations: 30})
					lp.DeleteRows([]int{len(basis.Rows)})
					lp.SetBasis(basis)
				}
			}
			b.ReportMetric(float64(b.Elapsed().Microseconds())/float64(b.N*len(rows)), "µs/solve")
		})
	}
}
