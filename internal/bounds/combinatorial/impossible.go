package combinatorial

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"
	"strconv"

	"github.com/fleetbound/fleetbound/internal/derive"
	"github.com/fleetbound/fleetbound/internal/rules"
	"github.com/fleetbound/fleetbound/problem"
	"github.com/fleetbound/fleetbound/vrp"
)

// Impossible returns a simple reason, in the user's terms, why the problem has no plan. It is
// empty where there is no simple one, which does not mean that a plan exists.
func Impossible(ctx context.Context, p *problem.Problem) string {
	if rules.Unhandled(p, handled) != "" {
		return ""
	}
	p = derive.ByDistance(p)
	var trips []float64
	if slices.ContainsFunc(p.Types, func(t problem.Type) bool { return t.HasDayLimit() }) {
		trips = RoundTrips(ctx, p)
	}
	for i := 1; i <= p.N; i++ {
		if reason := unservable(p, i, trips); reason != "" && math.IsInf(p.Penalty[i], 1) {
			return reason
		}
	}
	for _, load := range derive.Loads(derive.DaysAsTrips(p)) {
		if reason := tooSmall(p, &load); reason != "" {
			return reason
		}
	}
	return tooManyVehicles(p)
}

func unservable(p *problem.Problem, place int, trips []float64) string {
	customer := &p.Instance.Customers[place-1]
	var allowed []int
	carriers := 0
	for k := range p.Types {
		t := &p.Types[k]
		if t.Max == 0 || t.MaxStops == 0 || !customer.Allows(p.Instance.VehicleTypes[k].Name) {
			continue
		}
		if allowed = append(allowed, k); !t.Serves[place] {
			continue
		}
		if carriers++; !t.HasDayLimit() || t.FitsDay(trips[place]*(1-margin), p.Service[place]) {
			return ""
		}
	}
	switch {
	case allowed == nil:
		return fmt.Sprintf("no vehicle is available that may serve customer %s", customer.ID)
	case carriers > 0:
		return fmt.Sprintf("customer %s takes a route of at least %.6g, too long for the max_distance or max_duration of every vehicle that could serve it",
			customer.ID, trips[place])
	}
	for _, load := range derive.Loads(p) {
		words := wordsFor(p, &load)
		largest := slices.MaxFunc(allowed, func(a, b int) int { return cmp.Compare(words.capacity(a), words.capacity(b)) })
		if load.Amount[place] <= load.Capacity[largest] {
			continue
		}
		verb, vehicle := "needs", "the largest vehicle"
		if words.pickup {
			verb = "has a pickup of"
		}
		if customer.AllowedTypes != nil {
			vehicle += " allowed there"
		}
		return fmt.Sprintf("customer %s %s %s%s, %s carries %s", customer.ID, verb, amount(words.amount(customer)), words.ofKind, vehicle, amount(words.capacity(largest)))
	}
	return fmt.Sprintf("no one vehicle that may serve customer %s has room for all of its kinds of load", customer.ID)
}

// tooSmall takes a load of the problem's days.
func tooSmall(p *problem.Problem, load *derive.Load) string {
	missing, capacity, demand, words := load.Required, 0.0, 0.0, wordsFor(p, load)
	for k, t := range p.Types {
		if load.Capacity[k] > 0 && int64(t.Max) > (missing-1)/load.Capacity[k] {
			return ""
		}
		missing -= int64(t.Max) * load.Capacity[k]
		capacity += float64(t.Max*t.MaxTrips) * words.capacity(k)
	}
	if missing <= 0 {
		return ""
	} else if load.IsStops(p) {
		return fmt.Sprintf("%d customers must be served, and max_stops allows the whole fleet %d", load.Required, load.Required-missing)
	}
	for i := range p.Instance.Customers {
		if customer := &p.Instance.Customers[i]; customer.Penalty == nil {
			demand += words.amount(customer)
		}
	}
	who, verb, what := "the customers", "need", "demands"
	if p.Optional {
		who += " with no penalty"
	}
	if words.pickup {
		verb, what = "have pickups of", "pickups"
	}
	total := fmt.Sprintf("%s %s %s%s in all", who, verb, amount(demand), words.ofKind)
	if capacity >= demand {
		return fmt.Sprintf("%s; the fleet holds %s, but their %s cannot fill its vehicles that well", total, amount(capacity), what)
	}
	return fmt.Sprintf("%s, the whole fleet carries %s", total, amount(capacity))
}

// loadWords gives a load as the user stated it. It means nothing for the stops.
type loadWords struct {
	in           *vrp.Instance
	kind, ofKind string
	pickup       bool
}

func wordsFor(p *problem.Problem, load *derive.Load) loadWords {
	words := loadWords{in: p.Instance, pickup: load.Number%2 == 1}
	if kind := load.Number / 2; kind > 0 && !load.IsStops(p) {
		words.kind, words.ofKind = p.Kinds[kind].Name, fmt.Sprintf(" of %q", p.Kinds[kind].Name)
	}
	return words
}

func (w loadWords) capacity(vehicleType int) float64 {
	t := &w.in.VehicleTypes[vehicleType]
	if w.kind == "" {
		return t.Capacity
	}
	return (*t.Capacities)[w.kind]
}

func (w loadWords) amount(c *vrp.Customer) float64 {
	first, further := c.Demand, c.Demands
	if w.pickup {
		first, further = c.Pickup, c.Pickups
	}
	if w.kind == "" {
		return first
	}
	return further[w.kind]
}

func tooManyVehicles(p *problem.Problem) string {
	required := 0
	for k, t := range p.Types {
		customers := 0
		for _, serves := range t.Serves[1:] {
			if serves {
				customers++
			}
		}
		if t.Min > customers {
			return fmt.Sprintf("type %s has min_count %d, but can serve only %d of the customers", p.Instance.VehicleTypes[k].Name, t.Min, customers)
		}
		required += t.Min
	}
	if required > p.N {
		return fmt.Sprintf("at least %d vehicles must be used, but there are only %d customers", required, p.N)
	}
	return ""
}

func amount(value float64) string { return strconv.FormatFloat(value, 'g', 15, 64) }
