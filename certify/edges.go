package certify

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/fleetbound/fleetbound/internal/certificate"
)

// edgeDuals are the duals of an Edges step. All of its rows are sums over the arcs that the plan drives.
type edgeDuals struct {
	*stepDuals
	// conservation has each type's price for leaving a customer. Entering it costs the same.
	conservation [][]int64
	// typedArcs has what single arcs earn, for one type each.
	typedArcs map[typedArc]int64
	stars     []multistar
}

type typedArc struct {
	vehicleType int
	move
}

// checkEdgeBound closes a node by the edge model. An arc's reduced cost is its cost without any waiting, with half of the fixed cost if it
// touches the depot, less what it earns. The plan's arcs have reduced costs that add up to at most the gap. But the
// plan drives between two customers at most once, and to and from each customer's depot at most once each way. If even
// all negative reduced costs together exceed the gap, there is no plan.
func (n *node) checkEdgeBound(step *certificate.Step, b budget) error {
	if n.enumerated() || slices.ContainsFunc(n.types, func(t vehicle) bool { return t.max > 0 && t.trips > 1 }) {
		return errors.New("the edge model is for single trips, and for routes that are not listed")
	}
	p, err := n.newEdgeDuals(step, &b)
	if err != nil {
		return err
	}
	// least has the lowest reduced cost of each arc from the depot, of each arc to it, and of each pair of customers.
	places := n.n + 1
	if err := b.spend(int64(8 * places * places)); err != nil {
		return err
	}
	least := make([]int64, places*places)
	for k := range n.types {
		if err := n.priceArcs(p, k, least, &b); err != nil {
			return err
		}
	}
	for _, reduced := range least {
		if p.gap >= 0 {
			break
		}
		p.gap -= reduced
	}
	if p.gap >= 0 {
		return errors.New("the edge model's bound does not reach the claim")
	}
	return nil
}

// priceArcs lowers least to the reduced costs of one type's arcs.
func (n *node) priceArcs(p *edgeDuals, k int, least []int64, b *budget) error {
	t, scale, places := &n.types[k], powerOfTwo(p.scale), n.n+1
	longest, isLate := n.longestArc(k), n.arcTest(k)
	rate, atDepot := newFactor(product(exact(t.rate), scale)), newFactor(scale).times(t.fixed)/2-(p.perRoute[k]+1)>>1
	// An arc earns a set's price if just one of its ends is inside: once for each end, less twice if both are.
	atEnd, setsAt := make([]int64, places), make([][]*inflowSet, places)
	for i, dual := range p.customer {
		atEnd[i] = (dual + 1) >> 1
	}
	for s := range p.inflowSets {
		if set := &p.inflowSets[s]; set.price[k] != 0 {
			for _, i := range set.side {
				atEnd[i], setsAt[i] = atEnd[i]+set.price[k], append(setsAt[i], set)
			}
		}
	}
	reduced, paid := make([]int64, places), n.timeResource(t, product(exact(t.timeRate), scale))
	for from := 0; from < places && longest >= 0; from++ {
		if err := b.spend(0); err != nil {
			return err
		}
		for to := range reduced {
			reduced[to] = p.conservation[k][to] - p.conservation[k][from] - atEnd[from] - atEnd[to]
		}
		for _, set := range setsAt[from] {
			for _, to := range set.side {
				reduced[to] += 2 * set.price[k]
			}
		}
		for to, cost := range reduced {
			distance := t.roads.distance(from, to)
			if from == to || !t.serves[from] || !t.serves[to] || n.demand[from]+n.demand[to] > t.capacity || distance > longest || distance == noRoad || isLate(from, to) {
				continue
			}
			at := min(from, to)*places + max(from, to)
			if from == 0 || to == 0 {
				at, cost = from*places+to, cost+atDepot
			}
			m := move{from: int16(from), to: int16(to)}
			cost += rate.times(distance) - p.edges[m] - p.typedArcs[typedArc{k, m}]
			if t.timeRate != 0 {
				cost += paid.onLeg(t.roads, from, to) + paid.half[from] + paid.half[to]
			}
			for s := 0; s < len(p.stars) && cost < 0; s++ {
				cost += p.stars[s].charge(k, from, to)
			}
			least[at] = min(least[at], cost)
		}
	}
	return nil
}

