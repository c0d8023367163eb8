package rmp

import (
	"github.com/fleetbound/fleetbound/internal/exact/labelling"
	"github.com/fleetbound/fleetbound/internal/exact/master"
)

// Round is one solve of the master and the pricing after it, for a watcher.
type Round struct {
	// Solution and Value are the master's, over so many Columns.
	Solution []master.ColumnValue
	Value    float64
	Columns  int
	// Artificial is the part of the solution that no route makes up yet.
	Artificial float64
	// Duals are the master's own. Their Scale is 0 in phase one, and Value then means nothing.
	Duals *labelling.Duals
	// Priced lists the routes found. Smoothing may have looked for them at other prices.
	Priced []*master.Column
	// Exact says that the last pricing missed nothing. Bound is the relaxation's, after the round.
	Exact bool
	Bound float64
}

func (r *Relaxation) showRound(priced []*master.Column) {
	if r.Watch == nil {
		return
	}
	round := Round{
		Solution: r.Solution(), Value: r.Value(), Columns: len(r.columns),
		Duals: r.Duals(), Priced: priced, Exact: r.DualBound != nil, Bound: r.Bound,
	}
	if r.usesArtificial() {
		round.Artificial = r.lp.Values()[0]
	}
	r.Watch(round)
}
