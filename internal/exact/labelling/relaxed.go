package labelling

import (
	"slices"

	"github.com/fleetbound/fleetbound/internal/exact/master"
)

// Each resource beyond the main one can multiply the labels by thirty, and often changes the bound little. So a graph
// may leave its secondary resources out, and then has routes that break them. That is a state-space relaxation
// (Christofides, Mingozzi and Toth 1981), as ng-routes are.

// WithoutSecondaryResources returns the relaxation to each type's main resource, to narrow windows, and to what costs money.
func (n *NGGraph) WithoutSecondaryResources() *NGGraph {
	relaxed := n.clone()
	for k, g := range n.graphs {
		if g.mainSuffices {
			without := *g
			without.secondary, without.relaxed = nil, g.secondary
			relaxed.graphs[k] = without.enforcing(func(r *resource) bool { return r.narrowWindows && !g.timed || r.role == earliness })
		}
	}
	return relaxed
}

// EnforceResources returns the graph with the resources that any of the routes breaks, or nil if there are none.
func (n *NGGraph) EnforceResources(routes []*master.Column) *NGGraph {
	enforced := n.clone()
	for _, c := range routes {
		g := enforced.graphs[c.Type]
		if at := firstBroken(g.relaxed, c.Stops); at >= 0 {
			broken := g.relaxed[at]
			enforced.graphs[c.Type] = g.enforcing(func(r *resource) bool { return r == broken || r == broken.partner || r.standsFor != nil })
		}
	}
	if slices.Equal(enforced.graphs, n.graphs) {
		return nil
	}
	return enforced
}

// enforcing returns the graph with some more of the resources that it left out.
func (g *graph) enforcing(wanted func(*resource) bool) *graph {
	with := *g
	with.secondary, with.relaxed = slices.Clone(g.secondary), nil
	for _, r := range g.relaxed {
		if wanted(r) {
			with.secondary = append(with.secondary, r)
		} else {
			with.relaxed = append(with.relaxed, r)
		}
	}
	return &with
}

// firstBroken returns the index of a resource of which a route with no reload takes too much, or −1.
func firstBroken(resources []*resource, stops []int) int {
	if len(resources) == 0 {
		return -1
	}
	used, next, from := make([]float64, len(resources)), make([]float64, len(resources)), origin{}
	for _, to := range append(slices.Clip(stops), 0) {
		for at, r := range resources {
			if next[at] = r.after(used, at, r.use(forward.driven(from, to)), forward, from, to); next[at]+r.toFinish[forward][to] > r.limit {
				return at
			}
		}
		used, next, from = next, used, origin{tail: int16(to)}
	}
	return -1
}
