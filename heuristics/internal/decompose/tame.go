package decompose

import (
	"cmp"
	"math"
	"slices"

	"github.com/fleetbound/fleetbound/problem"
)

// dominance is the factor by which a tame penalty may exceed all lesser costs together.
const dominance = 100

// withTamePenalties returns the problem and the incumbent that the search works on. Beside a penalty such as 1e15, a sum
// has no digits left for the routes. Such penalties are therefore scaled down to where they still outweigh all else. The
// new incumbent passes its plans on to best, and catchUp fetches the plan of best.
func withTamePenalties(p *problem.Problem, best *problem.Incumbent) (tame *problem.Problem, own *problem.Incumbent, catchUp func()) {
	penalties := tamePenalties(p)
	if penalties == nil {
		return p, best, func() {}
	}
	in := *p.Instance
	in.Customers = slices.Clone(in.Customers)
	for i := range in.Customers {
		if in.Customers[i].Penalty != nil {
			in.Customers[i].Penalty = &penalties[i+1]
		}
	}
	tame = p.WithTypes(p.Types)
	tame.Instance, tame.Penalty, tame.WholeFleetFirst = &in, penalties, p.WholeFleetFirst
	own = problem.NewIncumbent(tame, func(float64) { passOn(own, best) })
	return tame, own, func() { passOn(best, own) }
}

func passOn(from, to *problem.Incumbent) {
	if plan, ok := from.Plan(); ok {
		to.Offer(plan)
	}
}

// tamePenalties returns the penalties by place, or nil if they need no change. Where one is more than dominance times
// the routes and all lesser penalties, it is scaled down to that, and all greater ones by the same factor.
func tamePenalties(p *problem.Problem) []float64 {
	var optional []int
	for place, penalty := range p.Penalty {
		if !math.IsInf(penalty, 1) {
			optional = append(optional, place)
		}
	}
	if optional == nil {
		return nil
	}
	slices.SortFunc(optional, func(a, b int) int { return cmp.Compare(p.Penalty[a], p.Penalty[b]) })
	penalties, lesser, scale := slices.Clone(p.Penalty), dearestRoutes(p), 1.0
	for _, place := range optional {
		if lesser > 0 && penalties[place]*scale > dominance*lesser {
			scale = dominance * lesser / penalties[place]
		}
		penalties[place] *= scale
		lesser += penalties[place]
	}
	if scale == 1 {
		return nil
	}
	return penalties
}

// dearestRoutes estimates the most that a plan's routes cost: each customer has a vehicle of the dearest type to itself.
func dearestRoutes(p *problem.Problem) (total float64) {
	alone := problem.Route{Stops: make([]int, 1)}
	for customer := 1; customer <= p.N; customer++ {
		dearest := 0.0
		for kind := range p.Types {
			alone.Type, alone.Stops[0] = kind, customer
			if cost := p.RouteCost(alone); !math.IsInf(cost, 1) {
				dearest = max(dearest, cost)
			}
		}
		total += dearest
	}
	return total
}
