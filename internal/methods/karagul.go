package methods

import (
	"context"

	"github.com/fleetbound/fleetbound/heuristics/karagul"
	"github.com/fleetbound/fleetbound/heuristics/savings"
	"github.com/fleetbound/fleetbound/heuristics/sweep"
	"github.com/fleetbound/fleetbound/internal/rules"
)

var ordersParameter = choiceParameter("orders", []string{"both", "savings", "sweep"}, "where the orders of the customers come from")

var karagulMethods = []Method{
	cutByRule("ochi", "cut orders where unused capacity times fixed cost is least (Ochi et al.)", karagul.Ochi),
	cutByRule("karagul", "cut orders where unused capacity is least (Karagul)", karagul.Karagul),
}

func cutByRule(name, summary string, rule karagul.Rule) Method {
	return Method{
		Name: name, Command: SolveCommand, Summary: summary,
		Parameters: []parameter{ordersParameter}, handles: rules.SingleTripRules,
		run: func(ctx context.Context, r *run) error {
			source := r.choice(ordersParameter)
			if source != "sweep" {
				r.offerAll(karagul.Plans(ctx, r.problem, rule, savings.Orders(ctx, r.problem)), 0)
			}
			if source != "savings" {
				r.offerAll(karagul.Plans(ctx, r.problem, rule, sweep.Orders(ctx, r.problem)), 0)
			}
			return nil
		},
	}
}
