package arcflow

import (
	"fmt"
	"math"
	"slices"

	"github.com/fleetbound/fleetbound/vrp"
)

// Precision says how a model states loads, distances and durations in its rows. Costs are always exact.
type Precision int

const (
	// Rounded rounds them down to a grid, on which a limit is either kept or broken by far more than
	// a solver's tolerances. Every plan is a solution. A solution may be a little over a limit;
	// Solve and Pricer.Cheapest cut such solutions off.
	Rounded Precision = iota
	// Unrounded keeps the instance's own numbers, for people and other programs to read.
	Unrounded
)

const (
	// A Rounded limit is below 2¹⁶ steps of 2⁻¹⁰. A step is 10⁴ times the tolerance on a row, and
	// as much above what the tolerance on a binary, 10⁻⁹, lets through a coefficient of 2⁶.
	gridBits, stepExponent = 16, -10
	// sumTolerance widens a Rounded limit for the rounding in the checker's sums.
	sumTolerance = 1e-12
	// An Unrounded limit is brought to between 1 and 10⁴ by a power of ten, as solvers expect.
	mostDigits = 4
)

// scale converts amounts into a model's unit.
type scale struct {
	precision Precision
	// exponent is that of the factor: a power of two if Rounded, and of ten if Unrounded.
	exponent int
}

// newScale returns a scale for amounts up to the largest. The notes call the quantity what.
func (m *Model) newScale(what string, largest float64) scale {
	g := scale{precision: m.precision}
	if m.precision == Rounded {
		_, bits := math.Frexp(largest)
		g.exponent = gridBits - bits
	} else if largest > 0 {
		digits := int(math.Floor(math.Log10(largest))) + 1
		if g.exponent = min(max(digits, 1), mostDigits) - digits; g.exponent != 0 {
			m.note(fmt.Sprintf("%s is in units of %g.", what, math.Pow10(-g.exponent)))
		}
	}
	return g
}

func (g scale) amount(value float64) float64 {
	if g.precision == Unrounded {
		return value * math.Pow10(g.exponent)
	}
	return math.Ldexp(math.Floor(math.Ldexp(value, g.exponent)), stepExponent)
}

// limit converts what a sum of amounts must not exceed.
func (g scale) limit(value float64) float64 {
	if g.precision == Rounded {
		value *= 1 + sumTolerance
	}
	return g.amount(value)
}

// dayLimit is limit for a problem's MaxDistance or MaxDuration. In an Unrounded model the reading
// solver's tolerance takes the place of the checker's.
func (g scale) dayLimit(value float64) float64 {
	if g.precision == Unrounded {
		value /= 1 + vrp.LimitTolerance
	}
	return g.limit(value)
}

func (m *Model) measureLoads() {
	p := m.problem
	amount := func(units int64) float64 { return float64(units) }
	if m.precision == Unrounded {
		loads, _ := p.Instance.Loads() // the problem was made from them
		amount = loads.Amount
	}
	m.capacity = make([]float64, len(p.Types))
	for k := range p.Types {
		if p.Types[k].Max > 0 {
			m.capacity[k] = amount(p.Types[k].Capacity)
		}
	}
	g := m.newScale("Load", slices.Max(m.capacity))
	for k, capacity := range m.capacity {
		m.capacity[k] = g.limit(capacity)
	}
	for _, demand := range p.Demand {
		m.demand = append(m.demand, g.amount(amount(demand)))
	}
}
