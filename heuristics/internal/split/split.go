package split

import (
	"context"
	"iter"
	"slices"

	"github.com/fleetbound/fleetbound/heuristics/internal/fleetrepair"
	"github.com/fleetbound/fleetbound/internal/rules"
	"github.com/fleetbound/fleetbound/problem"
)

// Plans splits each order, which must hold every customer once, and yields the feasible plans.
func Plans(ctx context.Context, p *problem.Problem, orders iter.Seq[[]int]) iter.Seq[problem.Plan] {
	return func(yield func(problem.Plan) bool) {
		fleet := fleetrepair.New(p)
		for order := range orders {
			if plan, ok := fleet.Plan(ctx, newNetwork(p, order).split(ctx)); ok && !yield(plan) {
				return
			}
		}
	}
}

// network is Figure 1 of Golden et al. for one order of the customers. Node k stands for the first k
// of them being served, and each arc for a route.
type network struct {
	p     *problem.Problem
	order []int
	// By position in the order: the distances from the depot, from the customer before, and to the depot.
	out, leg, home []float64
}

func newNetwork(p *problem.Problem, order []int) *network {
	net := &network{p: p, order: order}
	for at, place := range order {
		net.out, net.home = append(net.out, p.Dist(0, place)), append(net.home, p.Dist(place, 0))
		net.leg = append(net.leg, p.Dist(order[max(at-1, 0)], place))
	}
	return net
}

// split cuts the order into consecutive routes at the least cost. If no path serves all the
// customers, the plan is that of a path that gets as far as any found.
func (net *network) split(ctx context.Context) problem.Plan {
	plan := net.shortestPath(ctx)
	if !rules.SuitsFleet(net.p, plan) {
		return net.pathWithinCounts(ctx)
	}
	return plan
}

// arc is a vehicle of one type that serves the customers order[from:to]. Its cost is the
// paper's COST(k, m).
type arc struct {
	from, to, kind int
	cost           float64
}

// arcsFrom yields the routes that start with order[from], once for each type that can drive them.
func (net *network) arcsFrom(from int) iter.Seq[arc] {
	return func(yield func(arc) bool) {
		for k := range net.p.Types {
			t := &net.p.Types[k]
			load, outward, service := int64(0), 0.0, 0.0
			for at := from; at < len(net.order) && t.Max > 0; at++ {
				outward += net.leg[at]
				if at == from {
					outward = net.out[at]
				}
				place := net.order[at]
				load, service = load+net.p.Demand[place], service+net.p.Service[place]
				if load > t.Capacity || !t.Serves[place] || !t.FitsDay(outward, service) {
					break
				}
				length := outward + net.home[at]
				if t.FitsDay(length, service) && !yield(arc{from, at + 1, k, t.Fixed + t.Rate*length}) {
					return
				}
			}
		}
	}
}

// path is a way through the network, by its last arc.
type path struct {
	last   arc
	before *path // nil for the empty path
	cost   float64
}

func (end *path) plan(order []int) problem.Plan {
	var plan problem.Plan
	for at := end; at.before != nil; at = at.before {
		plan = append(plan, problem.Route{Type: at.last.kind, Stops: order[at.last.from:at.last.to:at.last.to]})
	}
	slices.Reverse(plan)
	return plan
}

// shortestPath is the paper's partition, in which no type runs out. As all arcs point forward,
// the nodes are settled in order. Once ctx ends it goes on only from the farthest node reached,
// which completes a path in linear time.
func (net *network) shortestPath(ctx context.Context) problem.Plan {
	best, farthest := make([]path, len(net.order)+1), 0
	for node := 0; node <= farthest; node++ {
		from := &best[node]
		if node > 0 && from.before == nil || node < farthest && ctx.Err() != nil {
			continue
		}
		for a := range net.arcsFrom(node) {
			if cost := from.cost + a.cost; best[a.to].before == nil || cost < best[a.to].cost {
				best[a.to], farthest = path{a, from, cost}, max(farthest, a.to)
			}
		}
	}
	return best[farthest].plan(net.order)
}
