package trace

import (
	"cmp"
	_ "embed"
	"html/template"
	"slices"
	"strings"

	"github.com/fleetbound/fleetbound/internal/exact/master"
	"github.com/fleetbound/fleetbound/internal/exact/rmp"
	"github.com/fleetbound/fleetbound/vrp"
)

const (
	// shownRoutes is how many of a round's priced routes, or of a round's cuts, are listed.
	shownRoutes = 8
	// noise is the share of a route's cost below which its reduced cost is only rounding error.
	noise = 1e-9
)

var (
	//go:embed trace.html
	templateText string
	fragment     = template.Must(template.New("trace").Parse(templateText))
)

type traceView struct {
	Roots                      []nodeView
	Rounds, Nodes, HiddenNodes int
}

type nodeView struct {
	Number, Skipped      int
	Title, Bound, Ending string
	Steps                []stepView
	Children             []nodeView
}

type stepView struct {
	Round    *roundView
	Cuts     []lineView
	CutCount int
	CutKind  string
	Remark   string
}

type roundView struct {
	Number, Columns, PricedCount int
	Value, Bound, Artificial     string
	FirstPhase, Exact            bool
	Solution, Priced             []routeView
	Customers, Rows              []lineView
	Sketch                       *flowMap
}

type routeView struct{ Type, Stops, Use, Cost, Earned, Reduced string }

type lineView struct{ Name, Value string }

// HTML returns the trace as a part of a page. It must not be called during the run. The places lie at
// their points of the page's map, which is 1 wide, with Y downwards; shown words a user's name for the page.
func (r *Recorder) HTML(at func(place int) vrp.Point, shown func(string) string) (template.HTML, error) {
	typicalCost := 0.0
	for _, root := range r.roots {
		typicalCost = max(typicalCost, root.bound)
	}
	words := newWording(r.instance, typicalCost, shown)
	v := viewer{words, blankMap(words, at)}
	view := traceView{Rounds: r.rounds, Nodes: r.nodes, HiddenNodes: max(0, r.nodes-mostNodes)}
	for _, root := range r.roots {
		view.Roots = append(view.Roots, v.node(root))
	}
	var text strings.Builder
	err := fragment.Execute(&text, view)
	return template.HTML(text.String()), err //nolint:gosec // The template has escaped all text.
}

type viewer struct {
	wording
	blank flowMap
}

func (v viewer) node(n *Node) nodeView {
	view := nodeView{Number: n.number, Skipped: n.skipped, Title: n.scope, Bound: v.bound(n.bound), Ending: cmp.Or(n.ending, "still open when the run ended")}
	if n.decision != nil {
		view.Title = n.decision.Text(v.names())
	}
	for _, s := range n.steps {
		view.Steps = append(view.Steps, v.step(s))
	}
	for _, child := range n.children {
		view.Children = append(view.Children, v.node(child))
	}
	return view
}

func (v viewer) step(s step) stepView {
	if s.round != nil {
		return stepView{Round: v.round(s.round, s.number)}
	}
	view := stepView{Remark: s.remark, CutCount: len(s.cuts), CutKind: "capacity"}
	for _, cut := range s.cuts[:min(len(s.cuts), shownRoutes)] {
		view.Cuts = append(view.Cuts, lineView{cut.Text(v.names()), master.Decimal(cut.Activity(s.solution))})
		if cut.Kind == master.RankOne {
			view.CutKind = "rank-1"
		}
	}
	return view
}

func (v viewer) round(round *rmp.Round, number int) *roundView {
	duals := round.Duals
	view := &roundView{
		Number: number, Columns: round.Columns, Value: v.amount(round.Value), Bound: v.bound(round.Bound),
		FirstPhase: duals.Scale == 0, Exact: round.Exact, Sketch: v.draw(round.Solution),
	}
	if round.Artificial > 0 {
		view.Artificial = master.Decimal(round.Artificial)
	}
	unit := cmp.Or(duals.Scale, 1)
	route := func(c *master.Column, use float64) routeView {
		cost, reduced := c.Cost*duals.Scale/unit, duals.ReducedCost(c)/unit
		return routeView{v.typeName(c.Type), v.names().Join(c.Stops, " → "), master.Decimal(use), v.amount(cost), v.amount(cost - reduced), v.amount(reduced)}
	}
	for _, used := range round.Solution {
		view.Solution = append(view.Solution, route(used.Column, used.Value))
	}
	var priced []*master.Column
	for _, c := range round.Priced {
		// Pricing may find a route in both of its directions.
		if duals.ReducedCost(c) < -noise*c.Cost*duals.Scale && !slices.ContainsFunc(priced, func(other *master.Column) bool { return other.Key == c.Key }) {
			priced = append(priced, c)
		}
	}
	slices.SortStableFunc(priced, func(a, b *master.Column) int { return cmp.Compare(duals.ReducedCost(a), duals.ReducedCost(b)) })
	view.PricedCount = len(priced)
	for _, c := range priced[:min(len(priced), shownRoutes)] {
		view.Priced = append(view.Priced, route(c, 0))
	}
	for place := 1; place < len(duals.Customer); place++ {
		view.Customers = append(view.Customers, lineView{v.id(place), v.amount(duals.Customer[place] / unit)})
	}
	for r, dual := range duals.Row {
		if dual != 0 {
			view.Rows = append(view.Rows, lineView{duals.Rows[r].Text(v.names()), v.amount(dual / unit)})
		}
	}
	return view
}
