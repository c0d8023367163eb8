package certify

import (
	"cmp"
	"errors"
	"fmt"
	"math/big"
	"slices"

	"github.com/fleetbound/fleetbound/internal/certificate"
)

// The largest step that is priced.
const (
	maxCustomers   = 2000
	maxRows        = 10_000
	maxDenominator = 100
	maxNeighbours  = 32
)

// stepDuals are a step's duals, laid out to price routes. A route's reduced cost is
//
//	2^scale × cost − Σ dual × coefficient,
//
// with every rounding downwards. Summed over the plan's routes, that is at most the gap: 2^scale × ceiling less the dual
// objective. The objective is the sum of each dual times the limit that its row has on that side, and of the negative
// reduced costs of leaving a customer out.
type stepDuals struct {
	scale        int
	ceiling, gap int64
	size         big.Int // of all terms, to rule out overflow

	customer   []int64
	skip       []int64 // what the rows pay for leaving each customer out
	perRoute   []int64 // by type
	usage      []usage // by type
	inflowSets []inflowSet
	edges      map[move]int64
	workloads  map[string]*workload // by resource
	// cuts are the rows that depend on a sum over a route's customers, and terms lists each customer's part in them.
	cuts  []rank1Cut
	terms [][]rank1Term

	// These serve labelling. neighbours has the ng-neighbourhoods, and bit[i][j] is customer j's bit in the ng-memory
	// at i. For each two places, kept has a bit set of words words: the cuts whose memory includes that move.
	neighbours [][]int
	bit        [][]uint32
	kept       []uint64
	words      int
}

// inflowSet is a set whose inflow a row counts. A route earns price[type] on each move into or out of it.
type inflowSet struct {
	inside []bool
	// side lists the set or the other places, whichever are fewer. Both have the same border.
	side  []int
	price []int64
}

func (m *model) newInflowSet(places []int, price []int64) inflowSet {
	set := inflowSet{inside: m.members(places), side: places, price: price}
	if 2*len(places) > m.n {
		set.side = nil
		for i, inside := range set.inside {
			if !inside {
				set.side = append(set.side, i)
			}
		}
	}
	return set
}

// halves returns the prices of an inflowSet whose dual counts for the given types, or for all if that is nil.
func (m *model) halves(dual int64, types []int) []int64 {
	price := make([]int64, len(m.types))
	for k := range price {
		if types == nil || slices.Contains(types, k) {
			price[k] = (dual + 1) >> 1 // rounded up
		}
	}
	return price
}

// rank1Cut earns dual each time that the sum of its terms on a route reaches the denominator. On enumerated routes it
// also stands for a Together row, and for a Touches row, which instead earns touch[type] if the sum is not 0.
type rank1Cut struct {
	dual        int64
	denominator uint8
	touch       []int64
	memory      *certificate.Memory
}

// rank1Term is a value in one cut: a customer's numerator, or a label's remainder.
type rank1Term struct {
	cut   uint16
	value uint8
}

func (n *node) newStepDuals(step *certificate.Step, b *budget) (*stepDuals, error) {
	p, err := n.newCustomerDuals(step, b)
	if err != nil {
		return nil, err
	}
	// Dominance is decided soonest with the largest penalties first.
	slices.SortStableFunc(step.Rows, func(a, b certificate.Row) int { return cmp.Compare(a.Dual, b.Dual) })
	for r := range step.Rows {
		if err := cmp.Or(n.priceRow(p, &step.Rows[r]), b.spend(0)); err != nil {
			return nil, fmt.Errorf("row %.40q: %w", step.Rows[r].Kind, err)
		}
	}
	if err := cmp.Or(n.priceDays(p), n.priceSkips(p)); err != nil || n.enumerated() {
		return p, err
	}
	return p, p.prepareLabelling(n.model, step, b)
}

// newCustomerDuals takes the step's scale and the customers' duals, and none of its rows.
func (n *node) newCustomerDuals(step *certificate.Step, b *budget) (*stepDuals, error) {
	if err := cmp.Or(within("customers", 1, maxCustomers, n.n), within("rows", 0, maxRows, len(step.Rows)), within("duals", n.n, n.n, len(step.Duals))); err != nil {
		return nil, err
	}
	if err := b.spend(int64(len(step.Rows) * (n.n + 8*len(n.types)))); err != nil {
		return nil, err
	}
	ceiling := floor(product(n.ceiling, powerOfTwo(step.Scale)))
	if ceiling.Cmp(big.NewInt(maxDualSum)) > 0 || n.enumerated() && step.Scale > n.listScale {
		return nil, errors.New("the scale is too fine")
	}
	p := &stepDuals{
		scale: step.Scale, ceiling: -1, customer: append([]int64{0}, step.Duals...), skip: make([]int64, n.n+1),
		perRoute: make([]int64, len(n.types)), edges: map[move]int64{}, workloads: map[string]*workload{}, terms: make([][]rank1Term, n.n+1),
		usage: slices.Repeat([]usage{{perDistance: whole(0), perService: whole(0)}}, len(n.types)),
	}
	if ceiling.Sign() >= 0 {
		p.ceiling = ceiling.Int64()
	}
	p.gap = p.ceiling
	for _, dual := range step.Duals {
		if err := p.addToObjective(dual, 1, 0); err != nil {
			return nil, err
		}
	}
	return p, nil
}

