package sisr

import (
	"math"
	"slices"
)

// A shake is a change of structure that removal and greedy reinsertion would hardly make. It
// precedes the ruin, which then smooths its seams. It returns false if it leaves a state that
// must be undone.
type shake func(w *walk, customer int32) bool

// shakes are drawn with equal chances.
var shakes = []shake{
	(*walk).exchangeTails,
	(*walk).exchangeTails,
	(*walk).splitRoute,
	(*walk).dissolveRoute,
	(*walk).changeVehicle,
	(*walk).tradeVehicles,
}

// reloadingShakes take their place where vehicles reload.
var reloadingShakes = append([]shake{
	(*walk).reloadBefore,
	(*walk).moveTrip,
	(*walk).dissolveDay,
	(*walk).changeDayVehicle,
}, shakes...)

func (w *walk) shake(customer int32) bool {
	choice := shakes
	if w.reloading {
		choice = reloadingShakes
	}
	return choice[w.rng.below(len(choice))](w, customer)
}

// closeNeighbours is how many of a customer's neighbours a shake may link it to.
const closeNeighbours = 12

// exchangeTails links a customer to a neighbour, and joins the loose ends (2-opt*). Between
// the ends of two routes that merges them; within one route it reverses a stretch (2-opt).
func (w *walk) exchangeTails(customer int32) bool {
	near := w.neighbours[customer]
	if len(near) == 0 {
		return true
	}
	neighbour := near[w.rng.below(min(len(near), closeNeighbours))]
	slotA, slotB := int(w.routeOf[customer]), int(w.routeOf[neighbour])
	a, b := w.list(0, slotA), w.list(1, slotB)
	if slotA == slotB {
		i, j := slices.Index(a, customer), slices.Index(a, neighbour)
		shift := w.rng.below(2)
		slices.Reverse(a[min(i, j)+shift : max(i, j)+shift])
		w.rewrite(slotA, a)
		return true
	}
	if w.rng.chance(0.5) {
		slices.Reverse(b)
	}
	if w.Symmetric && w.rng.chance(0.5) {
		slices.Reverse(a)
	}
	i, j := slices.Index(a, customer)+1, slices.Index(b, neighbour)
	w.lists[2] = append(append(w.lists[2][:0], a[:i]...), b[j:]...)
	w.lists[1] = append(b[:j], a[i:]...)
	w.rewrite(slotA, w.lists[2])
	w.rewrite(slotB, w.lists[1])
	return w.equip(slotA, slotB)
}

// list copies a route's customers into one of the scratch lists.
func (w *walk) list(scratch, slot int) []int32 {
	list := w.lists[scratch][:0]
	for _, v := range w.routes[slot].customers() {
		list = append(list, v.place)
	}
	w.lists[scratch] = list
	return list
}

// equip chooses the berths of two rewritten routes anew, the fuller one first.
func (w *walk) equip(slotA, slotB int) bool {
	a, b := &w.routes[slotA], &w.routes[slotB]
	if a.load < b.load {
		a, b = b, a
	}
	w.assign(a, nowhere)
	w.assign(b, nowhere)
	for _, r := range [...]*route{a, b} {
		if len(r.customers()) == 0 {
			continue
		}
		best := w.cheapestBerth(r, math.Inf(1))
		if best.berth == nowhere {
			return false
		}
		w.assign(r, best.berth)
	}
	return true
}

// splitRoute gives the customer and those after it a route of their own.
func (w *walk) splitRoute(customer int32) bool {
	slot := int(w.routeOf[customer])
	stops := w.list(0, slot)
	at, idle := slices.Index(stops, customer), w.idleSlot()
	w.rewrite(slot, stops[:at])
	w.rewrite(idle, stops[at:])
	return w.equip(slot, idle)
}

// maxDissolved keeps a step short where routes are long.
const maxDissolved = 40

