package sisr

import (
	"cmp"
	"math"
	"slices"

	"github.com/fleetbound/fleetbound/problem"
	"github.com/fleetbound/fleetbound/vrp"
)

// IsTimed reports whether a problem needs the timed kernel: a route's cost or feasibility then depends on more than
// sums over one matrix of distances.
func IsTimed(p *problem.Problem) bool {
	bindsOnTime := func(t problem.Type) bool {
		return !math.IsInf(t.MaxDuration, 1) && (t.Roads.HasDurations() || t.MaxTrips > 1 && t.ReloadTime > 0)
	}
	return p.Windows || !p.SharedRoads || slices.Contains(p.Rules, vrp.RuleMissingRoads) || slices.ContainsFunc(p.Types, bindsOnTime)
}

// arc is the way from one node to another. Where there is no road it is finite all the same, so that no sum becomes
// NaN: its time is then negative, and counts as that much time warp.
type arc struct{ distance, time float64 }

// network has the arcs of the types of one profile and speed. Its nodes are the customers 1 to N, then the depots.
// The node 0 is the end of an open route, which is no distance from anywhere.
type network struct {
	roads            vrp.Roads
	customers, nodes int32
	missing          arc
	// from has a row for each node that is left, and into for each that is reached. They are nil on a large
	// problem, and the same table where the arcs are symmetric.
	from, into []arc
}

// maxArcs is the most arcs that the networks of a problem tabulate (32 MB).
const maxArcs = 2 << 20

func (n *network) arc(from, to int32) arc {
	if n.from == nil {
		return n.measure(from, to)
	}
	return n.from[from*n.nodes+to]
}

func (n *network) measure(from, to int32) arc {
	if from == 0 || to == 0 || from == to {
		return arc{}
	}
	i, j := n.place(from), n.place(to)
	if distance := n.roads.Distance(i, j); !math.IsInf(distance, 1) {
		return arc{distance, n.roads.TravelTime(i, j)}
	}
	return n.missing
}

// place returns the model's number for a node, and depotNode the node of a depot's place.
func (n *network) place(node int32) int {
	if node > n.customers {
		return int(n.customers + 1 - node)
	}
	return int(node)
}

func (n *network) depotNode(place int) int32 { return n.customers + 1 - int32(place) }

func (n *network) tabulate() {
	n.from, n.into = make([]arc, n.nodes*n.nodes), make([]arc, n.nodes*n.nodes)
	for i := range n.nodes {
		for j := range n.nodes {
			n.from[i*n.nodes+j] = n.measure(i, j)
			n.into[j*n.nodes+i] = n.from[i*n.nodes+j]
		}
	}
	if slices.Equal(n.from, n.into) {
		n.into = n.from
	}
}

// addTimes works out what only the timed kernel needs.
func (t *precomputed) addTimes(p *problem.Problem) {
	type key struct {
		profile string
		speed   float64
	}
	in, known := p.Instance, map[key]*network{}
	nodes := p.N + 1 + in.DepotCount()
	for k := range p.Types {
		name := key{in.VehicleTypes[k].Profile, in.VehicleTypes[k].Terms().Speed}
		if known[name] == nil {
			known[name] = &network{roads: in.Roads(k), customers: int32(p.N), nodes: int32(nodes)}
		}
		t.networks = append(t.networks, known[name])
	}
	typical := t.typicalArc(p)
	t.pace = typical.time / typical.distance
	for _, n := range known {
		n.missing = arc{missingLength * typical.distance, -missingLength * typical.time}
		if len(known)*nodes*nodes <= maxArcs {
			n.tabulate()
		}
	}
	if p.Windows {
		t.addWindowOrders(p)
		t.rankNeighboursInTime(p)
	}
}

// missingLength is the length and the time warp of a missing road, in typical arcs.
const missingLength = 2

// typicalArc returns the median distance and time between near customers, or 1 where that is 0 or unknown.
func (t *precomputed) typicalArc(p *problem.Problem) arc {
	var distances, times []float64
	for customer := int32(1); int(customer) <= p.N; customer++ {
		near := t.neighbours[customer]
		for _, other := range near[:min(len(near), closeNeighbours)] {
			if a := t.networks[int(customer)%len(t.networks)].measure(customer, other); a.distance > 0 && a.time > 0 {
				distances, times = append(distances, a.distance), append(times, a.time)
			}
		}
	}
	if len(times) == 0 {
		return arc{1, 1}
	}
	slices.Sort(distances)
	slices.Sort(times)
	return arc{distances[len(times)/2], times[len(times)/2]}
}

// addWindowOrders adds the paper's orders of insertion for time windows.
func (t *precomputed) addWindowOrders(p *problem.Problem) {
	narrowestFirst, latestFirst := make([]float64, p.N+1), make([]float64, p.N+1)
	for place := range p.N + 1 {
		narrowestFirst[place], latestFirst[place] = p.Latest[place]-p.Earliest[place], -p.Latest[place]
	}
	t.orders = append(t.orders, narrowestFirst, narrowestFirst, p.Earliest, p.Earliest, latestFirst, latestFirst)
}

// rankNeighboursInTime chooses the neighbours again, among more of the nearest. As in Vidal et al. (2013), the least
// waiting and the least time warp between two customers add to their distance.
func (t *precomputed) rankNeighboursInTime(p *problem.Problem) {
	remoteness := func(i, j int) float64 {
		time := p.Service[i] + t.pace*p.Dist(i, j)
		if math.IsInf(time, 1) {
			return time
		}
		waiting, warp := max(0, p.Earliest[j]-time-p.Latest[i]), max(0, p.Earliest[i]+time-p.Latest[j])
		return p.Dist(i, j) + (tWait*waiting+tLate*warp)/t.pace
	}
	count, key := len(t.neighbours[1]), make([]float64, p.N+1)
	for customer, near := range p.Neighbours(2 * count) {
		near = slices.Clone(near)
		for _, other := range near {
			key[other] = min(remoteness(customer, int(other)), remoteness(int(other), customer))
		}
		slices.SortFunc(near, func(a, b int32) int { return cmp.Compare(key[a], key[b]) })
		t.neighbours[customer] = near[:min(count, len(near))]
	}
}
