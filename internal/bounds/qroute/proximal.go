package qroute

import "math/rand/v2"

const (
	// A solution takes so many sweeps over the columns. Most stay at 0, so only one sweep in fullEvery looks at all.
	sweeps, fullEvery = 40, 5
	// overRelaxation lengthens each move, which speeds up convergence.
	overRelaxation = 1.3
	// entryWork is the work of one coefficient in a sweep.
	entryWork = 4
)

// proximalLP is a linear program whose duals y are drawn towards a centre (Rockafellar 1976):
//
//	maximise the dual objective − Σ (y − centre)² / (2 × step × scale), with no column's reduced cost negative.
//
// Hildreth's method (1957) solves it roughly, one column at a time, with no matrix to factorise.
type proximalLP struct {
	rows    []lpRow
	columns []*lpColumn
	// duals are by row, and apart from the rows since they are read far more often.
	duals []float64
	dice  *rand.Rand
}

// lpRow is a sum over the columns that must be from low to high.
type lpRow struct {
	low, high, scale, centre float64
	// step is how far the dual moves for each unit by which the row is violated. below and above are the duals that
	// its activity calls for, if the limit is low and if it is high.
	step, below, above float64
}

type lpColumn struct {
	cost, value float64
	entries     []lpEntry
	// curvature is how fast the reduced cost rises with the value, at most.
	curvature float64
}

type lpEntry struct {
	row   int32
	value float32
}

// solve goes on from the columns' last values, and returns its work.
func (lp *proximalLP) solve(step float64) (work float64) {
	lp.duals = make([]float64, len(lp.rows))
	for at := range lp.rows {
		r := &lp.rows[at]
		r.step = step * r.scale
		r.below, r.above = r.centre+r.step*r.low, r.centre+r.step*r.high
		lp.duals[at] = r.dual()
	}
	for _, c := range lp.columns {
		c.curvature = 0
		for _, e := range c.entries {
			c.curvature += lp.rows[e.row].step * float64(e.value) * float64(e.value)
		}
		lp.shift(c, c.value)
	}
	var active []*lpColumn
	for sweep := range sweeps {
		if sweep%fullEvery == 0 {
			active = append(active[:0], lp.columns...)
		}
		lp.dice.Shuffle(len(active), func(a, b int) { active[a], active[b] = active[b], active[a] })
		kept := active[:0]
		for _, c := range active {
			if lp.improve(c); c.value > 0 {
				kept = append(kept, c)
			}
			work += entryWork * float64(len(c.entries))
		}
		active = kept
	}
	return work
}

// improve moves a column's value so that its reduced cost nears 0.
func (lp *proximalLP) improve(c *lpColumn) {
	reduced := c.cost
	for _, e := range c.entries {
		reduced -= lp.duals[e.row] * float64(e.value)
	}
	if change := max(-c.value, -overRelaxation*reduced/c.curvature); change != 0 {
		c.value += change
		lp.shift(c, change)
	}
}

// shift updates the duals for a change in a column's value.
func (lp *proximalLP) shift(c *lpColumn, change float64) {
	for _, e := range c.entries {
		r := &lp.rows[e.row]
		move := r.step * change * float64(e.value)
		r.below, r.above = r.below-move, r.above-move
		lp.duals[e.row] = r.dual()
	}
}

// dual is positive only for the limit low, and negative only for the limit high.
func (r *lpRow) dual() float64 {
	switch {
	case r.below > 0:
		return r.below
	case r.above < 0:
		return r.above
	}
	return 0
}
