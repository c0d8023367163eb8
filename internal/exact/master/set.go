package master

import "math/bits"

// Set is a set of places, a bit each.
type Set []uint64

// NewSet returns a set that can hold the depot and n customers.
func NewSet(n int, places ...int) Set {
	s := make(Set, n/64+1)
	for _, place := range places {
		s.Add(place)
	}
	return s
}

// Add puts a place in the set.
func (s Set) Add(place int) { s[place>>6] |= 1 << (place & 63) }

// AddAll puts another set's places in the set.
func (s Set) AddAll(other Set) {
	for w, word := range other {
		s[w] |= word
	}
}

// Has reports whether a place is in the set.
func (s Set) Has(place int) bool { return s[place>>6]>>(place&63)&1 != 0 }

// Len counts the places.
func (s Set) Len() int { return s.Common(s) }

// Common counts the places in both sets.
func (s Set) Common(other Set) int {
	count := 0
	for w, word := range s {
		count += bits.OnesCount64(word & other[w])
	}
	return count
}

// Places lists the set in order.
func (s Set) Places() []int {
	var places []int
	for w, word := range s {
		for ; word != 0; word &= word - 1 {
			places = append(places, w<<6+bits.TrailingZeros64(word))
		}
	}
	return places
}

// PlaceKey is a hash of a place; a set's hash is the sum of its members'.
func PlaceKey(place int) uint64 {
	x := uint64(place) * 0x9e3779b97f4a7c15
	return (x ^ x>>29) * 0xbf58476d1ce4e5b9
}
