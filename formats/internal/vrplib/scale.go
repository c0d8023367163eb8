package vrplib

import (
	"slices"

	"github.com/fleetbound/fleetbound/formats/internal/source"
)

// scaledKeywords are those that LKH reads, and for which it therefore defines the effect of SCALE.
var scaledKeywords = slices.Concat(tspKeywords, []string{"CAPACITY", "DEMAND_SECTION", "DISTANCE", "SERVICE_TIME", "SERVICE_TIME_SECTION", stopsSection})

// readScale reads the factor by which LKH multiplies distances before it rounds them, and times too.
func (r *reader) readScale() {
	e := r.entries["SCALE"]
	if r.scale = 1; e == nil {
		return
	}
	switch r.scale = float64(r.Count(e.Line, e.keyword, source.MaxCount)); r.scale {
	case 0:
		r.Failf(e.Number, e.keyword, "must be at least 1")
	case 1:
	default:
		if other := r.entryOutside(scaledKeywords); other != nil {
			r.Failf(e.Number, e.keyword, "has no defined effect on %s; multiply the file's numbers instead", other.keyword)
		}
		r.Warnf(e.Number, e.keyword, "distances and times are multiplied by %.0f, as in LKH, and so is the cost", r.scale)
	}
}
