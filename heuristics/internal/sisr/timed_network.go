package sisr

import (
	"math"
	"slices"

	"github.com/fleetbound/fleetbound/vrp"
)

// arc is the way from one node to another. Where there is no road it is finite all the same, so that no sum becomes
// NaN: its time is then negative, and counts as that much time warp.
type arc struct{ distance, time float64 }

// network has the arcs of the types of one profile and speed. Its nodes are the customers 1 to N, then the depots.
// The node 0 is the end of an open route, which is no distance from anywhere.
type network struct {
	roads            vrp.Roads
	customers, nodes int32
	missing          arc
	// arcs has a row for each node that is left. The other tables have their distances, rounded down, so that the
	// scan of a tour stays in the processor's cache: from has the same rows, and into one for each node that is
	// reached. All are nil on a large problem.
	arcs       []arc
	from, into []float32
}

// maxArcs is the most arcs that the networks of a problem tabulate (50 MB).
const maxArcs = 2 << 20

func (n *network) arc(from, to int32) arc {
	if n.arcs == nil {
		return n.measure(from, to)
	}
	return n.arcs[from*n.nodes+to]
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
	n.arcs, n.from, n.into = make([]arc, n.nodes*n.nodes), make([]float32, n.nodes*n.nodes), make([]float32, n.nodes*n.nodes)
	for i := range n.nodes {
		for j := range n.nodes {
			a := n.measure(i, j)
			n.arcs[i*n.nodes+j], n.from[i*n.nodes+j], n.into[j*n.nodes+i] = a, roundDown(a.distance), roundDown(a.distance)
		}
	}
	if slices.Equal(n.from, n.into) {
		n.into = n.from
	}
}

// roundDown never returns more than the distance.
func roundDown(distance float64) float32 { return float32(distance * (1 - 0x1p-23)) }
