package master

import (
	"slices"

	"github.com/fleetbound/fleetbound/problem"
)

// Move is an arc that a vehicle drives. Between two customers it may reload, by way of the depot.
type Move struct {
	From, To int
	Reload   bool
}

// Length is the distance driven.
func (m Move) Length(r *problem.Roads) float64 {
	if m.Reload {
		back, _ := r.Back(m.From)
		return back + r.Dist(0, m.To)
	}
	return r.Dist(m.From, m.To)
}

// Time is the time spent driving.
func (m Move) Time(r *problem.Roads) float64 {
	if m.Reload {
		_, back := r.Back(m.From)
		return back + r.Time(0, m.To)
	}
	return r.Time(m.From, m.To)
}

// Cost is what the move adds to the cost of a route, without any waiting. It has half of the service at each end.
func (m Move) Cost(p *problem.Problem, t *problem.Type) float64 {
	cost := t.Rate * m.Length(t.Roads)
	if t.TimeRate == 0 {
		return cost
	}
	time := m.Time(t.Roads) + (p.Service[m.From]+p.Service[m.To])/2
	if m.Reload {
		time += t.ReloadTime
	}
	return cost + t.TimeRate*time
}

// ArcCoefficients is a row's coefficient as a sum over a route's arcs: PerEntry for each arc that enters Set, and 1
// for each of Moves. A DayLimit row has its Usage instead. A row that has this form is robust: its dual only changes
// the costs of arcs in pricing.
type ArcCoefficients struct {
	Set      []int
	PerEntry float64
	Moves    []Move
	Usage    *Usage
}

// OnArcs returns the row's arc coefficients for a type. A Vehicles row has none, and counts by PerRoute. Nor has a
// RankOne row, which needs a state in each label. OnArcs panics if the row NeedsEnumeration.
func (r *Row) OnArcs(vehicleType int) ArcCoefficients {
	switch r.Kind {
	case Vehicles, RankOne, Days, Unserved:
		return ArcCoefficients{}
	case DayLimit:
		if r.Weight[vehicleType] == 0 {
			return ArcCoefficients{}
		}
		return ArcCoefficients{Usage: r.Usage}
	case SetInflow:
		return ArcCoefficients{Set: r.Customers, PerEntry: r.Weight[vehicleType]}
	case Edge:
		moves := []Move{{r.Customers[0], r.Customers[1], r.Reloading}}
		if !r.Directed {
			moves = append(moves, Move{r.Customers[1], r.Customers[0], r.Reloading})
		}
		return ArcCoefficients{Moves: moves}
	default:
		panic("master: a row for enumerated routes has no arc coefficients")
	}
}

// PerRoute is the part of the coefficient that every route of a type has.
func (r *Row) PerRoute(vehicleType int) float64 {
	switch r.Kind {
	case Vehicles:
		return r.Weight[vehicleType]
	case DayLimit:
		return r.Weight[vehicleType] * r.Usage.PerTrip
	default:
		return 0
	}
}

// BannedMoves returns a test for the moves that a branching row rules out for a type, or nil if there are none.
func (r *Row) BannedMoves(vehicleType int) func(Move) bool {
	switch {
	case r.Kind == Edge && r.Forbids():
		moves := r.OnArcs(vehicleType).Moves
		return func(m Move) bool { return slices.Contains(moves, m) }
	case r.Kind == Edge && r.Directed && r.Lower > 0:
		forced := r.OnArcs(vehicleType).Moves[0]
		return func(m Move) bool { return (m.From == forced.From || m.To == forced.To) && m != forced }
	case r.LeavesOut() != 0:
		return func(m Move) bool { return m.From == r.Customers[0] || m.To == r.Customers[0] }
	case r.Forbids() && r.PerRoute(vehicleType) > 0:
		return func(Move) bool { return true }
	case r.Kind == SetInflow && r.Forbids() && r.Weight[vehicleType] > 0:
		return func(m Move) bool { return slices.Contains(r.Customers, m.From) || slices.Contains(r.Customers, m.To) }
	}
	return nil
}
