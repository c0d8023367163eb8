package certify

import (
	"errors"
	"slices"
)

// twoBest has the least reduced cost of some walks to a customer, and the least among those whose previous customer
// is not that walk's, from. That is enough to forbid 2-cycles. The depot is −1.
type twoBest struct {
	best, second int64
	from         int
}

// unreached is above all reduced costs that matter: cutting a sum down to it only makes walks cheaper.
const unreached = 1 << 62

func (p *twoBest) offer(cost int64, from int) {
	if cost < p.best {
		*p = twoBest{cost, p.best, from}
	} else {
		p.second = min(p.second, cost)
	}
}

// qRoutes are a type's walks over some customers, that visit at least one outer customer.
type qRoutes struct {
	*tripCosts
	customers, weights []int
	outer              func(i int) bool
}

// priceTiers checks that no walk within the limits of all its customers has a negative reduced cost. Each tier prices
// the walks up to that weight, and then drops the customers whose limit is no higher. So a trip is priced in the tier
// that drops the first of its customers.
func (q qRoutes) priceTiers(tiers, limits []int, b budget) error {
	for _, tier := range tiers {
		dropped := func(i int) bool { return limits[i] <= tier }
		if slices.ContainsFunc(q.customers, dropped) && slices.ContainsFunc(q.customers, q.outer) {
			if err := q.price(tier, b); err != nil {
				return err
			}
		}
		q.customers = slices.DeleteFunc(q.customers, dropped)
	}
	if len(q.customers) > 0 {
		return errors.New("its routes weigh more than its tiers")
	}
	return nil
}

// level has the cheapest walks of one weight that end with each customer, and the cheapest in each block of them.
type level struct {
	walks    []twoBest
	cheapest []int64
}

// price works out the cheapest walks weight by weight, up to a limit: all of them, and those that have been to an
// outer customer.
func (q *qRoutes) price(limit int, b budget) error {
	const pairBytes = 24
	if err := b.spend(2 * int64(limit+1) * int64(len(q.customers)) * pairBytes); err != nil {
		return err
	}
	legs, err := newLegs(q.customers, q.leg, &b)
	if err != nil {
		return err
	}
	none := twoBest{unreached, unreached, -1}
	newLevel := func() level {
		return level{slices.Repeat([]twoBest{none}, len(q.customers)), slices.Repeat([]int64{unreached}, len(legs.shortest[0]))}
	}
	all, far := make([]level, limit+1), make([]level, limit+1)
	for weight := range all {
		all[weight], far[weight] = newLevel(), newLevel()
		for at, i := range q.customers {
			before, arrivals, farArrivals := weight-q.weights[i-1], none, none
			switch {
			case before < 0:
				continue
			case before == 0:
				arrivals.best = q.start + q.leg(0, i)
			default:
				legs.extend(all[before], at, &arrivals)
			}
			if q.outer(i) {
				farArrivals = arrivals
			} else if before > 0 {
				legs.extend(far[before], at, &farArrivals)
			}
			all[weight].serve(at, at/legs.blockSize, arrivals, q.earned[i])
			if far[weight].serve(at, at/legs.blockSize, farArrivals, q.earned[i]); far[weight].walks[at].best+q.leg(i, 0) < 0 {
				return errNegative
			}
		}
		if err := b.spend(0); err != nil {
			return err
		}
	}
	return nil
}

// serve records the walks that arrive at a customer, less what they earn there.
func (l level) serve(at, block int, arrivals twoBest, earned int64) {
	l.walks[at] = twoBest{arrivals.best - earned, arrivals.second - earned, arrivals.from}
	l.cheapest[block] = min(l.cheapest[block], arrivals.best-earned)
}

// legs has the costs between customers, which it knows by their positions, in blocks of neighbours.
type legs struct {
	customers []int
	cost      func(from, to int) int64
	blockSize int
	// shortest is the cheapest leg into each customer from each block, and kept has all of them while memory lasts.
	shortest [][]int64
	kept     [][][]int64
	room     int64
}

func newLegs(customers []int, cost func(from, to int) int64, b *budget) (*legs, error) {
	const mostBlocks, leastSize, blockBytes, mostKept = 256, 16, 32, 512 << 20
	l := &legs{customers: customers, cost: cost, blockSize: max(leastSize, len(customers)/mostBlocks+1)}
	blocks := (len(customers)-1)/l.blockSize + 1
	for to := range customers {
		if err := b.spend(int64(blocks) * blockBytes); err != nil {
			return nil, err
		}
		shortest := slices.Repeat([]int64{saturated}, blocks)
		for from, i := range customers {
			if from != to {
				shortest[from/l.blockSize] = min(shortest[from/l.blockSize], cost(i, customers[to]))
			}
		}
		l.shortest, l.kept = append(l.shortest, shortest), append(l.kept, make([][]int64, blocks))
	}
	l.room = min(b.bytes, mostKept)
	return l, nil
}

func (l *legs) from(block, to int) []int64 {
	costs := l.kept[to][block]
	if costs == nil {
		tails := l.customers[block*l.blockSize : min((block+1)*l.blockSize, len(l.customers))]
		costs = make([]int64, len(tails))
		for at, i := range tails {
			costs[at] = l.cost(i, l.customers[to])
		}
		if l.room -= 8 * int64(len(costs)); l.room >= 0 {
			l.kept[to][block] = costs
		}
	}
	return costs
}

// extend offers each other customer's walks, but not one that came from this customer. It begins
// with the customer's own block, and passes over those that cannot improve on the two best.
func (l *legs) extend(before level, to int, arrivals *twoBest) {
	walks, cheapest := before.walks, before.cheapest
	for turn := range cheapest {
		block := (to/l.blockSize + turn) % len(cheapest)
		if cheapest[block]+l.shortest[to][block] >= arrivals.second {
			continue
		}
		for at, leg := range l.from(block, to) {
			from := block*l.blockSize + at
			if w := &walks[from]; from != to && w.from == to {
				arrivals.offer(w.second+leg, from)
			} else if from != to {
				arrivals.offer(w.best+leg, from)
			}
		}
	}
}