// longestArc is at least the length of any arc that the plan drives with a type. It is −1 if the type is not used.
func (n *node) longestArc(k int) float64 {
	t := &n.types[k]
	left := difference(n.ceiling, exact(t.fixed))
	for d := n.decisions; d != nil; d = d.before {
		if d.bansVisits(k, func(int) bool { return false }) {
			return -1
		}
	}
	switch {
	case t.max == 0 || left.Sign() < 0:
		return -1
	case t.rate == 0:
		return math.Inf(1)
	}
	longest, _ := quotient(left, exact(t.rate)).Float64()
	return math.Nextafter(longest, math.Inf(1))
}

func (n *node) newEdgeDuals(step *certificate.Step, b *budget) (*edgeDuals, error) {
	duals, err := n.newCustomerDuals(step, b)
	if err != nil {
		return nil, err
	}
	p := &edgeDuals{stepDuals: duals, typedArcs: map[typedArc]int64{}}
	for k := range n.types {
		prices := make([]int64, n.n)
		if step.Conservation != nil {
			if len(step.Conservation) != len(n.types) || len(step.Conservation[k]) != n.n {
				return nil, errors.New("flow conservation needs a dual for each type and customer")
			}
			prices = step.Conservation[k]
		}
		for _, dual := range prices {
			if err := p.addToObjective(dual, 0, 1); err != nil {
				return nil, err
			}
		}
		p.conservation = append(p.conservation, append([]int64{0}, prices...))
	}
	for r := range step.Rows {
		if err := cmp.Or(n.priceEdgeRow(p, &step.Rows[r], b), b.spend(0)); err != nil {
			return nil, fmt.Errorf("row %.40q: %w", step.Rows[r].Kind, err)
		}
	}
	return p, n.priceSkips(p.stepDuals)
}

// priceEdgeRow derives a row's coefficients and limit, and adds its dual to p.
func (n *node) priceEdgeRow(p *edgeDuals, row *certificate.Row, b *budget) error {
	if err := n.checkRow(row); err != nil {
		return err
	}
	switch row.Kind {
	case certificate.Vehicles, certificate.Fleet, certificate.Entries, certificate.Inflow, certificate.Visit, certificate.Edge, certificate.Unserved:
		return n.priceRow(p.stepDuals, row)
	case certificate.Comb:
		return n.addComb(p, row, b)
	case certificate.Path:
		return n.addTournament(p, row, b)
	}
	if len(row.Types) != 1 || len(row.Customers) == 0 {
		return errors.New("it needs one type, and some customers")
	}
	switch row.Kind {
	case certificate.Connect:
		return n.addConnect(p, row)
	case certificate.Multistar:
		return n.addMultistar(p, row, b)
	case certificate.Route:
		return n.addInfeasibleRoute(p, row)
	}
	return errors.New("it cannot be priced here")
}

var errNegativeDual = errors.New("it needs a dual that is not negative")

// addComb derives a comb inequality. The plan's routes are one closed walk through all places, so each border is
// crossed an even number of times. A tooth is crossed at least four times, or twice with an edge inside it that crosses
// the handle's border. So the crossings of the handle and of t disjoint teeth add up to at least 3t, and, for an odd t,
// to 3t + 1.
func (m *model) addComb(p *edgeDuals, row *certificate.Row, b *budget) error {
	teeth := len(row.Sets) - 1
	switch {
	case row.Dual < 0:
		return errNegativeDual
	case m.optional:
		return errors.New("it needs every customer to be served")
	case teeth%2 != 1:
		return errors.New("it needs a handle and an odd number of teeth")
	}
	if err := cmp.Or(distinct("the handle", 0, m.n, row.Sets[0]), distinct("the teeth", 0, m.n, slices.Concat(row.Sets[1:]...)),
		b.spend(int64(len(row.Sets)*(m.n+8*len(m.types)))), p.addToObjective(row.Dual, int64(3*teeth+1)/2, 0)); err != nil {
		return err
	}
	inHandle := m.members(row.Sets[0])
	for _, tooth := range row.Sets[1:] {
		inside, outside := func(i int) bool { return inHandle[i] }, func(i int) bool { return !inHandle[i] }
		if !slices.ContainsFunc(tooth, inside) || !slices.ContainsFunc(tooth, outside) || len(tooth) > m.n {
			return errors.New("each tooth needs a place in the handle and one outside, and must not hold all places")
		}
	}
	for _, set := range row.Sets {
		p.inflowSets = append(p.inflowSets, m.newInflowSet(set, m.halves(row.Dual, nil)))
	}
	return nil
}