// addToObjective takes dual × limit off the gap, and fails if sums could overflow. The row's coefficients are at most
// limit + beyond.
func (p *stepDuals) addToObjective(dual, limit, beyond int64) error {
	term := new(big.Int).Mul(big.NewInt(dual), big.NewInt(limit+beyond))
	if p.size.Add(&p.size, term.Abs(term)).Cmp(big.NewInt(maxDualSum)) > 0 {
		return errors.New("the duals are too large")
	}
	p.gap -= dual * limit
	return nil
}

// priceRow derives a row's coefficients and limit, and adds its dual to p.
func (n *node) priceRow(p *stepDuals, row *certificate.Row) error {
	if err := n.checkRow(row); err != nil {
		return err
	}
	switch enumerated := n.enumerated(); {
	case row.Kind == certificate.RankOne:
		return p.addRankOne(row)
	case row.Kind == certificate.Fleet, row.Kind == certificate.Entries && !enumerated, row.Kind == certificate.Touches && enumerated:
		return n.addCapacity(p, row)
	case row.Kind == certificate.Usage:
		return n.addUsage(p, row)
	case row.Kind == certificate.Unserved:
		for _, i := range row.Customers {
			p.skip[i] += row.Dual
		}
	case row.Kind == certificate.DayCount:
		for _, k := range row.Types {
			p.usage[k].perDay += row.Dual
		}
	case row.Kind == certificate.Vehicles:
		for _, k := range row.Types {
			p.perRoute[k] += row.Dual
		}
	case row.Kind == certificate.Edge && !enumerated:
		edge := move{int16(row.Customers[0]), int16(row.Customers[1]), row.Reload}
		if p.edges[edge] += row.Dual; !row.Directed {
			p.edges[edge.reversed()] += row.Dual
		}
	case row.Kind == certificate.Inflow && !enumerated:
		p.inflowSets = append(p.inflowSets, n.newInflowSet(row.Customers, n.halves(row.Dual, nil)))
	case row.Kind == certificate.Visit && !enumerated && len(row.Types) > 0:
		p.inflowSets = append(p.inflowSets, n.newInflowSet(row.Customers, n.halves(row.Dual, row.Types)))
	case row.Kind == certificate.Together && enumerated:
		p.addCut(rank1Cut{dual: row.Dual, denominator: 2}, row.Customers, []int{1, 1})
	default:
		return errors.New("it cannot be priced here")
	}
	limit, upper := n.limits(row)
	if row.Dual < 0 {
		limit = upper
	}
	return p.addToObjective(row.Dual, limit, 1)
}

func (p *stepDuals) addCut(t rank1Cut, members, values []int) {
	for at, i := range members {
		p.terms[i] = append(p.terms[i], rank1Term{uint16(len(p.cuts)), uint8(values[at])})
	}
	p.cuts = append(p.cuts, t)
}

// addRankOne derives a Chvátal–Gomory cut. Each customer is visited at most once, so over the segments of
// all routes, Σ ⌊Σ numerators / denominator⌋ ≤ ⌊Σ all numerators / denominator⌋.
func (p *stepDuals) addRankOne(row *certificate.Row) error {
	if err := cmp.Or(within("denominator", 2, maxDenominator, row.Denominator), within("numerators", 1, row.Denominator-1, row.Numerators...)); err != nil {
		return err
	}
	if row.Dual > 0 || len(row.Numerators) != len(row.Customers) {
		return errors.New("it needs a numerator for each customer, and a dual that is not positive")
	}
	total := 0
	for _, numerator := range row.Numerators {
		total += numerator
	}
	p.addCut(rank1Cut{dual: row.Dual, denominator: uint8(row.Denominator), memory: row.Memory}, row.Customers, row.Numerators)
	return p.addToObjective(row.Dual, int64(total/row.Denominator), int64(len(row.Customers)))
}

// capacityCut says that the trips that enter a set, or the routes that touch it, can
// carry its demand: Σ min(capacity, demand) ≥ demand. A customer that is left out counts as a trip whose capacity is
// its own amount. Let the demand take needed units, of which
// the last holds last. Mixed-integer rounding then gives
//
//	Σ ⌊capacity/unit⌋ + min(1, (capacity mod unit)/last) ≥ needed.
//
// If the row has a resource, its own demand and capacities stand in for the loads; see workload.go.
type capacityCut struct {
	*load
	demand, unit, needed, last int64
}

