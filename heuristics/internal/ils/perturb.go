package ils

import (
	"slices"

	"github.com/fleetbound/fleetbound/heuristics/internal/fleetrepair"
	"github.com/fleetbound/fleetbound/problem"
)

// perturb changes a plan in place by a random one of the three mechanisms of section 3.2.
func (w *worker) perturb(plan problem.Plan) problem.Plan {
	if len(plan) == 0 {
		return plan
	}
	if w.random.IntN(3) == 0 {
		if split, ok := w.split(plan); ok {
			return split
		}
	}
	v := float64(len(plan))
	if w.random.IntN(2) == 0 { // Multiple-Swap(1,1)
		w.exchangeMany(plan, w.Swaps*v, false)
	} else { // Multiple-Shift(1,1), with 0.5, 0.6, … or 1.5 times its mean number of moves
		w.exchangeMany(plan, w.Shifts*v*float64(5+w.random.IntN(11))/10, true)
	}
	return plan
}

// extraTrials is how many more trials a perturbation gets if it has made no move. On the paper's instances that is
// always enough. The last of them is made even if it breaks a rule.
const extraTrials = 200

// exchangeMany makes a number of exchanges, rounded up, or as many as its trials find.
func (w *worker) exchangeMany(plan problem.Plan, moves float64, anywhere bool) {
	made := 0
	for trial := 0; trial < w.Trials*len(plan) && float64(made) < moves; trial++ {
		if w.exchange(plan, anywhere, false) {
			made++
		}
	}
	for trial := 1; made == 0; trial++ {
		if w.exchange(plan, anywhere, trial == extraTrials) { // if forced, the descent must repair a rule
			made++
		}
	}
}

// exchange trades two random customers of two random routes, if both stay feasible or it is
// forced to. They take each other's positions, or random ones if anywhere is set. In a plan of
// one route, two of its customers change places.
func (w *worker) exchange(plan problem.Plan, anywhere, forced bool) bool {
	first := w.random.IntN(len(plan))
	second := (first + 1 + w.random.IntN(max(len(plan)-1, 1))) % len(plan)
	a, b := plan[first], plan[second]
	i, j := w.random.IntN(len(a.Stops)), w.random.IntN(len(b.Stops))
	w.stopsA, w.stopsB = append(w.stopsA[:0], a.Stops...), append(w.stopsB[:0], b.Stops...)
	a.Stops[i], b.Stops[j] = b.Stops[j], a.Stops[i]
	if anywhere {
		w.scatter(a.Stops, i)
		w.scatter(b.Stops, j)
	}
	if forced || w.p.Fits(a) && w.p.Fits(b) {
		return true
	}
	copy(a.Stops, w.stopsA)
	copy(b.Stops, w.stopsB)
	return false
}

// scatter moves the stop at one position to a random one.
func (w *worker) scatter(stops []int, at int) {
	place := stops[at]
	_ = slices.Insert(slices.Delete(stops, at, at+1), w.random.IntN(len(stops)), place) // in place: the length is the same
}

// split is the Split mechanism: a random route's customers go, in order, to new vehicles of
// random smaller types. It fails if no trial places them all within the fleet's counts.
func (w *worker) split(plan problem.Plan) (problem.Plan, bool) {
	routes := len(plan)
	clear(w.used)
	for _, route := range plan {
		w.used[route.Type]++
	}
	for range w.Trials * routes {
		at := w.random.IntN(routes)
		rest, t := plan[at].Stops, &w.p.Types[plan[at].Type]
		if w.used[plan[at].Type] <= t.Min {
			continue
		}
		for len(rest) > 0 {
			kind, ok := w.smallerType(t.Capacity, rest)
			if !ok {
				break
			}
			count := w.carried(kind, rest)
			plan, rest = appendRoute(plan, kind, rest[:count]...), rest[count:]
			w.used[kind]++
		}
		if len(rest) == 0 {
			plan[at].Stops = plan[at].Stops[:0]
			return plan, true
		}
		for _, route := range plan[routes:] {
			w.used[route.Type]--
		}
		plan = plan[:routes]
	}
	return plan, false
}

// smallerType draws a type below a capacity that has a vehicle left and can take the first stop.
func (w *worker) smallerType(capacity int64, stops []int) (int, bool) {
	w.kinds = w.kinds[:0]
	for k := range w.p.Types {
		if t := &w.p.Types[k]; t.Capacity < capacity && w.used[k] < t.Max && w.carried(k, stops[:1]) == 1 {
			w.kinds = append(w.kinds, k)
		}
	}
	if len(w.kinds) == 0 {
		return 0, false
	}
	return w.kinds[w.random.IntN(len(w.kinds))], true
}

// carried counts the first stops that one vehicle of a type can take.
func (w *worker) carried(kind int, stops []int) int {
	count, _ := fleetrepair.FittingPrefix(w.p, &w.p.Types[kind], stops)
	return count
}
