package combinatorial

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/fleetbound/fleetbound/internal/rules"
	"github.com/fleetbound/fleetbound/problem"
	"github.com/fleetbound/fleetbound/vrp"
)

// Unreachable returns a customer that must be served but that no vehicle can get to and from in time, and says why in the user's terms.
// It returns 0 if it finds none.
func Unreachable(ctx context.Context, p *problem.Problem) (customer int, reason string) {
	if rules.Unhandled(p, handled) != "" || rules.Unhandled(p, rules.FirstRules) == "" {
		return 0, ""
	}
	ways := make([]*quickestWays, len(p.Types))
	for i := 1; i <= p.N; i++ {
		var able []int
		for k := range p.Types {
			if math.IsInf(p.Penalty[i], 1) && p.Types[k].Max > 0 && p.Types[k].Serves[i] {
				able = append(able, k)
			}
		}
		// A route of its own usually fits, which saves the search for detours.
		if slices.ContainsFunc(able, func(k int) bool { return p.Fits(problem.Route{Type: k, Stops: []int{i}}) }) {
			continue
		}
		var nearest obstacle
		for _, k := range able {
			if ways[k] == nil {
				ways[k] = newQuickestWays(ctx, p, k)
			}
			if o := ways[k].obstacleAt(i); o.stage > nearest.stage || o.stage == nearest.stage && o.by < nearest.by {
				nearest = o
			}
		}
		if ctx.Err() != nil {
			break
		} else if nearest.reason != "" {
			return i, nearest.reason
		}
	}
	return 0, ""
}

// obstacle is what keeps one type from serving a customer. Of all types, the one that gets furthest is reported: to
// the latest stage, and then with the least time missing.
type obstacle struct {
	stage  int
	by     float64
	reason string
}

// quickestWays has, for one type and each customer, lower bounds on three times: the arrival, the time that the day
// has taken by then, and the time that it takes after the service. A detour may be quicker than the direct road.
type quickestWays struct {
	*problem.Problem
	kind                   int
	arrival, before, after []float64
}

func newQuickestWays(ctx context.Context, p *problem.Problem, kind int) *quickestWays {
	t := &p.Types[kind]
	// step is the least time from the start of one service to the next arrival, straight or by way of a reload.
	step := func(from, to int) float64 {
		time := t.Roads.Time(from, to)
		if _, back := t.Roads.Back(from); t.MaxTrips > 1 && from != 0 && to != 0 {
			time = min(time, back+t.ReloadTime+t.Roads.Time(0, to))
		}
		return p.Service[from] + time
	}
	w := &quickestWays{Problem: p, kind: kind}
	w.arrival = w.earliest(ctx, t.Shift.Earliest, func(now float64, from, to int) float64 {
		if w.isPast(now, p.Latest[from]) {
			return math.Inf(1)
		}
		return max(now, p.Earliest[from]) + step(from, to)
	})
	w.before = w.earliest(ctx, 0, func(now float64, from, to int) float64 { return now + step(from, to) })
	w.after = w.earliest(ctx, 0, func(now float64, to, from int) float64 { return now + step(from, to) })
	return w
}

// earliest is Dijkstra's method from the depot, through the customers that the type serves. It means nothing once
// ctx has ended.
func (w *quickestWays) earliest(ctx context.Context, start float64, next func(now float64, from, to int) float64) []float64 {
	times := slices.Repeat([]float64{math.Inf(1)}, w.N+1)
	var open []int
	for i := 1; i <= w.N; i++ {
		if w.Types[w.kind].Serves[i] {
			open = append(open, i)
		}
	}
	times[0] = start
	for settled := 0; len(open) > 0 && ctx.Err() == nil; {
		nearest := 0
		for at, i := range open {
			if times[i] = min(times[i], next(times[settled], settled, i)); times[i] < times[open[nearest]] {
				nearest = at
			}
		}
		settled = open[nearest]
		open = slices.Delete(open, nearest, nearest+1)
	}
	return times
}

// isPast reports whether a time misses a deadline by more than rounding explains.
func (w *quickestWays) isPast(time, deadline float64) bool {
	return time > deadline*(1+w.ClockRounding())
}

// obstacleAt has no reason, and the last stage, if the type may be able to serve the customer.
func (w *quickestWays) obstacleAt(i int) obstacle {
	in, t := w.Instance, &w.Types[w.kind]
	id, stated := in.Customers[i-1].ID, func(deadline float64) string { return in.FormatTime(deadline / (1 + vrp.WindowTolerance)) }
	end, duration := max(w.arrival[i], w.Earliest[i])+w.after[i], w.before[i]+w.after[i]
	switch {
	case w.isPast(t.Shift.Earliest, t.Shift.LatestStart):
		return obstacle{1, 0, fmt.Sprintf("no vehicle can leave for customer %s: type %s starts at %s, and its depot closes at %s",
			id, in.VehicleTypes[w.kind].Name, in.FormatTime(t.Shift.Earliest), stated(t.Shift.LatestStart))}
	case math.IsInf(w.before[i], 1):
		return obstacle{2, 0, fmt.Sprintf("no road leads a vehicle from its depot to customer %s", id)}
	case math.IsInf(w.after[i], 1):
		return obstacle{3, 0, fmt.Sprintf("no road leads a vehicle from customer %s to its depot", id)}
	case math.IsInf(w.arrival[i], 1):
		return obstacle{4, 0, fmt.Sprintf("every way to customer %s leads by another, whose window has closed by then", id)}
	case w.isPast(w.arrival[i], w.Latest[i]):
		return obstacle{5, w.arrival[i], fmt.Sprintf("no vehicle can reach customer %s before %s, and its window closes at %s", id, in.FormatTime(w.arrival[i]), stated(w.Latest[i]))}
	case w.isPast(end, t.Shift.LatestEnd):
		return obstacle{6, end - t.Shift.LatestEnd, fmt.Sprintf("no vehicle can serve customer %s and end its day in time: type %s would end at %s, and must by %s",
			id, in.VehicleTypes[w.kind].Name, in.FormatTime(end), stated(t.Shift.LatestEnd))}
	case duration*(1-margin) > t.MaxDuration+end*w.ClockRounding():
		return obstacle{7, duration, fmt.Sprintf("customer %s takes a day of at least %.6g, too long for the max_duration of every vehicle that could serve it", id, duration)}
	}
	return obstacle{stage: math.MaxInt}
}
