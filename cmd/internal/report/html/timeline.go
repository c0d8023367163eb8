package html

import (
	"strings"

	"github.com/fleetbound/fleetbound/cmd/internal/report/view"
)

const (
	// maxTimedStops is the most stops of a page that each get a row of a time line. Beyond it only the vehicles do.
	maxTimedStops = 5_000
	// Up to maxUnfoldedStops, those rows all show at first. Of more, only those of the first few late vehicles do.
	maxUnfoldedStops = 25
)

type timelineView struct {
	Ticks []view.Tick
	Days  []dayView
	// Detailed says that the days list their stops.
	Detailed bool
	// Any has some stretch of each activity that occurs, for the legend.
	Any view.Activities
}

type dayView struct {
	*view.Day
	Open bool
}

func newTimelineView(plan *view.Plan, detailed bool) *timelineView {
	if plan.Timeline == nil {
		return nil
	}
	stops, late := stopsOf(plan), 0
	v := &timelineView{Ticks: plan.Timeline.Ticks, Detailed: detailed}
	for _, day := range plan.Timeline.Days {
		late += min(len(day.Late), 1)
		v.Days = append(v.Days, dayView{day, stops <= maxUnfoldedStops || len(day.Late) > 0 && late <= maxUnfolded})
		v.Any.Waiting, v.Any.Reloading = append(v.Any.Waiting, day.Waiting...), append(v.Any.Reloading, day.Reloading...)
		v.Any.Late, v.Any.Window = append(v.Any.Late, day.Late...), append(v.Any.Window, day.Window...)
		for _, call := range day.Calls {
			v.Any.Window = append(v.Any.Window, call.Window...)
		}
	}
	return v
}

// strokes is a path along a time line. A stretch is wide enough to be seen even if it takes no time.
func strokes(stretches []view.Stretch) string {
	const thinnest = 2
	var path strings.Builder
	for _, s := range stretches {
		path.WriteString("M" + number(boxWidth*s.From) + " 0h" + number(max(boxWidth*(s.To-s.From), thinnest)))
	}
	return path.String()
}
