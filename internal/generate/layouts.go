package generate

// middle is the depot's usual place.
var middle = spot{mixedSide * steps / 2, mixedSide * steps / 2}

func repeat(count int, next func() spot) []spot {
	places := make([]spot, count)
	for i := range places {
		places[i] = next()
	}
	return places
}

func (d dice) oneOf(places []spot) spot { return places[d.between(0, len(places)-1)] }

// near is normal along each axis.
func (d dice) near(centre spot, deviation int) spot {
	return spot{centre.x + d.normal(deviation*steps), centre.y + d.normal(deviation*steps)}
}

func evenly(d dice, customers int) (spot, []spot) {
	return middle, repeat(customers, func() spot { return d.within(0, mixedSide) })
}

func inTowns(d dice, customers int) (spot, []spot) {
	depot, towns := evenly(d, d.between(4, 7)+customers/60)
	return depot, repeat(customers, func() spot { return d.near(d.oneOf(towns), 4) })
}

func farFromDepot(d dice, customers int) (spot, []spot) {
	depot, places := evenly(d, customers)
	return spot{depot.x, -60 * steps}, places
}

func atSharedAddresses(d dice, customers int) (spot, []spot) {
	depot, addresses := evenly(d, max(1, customers/3))
	return depot, repeat(customers, func() spot { return d.oneOf(addresses) })
}

func alongOneRoad(d dice, customers int) (spot, []spot) {
	return spot{}, repeat(customers, func() spot { return spot{d.between(0, 150*steps), d.between(-steps/4, steps/4)} })
}

// onGrid fills a square of crossings row by row. The depot is inside a block, so no customer is on it.
func onGrid(_ dice, customers int) (spot, []spot) {
	const block = 10 * steps
	side := 1
	for side*side < customers {
		side++
	}
	places := make([]spot, customers)
	for i := range places {
		places[i] = spot{i % side * block, i / side * block}
	}
	centre := (side-1)/2*block + block/2
	return spot{centre, centre}, places
}

func withRemoteVillage(d dice, customers int) (spot, []spot) {
	villagers := (customers + 9) / 10
	depot, places := evenly(d, customers-villagers)
	village := spot{depot.x + 250*steps, depot.y}
	return depot, append(places, repeat(villagers, func() spot { return d.near(village, 2) })...)
}
