package mer

import (
	"context"
	"slices"

	"github.com/fleetbound/fleetbound/problem"
)

// twoOpt reverses segments of a trip while that shortens it.
func twoOpt(ctx context.Context, p *problem.Problem, stops []int) {
	for improved := true; improved; {
		improved = false
		for i := 0; i < len(stops)-1 && ctx.Err() == nil; i++ {
			improved = reverseFrom(p, stops, i, i+1) || improved
		}
	}
}

// twoOptAcross is twoOpt for a trip joined from two 2-optimal ones, and reports whether it changed anything. If no
// reversal that touches the junction pays, none does. junction is the index of the second trip's first stop.
func twoOptAcross(ctx context.Context, p *problem.Problem, stops []int, junction int) bool {
	for i := 0; i <= junction; i++ {
		if reverseFrom(p, stops, i, max(i+1, junction-1)) {
			twoOpt(ctx, p, stops)
			return true
		}
	}
	return false
}

// reverseFrom reverses stops i to j for the first j, from least on, for which that shortens the trip.
func reverseFrom(p *problem.Problem, stops []int, i, least int) bool {
	before, first := stopAt(stops, i-1), stops[i]
	entry := p.Dist(before, first)
	var forwards, backwards float64 // within the segment, where they differ
	measured := i
	for j := least; j < len(stops); j++ {
		for ; !p.Symmetric && measured < j; measured++ {
			forwards += p.Dist(stops[measured], stops[measured+1])
			backwards += p.Dist(stops[measured+1], stops[measured])
		}
		last, after := stops[j], stopAt(stops, j+1)
		if p.Dist(before, last)+backwards+p.Dist(first, after) < (entry+forwards+p.Dist(last, after))*(1-gain) {
			slices.Reverse(stops[i : j+1])
			return true
		}
	}
	return false
}

// stopAt is the depot beyond either end.
func stopAt(stops []int, i int) int {
	if i < 0 || i >= len(stops) {
		return 0
	}
	return stops[i]
}
