// Package sample makes seeded models for the solvers' tests and benchmarks.
package sample

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/fleetbound/fleetbound/mip"
)

// Partitioning returns a model like a route pool: a row for each of some points in a square,
// and integer columns that each tour up to about a dozen points near each other. Column i
// serves point i alone, so the model is feasible.
func Partitioning(seed uint64, rows, columns int) *mip.Model {
	random := rand.New(rand.NewPCG(seed, 0))
	model := &mip.Model{}
	points := make([]complex128, rows)
	for i := range points {
		points[i] = complex(random.Float64()-0.5, random.Float64()-0.5)
		model.Rows = append(model.Rows, mip.Row{Lower: 1, Upper: 1})
	}
	for i := range rows {
		model.Columns = append(model.Columns, tour(points, []int{i}))
	}
	nearest := make([][]int, rows)
	for i := range nearest {
		nearest[i] = random.Perm(rows)
		slices.SortFunc(nearest[i], func(a, b int) int {
			return cmp.Compare(length(points[a]-points[i]), length(points[b]-points[i]))
		})
	}
	for len(model.Columns) < columns {
		stops := []int{random.IntN(rows)}
		for size := min(rows, 4+random.IntN(9)); len(stops) < size; {
			next := nearest[stops[len(stops)-1]][int(5*random.ExpFloat64())%rows]
			if !slices.Contains(stops, next) {
				stops = append(stops, next)
			}
		}
		model.Columns = append(model.Columns, tour(points, stops))
	}
	return model
}

func tour(points []complex128, stops []int) mip.Column {
	column := mip.Column{Cost: 1, Upper: math.Inf(1), Integer: true}
	var at complex128
	for _, stop := range stops {
		column.Entries.Append(stop, 1)
		column.Cost += length(points[stop] - at)
		at = points[stop]
	}
	column.Cost += length(at)
	return column
}

func length(z complex128) float64 { return math.Hypot(real(z), imag(z)) }

// Small returns an integer program of up to 4 rows and 6 columns, possibly none, with every
// kind of row, small whole coefficients and finite column bounds. Many are infeasible.
func Small(seed uint64) *mip.Model {
	random := rand.New(rand.NewPCG(seed, 1))
	between := func(low, high int) float64 { return float64(low + random.IntN(high-low+1)) }
	model := &mip.Model{}
	for range random.IntN(5) {
		low, inf := between(-4, 4), math.Inf(1)
		kinds := []mip.Row{
			{Lower: low, Upper: low}, {Lower: low, Upper: low + between(1, 5)},
			{Lower: low, Upper: inf}, {Lower: -inf, Upper: low}, {Lower: -inf, Upper: inf},
		}
		model.Rows = append(model.Rows, kinds[random.IntN(len(kinds))])
	}
	fraction := between(0, 1)
	for range random.IntN(7) {
		column := mip.Column{Cost: between(-9, 9) + fraction*random.Float64(), Lower: between(-2, 1), Integer: true}
		column.Upper = column.Lower + between(0, 3)
		for i := range model.Rows {
			if random.IntN(4) > 0 {
				column.Entries.Append(i, between(-5, 5))
			}
		}
		model.Columns = append(model.Columns, column)
	}
	return model
}
