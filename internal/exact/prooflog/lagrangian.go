package prooflog

import (
	"math"
	"slices"

	"github.com/fleetbound/fleetbound/internal/bounds/qroute"
	"github.com/fleetbound/fleetbound/internal/certificate"
	"github.com/fleetbound/fleetbound/problem"
)

// lagrangianBits is the size to which the prices are scaled.
const lagrangianBits = 47

// lagrangian has a dual solution for each of the problem's cases, or nil for one that has no plan for a simple reason.
type lagrangian []*qroute.DualSolution

// Lagrangian records the best q-route bounds so far, by case.
func (l *Log) Lagrangian(duals []*qroute.DualSolution) {
	if l != nil {
		l.lagrangian = duals
	}
}

// proof returns a function that writes the steps, and the bound that they prove: 0 if there is none.
func (cases lagrangian) proof(p *problem.Problem) (write func(*writer), proved float64) {
	if cases == nil {
		return nil, 0
	}
	steps, proved := make([]certificate.Step, len(cases)), math.Inf(1)
	for at, dual := range cases {
		if dual != nil {
			var bound float64
			steps[at], bound = weighStep(dual)
			proved = min(proved, bound)
		}
	}
	return func(w *writer) {
		if len(cases) > 1 {
			w.step(certificate.Step{Kind: certificate.Cases})
		}
		for at, dual := range cases {
			if dual == nil {
				w.impossible()
			} else {
				w.step(steps[at])
			}
		}
	}, qroute.OrInfeasible(p, proved)
}

// weighStep rounds a dual solution to integers, and returns the bound that it then proves.
func weighStep(dual *qroute.DualSolution) (step certificate.Step, proved float64) {
	p := dual.Problem
	_, exponent := math.Frexp(dual.Size())
	step = certificate.Step{Kind: certificate.Weigh, Scale: lagrangianBits - exponent}
	step.Weights, step.Order = dual.Weights[1:], dual.Order
	if dual.Times != nil {
		step.Times, step.Tiers = dual.Times[1:], dual.Tiers
	}
	if p.MultiTrip || slices.ContainsFunc(dual.Day, func(prices [2]float64) bool { return prices != [2]float64{} }) {
		step.Days = dual.Day
	}
	scaled := func(price float64) int64 { return int64(math.Floor(math.Ldexp(price, step.Scale))) }

	// The verifier rounds each leg, service and fixed cost down; each customer pays for a few of those. It also
	// rounds up what a customer's cuts earn.
	const surcharge = 5
	for _, price := range dual.Customer[1:] {
		step.Duals = append(step.Duals, scaled(price)-surcharge)
	}
	objective := int64(0)
	for _, cut := range dual.Cuts {
		step.Rows = append(step.Rows, certificate.Row{Kind: certificate.Entries, Dual: scaled(cut.Price), Customers: cut.Customers, Unit: cut.Unit})
		objective += scaled(cut.Price) * cut.Needed()
		for _, i := range cut.Customers {
			step.Duals[i-1]--
		}
	}
	for _, price := range step.Duals {
		objective += price
	}
	for k, price := range dual.Vehicle {
		price := scaled(price)
		step.Vehicles, objective = append(step.Vehicles, price), objective+min(price*int64(p.Types[k].Min), price*int64(p.Types[k].Max))
	}
	return step, math.Ldexp(float64(objective), -step.Scale) * (1 - roundingMargin)
}
