package view

import (
	"slices"

	"github.com/fleetbound/fleetbound"
	"github.com/fleetbound/fleetbound/cmd/internal/report"
	"github.com/fleetbound/fleetbound/vrp"
)

// OfComparison shows a call of compare. The entries are all that ran for it, listed or not, and the
// histories are by method.
func OfComparison(in *vrp.Instance, c *report.Comparison, entries []report.Entry, histories map[string][]fleetbound.Progress) *Subject {
	table := &Table{Title: "Methods", Head: []string{"Method", "Cost", "Gap", "Time", "Fleet"}, FirstFigure: 1, EndOfFigures: 4}
	var (
		plans          []*Plan
		costs, bounds  []series
		pricesOfProver map[string]float64
	)
	for _, entry := range entries {
		row := Row{Cells: entry.Row(in)}
		if result := entry.Result; result != nil && result.Cost != nil {
			row.Plan = newPlan(in, result.Plan)
			row.Plan.Title, row.Plan.Verdict = entry.Method, "costs "+report.Amount(*result.Cost)
			if entry.Gap != nil {
				row.Plan.Verdict += ", gap " + report.Gap(*entry.Gap)
			}
			costs = append(costs, costSeries(entry.Method, methodStyle(len(plans)), histories[entry.Method], result))
			plans = append(plans, row.Plan)
		}
		if entry.Result != nil && c.LowerBound != nil && entry.Method == c.BoundMethod {
			bounds = append(bounds, boundSeries("Lower bound", histories[entry.Method], entry.Result))
		}
		if entry.Result != nil && entry.Result.DualPrices != nil {
			pricesOfProver = entry.Result.DualPrices
		}
		table.Rows = append(table.Rows, row)
	}

	s := newSubject(in, plans...)
	if best := slices.IndexFunc(plans, func(p *Plan) bool { return p.Title == c.BestMethod }); best >= 0 {
		s.Lead = plans[best]
	}
	s.Answer, s.Status, s.Overview = c.Answer(), c.Status, table
	s.addFigures("Best cost", c.BestCost, c.LowerBound)
	s.addTime(c.Seconds, report.Count(len(entries), "method"))
	s.Chart = newChart(append(costs, bounds...)...)
	s.setPrices(pricesOfProver)
	return s
}
