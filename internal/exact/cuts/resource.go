package cuts

import (
	"context"
	"math"
	"slices"

	"github.com/fleetbound/fleetbound/internal/certificate"
	"github.com/fleetbound/fleetbound/internal/derive"
	"github.com/fleetbound/fleetbound/problem"
)

// resource is what a capacity cut counts, in whole units: load, or a day's distance or time.
//
// For the last two, a customer's demand is its service time and its shortest arc in, or 0 if it is optional. What a vehicle
// can give to a set is its limit, less the shortest ways to the set and home from it (Laporte, Nobert and Desrochers 1985).
type resource struct {
	name string
	// load is nil for distance and time.
	load   *derive.Load
	demand []int64
	// limits is by type, and largest is the type with vehicles that has the highest.
	limits  []int64
	largest int
	// perDistance is what each type uses on a unit of distance. approach is the shortest way to each customer, less
	// its shortest arc in, and home the shortest way from it. All three are nil for the load.
	perDistance, approach, home []float64
}

// need is a set's demand, and the least of its customers' approach and home.
type need struct {
	demand         int64
	approach, home float64
}

var noNeed = need{0, math.Inf(1), math.Inf(1)}

const (
	// dayUnits is what the longest limit on a day is scaled to, and unlimited is more than any set's demand.
	dayUnits, unlimited = 1 << 20, 1 << 40
	// dayMargin is the share by which distances and times are understated, so that the verifier's are no smaller.
	dayMargin = 1e-6
)

// resourcesOf returns the resources of which some type has too little for all customers.
func resourcesOf(ctx context.Context, p *problem.Problem) []*resource {
	p = derive.ByDistance(p)
	var list []*resource
	for _, load := range derive.Loads(p) {
		if slices.Min(load.Capacity) < load.Total {
			list = append(list, &resource{name: certificate.Load, load: &load, demand: load.Amount, limits: load.Capacity})
		}
	}
	list = append(list,
		dayResource(ctx, p, certificate.Distance, make([]float64, p.N+1), func(t *problem.Type) (limit, perDistance float64) { return t.MaxDistance, 1 }),
		dayResource(ctx, p, certificate.Duration, p.Service, func(t *problem.Type) (limit, perDistance float64) { return t.MaxDuration, t.Pace }),
	)
	list = slices.DeleteFunc(list, func(r *resource) bool { return r == nil })
	for _, r := range list {
		for k, t := range p.Types {
			if t.Max > 0 && (p.Types[r.largest].Max == 0 || r.limits[k] > r.limits[r.largest]) {
				r.largest = k
			}
		}
	}
	return list
}

// dayResource returns nil if no type has the limit. Arcs count at the pace of the fastest type that has.
func dayResource(ctx context.Context, p *problem.Problem, name string, service []float64, terms func(*problem.Type) (limit, perDistance float64)) *resource {
	const leastLimit = 1e-200 // below it, the scale could overflow
	longest, reach, fastest := 0.0, 0.0, math.Inf(1)
	for k := range p.Types {
		if limit, perDistance := terms(&p.Types[k]); !math.IsInf(limit, 1) {
			longest, reach, fastest = max(longest, limit), max(reach, limit/perDistance), min(fastest, perDistance)
		}
	}
	if min(longest, reach) < leastLimit {
		return nil
	}
	r, scale := &resource{name: name, demand: make([]int64, p.N+1)}, dayUnits/longest
	for k := range p.Types {
		limit, perDistance := terms(&p.Types[k])
		r.limits, r.perDistance = append(r.limits, int64(min(limit*scale+2, unlimited))), append(r.perDistance, perDistance*scale)
	}
	arcs := derive.ShortestArcsInto(ctx, p)
	r.approach = derive.ShortestPaths(ctx, p.N, p.Dist)
	r.home = derive.ShortestPaths(ctx, p.N, func(to, from int) float64 { return p.Dist(from, to) })
	if ctx.Err() != nil {
		return nil
	}
	for i := 1; i <= p.N; i++ {
		// No distance counts for more than any vehicle can drive, which keeps missing roads out of the sums.
		arc := min(arcs[i], reach)
		if math.IsInf(p.Penalty[i], 1) {
			r.demand[i] = int64(min((service[i]+fastest*arc)*scale, dayUnits) * (1 - dayMargin))
		}
		r.approach[i] = max(0, min(r.approach[i], reach)-arc-dayMargin*reach)
		r.home[i] = max(0, min(r.home[i], reach)-dayMargin*reach)
	}
	return r
}

// with adds a customer to a set's need.
func (r *resource) with(n need, customer int) need {
	if n.demand += r.demand[customer]; r.perDistance != nil {
		n.approach, n.home = min(n.approach, r.approach[customer]), min(n.home, r.home[customer])
	}
	return n
}

// capacity is the most that a vehicle of a type can give to a set that is not empty.
func (r *resource) capacity(vehicleType int, n need) int64 {
	limit := r.limits[vehicleType]
	if r.perDistance == nil || limit == unlimited {
		return limit
	}
	return limit - int64(min(r.perDistance[vehicleType]*(n.approach+n.home), float64(limit)))
}

// alike reports whether two types have the same capacity for every set.
func (r *resource) alike(a, b int) bool {
	return r.limits[a] == r.limits[b] && (r.perDistance == nil || r.perDistance[a] == r.perDistance[b])
}
