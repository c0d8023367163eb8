package savings

import "math"

// Formula is a row of Table 1 in Golden, Assad, Levy and Gheysens (1984). The mathematics is with
// heuristics.SavingsFormula.
//
// The paper's F(z) and P(z) are the fixed cost and the capacity of the smallest vehicle that carries z. Here a
// route has the cheapest vehicle that can drive it, which is the same one in the paper's model, and distance
// counts at that vehicle's rate.
type Formula int

// The formulas: Clarke and Wright's, the combined saving, and the optimistic and realistic opportunity savings.
const (
	CW Formula = iota
	CS
	OOS
	ROS
)

// saving is the formula's value for the link l, which makes g.joined of a and b.
func (g *greedy) saving(l Link, a, b *chain) float64 {
	joined := &g.joined
	if g.formula == CW {
		return l.Saving
	}
	saving := a.cost + b.cost - joined.cost
	if math.IsInf(saving, 1) {
		return saving // a part that no vehicle can drive alone
	}
	unused := g.fleet.Unused(joined.kind, joined.load)
	switch {
	case g.formula == OOS:
		saving += g.cheapestCarrying(unused)
	case g.formula == ROS && g.capacity(joined.kind) > max(g.capacity(a.kind), g.capacity(b.kind)):
		saving += g.largestWithin(unused)
	}
	return saving + (1-g.gamma)*g.p.Types[joined.kind].Rate*g.p.Dist(int(l.From), int(l.To))
}

func (g *greedy) capacity(k int) float64 { return g.p.Instance.VehicleTypes[k].Capacity }

// cheapestCarrying is F, for the capacity that g.joined leaves unused.
func (g *greedy) cheapestCarrying(amount float64) float64 {
	if amount <= 0 {
		return 0
	}
	least := g.p.Types[g.joined.kind].Fixed
	for k := range g.p.Types {
		if t := &g.p.Types[k]; t.Max > 0 && g.capacity(k) >= amount {
			least = min(least, t.Fixed)
		}
	}
	return least
}

// largestWithin is F′.
func (g *greedy) largestWithin(amount float64) float64 {
	largest, fixed := 0.0, 0.0
	for k := range g.p.Types {
		if t := &g.p.Types[k]; t.Max > 0 && g.capacity(k) > largest && g.capacity(k) <= amount {
			largest, fixed = g.capacity(k), t.Fixed
		}
	}
	return fixed
}
