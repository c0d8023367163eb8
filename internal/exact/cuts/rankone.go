package cuts

import (
	"cmp"
	"context"
	"slices"

	"github.com/fleetbound/fleetbound/internal/exact/master"
	"github.com/fleetbound/fleetbound/internal/rules"
	"github.com/fleetbound/fleetbound/problem"
)

// multipliers weigh customers' rows by numerators/denominator.
type multipliers struct {
	numerators  []int
	denominator int
}

// patterns are the multipliers on three to five rows that give the strongest rank-1 cuts
// (Pecin, Pessoa, Poggi, Uchoa and Santos 2017), without the one whose denominator is 5.
// The first gives the subset-row cut on three customers.
var patterns = []multipliers{
	{[]int{1, 1, 1}, 2},
	{[]int{2, 1, 1, 1}, 3},
	{[]int{1, 1, 1, 1, 1}, 2},
	{[]int{1, 1, 1, 1, 1}, 3},
	{[]int{2, 2, 1, 1, 1}, 3},
	{[]int{2, 2, 1, 1, 1}, 4},
	{[]int{3, 1, 1, 1, 1}, 4},
	{[]int{3, 3, 2, 2, 1}, 4},
}

const maxRows = 5

// limit is the cut's right-hand side.
func (m multipliers) limit() float64 {
	total := 0
	for _, numerator := range m.numerators {
		total += numerator
	}
	return float64(total / m.denominator)
}

// RankOneRequest says which rank-1 cuts to look for.
type RankOneRequest struct {
	// Count is the most cuts to return, and PerCustomer the most that share a customer.
	Count, PerCustomer int
	Memory             MemoryKind
	// Known are the rows in the master. A cut that is there with too small a memory is returned
	// with a larger one.
	Known []*master.Row
}

// RankOne returns violated rank-1 cuts, and the known rows that they make redundant. All triples of customers are
// tried; larger cuts come from local search.
func RankOne(ctx context.Context, p *problem.Problem, solution []master.ColumnValue, request RankOneRequest) (found, replaced []*master.Row) {
	if rules.Unhandled(p, rankOneRules) != "" {
		return nil, nil
	}
	n := p.N
	s := newRankOneSearch(n, solution)
	s.tryTriples(ctx)
	for pattern := 1; pattern < len(patterns); pattern++ {
		for i := 1; i <= n && ctx.Err() == nil; i++ {
			s.localSearch(pattern, i)
		}
	}
	slices.SortStableFunc(s.violated, func(a, b violatedCut) int { return cmp.Compare(b.score(), a.score()) })
	uses := make([]int, n+1)
	for _, cut := range s.violated {
		m := patterns[cut.pattern]
		customers := slices.Clone(cut.customers[:len(m.numerators)])
		if len(found) == request.Count {
			break
		} else if slices.ContainsFunc(customers, func(i int) bool { return uses[i] >= request.PerCustomer }) {
			continue
		}
		row := master.NewRankOne(n, customers, m.numerators, m.denominator, nil)
		known := slices.IndexFunc(request.Known, func(other *master.Row) bool {
			return slices.Equal(other.Customers, customers) && other.Denominator == m.denominator && slices.Equal(other.Numerators, m.numerators)
		})
		var memory *master.Memory
		if known >= 0 {
			replaced, memory = append(replaced, request.Known[known]), request.Known[known].Memory
		}
		row.Memory = smallMemory(n, row, s.columns, request.Memory, memory)
		found = append(found, row)
		for _, i := range customers {
			uses[i]++
		}
	}
	return found, replaced
}

// choice is a pattern with a customer for each of its numerators.
type choice struct {
	pattern   int
	customers [maxRows]int
}

type violatedCut struct {
	choice
	violation float64
}

// score prefers small cuts, which are sparser in the LP and cheaper in pricing.
func (c violatedCut) score() float64 {
	m := patterns[c.pattern]
	return c.violation / (m.limit() + 0.1*float64(len(m.numerators)-3))
}

type rankOneSearch struct {
	n       int
	columns []master.ColumnValue // the fractional ones
	// visitors lists the columns at each customer, once for each visit.
	visitors [][]int32
	// together is the total value of the columns that visit both of two customers.
	together [][]float64
	seen     map[choice]bool
	violated []violatedCut

	sums  []int // for each column, the sum of the chosen numerators that it visits
	gains []float64
}

func newRankOneSearch(n int, solution []master.ColumnValue) *rankOneSearch {
	s := &rankOneSearch{n: n, visitors: make([][]int32, n+1), together: make([][]float64, n+1), seen: map[choice]bool{}, gains: make([]float64, n+1)}
	for i := range s.together {
		s.together[i] = make([]float64, n+1)
	}
	for _, used := range solution {
		if used.Value > 1-minViolation {
			continue
		}
		for _, i := range used.Customers {
			s.visitors[i] = append(s.visitors[i], int32(len(s.columns)))
			for _, j := range used.Customers {
				s.together[i][j] += used.Value
			}
		}
		s.columns = append(s.columns, used)
	}
	s.sums = make([]int, len(s.columns))
	return s
}

