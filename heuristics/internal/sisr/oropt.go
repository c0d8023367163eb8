package sisr

import "slices"

// reorder makes the best move within one route that puts v next to u, if its cost is allowed. It is an Or-opt move of up to
// three customers from v on (Or 1976), or 2-opt.
func (an *annealer) reorder(j *join, allowance float64) bool {
	slot, after := int(an.routeOf[j.u]), j.a[0].place
	if after == j.v || j.before.place == j.u {
		return false
	}
	joined := j.dist(j.u, j.v) - j.a[0].leg
	best, length, last := allowance/an.vehicles[an.routes[slot].kind].Rate, 0, j.v
	for at, next := range &j.b {
		if longer := joined + j.dist(last, after) + j.dist(j.before.place, next.place) - j.before.leg - next.leg; longer < best {
			best, length = longer, at+1
		}
		if last = next.place; last == j.u || last == after {
			break
		}
	}
	twoOpt := joined+j.dist(after, j.b[0].place)-j.b[0].leg < best && an.Symmetric && j.alongU == j.alongV && j.b[0].place != j.u
	if length == 0 && !twoOpt {
		return false
	}
	stops, atU, atV := an.list(0, slot), int(an.position[j.u]), int(an.position[j.v])
	if twoOpt {
		slices.Reverse(stops[min(atU, atV)+j.alongU : max(atU, atV)+j.alongU])
	} else {
		moved := []int32{j.v, j.b[0].place, j.b[1].place}[:length]
		if j.alongU == backward {
			slices.Reverse(moved)
		}
		if j.alongV == backward {
			atV -= length - 1
		}
		stops = slices.Delete(stops, atV, atV+length)
		stops = slices.Insert(stops, slices.Index(stops, j.u)+j.alongU, moved...)
	}
	threshold := an.total + allowance
	an.rewrite(slot, stops)
	return an.acceptOrUndo(threshold)
}
