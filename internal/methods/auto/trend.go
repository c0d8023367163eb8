package auto

import (
	"math"
	"sort"
)

// trend records how a cost or a bound has changed with the work spent on it.
type trend struct {
	work float64
	// marks has each value, and the total work at which it was reached.
	marks []mark
}

type mark struct{ work, value float64 }

// A rate is measured over the last recentShare of the work. That is long, since both the search and the proof gain
// in bursts.
const recentShare = 0.5

// add records more work, and the value after it.
func (t *trend) add(work, value float64) {
	t.work += work
	if last := len(t.marks) - 1; !math.IsInf(value, 0) && (last < 0 || value != t.marks[last].value) {
		t.marks = append(t.marks, mark{t.work, value})
	}
}

// recentChange returns by how much the value has changed over the recent work.
func (t *trend) recentChange() float64 {
	if len(t.marks) == 0 {
		return 0
	}
	since := sort.Search(len(t.marks), func(at int) bool { return t.marks[at].work > (1-recentShare)*t.work })
	return math.Abs(t.marks[len(t.marks)-1].value - t.marks[max(since-1, 0)].value)
}

// rate returns the recent change in the value for each unit of work.
func (t *trend) rate() float64 {
	if t.work == 0 {
		return 0
	}
	return t.recentChange() / (recentShare * t.work)
}
