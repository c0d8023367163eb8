package sisr

import (
	"math"
	"slices"
)

// A shake is a random change of structure, as in variable neighbourhood search, that removal and greedy insertion
// would hardly make. The ruin and recreate that follow repair the routes around it. It returns false if it leaves
// a state that must be undone.
type shake func(an *annealer, customer int32) bool

// shakes are drawn with equal chances.
var shakes = []shake{
	(*annealer).exchangeTails,
	(*annealer).exchangeTails,
	(*annealer).splitRoute,
	(*annealer).removeRoute,
	(*annealer).changeVehicle,
	(*annealer).exchangeVehicles,
}

// reloadingShakes take their place where vehicles reload.
var reloadingShakes = append([]shake{
	(*annealer).reloadBefore,
	(*annealer).moveTrip,
	(*annealer).removeDay,
	(*annealer).changeDayVehicle,
}, shakes...)

func (an *annealer) shake(customer int32) bool {
	choice := shakes
	if an.reloading {
		choice = reloadingShakes
	}
	return choice[an.rng.below(len(choice))](an, customer)
}

// closeNeighbours is how many of a customer's neighbours a shake may link it to.
const closeNeighbours = 12

// exchangeTails links a customer to a neighbour, and joins the loose ends (2-opt*). Between the ends of two routes
// that merges them. Within one route it reverses a segment (2-opt).
func (an *annealer) exchangeTails(customer int32) bool {
	near := an.neighbours[customer]
	if len(near) == 0 {
		return true
	}
	neighbour := near[an.rng.below(min(len(near), closeNeighbours))]
	slotA, slotB := int(an.routeOf[customer]), int(an.routeOf[neighbour])
	a, b := an.list(0, slotA), an.list(1, slotB)
	if slotA == slotB {
		i, j := slices.Index(a, customer), slices.Index(a, neighbour)
		shift := an.rng.below(2)
		slices.Reverse(a[min(i, j)+shift : max(i, j)+shift])
		an.rewrite(slotA, a)
		return true
	}
	if an.rng.chance(0.5) {
		slices.Reverse(b)
	}
	if an.Symmetric && an.rng.chance(0.5) {
		slices.Reverse(a)
	}
	i, j := slices.Index(a, customer)+1, slices.Index(b, neighbour)
	an.lists[2] = append(append(an.lists[2][:0], a[:i]...), b[j:]...)
	an.lists[1] = append(b[:j], a[i:]...)
	an.rewrite(slotA, an.lists[2])
	an.rewrite(slotB, an.lists[1])
	return an.reassignVehicles(slotA, slotB)
}

// list copies a route's customers into one of the scratch lists.
func (an *annealer) list(scratch, slot int) []int32 {
	list := an.lists[scratch][:0]
	for _, v := range an.routes[slot].customers() {
		list = append(list, v.place)
	}
	an.lists[scratch] = list
	return list
}

// reassignVehicles chooses the vehicles of two rewritten routes anew, for the fuller one first. It returns false
// if one gets none.
func (an *annealer) reassignVehicles(slotA, slotB int) bool {
	a, b := &an.routes[slotA], &an.routes[slotB]
	if a.load < b.load {
		a, b = b, a
	}
	an.assign(a, noVehicle)
	an.assign(b, noVehicle)
	for _, r := range [...]*route{a, b} {
		if len(r.customers()) == 0 {
			continue
		}
		best := an.cheapestVehicle(r, math.Inf(1))
		if best.vehicleRef == noVehicle {
			return false
		}
		an.assign(r, best.vehicleRef)
	}
	return true
}

// splitRoute gives the customer and those after it a route of their own.
func (an *annealer) splitRoute(customer int32) bool {
	slot := int(an.routeOf[customer])
	stops := an.list(0, slot)
	at, idle := slices.Index(stops, customer), an.idleSlot()
	an.rewrite(slot, stops[:at])
	an.rewrite(idle, stops[at:])
	return an.reassignVehicles(slot, idle)
}

// maxRemoved keeps a step short where routes are long.
const maxRemoved = 40

