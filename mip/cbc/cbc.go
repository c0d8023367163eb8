// Package cbc solves integer programs with COIN-OR's CBC. It drives CbcModel itself, because
// CBC's own driver keeps global state, handles SIGINT, and preprocesses the model in ways
// that can lose the optimum.
package cbc

/*
#cgo pkg-config: cbc
#cgo CXXFLAGS: -std=c++14
#include "shim.h"
*/
import "C"

import (
	"context"
	"runtime/cgo"
	"unsafe"

	"github.com/fleetbound/fleetbound/mip"
	"github.com/fleetbound/fleetbound/mip/internal/driver"
	"github.com/fleetbound/fleetbound/mip/internal/native"
)

// Solver is a mip.Solver. Its solves share nothing, and may run at once.
type Solver struct{}

// Solve implements mip.Solver.
func (Solver) Solve(ctx context.Context, model *mip.Model, options mip.Options) (mip.Solution, error) {
	return driver.Solve(ctx, model, options, run)
}

func run(s *driver.Search, stop *int32) (mip.Status, int, error) {
	handle := cgo.NewHandle(s)
	defer handle.Delete()
	doubles, ints, c := native.Pointer[C.double, float64], native.Pointer[C.int, int32], s.Columns
	var nodes C.int
	outcome := C.fb_cbc_solve(driver.Step, C.int(len(s.RowLower)), doubles(s.RowLower), doubles(s.RowUpper),
		C.int(len(c.Cost)), doubles(c.Lower), doubles(c.Upper), doubles(c.Cost), native.Pointer[C.bool](c.Integer),
		ints(c.Start), ints(c.Index), doubles(c.Value),
		C.uintptr_t(handle), C.int(s.MaxNodes()), (*C.int)(stop), &nodes)
	switch outcome {
	case C.FB_CBC_COMPLETE:
		return mip.Optimal, int(nodes), nil
	case C.FB_CBC_STOPPED:
		return mip.Stopped, int(nodes), nil
	}
	return mip.Stopped, int(nodes), driver.ErrGaveUp
}

func searchOf(handle C.uintptr_t) *driver.Search { return cgo.Handle(handle).Value().(*driver.Search) }

//export fb_cbc_cutoff
func fb_cbc_cutoff(handle C.uintptr_t) C.double { return C.double(searchOf(handle).Cutoff()) }

//export fb_cbc_root
func fb_cbc_root(handle C.uintptr_t, bound C.double) C.bool {
	return C.bool(searchOf(handle).Root(float64(bound)))
}

//export fb_cbc_offer
func fb_cbc_offer(handle C.uintptr_t, values *C.double) C.bool {
	s := searchOf(handle)
	return C.bool(s.Offer(unsafe.Slice((*float64)(values), len(s.Columns.Cost))))
}
