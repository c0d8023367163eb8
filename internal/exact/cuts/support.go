package cuts

import (
	"math"

	"github.com/fleetbound/fleetbound/internal/exact/master"
	"github.com/fleetbound/fleetbound/problem"
)

// Support is the support graph of a fractional solution: how much each type uses each edge, in either direction. The
// robust cuts depend on nothing else, so they serve the master and the edge model alike.
type Support struct {
	problem *problem.Problem
	// flows has each customer's edges to other customers, and atDepot the use of its edge to the depot by all types.
	flows   [][]flow
	atDepot []float64
	visits  []float64 // by place and type
	trips   []float64 // by type
	// seeds are sets from which a search may start.
	seeds [][]int
}

// flow is the solution's use of an edge by one type.
type flow struct {
	other, vehicleType int
	value              float64
}

// NewSupport returns a graph with no edges.
func NewSupport(p *problem.Problem) *Support {
	types := len(p.Types)
	return &Support{
		problem: p, flows: make([][]flow, p.N+1), atDepot: make([]float64, p.N+1),
		visits: make([]float64, (p.N+1)*types), trips: make([]float64, types),
	}
}

// SupportOf returns the graph of a solution of the master.
func SupportOf(p *problem.Problem, solution []master.ColumnValue) *Support {
	s := NewSupport(p)
	for _, used := range solution {
		for trip := range problem.Trips(used.Stops) {
			previous := 0
			for _, i := range trip {
				s.Add(used.Type, previous, i, used.Value)
				previous = i
			}
			s.Add(used.Type, previous, 0, used.Value)
			s.seeds = append(s.seeds, trip)
		}
	}
	return s
}

// Add adds to a type's use of an edge.
func (s *Support) Add(vehicleType, from, to int, value float64) {
	for _, ends := range [...][2]int{{from, to}, {to, from}} {
		place, other := ends[0], ends[1]
		s.visits[place*len(s.trips)+vehicleType] += value / 2
		switch {
		case place == 0:
			s.trips[vehicleType] += value / 2
		case other == 0:
			s.atDepot[place] += value
		default:
			s.addFlow(place, flow{other, vehicleType, value})
		}
	}
}

// skipped is how much the solution leaves a customer out.
func (s *Support) skipped(customer int) float64 {
	const noise = 1e-7
	if math.IsInf(s.problem.Penalty[customer], 1) {
		return 0
	}
	left := 1.0
	for _, visits := range s.visits[customer*len(s.trips):][:len(s.trips)] {
		left -= visits
	}
	if left < noise {
		return 0
	}
	return left
}

func (s *Support) addFlow(place int, f flow) {
	for at, known := range s.flows[place] {
		if known.other == f.other && known.vehicleType == f.vehicleType {
			s.flows[place][at].value += f.value
			return
		}
	}
	s.flows[place] = append(s.flows[place], f)
}
