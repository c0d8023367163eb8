package view

import (
	"github.com/fleetbound/fleetbound"
	"github.com/fleetbound/fleetbound/cmd/internal/report"
	"github.com/fleetbound/fleetbound/vrp"
)

// boundTolerance is the share by which a bound may exceed a cost through rounding alone.
const boundTolerance = 1e-6

// Statement is what a stored result says besides its plan. None of it has been proved again.
type Statement struct {
	Status     fleetbound.Status  `json:"status"`
	LowerBound *float64           `json:"lower_bound"`
	DualPrices map[string]float64 `json:"dual_prices"`
}

// HasNoPlan reports whether the statement is that of a run that found no plan.
func (s Statement) HasNoPlan(plan vrp.Plan) bool {
	return len(plan.Routes) == 0 && (s.Status == fleetbound.Infeasible || s.Status == fleetbound.Unknown)
}

// OfStored shows the plan of a file, which has been judged without a bound.
func OfStored(in *vrp.Instance, c *report.Check, plan vrp.Plan, stated Statement) *Subject {
	judged := &c.Plans[0]
	var s *Subject
	if stated.HasNoPlan(plan) {
		s = newSubject(in)
		s.Status, s.Sentence = fleetbound.Unknown, "This result has no plan."
		if stated.Status == fleetbound.Infeasible {
			s.Detail = "The file states that there is none; that was not proved again."
		}
	} else {
		s = newSubject(in, judgedPlan(in, judged, plan))
		if s.Answer, s.Status = c.Answer(), judged.Status; !judged.Valid {
			return s // what the file states may well be of another instance
		}
		s.Lead.Verdict, s.Detail = "", "It was checked against every rule. Nothing was solved, so a cheaper plan may exist."
		s.addFigures("Cost", judged.Cost, nil)
	}

	if bound := stated.LowerBound; bound != nil {
		if judged.Valid && *bound > *judged.Cost*(1+boundTolerance) {
			s.Detail += " The file states a lower bound above that cost, which cannot hold for this instance."
			return s
		}
		s.Detail = "The file states that no plan can cost less than " + report.Bound(*bound) + "; that was not proved again."
		s.Facts = append(s.Facts, Fact{"Stated bound", report.Bound(*bound), "from the file, not proved"})
	}
	s.setPrices(stated.DualPrices)
	s.PricesStated = true
	return s
}
