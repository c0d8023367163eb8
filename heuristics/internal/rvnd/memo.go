package rvnd

// memo remembers, by their keys, what each neighbourhood can gain from a pair of routes, and
// which routes are polished. An iterated search rebuilds the same routes again and again.
//
// A newer key takes an older one's slot. Two things with one key would only lose a move.
type memo struct {
	pairs    []pairSlot
	polished []uint64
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

// polishedSlot holds the route's key if the route is known to be polished.
func (m *memo) polishedSlot(r *route) *uint64 { return &m.polished[r.key&uint64(len(m.polished)-1)] }

// scramble spreads each bit over the word, by a multiplication with 2⁶⁴ / φ.
func scramble(x uint64) uint64 {
	x *= 0x9e3779b97f4a7c15
	return x ^ x>>29
}
