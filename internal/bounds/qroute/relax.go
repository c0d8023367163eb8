package qroute

const (
	// lanes is the number of customers whose labels one call of relax improves.
	lanes = 16
	// chunk is the number of sources that it tests at once.
	chunk = 8
)

// row has the lengths of the arcs from one customer into those of a cell.
type row [lanes]float32

// source is the cheapest walk that leaves a customer, and the cheapest that came there another way.
type source struct {
	best, second float32
	// from is the customer before this one on the cheapest walk.
	from, self int32
}

// target is the same for the walks that arrive at each customer of a cell. The assembly relies on its layout.
type target struct {
	best, second [lanes]float32
	from, other  [lanes]int32
	self         [lanes]int32
}

// relaxPortable extends each source along its row of arcs, without forming a 2-cycle. It returns the greatest
// second-best cost in the cell; a walk that costs more improves no label there. The sources are whole chunks.
func relaxPortable(rows []row, sources []source, rate float32, t *target) (worstSecond float32) {
	for at, s := range sources {
		for lane, length := range &rows[at] {
			cost := s.best
			if s.from == t.self[lane] {
				cost = s.second
			}
			cost += float32(rate * length) // the conversion forbids a fused multiply-add
			if cost < t.best[lane] {
				t.second[lane], t.other[lane] = t.best[lane], t.from[lane]
				t.best[lane], t.from[lane] = cost, s.self
			} else if cost < t.second[lane] {
				t.second[lane], t.other[lane] = cost, s.self
			}
		}
	}
	worstSecond = t.second[0]
	for _, cost := range &t.second {
		if cost > worstSecond {
			worstSecond = cost
		}
	}
	return worstSecond
}
