package summary

import (
	"math"
	"slices"

	"github.com/fleetbound/fleetbound/cmd/internal/report"
)

// costScore needs a plan from every seed, as timeScore needs a proof: a mean of the others would
// hide the failures.
func costScore(s *MethodSummary) float64 {
	if s.Plans < s.Runs {
		return math.Inf(1)
	}
	return *s.Cost
}

func timeScore(s *MethodSummary) float64 {
	if s.Proofs < s.Runs {
		return math.Inf(1)
	}
	return *s.Seconds
}

// profiles counts each method's shares among the instances on which it has a run.
func (r *Report) profiles(score func(*MethodSummary) float64) []report.Profile {
	ratios := map[string][]float64{}
	for _, in := range r.Instances {
		best := math.Inf(1)
		for _, s := range in.Methods {
			best = min(best, score(&s))
		}
		for _, s := range in.Methods {
			ratios[s.Label] = append(ratios[s.Label], ratio(score(&s), best))
		}
	}
	list := []report.Profile{}
	for _, m := range r.Methods {
		own, steps := slices.Sorted(slices.Values(ratios[m.Label])), []report.Step{}
		for at, ratio := range own {
			if !math.IsInf(ratio, 1) && (at+1 == len(own) || own[at+1] > ratio) {
				steps = append(steps, report.Step{Ratio: ratio, Share: float64(at+1) / float64(len(own))})
			}
		}
		list = append(list, report.Profile{Label: m.Label, Steps: steps})
	}
	return list
}

func ratio(score, best float64) float64 {
	switch {
	case math.IsInf(score, 1):
		return score
	case score <= best*(1+sumRounding):
		return 1
	}
	return score / best
}
