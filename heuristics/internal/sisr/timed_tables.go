package sisr

import (
	"cmp"
	"math"
	"slices"

	"github.com/fleetbound/fleetbound/problem"
)

// timedTables is what the search works out once for the timed kernel.
type timedTables struct {
	networks []*network // by type
	// pace is the time that a unit of distance typically takes.
	pace float64
	// breach is added to any excess over a limit. Otherwise a tiny one would last until its penalty was huge.
	breach [limitCount]float64
	// cargo is nil where a trip's load is one sum. costsMore says that there is a cargo, or that time is paid for.
	cargo     *cargo
	costsMore bool
	priceTables
}

func (t *precomputed) setTimedTables(p *problem.Problem) {
	type key struct {
		profile string
		speed   float64
	}
	in, known := p.Instance, map[key]*network{}
	nodes := p.N + 1 + in.DepotCount()
	for k := range p.Types {
		name := key{in.VehicleTypes[k].Profile, in.VehicleTypes[k].Terms().Speed}
		if known[name] == nil {
			known[name] = &network{roads: in.Roads(k), customers: int32(p.N), nodes: int32(nodes)}
		}
		t.networks = append(t.networks, known[name])
	}
	if hasCargo(p) {
		t.cargo = newCargo(p, nodes)
	}
	t.costsMore = t.cargo != nil || paysForTime(p)
	typical := t.typicalArc(p)
	t.pace = typical.time / typical.distance
	for _, n := range known {
		n.missing = arc{missingLength * typical.distance, -missingLength * typical.time}
		if len(known)*nodes*nodes <= maxArcs {
			n.tabulate()
		}
	}
	if p.Windows {
		t.addWindowOrders(p)
		t.rankNeighboursInTime(p)
	}
}

// setTimedScales adapts the scales of setScales, given a mean demand and the distance between neighbours.
func (t *precomputed) setTimedScales(p *problem.Problem, meanDemand, hop float64) {
	const (
		loadShare, breachShare = 0.5, 0.3
		// Windows keep the nearest customers apart, so legs are longer and runs must start hotter.
		windowsUnit, windowsFinalShare = 3, 0.55
		// Runs do better a little cooler where waiting or prices count, and with a lower penalty on a cargo.
		tradingUnit, cargoShare = 0.7, 0.6
	)
	t.startPenalties[loadLimit] *= loadShare
	t.startPenalties[dayLimit] /= t.pace // this kernel measures a day's excess as a time
	t.strictPenalties[dayLimit] /= t.pace
	t.breach = [limitCount]float64{loadLimit: breachShare * meanDemand, dayLimit: breachShare * hop * t.pace}
	if p.Windows {
		t.costUnit, t.finalShare = windowsUnit*t.costUnit, windowsFinalShare*t.finalShare
	}
	if p.Optional || paysForTime(p) {
		t.costUnit *= tradingUnit
	}
	if t.cargo != nil {
		t.startPenalties[loadLimit] *= cargoShare
	}
}

// missingLength is the length and the time warp of a missing road, in typical arcs.
const missingLength = 2

// typicalArc returns the median distance and time between near customers, or 1 where that is 0 or unknown.
func (t *precomputed) typicalArc(p *problem.Problem) arc {
	var distances, times []float64
	for customer := int32(1); int(customer) <= p.N; customer++ {
		near := t.neighbours[customer]
		for _, other := range near[:min(len(near), closeNeighbours)] {
			if a := t.networks[int(customer)%len(t.networks)].measure(customer, other); a.distance > 0 && a.time > 0 {
				distances, times = append(distances, a.distance), append(times, a.time)
			}
		}
	}
	if len(times) == 0 {
		return arc{1, 1}
	}
	slices.Sort(distances)
	slices.Sort(times)
	return arc{distances[len(times)/2], times[len(times)/2]}
}

// addWindowOrders adds the paper's orders of insertion for time windows.
func (t *precomputed) addWindowOrders(p *problem.Problem) {
	narrowestFirst, latestFirst := make([]float64, p.N+1), make([]float64, p.N+1)
	for place := range p.N + 1 {
		narrowestFirst[place], latestFirst[place] = p.Latest[place]-p.Earliest[place], -p.Latest[place]
	}
	t.orders = append(t.orders, narrowestFirst, narrowestFirst, p.Earliest, p.Earliest, latestFirst, latestFirst)
}

// rankNeighboursInTime chooses the neighbours again, among more of the nearest. As in Vidal et al. (2013), the least
// waiting and the least time warp between two customers add to their distance.
func (t *precomputed) rankNeighboursInTime(p *problem.Problem) {
	waitingWeight, warpWeight := 0.2, 0.3
	if paysForTime(p) {
		waitingWeight = 0.7
	}
	remoteness := func(i, j int) float64 {
		time := p.Service[i] + t.pace*p.Dist(i, j)
		if math.IsInf(time, 1) {
			return time
		}
		waiting, warp := max(0, p.Earliest[j]-time-p.Latest[i]), max(0, p.Earliest[i]+time-p.Latest[j])
		return p.Dist(i, j) + (waitingWeight*waiting+warpWeight*warp)/t.pace
	}
	count, key := len(t.neighbours[1]), make([]float64, p.N+1)
	for customer, near := range p.Neighbours(2 * count) {
		near = slices.Clone(near)
		for _, other := range near {
			key[other] = min(remoteness(customer, int(other)), remoteness(int(other), customer))
		}
		slices.SortFunc(near, func(a, b int32) int { return cmp.Compare(key[a], key[b]) })
		t.neighbours[customer] = near[:min(count, len(near))]
	}
}
