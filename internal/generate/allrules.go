package generate

import (
	"math"
	"slices"
	"time"

	"github.com/fleetbound/fleetbound/vrp"
)

// The products below are wrapped in float64(), so that no processor fuses them with a sum.
const (
	secondKind  = "pallets"
	mostPallets = 4
	// usualLeg is about the distance between two stops of a route with windows.
	usualLeg = 18
)

// addAllRules gives a shape windows, a second kind of load, pickups, paid time and penalties. It draws them around a
// plan that serves everybody, which therefore stays feasible.
func addAllRules(d dice, in *vrp.Instance) {
	if in.TimeUnit = time.Minute; !slices.Contains(in.Rules(), vrp.RuleServiceTime) {
		shortStops(d, in)
	}
	if mean(in, demandOf) == 0 {
		for i := range in.Customers {
			in.Customers[i].Demand = upTo(20)(d)
		}
		for k := range in.VehicleTypes {
			in.VehicleTypes[k].Capacity = *in.VehicleTypes[k].MaxDuration / 8
		}
	}
	service := mean(in, func(c *vrp.Customer) float64 { return c.ServiceTime })
	for k := range in.VehicleTypes {
		t := &in.VehicleTypes[k]
		t.Capacities = &vrp.Amounts{secondKind: max(mostPallets, math.Ceil(usualStops(in, t)*(1+mostPallets)/2))}
		// The time of a usual stop costs 70% of what its leg does.
		t.CostPerDuration = math.Round(70*t.Terms().CostPerDistance/(1/t.Terms().Speed+service/usualLeg)) / 100
	}
	plan := plainPlan(in)
	for _, route := range plan.Routes {
		orderByNearness(in, route.Customers)
		addLoads(d, in, route)
	}
	addWindowsAround(d, in, plan)
	addPenalties(d, in)
}

func demandOf(c *vrp.Customer) float64 { return c.Demand }

func mean(in *vrp.Instance, of func(*vrp.Customer) float64) (sum float64) {
	for i := range in.Customers {
		sum += of(&in.Customers[i])
	}
	return sum / float64(len(in.Customers))
}

// usualStops is about how many stops a trip makes before its load, its shift or its range ends it.
func usualStops(in *vrp.Instance, t *vrp.VehicleType) float64 {
	terms := t.Terms()
	stop := usualLeg/terms.Speed + mean(in, func(c *vrp.Customer) float64 { return c.ServiceTime })
	return max(1, min(t.Capacity/mean(in, demandOf), terms.MaxDuration/stop, terms.MaxDistance/usualLeg))
}

func orderByNearness(in *vrp.Instance, stops []int) {
	from := 0
	for at := range stops {
		nearest, least := at, math.Inf(1)
		for next := at; next < len(stops); next++ {
			if leg := in.Distance(from, stops[next]); leg < least {
				nearest, least = next, leg
			}
		}
		stops[at], stops[nearest] = stops[nearest], stops[at]
		from = stops[at]
	}
}

// addLoads draws pallets and pickups, and cuts them to the room that the route has left.
func addLoads(d dice, in *vrp.Instance, route vrp.Route) {
	t := &in.VehicleTypes[route.Type]
	room, pallets := t.Capacity, (*t.Capacities)[secondKind]
	for _, place := range route.Customers {
		room -= in.Customers[place-1].Demand
	}
	for _, place := range route.Customers {
		c := &in.Customers[place-1]
		c.Demands = vrp.Amounts{secondKind: min(float64(d.between(1, mostPallets)), pallets)}
		pallets -= c.Demands[secondKind]
		room += c.Demand
		other := in.Customers[d.between(0, len(in.Customers)-1)].Demand
		c.Pickup = math.Floor(min(float64(d.between(0, 2))*other, room))
		room -= c.Pickup
	}
}

// addWindowsAround gives three customers in four a window, which the plan meets without waiting. The windows are
// spread over six hours, or over a usual route where that is longer.
func addWindowsAround(d dice, in *vrp.Instance, plan vrp.Plan) {
	const minutesPerStop = 20
	stops := min(usualStops(in, &in.VehicleTypes[len(in.VehicleTypes)-1]), float64(len(in.Customers)))
	span := max(lastWindow-firstWindow, minutesPerStop*int(stops))
	unit := min(span/6/quarterHour*quarterHour, 2*hour)
	for r, schedule := range in.Schedules(plan) {
		if len(schedule.Visits) == 0 {
			continue
		}
		first, last := schedule.Visits[0].Start, schedule.Visits[len(schedule.Visits)-1].Start
		begins := firstWindow + d.between(0, max(0, span-int(last-first)))
		for at, visit := range schedule.Visits {
			if width := unit * d.between(0, 3); width > 0 {
				opens := (begins + int(visit.Start-first) - d.between(0, width-quarterHour)) / quarterHour * quarterHour
				in.Customers[plan.Routes[r].Customers[at]-1].Window = vrp.Window{Earliest: float64(opens), Latest: new(float64(opens + width))}
			}
		}
	}
}

// addPenalties makes a third of the customers optional, at 30% to 130% of an estimate of what a visit costs: a leg, the
// service, and a share of a vehicle and of its way there and back.
func addPenalties(d dice, in *vrp.Instance) {
	t := &in.VehicleTypes[len(in.VehicleTypes)-1]
	terms, customers := t.Terms(), float64(len(in.Customers))
	rate := terms.CostPerDistance + t.CostPerDuration/terms.Speed
	stops, leg := min(usualStops(in, t), customers), mixedSide/math.Sqrt(customers)
	for i := range in.Customers {
		if c := &in.Customers[i]; d.between(1, 3) == 1 {
			share := (t.FixedCost/float64(terms.MaxTrips) + float64(2*rate*in.Distance(0, i+1))) / stops
			visit := float64(rate*leg) + float64(t.CostPerDuration*c.ServiceTime) + share
			c.Penalty = new(math.Ceil(visit * float64(d.between(30, 130)) / 100))
		}
	}
}
