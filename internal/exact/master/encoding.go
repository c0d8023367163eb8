package master

import (
	"math"
	"slices"

	"github.com/fleetbound/fleetbound/problem"
)

// EncodedRow is a row as a checkpoint stores it. Its field names and those of the kinds must not change.
type EncodedRow struct {
	Kind        string    `json:"kind"`
	Lower       *float64  `json:"lower,omitempty"`
	Upper       *float64  `json:"upper,omitempty"`
	Cut         bool      `json:"cut,omitempty"`
	Customers   []int     `json:"customers,omitempty"`
	Weight      []float64 `json:"weight,omitempty"`
	Directed    bool      `json:"directed,omitempty"`
	Reloading   bool      `json:"reloading,omitempty"`
	Numerators  []int     `json:"numerators,omitempty"`
	Denominator int       `json:"denominator,omitempty"`
	Places      []int     `json:"places,omitempty"`
	Edges       [][2]int  `json:"edges,omitempty"`
	Skip        []float64 `json:"skip,omitempty"`
	// FullMemory marks a rank-1 cut that forgets nothing.
	FullMemory bool      `json:"full_memory,omitempty"`
	Unit       int64     `json:"unit,omitempty"`
	Load       int       `json:"load,omitempty"`
	Workload   *Workload `json:"workload,omitempty"`
}

var kindNames = []string{
	Vehicles: "vehicles", SetInflow: "entries", Edge: "edge",
	RankOne: "rank-1", SetVisited: "touches", RyanFoster: "together", Unserved: "unserved",
}

// Encode returns the row's stored form.
func (r *Row) Encode() EncodedRow {
	stored := EncodedRow{
		Kind: kindNames[r.Kind], Cut: r.Cut, Customers: r.Customers, Weight: r.Weight,
		Directed: r.Directed, Reloading: r.Reloading, Numerators: r.Numerators, Denominator: r.Denominator, Skip: r.Skip,
		FullMemory: r.Kind == RankOne && r.Memory == nil, Unit: r.Unit, Load: r.Load, Workload: r.Workload,
	}
	if !math.IsInf(r.Lower, 0) {
		stored.Lower = &r.Lower
	}
	if !math.IsInf(r.Upper, 0) {
		stored.Upper = &r.Upper
	}
	if r.Memory != nil {
		stored.Places, stored.Edges = r.Memory.Places.Places(), r.Memory.Edges
	}
	return stored
}

// Decode returns the row, or nil if the solver could not have made it for this problem.
func (r *EncodedRow) Decode(p *problem.Problem) *Row {
	kind := slices.Index(kindNames, r.Kind)
	if kind < 0 || r.Kind == "" || r.Skip != nil && len(r.Skip) != p.N+1 || !areCustomers(p, r.Customers) || !areCustomers(p, r.Places) || !r.wellFormed(p, Kind(kind)) {
		return nil
	}
	if Kind(kind) == RankOne {
		memory := &Memory{Places: NewSet(p.N, r.Places...), Edges: r.Edges}
		if r.FullMemory {
			memory = nil
		}
		return NewRankOne(p.N, r.Customers, r.Numerators, r.Denominator, memory)
	}
	decoded := Row{Kind: Kind(kind), Lower: math.Inf(-1), Upper: math.Inf(1), Cut: r.Cut, Customers: r.Customers, Weight: r.Weight, Directed: r.Directed, Reloading: r.Reloading, Skip: r.Skip}
	decoded.Unit, decoded.Load, decoded.Workload = r.Unit, r.Load, r.Workload
	if r.Lower != nil {
		decoded.Lower = *r.Lower
	}
	if r.Upper != nil {
		decoded.Upper = *r.Upper
	}
	return NewRow(p.N, decoded)
}

func (r *EncodedRow) wellFormed(p *problem.Problem, kind Kind) bool {
	switch kind {
	case Edge, RyanFoster:
		return len(r.Customers) == 2
	case Unserved:
		return len(r.Customers) > 0
	case RankOne:
		return len(r.Numerators) == len(r.Customers) && r.Denominator >= 2 && r.Denominator <= MaxDenominator &&
			!slices.ContainsFunc(r.Numerators, func(n int) bool { return n < 1 || n >= r.Denominator }) &&
			!slices.ContainsFunc(r.Edges, func(e [2]int) bool { return !areCustomers(p, e[:]) || e[0] >= e[1] })
	default:
		return len(r.Weight) == len(p.Types) && (kind == Vehicles || len(r.Customers) > 0)
	}
}

func areCustomers(p *problem.Problem, places []int) bool {
	return !slices.ContainsFunc(places, func(i int) bool { return i < 1 || i > p.N })
}
