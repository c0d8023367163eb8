package marking

import (
	"fmt"
	"math"
	"testing"

	"github.com/fleetbound/fleetbound/problem"
)

// Tolerance is how far two costs may differ and still count as equal.
const Tolerance = 1e-4

// Equal reports whether two costs are within Tolerance, or the same infinity. NaN equals nothing.
func Equal(a, b float64) bool { return a == b || math.Abs(a-b) <= Tolerance }

// Must ends the test on an error that is not the student's.
func Must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatalf("the marking itself failed: %v", err)
	}
}

// Written ends the test with the task unless the student has begun it.
func Written(t *testing.T, begun bool, task string) {
	t.Helper()
	if !begun {
		t.Fatalf("not written yet: %s", task)
	}
}

// Passed tells the student that a task is done.
func Passed(t *testing.T, function string) {
	t.Helper()
	if !t.Failed() {
		fmt.Printf("%s is right.\n", function)
	}
}

// Feasible ends the test with the first rule that a plan breaks.
func Feasible(t *testing.T, p *problem.Problem, plan problem.Plan) {
	t.Helper()
	for _, r := range plan {
		Route(t, p, r)
	}
	if _, err := p.Import(plan.Export()); err != nil {
		t.Fatalf("%s: the plan %+v is not feasible: %v", p.Instance.Name, plan, err)
	}
}

// Route ends the test unless a vehicle can drive the route.
func Route(t *testing.T, p *problem.Problem, r problem.Route) {
	t.Helper()
	known := r.Type >= 0 && r.Type < len(p.Types) && len(r.Stops) > 0
	for _, stop := range r.Stops {
		known = known && stop >= 1 && stop <= p.N
	}
	if !known {
		t.Fatalf("%s: the route %+v needs a type from 0 to %d, and one or more stops from 1 to %d. The depot is no stop.",
			p.Instance.Name, r, len(p.Types)-1, p.N)
	}
	if !p.Fits(r) {
		t.Fatalf("%s: the route %+v is too much for its vehicle type.", p.Instance.Name, r)
	}
}
