package edgelp

import (
	"context"
	"math"

	"github.com/fleetbound/fleetbound/internal/certificate"
	"github.com/fleetbound/fleetbound/internal/derive"
	"github.com/fleetbound/fleetbound/internal/exact/master"
	"github.com/fleetbound/fleetbound/problem"
)

// Resource is a quantity of which each route of a type has only so much: load, distance or time. It is measured in
// fractions of that limit.
type Resource struct {
	Type    int
	problem *problem.Problem
	name    string
	// load is the Number of a derive.Load, or 0.
	load int
	// An arc uses half[place] at each of its ends, and perUnit for each unit of its measure, a length or a time.
	half    []float64
	perUnit float64
	measure func(from, to int) float64
	// Before is the least that a route has used when it leaves a place, and After the least that it still uses once it
	// has reached one. Neither counts the half that the arc in question has.
	Before, After []float64
}

// limitMargin widens a limit, so that the cuts are no stronger than those that the verifier derives.
const limitMargin = 1 + 2e-11

// Resources returns the resources of each type that has vehicles.
func Resources(ctx context.Context, p *problem.Problem) (list []*Resource) {
	loads := derive.Loads(p)
	for k, t := range p.Types {
		add := func(name string, load int, atPlace []float64, measure func(from, to int) float64, perUnit, limit float64) {
			const leastLimit = 1e-200 // below it, the fractions could overflow
			if limit *= limitMargin; t.Max == 0 || math.IsInf(limit, 1) || limit < leastLimit {
				return
			}
			r := &Resource{Type: k, problem: p, name: name, load: load, half: make([]float64, p.N+1), measure: measure, perUnit: min(perUnit/limit, math.MaxFloat64)}
			for i, use := range atPlace {
				r.half[i] = unlessTiny(use / 2 / limit)
			}
			// The triangle inequality need not hold.
			r.Before = derive.ShortestPaths(ctx, p.N, r.Use)
			r.After = derive.ShortestPaths(ctx, p.N, func(to, from int) float64 { return r.Use(from, to) })
			for i := range r.Before {
				r.Before[i], r.After[i] = min(r.Before[i], 1), min(r.After[i], 1)
			}
			list = append(list, r)
		}
		for _, load := range loads {
			amounts := make([]float64, p.N+1)
			for i, units := range load.Amount {
				amounts[i] = float64(units)
			}
			add(certificate.Load, load.Number, amounts, func(int, int) float64 { return 0 }, 0, float64(load.Capacity[k]))
		}
		add(certificate.Distance, 0, nil, t.Roads.Dist, 1, t.MaxDistance)
		if t.Roads.HasDurations() {
			add(certificate.Duration, 0, p.Service, t.Roads.Time, 1, t.MaxDuration)
		} else {
			add(certificate.Duration, 0, p.Service, t.Roads.Dist, t.Pace, t.MaxDuration)
		}
	}
	return list
}

// IsLoad reports whether the resource is a load.
func (r *Resource) IsLoad() bool { return r.name == certificate.Load }

// Use is what an arc uses.
func (r *Resource) Use(from, to int) float64 {
	return r.half[from] + r.half[to] + unlessTiny(r.perUnit*min(r.measure(from, to), math.MaxFloat32))
}

// unlessTiny drops a fraction so small that it would only make the LP's rows nearly parallel. That weakens a cut.
func unlessTiny(fraction float64) float64 {
	const tiny = 2e-5
	if fraction < tiny {
		return 0
	}
	return fraction
}

// star is the resource's part of a multistar inequality.
type star struct {
	*Resource
	customers []int
	inside    master.Set
}

// NewMultistar returns the generalised large multistar inequality (Letchford, Eglese and Lysgaard 2002) of a set of
// customers, for any resource. Take a stretch of a route that lies in the set. What it uses, with the arcs in and out
// and the least ways from and to the depot beyond those, is within the limit. Summed over the type's stretches,
//
//	inflow ≥ Σ share(edge) × use(edge).
//
// For the set of all customers it says that the type's vehicles have enough of the resource in total.
func NewMultistar(r *Resource, customers []int) *Row {
	p := r.problem
	return &Row{
		Upper: math.Inf(1), Cut: true,
		Stated:  certificate.Row{Kind: certificate.Multistar, Types: []int{r.Type}, Customers: customers, Resource: r.name, Load: r.load},
		inflows: []inflow{newInflow(p, customers, onlyType(p, r.Type, 1))},
		star:    &star{r, customers, master.NewSet(p.N, customers...)},
	}
}

// share is the fraction of the limit that an arc stands for.
func (s *star) share(from, to int) float64 {
	beyond := 0.0
	switch starts, ends := s.inside.Has(from), s.inside.Has(to); {
	case !starts && !ends:
		return 0
	case !starts:
		beyond = s.Before[from]
	case !ends:
		beyond = s.After[to]
	}
	// The verifier rounds each leg of a path down, to 2⁻⁵⁰ of the limit.
	rounding := 0x1p-48 * float64(s.problem.N+1)
	return max(0, min(1, s.Use(from, to)+beyond)-rounding)
}
