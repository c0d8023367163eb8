package view

import (
	"slices"

	"github.com/fleetbound/fleetbound"
	"github.com/fleetbound/fleetbound/cmd/internal/report"
	"github.com/fleetbound/fleetbound/formats"
	"github.com/fleetbound/fleetbound/vrp"
)

// OfCheck shows the check of one instance. The files are those that could be read, and best is
// the result of bounding.
func OfCheck(in *vrp.Instance, c *report.Check, files []formats.PlanFile, best *fleetbound.Result, history []fleetbound.Progress) *Subject {
	table := &Table{Title: "Plans", Head: []string{"Plan", "Cost", "Gap", "Verdict"}, FirstFigure: 1, EndOfFigures: 3}
	var plans []*Plan
	for at := range c.Plans {
		judged := &c.Plans[at]
		row := Row{Cells: []string{report.Escape(judged.File), report.OrDash(judged.Cost, report.Amount), report.OrDash(judged.Gap, report.Gap), judged.Summary}}
		if judged.Error == "" {
			row.Plan = judgedPlan(in, judged, files[len(plans)].Plan)
			plans = append(plans, row.Plan)
		} else {
			row.Cells[3] += ": " + report.Escape(judged.Error)
		}
		table.Rows = append(table.Rows, row)
	}

	s := newSubject(in, plans...)
	s.Answer, s.Status = c.Answer(), c.Plans[c.Cheapest()].Status
	if len(c.Plans) > 1 {
		s.Overview = table
	}
	if cheapest := c.Cheapest(); c.Plans[cheapest].Valid {
		s.Lead = table.Rows[cheapest].Plan
		s.addFigures("Cost", c.Plans[cheapest].Cost, c.LowerBound)
		if known := report.Amount(*c.BestCost); known != s.Facts[0].Value {
			s.Facts = append(s.Facts, Fact{"Best known", known, "found while bounding"})
		}
	}
	if c.LowerBound != nil {
		s.addTime(c.Seconds, "method "+report.Escape(c.Method))
		s.addProof(best, history)
	}
	return s
}

// OfStudy shows the checks of a folder of instances. Parts lacks the checks that were not made.
func OfStudy(study *report.Study, parts map[*report.Check]*Subject) *Subject {
	cells, textColumns := study.Table()
	table := &Table{Title: "Instances", Head: cells[0], FirstFigure: textColumns, EndOfFigures: len(cells[0])}
	for at, row := range cells[1:] {
		table.Rows = append(table.Rows, Row{Cells: row})
		if at < len(study.Rows) { // each instance has a row for each folder, and the means follow
			table.Rows[at].Part = parts[study.Instances[at/len(study.Means)]]
		}
	}
	s := &Subject{Name: "Plans checked", Answer: study.Answer(), Status: fleetbound.Feasible, Overview: table}
	for _, check := range study.Instances {
		if part := parts[check]; part != nil {
			s.Parts = append(s.Parts, part)
		}
		if slices.ContainsFunc(check.Plans, func(plan report.CheckedPlan) bool { return !plan.Valid }) {
			s.Status = fleetbound.Unknown
		}
	}
	for _, remark := range study.Remarks() {
		s.Remarks = append(s.Remarks, report.Escape(remark))
	}
	return s
}
