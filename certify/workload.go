package certify

import (
	"errors"
	"fmt"
	"math/big"

	"github.com/fleetbound/fleetbound/internal/certificate"
)

// workload has what is needed to check a capacity cut that counts distance or time.
type workload struct {
	// limits is by type, and nil where there is none. speeds is 1 for the distance.
	limits, speeds []*big.Rat
	// demand has each customer's service time and shortest arc in, at the top speed of the types that have a limit,
	// or 0 if it is optional.
	// approach is the shortest way to it less that arc, and home the shortest way from it. All are rounded down to
	// whole numbers of demandUnit or of lengthUnit.
	demand, approach, home []int64
	demandUnit, lengthUnit *big.Rat
}

// checkWorkload checks the demand and the capacities that a row states, if it has a resource.
//
// Take a vehicle that serves some of the set. It drives to the first of them, into each of the others, and home from
// the last. So their demands add up to at most its limit, less the least approach and the least way home in the set.
// The row may overstate the share of the set's demand that this is, but not understate it.
func (m *model) checkWorkload(p *stepDuals, row *certificate.Row) error {
	if row.Resource == "" {
		return nil
	}
	if p.workloads[row.Resource] == nil {
		p.workloads[row.Resource] = m.newWorkload(row.Resource)
	}
	w := p.workloads[row.Resource]
	if w == nil {
		return fmt.Errorf("no type has a limit on %.40q", row.Resource)
	} else if len(row.Capacities) != len(m.types) {
		return errors.New("it needs a capacity for each type")
	}
	demand, approach, home, inside := int64(0), int64(dayUnits), int64(dayUnits), m.members(row.Customers)
	for i := 1; i <= m.n; i++ {
		if inside[i] || row.Kind == certificate.Fleet {
			demand, approach, home = demand+w.demand[i], min(approach, w.approach[i]), min(home, w.home[i])
		}
	}
	for k, capacity := range row.Capacities {
		// Some vehicle comes to a set that has a demand, so a capacity for all of it is never too small.
		enough := demand > 0 && capacity >= row.Demand
		if !enough && demand > 0 && capacity >= 0 && w.limits[k] != nil {
			left := difference(w.limits[k], quotient(product(whole(approach+home), w.lengthUnit), w.speeds[k]))
			enough = product(whole(capacity), product(whole(demand), w.demandUnit)).Cmp(product(whole(row.Demand), left)) >= 0
		}
		if !enough {
			return fmt.Errorf("type %q may serve more of the set than the row says", m.in.VehicleTypes[k].Name)
		}
	}
	return nil
}

// newWorkload returns nil if no type has a limit on the resource.
func (m *model) newWorkload(name string) *workload {
	w, longest, farthest, fastest := &workload{}, whole(0), whole(0), whole(0)
	for _, t := range m.types {
		limit, speed := map[string]*big.Rat{certificate.Distance: t.maxDistance, certificate.Duration: t.maxDuration}[name], t.speed
		if name == certificate.Distance {
			speed = whole(1)
		}
		if w.limits, w.speeds = append(w.limits, limit), append(w.speeds, speed); limit != nil {
			longest, farthest, fastest = greatest(longest, limit), greatest(farthest, product(limit, speed)), greatest(fastest, speed)
		}
	}
	if farthest.Sign() == 0 {
		return nil
	}
	ways := m.newReach(&vehicle{maxDistance: farthest}, certificate.Distance, 0)
	w.approach, w.home, w.demand = ways.before, ways.after, make([]int64, m.n+1)
	w.demandUnit, w.lengthUnit = quotient(longest, whole(dayUnits)), quotient(farthest, whole(dayUnits))
	for i := 1; i <= m.n; i++ {
		arc := w.approach[i]
		for from := range m.n + 1 {
			if from != i {
				arc = min(arc, ways.use(from, i))
			}
		}
		demand := quotient(product(whole(arc), w.lengthUnit), fastest)
		if name == certificate.Duration {
			demand = sum(demand, exact(m.in.Customers[i-1].ServiceTime))
		}
		if w.approach[i] -= arc; m.isRequired(i) {
			w.demand[i] = floor(quotient(least(demand, longest), w.demandUnit)).Int64()
		}
	}
	return w
}
