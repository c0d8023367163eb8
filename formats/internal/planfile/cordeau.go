package planfile

import (
	"regexp"
	"strings"

	"github.com/fleetbound/fleetbound/formats/internal/source"
)

var (
	// cordeauHead is a line with the cost, and then a depot, a vehicle, a duration, a load and the stops.
	cordeauHead = regexp.MustCompile(`^\s*\d+\.\d+\s*\n\s*\d+[ \t]+\d+([ \t]+[\d.]+){2}[ \t]+\d`)
	// visitTime follows each stop in the solutions with windows.
	visitTime = regexp.MustCompile(`\([^)]*\)`)
)

func (r *reader) isCordeau() bool {
	return cordeauHead.MatchString(source.Head(r.Text)) && !r.startsWithID(strings.TrimSpace(r.Text))
}

// readCordeau reads a solution as Cordeau publishes them. Depots, vehicles and customers are numbered from 1.
// Durations, loads and times are left to the checker.
func (r *reader) readCordeau() {
	rows := source.NewLines(r.Text)
	cost, _ := rows.Next()
	r.file.ClaimedCost = new(r.Number(cost, "cost"))
	for row, ok := rows.Next(); ok && r.Err == nil; row, ok = rows.Next() {
		r.readCordeauRoute(row)
	}
}

func (r *reader) readCordeauRoute(row source.Line) {
	rest := visitTime.ReplaceAllString(row.Text, " ")
	next := func() (word source.Line) {
		word.Number = row.Number
		word.Text, rest = source.CutWord(strings.TrimSpace(rest))
		return word
	}
	route, depots, customers := r.newRoute(row.Number), r.in.DepotCount(), len(r.in.Customers)
	home := r.Count(next(), "depot", source.MaxCount)
	if route.Vehicle = r.Count(next(), "vehicle", source.MaxCount); home < 1 || home > depots {
		r.Failf(row.Number, "depot", "%d is not between 1 and %d", home, depots)
	}
	r.Number(next(), "duration")
	r.Number(next(), "load")
	route.Customers = []int{r.depotStop(home - 1)}
	for rest != "" && r.Err == nil {
		stop := r.Count(next(), "stop", source.MaxCount)
		if stop > customers && stop <= customers+depots { // as the instance numbers its depots
			stop = r.depotStop(stop - customers - 1)
		}
		r.visit(&route, stop, row.Number)
	}
	r.addRoute(route)
}
