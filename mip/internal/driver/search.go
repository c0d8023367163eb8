// Package driver is the part of an integer solve that is the same for all solvers.
package driver

import (
	"cmp"
	"context"
	"errors"
	"math"
	"slices"

	"github.com/fleetbound/fleetbound/mip"
	"github.com/fleetbound/fleetbound/mip/clp"
	"github.com/fleetbound/fleetbound/mip/internal/native"
)

const (
	// Step is the least gain in scaled cost for which a solver must search: ten times its
	// tolerances, and at most 1e-9 of the median cost.
	Step = 1e-6
	// The median cost is scaled to between these powers of two, as far as that keeps the
	// largest cost below the third, beyond which rounding errors exceed the tolerances.
	leastMedianExponent, greatestMedianExponent, greatestExponent = 11, 16, 32
	// feasibilitySlack is how far a solution may miss a bound, relative to the terms summed.
	// It is ten times what the solvers allow themselves.
	feasibilitySlack = 1e-6
)

// ErrGaveUp is a solver's failure on a valid model.
var ErrGaveUp = errors.New("the integer solver gave up: the model's numbers may be too far apart in size")

// Search scales the costs, checks each solution, keeps the best, and calls the caller's
// callbacks. All costs that it exchanges with a solver are scaled.
type Search struct {
	// Columns has scaled costs, and whole bounds on its integer columns.
	Columns            native.Columns
	RowLower, RowUpper []float64

	model   *mip.Model
	options mip.Options
	scale   float64
	cutoff  float64
	best    mip.Solution
	rooted  bool
	stopped bool
	err     error
	// panicked is the value of a panic in a callback.
	panicked any
}

// Solve runs a solver on a model. The solver reports to the Search, polls the stop flag, and
// returns Optimal when its search is complete, whether or not it found a solution. If the
// relaxation has no optimum, it returns anything without calling Root.
func Solve(ctx context.Context, model *mip.Model, options mip.Options,
	solver func(s *Search, stop *int32) (status mip.Status, nodes int, err error),
) (mip.Solution, error) {
	if err := validate(model, options); err != nil {
		return mip.Solution{}, err
	}
	select {
	case <-ctx.Done():
		return mip.Solution{}, nil
	default:
	}
	s := newSearch(model, options)
	if s.hasCrossedBounds() {
		return mip.Solution{Status: mip.Infeasible}, nil
	}
	if len(model.Columns) == 0 {
		if s.isFeasible(nil) && s.Root(0) {
			s.Offer(nil)
		}
		s.passPanic()
		return s.finish(mip.Optimal), nil
	}
	stop, release := native.StopFlag(ctx)
	defer release()
	status, nodes, err := solver(s, stop)
	s.passPanic()
	s.best.Nodes = nodes
	if !s.rooted {
		status, err = s.classifyRelaxation(ctx)
	}
	if ctx.Err() != nil {
		// An interrupted LP can look infeasible, or like a failure.
		status, err = mip.Stopped, nil
	}
	if err = cmp.Or(s.err, err); err != nil {
		return s.best, err
	}
	return s.finish(status), nil
}

// classifyRelaxation says why a solver found no optimum at the root. CBC and lp_solve both
// confuse infeasible with unbounded at times, and package clp checks its verdicts.
func (s *Search) classifyRelaxation(ctx context.Context) (mip.Status, error) {
	if ctx.Err() != nil {
		return mip.Stopped, nil
	}
	lp := clp.New(s.model)
	defer lp.Close()
	for j, cost := range s.Columns.Cost {
		lp.SetCost(j, cost)
		lp.SetColumnBounds(j, s.Columns.Lower[j], s.Columns.Upper[j])
	}
	status, err := lp.Solve(ctx, mip.LPOptions{Dual: true})
	if status == mip.Optimal {
		return mip.Stopped, ErrGaveUp
	}
	return status, err
}

func newSearch(model *mip.Model, options mip.Options) *Search {
	s := &Search{Columns: native.PackColumns(model.Columns), model: model, options: options, cutoff: math.Inf(1)}
	s.RowLower, s.RowUpper = native.PackRows(model.Rows)
	if options.Cutoff != nil {
		s.cutoff = *options.Cutoff
	}
	c := s.Columns
	s.scale = costScale(c.Cost)
	for j := range c.Cost {
		c.Cost[j] *= s.scale
		if c.Integer[j] {
			c.Lower[j], c.Upper[j] = math.Ceil(c.Lower[j]-feasibilitySlack), math.Floor(c.Upper[j]+feasibilitySlack)
		}
	}
	return s
}

