package combinatorial

import (
	"context"
	"fmt"
	"slices"
	"strconv"

	"github.com/fleetbound/fleetbound/internal/derive"
	"github.com/fleetbound/fleetbound/internal/rules"
	"github.com/fleetbound/fleetbound/problem"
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
		if reason := unservable(p, i, trips); reason != "" {
			return reason
		}
	}
	if reason := tooSmall(p); reason != "" {
		return reason
	}
	return tooManyVehicles(p)
}

func unservable(p *problem.Problem, place int, trips []float64) string {
	customer := &p.Instance.Customers[place-1]
	largest, carriers := -1.0, 0
	for k := range p.Types {
		t, described := &p.Types[k], &p.Instance.VehicleTypes[k]
		if t.Max == 0 || !customer.Allows(described.Name) {
			continue
		}
		if largest = max(largest, described.Capacity); !t.Serves[place] {
			continue
		}
		if carriers++; !t.HasDayLimit() || t.FitsDay(trips[place]*(1-margin), p.Service[place]) {
			return ""
		}
	}
	switch {
	case largest < 0:
		return fmt.Sprintf("no vehicle is available that may serve customer %s", customer.ID)
	case carriers > 0:
		return fmt.Sprintf("customer %s takes a route of at least %.6g, too long for the max_distance or max_duration of every vehicle that could serve it",
			customer.ID, trips[place])
	case customer.AllowedTypes != nil:
		return fmt.Sprintf("customer %s needs %s, the largest vehicle allowed there carries %s", customer.ID, amount(customer.Demand), amount(largest))
	}
	return fmt.Sprintf("customer %s needs %s, the largest vehicle carries %s", customer.ID, amount(customer.Demand), amount(largest))
}

func tooSmall(p *problem.Problem) string {
	missing, capacity, demand := p.TotalDemand, 0.0, 0.0
	for k, t := range derive.DaysAsTrips(p).Types {
		if t.Capacity > 0 && int64(t.Max) > (missing-1)/t.Capacity {
			return ""
		}
		missing -= int64(t.Max) * t.Capacity
		capacity += float64(t.Max*p.Types[k].MaxTrips) * p.Instance.VehicleTypes[k].Capacity
	}
	if missing <= 0 {
		return ""
	}
	for _, customer := range p.Instance.Customers {
		demand += customer.Demand
	}
	if capacity >= demand {
		return fmt.Sprintf("the customers need %s in all; the fleet holds %s, but their demands cannot fill its vehicles that well", amount(demand), amount(capacity))
	}
	return fmt.Sprintf("the customers need %s in all, the whole fleet carries %s", amount(demand), amount(capacity))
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
