package cuts

import (
	"math"
	"slices"

	"github.com/fleetbound/fleetbound/internal/exact/master"
	"github.com/fleetbound/fleetbound/problem"
)

// Unserved is a set of customers with one high penalty, and how many of them a solution leaves out. A fraction of such
// a customer is most of the gap, and any of them can stand in for another. So it is their number that is branched on.
type Unserved struct {
	Customers []int
	Count     float64
}

// UnservedCounts returns those sets whose count is more than least from a whole number. A penalty is high if it would
// pay for a vehicle of the customer's own.
func UnservedCounts(s *Support, least float64) (list []Unserved) {
	p, indexOf := s.problem, map[float64]int{}
	for _, skip := range master.Skips(p) {
		i, alone := skip.Skipped, math.Inf(1)
		for k := range p.Types {
			alone = min(alone, p.RouteCost(problem.Route{Type: k, Stops: skip.Customers}))
		}
		if skip.Cost < alone && !math.IsInf(alone, 1) {
			continue
		}
		if _, known := indexOf[skip.Cost]; !known {
			indexOf[skip.Cost], list = len(list), append(list, Unserved{})
		}
		set := &list[indexOf[skip.Cost]]
		set.Customers, set.Count = append(set.Customers, i), set.Count+s.skipped(i)
	}
	return slices.DeleteFunc(list, func(set Unserved) bool {
		return len(set.Customers) < 2 || math.Abs(set.Count-math.Round(set.Count)) <= least
	})
}
