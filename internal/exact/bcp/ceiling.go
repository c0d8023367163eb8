package bcp

import (
	"cmp"
	"math"
	"slices"

	"github.com/fleetbound/fleetbound/internal/derive"
	"github.com/fleetbound/fleetbound/internal/exact/master"
	"github.com/fleetbound/fleetbound/problem"
)

// A fleet that is only just large enough has little time to spare. Its plans then cost little more than the node's
// bound, even if the best plan, with another fleet, costs far more. The most that they can cost is the node's ceiling.
// As its cutoff, that lets arc fixing and enumeration settle the node.

// cutoff is the cost from which the node has no plan of interest.
func (s *nodeSolver) cutoff() float64 { return min(s.proof.cutoff(), s.node.ceiling) }

// lowerCeiling sets the node's ceiling from its limits on the fleet, if that is near enough to its bound to help.
func (s *nodeSolver) lowerCeiling() {
	// The margin keeps the ceiling above the bound, so that the node's own duals close it, and the cutoff above the
	// ceiling, so that a certificate can.
	const near, margin = 1.2, 1 + 1e-6
	n := s.node
	if s.problem().Optional || derive.PaysForTime(s.problem()) { // the ceiling counts neither
		return
	}
	ceiling := max(fleetCeiling(derive.ByDistance(s.problem()), master.MostRoutes(s.problem(), s.Rows())), margin*n.bound)
	if s.proof.Relaxed == nil && ceiling < near*n.bound && margin*ceiling < s.cutoff() {
		n.ceiling = margin * ceiling
		n.log.Capped(ceiling)
	}
}

// fleetCeiling is the most that a plan can cost with so many routes of each type, and of all types. Either each route
// is as long as its limits allow, or each lasts a whole day, less the service times that some route must have.
func fleetCeiling(p *problem.Problem, most []float64) float64 {
	const rounding = 1e-7
	service, cheapestTime := 0.0, math.Inf(1)
	for _, time := range p.Service {
		service += time
	}
	for k, t := range p.Types {
		if most[k] > 0 {
			cheapestTime = min(cheapestTime, t.Rate/t.Pace)
		}
	}
	byDistance := dearestFleet(p, most, func(t *problem.Type) float64 { return min(t.MaxDistance, t.MaxDuration/t.Pace) })
	byDuration := dearestFleet(p, most, func(t *problem.Type) float64 { return t.MaxDuration / t.Pace })
	if math.IsInf(byDuration, 1) || math.IsInf(cheapestTime, 1) {
		return byDistance * (1 + rounding)
	}
	return min(byDistance*(1+rounding), byDuration*(1+rounding)-cheapestTime*service*(1-rounding))
}

// dearestFleet is the most that the routes can cost, given each type's longest. It is +Inf if one has no limit.
func dearestFleet(p *problem.Problem, most []float64, longest func(*problem.Type) float64) (total float64) {
	type routes struct{ count, cost float64 }
	var fleet []routes
	for k := range p.Types {
		if t := &p.Types[k]; most[k] > 0 && math.IsInf(longest(t), 1) {
			return math.Inf(1)
		} else if most[k] > 0 {
			fleet = append(fleet, routes{most[k], t.Fixed + t.Rate*longest(t)})
		}
	}
	slices.SortFunc(fleet, func(a, b routes) int { return cmp.Compare(b.cost, a.cost) })
	left := most[len(p.Types)]
	for _, r := range fleet {
		total, left = total+min(r.count, left)*r.cost, max(0, left-r.count)
	}
	return total
}
