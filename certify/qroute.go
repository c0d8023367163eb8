package certify

import "slices"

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

// priceQRoutes works out, weight by weight up to levels, a type's cheapest walks that end with each customer.
func priceQRoutes(costs *tripCosts, customers, weights []int, levels int, b budget) error {
	const pairBytes = 24
	if err := b.spend(int64(levels+1) * int64(len(customers)) * pairBytes); err != nil {
		return err
	}
	legs, err := newLegs(customers, costs.leg, &b)
	if err != nil {
		return err
	}
	walks, cheapest := make([][]twoBest, levels+1), make([][]int64, levels+1)
	for level := range walks {
		walks[level] = slices.Repeat([]twoBest{{unreached, unreached, -1}}, len(customers))
		cheapest[level] = slices.Repeat([]int64{unreached}, len(legs.shortest[0]))
		for at, i := range customers {
			before, arrivals := level-weights[i-1], twoBest{unreached, unreached, -1}
			switch {
			case before < 0:
				continue
			case before == 0:
				arrivals.best = costs.start + legs.cost(0, i)
			default:
				legs.extend(walks[before], cheapest[before], at, &arrivals)
			}
			dual := costs.earned[i]
			walks[level][at] = twoBest{arrivals.best - dual, arrivals.second - dual, arrivals.from}
			cheapest[level][at/legs.blockSize] = min(cheapest[level][at/legs.blockSize], arrivals.best-dual)
			if arrivals.best-dual+legs.cost(i, 0) < 0 {
				return errNegative
			}
		}
		if err := b.spend(0); err != nil {
			return err
		}
	}
	return nil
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
func (l *legs) extend(walks []twoBest, cheapest []int64, to int, arrivals *twoBest) {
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
