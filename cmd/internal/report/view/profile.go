package view

import (
	"fmt"

	"github.com/fleetbound/fleetbound/cmd/internal/report"
	"github.com/fleetbound/fleetbound/vrp"
)

// OfProfiles charts performance profiles. measure names what their ratios compare.
func OfProfiles(measure string, profiles []report.Profile) *Chart {
	const narrowest, widestLinear = 1.001, 10
	widest := narrowest
	for _, profile := range profiles {
		for _, step := range profile.Steps {
			widest = max(widest, step.Ratio)
		}
	}
	ratios, shares := axis{1, widest + padding*(widest-1), widest > widestLinear}, axis{low: -padding / 2, high: 1 + padding/2}
	c := &Chart{Times: ratios.ticks(), Costs: shares.ticks(), TimeLabel: measure + " over the best method's", CostLabel: "share of instances"}
	for at, profile := range profiles {
		line, share := Line{Name: report.Escape(profile.Label), Style: methodStyle(at)}, 0.0
		for _, step := range profile.Steps {
			x := ratios.at(step.Ratio)
			line.Corners = append(line.Corners, vrp.Point{X: x, Y: shares.at(share)}, vrp.Point{X: x, Y: shares.at(step.Share)})
			share = step.Share
		}
		line.Corners = append(append([]vrp.Point{{Y: shares.at(0)}}, line.Corners...), vrp.Point{X: 1, Y: shares.at(share)})
		line.Final = fmt.Sprintf("%.0f%%", 100*share)
		c.Lines = append(c.Lines, line)
	}
	return c
}
