package prooflog

import (
	"cmp"
	"math"

	"github.com/fleetbound/fleetbound/internal/certificate"
	"github.com/fleetbound/fleetbound/internal/exact/master"
)

const (
	// sizeBits is the size to which a step's duals are scaled: a quarter of what the verifier takes.
	sizeBits = 55
	// noCosts is a scale at which every cost rounds to 0, as in phase one. anyScale is above all scales that occur.
	noCosts, anyScale = -2000, 2000
	// phaseOneBits is the size of the bound in a step of phase one. It is enough to tell a cost from one twice as
	// large, and too small to disturb the Farkas proof.
	phaseOneBits = 16
	// floatError, times the duals' size, covers what the solver's pricing may have missed.
	floatError = 0x1p-42
)

// integerStep is a step, with the bound that its duals prove.
type integerStep struct {
	certificate.Step
	proved float64
	// lost is what the surcharges take off that bound.
	lost float64
}

// inIntegers turns the event's duals into integers under which the verifier finds no negative reduced cost.
// Coefficients are never negative, so rounding a dual down only raises reduced costs. The verifier rounds costs down
// too, which lowers them; a surcharge on each route, as the dual of a limit on all vehicles, makes up for that.
func (e *event) inIntegers(finest int) integerStep {
	if e.edges != nil {
		return edgeStep(e.edges)
	}
	duals := e.dual.Feasible(e.kind == certificate.Close)
	n, size := len(duals.Customer)-1, duals.Magnitude()
	step := certificate.Step{Kind: e.kind, Scale: noCosts, Counted: e.relaxation.Counted, Neighbours: e.relaxation.Neighbours, Types: e.types}
	if duals.Scale > 0 {
		size = max(size, e.cutoff*duals.Scale)
	}
	_, exponent := math.Frexp(size)
	factor := math.Ldexp(1, sizeBits-exponent)
	if duals.Scale > 0 {
		_, exponent = math.Frexp(size / duals.Scale)
		step.Scale = min(sizeBits-exponent, finest)
		factor = math.Ldexp(1/duals.Scale, step.Scale)
	}

	objective := 0.0
	for _, dual := range duals.Customer[1:] {
		step.Duals = append(step.Duals, int64(math.Floor(dual*factor)))
		objective += math.Floor(dual * factor)
	}
	for r, row := range duals.Rows {
		// A row with the upper limit 0 has removed the routes that it counts, so it needs no dual.
		dual := math.Floor(duals.Row[r] * factor)
		if dual == 0 || row.Forbids() {
			continue
		}
		encoded := encodeRow(row)
		encoded.Dual = int64(dual)
		step.Rows, objective = append(step.Rows, encoded), objective+dual*row.Limit(dual)
	}
	// An ng-route has at most 11n moves, with up to fourteen roundings each, and crosses each set's boundary a few
	// times.
	surcharge := math.Ceil(floatError*size*factor) + float64(160*n+32*len(step.Rows))
	everyType := certificate.Row{Kind: certificate.Vehicles, Dual: -int64(surcharge)}
	for k := range e.dual.Least() {
		everyType.Types = append(everyType.Types, k)
	}
	step.Rows, objective = append(step.Rows, everyType), objective-float64(n+1)*surcharge // one more for the rounding of this sum

	lost := float64(n+1) * surcharge
	for _, day := range duals.Days() { // rounding may have lowered a day's reduced cost
		objective += float64(n) * min(0, duals.ReducedCost(day)*factor-surcharge)
		lost += float64(n) * surcharge
	}

	if e.dual.HasSkips() { // and a skip's
		objective, lost = objective-float64(n)*surcharge+e.dual.SkipsTerm(duals)*factor, lost+float64(n)*surcharge
	}

	whole := integerStep{Step: step, lost: math.Ldexp(lost, -step.Scale)}
	if objective > 0 && duals.Scale == 0 {
		whole.proved = math.Inf(1)
	} else if objective > 0 {
		whole.proved = math.Ldexp(objective, -step.Scale)
	}
	return whole
}

// encodeRow returns a row in the certificate's form, from which the verifier derives its coefficients and limits.
func encodeRow(row *master.Row) certificate.Row {
	encoded := certificate.Row{Customers: row.Customers, Unit: row.Unit, Load: row.Load}
	switch {
	case row.Unit > 0:
		encoded.Kind = map[master.Kind]string{master.Vehicles: certificate.Fleet, master.SetInflow: certificate.Entries, master.SetVisited: certificate.Touches}[row.Kind]
		if w := row.Workload; w != nil {
			encoded.Resource, encoded.Demand, encoded.Capacities = w.Resource, w.Demand, w.Capacities
		}
	case row.Kind == master.SetInflow && len(row.Customers) > 1:
		encoded.Kind = certificate.Inflow
	case row.Kind == master.Edge:
		encoded.Kind, encoded.Directed, encoded.Reload = certificate.Edge, row.Directed, row.Reloading
	case row.Kind == master.Unserved:
		encoded.Kind = certificate.Unserved
	case row.Kind == master.RyanFoster:
		encoded.Kind = certificate.Together
	case row.Kind == master.RankOne:
		encoded.Kind, encoded.Numerators, encoded.Denominator = certificate.RankOne, row.Numerators, row.Denominator
		if row.Memory != nil {
			encoded.Memory = &certificate.Memory{Places: row.Memory.Places.Places(), Edges: row.Memory.Edges}
		}
	default:
		kinds := map[master.Kind]string{master.Vehicles: certificate.Vehicles, master.Days: certificate.DayCount, master.DayLimit: certificate.Usage}
		if encoded.Kind = cmp.Or(kinds[row.Kind], certificate.Visit); row.Usage != nil {
			encoded.Resource = row.Usage.Resource
		}
		for k, weight := range row.Weight {
			if weight > 0 {
				encoded.Types = append(encoded.Types, k)
			}
		}
	}
	return encoded
}
