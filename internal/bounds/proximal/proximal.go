// Package proximal solves the linear program of a proximal bundle method, which moves Lagrangian multipliers.
package proximal

import "math/rand/v2"

const (
	// A solution takes so many sweeps over the columns. Most stay at 0, so only one sweep in fullEvery looks at all.
	sweeps, fullEvery = 40, 5
	// overRelaxation lengthens each move, which speeds up convergence.
	overRelaxation = 1.3
	// entryWork is the work of one coefficient in a sweep.
	entryWork = 4
)

// LP is a linear program whose duals y are drawn towards a centre (Rockafellar 1976):
//
//	maximise the dual objective − Σ (y − centre)² / (2 × step × scale), with no column's reduced cost negative.
//
// Hildreth's method (1957) solves it roughly, one column at a time, with no matrix to factorise.
type LP struct {
	Rows    []Row
	Columns []*Column
	// Duals are by row, and apart from the rows since they are read far more often.
	Duals []float64
	Dice  *rand.Rand
}

// Row is a sum over the columns that must be from Low to High.
type Row struct {
	Low, High, Scale, Centre float64
	// step is how far the dual moves for each unit by which the row is violated. below and above are the duals that
	// its activity calls for, if the limit is low and if it is high.
	step, below, above float64
}

// Column is a variable, with its Value in the last solution.
type Column struct {
	Cost, Value float64
	Entries     []Entry
	// curvature is how fast the reduced cost rises with the value, at most.
	curvature float64
}

// Entry is a coefficient.
type Entry struct {
	Row   int32
	Value float32
}

// Solve goes on from the columns' last values, and returns its work.
func (lp *LP) Solve(step float64) (work float64) {
	lp.Duals = make([]float64, len(lp.Rows))
	for at := range lp.Rows {
		r := &lp.Rows[at]
		r.step = step * r.Scale
		r.below, r.above = r.Centre+r.step*r.Low, r.Centre+r.step*r.High
		lp.Duals[at] = r.dual()
	}
	for _, c := range lp.Columns {
		c.curvature = 0
		for _, e := range c.Entries {
			c.curvature += lp.Rows[e.Row].step * float64(e.Value) * float64(e.Value)
		}
		lp.shift(c, c.Value)
	}
	var active []*Column
	for sweep := range sweeps {
		if sweep%fullEvery == 0 {
			active = append(active[:0], lp.Columns...)
		}
		lp.Dice.Shuffle(len(active), func(a, b int) { active[a], active[b] = active[b], active[a] })
		kept := active[:0]
		for _, c := range active {
			if lp.improve(c); c.Value > 0 {
				kept = append(kept, c)
			}
			work += entryWork * float64(len(c.Entries))
		}
		active = kept
	}
	return work
}

// improve moves a column's value so that its reduced cost nears 0.
func (lp *LP) improve(c *Column) {
	reduced := c.Cost
	for _, e := range c.Entries {
		reduced -= lp.Duals[e.Row] * float64(e.Value)
	}
	if change := max(-c.Value, -overRelaxation*reduced/c.curvature); change != 0 {
		c.Value += change
		lp.shift(c, change)
	}
}

// shift updates the duals for a change in a column's value.
func (lp *LP) shift(c *Column, change float64) {
	for _, e := range c.Entries {
		r := &lp.Rows[e.Row]
		move := r.step * change * float64(e.Value)
		r.below, r.above = r.below-move, r.above-move
		lp.Duals[e.Row] = r.dual()
	}
}

// dual is positive only for the limit low, and negative only for the limit high.
func (r *Row) dual() float64 {
	switch {
	case r.below > 0:
		return r.below
	case r.above < 0:
		return r.above
	}
	return 0
}
