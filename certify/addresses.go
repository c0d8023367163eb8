package certify

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/fleetbound/fleetbound/internal/certificate"
	"github.com/fleetbound/fleetbound/vrp"
)

// addresses has, by place, the address of each customer that shares one. It is nil before the step "order".
type addresses []*address

// address is a set of customers with the same distances. Where a route takes two of them in a row, the lower number
// comes first. If once is set, a route takes all of those that it serves in a row.
type address struct {
	members []int
	once    bool
}

// outOfOrder reports whether a move goes down within an address.
func (a addresses) outOfOrder(m move) bool {
	return a != nil && m.to < m.from && a[m.from] != nil && a[m.from] == a[m.to]
}

// stop returns the customers to which a route never returns once it has left them all: the place's address if that
// is visited once, and else the place alone.
func (a addresses) stop(place int) []int {
	if a != nil && a[place] != nil && a[place].once {
		return a[place].members
	}
	return []int{place}
}

// order rearranges the plan's routes at some addresses, which makes none of them longer. If an address is no short
// cut, a route's later visits move to its first one. Visits in a row are then sorted. Every route keeps its customers.
func (m *model) order(step *certificate.Step, b budget) ([]*model, error) {
	if m.days != nil || slices.ContainsFunc(m.types, func(t vehicle) bool { return t.max > 0 && t.trips > 1 }) {
		return nil, errors.New("addresses are for single trips")
	} else if slices.ContainsFunc(m.in.Rules(), func(rule vrp.Rule) bool { return slices.Contains(rulesOnOrder, rule) }) {
		return nil, errors.New("addresses are for one depot, one set of roads, and no windows or pickups")
	}
	if err := cmp.Or(within("customers", 1, maxCustomers, m.n), distinct("addresses", 1, m.n, slices.Concat(step.Addresses...))); err != nil {
		return nil, err
	}
	ordered := m.varied(func(int, *vehicle) {})
	ordered.addresses = make(addresses, m.n+1)
	for _, members := range step.Addresses {
		if err := cmp.Or(within("customers of an address", 2, m.n, len(members)), b.spend(0)); err != nil {
			return nil, err
		}
		at := &address{slices.Clone(members), !m.isShortCut(members[0])}
		for _, i := range members {
			if ordered.addresses[i] = at; i != members[0] && !m.sameDistances(members[0], i) {
				return nil, fmt.Errorf("the customers %d and %d are not at one address", members[0], i)
			}
		}
	}
	return []*model{ordered}, nil
}

// sameDistances reports whether two customers are 0 apart, and equally far to and from every other place.
func (m *model) sameDistances(i, j int) bool {
	same := m.distance(i, j) == 0 && m.distance(j, i) == 0
	for other := 0; other <= m.n && same; other++ {
		same = other == i || other == j || m.distance(i, other) == m.distance(j, other) && m.distance(other, i) == m.distance(other, j)
	}
	return same
}

// isShortCut reports whether the way between any two other places is shorter through this one.
func (m *model) isShortCut(via int) bool {
	for from := range m.n + 1 {
		in := m.distance(from, via)
		for to := range m.n + 1 {
			// A float64 sum that is above the direct way is so before rounding too.
			out, direct := m.distance(via, to), m.distance(from, to)
			if in+out <= direct && from != to && from != via && to != via && sum(exact(in), exact(out)).Cmp(exact(direct)) < 0 {
				return true
			}
		}
	}
	return false
}
