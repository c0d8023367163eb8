package vrp

import (
	"fmt"
	"math"
	"slices"
)

// LimitTolerance is the fraction by which a day may exceed MaxDistance or MaxDuration. It
// keeps the order of a floating-point sum from deciding whether a day at its limit is feasible.
const LimitTolerance = 1e-9

// Check computes a plan's cost and lists every rule that it breaks. The instance must be
// valid; the plan may hold anything.
func (in *Instance) Check(plan Plan) Evaluation {
	kinds, err := in.LoadKinds()
	if err != nil {
		return Evaluation{Violations: []Violation{{-1, err.Error()}}}
	}
	c := checker{Instance: in, kinds: kinds, servedBy: make([]int, len(in.Customers)+1), dayOf: make([]*day, len(plan.Routes))}
	c.result.Routes = make([]RouteFigures, len(plan.Routes))
	c.result.Fleet = make([]int, len(in.VehicleTypes))
	c.hasClock = in.hasWindows() || in.hasReloadTime()
	days := in.days(plan)
	for _, d := range days {
		c.result.Fleet[d.vehicleType]++
		for _, r := range d.routes {
			c.dayOf[r] = d
		}
	}
	for r, route := range plan.Routes {
		c.checkRoute(r, route)
	}
	c.checkUnserved()
	for _, d := range days {
		c.checkDay(d)
	}
	c.checkFleet(days)
	return c.result
}

type checker struct {
	*Instance
	kinds    []Loads
	result   Evaluation
	servedBy []int  // the number, from 1, of the first route at each place
	dayOf    []*day // by route
	// hasClock says that a day is more than the sum of its trips.
	hasClock bool
}

// day is one vehicle's trips: their indices among a plan's routes, and those of their stops that exist.
type day struct {
	vehicleType int
	roads       Roads
	routes      []int
	stops       [][]int
}

// days groups the routes that have customers and a known type by their vehicles.
func (in *Instance) days(plan Plan) (days []*day) {
	dayOf := map[[2]int]*day{}
	isForeign := func(place int) bool { return place < 1 || place > len(in.Customers) }
	for r, route := range plan.Routes {
		if len(route.Customers) == 0 || route.Type < 0 || route.Type >= len(in.VehicleTypes) {
			continue
		}
		vehicle, stops := [2]int{route.Type, route.Vehicle}, route.Customers
		if dayOf[vehicle] == nil || route.Vehicle == 0 {
			dayOf[vehicle] = &day{vehicleType: route.Type, roads: in.Roads(route.Type)}
			days = append(days, dayOf[vehicle])
		}
		if slices.ContainsFunc(stops, isForeign) {
			stops = slices.DeleteFunc(slices.Clone(stops), isForeign)
		}
		d := dayOf[vehicle]
		d.routes, d.stops = append(d.routes, r), append(d.stops, stops)
	}
	return days
}

// endOf returns the depot at which a trip ends: the vehicle reloads where it started.
func (d *day) endOf(trip int) int {
	if trip == len(d.routes)-1 {
		return d.roads.End
	}
	return d.roads.Start
}

func (c *checker) violate(route int, format string, args ...any) {
	message := fmt.Sprintf(format, args...)
	if route >= 0 {
		message = fmt.Sprintf("route %d: %s", route+1, message)
	}
	c.result.Violations = append(c.result.Violations, Violation{route, message})
}

func (c *checker) checkRoute(r int, route Route) {
	if len(route.Customers) == 0 {
		return
	}
	stops := c.visit(r, route.Customers)
	if route.Type < 0 || route.Type >= len(c.VehicleTypes) {
		c.violate(r, "it has no known vehicle type")
		return
	}
	t := &c.VehicleTypes[route.Type]
	terms, figures := t.Terms(), &c.result.Routes[r]
	d := c.dayOf[r]
	trip, _ := slices.BinarySearch(d.routes, r)
	previous := d.roads.Start
	drive := func(to int) {
		if distance := d.roads.Distance(previous, to); math.IsInf(distance, 1) {
			c.violate(r, "type %s has no road from %s to %s", t.Name, c.placeName(previous), c.placeName(to))
		} else if figures.Distance += distance; d.roads.durations != nil {
			figures.Duration += d.roads.TravelTime(previous, to)
		}
		previous = to
	}
	for _, place := range stops {
		customer := &c.Customers[place-1]
		if !customer.Allows(t.Name) {
			c.violate(r, "customer %s may not be served by type %s", customer.ID, t.Name)
		}
		drive(place)
		figures.Duration += customer.ServiceTime
	}
	if !c.OpenRoutes {
		drive(d.endOf(trip))
	}
	if d.roads.durations == nil {
		figures.Duration += figures.Distance / terms.Speed
	}
	figures.Cost = terms.CostPerDistance * figures.Distance
	c.result.Parts.Distance += figures.Cost
	c.checkLoads(r, route.Type, stops)
	if trip == 0 {
		figures.Cost += t.FixedCost
		c.result.Parts.Fixed += t.FixedCost
	}
	c.result.Cost += figures.Cost
}

