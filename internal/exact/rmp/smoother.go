package rmp

import (
	"math"
	"slices"

	"github.com/fleetbound/fleetbound/internal/exact/labelling"
	"github.com/fleetbound/fleetbound/internal/exact/master"
	"github.com/fleetbound/fleetbound/problem"
)

// Smoother stabilises the duals of a degenerate master (Wentges 1997). Routes are priced at a weighted
// mean of the master's duals and the stability centre, which is the best duals seen so far. The centre's
// weight falls while better centres keep coming, and rises when they do not. A nil Smoother does nothing.
type Smoother struct {
	// The centre, in units of cost. A row that it lacks has no price.
	customer []float64
	row      map[*master.Row]float64
	// estimate is about the centre's Lagrangian bound, and weight is the centre's share of the mean.
	estimate, weight float64
}

const (
	firstWeight, leastWeight, mostWeight, weightStep = 0.5, 0.1, 0.8, 0.1
	// maxMisprices end the smoothing: the master's own duals are then nearly as good as the centre.
	maxMisprices = 2
)

// NewSmoother starts from the prices at which a plan's routes just pay for themselves. The plan
// may be empty.
func NewSmoother(p *problem.Problem, plan problem.Plan) *Smoother {
	s := &Smoother{estimate: math.Inf(-1), weight: firstWeight}
	if len(plan) == 0 {
		return s
	}
	s.customer = make([]float64, p.N+1)
	for _, skip := range master.Skips(p) {
		s.customer[skip.Skipped] = skip.Cost
	}
	for _, route := range plan {
		t, trips := &p.Types[route.Type], slices.Collect(problem.Trips(route.Stops))
		for _, trip := range trips {
			s.spread(p, problem.Route{Type: route.Type, Stops: trip}, t.Fixed/float64(len(trips)))
		}
	}
	return s
}

// Recentre starts from prices that are known to be good: they prove a bound of about estimate.
func (s *Smoother) Recentre(customer []float64, row map[*master.Row]float64, estimate float64) {
	if s != nil {
		s.customer, s.row, s.estimate, s.weight = customer, row, estimate, mostWeight
	}
}

// spread shares a trip's cost among its customers: by demand and distance from the depot, and by their shortest legs.
func (s *Smoother) spread(p *problem.Problem, route problem.Route, fixed float64) {
	trip, t, length := route.Stops, &p.Types[route.Type], p.Length(route)
	rate := t.Rate + t.TimeRate*t.Pace
	if math.IsInf(length, 1) { // the trip ends with a reload, and no road leads to the day's end
		return
	}
	load, total := 0.0, 0.0
	for _, i := range trip {
		load += float64(p.Demand[i])
	}
	for at, i := range trip {
		share, roundTrip := float64(p.Demand[i])/max(load, 1), p.Dist(0, i)+p.Dist(i, 0)
		if math.IsInf(roundTrip, 1) {
			roundTrip = length
		}
		s.customer[i] = share*(fixed+rate*roundTrip/2) + rate*shortestLeg(p, trip, at) + t.TimeRate*p.Service[i]
		total += s.customer[i]
	}
	cost := fixed + rate*length
	if t.TimeRate != 0 {
		cost = fixed + (p.RouteCost(route) - t.Fixed)
	}
	for _, i := range trip {
		s.customer[i] = min(s.customer[i]*(cost/max(total, math.SmallestNonzeroFloat64)), p.Penalty[i])
	}
}

// shortestLeg is the shortest of the legs from the depot to a stop, and between the stop and its neighbours on the trip.
func shortestLeg(p *problem.Problem, stops []int, at int) float64 {
	leg := p.Dist(0, stops[at])
	if at > 0 {
		leg = min(leg, p.Dist(stops[at-1], stops[at]))
	}
	if at+1 < len(stops) {
		leg = min(leg, p.Dist(stops[at], stops[at+1]))
	}
	return leg
}

// smooth returns the duals to price at. Each misprice, a pricing that found no column to improve
// the master, moves them towards the master's own, until it returns those.
func (s *Smoother) smooth(duals *labelling.Duals, misprices int) *labelling.Duals {
	if s == nil || s.customer == nil {
		return duals
	}
	weight := 1 - float64(misprices+1)*(1-s.weight)
	if weight < leastWeight/2 || misprices >= maxMisprices {
		return duals
	}
	customer, row := slices.Clone(duals.Customer), slices.Clone(duals.Row)
	for i := range customer {
		customer[i] += weight * (s.customer[i]*duals.Scale - customer[i])
	}
	for r := range row {
		row[r] += weight * (s.row[duals.Rows[r]]*duals.Scale - row[r])
	}
	return labelling.NewDuals(duals.Scale, customer, duals.Rows, row)
}

// update adjusts the centre's weight. It moves the centre to the prices if they were better, or found no route.
func (s *Smoother) update(m *Master, prices *labelling.Duals, found *labelling.Result) {
	if s == nil {
		return
	}
	vehicles := 0.0
	for j, value := range m.lp.Values()[1:] {
		if m.columns[j].Skipped == 0 {
			vehicles += value
		}
	}
	estimate := (prices.Objective() + max(vehicles, 1)*found.Least) / prices.Scale
	improved := estimate > s.estimate
	if improved {
		s.weight = max(leastWeight, s.weight-weightStep)
	} else {
		s.weight = min(mostWeight, s.weight+weightStep*(1-s.weight))
	}
	if !improved && found.Least < improving {
		return
	}
	s.estimate, s.customer, s.row = estimate, make([]float64, len(prices.Customer)), make(map[*master.Row]float64, len(prices.Row))
	for i, dual := range prices.Customer {
		s.customer[i] = dual / prices.Scale
	}
	for r, dual := range prices.Row {
		s.row[prices.Rows[r]] = dual / prices.Scale
	}
}
