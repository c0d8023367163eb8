package source

import (
	"iter"
	"slices"
)

// Layout says which entries of a matrix a file lists, row by row.
type Layout struct{ Below, Diagonal, Above bool }

// Cells yields the row and column of each listed entry.
func (l Layout) Cells(nodes int) iter.Seq2[int, int] {
	return func(yield func(int, int) bool) {
		for i := range nodes {
			for j := range nodes {
				listed := l.Below && j < i || l.Diagonal && j == i || l.Above && j > i
				if listed && !yield(i, j) {
					return
				}
			}
		}
	}
}

// Size counts the listed entries.
func (l Layout) Size(nodes int) int {
	switch {
	case l.Below && l.Above:
		return nodes * nodes
	case l.Diagonal:
		return nodes * (nodes + 1) / 2
	}
	return nodes * (nodes - 1) / 2
}

// NewMatrix returns a square matrix of zeros in one allocation.
func NewMatrix(size int) [][]float64 {
	return slices.Collect(slices.Chunk(make([]float64, size*size), size))
}
