package certify

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/fleetbound/fleetbound/internal/certificate"
)

// decision is a branching decision: the plan has the row from lower to upper. before is the one above it in the tree.
type decision struct {
	row          *certificate.Row
	lower, upper int64
	before       *decision
}

// branch splits on a row that is a whole number in every plan.
func (n node) branch(step *certificate.Step) ([]node, error) {
	row := step.Row
	if row == nil || !slices.Contains([]string{certificate.Vehicles, certificate.Visit, certificate.Edge, certificate.Together, certificate.Inflow, certificate.DayCount, certificate.Unserved}, row.Kind) {
		return nil, errors.New("a branch needs a row that counts vehicles, days, a visit, an edge, two customers together, a set's inflow or those left out")
	}
	if err := cmp.Or(n.checkRow(row), within("at", 0, n.n, step.At)); err != nil {
		return nil, err
	}
	// The decoder's own slices may have any capacity.
	row = &certificate.Row{Kind: row.Kind, Customers: slices.Clone(row.Customers), Types: slices.Clone(row.Types), Directed: row.Directed, Reload: row.Reload}
	n.depth, n.unshared = n.depth+1, 0
	down, up, at := n, n, int64(step.At)
	down.decisions = &decision{row, 0, at, n.decisions}
	up.decisions = &decision{row, at + 1, math.MaxInt64, n.decisions}
	if row.Kind == certificate.Edge { // its two ends share a route
		up.decisions = &decision{&certificate.Row{Kind: certificate.Together, Customers: row.Customers}, at + 1, math.MaxInt64, up.decisions}
	}
	return []node{down, up}, nil
}

// checkRow makes sure that a row names customers and types of the instance, and as many as its kind needs.
func (m *model) checkRow(row *certificate.Row) error {
	count, fixed := map[string]int{certificate.Vehicles: 0, certificate.DayCount: 0, certificate.Visit: 1, certificate.Edge: 2, certificate.Together: 2}[row.Kind]
	if fixed && len(row.Customers) != count {
		return fmt.Errorf("a row of the kind %q has %d customers, not %d", row.Kind, count, len(row.Customers))
	}
	if row.Kind == certificate.Inflow && len(row.Customers) == 0 {
		return errors.New("an inflow needs some customers")
	}
	err := cmp.Or(distinct("customers", 1, m.n, row.Customers), distinct("types", 0, len(m.types)-1, row.Types))
	if err == nil && row.Kind == certificate.DayCount && (m.days == nil || slices.ContainsFunc(row.Types, func(k int) bool { return !m.reloads(k) })) {
		return errors.New("only days that were split can be counted")
	}
	return err
}

// limits gives what the fleet and the decisions allow of a row that can be branched on.
func (n *node) limits(row *certificate.Row) (lower, upper int64) {
	switch upper = 1; row.Kind {
	case certificate.Inflow: // each customer that is served is entered once
		if upper = int64(len(row.Customers)); slices.ContainsFunc(row.Customers, n.isRequired) {
			lower = 1
		}
	case certificate.Unserved:
		upper = int64(len(row.Customers))
	case certificate.Vehicles, certificate.DayCount:
		types := map[string][]vehicle{certificate.Vehicles: n.types, certificate.DayCount: n.days}[row.Kind]
		upper = 0
		for _, k := range row.Types {
			lower, upper = lower+int64(min(types[k].min, n.n+1)), min(upper+int64(types[k].max), int64(n.n))
		}
	}
	for d := n.decisions; d != nil; d = d.before {
		if d.row.Kind == row.Kind && d.row.Directed == row.Directed && d.row.Reload == row.Reload &&
			slices.Equal(d.row.Customers, row.Customers) && slices.Equal(d.row.Types, row.Types) {
			lower, upper = max(lower, d.lower), min(upper, d.upper)
		}
	}
	return lower, upper
}

// allows reports whether a type may make a move.
func (n *node) allows(k int, m move) bool {
	for d := n.decisions; d != nil; d = d.before {
		if d.bansMove(k, m) {
			return false
		}
	}
	t := &n.types[k]
	return t.max > 0 && m.from != m.to && !n.addresses.outOfOrder(m) && t.serves[m.from] && t.serves[m.to] && (!m.reload || t.trips > 1 && m.from != 0 && m.to != 0)
}

// bansVisits reports whether the decision keeps a type from a route, given which customers that visits.
func (d *decision) bansVisits(k int, visits func(customer int) bool) bool {
	switch d.row.Kind {
	case certificate.Vehicles:
		return d.upper == 0 && slices.Contains(d.row.Types, k)
	case certificate.Unserved:
		return d.lower > 0 && len(d.row.Customers) == 1 && visits(d.row.Customers[0])
	case certificate.Visit:
		counted := slices.Contains(d.row.Types, k)
		return (d.upper == 0 && counted || d.lower > 0 && !counted) && visits(d.row.Customers[0])
	}
	return false
}

// bansMove reports whether the decision keeps a type from making a move.
func (d *decision) bansMove(k int, m move) bool {
	if d.row.Kind != certificate.Edge {
		return d.bansVisits(k, func(i int) bool { return i == int(m.from) || i == int(m.to) })
	}
	edge := move{int16(d.row.Customers[0]), int16(d.row.Customers[1]), d.row.Reload}
	if m == edge || !d.row.Directed && m == edge.reversed() {
		return d.upper == 0
	}
	// A customer is left once, and entered once.
	return d.lower > 0 && d.row.Directed && (m.from == edge.from || m.to == edge.to)
}

// bansEntry reports whether the decision keeps a type from serving exactly these customers. A Together row is a
// Ryan-Foster branch.
func (d *decision) bansEntry(k int, visited customers) bool {
	if d.row.Kind != certificate.Together {
		return d.bansVisits(k, visited.has)
	}
	first, second := visited.has(d.row.Customers[0]), visited.has(d.row.Customers[1])
	return d.upper == 0 && first && second || d.lower > 0 && first != second
}
