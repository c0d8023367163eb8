package mip

import (
	"math"
	"testing"
)

func TestDualBound(t *testing.T) {
	// Minimise 2a + 3b with a + b ≥ 3 and both from 0 to 2: the optimum is 7, at the dual 3.
	var m Model
	row := m.AddRow("", 3, math.Inf(1))
	m.Put(row, m.AddColumn(Column{Cost: 2, Upper: 2}), 1)
	m.Put(row, m.AddColumn(Column{Cost: 3, Upper: 2}), 1)
	for dual, want := range map[float64]float64{3: 7, 1: 3, 5: 5, -4: 0, math.NaN(): 0} {
		if got := m.DualBound([]float64{dual}); got > want || got < want-1e-7 {
			t.Errorf("the dual %v gives %v, want just below %v", dual, got, want)
		}
	}
	m.Columns[0].Upper = math.Inf(1)
	if got := m.DualBound([]float64{3}); !math.IsInf(got, -1) {
		t.Errorf("got %v with an unbounded column of negative reduced cost", got)
	}
}
