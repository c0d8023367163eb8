package report

import (
	"fmt"
	"strings"

	"github.com/fleetbound/fleetbound"
	"github.com/fleetbound/fleetbound/vrp"
)

// Answer is what a page leads with. Like all in this file, it is plain text with users' text escaped.
type Answer struct {
	Sentence, Detail string
}

// AnswerOf words a result.
func AnswerOf(result *fleetbound.Result) Answer {
	switch {
	case result.Status == fleetbound.Infeasible:
		return Answer{"No plan obeys every rule.", becauseOf(result.Reason)}
	case result.Cost != nil:
		return costAnswer("This plan", result.Status, *result.Cost, result.LowerBound)
	case result.LowerBound != nil:
		return Answer{"No plan can cost less than " + Bound(*result.LowerBound) + ".", "No plan was found, and there may be none."}
	}
	return Answer{"No plan was found, and none was ruled out.", "More time or another method may settle it."}
}

func becauseOf(reason string) string {
	if reason == "" {
		return "That is proved: more time would not help."
	}
	return "The reason: " + strings.TrimSuffix(Escape(reason), ".") + "."
}

func costAnswer(plan string, status fleetbound.Status, cost float64, bound *float64) Answer {
	costs := plan + " costs " + Amount(cost)
	switch {
	case isClosed(&cost, bound):
		return Answer{costs + "; no plan can cost less.", "It obeys every rule, and is proved optimal."}
	case status == fleetbound.Optimal:
		return Answer{costs + "; no plan can cost less than " + Bound(*bound) + ".", "It obeys every rule, and is proved optimal to one part in a million."}
	case bound == nil:
		return Answer{costs + "; a cheaper one may exist.", "It obeys every rule. No bound was proved, so how good it is remains unknown."}
	}
	return Answer{
		costs + "; no plan can cost less than " + Bound(*bound) + ".",
		"It obeys every rule. A cheaper plan may exist, and would save at most " + Gap((cost-max(*bound, 0))/cost) + ".",
	}
}

// Answer words what the methods show together.
func (c *Comparison) Answer() Answer {
	if c.BestCost == nil {
		return AnswerOf(&fleetbound.Result{Status: c.Status, Reason: c.Reason, LowerBound: c.LowerBound})
	}
	return costAnswer("The best plan, by "+c.BestMethod+",", c.Status, *c.BestCost, c.LowerBound)
}

// Cheapest returns the index of the cheapest valid plan, or 0 if none is valid.
func (c *Check) Cheapest() (best int) {
	for at, plan := range c.Plans {
		if plan.Valid && (!c.Plans[best].Valid || *plan.Cost < *c.Plans[best].Cost) {
			best = at
		}
	}
	return best
}

// Answer words the verdicts.
func (c *Check) Answer() Answer {
	best, valid := &c.Plans[c.Cheapest()], 0
	for _, plan := range c.Plans {
		if plan.Valid {
			valid++
		}
	}
	switch several := len(c.Plans) > 1; {
	case valid > 0 && several:
		return Answer{validOf(valid, len(c.Plans)) + "; the cheapest costs " + c.describeCost(best), "That is " + Escape(best.File) + ". " + c.describeProof()}
	case valid > 0:
		return Answer{"This plan is valid and costs " + c.describeCost(best), c.describeProof()}
	case several:
		return Answer{Sentence: fmt.Sprintf("None of the %d plans was found valid.", len(c.Plans))}
	case best.Status == fleetbound.Infeasible:
		return Answer{"This plan is not valid.", "It has " + Count(len(best.Violations), "violation") + " of the rules."}
	}
	return Answer{Sentence: "Whether this plan is valid was not decided."}
}

func validOf(valid, all int) string {
	if valid == 1 {
		return "1 of " + Count(all, "plan") + " is valid"
	}
	return Quantity(float64(valid)) + " of " + Count(all, "plan") + " are valid"
}

func (c *Check) describeCost(plan *CheckedPlan) string {
	switch {
	case isClosed(plan.Cost, c.LowerBound):
		return Amount(*plan.Cost) + "; no plan can cost less."
	case strings.HasPrefix(plan.Summary, "valid"):
		return Amount(*plan.Cost) + strings.TrimPrefix(plan.Summary, "valid") + "."
	}
	return Amount(*plan.Cost) + ", " + plan.Summary + "."
}

func (c *Check) describeProof() string {
	switch {
	case isClosed(c.BestCost, c.LowerBound):
		return "The optimum is proved to be " + Amount(*c.BestCost) + "."
	case c.LowerBound != nil:
		return "No plan can cost less than " + Bound(*c.LowerBound) + "."
	}
	return "No bound was proved, so a cheaper plan may exist."
}

// Remarks has the vehicles that were chosen for the plan, and all that is wrong with it or in doubt.
func (p *CheckedPlan) Remarks(in *vrp.Instance) (remarks []string) {
	if p.Valid && p.VehiclesChosen {
		choice := "the cheapest vehicles for its routes: "
		if p.CheaperVehiclesPossible {
			choice = "vehicles chosen for it: "
		}
		remarks = append(remarks, choice+describeFleet(in, p.Fleet))
	}
	for _, remark := range p.remarks() {
		remarks = append(remarks, Escape(remark))
	}
	return remarks
}

// Answer counts the valid plans.
func (s *Study) Answer() Answer {
	valid, all := 0, 0
	for _, mean := range s.Means {
		valid, all = valid+mean.Valid, all+mean.Plans
	}
	return Answer{validOf(valid, all) + ", for " + Count(len(s.Instances), "instance") + ".", legend}
}

// Table has a head and then the rows. Its first columns are text, and the rest figures.
func (s *Study) Table() (table [][]string, textColumns int) { return s.cells(Escape, "≤ ") }

// Row has the method, the cost, the gap, the time, and the fleet or why there is no plan.
func (e *Entry) Row(in *vrp.Instance) []string { return e.cells(in, Amount, Gap) }

// About says how an instance was understood.
func About(in *vrp.Instance) string {
	return describeInstance(in, Count) + "; distances: " + describeDistances(in)
}
