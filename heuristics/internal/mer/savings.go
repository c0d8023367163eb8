package mer

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/fleetbound/fleetbound/problem"
)

const (
	// maxAllPairs is the number of customers up to which the list has every pair, as in the paper.
	maxAllPairs = 1000
	// neighbours is how many partners a customer has in a larger list.
	neighbours = 40
)

// link is a drive from the end of one trip to the start of another. vrp.MaxCustomers fits its fields.
type link struct{ from, to uint16 }

// saving is Clarke and Wright's: d(i,0) + d(0,j) − d(i,j).
func saving(p *problem.Problem, from, to int) float64 {
	return p.Dist(from, 0) + p.Dist(0, to) - p.Dist(from, to)
}

// savingsList has the links between the customers, the largest saving first. Where distances are
// symmetric, one direction stands for both.
func savingsList(p *problem.Problem, customers []int) []link {
	type valued struct {
		link
		saving float64
	}
	var all []valued
	pairs(p, customers, func(a, b int) {
		from, to := min(a, b), max(a, b)
		all = append(all, valued{link{uint16(from), uint16(to)}, saving(p, from, to)})
		if !p.Symmetric {
			all = append(all, valued{link{uint16(to), uint16(from)}, saving(p, to, from)})
		}
	})
	slices.SortFunc(all, func(a, b valued) int {
		if a.saving != b.saving {
			return cmp.Compare(b.saving, a.saving)
		}
		return cmp.Or(cmp.Compare(a.from, b.from), cmp.Compare(a.to, b.to))
	})
	links := make([]link, len(all))
	for i := range all {
		links[i] = all[i].link
	}
	return slices.Compact(links)
}

func pairs(p *problem.Problem, customers []int, visit func(a, b int)) {
	if len(customers) <= maxAllPairs {
		for i, a := range customers {
			for _, b := range customers[:i] {
				visit(a, b)
			}
		}
		return
	}
	included, near := make([]bool, p.N+1), p.Neighbours(neighbours)
	for _, c := range customers {
		included[c] = true
	}
	for _, a := range customers {
		for _, b := range near[a] {
			if included[b] {
				visit(a, int(b))
			}
		}
	}
}

// quantileBits sets how finely the geometric distribution is tabulated. A look-up is several
// times quicker than a logarithm, and there is one for every link of every start.
const quantileBits = 12

// shuffler is step 1, the biased randomisation.
type shuffler struct {
	source    *rand.PCG
	quantiles [1 << quantileBits]uint16
	links     []link
}

func newShuffler(source *rand.PCG, bias float64) *shuffler {
	s := &shuffler{source: source}
	for i := range s.quantiles {
		u := (float64(i) + 0.5) / float64(len(s.quantiles))
		s.quantiles[i] = uint16(min(math.Log(u)/math.Log1p(-bias), math.MaxUint16))
	}
	return s
}

// shuffled draws the links one by one, taking the k-th best of those left, from 0, with the
// chance α(1−α)ᵏ. The result is valid until the next call.
func (s *shuffler) shuffled(sorted []link) []link {
	s.links = append(s.links[:0], sorted...)
	for left := s.links; len(left) > 1; left = left[1:] {
		k := int(s.quantiles[s.source.Uint64()>>(64-quantileBits)])
		if k >= len(left) {
			k %= len(left)
		}
		drawn := left[k]
		copy(left[1:], left[:k])
		left[0] = drawn
	}
	return s.links
}
