package prooflog

import (
	"math"

	"github.com/fleetbound/fleetbound/internal/bounds/qroute"
	"github.com/fleetbound/fleetbound/internal/bounds/singletrip"
	"github.com/fleetbound/fleetbound/internal/certificate"
	"github.com/fleetbound/fleetbound/problem"
)

// lagrangian is a Lagrangian bound: on the relaxation, if there is one, and else on the problem itself.
type lagrangian struct {
	dual    *qroute.DualSolution
	relaxed *singletrip.Relaxation
}

// Lagrangian records the best q-route bound so far.
func (l *Log) Lagrangian(dual *qroute.DualSolution, relaxed *singletrip.Relaxation) {
	if l != nil {
		l.lagrangian = lagrangian{dual, relaxed}
	}
}

// inIntegers returns the step, and the bound on the problem that it proves: 0 if there is none.
func (b lagrangian) inIntegers(p *problem.Problem) (step certificate.Step, proved float64) {
	if b.dual == nil {
		return step, 0
	}
	if b.relaxed != nil {
		p = b.relaxed.Problem
	}
	size := 0.0
	for _, price := range b.dual.Customer {
		size += math.Abs(price)
	}
	for _, price := range b.dual.Vehicle {
		size += math.Abs(price) * float64(p.N)
	}
	_, exponent := math.Frexp(size)
	step = certificate.Step{Kind: certificate.Weigh, Scale: lagrangianBits - exponent}
	step.Weights, step.Order = b.dual.Weights[1:], b.dual.Order
	if b.dual.Times != nil {
		step.Times, step.Tiers = b.dual.Times[1:], b.dual.Tiers
	}
	// The verifier rounds each leg and the fixed cost down; each customer pays for a few of those.
	const surcharge = 4
	objective := int64(0)
	for _, price := range b.dual.Customer[1:] {
		dual := int64(math.Floor(math.Ldexp(price, step.Scale))) - surcharge
		step.Duals, objective = append(step.Duals, dual), objective+dual
	}
	for k, price := range b.dual.Vehicle {
		dual := int64(math.Floor(math.Ldexp(price, step.Scale)))
		step.Vehicles, objective = append(step.Vehicles, dual), objective+min(dual*int64(p.Types[k].Min), dual*int64(p.Types[k].Max))
	}
	proved = math.Ldexp(float64(objective), -step.Scale) * (1 - roundingMargin)
	if b.relaxed != nil {
		proved = b.relaxed.Bound(proved) * (1 - roundingMargin)
	}
	return step, proved
}

// lagrangianBits is the size to which the prices are scaled.
const lagrangianBits = 47
