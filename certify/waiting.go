package certify

import (
	"math/big"

	"github.com/fleetbound/fleetbound/vrp"
)

// waiting prices the waits of a type whose time is paid. A vehicle waits least if it is everywhere as late as the
// deadlines so far allow, and a walk's earliness is how long before the horizon that is. Openings and deadlines are
// rounded outwards and moves upwards, so no wait is overstated.
type waiting struct {
	*windows
	clock resource
	// price is that of a unit of time, in the step's scale.
	price factor
}

// moveRounding is more than a move's time loses when its legs, its reload and its services are rounded down.
const moveRounding = 8

// aboveAnyWait is longer than any wait, with a margin: a wait ends within the horizon, which is dayUnits long.
const aboveAnyWait = 4 * dayUnits

// newWaiting leaves the windows' tolerance unused, as the cost does. It moves no deadline to before the horizon's start,
// which would then act as an opening.
func (m *model) newWaiting(t *vehicle, h horizon, scale *big.Rat) *waiting {
	clock, w := m.newClock(t, h, func(w vrp.Window) *big.Rat {
		if w.Latest == nil {
			return nil
		}
		return greatest(exact(*w.Latest), h.first)
	})
	return &waiting{w, clock, newFactor(quotient(product(exact(t.timeRate), scale), h.perTime))}
}

// waitOnArc is what an arc needs to work out a wait.
type waitOnArc struct {
	arcWindow
	time int64
}

// after returns a walk's earliness after an arc, and the cost of waiting at its end.
func (w *waiting) after(earliness int64, a *waitOnArc) (next, cost int64) {
	earliness = max(earliness, a.toReload) - a.time
	return max(min(earliness, dayUnits-a.opening), a.closing), w.between(earliness, a.opening)
}

// between is the cost of waiting where two walks meet, given their earlinesses.
func (w *waiting) between(a, b int64) int64 {
	if a+b <= dayUnits {
		return 0
	}
	return w.price.times(float64(a + b - dayUnits))
}

// covers reports whether a lead in cost pays for the longer waits that a walk can come to have than one of less earliness.
func (w *waiting) covers(lead, earliness, less int64) bool {
	if earliness <= less {
		return true
	}
	most := w.price.times(float64(earliness - less))
	return most < saturated && most+1 < lead
}
