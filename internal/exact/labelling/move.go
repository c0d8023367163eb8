package labelling

import "github.com/fleetbound/fleetbound/internal/exact/master"

// origin identifies an arc among those into one head: its tail, and whether it reloads on the way. Tail and head are
// meant in the direction of labelling.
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

// driven returns the move that the vehicle makes on an arc. A backward label follows it against the direction of
// travel.
func (d direction) driven(o origin, head int) master.Move {
	if d == backward {
		return master.Move{From: head, To: int(o.tail), Reload: o.reload}
	}
	return master.Move{From: int(o.tail), To: head, Reload: o.reload}
}
