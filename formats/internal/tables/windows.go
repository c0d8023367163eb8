package tables

import (
	"math"
	"time"

	"github.com/fleetbound/fleetbound/formats/internal/sheet"
	"github.com/fleetbound/fleetbound/formats/internal/source"
	"github.com/fleetbound/fleetbound/vrp"
)

func (t *table) window(row sheet.Row) (w vrp.Window) {
	if t.Has(row, "earliest") && !sheet.IsAnyTime(t.Cell(row, "earliest").Text) {
		w.Earliest = t.number(row, "earliest")
	}
	if text := t.Cell(row, "latest").Text; t.hasLimit(row, "latest") && !source.IsEndless(text) && !sheet.IsAnyTime(text) {
		w.Latest = new(t.number(row, "latest"))
	}
	return w
}

// failWindow fails on a cell that should have both ends of a window.
func (t *table) failWindow(row sheet.Row, h *heading) {
	const timesInOneWindow = 2
	text := row.At(h.Column).Text
	if len(timeInText.FindAllString(text, -1)) > timesInOneWindow {
		t.FailAt(row, h.Column, h.Text, "%s; keep one of them", source.Unmodelled("second time windows"))
	}
	t.FailAt(row, h.Column, h.Text, `%s is no window; write one such as "08:00-10:00", "before 10:00" or "after 14:00"`, source.Quote(text))
}

// passMidnight ends a window such as 22:00-02:00 on the next day. If every vehicle starts in the evening, the windows that
// would be over by then are on the next day too.
func (r *reader) passMidnight() {
	day := float64(24*time.Hour) / float64(r.in.TimeUnit)
	shifts := []*vrp.Window{&r.in.DepotWindow}
	for d := range r.in.Depots {
		shifts = append(shifts, &r.in.Depots[d].Window)
	}
	start := math.Inf(1)
	for k := range r.in.VehicleTypes {
		shifts = append(shifts, &r.in.VehicleTypes[k].Window)
		start = min(start, max(r.in.VehicleTypes[k].Earliest, r.in.DepotAt(r.in.Roads(k).Start).Earliest))
	}
	passed := false
	wrap := func(w *vrp.Window) {
		// One that would last longer than 16 hours is more likely a slip.
		if w.Latest != nil && *w.Latest < w.Earliest && (*w.Latest == 0 || w.Earliest >= day/2 && *w.Latest+day-w.Earliest <= 2*day/3) {
			passed = passed || *w.Latest > 0
			*w.Latest += day
		}
	}
	for _, w := range shifts {
		wrap(w)
	}
	atNight := start >= 3*day/4 && start < day || passed && start >= day/2
	for i := range r.in.Customers {
		if r.customers != nil {
			shifts = append(shifts, &r.in.Customers[i].Window)
		}
	}
	for _, w := range shifts {
		if wrap(w); atNight && (w.Close() < start || w.Latest == nil && 0 < w.Earliest && w.Earliest < day/2) {
			if passed = true; w.Earliest > 0 {
				w.Earliest += day
			}
			if w.Latest != nil {
				*w.Latest += day
			}
		}
	}
	if passed {
		r.fleet.Warnf(0, "", "the day passes midnight, so some times are read as those of the next morning")
	}
}