// costScale returns a power of two, so that scaling is exact.
func costScale(costs []float64) float64 {
	exponents := make([]int, 0, len(costs))
	for _, cost := range costs {
		if cost != 0 {
			_, exponent := math.Frexp(cost)
			exponents = append(exponents, exponent)
		}
	}
	if len(exponents) == 0 {
		return 1 << leastMedianExponent
	}
	slices.Sort(exponents)
	median, largest := exponents[(len(exponents)-1)/2], exponents[len(exponents)-1]
	shift := min(max(median, leastMedianExponent), greatestMedianExponent) - median
	return native.Finite(math.Ldexp(1, min(shift, greatestExponent-largest)))
}

func (s *Search) hasCrossedBounds() bool {
	for j, lower := range s.Columns.Lower {
		if lower > s.Columns.Upper[j] {
			return true
		}
	}
	return slices.ContainsFunc(s.model.Rows, func(row mip.Row) bool { return row.Lower > row.Upper })
}

// MaxNodes is the node limit, or the largest that C can count.
func (s *Search) MaxNodes() int {
	if s.options.MaxNodes <= 0 {
		return math.MaxInt32
	}
	return min(s.options.MaxNodes, math.MaxInt32)
}

// Cutoff is the cost above which a node may be pruned; it is finite.
func (s *Search) Cutoff() float64 { return native.Finite(s.cutoff*s.scale - Step) }

// holdPanic keeps a callback's panic until the solver has returned. Unwinding through C would
// skip the solver's cleanup, and leave its thread with a jump to a frame that is gone.
func (s *Search) holdPanic() {
	if value := recover(); value != nil && s.panicked == nil {
		s.panicked = value
	}
}

func (s *Search) passPanic() {
	if s.panicked != nil {
		panic(s.panicked)
	}
}

// Root takes the optimum of the linear relaxation, and says whether to go on.
func (s *Search) Root(bound float64) (goOn bool) {
	defer s.holdPanic()
	if !s.rooted && s.options.Root != nil {
		s.stopped = !s.options.Root(bound / s.scale)
	}
	s.rooted = true
	return !s.stopped
}

// Offer takes a solution, which may lower Cutoff, and says whether to go on. A solution that
// breaks the model is an error, since the solver would prune by its cost.
func (s *Search) Offer(found []float64) (goOn bool) {
	defer s.holdPanic()
	values, cost := append([]float64{}, found...), 0.0
	for j := range values {
		if s.Columns.Integer[j] {
			values[j] = math.Round(values[j])
		}
		cost += s.model.Columns[j].Cost * values[j]
	}
	if !s.isFeasible(values) {
		s.err = ErrGaveUp
		return false
	}
	if cost < s.cutoff {
		s.best.Values, s.best.Cost, s.cutoff = values, cost, cost
		if s.options.Incumbent != nil {
			if cutoff := s.options.Incumbent(slices.Clone(values), cost); cutoff < cost {
				s.cutoff = cutoff
			}
		}
	}
	return true
}

func (s *Search) isFeasible(values []float64) bool {
	within := func(value, lower, upper, size float64) bool {
		slack := feasibilitySlack * (1 + size)
		return value >= lower-slack && value <= upper+slack
	}
	activity, size := make([]float64, len(s.RowLower)), make([]float64, len(s.RowLower))
	c := s.Columns
	for j, value := range values {
		if !within(value, c.Lower[j], c.Upper[j], math.Abs(value)) {
			return false
		}
		for k := c.Start[j]; value != 0 && k < c.Start[j+1]; k++ {
			activity[c.Index[k]] += c.Value[k] * value
			size[c.Index[k]] += math.Abs(c.Value[k] * value)
		}
	}
	for i := range activity {
		if !within(activity[i], s.RowLower[i], s.RowUpper[i], size[i]) {
			return false
		}
	}
	return true
}

func (s *Search) finish(status mip.Status) mip.Solution {
	switch {
	case s.stopped:
		status = mip.Stopped
	case status == mip.Optimal && (s.best.Values == nil || (s.best.Cost-s.cutoff)*s.scale > Step):
		status = mip.Infeasible
	}
	s.best.Status = status
	return s.best
}
