package formats

import (
	"github.com/fleetbound/fleetbound/formats/internal/planfile"
	"github.com/fleetbound/fleetbound/vrp"
)

// PlanFile is a plan as a file states it, whether or not it obeys the rules.
type PlanFile struct {
	// Plan has the file's routes in order, empty ones included. A route has Type -1 where the
	// file leaves a choice of its vehicle.
	Plan vrp.Plan
	// ClaimedCost is the cost that the file states, or nil. It is not verified.
	ClaimedCost *float64
	// Violations has one for each customer id or vehicle type that the instance lacks. Plan
	// is without them, and the file is not a valid plan whatever Instance.Check says of Plan.
	Violations []vrp.Violation
}

// ReadPlanFile reads a result in JSON, of which it needs only "routes" with their
// "customers", a VRPLIB solution, a list of stops as CSV or .xlsx, or lines of customer ids.
// Every error is an *Error.
func ReadPlanFile(path string, in *vrp.Instance) (PlanFile, error) {
	file, err := planfile.ReadFile(path, in)
	return PlanFile(file), public(err)
}
