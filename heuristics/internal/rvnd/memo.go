package rvnd

// memo is a hash table of the best delta of each neighbourhood for a pair of routes, and of the routes that no
// intra-route move shortens. It pays because an iterated search builds the same routes again and again.
//
// A newer key takes an older one's slot. A collision of two keys would only lose a move.
type memo struct {
	pairs        []pairSlot
	intraOptimal []uint64
}

// pairSlot fills one cache line.
type pairSlot struct {
	key    uint64
	deltas [neighbourhoods]float64
}

// unknown stands for a delta not yet worked out. A known one is at most 0.
const unknown = 1

// newMemo has room for the recent pairs of a problem with n customers, up to about 1 MB, which
// a processor's cache holds.
func newMemo(n int) memo {
	slots := 1 << 6
	for slots < min(4*n*n, 1<<14) {
		slots *= 2
	}
	return memo{make([]pairSlot, slots), make([]uint64, slots)}
}

// pair returns the best delta of each neighbourhood between two routes, in either order.
func (m *memo) pair(a, b *route) *[neighbourhoods]float64 {
	key := scramble(a.key + b.key)
	slot := &m.pairs[key&uint64(len(m.pairs)-1)]
	if slot.key != key {
		slot.key = key
		for n := range slot.deltas {
			slot.deltas[n] = unknown
		}
	}
	return &slot.deltas
}

// intraOptimalSlot returns the slot that holds the route's key if no intra-route move shortens the route.
func (m *memo) intraOptimalSlot(r *route) *uint64 {
	return &m.intraOptimal[r.key&uint64(len(m.intraOptimal)-1)]
}

// scramble spreads each bit over the word, by a multiplication with 2⁶⁴ / φ.
func scramble(x uint64) uint64 {
	x *= 0x9e3779b97f4a7c15
	return x ^ x>>29
}
