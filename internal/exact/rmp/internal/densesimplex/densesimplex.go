// Package densesimplex is a rough, fast copy of a solved master: its simplex tableau, dense and in
// single precision. A pivot takes a fraction of the time that it does in a sparse LP code, since
// a master's basis is small and nearly full. The copy ranks branches and finds plans. No bound
// rests on it.
package densesimplex

import (
	"math"
	"slices"

	"github.com/fleetbound/fleetbound/mip"
)

const (
	// leastPivot keeps single precision from being swamped by its errors.
	leastPivot = 2e-3
	// feasible and optimal are how far a value, and a reduced cost, may fall below 0.
	feasible = 2e-4
	optimal  = 1e-3
	// lanes is what the width is padded to a multiple of, for the vector kernel.
	lanes = 16
)

// A variable is a column's number, or one of these.
const (
	// slack belongs to an inequality, and looseSlack to one that may be forgotten once it is slack.
	slack = -1 - iota
	looseSlack
	// zero is the slack of an equation, a banned column or padding: it must be 0.
	zero
)

// Tableau has, for each row i,  basic[i] = value[i] − Σ cells[i][j] × nonbasic[j],  where all
// variables are at least 0. The reduced costs stay at least 0; Solve makes the values so too.
type Tableau struct {
	// Cost is that of the current basis.
	Cost float64
	// Work counts the cells touched.
	Work int

	basic, nonbasic []int32
	cells           []float32
	value, norm     []float32
	reduced         []float32
}

// New copies a model with the basis that solved it. The basis may cover only the first columns.
// loose marks the rows that are only cuts. Columns have no limits but 0.
func New(model *mip.Model, basis mip.Basis, duals []float64, loose []bool) *Tableau {
	s := &Tableau{}
	width := padded(len(model.Columns))
	s.nonbasic, s.reduced = slices.Repeat([]int32{zero}, width), make([]float32, width)
	dense := make([]float32, len(model.Rows)*width)
	for j, column := range model.Columns {
		reduced := column.Cost
		for at, i := range column.Entries.Index {
			dense[int(i)*width+j] = float32(column.Entries.Value[at])
			reduced -= duals[i] * column.Entries.Value[at]
		}
		s.nonbasic[j], s.reduced[j] = int32(j), float32(max(reduced, 0))
	}
	var tight []bool
	var prices []float32
	for i, row := range model.Rows {
		kind := int32(slack)
		if row.Lower == row.Upper {
			kind = zero
		} else if loose[i] {
			kind = looseSlack
		}
		for _, side := range [...]struct {
			sign, limit float64
			status      mip.BasisStatus
		}{{1, row.Upper, mip.AtUpper}, {-1, row.Lower, mip.AtLower}} {
			if !math.IsInf(side.limit, 0) && (kind != zero || side.sign > 0) {
				addMultiple(s.appendRow(kind, side.sign*side.limit), dense[i*width:][:width], float32(side.sign))
				binding := basis.Rows[i] == side.status || kind == zero && basis.Rows[i] != mip.Basic
				tight, prices = append(tight, binding), append(prices, float32(math.Abs(duals[i])))
			}
		}
	}
	s.install(basis.Columns, tight, prices)
	return s
}

func padded(width int) int { return (width + lanes - 1) / lanes * lanes }

func (s *Tableau) row(i int) []float32 { return s.cells[i*len(s.nonbasic):][:len(s.nonbasic)] }

func (s *Tableau) appendRow(variable int32, value float64) []float32 {
	s.basic, s.value, s.norm = append(s.basic, variable), append(s.value, float32(value)), append(s.norm, 1)
	s.cells = append(s.cells, make([]float32, len(s.nonbasic))...)
	return s.row(len(s.basic) - 1)
}

// install exchanges the basic columns for the slacks of the tight rows, by Gauss-Jordan
// elimination with partial pivoting. The reduced costs are the exact ones throughout.
func (s *Tableau) install(columns []mip.BasisStatus, tight []bool, prices []float32) {
	for j, status := range columns {
		if status != mip.Basic {
			continue
		}
		best, largest := -1, float32(leastPivot/10)
		for i := range s.basic {
			if size := abs(s.row(i)[j]); tight[i] && size > largest {
				best, largest = i, size
			}
		}
		if best >= 0 {
			s.exchange(best, j)
			tight[best], s.reduced[j] = false, prices[best]
		}
	}
}

func abs(x float32) float32 { return math.Float32frombits(math.Float32bits(x) &^ (1 << 31)) }

// exchange makes nonbasic variable j basic in row r.
func (s *Tableau) exchange(r, j int) {
	pivotRow := s.row(r)
	inverse := 1 / pivotRow[j]
	pivotRow[j] = 1
	for c := range pivotRow {
		pivotRow[c] *= inverse
	}
	s.value[r] *= inverse
	s.norm[r] = addMultiple(pivotRow, pivotRow, 0)
	const noise = 1e-6
	for i := range s.basic {
		row := s.row(i)
		if factor := row[j]; i != r {
			if row[j] = 0; abs(factor) > noise {
				s.norm[i] = addMultiple(row, pivotRow, -factor)
				s.value[i] -= factor * s.value[r]
			}
		}
	}
	s.basic[r], s.nonbasic[j] = s.nonbasic[j], s.basic[r]
	s.Work += (len(s.basic) + 50) * (len(s.nonbasic) + 200)
}

// Solve runs the dual simplex method for at most so many pivots, and reports whether it reached
// an optimum below the cutoff. Cost is +Inf if there is no solution.
func (s *Tableau) Solve(pivots int, cutoff float64) bool {
	for ; s.Cost < cutoff; pivots-- {
		r := s.leaving()
		if r < 0 || pivots == 0 {
			return r < 0
		}
		j := s.entering(r)
		if j < 0 {
			s.Cost = math.Inf(1)
			break
		}
		reduced := max(s.reduced[j], 0)
		s.exchange(r, j)
		s.reduced[j] = 0
		addMultiple(s.reduced, s.row(r), -reduced)
		s.Cost += float64(reduced * s.value[r])
	}
	return false
}

// leaving returns the infeasible row to pivot on, by dual steepest edge, or −1.
func (s *Tableau) leaving() int {
	best, steepest := -1, float32(0)
	for i, value := range s.value {
		if value < -feasible || value > feasible && s.basic[i] == zero {
			if slope := value * value / (1 + s.norm[i]); slope > steepest {
				best, steepest = i, slope
			}
		}
	}
	return best
}

// entering is Harris's ratio test: the largest pivot among the ratios that are nearly the least.
func (s *Tableau) entering(r int) int {
	row, sign := s.row(r), float32(math.Copysign(1, float64(s.value[r])))
	reduced, idle := s.reduced[:len(row)], s.nonbasic[:len(row)]
	limit := float32(math.MaxFloat32)
	for j, cell := range row {
		if cell *= sign; abs(reduced[j])+optimal < limit*cell && cell > leastPivot && idle[j] != zero {
			limit = (abs(reduced[j]) + optimal) / cell
		}
	}
	best, largest := -1, float32(leastPivot)
	for j, cell := range row {
		if cell *= sign; reduced[j] <= limit*cell && cell > largest && idle[j] != zero {
			best, largest = j, cell
		}
	}
	return best
}
