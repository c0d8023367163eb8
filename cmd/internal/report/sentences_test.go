package report

import (
	"strings"
	"testing"

	"github.com/fleetbound/fleetbound"
)

func TestTheAnswerClaimsNoMoreThanWasProved(t *testing.T) {
	for _, c := range []struct {
		result           fleetbound.Result
		sentence, detail string
	}{
		{
			fleetbound.Result{Status: fleetbound.Optimal, Cost: new(3185.089), LowerBound: new(3185.088)},
			"This plan costs 3,185.09; no plan can cost less.", "is proved optimal.",
		},
		{
			fleetbound.Result{Status: fleetbound.Optimal, Cost: new(7000000883.65), LowerBound: new(7000000533.659)},
			"This plan costs 7,000,000,883.65; no plan can cost less than 7,000,000,533.65.", "one part in a million",
		},
		{
			fleetbound.Result{Status: fleetbound.Feasible, Cost: new(1000.001), LowerBound: new(999.999)},
			"This plan costs 1,000.00; no plan can cost less than 999.99.", "would save at most 0.01%.",
		},
		{
			fleetbound.Result{Status: fleetbound.Feasible, Cost: new(0.5), LowerBound: new(-3.0)},
			"This plan costs 0.500; no plan can cost less than 0.00.", "at most 100.00%.",
		},
		{
			fleetbound.Result{Status: fleetbound.Feasible, Cost: new(1234567.0), Estimate: new(1234567.0)},
			"This plan costs 1,234,567.00; a cheaper one may exist.", "No bound was proved",
		},
		{fleetbound.Result{Status: fleetbound.Unknown, LowerBound: new(19.999)}, "No plan can cost less than 19.99.", "there may be none"},
		{fleetbound.Result{Status: fleetbound.Unknown}, "No plan was found, and none was ruled out.", "More time"},
		{fleetbound.Result{Status: fleetbound.Infeasible}, "No plan obeys every rule.", "That is proved"},
		{fleetbound.Result{Status: fleetbound.Infeasible, Reason: "a\nb is too heavy"}, "No plan obeys every rule.", `The reason: a\nb is too heavy.`},
	} {
		if got := AnswerOf(&c.result); got.Sentence != c.sentence || !strings.Contains(got.Detail, c.detail) {
			t.Errorf("got %q, want %q and %q", got, c.sentence, c.detail)
		}
	}
}

func TestTheAnswerOfACheck(t *testing.T) {
	plan := func(status fleetbound.Status, cost float64, summary string) CheckedPlan {
		valid := status == fleetbound.Optimal || status == fleetbound.Feasible
		return CheckedPlan{Summary: summary, Verdict: fleetbound.Verdict{Status: status, Valid: valid, Cost: &cost}}
	}
	invalid, unbounded := plan(fleetbound.Infeasible, 1, ""), plan(fleetbound.Feasible, 12, "valid")
	for want, plans := range map[string][]CheckedPlan{
		"This plan is valid and costs 10.00; no plan can cost less.":            {plan(fleetbound.Optimal, 10, "optimal")},
		"This plan is valid and costs 11.00, at most 10.00% above the optimum.": {plan(fleetbound.Feasible, 11, "at most 10.00% above the optimum")},
		"This plan is valid and costs 12.00.":                                   {unbounded},
		"This plan is not valid.":                                               {invalid},
		"Whether this plan is valid was not decided.":                           {plan(fleetbound.Unknown, 1, "undecided")},
		"None of the 2 plans was found valid.":                                  {invalid, invalid},
		"2 of 3 plans are valid; the cheapest costs 12.00.":                     {invalid, plan(fleetbound.Feasible, 13, "valid"), unbounded},
	} {
		if got := (&Check{Plans: plans, LowerBound: new(10.0)}).Answer().Sentence; got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}
