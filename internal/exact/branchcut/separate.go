package branchcut

import (
	"context"
	"slices"

	"github.com/fleetbound/fleetbound/internal/exact/cuts"
	"github.com/fleetbound/fleetbound/internal/exact/edgecuts"
	"github.com/fleetbound/fleetbound/internal/exact/edgelp"
	"github.com/fleetbound/fleetbound/internal/exact/labelling"
	"github.com/fleetbound/fleetbound/internal/exact/master"
	"github.com/fleetbound/fleetbound/problem"
	"github.com/fleetbound/fleetbound/vrp"
)

// separate returns violated cuts, or none if it is time to branch.
func (s *nodeSolver) separate(ctx context.Context) (found []*edgelp.Row) {
	p, x := s.proof.problem, s.x
	count := 10 + p.N/5
	support := supportOf(p, x)
	add := func(rows []*master.Row) {
		for _, row := range rows {
			found = append(found, edgelp.FromMaster(p, row))
		}
	}
	add(cuts.Subtours(support))
	s.Work += labelling.Work(400 * len(x.Edges))
	// Subtours can take many rounds to pay, where customers are close together.
	patience := 1
	if len(found) > 0 {
		patience = 4
	}
	connected := len(found) == 0
	// On a large problem the last subtours gain so little that the root would end before its first comb.
	const large = 200
	if connected && p.N > large && !s.node.combed {
		s.node.combed, s.values = true, s.values[len(s.values)-1:]
	}
	if s.tailingOff(patience) && !isIntegral(x) {
		return nil
	}
	if s.proof.limited {
		add(cuts.Capacity(ctx, support, true, count))
		s.Work += labelling.Work(80 * p.N * p.N)
	}
	if len(p.Types) > 1 {
		found = append(found, edgecuts.Connectivity(p, x, count)...)
	}
	found = append(found, edgecuts.Multistars(p, x, s.proof.resources, count)...)
	if p.Windows || !p.Symmetric && slices.Contains(p.Rules, vrp.RulePickups) {
		found = append(found, edgecuts.Tournaments(p, x, count)...)
		s.Work += labelling.Work(2000 * len(x.Edges))
	}
	if connected && len(found) < count/2 && !p.Optional {
		const orders = 2
		found = append(found, edgecuts.Combs(ctx, p, x, s.rng, orders, count)...)
		s.Work += labelling.Work(orders * 1000 * len(x.Edges))
	}
	return found
}

func supportOf(p *problem.Problem, x *edgelp.Solution) *cuts.Support {
	support := cuts.NewSupport(p)
	for at, e := range x.Edges {
		support.Add(e.Type, e.From, e.To, x.Values[at])
	}
	return support
}

// tailingOff reports whether the last rounds of cuts have closed too little of the gap. The root's cuts serve all
// nodes, so it goes on for longer. A fractional fleet is branched on soon.
func (s *nodeSolver) tailingOff(patience int) bool {
	// Without a plan, or with a poor one, the gap is taken to be a typical one.
	const typicalGap = 0.05
	rounds, share := 2, 0.03
	if s.isRoot() {
		rounds, share = 5, 0.01
	}
	if len(fleetCandidates(s.proof.problem, s.x, 0.05)) > 0 {
		rounds, share = 3, 0.05
	}
	last := len(s.values) - 1
	if rounds *= patience; last < rounds {
		return false
	}
	gap := min(s.proof.cutoff()-s.values[last], typicalGap*s.values[last])
	return s.values[last]-s.values[last-rounds] <= share*gap
}
