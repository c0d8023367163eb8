package fleetbound

import (
	"cmp"
	"context"
	"errors"
	"time"

	"github.com/fleetbound/fleetbound/formats"
	"github.com/fleetbound/fleetbound/internal/methods"
	"github.com/fleetbound/fleetbound/internal/plancheck"
	"github.com/fleetbound/fleetbound/problem"
	"github.com/fleetbound/fleetbound/vrp"
)

// noBound is the method with which Check proves no bound.
const noBound = "none"

// Verdict is what Check says of one plan. Its JSON form is the command line's.
type Verdict struct {
	// Status is Optimal or Feasible for a valid plan, and Infeasible for one that breaks a rule.
	// It is Unknown where no packing of its trips into days was found, and none was ruled out.
	Status     Status   `json:"status"`
	Valid      bool     `json:"valid"`
	Violations []string `json:"violations"`
	// Cost is nil where a customer is unknown, a road is missing, or the routes have no vehicles.
	Cost        *float64 `json:"cost"`
	ClaimedCost *float64 `json:"claimed_cost"`
	// ClaimDiffers says that the claim is not Cost. ClaimCauses together would give the claim;
	// it is empty where no likely cause does.
	ClaimDiffers bool     `json:"claim_differs"`
	ClaimCauses  []string `json:"claim_causes"`
	// Gap is (cost − lower bound) / cost, or nil where there is no bound or the plan is not valid.
	Gap *float64 `json:"gap"`
	// AboveAtLeast and AboveAtMost enclose (cost − optimum) / optimum. They come from the best
	// cost known and from the lower bound, and are nil where that is missing, or zero.
	AboveAtLeast *float64 `json:"above_at_least"`
	AboveAtMost  *float64 `json:"above_at_most"`
	// VehiclesChosen says that the plan left vehicles open. The choice is the cheapest, unless
	// CheaperVehiclesPossible.
	VehiclesChosen          bool     `json:"vehicles_chosen"`
	CheaperVehiclesPossible bool     `json:"cheaper_vehicles_possible"`
	Notes                   []string `json:"notes"`
	// Fleet and Routes are as in a Result, in the plan's order, except that a chosen vehicle's trips are in the
	// order driven. They are empty unless the plan is valid.
	Fleet  map[string]int `json:"fleet"`
	Routes []Route        `json:"routes"`
	// Unserved and CostParts are as in a Result. They are nil unless the plan is valid.
	Unserved  []string       `json:"unserved,omitzero"`
	CostParts *vrp.CostParts `json:"cost_parts,omitempty"`
}

// Check judges plans from any source, and returns a verdict for each. Routes of Type -1 get the
// cheapest vehicles that can drive them. It then bounds the instance once, starting from the best
// valid plan; the result is that of Bound, and may have a better plan still.
//
// Options.Method is a method of Bound, or "none" for no bound; nor is there one if no plan is
// valid. Options.Start is not used. An invalid plan is no error. The verdicts and the result are
// nil with an *InputError, and without a bound beside any other error.
func Check(ctx context.Context, instance *vrp.Instance, plans []formats.PlanFile, options Options) ([]Verdict, *Result, error) {
	started, limit := time.Now(), cmp.Or(options.TimeLimit, DefaultTimeLimit)
	p, err := layOutForCheck(instance, &options)
	if err != nil {
		return nil, nil, &InputError{err}
	}
	judging, stop := context.WithTimeout(ctx, limit)
	defer stop()
	verdicts, best := make([]Verdict, len(plans)), unprovedResult()
	for at, file := range plans {
		var own *Result
		if verdicts[at], own = examine(judging, p, file); own.Cost != nil && (best.Cost == nil || *own.Cost < *best.Cost) {
			best = own
		}
	}
	if best.Cost != nil && options.Method != noBound {
		options.Start, options.TimeLimit = &best.Plan, max(limit-time.Since(started), time.Nanosecond)
		var bounded *Result
		bounded, err = Bound(ctx, instance, options)
		if _, wrongCall := errors.AsType[*InputError](err); wrongCall {
			return nil, nil, err
		}
		best = cmp.Or(bounded, best)
	}
	for at := range verdicts {
		verdicts[at].measureAgainst(best)
	}
	best.Seconds = time.Since(started).Seconds()
	return verdicts, best, err
}

// layOutForCheck refuses a wrong call also where no plan will turn out to need a bound.
func layOutForCheck(instance *vrp.Instance, options *Options) (*problem.Problem, error) {
	if err := options.validate(); err != nil {
		return nil, err
	}
	if options.Method != noBound {
		if _, err := methods.Find(methods.BoundCommand, options.Method); err != nil {
			return nil, err
		}
	}
	if instance == nil {
		return nil, errors.New("the instance is nil")
	}
	return problem.New(instance)
}

func unprovedResult() *Result {
	return &Result{FormatVersion: resultFormatVersion, Status: Unknown, Method: noBound, Fleet: map[string]int{}, Routes: []Route{}}
}

// examine also returns a result that has the plan, if it is valid.
func examine(ctx context.Context, p *problem.Problem, file formats.PlanFile) (Verdict, *Result) {
	finding, own := plancheck.Examine(ctx, p, file.Plan, file.Violations), unprovedResult()
	v := Verdict{
		Status: Unknown, ClaimedCost: file.ClaimedCost, VehiclesChosen: finding.Chosen,
		Violations: []string{}, ClaimCauses: []string{}, Notes: []string{},
	}
	for _, violation := range finding.Violations {
		v.Status, v.Violations = Infeasible, append(v.Violations, violation.Message)
	}
	if finding.Valid() && own.describe(p.Instance, finding.Driven()) == nil {
		own.Status, v.Status, v.Valid, v.CheaperVehiclesPossible = Feasible, Feasible, true, finding.Unproved
	}
	v.Fleet, v.Routes, v.Unserved, v.CostParts = own.Fleet, own.Routes, own.Unserved, own.CostParts
	if finding.Evaluation != nil {
		v.Cost = &finding.Evaluation.Cost
	}
	if v.Cost != nil && v.ClaimedCost != nil {
		var causes []string
		v.ClaimDiffers, causes = plancheck.ExplainClaim(p.Instance, &finding, *v.ClaimedCost)
		v.ClaimCauses = append(v.ClaimCauses, causes...)
	}
	if caveat := finding.Caveat(); caveat != "" {
		v.Notes = append(v.Notes, caveat)
	}
	if v.Valid && finding.Reordered {
		v.Notes = append(v.Notes, "some vehicle drives its trips in another order than the plan lists them")
	}
	if v.Status == Infeasible && len(file.Violations) == 0 {
		v.Notes = append(v.Notes, plancheck.Remedies(ctx, p, file.Plan)...)
	}
	return v, own
}

func (v *Verdict) measureAgainst(best *Result) {
	if !v.Valid {
		return
	}
	if best.Cost != nil {
		v.AboveAtLeast = above(*v.Cost, *best.Cost)
	}
	if best.LowerBound == nil {
		return
	}
	v.Gap, v.AboveAtMost = finite(methods.Gap(*v.Cost, *best.LowerBound)), above(*v.Cost, *best.LowerBound)
	// Under a huge fixed cost, a plan can be within the gap and yet plainly dearer than another.
	const cent = 0.01
	if v.Gap != nil && *v.Gap <= methods.OptimalGap && *v.Cost-*best.Cost < cent {
		v.Status = Optimal
	}
}

// above is the fraction by which a cost exceeds a base, or nil if no fraction of the base does.
func above(cost, base float64) *float64 {
	if cost <= base {
		return new(0.0)
	}
	return finite((cost - base) / max(base, 0))
}
