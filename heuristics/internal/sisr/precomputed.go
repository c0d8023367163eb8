package sisr

import (
	"cmp"
	"math"
	"slices"

	"github.com/fleetbound/fleetbound/problem"
)

// A ruin spreads over this many neighbours. Large problems get fewer, for a quick first plan.
const (
	neighbourCount      = 64
	neighbourCountLarge = 32
	largeProblem        = 2000
)

// precomputed is what the search works out once about a problem.
type precomputed struct {
	// timed says that the problem needs the timed kernel, which alone has the timedTables.
	timed bool
	timedTables
	// granular says that the other kernel can make the moves of granular.go.
	granular bool

	neighbours [][]int32
	// symmetricLegs says that the distance between two customers is the same both ways. symmetricMatrix is then
	// the distance table, if there is one, in which a customer's row serves as its column too.
	symmetricLegs   bool
	symmetricMatrix []float64
	// alone are the resources of a route with one customer.
	alone []resources
	// orders are the orders of insertion, each as a sort key by place. Nil stands for a random order.
	orders [][]float64
	// byRemoteness lists the customers, the farthest from the depot first.
	byRemoteness []int32

	// costUnit is about the cost of driving between two neighbouring customers. Temperatures are multiples of it.
	costUnit float64
	// finalShare lowers the final temperature. It is below 1 where fixed costs dwarf distance, by the share of
	// costUnit that is due to distance, and under time windows.
	finalShare float64
	// startPenalties are those with which an annealing run starts. strictPenalties are so high that they forbid
	// breaking a limit.
	startPenalties, strictPenalties penalties
}

// Under strictPenalties, one unit of overload costs strictness times the dearest trip to a single customer.
const strictness = 100

func precompute(p *problem.Problem) *precomputed {
	t := &precomputed{timed: needsTimed(p), symmetricLegs: p.Symmetric || p.Instance.Distances == nil && len(p.Instance.Profiles) == 0}
	t.granular = !t.timed && !p.MultiTrip && p.Matrix() != nil && p.N > 1
	if t.symmetricLegs {
		t.symmetricMatrix = p.Matrix()
	}
	if p.N < largeProblem {
		t.neighbours = p.Neighbours(neighbourCount)
	} else {
		t.neighbours = p.Neighbours(neighbourCountLarge)
	}
	var largestFirst, farthestFirst, nearestFirst []float64
	for place := range p.N + 1 {
		alone := resources{}.with(p, int32(place), p.Dist(0, place)+p.Dist(place, 0))
		if math.IsInf(alone.length, 1) { // a road is missing, and the length serves only for scales and orders
			alone.length = 0
		}
		t.alone = append(t.alone, alone)
		largestFirst = append(largestFirst, -float64(alone.load))
		farthestFirst = append(farthestFirst, -alone.length)
		nearestFirst = append(nearestFirst, alone.length)
		t.byRemoteness = append(t.byRemoteness, int32(place))
	}
	// Each order is listed as often as its weight in the paper.
	t.orders = [][]float64{nil, nil, nil, nil, largestFirst, largestFirst, largestFirst, largestFirst, farthestFirst, farthestFirst, nearestFirst}
	t.byRemoteness = t.byRemoteness[1:]
	slices.SortStableFunc(t.byRemoteness, func(a, b int32) int { return cmp.Compare(farthestFirst[a], farthestFirst[b]) })
	if t.timed {
		t.setTimedTables(p)
	}
	for place := 0; t.cargo != nil && place <= p.N; place++ {
		largestFirst[place] = -t.cargo.size(int32(place))
	}
	t.setScales(p)
	return t
}

// setScales derives temperatures and penalties from the problem, so that its units do not matter.
func (t *precomputed) setScales(p *problem.Problem) {
	const (
		typicalNeighbour = 3
		// Where customers coincide or distance is free, these shares of a lone trip and of a
		// vehicle's fixed cost keep the unit from vanishing.
		tripShare, fixedShare = 0.02, 0.001
		// Vehicles that reload often serve two or three customers a trip. A step then gains by
		// filling trips better, which is worth this share of a customer's part in a trip.
		shortTripShare = 0.3
	)
	var hops []float64
	for customer := 1; customer <= p.N; customer++ {
		if near := t.neighbours[customer]; len(near) > 0 {
			other := int(near[min(typicalNeighbour, len(near)/2)])
			hops = append(hops, min(p.Dist(customer, other), p.Dist(other, customer)))
		}
	}
	hops = slices.DeleteFunc(hops, func(hop float64) bool { return math.IsInf(hop, 1) })
	hop := 0.0
	if len(hops) > 0 {
		slices.Sort(hops)
		hop = hops[len(hops)/2]
	}
	// A lone trip that is far longer than any true one takes a road that is marked as missing, and sets no scale.
	const missingRoad = 1e5
	trips := t.byRemoteness
	for hop > 0 && len(trips) > 0 && t.alone[trips[0]].length > missingRoad*hop {
		trips = trips[1:]
	}
	if len(trips) > 0 {
		hop += tripShare * t.alone[trips[len(trips)/2]].length
	}
	if p.MultiTrip {
		hop = max(hop, t.tripPerCustomer(p)*shortTripShare)
	}
	if hop == 0 {
		hop = 1
	}
	var rate, fixed, dearestTrip float64
	longestService := slices.Max(p.Service)
	for k := range p.Types {
		v := &p.Types[k]
		perDistance := v.Rate + v.TimeRate*cmp.Or(v.Pace, t.pace)
		rate += perDistance / float64(len(p.Types))
		fixed += v.Fixed / float64(len(p.Types))
		dearestTrip = max(dearestTrip, v.Fixed+perDistance*t.alone[t.byRemoteness[0]].length+v.TimeRate*longestService)
	}
	t.costUnit = cmp.Or(max(rate*hop, fixedShare*fixed), 1)
	t.finalShare = cmp.Or(rate*hop/t.costUnit, 1)
	meanDemand := max(1, float64(p.TotalDemand)/float64(p.N))
	if t.cargo != nil { // it counts in mean customers
		meanDemand = 1
	}
	t.startPenalties = penalties{loadLimit: startPenalty * t.costUnit / meanDemand, dayLimit: startPenalty * t.costUnit / hop}
	strict := strictness * (dearestTrip + t.costUnit)
	t.strictPenalties = penalties{loadLimit: strict, dayLimit: strictness * strict / hop}
	if t.timed {
		t.setTimedScales(p, meanDemand, hop)
	}
	if p.Optional {
		t.setPriceTables(p, dearestTrip)
	}
}

// tripPerCustomer is a typical round trip, divided among the customers that fill a vehicle.
func (t *precomputed) tripPerCustomer(p *problem.Problem) float64 {
	var capacity, vehicles float64
	for k := range p.Types {
		capacity += float64(p.Types[k].Max) * float64(p.Types[k].Capacity)
		vehicles += float64(p.Types[k].Max)
	}
	perTrip := capacity / vehicles / max(1, float64(p.TotalDemand)/float64(p.N))
	return t.alone[t.byRemoteness[p.N/2]].length / max(1, perTrip)
}

// startPenalty is the first penalty, in cost units, for an overload of one mean demand or an overtime of one
// typical leg.
const startPenalty = 2
