package pricing

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/fleetbound/fleetbound/internal/rules"
	"github.com/fleetbound/fleetbound/problem"
	"github.com/fleetbound/fleetbound/vrp"
)

// NewElementary returns the textbook exact pricer. For each type it solves the elementary shortest path
// problem with resource constraints (ESPPRC) by forward labelling, as in Feillet, Dejax, Gendreau and
// Gueguen (2004). It always gives Least. Time and memory grow exponentially with the length of a route,
// and only ctx limits them, so beyond some twenty customers use [NewNG].
//
// The error names a rule that it does not handle, such as several trips a vehicle.
func NewElementary(p *problem.Problem) (Pricer, error) {
	if err := rules.Refusal("elementary pricing", p, rules.SingleTripWithLoads); err != nil {
		return nil, err
	}
	return elementary{p}, nil
}

type elementary struct{ p *problem.Problem }

// A label is a path from the depot, with its reduced cost and the resources that it has used. The cost of its time is
// added only once it is back, since a later deadline can still make it wait.
type label struct {
	previous       *label
	vertex         int
	cost, distance float64
	stops          int
	loads          []load // by kind
	// time is the earliest that service can start at the vertex, and busy is the driving and service before that.
	// To meet every deadline so far, the day must start by latestStart.
	time, busy, latestStart float64
	// unreachable has a bit for each customer that the path has visited or has no room for.
	unreachable []uint64
	dominated   bool
}

// load has the most that a path has on board at any point, and what it has picked up.
type load struct{ peak, picked int64 }

// after adds a visit. Its delivery has been on board all the way.
func (l load) after(kind *vrp.Loads, customer int) load {
	if kind.Pickup != nil {
		l.picked += kind.Pickup[customer]
	}
	return load{max(l.peak+kind.Demand[customer], l.picked), l.picked}
}

func (e elementary) Price(ctx context.Context, d Duals) (Result, error) {
	if err := d.Check(e.p); err != nil {
		return Result{}, err
	}
	var routes []problem.Route
	least := make([]float64, len(e.p.Types))
	for k := range e.p.Types {
		negative := e.search(ctx, d, k)
		if ctx.Err() != nil {
			return Result{Routes: routes}, ctx.Err()
		}
		slices.SortStableFunc(negative, func(a, b *label) int { return cmp.Compare(a.cost, b.cost) })
		for _, l := range negative[:min(len(negative), routesPerType)] {
			routes, least[k] = append(routes, problem.Route{Type: k, Stops: l.places()}), min(least[k], l.cost)
		}
	}
	return Result{Routes: routes, Least: least}, nil
}

// search returns labels of type k that are back at the depot with a negative reduced cost. The
// cheapest route is among them, if it is negative.
func (e elementary) search(ctx context.Context, d Duals, k int) (negative []*label) {
	t := &e.p.Types[k]
	start := &label{cost: -d.Vehicle[k], time: t.Shift.Earliest, latestStart: t.Shift.LatestStart, unreachable: make([]uint64, e.p.N/64+1)}
	if start.loads = make([]load, len(e.p.Kinds)); !d.PhaseOne {
		start.cost += t.Fixed
	}
	labelsAt := make([][]*label, e.p.N+1) // none of a vertex's labels dominates another
	for queue := []*label{start}; len(queue) > 0 && t.Max > 0 && ctx.Err() == nil; queue = queue[1:] {
		from := queue[0]
		for j := 0; j <= e.p.N && !from.dominated; j++ {
			next := e.extend(d, k, from, j)
			switch {
			case next == nil:
			case j == 0:
				if next.cost < 0 {
					negative = append(negative, next)
				}
			case !slices.ContainsFunc(labelsAt[j], func(old *label) bool { return e.dominates(old, next, t) }):
				for _, old := range labelsAt[j] {
					old.dominated = e.dominates(next, old, t)
				}
				labelsAt[j] = append(slices.DeleteFunc(labelsAt[j], func(old *label) bool { return old.dominated }), next)
				queue = append(queue, next)
			}
		}
	}
	return negative
}

// extend returns the label that goes on to vertex j, or nil if that is infeasible.
func (e elementary) extend(d Duals, k int, from *label, j int) *label {
	t := &e.p.Types[k]
	if j == from.vertex || !t.Serves[j] || from.unreachable[j/64]>>(j%64)&1 == 1 {
		return nil
	}
	p, arc, deadline := e.p, t.Roads.Dist(from.vertex, j), min(e.p.Latest[j], t.Shift.LatestEnd)
	step := p.Service[from.vertex] + t.Roads.Time(from.vertex, j)
	next := &label{
		previous: from, vertex: j, cost: from.cost - d.Customer[j], unreachable: slices.Clone(from.unreachable),
		stops: from.stops + 1, loads: slices.Clone(from.loads), distance: from.distance + arc,
		time: max(from.time+step, p.Earliest[j]), busy: from.busy + step, latestStart: min(from.latestStart, deadline-from.busy-step),
	}
	// A day that starts as late as it may waits least.
	duration := max(next.busy, next.time-next.latestStart)
	if math.IsInf(arc, 1) || next.time > deadline || t.Shift.Earliest > t.Shift.LatestStart || next.distance > t.MaxDistance || duration > t.MaxDuration {
		return nil
	}
	if !d.PhaseOne {
		if next.cost += t.Rate * arc; j == 0 {
			next.cost += t.TimeRate * duration
		}
	}
	for kind := range next.loads {
		next.loads[kind] = next.loads[kind].after(&p.Kinds[kind], j)
	}
	for i := 1; i <= p.N; i++ {
		full := next.stops == t.MaxStops
		for kind, l := range next.loads {
			full = full || l.after(&p.Kinds[kind], i).peak > p.Kinds[kind].Capacity[k]
		}
		if i == j || full {
			next.unreachable[i/64] |= 1 << (i % 64)
		}
	}
	return next
}

// dominates reports whether every extension of b, a label at the same vertex, is also feasible for a
// and costs no more there.
func (e elementary) dominates(a, b *label, t *problem.Type) bool {
	if a.cost > b.cost || t.MaxStops < e.p.N && a.stops > b.stops || e.p.Windows && a.time > b.time ||
		(t.HasDayLimit() || t.TimeRate != 0) && (a.distance > b.distance || a.busy > b.busy || e.p.Windows && a.latestStart < b.latestStart) {
		return false
	}
	for kind, l := range a.loads {
		if l.peak > b.loads[kind].peak || l.picked > b.loads[kind].picked {
			return false
		}
	}
	for word, bits := range a.unreachable {
		if bits&^b.unreachable[word] != 0 {
			return false
		}
	}
	return true
}

// places lists the customers of a label that is back at the depot.
func (a *label) places() (stops []int) {
	for l := a.previous; l.vertex != 0; l = l.previous {
		stops = append(stops, l.vertex)
	}
	slices.Reverse(stops)
	return stops
}
