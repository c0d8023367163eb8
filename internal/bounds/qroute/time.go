package qroute

import (
	"context"
	"math"
	"slices"

	"github.com/fleetbound/fleetbound/internal/bounds/combinatorial"
	"github.com/fleetbound/fleetbound/problem"
)

const (
	// mostTiers is the number of limits that a type may have. The verifier makes a pass for each.
	mostTiers = 16
	// The mean service time is halved into units until they lose under timeLoss, or it has mostParts of them.
	timeLoss, mostParts = 0.02, 16
	// dayMargin covers the rounding of a day's sums here, in the checker and in the verifier.
	dayMargin = 1e-8
	// shortestDay is far above the sizes at which those sums underflow.
	shortestDay = 1e-100
)

// timeWeights stand in for service times, for the types whose days are full before their loads are.
// A route through a customer has for its services only the time that the round trip there leaves,
// so each customer has a limit of its own. It is nil if there is no such type, or no table fits in so many bytes.
func timeWeights(ctx context.Context, p *problem.Problem, bytes int) (best *weights) {
	spare := spareTimes(ctx, p)
	if !slices.ContainsFunc(spare, func(times []float64) bool { return times != nil }) {
		return nil
	}
	total := 0.0
	for _, service := range p.Service {
		total += service
	}
	for parts := 1; parts <= mostParts && ctx.Err() == nil; parts *= 2 {
		w := newTimeWeights(p, spare, total/float64(p.N*parts))
		highest := slices.Max(w.limit)
		if highest >= mostLevels || tableBytes(p, highest) > bytes || best != nil && highest*p.N > slowEntries {
			break
		}
		if best = w; w.loss < timeLoss {
			break
		}
	}
	return best
}

// spareTimes has, by type and place, at least the time for services on any route through the place.
// A type has none if more of its vehicles are needed for the demand than for the services.
func spareTimes(ctx context.Context, p *problem.Problem) [][]float64 {
	var roundTrips []float64
	spare := make([][]float64, len(p.Types))
	for k, t := range p.Types {
		if t.Max == 0 || t.MaxDuration < shortestDay || math.IsInf(t.MaxDuration, 1) {
			continue
		}
		if roundTrips == nil {
			roundTrips = combinatorial.RoundTrips(ctx, p)
		}
		times, days, loads := make([]float64, p.N+1), 0.0, 0.0
		for i := 1; i <= p.N; i++ {
			if left := t.MaxDuration*(1+dayMargin) - t.Pace*roundTrips[i]; left > 0 {
				times[i] = left
			}
			if t.Serves[i] && p.Service[i] < times[i] {
				days, loads = days+p.Service[i]/times[i], loads+float64(p.Demand[i])/float64(max(t.Capacity, 1))
			}
		}
		if days > max(1, loads) {
			spare[k] = times
		}
	}
	return spare
}

func newTimeWeights(p *problem.Problem, spare [][]float64, unit float64) *weights {
	const justOver = 1 + 1e-9 // equal services are whole units
	s := newKnapsack(p.Service, func(service float64) float64 { return service / unit * justOver })
	w := s.weights(len(p.Types))
	w.through = make([][]int, len(p.Types))
	for k, times := range spare {
		if times == nil {
			continue
		}
		served, limits, lowest := s.among(&p.Types[k]), make([]int, p.N+1), math.MaxInt
		longest := slices.Max(times)
		if s.setLimit(w, k, served, longest); w.limit[k] >= mostLevels {
			return w
		}
		for _, i := range served {
			limits[i] = wholeLimit(s.heaviest(served, times[i]))
			lowest = min(lowest, limits[i])
		}
		step := (w.limit[k]-lowest)/mostTiers + 1
		for i, limit := range limits {
			limits[i] = w.limit[k] - (w.limit[k]-max(limit, lowest))/step*step
		}
		w.through[k] = limits
	}
	return w
}

// tiers lists each type's different limits, the lowest first.
func (w *weights) tiers() (byType [][]int) {
	for _, limits := range w.through {
		byType = append(byType, slices.Clone(slices.Compact(slices.Sorted(slices.Values(limits)))))
	}
	return byType
}
