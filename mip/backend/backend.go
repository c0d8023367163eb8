// Package backend picks an integer solver by name.
package backend

import (
	"context"
	"fmt"
	"strings"

	"github.com/fleetbound/fleetbound/mip"
	"github.com/fleetbound/fleetbound/mip/cbc"
	"github.com/fleetbound/fleetbound/mip/internal/driver"
	"github.com/fleetbound/fleetbound/mip/lpsolve"
)

// lpsolveMaxColumns is the size up to which lp_solve's quicker start wins. In
// BenchmarkPartitioning it takes about half of CBC's time at 50 columns, but over twice
// CBC's time at 100, and ten times at 500.
const lpsolveMaxColumns = 50

// Names lists the names that New takes, the default first.
func Names() []string { return []string{"auto", "lpsolve", "cbc"} }

// New returns the named solver. The default, "auto" or "", picks one for each model by its size.
func New(name string) (mip.Solver, error) {
	switch name {
	case "", "auto":
		return auto{}, nil
	case "lpsolve":
		return lpsolve.Solver{}, nil
	case "cbc":
		return cbc.Solver{}, nil
	}
	return nil, fmt.Errorf("unknown solver %q: choose from %s", name, strings.Join(Names(), ", "))
}

type auto struct{}

func (auto) Solve(ctx context.Context, model *mip.Model, options mip.Options) (mip.Solution, error) {
	if len(model.Columns) <= lpsolveMaxColumns && !driver.HasFreeColumn(model) {
		return lpsolve.Solver{}.Solve(ctx, model, options)
	}
	return cbc.Solver{}.Solve(ctx, model, options)
}
