package mer

import (
	"cmp"
	"slices"

	"github.com/fleetbound/fleetbound/internal/assign"
	"github.com/fleetbound/fleetbound/internal/rules"
	"github.com/fleetbound/fleetbound/problem"
)

// typeSet has a bit for each vehicle type.
type typeSet uint64

func (s typeSet) has(k int) bool { return s>>k&1 != 0 }

// A rule says how many trips a merge may expect of a vehicle.
type rule int

const (
	oneTrip rule = iota
	severalTrips
)

// fleet is the vehicles of a task. It does not change.
type fleet struct {
	p *problem.Problem
	// types are the problem's, with the task's counts and trips.
	types []problem.Type
	// bySize lists the types that have vehicles, the largest first.
	bySize []int
	// sizes are their distinct capacities, the largest first. A trip's size is the index of the
	// smallest that holds it.
	sizes []int64
	// limits has an entry for each size, under each rule.
	limits [2][]limit
	// nested says that capacity alone decides which types can drive a trip.
	nested bool
	// unlimited says that no type can run out.
	unlimited bool
}

// limit is Hall's condition at one size.
type limit struct {
	// most is how many trips of this size or larger the fleet can make.
	most int
	// least is how many vehicles of this size or smaller must be given a trip.
	least int
}

func newFleet(p *problem.Problem, customers []int, types []problem.Type) *fleet {
	f := &fleet{p: p, types: types, nested: true, unlimited: true}
	for k := range types {
		if types[k].Max > 0 {
			f.bySize = append(f.bySize, k)
		}
	}
	slices.SortStableFunc(f.bySize, func(a, b int) int { return cmp.Compare(types[b].Capacity, types[a].Capacity) })
	for _, k := range f.bySize {
		t, largest := &types[k], &types[f.bySize[0]]
		f.sizes = append(f.sizes, t.Capacity)
		f.unlimited = f.unlimited && t.Max >= len(customers)
		barred := slices.ContainsFunc(customers, func(c int) bool { return !t.Serves[c] && p.Demand[c] <= t.Capacity })
		f.nested = f.nested && !barred && t.MaxDistance == largest.MaxDistance && t.MaxDuration == largest.MaxDuration && t.Pace == largest.Pace
	}
	f.sizes = slices.Compact(f.sizes)
	for _, size := range f.sizes {
		f.limits[oneTrip] = append(f.limits[oneTrip], f.limitAt(size, oneTrip))
		f.limits[severalTrips] = append(f.limits[severalTrips], f.limitAt(size, severalTrips))
	}
	return f
}

func (f *fleet) limitAt(capacity int64, r rule) (l limit) {
	for _, k := range f.bySize {
		t := &f.types[k]
		trips, needed := 1, t.Min
		if r == severalTrips {
			trips = t.MaxTrips
			if f.p.WholeFleetFirst {
				needed = t.Max
			}
		}
		if t.Capacity >= capacity {
			l.most += t.Max * trips
		}
		if t.Capacity <= capacity {
			l.least += needed
		}
	}
	return l
}

// rules leaves out severalTrips where no vehicle may reload, and oneTrip where some must.
func (f *fleet) rules(customers []int) []rule {
	if f.unlimited || !slices.ContainsFunc(f.bySize, func(k int) bool { return f.types[k].MaxTrips > 1 }) {
		return []rule{oneTrip}
	}
	room := 0.0 // whole numbers could overflow
	for _, k := range f.bySize {
		room += float64(f.types[k].Max) * float64(f.types[k].Capacity)
	}
	for _, c := range customers {
		room -= float64(f.p.Demand[c])
	}
	if room < 0 {
		return []rule{severalTrips}
	}
	return []rule{oneTrip, severalTrips}
}

// size is −1 for a load that no vehicle holds.
func (f *fleet) size(load int64) int {
	size := 0
	for size < len(f.sizes) && f.sizes[size] >= load {
		size++
	}
	return size - 1
}

// feasibleTypes returns the types that could make the trip as their only one.
func (f *fleet) feasibleTypes(t *trip) (set typeSet) {
	for _, k := range f.bySize {
		if f.types[k].Capacity < t.load {
			break
		}
		if f.types[k].FitsDay(t.length, t.service) {
			set |= 1 << k
		}
	}
	return set & t.allowed
}

// cheapest gives a plan's days the types that cost least within the counts. It fails only where
// the minimum counts cannot be met.
func (f *fleet) cheapest(plan problem.Plan) (problem.Plan, bool) {
	own := f.p.WithTypes(f.types)
	if rules.SuitsFleet(own, plan) && !slices.ContainsFunc(f.bySize, func(k int) bool {
		t, largest := &f.types[k], &f.types[f.bySize[0]]
		return t.Fixed != largest.Fixed || t.Rate != largest.Rate
	}) {
		return plan, true
	}
	for d := range plan {
		length := f.p.Length(plan[d])
		cost := func(k int) float64 { return f.types[k].Fixed + f.types[k].Rate*length }
		for _, k := range f.bySize {
			if cost(k) < cost(plan[d].Type) && f.p.Fits(problem.Route{Type: k, Stops: plan[d].Stops}) {
				plan[d].Type = k
			}
		}
	}
	if rules.SuitsFleet(own, plan) {
		return plan, true
	}
	for d := range plan {
		plan[d].Type = assign.AnyType
	}
	return assign.CheapestTypes(own, plan)
}

// mayReload reports whether second trips are allowed with so many vehicles in use.
func (f *fleet) mayReload(vehicles int) bool {
	return !f.p.WholeFleetFirst || len(f.sizes) > 0 && vehicles == f.limits[severalTrips][0].least
}

func countTypes(plan problem.Plan) (used [MaxTypes]int) {
	for _, day := range plan {
		used[day.Type]++
	}
	return used
}
