package summary

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/fleetbound/fleetbound/cmd/internal/report"
)

const legend = "Above and Below: the plans' and the bounds' mean distance from the references. Gap: from the plans to the campaign's best bound. " +
	"SGM: shifted geometric mean, by 1% and by 1 s; a run without a proof counts as its time limit."

// The ratios at which the text gives the profiles.
var (
	costRatios = []float64{1, 1.001, 1.005, 1.01, 1.02, 1.05, 1.1, math.Inf(1)}
	timeRatios = []float64{1, 1.5, 2, 4, 10, 100, math.Inf(1)}
)

// Text gives the report for a terminal, or as Markdown.
func (r *Report) Text(markdown bool) string {
	var parts []string
	add := func(title string, textColumns int, table [][]string) {
		if len(table) > 1 {
			parts = append(parts, report.Titled(title, table, textColumns, markdown))
		}
	}
	add("Instances", 2, r.instanceTable())
	add("Methods", 1, r.methodTable())
	if parts != nil {
		parts = append(parts, report.Paragraph(legend, markdown))
	}
	if len(r.Methods) > 1 {
		add("Share of instances with a cost within a factor of the best", 1, profileTable(r.CostProfile, costRatios))
		add("Share of instances proved within a factor of the best time", 1, profileTable(r.TimeProfile, timeRatios))
	}
	if r.Missing > 0 {
		parts = append(parts, fmt.Sprintf("Not finished: %d of %d runs. The same command resumes.\n", r.Missing, len(r.Runs)))
	}
	for _, failure := range r.Failures {
		if markdown {
			parts = append(parts, "**FAILED** "+report.Paragraph(failure.Message, true))
		} else {
			parts = append(parts, "FAILED "+report.Escape(failure.Message)+"\n")
		}
	}
	return strings.Join(parts, "\n")
}

func (r *Report) instanceTable() [][]string {
	table := [][]string{{"Instance", "Method", "Plans", "Proofs", "Reference", "Best bound", "Mean cost", "Above %", "Gap %", "Seconds"}}
	for _, in := range r.Instances {
		for _, s := range in.Methods {
			table = append(table, []string{
				in.Name, s.Label, report.OutOf(s.Plans, s.Runs), report.OutOf(s.Proofs, s.Runs), report.OrDash(in.Reference, report.Amount), report.OrDash(in.BestBound, report.Bound),
				report.OrDash(s.Cost, report.Amount), report.OrDash(s.AboveReference, percent), report.OrDash(s.Gap, percent), report.OrDash(s.Seconds, hundredths),
			})
		}
	}
	return table
}

func (r *Report) methodTable() [][]string {
	table := [][]string{{"Method", "Plans", "Proofs", "Above %", "Below %", "Gap %", "SGM gap %", "SGM seconds", "Peak MB"}}
	for _, s := range r.Methods {
		table = append(table, []string{
			s.Label, report.OutOf(s.Plans, s.Runs), report.OutOf(s.Proofs, s.Runs), report.OrDash(s.AboveReference, percent), report.OrDash(s.BelowReference, percent),
			report.OrDash(s.Gap, percent), report.OrDash(s.ShiftedGap, percent), report.OrDash(s.ShiftedSeconds, hundredths), fixed(s.PeakMegabytes, 0),
		})
	}
	return table
}

// profileTable is nil where no method has a step.
func profileTable(profiles []report.Profile, ratios []float64) [][]string {
	if !slices.ContainsFunc(profiles, func(p report.Profile) bool { return len(p.Steps) > 0 }) {
		return nil
	}
	table := [][]string{{"Method"}}
	for _, ratio := range ratios {
		table[0] = append(table[0], strings.Replace(fmt.Sprint(ratio), "+Inf", "any", 1))
	}
	for _, p := range profiles {
		row := []string{p.Label}
		for _, ratio := range ratios {
			row = append(row, hundredths(p.ShareAt(ratio)))
		}
		table = append(table, row)
	}
	return table
}

func percent(fraction float64) string { return fixed(100*fraction, 3) }
func hundredths(value float64) string { return fixed(value, 2) }

// fixed gives no sign to what rounds to zero.
func fixed(value float64, decimals int) string {
	if math.Abs(value) < math.Pow10(-decimals)/2 {
		value = 0
	}
	return strconv.FormatFloat(value, 'f', decimals, 64)
}