// addNumerator adds to the sums of the columns that visit a customer, and returns the change in the cut's left-hand
// side. A negative numerator undoes that.
func (s *rankOneSearch) addNumerator(customer, numerator, denominator int) (change float64) {
	quotient := &quotients[denominator]
	for _, v := range s.visitors[customer] {
		before := s.sums[v]
		s.sums[v] += numerator
		change += s.columns[v].Value * (quotient[min(s.sums[v], len(quotient)-1)] - quotient[min(before, len(quotient)-1)])
	}
	return change
}

// quotients[d][s] is ⌊s/d⌋; a table is several times as fast as dividing.
var quotients = func() (table [master.MaxDenominator + 1][32]float64) {
	for d := 1; d < len(table); d++ {
		for sum := range table[d] {
			table[d][sum] = float64(sum / d)
		}
	}
	return table
}()

// tryTriples separates the subset-row cuts on three customers by enumeration.
func (s *rankOneSearch) tryTriples(ctx context.Context) {
	for i := 1; i <= s.n && ctx.Err() == nil; i++ {
		for j := i + 1; j <= s.n; j++ {
			if s.together[i][j] == 0 {
				continue // the third customer's own row then implies the cut
			}
			pair := s.addNumerator(i, 1, 2) + s.addNumerator(j, 1, 2)
			for k := j + 1; k <= s.n; k++ {
				if pair+s.together[i][k]+s.together[j][k] > 1+minViolation {
					s.recordIfViolated(choice{0, [maxRows]int{i, j, k}}, pair+s.addNumerator(k, 1, 2))
					s.addNumerator(k, -1, 2)
				}
			}
			s.addNumerator(i, -1, 2)
			s.addNumerator(j, -1, 2)
		}
	}
}

// localSearch fills a pattern with a customer and those that most often share a route with it. It then exchanges one
// customer at a time while that raises the violation.
func (s *rankOneSearch) localSearch(pattern, first int) {
	m, c := patterns[pattern], choice{pattern: pattern}
	chosen := c.customers[:len(m.numerators)]
	chosen[0] = first
	for at := 1; at < len(chosen); at++ {
		if chosen[at] = s.bestPartner(chosen[:at]); chosen[at] == 0 {
			return
		}
	}
	activity := 0.0
	for at, i := range chosen {
		activity += s.addNumerator(i, m.numerators[at], m.denominator)
	}
	const maxExchanges = 15
	for at, idle, tries := len(chosen)-1, 0, 0; idle < len(chosen) && tries < maxExchanges; at, tries = (at+len(chosen)-1)%len(chosen), tries+1 {
		old := chosen[at]
		activity += s.addNumerator(old, -m.numerators[at], m.denominator)
		if chosen[at] = s.bestAddition(chosen, old, m.numerators[at], m.denominator); chosen[at] == old {
			idle++
		} else {
			idle = 1
		}
		activity += s.addNumerator(chosen[at], m.numerators[at], m.denominator)
	}
	clear(s.sums)
	s.recordIfViolated(c, activity)
}

// bestPartner returns the customer that shares a route with each chosen one often, but not always, or 0 if none does.
func (s *rankOneSearch) bestPartner(chosen []int) (best int) {
	most := 0.0
	for j := 1; j <= s.n; j++ {
		score := 0.0
		for _, i := range chosen {
			score += s.together[i][j] * (1.2 - s.together[i][j])
		}
		if score > most && !slices.Contains(chosen, j) {
			best, most = j, score
		}
	}
	return best
}

// bestAddition is the customer that adds most to the activity; old wins a tie.
func (s *rankOneSearch) bestAddition(chosen []int, old, numerator, denominator int) int {
	clear(s.gains)
	quotient := &quotients[denominator]
	for v, sum := range s.sums {
		if sum > 0 && sum+numerator < len(quotient) && quotient[sum+numerator] > quotient[sum] {
			for _, i := range s.columns[v].Customers {
				s.gains[i] += s.columns[v].Value
			}
		}
	}
	const tie = 1e-9
	best, most := old, s.gains[old]+tie
	for i, gain := range s.gains {
		if gain > most && !slices.Contains(chosen, i) {
			best, most = i, gain
		}
	}
	return best
}

// recordIfViolated keeps a violated cut, unless it is known. Customers with equal numerators are sorted, so that each
// cut has one form.
func (s *rankOneSearch) recordIfViolated(c choice, activity float64) {
	m := patterns[c.pattern]
	if activity < m.limit()+minViolation {
		return
	}
	for first := 0; first < len(m.numerators); {
		end := first + 1
		for end < len(m.numerators) && m.numerators[end] == m.numerators[first] {
			end++
		}
		slices.Sort(c.customers[first:end])
		first = end
	}
	if !s.seen[c] {
		s.seen[c] = true
		s.violated = append(s.violated, violatedCut{c, activity - m.limit()})
	}
}
