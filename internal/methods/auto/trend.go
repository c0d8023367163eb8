package auto

import (
	"math"
	"sort"
)

// trend follows a figure that improves with work.
type trend struct {
	work float64
	// marks has the work after which the figure took each of its values.
	marks []mark
}

type mark struct{ work, value float64 }

// recentShare is the latest part of its work over which a trend is measured. It is long, since both
// the search and the proof gain in bursts.
const recentShare = 0.5

// add notes more work, and the figure after it.
func (t *trend) add(work, value float64) {
	t.work += work
	if last := len(t.marks) - 1; !math.IsInf(value, 0) && (last < 0 || value != t.marks[last].value) {
		t.marks = append(t.marks, mark{t.work, value})
	}
}

// rate is how far the figure has lately moved for each unit of work.
func (t *trend) rate() float64 {
	if len(t.marks) == 0 || t.work == 0 {
		return 0
	}
	since := sort.Search(len(t.marks), func(at int) bool { return t.marks[at].work > (1-recentShare)*t.work })
	return math.Abs(t.marks[len(t.marks)-1].value-t.marks[max(since-1, 0)].value) / (recentShare * t.work)
}
