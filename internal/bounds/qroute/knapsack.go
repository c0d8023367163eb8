package qroute

import (
	"cmp"
	"slices"

	"github.com/fleetbound/fleetbound/problem"
)

// knapsack solves the fractional knapsack problem: the most that customers can weigh if their amounts, of load or of
// time, must fit in a capacity.
type knapsack[T int64 | float64] struct {
	// amount and weight are by place.
	amount       []T
	weight       []int
	densestFirst []int
	// totalAmount and totalWeight are those of all customers.
	totalAmount, totalWeight float64
}

// newKnapsack rounds each amount's units down, but to 1 at least, so that no walk goes on for ever.
func newKnapsack[T int64 | float64](amount []T, units func(T) T) *knapsack[T] {
	s, total := &knapsack[T]{amount: amount, weight: make([]int, len(amount))}, T(0)
	for i := 1; i < len(amount); i++ {
		s.weight[i], s.densestFirst = int(max(1, min(units(amount[i]), mostLevels))), append(s.densestFirst, i)
		total, s.totalWeight = total+amount[i], s.totalWeight+float64(s.weight[i])
	}
	s.totalAmount = float64(total)
	slices.SortFunc(s.densestFirst, func(a, b int) int { return cmp.Compare(s.amountPerWeight(a), s.amountPerWeight(b)) })
	return s
}

func (s *knapsack[T]) amountPerWeight(i int) float64 {
	return float64(s.amount[i]) / float64(s.weight[i])
}

// among lists the customers that a type serves, the densest first.
func (s *knapsack[T]) among(t *problem.Type) []int {
	return slices.DeleteFunc(slices.Clone(s.densestFirst), func(i int) bool { return !t.Serves[i] })
}

// heaviest solves the problem for a list of customers that among has returned.
func (s *knapsack[T]) heaviest(customers []int, capacity T) (weight float64) {
	for _, i := range customers {
		if s.amount[i] > capacity {
			return weight + float64(capacity)/s.amountPerWeight(i)
		}
		weight, capacity = weight+float64(s.weight[i]), capacity-s.amount[i]
	}
	return weight
}

func wholeLimit(weight float64) int {
	const roundingMargin = 1e-12
	return int(weight * (1 + roundingMargin))
}

// weights returns the customers' weights, with a limit of 0 for each type.
func (s *knapsack[T]) weights(types int) *weights {
	return &weights{customer: s.weight, limit: make([]int, types), lightest: slices.Min(s.weight[1:])}
}

// setLimit gives a type the weight limit that admits every set of the customers that fits the capacity.
func (s *knapsack[T]) setLimit(w *weights, k int, customers []int, capacity T) {
	weight := s.heaviest(customers, capacity)
	if w.limit[k] = wholeLimit(weight); capacity > 0 {
		w.loss = max(w.loss, weight/s.totalWeight*s.totalAmount/float64(capacity)-1)
	}
}
