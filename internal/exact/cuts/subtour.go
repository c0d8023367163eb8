package cuts

import (
	"cmp"
	"math"
	"slices"

	"github.com/fleetbound/fleetbound/internal/certificate"
	"github.com/fleetbound/fleetbound/internal/derive"
	"github.com/fleetbound/fleetbound/internal/exact/master"
	"github.com/fleetbound/fleetbound/internal/exact/maxflow"
	"github.com/fleetbound/fleetbound/internal/rules"
	"github.com/fleetbound/fleetbound/problem"
)

// Subtours returns violated subtour elimination constraints (Dantzig, Fulkerson and Johnson 1954): some vehicle enters
// each set that has a customer who is served. If any is violated, it finds one, by a minimum cut between each customer and the depot.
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
	// A customer that has had its turn joins the depot. That keeps the flows short, and the sets different. A set's cut is
	// most violated for the customer that is served most, so those go first.
	done, turns, load := make([]bool, p.N+1), make([]int, p.N), derive.Loads(p)[0]
	for at := range turns {
		turns[at] = at + 1
	}
	slices.SortStableFunc(turns, func(a, b int) int { return cmp.Compare(s.skipped(a), s.skipped(b)) })
	done[0] = true
	for _, i := range turns {
		if set := network.MinCut(i, done, 2*(1-s.skipped(i)-leastViolation)); len(set) > 1 {
			slices.Sort(set)
			row := subtourCut(p, &load, set, i)
			row.Cut, rows = true, append(rows, row)
		}
		done[i] = true
	}
	return rows
}

// subtourCut says that a set is entered, unless one of its customers, the first, is left out. Where all are served and
// have a demand, it is their capacity cut, since that is at least as strong.
func subtourCut(p *problem.Problem, load *derive.Load, customers []int, first int) *master.Row {
	switch unit := largestCapacity(p, load); {
	case p.Optional:
		visit := derive.Load{Number: certificate.FirstVisit, Amount: make([]int64, p.N+1), Capacity: slices.Repeat([]int64{1}, len(p.Types))}
		at := slices.Index(customers, first)
		visit.Amount[first], customers[0], customers[at] = 1, first, customers[0]
		return capacityCut(p, &visit, customers, 1)
	case amountOf(load, customers) > 0 && unit > 0:
		return capacityCut(p, load, customers, unit)
	}
	return Inflow(p, customers).Between(1, math.Inf(1))
}

// Inflow returns a row, without limits, that counts how often vehicles enter a set of several customers.
func Inflow(p *problem.Problem, customers []int) *master.Row {
	everyType := slices.Repeat([]float64{1}, len(p.Types))
	return master.NewRow(p.N, master.Row{Kind: master.SetInflow, Lower: math.Inf(-1), Upper: math.Inf(1), Customers: customers, Weight: everyType})
}
