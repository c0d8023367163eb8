package sisr

import "math/bits"

// random is Wang Yi's wyrand generator. Unlike math/rand's it inlines, and a step draws
// dozens of numbers.
type random uint64

func (r *random) next() uint64 {
	*r += 0xa0761d6478bd642f
	high, low := bits.Mul64(uint64(*r), uint64(*r)^0xe7037ed1a0b428db)
	return high ^ low
}

// below is uniform on 0 to n−1.
func (r *random) below(n int) int { return int(r.next() >> 32 * uint64(n) >> 32) }

// unit is uniform on [0, 1).
func (r *random) unit() float64 { return float64(int64(r.next()>>11)) / (1 << 53) }

func (r *random) chance(probability float64) bool { return r.unit() < probability }

func (r *random) shuffle(places []int32) {
	for i := len(places) - 1; i > 0; i-- {
		j := r.below(i + 1)
		places[i], places[j] = places[j], places[i]
	}
}
