// Package clp solves linear programs with COIN-OR's CLP, set up for a column generation
// master that is changed a little and solved again thousands of times.
//
// Tolerances are absolute, about 1e-7, and nothing is scaled, so costs and coefficients
// should be within a few powers of ten of 1. Optimal is returned only for a solution whose
// values and prices pass a check of their own, and Infeasible only for crossed bounds or with
// a checked Farkas certificate.
//
// An exception or a failed assertion in any call breaks the program: from then on Solve is an
// error, changes are ignored, and all values are zero.
package clp

/*
#cgo pkg-config: clp
#cgo CXXFLAGS: -std=c++14
#include "shim.h"
*/
import "C"

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"unsafe"

	"github.com/fleetbound/fleetbound/mip"
	"github.com/fleetbound/fleetbound/mip/internal/native"
)

var errGaveUp = errors.New("CLP could not solve the linear program: its numbers may be too far apart in size, or memory may be short")

type program struct {
	clp           *C.fb_clp
	rows, columns int
}

// New copies the model, which may be empty, into a linear program that the caller must Close.
// As with a slice, an index out of range makes the program's methods panic.
func New(model *mip.Model) mip.LP {
	p := &program{clp: C.fb_clp_new()}
	p.AddRows(model.Rows, make([]mip.Sparse, len(model.Rows)))
	p.AddColumns(model.Columns)
	return p
}

func (p *program) Size() (rows, columns int) { return p.rows, p.columns }

func (p *program) AddColumns(columns []mip.Column) {
	if len(columns) == 0 {
		return
	}
	c := native.PackColumns(columns)
	checkIndices("row", p.rows, c.Index...)
	C.fb_clp_add_columns(p.clp, C.int(len(columns)), doubles(c.Lower), doubles(c.Upper), doubles(c.Cost),
		ints(c.Start), ints(c.Index), doubles(c.Value))
	p.columns += len(columns)
}

func (p *program) AddRows(rows []mip.Row, entries []mip.Sparse) {
	if len(rows) == 0 {
		return
	}
	lower, upper := native.PackRows(rows)
	m := native.Pack(len(rows), func(i int) mip.Sparse { return entries[i] })
	checkIndices("column", p.columns, m.Index...)
	C.fb_clp_add_rows(p.clp, C.int(len(rows)), doubles(lower), doubles(upper),
		ints(m.Start), ints(m.Index), doubles(m.Value))
	p.rows += len(rows)
}

func (p *program) DeleteColumns(indices []int) {
	if which := distinct("column", p.columns, indices); len(which) > 0 {
		C.fb_clp_delete_columns(p.clp, C.int(len(which)), ints(which))
		p.columns -= len(which)
	}
}

func (p *program) DeleteRows(indices []int) {
	if which := distinct("row", p.rows, indices); len(which) > 0 {
		C.fb_clp_delete_rows(p.clp, C.int(len(which)), ints(which))
		p.rows -= len(which)
	}
}

func (p *program) SetCost(column int, cost float64) {
	checkIndices("column", p.columns, column)
	C.fb_clp_set_cost(p.clp, C.int(column), C.double(cost))
}

func (p *program) SetColumnBounds(column int, lower, upper float64) {
	checkIndices("column", p.columns, column)
	C.fb_clp_set_column_bounds(p.clp, C.int(column), C.double(native.Finite(lower)), C.double(native.Finite(upper)))
}

func (p *program) SetRowBounds(row int, lower, upper float64) {
	checkIndices("row", p.rows, row)
	C.fb_clp_set_row_bounds(p.clp, C.int(row), C.double(native.Finite(lower)), C.double(native.Finite(upper)))
}

func (p *program) Solve(ctx context.Context, options mip.LPOptions) (mip.Status, error) {
	select {
	case <-ctx.Done():
		return mip.Stopped, nil
	default:
	}
	stop, release := native.StopFlag(ctx)
	defer release()
	var dual C.int
	if options.Dual {
		dual = 1
	}
	status := C.fb_clp_solve(p.clp, dual, C.int(min(options.MaxIterations, math.MaxInt32)), (*C.int)(stop))
	if status == C.FB_CLP_FAILED {
		return mip.Stopped, errGaveUp
	}
	return mip.Status(status), nil
}

func (p *program) Objective() float64      { return float64(C.fb_clp_objective(p.clp)) }
func (p *program) Iterations() int         { return int(C.fb_clp_iterations(p.clp)) }
func (p *program) Values() []float64       { return fetch(C.fb_clp_values(p.clp), p.columns) }
func (p *program) Duals() []float64        { return fetch(C.fb_clp_duals(p.clp), p.rows) }
func (p *program) ReducedCosts() []float64 { return fetch(C.fb_clp_reduced_costs(p.clp), p.columns) }

// Ray returns the Farkas certificate behind Infeasible, signed like the duals, or nil. It is not part
// of mip.LP; the conformance tests check the verdicts with it.
func (p *program) Ray() []float64 {
	if ray := C.fb_clp_ray(p.clp); ray != nil {
		return fetch(ray, p.rows)
	}
	return nil
}

func (p *program) Basis() mip.Basis {
	basis := mip.Basis{Rows: make([]mip.BasisStatus, p.rows), Columns: make([]mip.BasisStatus, p.columns)}
	C.fb_clp_basis(p.clp, native.Pointer[C.uchar](basis.Rows), native.Pointer[C.uchar](basis.Columns))
	return basis
}

func (p *program) SetBasis(basis mip.Basis) {
	if len(basis.Rows) != p.rows || len(basis.Columns) != p.columns {
		panic(fmt.Sprintf("clp: a basis of %d rows and %d columns for a program of %d and %d",
			len(basis.Rows), len(basis.Columns), p.rows, p.columns))
	}
	C.fb_clp_set_basis(p.clp, native.Pointer[C.uchar](basis.Rows), native.Pointer[C.uchar](basis.Columns))
}

func (p *program) Clone() mip.LP {
	return &program{clp: C.fb_clp_clone(p.clp), rows: p.rows, columns: p.columns}
}

func (p *program) Close() {
	C.fb_clp_free(p.clp)
	*p = program{}
}

// checkIndices turns a caller's mistake into a Go panic, before it can corrupt C's memory.
func checkIndices[I int | int32](kind string, count int, indices ...I) {
	for _, index := range indices {
		if index < 0 || int(index) >= count {
			panic(fmt.Sprintf("clp: %s %d of %d does not exist", kind, index, count))
		}
	}
}

func distinct(kind string, count int, indices []int) []int32 {
	checkIndices(kind, count, indices...)
	which := make([]int32, len(indices))
	for k, index := range indices {
		which[k] = int32(index)
	}
	slices.Sort(which)
	return slices.Compact(which)
}

func fetch(array *C.double, length int) []float64 {
	if array == nil {
		return make([]float64, length)
	}
	return slices.Clone(unsafe.Slice((*float64)(array), length))
}

func doubles(slice []float64) *C.double { return native.Pointer[C.double](slice) }
func ints(slice []int32) *C.int         { return native.Pointer[C.int](slice) }
