package certify

import (
	"errors"
	"math/big"
	"slices"

	"github.com/fleetbound/fleetbound/internal/certificate"
)

// lowerCeiling lowers the ceiling to the most that the node's vehicles can cost. Each drives at most as far as its
// limits allow. And where all have a limit on their duration, the service times come off that, on the type whose time
// costs least.
func (n node) lowerCeiling() ([]node, error) {
	if n.days != nil {
		return nil, errors.New("the cost of days that were split is not counted")
	} else if n.optional || n.paidTime {
		return nil, errors.New("penalties and the cost of time are not counted")
	}
	lowered := *n.model
	lowered.ceiling = least(n.ceiling, n.dearestFleet(n.longestDay))
	var cheapestTime *big.Rat
	byDuration := n.dearestFleet(func(t *vehicle) *big.Rat {
		if cheapestTime = least(cheapestTime, product(exact(t.rate), t.speed)); t.maxDuration == nil {
			return nil
		}
		return product(t.maxDuration, t.speed)
	})
	if byDuration != nil && cheapestTime != nil {
		for _, c := range n.in.Customers {
			byDuration = difference(byDuration, product(cheapestTime, exact(c.ServiceTime)))
		}
		lowered.ceiling = least(lowered.ceiling, byDuration)
	}
	n.model = &lowered
	return []node{n}, nil
}

// dearestFleet is the most that the vehicles which the decisions allow can cost, given the longest day of each type that
// has any. It is nil if one of those is.
func (n *node) dearestFleet(longest func(*vehicle) *big.Rat) *big.Rat {
	type vehicles struct {
		count int64
		cost  *big.Rat
	}
	var fleet []vehicles
	var all []int
	for k := range n.types {
		all = append(all, k)
		if _, most := n.limits(&certificate.Row{Kind: certificate.Vehicles, Types: []int{k}}); most > 0 {
			length := longest(&n.types[k])
			if length == nil {
				return nil
			}
			fleet = append(fleet, vehicles{most, sum(exact(n.types[k].fixed), product(exact(n.types[k].rate), length))})
		}
	}
	slices.SortFunc(fleet, func(a, b vehicles) int { return b.cost.Cmp(a.cost) })
	_, left := n.limits(&certificate.Row{Kind: certificate.Vehicles, Types: all})
	total := whole(0)
	for _, v := range fleet {
		total, left = sum(total, product(whole(min(v.count, left)), v.cost)), max(0, left-v.count)
	}
	return total
}
