package main

import (
	"context"

	"github.com/fleetbound/fleetbound/pricing"
	"github.com/fleetbound/fleetbound/problem"
)

// subsets prices by the recursion of Held and Karp. It knows only capacities, and up to 63 customers.
type subsets struct{ p *problem.Problem }

type state struct {
	visited uint64
	last    int
}

func (s subsets) Price(_ context.Context, d pricing.Duals) (pricing.Result, error) {
	p := s.p
	result := pricing.Result{Least: make([]float64, len(p.Types))}
	for k := range p.Types {
		var best problem.Route
		for level := map[state]problem.Route{{}: {Type: k}}; len(level) > 0; {
			next := map[state]problem.Route{}
			for from, route := range level {
				for j := 1; j <= p.N; j++ {
					longer := problem.Route{Type: k, Stops: append(append([]int{}, route.Stops...), j)}
					if from.visited>>j&1 == 1 || !p.Fits(longer) {
						continue
					}
					to := state{from.visited | 1<<j, j}
					if old, seen := next[to]; !seen || p.Length(longer) < p.Length(old) {
						next[to] = longer
					}
					if cost := d.ReducedCost(p, longer); cost < result.Least[k] {
						best, result.Least[k] = longer, cost
					}
				}
			}
			level = next
		}
		if best.Stops != nil {
			result.Routes = append(result.Routes, best)
		}
	}
	return result, nil
}
