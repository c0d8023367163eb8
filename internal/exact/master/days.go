package master

import (
	"math"

	"github.com/fleetbound/fleetbound/internal/certificate"
	"github.com/fleetbound/fleetbound/problem"
)

// This file has the master of the single-trip relaxation. Its routes are trips, which have no fixed cost. Each type
// that reloads has one more column, a day, which counts its vehicles and bears their fixed costs.

// NewDay returns the column that counts a type's vehicles.
func NewDay(p *problem.Problem, vehicleType int) *Column {
	return &Column{
		Route: problem.Route{Type: vehicleType}, Cost: p.Types[vehicleType].Fixed,
		Visits: NewSet(p.N), Elementary: true, Key: uint64(vehicleType),
	}
}

// IsDay reports whether the column is a day.
func (c *Column) IsDay() bool { return !c.IsRoute() && c.Skipped == 0 }

// Usage says what fraction of a day's trips, distance or duration a trip takes.
type Usage struct {
	Day *Column
	// Resource is the certificate's name for what is used.
	Resource             string
	PerTrip, PerDistance float64
	// PerService multiplies the service times.
	PerService float64
	problem    *problem.Problem
}

// limitMargin widens a limit, so that the rows are no stronger than those that the verifier derives.
const limitMargin = 1 + 2e-11

// DayRows returns the rows that tie a type's trips to its day, and the limits on the number of its vehicles.
func DayRows(p *problem.Problem, day *Column) []*Row {
	const leastLimit = 1e-200 // below it, the fractions could overflow
	t, weight := &p.Types[day.Type], make([]float64, len(p.Types))
	weight[day.Type] = 1
	rows := []*Row{NewRow(p.N, Row{Kind: Days, Weight: weight, Lower: float64(t.Min), Upper: float64(t.Max)})}
	add := func(resource string, perTrip, perDistance, perService, limit float64) {
		if limit *= limitMargin; limit >= leastLimit*max(1, perDistance) && !math.IsInf(limit, 1) {
			usage := &Usage{day, resource, perTrip / limit, perDistance / limit, perService / limit, p}
			rows = append(rows, NewRow(p.N, Row{Kind: DayLimit, Weight: weight, Usage: usage, Lower: math.Inf(-1)}))
		}
	}
	add(certificate.TripCount, 1, 0, 0, float64(t.MaxTrips))
	add(certificate.Distance, 0, 1, 0, t.MaxDistance)
	add(certificate.Duration, 0, t.Pace, 1, t.MaxDuration)
	return rows
}

// Of is what a trip of the day's type uses.
func (u *Usage) Of(stops []int) float64 {
	use := u.PerTrip + u.PerDistance*u.problem.Length(problem.Route{Stops: stops})
	for _, i := range stops {
		use += u.PerService * u.problem.Service[i]
	}
	return use
}

// dayCoefficient is Coefficient for a day, or in a row of the kind Days or DayLimit.
func (r *Row) dayCoefficient(c *Column) float64 {
	switch {
	case r.Kind == Days && c.IsDay():
		return r.Weight[c.Type]
	case r.Kind != DayLimit || c.Type != r.Usage.Day.Type:
		return 0
	case c.IsDay():
		return -1
	}
	return r.Usage.Of(c.Stops)
}

func (r *Row) isAboutDays() bool { return r.Kind == Days || r.Kind == DayLimit }
