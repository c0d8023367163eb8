package edgelp

import "github.com/fleetbound/fleetbound/internal/exact/master"

// Graph is a list of edges, with the indices of those at each place.
type Graph struct {
	Edges []Edge
	At    [][]int
}

func newGraph(n int) Graph { return Graph{At: make([][]int, n+1)} }

func (g *Graph) add(e Edge) {
	g.At[e.From], g.At[e.To] = append(g.At[e.From], len(g.Edges)), append(g.At[e.To], len(g.Edges))
	g.Edges = append(g.Edges, e)
}

// Other returns the end of the edge that is not the given one.
func (e Edge) Other(end int) int { return e.From + e.To - end }

// Solution is the support graph of a solution: the edges that it uses, and their values.
type Solution struct {
	Graph
	Values []float64
	skips  []master.ColumnValue
}

// NewSolution returns a solution with no edges, for so many customers.
func NewSolution(n int) *Solution { return &Solution{Graph: newGraph(n)} }

// Add appends an edge and its value.
func (s *Solution) Add(e Edge, value float64) {
	s.add(e)
	s.Values = append(s.Values, value)
}

// Activity is a row's left-hand side in the solution.
func (s *Solution) Activity(row *Row) (activity float64) {
	row.eachEntry(&s.Graph, func(edge int, coefficient float64) { activity += coefficient * s.Values[edge] })
	for _, skip := range s.skips {
		activity += skip.Value * row.onSkip(skip.Column)
	}
	return activity
}

// Violation is by how much the solution breaks a row. It is not positive if the row holds.
func (s *Solution) Violation(row *Row) float64 {
	activity := s.Activity(row)
	return max(row.Lower-activity, activity-row.Upper)
}
