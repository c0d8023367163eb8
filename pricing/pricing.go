// Package pricing states the pricing problem of column generation: given the master's duals, find
// routes of negative reduced cost. It has two pricers, and takes yours: implement [Pricer], test it
// with package pricingtest, and pass it to colgen.Run. It needs no LP solver and no cgo.
package pricing

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/fleetbound/fleetbound/internal/rules"
	"github.com/fleetbound/fleetbound/problem"
)

const (
	// routesPerType is the most routes of a type that a call of Price returns. More would slow the master.
	routesPerType = 20
	// roundingMargin, times the size of the duals, is given away for the rounding of float64
	// sums. One addition errs by 10⁻¹⁶ of its size, so this covers tens of thousands of them.
	roundingMargin = 1e-11
)

// Duals are the dual values of the master's rows, in units of cost.
type Duals struct {
	// Customer has π(i) for each place i, with 0 for the depot. Vehicle has μ(k) for each type k.
	// That is negative where the type's Max binds, and positive where its Min does.
	Customer, Vehicle []float64
	// PhaseOne says that the master only seeks a feasible solution, so that routes cost nothing.
	PhaseOne bool
}

// ReducedCost returns cost(r) − Σ π(stop) − μ(type), where cost(r) is 0 in phase one.
func (d Duals) ReducedCost(p *problem.Problem, r problem.Route) float64 {
	cost := -d.Vehicle[r.Type]
	if !d.PhaseOne {
		cost += p.RouteCost(r)
	}
	for _, stop := range r.Stops {
		cost -= d.Customer[stop]
	}
	return cost
}

// Tolerance returns how far below 0 a reduced cost must be to count as negative. It is about 10⁻⁷ of
// the dual objective for each customer, which is well above the LP solver's own tolerance.
func (d Duals) Tolerance(p *problem.Problem) float64 { return 1e-7 * d.perCustomer(p) }

// Check returns an error unless there is a finite dual for each place and type, and the depot's is 0.
func (d Duals) Check(p *problem.Problem) error {
	if len(d.Customer) != p.N+1 || len(d.Vehicle) != len(p.Types) {
		return fmt.Errorf("there are duals for %d places and %d types, but the problem has %d and %d",
			len(d.Customer), len(d.Vehicle), p.N+1, len(p.Types))
	}
	if _, size := d.objective(p); d.Customer[0] != 0 || math.IsNaN(size) || math.IsInf(size, 1) {
		return errors.New("the duals must be finite, and the depot's must be 0")
	}
	return nil
}

// objective returns the dual objective, and the size of its terms.
func (d Duals) objective(p *problem.Problem) (value, size float64) {
	for i, dual := range d.Customer {
		// A plan may pay a customer's penalty in place of its dual. In phase one that costs nothing.
		penalty := p.Penalty[i]
		if d.PhaseOne && !math.IsInf(penalty, 1) {
			penalty = 0
		}
		value, size = value+min(dual, penalty), size+math.Abs(dual)
	}
	for k, dual := range d.Vehicle {
		count := float64(p.Types[k].Max)
		if dual > 0 {
			count = float64(p.Types[k].Min)
		}
		value, size = value+dual*count, size+math.Abs(dual)*(1+count)
	}
	return value, size
}

// perCustomer returns the size of the dual objective for each customer. Where the objective's terms
// cancel, their own size sets a floor.
func (d Duals) perCustomer(p *problem.Problem) float64 {
	value, size := d.objective(p)
	return max(math.Abs(value), 1e-6*size) / float64(max(p.N, 1))
}

// A Pricer solves the pricing problem of one problem, for all of its vehicle types.
type Pricer interface {
	// Price returns feasible routes of negative reduced cost. An exact pricer finds one whenever there
	// is one below −d.Tolerance. If ctx ends, it returns the error of ctx, and what it has found so far.
	// It must not change the duals, and is called by one goroutine at a time.
	Price(ctx context.Context, d Duals) (Result, error)
}

// Result is what a Pricer found.
type Result struct {
	Routes []problem.Route
	// Least has, for each type, a number that is at most every negative reduced cost of a feasible route of
	// that type, such as the least one or 0. It is nil where that is not known, as from a heuristic.
	Least []float64
}

// LagrangianBound returns a lower bound on the cost of every plan. It holds for any duals, so also
// before column generation has converged. With c(k) = min(0, r.Least[k]) it is
//
//	Σ π(i) + Σ μ(k)·(Min(k) if μ(k) > 0, else Max(k)) + max(Σ Max(k)·c(k), N·min c(k)),
//
// since a plan has at most Max(k) routes of a type, and at most N in all. An optional customer's π(i) counts for no
// more than its penalty. A margin for rounding is taken off. In phase one the bound is +Inf if that sum is positive, which proves that there is no
// plan, and otherwise 0.
//
// The bound is only as true as r.Least. There is none if r.Least lacks a number for some type, if the
// duals fail their Check, or if the problem has a rule that the pricers of this package refuse.
func LagrangianBound(p *problem.Problem, d Duals, r Result) (bound float64, ok bool) {
	if len(r.Least) != len(p.Types) || slices.ContainsFunc(r.Least, math.IsNaN) || d.Check(p) != nil ||
		rules.Unhandled(p, rules.SingleTripWithLoads) != "" {
		return 0, false
	}
	byType, worst := 0.0, 0.0
	for k, least := range r.Least {
		if least < 0 && p.Types[k].Max > 0 {
			byType, worst = byType+float64(p.Types[k].Max)*least, min(worst, least)
		}
	}
	objective, size := d.objective(p)
	bound = objective - roundingMargin*size + max(byType, float64(p.N)*worst)*(1+roundingMargin)
	switch {
	case !d.PhaseOne:
		return bound, true
	case bound > 0:
		return math.Inf(1), true
	}
	return 0, true
}
