package methods

import (
	"context"

	"github.com/fleetbound/fleetbound/heuristics"
	"github.com/fleetbound/fleetbound/internal/rules"
)

var ordersParameter = choiceParameter("orders", []string{"both", "savings", "sweep"}, "where the orders of the customers come from")

var karagulMethods = []Method{
	cutByRule("ochi", "cut orders where unused capacity times fixed cost is least (Ochi et al.)", heuristics.Ochi),
	cutByRule("karagul", "cut orders where unused capacity is least (Karagul)", heuristics.Karagul),
}

func cutByRule(name, summary string, rule heuristics.SplitRule) Method {
	return Method{
		Name: name, Command: SolveCommand, Summary: summary,
		Parameters: []parameter{ordersParameter}, handles: rules.SingleTripRules,
		run: func(ctx context.Context, r *run) error {
			sources := map[string][]heuristics.OrderSource{
				"both": {heuristics.FromSavings, heuristics.FromSweep}, "savings": {heuristics.FromSavings}, "sweep": {heuristics.FromSweep},
			}
			for _, source := range sources[r.choice(ordersParameter)] {
				plans, err := heuristics.SplitEach(ctx, r.problem, heuristics.Orders(ctx, r.problem, source), rule)
				if err != nil {
					return err
				}
				r.offerAll(plans, 0)
			}
			return nil
		},
	}
}