// addConnect derives that a type enters a set of customers at least as often as it enters the first of them.
func (m *model) addConnect(p *edgeDuals, row *certificate.Row) error {
	if row.Dual < 0 {
		return errNegativeDual
	}
	if err := p.addToObjective(row.Dual, 0, 2); err != nil {
		return err
	}
	p.inflowSets = append(p.inflowSets, m.newInflowSet(row.Customers, m.halves(row.Dual, row.Types)), m.newInflowSet(row.Customers[:1], m.halves(-row.Dual, row.Types)))
	return nil
}

// addInfeasibleRoute derives that a route which is too long for a type is not driven: its first and last leg, and three
// times its other edges, add up to at most 3 × (stops − 1) + 1. Unless the row is directed, each edge counts in either
// direction, and the route must be too long in both.
func (m *model) addInfeasibleRoute(p *edgeDuals, row *certificate.Row) error {
	k, last := row.Types[0], len(row.Customers)-1
	if row.Dual > 0 {
		return errors.New("it needs a dual that is not positive")
	}
	if err := p.addToObjective(row.Dual, int64(3*last+1), 2); err != nil {
		return err
	}
	walk, coefficients := slices.Concat([]int{0}, row.Customers, []int{0}), map[move]int64{}
	for range map[bool]int{true: 1, false: 2}[row.Directed] {
		if !m.isTooLong(&m.types[k], walk) {
			return errors.New("the route is within the type's limits")
		}
		for s := range last + 2 {
			arc := move{from: int16(walk[s]), to: int16(walk[s+1])}
			if coefficients[arc] = 3; s == 0 || s == last+1 {
				coefficients[arc] = 1
			}
		}
		slices.Reverse(walk)
	}
	for arc, coefficient := range coefficients {
		p.typedArcs[typedArc{k, arc}] += coefficient * row.Dual
	}
	return nil
}

// addTournament derives that some types do not drive a path that is too long for each of them. It counts the path's
// arcs, and every other arc from an earlier to a later one of its customers. Those form no cycle, and a customer is left
// and entered once, so only the path itself has as many of them as it has arcs.
func (m *model) addTournament(p *edgeDuals, row *certificate.Row, b *budget) error {
	if len(row.Sets) != 1 || len(row.Sets[0]) < 2 || row.Dual > 0 {
		return errors.New("it needs a path, and a dual that is not positive")
	}
	path := row.Sets[0]
	stops := slices.DeleteFunc(slices.Clone(path), func(i int) bool { return i == 0 })
	if len(stops) == 0 || slices.Contains(path[1:len(path)-1], 0) {
		return errors.New("a path has customers, and the depot only at its ends")
	}
	const bytesPerArc = 48
	if err := cmp.Or(distinct("the path", 1, m.n, stops), b.spend(int64(bytesPerArc*len(row.Types)*len(path)*len(path))), p.addToObjective(row.Dual, int64(len(path)-2), 2)); err != nil {
		return err
	}
	for _, k := range row.Types {
		if !m.isTooLong(&m.types[k], path) {
			return errors.New("the path is within a type's limits")
		}
		for later, to := range path {
			for earlier, from := range path[:later] {
				if earlier == later-1 || from != 0 && to != 0 {
					p.typedArcs[typedArc{k, move{from: int16(from), to: int16(to)}}] += row.Dual
				}
			}
		}
	}
	return nil
}
