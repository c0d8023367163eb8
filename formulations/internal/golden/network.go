package golden

import "github.com/fleetbound/fleetbound/problem"

const (
	// maxNodes limits a network's memory, to 8 MB for a table of costs.
	maxNodes = 1 << 20
	// maxWork limits nodes × types × passes over the network, to about a second.
	maxWork = 1_000_000_000
)

// network is the paper's Figure 4. Node i stands for i units of demand being served, and an arc
// for a vehicle that serves as many more as it can carry, even if that splits a customer's.
//
// The vehicles of any plan, the largest first, are a path to the last node: a type's arcs start
// only past the demand of the customers that are too heavy for it, and those ride in the larger
// vehicles. Vehicles that are left over then stay at the last node.
type network struct {
	// unit is the load from one node to the next.
	unit     int64
	last     int
	vehicles []vehicle
}

// vehicle has an arc from each node i ≥ first to the node min(i + stride, last).
type vehicle struct {
	first, stride int
	fixed         float64
}

// newNetwork leaves out the nodes that no sum of capacities reaches, by taking their greatest
// common divisor as the unit. If that leaves too many for the passes to be made, it takes a
// larger unit and rounds the capacities up, which can only lower a bound.
func newNetwork(p *problem.Problem, passes int) network {
	types, unit := available(p), int64(0)
	for _, t := range types {
		unit = gcd(unit, t.Capacity)
	}
	nodes := max(1, min(maxNodes, maxWork/max(1, passes*len(types))))
	unit = max(unit, ceilDiv(p.TotalDemand, int64(nodes)), 1)

	net := network{unit: unit, last: int(ceilDiv(p.TotalDemand, unit))}
	for _, t := range types {
		tooHeavy := int64(0)
		for _, demand := range p.Demand {
			if demand > t.Capacity {
				tooHeavy += demand
			}
		}
		net.vehicles = append(net.vehicles, vehicle{int(ceilDiv(tooHeavy, unit)), int(ceilDiv(t.Capacity, unit)), t.Fixed})
	}
	return net
}

// leave follows the arcs from a node, each for the given cost plus its fixed cost, and lowers
// the costs at their heads.
func (net *network) leave(node int, cost float64, costs []float64) {
	for _, v := range net.vehicles {
		if head := min(node+v.stride, net.last); node >= v.first && cost+v.fixed < costs[head] {
			costs[head] = cost + v.fixed
		}
	}
}

func gcd(a, b int64) int64 {
	for b != 0 {
		a, b = b, a%b
	}
	return a
}

func ceilDiv(a, b int64) int64 { return (a + b - 1) / b }
