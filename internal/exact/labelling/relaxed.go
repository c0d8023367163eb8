package labelling

import (
	"slices"

	"github.com/fleetbound/fleetbound/internal/exact/master"
)

// Each resource beyond the main one can multiply the labels by thirty, and often changes the bound little. So a graph
// may leave its secondary resources out, and then has routes that break them. That is a state-space relaxation
// (Christofides, Mingozzi and Toth 1981), as ng-routes are.

// WithoutSecondaryResources returns the relaxation to each type's main resource.
func (n *NGGraph) WithoutSecondaryResources() *NGGraph {
	relaxed := n.clone()
	for k, g := range n.graphs {
		if g.mainSuffices {
			without := *g
			without.secondary, without.relaxed, relaxed.graphs[k] = nil, g.secondary, &without
		}
	}
	return relaxed
}

// EnforceResources returns the graph with all resources for each type of which a route breaks one, or nil if there is
// no such route.
func (n *NGGraph) EnforceResources(routes []*master.Column) *NGGraph {
	enforced := n.clone()
	for _, c := range routes {
		if g := n.graphs[c.Type]; !within(g.relaxed, c.Stops) {
			with := *g
			with.secondary, with.relaxed, enforced.graphs[c.Type] = g.relaxed, nil, &with
		}
	}
	if slices.Equal(enforced.graphs, n.graphs) {
		return nil
	}
	return enforced
}

// within reports whether a route with no reload is within the resources' limits.
func within[Stop int | uint16](resources []*resource, stops []Stop) bool {
	for _, r := range resources {
		used, from := 0.0, 0
		for _, to := range stops {
			used, from = used+r.use(master.Move{From: from, To: int(to)}), int(to)
		}
		if used+r.use(master.Move{From: from}) > r.limit {
			return false
		}
	}
	return true
}
