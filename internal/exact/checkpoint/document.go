package checkpoint

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/fleetbound/fleetbound/internal/derive"
	"github.com/fleetbound/fleetbound/internal/exact/bcp"
	"github.com/fleetbound/fleetbound/internal/exact/branchcut"
	"github.com/fleetbound/fleetbound/internal/exact/labelling"
	"github.com/fleetbound/fleetbound/internal/exact/master"
	"github.com/fleetbound/fleetbound/internal/exact/prooflog"
	"github.com/fleetbound/fleetbound/problem"
)

// document is a checkpoint's JSON. Nodes share most rows and routes, and name them by number.
type document struct {
	Instance string `json:"instance"`
	// Costs is the fingerprint of the problem that the trees belong to, if that has other costs.
	Costs  string              `json:"costs,omitempty"`
	Cutoff *float64            `json:"cutoff,omitempty"`
	Plan   []route             `json:"plan"`
	Begun  bool                `json:"begun"`
	Rows   []master.EncodedRow `json:"rows"`
	Routes []route             `json:"routes"`
	Nodes  []node              `json:"nodes"`
	Edges  *edgeTree           `json:"edges,omitempty"`
	// Lists has the nodes' enumerated routes, and Log the outline of the proof so far.
	Lists [][]byte         `json:"lists,omitempty"`
	Log   *prooflog.Record `json:"log,omitempty"`
}

// edgeTree is the tree of branch-and-cut. Its nodes have only a bound and rows.
type edgeTree struct {
	Cutoff *float64 `json:"cutoff,omitempty"`
	Nodes  []node   `json:"nodes"`
}

type route struct {
	Type  int   `json:"type"`
	Stops []int `json:"stops"`
}

type node struct {
	Bound  float64 `json:"bound"`
	Depth  int     `json:"depth,omitempty"`
	Case   int     `json:"case,omitempty"`
	Rows   []int   `json:"rows"`
	Routes []int   `json:"routes,omitempty"`
	Parts  []node  `json:"parts,omitempty"`
	List   *int    `json:"list,omitempty"`
	Task   string  `json:"task,omitempty"`
	Log    int     `json:"log,omitempty"`
}

func encode(p, solved *problem.Problem, contents Contents) *document {
	d := &document{Instance: fingerprint(p), Begun: contents.Tree != nil, Log: contents.Log}
	if contents.Plan != nil {
		d.Plan = []route{} // a plan may leave every customer out
	}
	for _, r := range contents.Plan {
		d.Plan = append(d.Plan, route(r))
	}
	if solved != p && (d.Begun || contents.Edges != nil) {
		d.Costs = fingerprint(solved)
	}
	rows, columns := map[*master.Row]int{}, map[*master.Column]int{}
	if contents.Edges != nil {
		d.Edges = &edgeTree{Cutoff: encodeCutoff(contents.Edges.Cutoff)}
		for _, n := range contents.Edges.Nodes {
			d.Edges.Nodes = append(d.Edges.Nodes, node{Bound: min(n.Bound, math.MaxFloat64), Log: n.Log, Rows: number(n.Decisions, rows, &d.Rows, (*master.Row).Encode)})
		}
	}
	if !d.Begun {
		return d
	}
	d.Cutoff = encodeCutoff(contents.Tree.Cutoff)
	lists := map[*labelling.EnumeratedRoutes]int{}
	for _, n := range contents.Tree.Nodes {
		stored := node{Bound: min(n.Bound, math.MaxFloat64), Depth: n.Depth, Case: n.Case, Log: n.Log, Task: n.Task, Rows: number(n.Rows, rows, &d.Rows, (*master.Row).Encode)}
		stored.Routes = number(n.Columns, columns, &d.Routes, func(c *master.Column) route { return route(c.Route) })
		if n.Routes != nil {
			stored.List = &number([]*labelling.EnumeratedRoutes{n.Routes}, lists, &d.Lists, (*labelling.EnumeratedRoutes).Encode)[0]
		}
		for _, part := range n.Subnodes {
			stored.Parts = append(stored.Parts, node{Bound: min(part.Bound, math.MaxFloat64), Rows: number(part.Rows, rows, &d.Rows, (*master.Row).Encode)})
		}
		d.Nodes = append(d.Nodes, stored)
	}
	return d
}

// encodeCutoff leaves out +Inf, which JSON lacks.
func encodeCutoff(cutoff float64) *float64 {
	if math.IsInf(cutoff, 1) {
		return nil
	}
	return &cutoff
}

func decodeCutoff(stored *float64) float64 {
	if stored == nil {
		return math.Inf(1)
	}
	return *stored
}

// number returns the items' numbers in a table, to which it adds those that are new.
func number[Item comparable, Stored any](items []Item, known map[Item]int, table *[]Stored, store func(Item) Stored) []int {
	numbers := make([]int, len(items))
	for at, item := range items {
		if _, ok := known[item]; !ok {
			known[item], *table = len(*table), append(*table, store(item))
		}
		numbers[at] = known[item]
	}
	return numbers
}