// checkLoads reports, for each kind of load, the point at which the trip carries most, if that is too much.
func (c *checker) checkLoads(r, vehicleType int, stops []int) {
	t := &c.VehicleTypes[vehicleType]
	for _, kind := range c.kinds {
		onBoard := kind.OnBoard(stops)
		if kind.Name == "" {
			c.result.Routes[r].Load = kind.Amount(onBoard[0])
		}
		peak, where := slices.Max(onBoard), ""
		if peak <= kind.Capacity[vehicleType] {
			continue
		}
		if at := slices.Index(onBoard, peak); at > 0 {
			where = " after " + c.placeName(stops[at-1])
		}
		c.violate(r, "it carries %s%s%s, but type %s holds %s", number(kind.Amount(peak)), ofKind(kind.Name), where, t.Name, number(t.capacityFor(kind.Name)))
	}
}

// checkUnserved charges the penalty of each customer that no route visits, or reports it if it has none.
func (c *checker) checkUnserved() {
	for i := range c.Customers {
		switch customer := &c.Customers[i]; {
		case c.servedBy[i+1] != 0:
		case customer.Penalty == nil:
			c.violate(-1, "customer %s is not served", customer.ID)
		default:
			c.result.Unserved = append(c.result.Unserved, i+1)
			c.result.Parts.Penalties += *customer.Penalty
		}
	}
	c.result.Cost += c.result.Parts.Penalties
}

// visit marks the route's customers as served and returns those that exist.
func (c *checker) visit(r int, places []int) []int {
	stops := make([]int, 0, len(places))
	for _, place := range places {
		switch {
		case place < 1 || place > len(c.Customers):
			c.violate(r, "there is no customer number %d", place)
			continue
		case c.servedBy[place] != 0:
			c.violate(r, "customer %s is already served by route %d", c.Customers[place-1].ID, c.servedBy[place])
		default:
			c.servedBy[place] = r + 1
		}
		stops = append(stops, place)
	}
	return stops
}

func (c *checker) checkDay(d *day) {
	t, first := &c.VehicleTypes[d.vehicleType], d.routes[0]
	terms := t.Terms()
	distance, duration, stops := 0.0, 0.0, 0
	for trip, r := range d.routes {
		distance, duration = distance+c.result.Routes[r].Distance, duration+c.result.Routes[r].Duration
		stops += len(d.stops[trip])
	}
	if t.CostPerDuration != 0 {
		cost := t.CostPerDuration * c.drive(d, 0, 1).paid.total
		c.result.Routes[first].Cost += cost
		c.result.Parts.Duration += cost
		c.result.Cost += cost
	}
	if stops > terms.MaxStops {
		c.violate(first, "its vehicle makes %d stops, but type %s may make %d", stops, t.Name, terms.MaxStops)
	}
	if c.hasClock {
		duration = c.checkTimes(d)
	}
	if len(d.routes) > terms.MaxTrips {
		c.violate(first, "its vehicle makes %d trips, but type %s may make %d", len(d.routes), t.Name, terms.MaxTrips)
	}
	if distance > terms.MaxDistance*(1+LimitTolerance) {
		c.violate(first, "its vehicle drives %s, but type %s may drive %s", number(distance), t.Name, number(terms.MaxDistance))
	}
	if duration > terms.MaxDuration*(1+LimitTolerance) {
		c.violate(first, "its vehicle's day takes %s, but type %s may take %s", number(duration), t.Name, number(terms.MaxDuration))
	}
}

func (c *checker) checkFleet(days []*day) {
	idleType := ""
	for k, used := range c.result.Fleet {
		t := &c.VehicleTypes[k]
		switch limit := t.Terms().MaxCount; {
		case used > limit:
			c.violate(-1, "type %s has %d in use, but max_count is %d", t.Name, used, limit)
		case used < limit:
			idleType = t.Name
		}
		if used < t.MinCount {
			c.violate(-1, "type %s has %d in use, but min_count is %d", t.Name, used, t.MinCount)
		}
	}
	if !c.WholeFleetFirst || idleType == "" {
		return
	}
	for _, d := range days {
		if len(d.routes) > 1 {
			c.violate(d.routes[0], "its vehicle makes a second trip while a vehicle of type %s is unused", idleType)
		}
	}
}