// removeRoute makes all customers of a route absent.
func (an *annealer) removeRoute(customer int32) bool {
	an.removeCustomers(an.touch(int(an.routeOf[customer])))
	return true
}

func (an *annealer) removeCustomers(r *route) {
	if size := len(r.customers()); size <= maxRemoved {
		an.cut(r, 0, size)
		an.recompute(r)
	}
}

// changeVehicle gives a route a spare vehicle of a random type.
func (an *annealer) changeVehicle(customer int32) bool {
	r := an.touch(int(an.routeOf[customer]))
	if an.tryKind(r, an.rng.below(len(an.vehicles))) {
		an.removeOverload(r)
	}
	return true
}

// exchangeVehicles swaps a route's vehicle with that of a random other route, and removes strings around the
// other. The step's own ruin does so around the first.
func (an *annealer) exchangeVehicles(customer int32) bool {
	other := an.randomCustomer()
	slotA, slotB := int(an.routeOf[customer]), int(an.routeOf[other])
	if an.routes[slotA].vehicleRef == an.routes[slotB].vehicleRef {
		return true
	}
	if a, b := an.touch(slotA), an.touch(slotB); an.maySwap(a, b) {
		an.swapVehicles(a, b)
		an.removeOverload(a)
		an.removeOverload(b)
		an.removeStrings(other)
	}
	return true
}

// reloadBefore makes the customer and those after it a further trip of the same day.
func (an *annealer) reloadBefore(customer int32) bool {
	slot := int(an.routeOf[customer])
	stops, to := an.list(0, slot), an.routes[slot].vehicleRef
	if at := slices.Index(stops, customer); at > 0 && an.takesTrip(to) {
		idle := an.idleSlot()
		an.rewrite(slot, stops[:at])
		an.rewrite(idle, stops[at:])
		an.assign(&an.routes[idle], to)
	}
	return true
}

// moveTrip adds a route to the day of a random other one.
func (an *annealer) moveTrip(customer int32) bool {
	r, to := an.touch(int(an.routeOf[customer])), an.routes[an.routeOf[an.randomCustomer()]].vehicleRef
	if to != r.vehicleRef && an.takesTrip(to) && an.admits(r, to.kind) {
		an.assign(r, to)
		an.removeOverload(r)
	}
	return true
}

// removeDay moves a vehicle's trips to other days. The customers of a trip that finds none become absent.
func (an *annealer) removeDay(customer int32) bool {
	d := &an.days[an.routes[an.routeOf[customer]].day]
	if len(d.trips) > longDay || an.used[d.kind] <= an.vehicles[d.kind].Min {
		return true
	}
	for at := len(d.trips) - 1; at >= 0; at-- {
		r, best := an.touch(d.trips[at]), vehicleOption{noVehicle, math.Inf(1)}
		an.tryDays(r, 0, r.resources, &best)
		if best.vehicleRef == noVehicle {
			an.removeCustomers(r)
		} else {
			an.assign(r, best.vehicleRef)
			an.removeOverload(r)
		}
	}
	return true
}

// changeDayVehicle gives all trips of a day a spare vehicle of a random type.
func (an *annealer) changeDayVehicle(customer int32) bool {
	slot, kind := an.routes[an.routeOf[customer]].day, an.rng.below(len(an.vehicles))
	if d := &an.days[slot]; kind != d.kind && len(d.trips) <= longDay && an.available(kind) && an.admitsDay(d, kind) {
		an.setDayKind(slot, kind)
		for _, trip := range d.trips {
			an.removeOverload(&an.routes[trip])
		}
	}
	return true
}

// removeOverload takes customers off one end of a touched route until its load fits.
func (an *annealer) removeOverload(r *route) {
	excess, size := r.load-an.vehicles[r.kind].Capacity, len(r.customers())
	atFront := an.rng.chance(0.5)
	for removed := 0; excess > 0 && removed < min(size-1, maxRemoved); removed++ {
		at := 0
		if !atFront {
			at = len(r.customers()) - 1
		}
		excess -= an.Demand[r.visits[at].place]
		an.cut(r, at, at+1)
	}
	an.recompute(r)
}
