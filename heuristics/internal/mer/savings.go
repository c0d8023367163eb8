package mer

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/fleetbound/fleetbound/heuristics/internal/savings"
	"github.com/fleetbound/fleetbound/problem"
)

const (
	// maxAllPairs is the number of customers up to which the list has every pair, as in the paper.
	maxAllPairs = 1000
	// neighbours is how many partners a customer has in a larger list.
	neighbours = 40
)

// link is a savings.Link in four bytes, since every start copies the list. vrp.MaxCustomers fits its fields.
type link struct{ from, to uint16 }

// savingsList has the links between the customers, the largest saving first. Where distances are
// symmetric, one direction stands for both.
func savingsList(p *problem.Problem, customers []int) []link {
	all := savings.Links(p, customers, maxAllPairs, neighbours)
	for i, l := range all {
		if p.Symmetric && l.From > l.To {
			all[i].From, all[i].To = l.To, l.From
		}
	}
	slices.SortFunc(all, func(a, b savings.Link) int {
		if a.Saving != b.Saving {
			return cmp.Compare(b.Saving, a.Saving)
		}
		return cmp.Or(cmp.Compare(a.From, b.From), cmp.Compare(a.To, b.To))
	})
	links := make([]link, len(all))
	for i, l := range all {
		links[i] = link{uint16(l.From), uint16(l.To)}
	}
	return links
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
