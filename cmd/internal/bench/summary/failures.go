package summary

import (
	"cmp"
	"fmt"

	"github.com/fleetbound/fleetbound"
	"github.com/fleetbound/fleetbound/cmd/internal/bench"
)

const (
	// publishedRounding allows for references that are given to two decimals.
	publishedRounding = 0.01
	// optimalGap is what the status "optimal" allows.
	optimalGap = 1e-6
	// sumRounding is the relative difference between two orders of adding the same costs, and then some.
	sumRounding = 1e-9
)

// FalseClaim is the kind of a failure that contradicts a reference or a checked plan. The other
// kinds are outcomes.
const FalseClaim bench.Outcome = "false-claim"

// Failure is something wrong with a run. A poor plan or a weak bound is none.
type Failure struct {
	Run     string        `json:"run"`
	Kind    bench.Outcome `json:"kind"`
	Message string        `json:"message"`
}

func failures(known *bench.Instance, bestCost *float64, runs []*Run) (found []Failure) {
	for _, r := range runs {
		kind, message := r.Outcome, r.message
		switch r.Outcome {
		case bench.Finished:
			kind = FalseClaim
			message = cmp.Or(againstProof(r, known), againstPlan(r, known.Value, publishedRounding, "the reference"), againstPlan(r, bestCost, 0, "a checked plan of cost"))
			if message == "" { // a run that outlived a fault keeps its result, and is reported all the same
				kind, message = bench.Error, r.message
			}
		case bench.TimeCap, bench.MemoryCap:
			// An outside command has then merely found no plan; fleetbound promises to keep its limits.
			if !r.outside {
				message = "killed at the " + string(r.Outcome)
			}
		}
		if message != "" {
			found = append(found, Failure{r.ID, kind, fmt.Sprintf("%s, %s, seed %d: %s", r.Instance, r.Label, r.Seed, message)})
		}
	}
	return found
}

// againstProof holds a run's plan against a known optimum, or known infeasibility.
func againstProof(r *Run, known *bench.Instance) string {
	switch {
	case r.Cost == nil:
	case known.Kind == bench.KindInfeasible:
		return fmt.Sprintf("a plan of cost %v for an infeasible instance", *r.Cost)
	case known.Kind == bench.KindOptimal && *r.Cost < *known.Value*(1-optimalGap)-publishedRounding:
		return fmt.Sprintf("the cost %v is below the proven optimum %v", *r.Cost, *known.Value)
	}
	return ""
}

// againstPlan holds a run's proof against the cost of a plan, if there is one.
func againstPlan(r *Run, cost *float64, allowance float64, what string) string {
	switch {
	case cost == nil:
	case r.Status == fleetbound.Infeasible:
		return fmt.Sprintf("called infeasible, against %s %v", what, *cost)
	case r.LowerBound != nil && *r.LowerBound > *cost*(1+sumRounding)+allowance:
		return fmt.Sprintf("the bound %v is above %s %v", *r.LowerBound, what, *cost)
	case r.Status == fleetbound.Optimal && r.Cost != nil && *r.Cost*(1-optimalGap-sumRounding) > *cost+allowance:
		return fmt.Sprintf("%v is called optimal, against %s %v", *r.Cost, what, *cost)
	}
	return ""
}