func (d *document) decode(p *problem.Problem) (contents Contents, err error) {
	if contents.Plan, err = d.decodePlan(p); err != nil {
		return contents, err
	}
	rows, columns := make([]*master.Row, len(d.Rows)), make([]*master.Column, len(d.Routes))
	for r := range d.Rows {
		if rows[r] = d.Rows[r].Decode(p); rows[r] == nil {
			return contents, fmt.Errorf("row %d makes no sense", r)
		}
	}
	for r, stored := range d.Routes {
		if !stored.valid(p) {
			return contents, fmt.Errorf("route %d makes no sense", r)
		}
		columns[r] = master.NewColumn(p, problem.Route(stored))
	}
	if contents.Log, err = d.decodeLog(); err != nil {
		return contents, err
	}
	if contents.Edges, err = d.Edges.decode(rows); err != nil || !d.Begun {
		return contents, err
	}
	contents.Tree = &bcp.State{Cutoff: decodeCutoff(d.Cutoff)}
	cases, lists := derive.Cases(p), make([]*labelling.EnumeratedRoutes, len(d.Lists))
	for at, stored := range d.Nodes {
		n, ok := stored.decode(rows, columns)
		ok = ok && n.Case >= 0 && n.Case < len(cases)
		if at := stored.List; ok && at != nil && *at >= 0 && *at < len(lists) {
			if lists[*at] == nil {
				lists[*at] = labelling.DecodeRoutes(cases[n.Case], d.Lists[*at])
			}
			n.Routes = lists[*at]
		}
		if !ok || stored.List != nil && n.Routes == nil {
			return contents, fmt.Errorf("node %d makes no sense", at)
		}
		contents.Tree.Nodes = append(contents.Tree.Nodes, n)
	}
	return contents, nil
}

// decodeLog takes the log back to the moment at which the open nodes were noted.
func (d *document) decodeLog() (*prooflog.Record, error) {
	if d.Log == nil {
		return nil, nil
	}
	open := d.Nodes
	if !d.Begun {
		d.Log.MainTree = nil
	}
	if d.Edges == nil {
		d.Log.EdgeTree = nil
	} else {
		open = slices.Concat(open, d.Edges.Nodes)
	}
	for _, n := range open {
		if !d.Log.Has(n.Log) {
			return nil, errors.New("an open node is not in its log")
		}
		d.Log.Reopen(n.Log, n.List != nil)
	}
	return d.Log, d.Log.Check()
}

func (t *edgeTree) decode(rows []*master.Row) (*branchcut.State, error) {
	if t == nil {
		return nil, nil
	}
	state := &branchcut.State{Cutoff: decodeCutoff(t.Cutoff)}
	for at, stored := range t.Nodes {
		ok := true
		n := branchcut.OpenNode{Bound: stored.Bound, Log: stored.Log, Decisions: pick(rows, stored.Rows, &ok)}
		if !ok || slices.ContainsFunc(n.Decisions, func(r *master.Row) bool { return r.Kind == master.RankOne || r.NeedsEnumeration() }) {
			return nil, fmt.Errorf("node %d of branch-and-cut makes no sense", at)
		}
		state.Nodes = append(state.Nodes, n)
	}
	return state, nil
}

func (d *document) decodePlan(p *problem.Problem) (plan problem.Plan, err error) {
	if d.Plan != nil {
		plan = problem.Plan{}
	}
	for _, stored := range d.Plan {
		plan = append(plan, problem.Route(stored))
	}
	if plan != nil {
		if verdict := p.Instance.Check(plan.Export()); !verdict.Feasible() {
			return nil, errors.New("its plan is not feasible: " + verdict.Violations[0].Message)
		}
	}
	return plan, nil
}

func (n *node) decode(rows []*master.Row, columns []*master.Column) (open bcp.OpenNode, ok bool) {
	ok = true
	open = bcp.OpenNode{Bound: n.Bound, Depth: n.Depth, Case: n.Case, Log: n.Log, Task: n.Task, Rows: pick(rows, n.Rows, &ok), Columns: pick(columns, n.Routes, &ok)}
	ok = ok && !strings.ContainsAny(n.Task, "./") && !slices.ContainsFunc(open.Rows, func(r *master.Row) bool {
		return n.List == nil && r.NeedsEnumeration() || n.List != nil && !r.SuitsEnumeration()
	})
	for _, stored := range n.Parts {
		part := bcp.Subnode{Bound: stored.Bound, Rows: pick(rows, stored.Rows, &ok)}
		ok = ok && !slices.ContainsFunc(part.Rows, func(r *master.Row) bool {
			return r.Kind != master.Vehicles && r.Kind != master.Unserved && !r.NeedsEnumeration()
		})
		open.Subnodes = append(open.Subnodes, part)
	}
	return open, ok
}

// pick looks numbers up in a table, and clears ok if one is not there.
func pick[Item any](table []Item, numbers []int, ok *bool) (items []Item) {
	for _, n := range numbers {
		if n < 0 || n >= len(table) {
			*ok = false
			return nil
		}
		items = append(items, table[n])
	}
	return items
}

func (r *route) valid(p *problem.Problem) bool {
	var day []int
	for trip := range problem.Trips(r.Stops) {
		day = problem.AppendTrip(day, trip)
		if slices.ContainsFunc(trip, func(i int) bool { return i < 1 || i > p.N }) {
			return false
		}
	}
	return r.Type >= 0 && r.Type < len(p.Types) && len(day) > 0 && len(day) == len(r.Stops)
}
