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

// lagrangian has a proof for each of the problem's cases.
type lagrangian []*qroute.Proof

// Lagrangian records the best q-route bounds so far, by case.
func (l *Log) Lagrangian(cases []*qroute.Proof) {
	if l != nil {
		l.mu.Lock()
		defer l.mu.Unlock()
		l.lagrangian = cases
	}
}

// packLagrangian stores the ascent's latest proof, unless an earlier run's is as good.
func (l *Log) packLagrangian() {
	write, proved := l.lagrangian.proof(l.problem)
	if l.lagrangian = nil; finite(proved) <= l.sources.Weighed {
		return
	}
	w := &writer{store: &l.store, problem: l.problem}
	write(w)
	for at, line := range w.lines {
		w.lines[at] = l.store.keep(line)
	}
	l.sources.Weighing, l.sources.Weighed = w.lines, finite(proved)
}

// proof returns a function that writes the steps, and the bound that they prove: 0 if there is none.
func (cases lagrangian) proof(p *problem.Problem) (write func(*writer), proved float64) {
	if cases == nil {
		return nil, 0
	}
	var steps []*certificate.Step // nil where there is no plan for a simple reason
	if len(cases) > 1 {
		steps = append(steps, &certificate.Step{Kind: certificate.Cases})
	}
	proved = math.Inf(1)
	var add func(*qroute.Proof)
	add = func(proof *qroute.Proof) {
		switch {
		case proof == nil:
			steps = append(steps, nil)
		case proof.Dual != nil:
			step, bound := weighStep(proof.Dual)
			steps, proved = append(steps, &step), min(proved, bound)
		default:
			steps = append(steps, &certificate.Step{Kind: certificate.Count, Types: []int{proof.Type}, At: proof.At})
			add(proof.Branches[0])
			add(proof.Branches[1])
		}
	}
	for _, proof := range cases {
		add(proof)
	}
	return func(w *writer) {
		for _, step := range steps {
			if step == nil {
				w.impossible()
			} else {
				w.step(*step)
			}
		}
	}, qroute.OrInfeasible(p, proved)
}

// weighStep rounds a dual solution to integers, and returns the bound that it then proves.
func weighStep(dual *qroute.DualSolution) (step certificate.Step, proved float64) {
	p := dual.Problem
	_, exponent := math.Frexp(dual.Size())
	step = certificate.Step{Kind: certificate.Weigh, Scale: lagrangianBits - exponent}
	step.Weights, step.Order, step.Load = dual.Weights[1:], dual.Order, dual.Load
	if dual.Times != nil {
		step.Times, step.Tiers = dual.Times[1:], dual.Tiers
	}
	var days [][][2]float64
	for _, byRing := range dual.Day {
		days = append(days, byRing[:])
	}
	if p.MultiTrip || slices.ContainsFunc(slices.Concat(days...), func(prices [2]float64) bool { return prices != [2]float64{} }) {
		step.Days, step.Rings = days, dual.Rings[1:]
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
		row := certificate.Row{Kind: certificate.Entries, Dual: scaled(cut.Price), Customers: cut.Customers, Unit: cut.Unit, Types: cut.Types}
		if cut.Types != nil {
			row.Kind = certificate.Connect
		} else {
			row.Load = dual.Load
		}
		step.Rows, objective = append(step.Rows, row), objective+row.Dual*cut.Needed()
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
