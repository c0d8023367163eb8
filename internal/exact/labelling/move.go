package labelling

import "github.com/fleetbound/fleetbound/problem"

// move takes a vehicle from one place to the next. Between two customers it may reload, which
// is a detour to the depot.
type move struct {
	from, to int
	reload   bool
}

func (m move) length(p *problem.Problem) float64 {
	if m.reload {
		return p.Dist(m.from, 0) + p.Dist(0, m.to)
	}
	return p.Dist(m.from, m.to)
}

// origin says how a path gets to a place: from the place tail, with or without a reload.
type origin struct {
	tail   int16
	reload bool
}

// rank orders the arcs into a place.
func (o origin) rank() int {
	if o.reload {
		return 2*int(o.tail) + 1
	}
	return 2 * int(o.tail)
}

// direction says whether paths grow from a route's start or from its end.
type direction int

const (
	forward direction = iota
	backward
)

// driven turns a path's step to head into the move that the vehicle makes.
func (d direction) driven(o origin, head int) move {
	if d == backward {
		return move{head, int(o.tail), o.reload}
	}
	return move{int(o.tail), head, o.reload}
}
