package master

import "slices"

// Memory is the limited memory of a rank-1 cut (Pecin, Pessoa, Poggi and Uchoa 2017): the part of the graph in which
// a route keeps its remainder. A smaller memory makes the cut weaker and pricing easier; any memory leaves it valid.
type Memory struct {
	// Places is the vertex memory. It keeps every move between two of its members.
	Places Set
	// Edges is the edge memory. It lists further moves that are kept, in either direction, the lower place first.
	Edges [][2]int
}

// Keeps reports whether the remainder survives a move. A nil memory keeps everything.
func (m *Memory) Keeps(from, to int) bool {
	return m == nil || m.Places.Has(from) && m.Places.Has(to) ||
		slices.Contains(m.Edges, [2]int{min(from, to), max(from, to)})
}
