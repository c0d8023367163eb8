// Package lpsolve solves integer programs with lp_solve 5.5: a depth-first branch and bound
// without cuts, which starts quickly and suits small models.
package lpsolve

/*
#cgo linux LDFLAGS: -llpsolve55 -lcolamd -lm -ldl
#cgo darwin LDFLAGS: -llpsolve55
#cgo darwin,arm64 CFLAGS: -I/opt/homebrew/include
#cgo darwin,arm64 LDFLAGS: -L/opt/homebrew/lib
#cgo darwin,amd64 CFLAGS: -I/usr/local/include
#cgo darwin,amd64 LDFLAGS: -L/usr/local/lib
#include "shim.h"
*/
import "C"

import (
	"context"
	"errors"
	"runtime/cgo"
	"unsafe"

	"github.com/fleetbound/fleetbound/mip"
	"github.com/fleetbound/fleetbound/mip/internal/driver"
	"github.com/fleetbound/fleetbound/mip/internal/native"
)

// Solver is a mip.Solver. Its solves share nothing, and may run at once.
type Solver struct{}

// Solve implements mip.Solver. It refuses a model with a column that has no lower bound: lp_solve
// splits such a column in two, and may then branch on the halves for ever.
func (Solver) Solve(ctx context.Context, model *mip.Model, options mip.Options) (mip.Solution, error) {
	if driver.HasFreeColumn(model) {
		return mip.Solution{}, errors.New("lp_solve needs a lower bound on every column; use CBC for this model")
	}
	return driver.Solve(ctx, model, options, run)
}

func run(s *driver.Search, stop *int32) (mip.Status, int, error) {
	handle := cgo.NewHandle(s)
	defer handle.Delete()
	doubles, ints, c := native.Pointer[C.double, float64], native.Pointer[C.int, int32], s.Columns
	var nodes C.int
	outcome := C.fb_lpsolve_solve(C.int(len(s.RowLower)), doubles(s.RowLower), doubles(s.RowUpper),
		C.int(len(c.Cost)), doubles(c.Lower), doubles(c.Upper), doubles(c.Cost), native.Pointer[C.bool](c.Integer),
		ints(c.Start), ints(c.Index), doubles(c.Value),
		C.uintptr_t(handle), C.int(s.MaxNodes()), (*C.int)(stop), &nodes)
	switch outcome {
	case C.FB_LPSOLVE_COMPLETE:
		return mip.Optimal, int(nodes), nil
	case C.FB_LPSOLVE_STOPPED:
		return mip.Stopped, int(nodes), nil
	}
	return mip.Stopped, int(nodes), driver.ErrGaveUp
}

func searchOf(handle C.uintptr_t) *driver.Search { return cgo.Handle(handle).Value().(*driver.Search) }

//export fb_lpsolve_cutoff
func fb_lpsolve_cutoff(handle C.uintptr_t) C.double { return C.double(searchOf(handle).Cutoff()) }

//export fb_lpsolve_root
func fb_lpsolve_root(handle C.uintptr_t, bound C.double) C.bool {
	return C.bool(searchOf(handle).Root(float64(bound)))
}

//export fb_lpsolve_offer
func fb_lpsolve_offer(handle C.uintptr_t, values *C.double) C.bool {
	s := searchOf(handle)
	return C.bool(s.Offer(unsafe.Slice((*float64)(values), len(s.Columns.Cost))))
}
