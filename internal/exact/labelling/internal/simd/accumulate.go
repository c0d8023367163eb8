package simd

import "math/bits"

// Term is an amount to add to the sums that have their bit set in Where.
type Term struct {
	Where  []uint64
	Amount float64
}

// Accumulate adds the terms, in order, to sums, which has 64 entries for each word of a Where.
func Accumulate(sums []float64, terms []Term) {
	if len(sums) == 0 || len(terms) == 0 {
		return
	}
	for _, term := range terms {
		if 64*len(term.Where) != len(sums) {
			panic("simd: a term does not match the sums")
		}
	}
	accumulate(sums, terms)
}

func accumulatePortable(sums []float64, terms []Term) {
	const chunk = 32 // words whose sums stay in the first-level cache
	for first := 0; 64*first < len(sums); first += chunk {
		for _, term := range terms {
			for w := first; w < min(first+chunk, len(term.Where)); w++ {
				for word := term.Where[w]; word != 0; word &= word - 1 {
					sums[w<<6+bits.TrailingZeros64(word)] += term.Amount
				}
			}
		}
	}
}
