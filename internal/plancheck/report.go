// Package plancheck looks into a plan from any source: which vehicles can drive it, which rules it
// breaks, and why the cost that it claims is not the one that it has. Package vrp has the last
// word on what is valid. report.go is the entry point, diagnose.go and hall.go explain a plan that no vehicles can
// drive, and claim.go explains a wrong cost.
package plancheck

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/fleetbound/fleetbound/internal/assign"
	"github.com/fleetbound/fleetbound/problem"
	"github.com/fleetbound/fleetbound/vrp"
)

// Report is the outcome of checking one plan.
type Report struct {
	// Plan has the routes in their order, unless Reordered. Evaluation is nil unless all of them have a vehicle,
	// only known customers, and roads to drive on.
	Plan       vrp.Plan
	Evaluation *vrp.Evaluation
	// Violations come by route, and those of the whole plan last.
	Violations []vrp.Violation
	// Chosen says that vehicles had to be chosen. Unproved says that a cheaper choice may exist
	// or, where none was found, any choice at all.
	Chosen, Unproved bool
	// Reordered says that a chosen vehicle drives its trips in another order than the plan listed them.
	Reordered bool
}

// Valid reports whether the plan obeys every rule. One that is neither valid nor has a
// violation is undecided.
func (report *Report) Valid() bool { return report.Evaluation != nil && len(report.Violations) == 0 }

// Examine checks a plan, whose routes of assign.AnyType get the cheapest vehicles that it finds.
// unknown has the violations that the plan's reader found.
func Examine(ctx context.Context, p *problem.Problem, plan vrp.Plan, unknown []vrp.Violation) Report {
	known, whole := knownPart(p, plan)
	report := Report{Chosen: slices.ContainsFunc(known.Routes, assign.IsUntyped)}
	done := assign.Completion{Plan: known, Found: !report.Chosen, Proved: true}
	// More routes than customers cannot be valid, and may be far too many to assign.
	tooMany := countDriven(known) > p.N
	if !tooMany {
		done = assign.Complete(ctx, p, known)
	}
	report.Plan, report.Unproved, report.Reordered = done.InOrder(withVehiclesOf(done.Plan, plan)), !done.Proved, done.Order != nil
	if done.Found {
		evaluation := p.Instance.Check(report.Plan)
		if report.Violations = evaluation.Violations; whole && len(unknown) == 0 && hasRoads(p.Instance, report.Plan) {
			report.Evaluation = &evaluation
		}
	}
	if !done.Found || report.Reordered && len(report.Violations) > 0 { // which must have the file's numbers for the routes
		report.Violations = diagnose(p, known, plan, !done.Found && done.Proved && !tooMany)
	}
	report.Violations = slices.Concat(unknown, report.Violations)
	slices.SortStableFunc(report.Violations, func(a, b vrp.Violation) int {
		return cmp.Compare(uint(a.Route), uint(b.Route)) // which puts −1 last
	})
	return report
}

// knownPart returns the plan without the customers that do not exist, and without a route's
// second visits, which deliver nothing. A type that does not exist is left for the checker to refuse.
func knownPart(p *problem.Problem, plan vrp.Plan) (known vrp.Plan, whole bool) {
	whole = true
	lastRoute := make([]int, p.N+1)
	for r, route := range plan.Routes {
		stops := route.Customers
		route.Customers = nil
		for _, place := range stops {
			if place < 1 || place > p.N || route.Type < assign.AnyType || route.Type >= len(p.Types) {
				whole = false
			} else if lastRoute[place] != r+1 {
				lastRoute[place], route.Customers = r+1, append(route.Customers, place)
			}
		}
		if route.Type == assign.AnyType && len(route.Customers) == 0 {
			route.Type = 0 // so that the checker names its unknown customers, and not its type
		}
		known.Routes = append(known.Routes, route)
	}
	return known, whole
}

func countDriven(plan vrp.Plan) int {
	driven := 0
	for _, route := range plan.Routes {
		if len(route.Customers) > 0 {
			driven++
		}
	}
	return driven
}

// withVehiclesOf returns the stops of one plan on the vehicles of another.
func withVehiclesOf(vehicles, stops vrp.Plan) vrp.Plan {
	routes := slices.Clone(vehicles.Routes)
	for r := range routes {
		routes[r].Customers = stops.Routes[r].Customers
	}
	return vrp.Plan{Routes: routes}
}

// Driven returns the routes that are not empty, with each type's vehicles numbered from 1 in
// the order of their first trips.
func (report *Report) Driven() vrp.Plan {
	var driven vrp.Plan
	numbers, last := map[[2]int]int{}, map[int]int{}
	for _, route := range report.Plan.Routes {
		if len(route.Customers) == 0 {
			continue
		}
		vehicle := [2]int{route.Type, route.Vehicle}
		if route.Vehicle == 0 || numbers[vehicle] == 0 {
			last[route.Type]++
			numbers[vehicle] = last[route.Type]
		}
		route.Vehicle = numbers[vehicle]
		driven.Routes = append(driven.Routes, route)
	}
	return driven
}

// Remedies names the other readings under which an invalid plan would be valid.
func Remedies(ctx context.Context, p *problem.Problem, plan vrp.Plan) []string {
	var remedies []string
	untyped := vrp.Plan{Routes: slices.Clone(plan.Routes)}
	for r := range untyped.Routes {
		untyped.Routes[r].Type, untyped.Routes[r].Vehicle = assign.AnyType, 0
	}
	named := slices.ContainsFunc(plan.Routes, func(route vrp.Route) bool { return route.Type != assign.AnyType })
	if named && validIn(ctx, p, untyped) {
		remedies = append(remedies, "the same routes would be valid on other vehicles")
	}
	limitsDays := slices.ContainsFunc(p.Types, func(t problem.Type) bool { return t.HasDayLimit() })
	if !limitsDays && !p.Windows || p.Instance.Distances != nil {
		return remedies
	}
	other, usual := *p.Instance, []vrp.Rounding{vrp.RoundNone, vrp.RoundNearest}
	if p.Windows {
		usual = []vrp.Rounding{vrp.RoundNone, vrp.RoundDIMACS, vrp.RoundNearest}
	}
	for _, other.Rounding = range slices.DeleteFunc(usual, func(r vrp.Rounding) bool { return r == p.Instance.Rounding }) {
		if rounded, err := problem.New(&other); err == nil && validIn(ctx, rounded, plan) {
			return append(remedies, fmt.Sprintf("it would be valid with rounding %s", other.Rounding))
		}
	}
	return remedies
}

func validIn(ctx context.Context, p *problem.Problem, plan vrp.Plan) bool {
	report := Examine(ctx, p, plan, nil)
	return report.Valid()
}

// Caveat says what the choice of vehicles leaves open, or is "".
func (report *Report) Caveat() string {
	switch {
	case !report.Unproved:
		return ""
	case report.Valid():
		return "its trips are packed into vehicles' days as cheaply as was found; a cheaper packing may exist"
	case len(report.Violations) == 0:
		return "no way was found to pack its trips into the vehicles' days, and none was ruled out; name each route's type and vehicle"
	}
	return ""
}