// dissolveRoute takes out all customers of a route.
func (w *walk) dissolveRoute(customer int32) bool {
	w.dissolve(w.touch(int(w.routeOf[customer])))
	return true
}

func (w *walk) dissolve(r *route) {
	if size := len(r.customers()); size <= maxDissolved {
		w.cut(r, 0, size)
		w.tally(r)
	}
}

// changeVehicle gives a route a spare vehicle of a random type.
func (w *walk) changeVehicle(customer int32) bool {
	r := w.touch(int(w.routeOf[customer]))
	if w.tryKind(r, w.rng.below(len(w.vehicles))) {
		w.shed(r)
	}
	return true
}

// tradeVehicles swaps a route's vehicle with that of a random other one, and makes room
// around the other; the step's own ruin does so around the first.
func (w *walk) tradeVehicles(customer int32) bool {
	other := w.randomCustomer()
	slotA, slotB := int(w.routeOf[customer]), int(w.routeOf[other])
	if w.routes[slotA].berth == w.routes[slotB].berth {
		return true
	}
	if a, b := w.touch(slotA), w.touch(slotB); w.mayTrade(a, b) {
		w.trade(a, b)
		w.shed(a)
		w.shed(b)
		w.removeStrings(other)
	}
	return true
}

// reloadBefore makes the customer and those after it a further trip of the same day.
func (w *walk) reloadBefore(customer int32) bool {
	slot := int(w.routeOf[customer])
	stops, to := w.list(0, slot), w.routes[slot].berth
	if at := slices.Index(stops, customer); at > 0 && w.vacant(to) {
		idle := w.idleSlot()
		w.rewrite(slot, stops[:at])
		w.rewrite(idle, stops[at:])
		w.assign(&w.routes[idle], to)
	}
	return true
}

// moveTrip adds a route to the day of a random other one.
func (w *walk) moveTrip(customer int32) bool {
	r, to := w.touch(int(w.routeOf[customer])), w.routes[w.routeOf[w.randomCustomer()]].berth
	if to != r.berth && w.vacant(to) && w.admits(r, to.kind) {
		w.assign(r, to)
		w.shed(r)
	}
	return true
}

// dissolveDay hands a vehicle's trips to other days, and takes out the customers of those that
// find none.
func (w *walk) dissolveDay(customer int32) bool {
	d := &w.days[w.routes[w.routeOf[customer]].day]
	if len(d.trips) > longDay || w.used[d.kind] <= w.vehicles[d.kind].Min {
		return true
	}
	for at := len(d.trips) - 1; at >= 0; at-- {
		r, best := w.touch(d.trips[at]), bid{nowhere, math.Inf(1)}
		if w.tryHosts(r, 0, r.resources, &best); best.berth == nowhere {
			w.dissolve(r)
		} else {
			w.assign(r, best.berth)
			w.shed(r)
		}
	}
	return true
}

// changeDayVehicle gives all trips of a day a spare vehicle of a random type.
func (w *walk) changeDayVehicle(customer int32) bool {
	slot, kind := w.routes[w.routeOf[customer]].day, w.rng.below(len(w.vehicles))
	if d := &w.days[slot]; kind != d.kind && len(d.trips) <= longDay && w.available(kind) && w.admitsDay(d, kind) {
		w.setDayKind(slot, kind)
		for _, trip := range d.trips {
			w.shed(&w.routes[trip])
		}
	}
	return true
}

// shed takes customers off one end of a touched route until its load fits.
func (w *walk) shed(r *route) {
	excess, size := r.load-w.vehicles[r.kind].Capacity, len(r.customers())
	atFront := w.rng.chance(0.5)
	for removed := 0; excess > 0 && removed < min(size-1, maxDissolved); removed++ {
		at := 0
		if !atFront {
			at = len(r.customers()) - 1
		}
		excess -= w.Demand[r.visits[at].place]
		w.cut(r, at, at+1)
	}
	w.tally(r)
}
