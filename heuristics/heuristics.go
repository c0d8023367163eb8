// Package heuristics finds plans without proving anything about them. It needs no LP solver and no cgo.
//
// [Savings], [Sweep], [GiantTour], [Split], [InitialPlan] and [MER] construct plans. [TwoOpt] and [OrOpt]
// improve one by local search. [ILS] and [RuinRecreate] are metaheuristics, and the latter is the
// strongest search here. Both can collect their routes in a [Pool], for a set-partitioning model to recombine.
//
// Every plan that is returned or yielded is feasible. The zero value of each options type works. When
// ctx ends, a function stops with what it has found, which is no error. A problem with a rule that a
// function does not handle is refused with an error that names the rule and wraps [errors.ErrUnsupported].
// Only MER and RuinRecreate handle vehicles that make several trips. Only RuinRecreate handles time
// windows, several depots, a matrix of durations, profiles, missing roads, reload times, several kinds of
// load, pickups, optional customers, paid time and limits on stops.
//
// The papers cited by their authors' names are:
//
//   - Golden, Assad, Levy and Gheysens, "The fleet size and mix vehicle routing problem", 1984.
//   - Karagul, on a constructive routing algorithm for the fleet size and mix problem.
//   - Caceres-Cruz, Grasas, Ramalhinho and Juan, "A savings-based randomized heuristic for the
//     heterogeneous fixed fleet vehicle routing problem with multi-trips".
//   - Subramanian, Penna, Uchoa and Ochi, "A hybrid algorithm for the fleet size and mix vehicle routing problem", 2011.
//   - Christiaens and Vanden Berghe, "Slack induction by string removals for vehicle routing problems", 2020.
package heuristics

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/fleetbound/fleetbound/internal/rules"
	"github.com/fleetbound/fleetbound/problem"
	"github.com/fleetbound/fleetbound/vrp"
)

// ErrNoPlan says that a heuristic found no feasible plan. The problem may still have one.
var ErrNoPlan = errors.New("heuristics: no feasible plan was found")

// None asks for a true zero in an option whose zero value selects a default.
const None = -1

// orDefault reads an option for which 0 is the default, and a negative value is 0.
func orDefault[T int | float64](option, byDefault T) T {
	if option == 0 {
		return byDefault
	}
	return max(option, 0)
}

// checkRules refuses a problem with a rule that the named function does not handle.
func checkRules(name string, p *problem.Problem, handled []vrp.Rule) error {
	if rule := rules.Unhandled(p, handled); rule != "" {
		return fmt.Errorf("heuristics: %s cannot handle %s: %w", name, rule, errors.ErrUnsupported)
	}
	return nil
}

// checkSearch is checkRules for a function that offers its plans to an incumbent.
func checkSearch(name string, p *problem.Problem, handled []vrp.Rule, best *problem.Incumbent) error {
	if best == nil {
		return fmt.Errorf("heuristics: %s needs an incumbent; see problem.NewIncumbent", name)
	}
	return checkRules(name, p, handled)
}

// errIfNoPlan returns ErrNoPlan if the incumbent is empty.
func errIfNoPlan(best *problem.Incumbent) error {
	if math.IsInf(best.Cost(), 1) {
		return ErrNoPlan
	}
	return nil
}

// feasibleCopy copies a plan of single trips without its empty routes, or says why it is not feasible.
func feasibleCopy(p *problem.Problem, plan problem.Plan) (problem.Plan, error) {
	plan = slices.DeleteFunc(plan.Clone(), func(route problem.Route) bool { return len(route.Stops) == 0 })
	for _, route := range plan {
		if route.Type < 0 || route.Type >= len(p.Types) {
			return nil, fmt.Errorf("heuristics: the plan has the vehicle type %d, but the types are 0 to %d", route.Type, len(p.Types)-1)
		}
		if slices.Min(route.Stops) < 1 || slices.Max(route.Stops) > p.N {
			return nil, fmt.Errorf("heuristics: the plan has the route %v, but the customers are 1 to %d", route.Stops, p.N)
		}
	}
	if _, err := p.Import(plan.Export()); err != nil {
		return nil, fmt.Errorf("heuristics: the plan is not feasible: %w", err)
	}
	return plan, nil
}
