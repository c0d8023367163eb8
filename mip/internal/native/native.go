// Package native holds what the bindings to the solvers share: a model in the flat arrays
// that C takes, and a flag through which a context stops C code.
package native

import (
	"context"
	"math"
	"sync/atomic"
	"unsafe"

	"github.com/fleetbound/fleetbound/mip"
)

// Matrix is a list of sparse vectors; vector i fills places Start[i] to Start[i+1]-1.
type Matrix struct {
	Start, Index []int32
	Value        []float64
}

// Pack joins count vectors into a matrix, leaving out zeros.
func Pack(count int, vector func(i int) mip.Sparse) Matrix {
	size := 0
	for i := range count {
		size += len(vector(i).Index)
	}
	m := Matrix{Start: make([]int32, count+1), Index: make([]int32, 0, size), Value: make([]float64, 0, size)}
	for i := range count {
		entries := vector(i)
		for k, value := range entries.Value {
			if value != 0 {
				m.Index = append(m.Index, entries.Index[k])
				m.Value = append(m.Value, value)
			}
		}
		m.Start[i+1] = int32(len(m.Index))
	}
	return m
}

// Columns is a list of columns, an array a field.
type Columns struct {
	Matrix
	Cost, Lower, Upper []float64
	Integer            []bool
}

// PackColumns flattens columns, with Finite bounds.
func PackColumns(columns []mip.Column) Columns {
	n := len(columns)
	packed := Columns{
		Matrix: Pack(n, func(j int) mip.Sparse { return columns[j].Entries }),
		Cost:   make([]float64, n), Lower: make([]float64, n), Upper: make([]float64, n),
		Integer: make([]bool, n),
	}
	for j := range columns {
		c := &columns[j]
		packed.Cost[j], packed.Integer[j] = c.Cost, c.Integer
		packed.Lower[j], packed.Upper[j] = Finite(c.Lower), Finite(c.Upper)
	}
	return packed
}

// PackRows flattens rows into their Finite bounds.
func PackRows(rows []mip.Row) (lower, upper []float64) {
	lower, upper = make([]float64, len(rows)), make([]float64, len(rows))
	for i, row := range rows {
		lower[i], upper[i] = Finite(row.Lower), Finite(row.Upper)
	}
	return lower, upper
}

// Finite turns ±Inf into the largest float, which the solvers read as no bound.
func Finite(bound float64) float64 {
	return max(-math.MaxFloat64, min(bound, math.MaxFloat64))
}

// Pointer gives a slice's array as a pointer to the C type of the same layout.
func Pointer[C, Go any](slice []Go) *C {
	return (*C)(unsafe.Pointer(unsafe.SliceData(slice)))
}

// StopFlag returns a flag that turns from 0 to 1 when ctx ends, so that C code can poll it
// at every pivot without a call into Go. Call release after the solve.
func StopFlag(ctx context.Context) (flag *int32, release func() bool) {
	flag = new(int32)
	return flag, context.AfterFunc(ctx, func() { atomic.StoreInt32(flag, 1) })
}
