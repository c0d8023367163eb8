package densesimplex

// CopyTo makes another tableau, whose memory it reuses, a copy of this one.
func (s *Tableau) CopyTo(to *Tableau) {
	to.Cost, to.Work = s.Cost, to.Work+len(s.cells)
	to.basic, to.nonbasic = append(to.basic[:0], s.basic...), append(to.nonbasic[:0], s.nonbasic...)
	to.value, to.norm = append(to.value[:0], s.value...), append(to.norm[:0], s.norm...)
	to.cells, to.reduced = append(to.cells[:0], s.cells...), append(to.reduced[:0], s.reduced...)
}

// Shrink drops the columns that are banned or whose reduced cost alone would reach the cutoff,
// and the cuts that are slack, unless that is too few to be worth the copying.
func (s *Tableau) Shrink(cutoff float64) {
	kept := make([]int32, 0, len(s.nonbasic))
	for j, variable := range s.nonbasic {
		if variable != zero && (variable < 0 || s.Cost+float64(s.reduced[j]) < cutoff) {
			kept = append(kept, int32(j))
		} else {
			s.nonbasic[j] = zero
		}
	}
	old, width := *s, padded(max(len(kept), 1))
	if 4*width > 3*len(s.nonbasic) {
		return
	}
	// All moves are towards the front, so they can be made in place.
	s.nonbasic, s.reduced = gather(s.nonbasic[:width], old.nonbasic, kept, zero), gather(s.reduced[:width], old.reduced, kept, 0)
	s.basic, s.value, s.norm = s.basic[:0], s.value[:0], s.norm[:0]
	for i, variable := range old.basic {
		if variable != looseSlack || old.value[i] < feasible {
			row := gather(s.row(len(s.basic)), old.row(i), kept, 0)
			s.basic, s.value, s.norm = append(s.basic, variable), append(s.value, old.value[i]), append(s.norm, addMultiple(row, row, 0))
		}
	}
	s.cells = s.cells[:len(s.basic)*width]
	s.Work += 8 * len(s.cells)
}

func gather[T any](to, from []T, indices []int32, padding T) []T {
	for at, j := range indices {
		to[at] = from[j]
	}
	for at := len(indices); at < len(to); at++ {
		to[at] = padding
	}
	return to
}

// Ban holds the columns picked at 0.
func (s *Tableau) Ban(banned func(column int) bool) {
	for _, variables := range [][]int32{s.basic, s.nonbasic} {
		for at, variable := range variables {
			if variable >= 0 && banned(int(variable)) {
				variables[at] = zero
			}
		}
	}
	s.Work += 30 * len(s.nonbasic)
}

// AtMost adds the row Σ coefficient(column) × value ≤ limit.
func (s *Tableau) AtMost(limit float64, coefficient func(column int) float64) {
	rows := len(s.basic)
	row := s.appendRow(slack, limit)
	for j, variable := range s.nonbasic {
		if variable >= 0 {
			row[j] = float32(coefficient(int(variable)))
		}
	}
	for i, variable := range s.basic[:rows] {
		if variable < 0 {
			continue
		}
		if factor := float32(coefficient(int(variable))); factor != 0 {
			s.norm[rows] = addMultiple(row, s.row(i), -factor)
			s.value[rows] -= factor * s.value[i]
		}
	}
	s.Work += 30 * len(s.nonbasic)
}

// Solution yields the columns whose values are not 0.
func (s *Tableau) Solution(yield func(column int, value float64) bool) {
	for i, variable := range s.basic {
		if variable >= 0 && s.value[i] > 5*feasible && !yield(int(variable), float64(s.value[i])) {
			return
		}
	}
}
