package formulations

import (
	"context"
	"errors"
	"fmt"

	"github.com/fleetbound/fleetbound/formulations/internal/golden"
	"github.com/fleetbound/fleetbound/internal/rules"
	"github.com/fleetbound/fleetbound/problem"
)

// GoldenPathBound returns the lower bound of Golden, Assad, Levy and Gheysens (1984) on the cost of every
// plan. It serves the units of demand from the farthest to the nearest. Each vehicle pays its fixed cost
// and the round trip to its farthest unit, and a shortest path picks the vehicles.
//
// It needs closed routes of one trip, symmetric distances, one cost per distance, and no shortcut from
// the depot by way of a customer. The error names what is missing, or is that of ctx.
func GoldenPathBound(ctx context.Context, p *problem.Problem) (float64, error) {
	if obstacle := rules.GoldenPathObstacle(p); obstacle != "" {
		return 0, fmt.Errorf("the path bound cannot handle %s", obstacle)
	}
	return golden.Path(ctx, p)
}

// GoldenTreeBound returns that paper's other lower bound. It is the least, over the number of vehicles m,
// of their fixed costs, twice the m shortest edges at the depot, and the N − m shortest edges of a
// minimum spanning tree of the customers. The errors are those of [GoldenPathBound], but shortcuts are allowed.
func GoldenTreeBound(ctx context.Context, p *problem.Problem) (float64, error) {
	if obstacle := rules.GoldenObstacle(p); obstacle != "" {
		return 0, fmt.Errorf("the tree bound cannot handle %s", obstacle)
	}
	if p.N == 0 {
		return 0, nil
	}
	return golden.Tree(ctx, p)
}

// GoldenEstimate returns that paper's underestimate, which is no bound: it can exceed the optimum. It is
// the least, over m, of the fixed costs of m vehicles and a 2-optimal tour of m salesmen who ignore capacity.
//
// The errors are those of [GoldenTreeBound]. There is also no estimate for more than 500 customers, or
// if the demand needs more than N/2 vehicles.
func GoldenEstimate(ctx context.Context, p *problem.Problem, seed uint64) (float64, error) {
	if obstacle := rules.GoldenObstacle(p); obstacle != "" {
		return 0, fmt.Errorf("the underestimate cannot handle %s", obstacle)
	}
	if p.N == 0 {
		return 0, nil
	}
	estimate, ok := golden.Underestimate(ctx, p, seed)
	switch {
	case ctx.Err() != nil:
		return 0, ctx.Err()
	case !ok:
		return 0, errors.New("the underestimate needs at most 500 customers, and at least two for each vehicle")
	}
	return estimate, nil
}