func (m *model) newCapacityCut(row *certificate.Row) (capacityCut, error) {
	l, err := m.loadOf(row)
	if err != nil {
		return capacityCut{}, err
	}
	demand := l.total
	if row.Kind != certificate.Fleet {
		demand = 0
		for _, i := range row.Customers {
			demand += l.amount[i]
		}
	}
	if row.Resource != "" {
		demand = row.Demand
	}
	if demand <= 0 || row.Unit < 1 || row.Dual < 0 {
		return capacityCut{}, errors.New("it needs a demand, a unit, and a dual that is not negative")
	}
	return capacityCut{l, demand, row.Unit, (demand-1)/row.Unit + 1, (demand-1)%row.Unit + 1}, nil
}

// weight is a capacity's coefficient, which is at most needed.
func (c capacityCut) weight(capacity int64) *big.Rat {
	capacity = min(capacity, c.demand)
	return sum(whole(capacity/c.unit), big.NewRat(min(capacity%c.unit, c.last), c.last))
}

func (m *model) addCapacity(p *stepDuals, row *certificate.Row) error {
	cut, err := m.newCapacityCut(row)
	if err != nil {
		return err
	}
	if err := cmp.Or(m.checkWorkload(p, row), p.addToObjective(row.Dual, cut.needed, 0)); err != nil {
		return err
	}
	m.payForSkips(p.skip, cut, row)
	price := make([]int64, len(m.types))
	for k := range m.types {
		capacity, dual := cut.inDay(&m.types[k]), whole(row.Dual)
		if row.Kind == certificate.Entries { // half on the way in, half on the way out
			capacity, dual = cut.capacity[k], big.NewRat(row.Dual, 2)
		}
		if row.Resource != "" {
			capacity = row.Capacities[k]
		}
		price[k] = ceil(product(dual, cut.weight(capacity))).Int64()
	}
	switch row.Kind {
	case certificate.Fleet:
		for k := range price {
			p.perRoute[k] += price[k]
		}
	case certificate.Entries:
		p.inflowSets = append(p.inflowSets, m.newInflowSet(row.Customers, price))
	default:
		p.addCut(rank1Cut{touch: price}, row.Customers, slices.Repeat([]int{1}, len(row.Customers)))
	}
	return nil
}

// payForSkips adds what a capacity cut pays for leaving out each of its customers, rounded up.
func (m *model) payForSkips(paid []int64, cut capacityCut, row *certificate.Row) {
	if !m.optional || row.Resource != "" { // a workload counts no optional customer
		return
	}
	for i, inside := range m.members(row.Customers) {
		if i > 0 && (inside || row.Kind == certificate.Fleet) && !m.isRequired(i) {
			paid[i] += ceil(product(whole(row.Dual), cut.weight(cut.amount[i]))).Int64()
		}
	}
}

func (m *model) members(set []int) []bool {
	inside := make([]bool, m.n+1)
	for _, i := range set {
		inside[i] = true
	}
	return inside
}

// prepareLabelling lays out the ng-neighbourhoods and the cuts' memories. Any neighbourhoods are valid, since a true
// route has no cycle. So is any memory of a cut, since forgetting only lowers a coefficient.
func (p *stepDuals) prepareLabelling(m *model, step *certificate.Step, b *budget) error {
	places := m.n + 1
	p.words = (len(p.cuts) + 63) / 64
	if err := cmp.Or(within("lists of neighbours", m.n, m.n, len(step.Neighbours)), within("lists of counted customers", len(m.types), len(m.types), len(step.Counted)),
		b.spend(int64(places*places)*int64(4+8*p.words))); err != nil {
		return err
	}
	p.neighbours, p.kept = append([][]int{nil}, step.Neighbours...), make([]uint64, places*places*p.words)
	for i, neighbours := range p.neighbours {
		if err := cmp.Or(within("size of a neighbourhood", 0, maxNeighbours, len(neighbours)), distinct("neighbours", 1, m.n, neighbours)); err != nil {
			return err
		}
		p.bit = append(p.bit, make([]uint32, places))
		for slot, j := range neighbours {
			// To remember the address where it stands would stop a true route.
			if stop := m.addresses.stop(j); !slices.Contains(stop, i) {
				for _, member := range stop {
					p.bit[i][member] = 1 << slot
				}
			}
		}
	}
	for t, cut := range p.cuts {
		memory := cut.memory
		if memory == nil {
			memory = &certificate.Memory{Places: make([]int, m.n)}
			for i := range memory.Places {
				memory.Places[i] = i + 1
			}
		}
		if err := cmp.Or(distinct("memory", 0, m.n, memory.Places), b.spend(0)); err != nil {
			return err
		}
		keep := func(i, j int) { p.kept[(i*places+j)*p.words+t/64] |= 1 << (t % 64) }
		for _, i := range memory.Places {
			for _, j := range memory.Places {
				keep(i, j)
			}
		}
		for _, edge := range memory.Edges {
			if err := within("memory", 0, m.n, edge[:]...); err != nil {
				return err
			}
			keep(edge[0], edge[1])
			keep(edge[1], edge[0])
		}
	}
	return nil
}
