package prooflog

import (
	"math"

	"github.com/fleetbound/fleetbound/internal/bounds/qroute"
	"github.com/fleetbound/fleetbound/internal/bounds/singletrip"
	"github.com/fleetbound/fleetbound/internal/certificate"
	"github.com/fleetbound/fleetbound/problem"
)

// weighed is a Lagrangian bound: on the relaxation, if there is one, and else on the problem itself.
type weighed struct {
	proof   *qroute.Proof
	relaxed *singletrip.Relaxation
}

// Lagrangian notes the best Lagrangian bound so far.
func (t *Log) Lagrangian(proof *qroute.Proof, relaxed *singletrip.Relaxation) {
	if t != nil {
		t.weighed = weighed{proof, relaxed}
	}
}

// inIntegers returns the step, and the bound on the problem that it proves: 0 if there is none.
func (w weighed) inIntegers(p *problem.Problem) (step certificate.Step, worth float64) {
	if w.proof == nil {
		return step, 0
	}
	if w.relaxed != nil {
		p = w.relaxed.Problem
	}
	size := 0.0
	for _, price := range w.proof.Customer {
		size += math.Abs(price)
	}
	for _, price := range w.proof.Vehicle {
		size += math.Abs(price) * float64(p.N)
	}
	_, exponent := math.Frexp(size)
	step = certificate.Step{Kind: certificate.Weigh, Scale: weighBits - exponent, Weights: w.proof.Weights[1:], Order: w.proof.Order}
	if w.proof.Times != nil {
		step.Times, step.Tiers = w.proof.Times[1:], w.proof.Tiers
	}
	// The verifier rounds each leg and the fixed cost down; each customer pays for a few of those.
	const toll = 4
	objective := int64(0)
	for _, price := range w.proof.Customer[1:] {
		dual := int64(math.Floor(math.Ldexp(price, step.Scale))) - toll
		step.Duals, objective = append(step.Duals, dual), objective+dual
	}
	for k, price := range w.proof.Vehicle {
		dual := int64(math.Floor(math.Ldexp(price, step.Scale)))
		step.Vehicles, objective = append(step.Vehicles, dual), objective+min(dual*int64(p.Types[k].Min), dual*int64(p.Types[k].Max))
	}
	worth = math.Ldexp(float64(objective), -step.Scale) * (1 - roundingMargin)
	if w.relaxed != nil {
		worth = w.relaxed.Bound(worth) * (1 - roundingMargin)
	}
	return step, worth
}

// weighBits is the size to which the prices are scaled.
const weighBits = 47
