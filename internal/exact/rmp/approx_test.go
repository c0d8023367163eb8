package rmp

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/fleetbound/fleetbound/internal/exact/cuts"
	"github.com/fleetbound/fleetbound/internal/exact/labelling"
	"github.com/fleetbound/fleetbound/internal/exact/master"
	"github.com/fleetbound/fleetbound/internal/parallel"
	"github.com/fleetbound/fleetbound/internal/testing/instances"
	"github.com/fleetbound/fleetbound/mip"
	"github.com/fleetbound/fleetbound/mip/clp"
	"github.com/fleetbound/fleetbound/problem"
)

func noCutoff() float64 { return math.Inf(1) }

// converged returns the root relaxation of a town after some rounds of cuts.
func converged(tb testing.TB, seed uint64, customers, rounds int) *Relaxation {
	tb.Helper()
	p, err := problem.New(instances.Town(seed, customers))
	if err != nil {
		tb.Fatal(err)
	}
	network, err := labelling.NewNGGraph(tb.Context(), p, parallel.New(0), 8, 1<<30)
	if err != nil {
		tb.Fatal(err)
	}
	r := &Relaxation{Master: NewMaster(p, clp.New, Snapshot{Rows: cuts.FleetRows(p)}, 50*float64(customers)), Routes: network, Budget: math.MaxInt64, Smoother: NewSmoother(p, nil)}
	tb.Cleanup(r.Close)
	for round := 0; ; round++ {
		if outcome, err := r.Converge(tb.Context(), noCutoff); err != nil || outcome != Converged {
			tb.Fatal(outcome, err)
		}
		if round == rounds {
			return r
		}
		solution := r.Solution()
		rankOne, _ := cuts.RankOne(tb.Context(), p, solution, cuts.RankOneRequest{Count: p.N, PerCustomer: 5})
		r.AddRows(append(rankOne, cuts.Capacity(tb.Context(), cuts.SupportOf(p, solution), true, 10)...))
	}
}

func TestApproxLPFollowsTheLP(t *testing.T) {
	rises := 0
	for seed := range uint64(4) {
		r := converged(t, seed, 50, 2)
		p, rng := r.problem, rand.New(rand.NewPCG(seed, 0))
		approx := r.ApproxLP(nil, func(*master.Column) bool { return true })
		for range 4 {
			solution := r.Solution()
			share := solution[rng.IntN(len(solution))]
			row := master.NewRow(p.N, master.Row{Kind: master.Edge, Lower: math.Inf(-1), Customers: []int{share.Stops[0], share.Stops[1%len(share.Stops)]}})
			if count := cuts.TypeCount(p, 0); rng.IntN(3) == 0 {
				row = count.Between(count.Activity(solution)+0.3, math.Inf(1))
			}
			before := r.Value()
			r.AddRows([]*master.Row{row})
			if err := r.Solve(t.Context()); err != nil || r.usesArtificial() {
				break
			}
			approx.Branch(row)
			if solved := approx.Solve(1000, math.Inf(1)); !solved || math.Abs(approx.Value()-r.Value()) > 1e-5*r.Value() {
				t.Errorf("seed %d: the approx gives %v (solved: %t), the LP %v", seed, approx.Value(), solved, r.Value())
			}
			if r.Value() > before*(1+1e-4) {
				rises++
			}
		}
	}
	if rises < 4 {
		t.Errorf("only %d decisions raised the cost", rises)
	}
}

func BenchmarkMaster(b *testing.B) {
	r := converged(b, 1, 100, 2)
	start := r.Snapshot()
	start.Basis = mip.Basis{}
	for b.Loop() {
		m := NewMaster(r.problem, clp.New, start, r.Value())
		if err := m.Solve(b.Context()); err != nil {
			b.Fatal(err)
		}
		m.Close()
	}
}

func BenchmarkRoot(b *testing.B) {
	for b.Loop() {
		converged(b, 1, 100, 0)
	}
}
