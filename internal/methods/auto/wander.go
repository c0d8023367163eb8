package auto

import (
	"context"

	"github.com/fleetbound/fleetbound/heuristics/sisr"
)

// wander lets the search follow its own strategy for about so many steps, and returns how many it
// took: 0 if none were left. Up to ruin.MostBred customers, the whole plan and districts take turns.
// Past that, one thread cools the whole plan at first, and districts have all other steps.
func (s *search) wander(ctx context.Context, steps int) int {
	s.mu.Lock()
	whole, opens := s.wholeSteps <= s.districtSteps, false
	if n := s.problem.N; n > sisr.MaxPopulationCustomers {
		left := sisr.OpeningSteps(n) - s.wholeSteps
		if opens = left > 0 && !s.opening; opens {
			s.opening, steps = true, min(steps, left)
		}
		whole = opens
	}
	s.mu.Unlock()
	if !whole && s.districts != nil {
		if taken := s.renew(ctx, steps); taken > 0 {
			return taken
		}
	}
	spent := s.spend(steps, func(searcher *sisr.Search, steps int) { searcher.Run(ctx, steps) })
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.wholeSteps, s.opening = s.wholeSteps+steps, s.opening && !opens; !spent {
		return 0
	}
	return steps
}

// renew searches districts for at least so many steps, while there are any, and returns how many it took.
func (s *search) renew(ctx context.Context, steps int) (taken int) {
	for taken < steps && ctx.Err() == nil {
		d := s.districts.Next()
		if d == nil {
			break
		}
		d.Steps = s.allow(d.Steps)
		if d.Search(ctx); d.Steps == 0 {
			break
		}
		taken += d.Steps
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	s.districtSteps += taken
	s.count(taken)
	return taken
}
