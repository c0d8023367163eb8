package cuts

import (
	"math"
	"slices"

	"github.com/fleetbound/fleetbound/internal/exact/master"
	"github.com/fleetbound/fleetbound/internal/exact/maxflow"
	"github.com/fleetbound/fleetbound/internal/rules"
	"github.com/fleetbound/fleetbound/problem"
)

// Subtours returns violated subtour elimination constraints (Dantzig, Fulkerson and Johnson 1954): some vehicle enters
// each set of customers. If any is violated, it finds one, by a minimum cut between each customer and the depot.
func Subtours(s *Support) (rows []*master.Row) {
	const leastViolation = 1e-3
	p := s.problem
	if rules.Unhandled(p, capacityRules) != "" {
		return nil
	}
	network := maxflow.New(p.N + 1)
	for i, flows := range s.flows {
		for _, f := range flows {
			if f.other < i {
				network.Add(i, f.other, f.value, f.value)
			}
		}
		if s.atDepot[i] > 0 {
			network.Add(i, 0, s.atDepot[i], s.atDepot[i])
		}
	}
	// A customer that has had its turn joins the depot. That keeps the flows short, and the sets different.
	done := make([]bool, p.N+1)
	done[0] = true
	for i := 1; i <= p.N; i++ {
		if set := network.MinCut(i, done, 2*(1-leastViolation)); len(set) > 1 {
			slices.Sort(set)
			rows = append(rows, subtourCut(p, set))
		}
		done[i] = true
	}
	return rows
}

// subtourCut is the set's capacity cut if it has a demand, since that is at least as strong.
func subtourCut(p *problem.Problem, customers []int) *master.Row {
	demand := int64(0)
	for _, i := range customers {
		demand += p.Demand[i]
	}
	row := Inflow(p, customers).Between(1, math.Inf(1))
	if unit := largestCapacity(p); demand > 0 && unit > 0 {
		row = capacityCut(p, customers, demand, unit)
	}
	row.Cut = true
	return row
}

// Inflow returns a row, without limits, that counts how often vehicles enter a set of several customers.
func Inflow(p *problem.Problem, customers []int) *master.Row {
	everyType := slices.Repeat([]float64{1}, len(p.Types))
	return master.NewRow(p.N, master.Row{Kind: master.SetInflow, Lower: math.Inf(-1), Upper: math.Inf(1), Customers: customers, Weight: everyType})
}
