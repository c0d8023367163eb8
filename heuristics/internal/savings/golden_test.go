package savings_test

import (
	"math"
	"slices"
	"testing"

	"github.com/fleetbound/fleetbound/heuristics/internal/savings"
	"github.com/fleetbound/fleetbound/internal/testing/instances"
	"github.com/fleetbound/fleetbound/problem"
	"github.com/fleetbound/fleetbound/vrp"
)

var papersFleet = []vrp.VehicleType{
	{Name: "A", Capacity: 25, FixedCost: 20}, {Name: "B", Capacity: 40, FixedCost: 50}, {Name: "C", Capacity: 120, FixedCost: 225},
}

// tableOne is the paper's Table 1 for papersFleet, letter for letter. It is −Inf where no vehicle fits.
func tableOne(formula savings.Formula, gamma, c0i, c0j, cij, zi, zj float64) float64 {
	if zi+zj > 120 {
		return math.Inf(-1)
	}
	s, unused := c0i+c0j-gamma*cij, smallest(zi+zj).Capacity-zi-zj
	if formula != savings.CW {
		s += smallest(zi).FixedCost + smallest(zj).FixedCost - smallest(zi+zj).FixedCost
	}
	if formula == savings.OOS {
		s += smallest(unused).FixedCost
	}
	if formula == savings.ROS && smallest(zi+zj).Capacity > smallest(max(zi, zj)).Capacity {
		for _, t := range slices.Backward(papersFleet) {
			if t.Capacity <= unused {
				return s + t.FixedCost
			}
		}
	}
	return s
}

func smallest(load float64) vrp.VehicleType {
	if load == 0 {
		return vrp.VehicleType{}
	}
	return papersFleet[slices.IndexFunc(papersFleet, func(t vrp.VehicleType) bool { return t.Capacity >= load })]
}

// literalCost runs the method by weighing every pair of ends at every step.
func literalCost(p *problem.Problem, formula savings.Formula, gamma float64) (cost float64) {
	var routes [][]int
	var loads []float64
	for i, c := range p.Instance.Customers {
		routes, loads = append(routes, []int{i + 1}), append(loads, c.Demand)
	}
	for {
		best, first, second, joined := math.Inf(-1), 0, 0, []int(nil)
		for a := range routes {
			for b := range a {
				for _, turned := range []int{a, b, a, b} {
					slices.Reverse(routes[turned])
					i, j := routes[a][len(routes[a])-1], routes[b][0]
					if s := tableOne(formula, gamma, p.Dist(0, i), p.Dist(0, j), p.Dist(i, j), loads[a], loads[b]); s > best {
						best, first, second, joined = s, a, b, slices.Concat(routes[a], routes[b])
					}
				}
			}
		}
		if joined == nil || best < 0 && formula != savings.CW {
			break
		}
		routes[second], loads[second] = joined, loads[first]+loads[second]
		routes, loads = slices.Delete(routes, first, first+1), slices.Delete(loads, first, first+1)
	}
	for r, stops := range routes {
		cost += smallest(loads[r]).FixedCost + p.Length(problem.Route{Stops: stops})
	}
	return cost
}

func TestGoldenAgreesWithALiteralReading(t *testing.T) {
	for seed := range uint64(30) {
		in := instances.Town(seed, 25)
		in.VehicleTypes = papersFleet
		p, err := problem.New(in)
		if err != nil {
			t.Fatal(err)
		}
		for _, c := range []struct {
			formula savings.Formula
			gamma   float64
		}{{savings.CW, 1}, {savings.CS, 1}, {savings.OOS, 1}, {savings.ROS, 1}, {savings.ROS, 0.3}, {savings.ROS, 2.5}} {
			plans := slices.Collect(savings.Golden(t.Context(), p, c.formula, c.gamma))
			if got, want := p.Cost(plans[0]), literalCost(p, c.formula, c.gamma); math.Abs(got-want) > 1e-9 {
				t.Errorf("seed %d, %+v: cost %v, want %v", seed, c, got, want)
			}
		}
	}
}
