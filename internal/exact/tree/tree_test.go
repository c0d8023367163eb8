package tree

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"sync"
	"sync/atomic"
	"testing"
	"testing/synctest"

	"github.com/fleetbound/fleetbound/internal/parallel"
)

// mock looks for the least of some costs. A node is a part of them, and its bound falls short by the part's size.
type mock struct {
	// fails, if not nil, picks the nodes to fail on.
	fails func(costs []float64) bool

	mu     sync.Mutex
	best   float64
	bounds []float64
	seen   []Node[[]float64]
}

func (m *mock) cutoff() float64 {
	m.mu.Lock()
	defer m.mu.Unlock()
	return m.best
}

func (m *mock) Process(_ context.Context, n Node[[]float64], raise func(float64)) ([]Node[[]float64], error) {
	costs := n.Data
	bound := slices.Min(costs) - float64(len(costs)-1)
	raise(bound)
	m.mu.Lock()
	defer m.mu.Unlock()
	m.seen = append(m.seen, n)
	switch {
	case m.fails != nil && m.fails(costs):
		return nil, errors.New("failed")
	case bound >= m.best:
		return nil, nil
	case len(costs) == 1:
		m.best = costs[0]
		return nil, nil
	}
	child := func(part []float64) Node[[]float64] {
		return Node[[]float64]{Bound: math.Inf(-1), Depth: n.Depth + 1, Bytes: 1, Data: part}
	}
	return []Node[[]float64]{child(costs[:len(costs)/2]), child(costs[len(costs)/2:])}, nil
}

func (m *mock) run(ctx context.Context, costs []float64, cores, memory int) *Tree[[]float64] {
	m.best = math.Inf(1)
	t := New([]Node[[]float64]{{Bound: math.Inf(-1), Data: costs}}, Options{
		Cores: parallel.New(cores), Memory: memory, Cutoff: m.cutoff, Improved: func(bound float64) { m.bounds = append(m.bounds, bound) },
	})
	t.Run(ctx, m)
	return t
}

func randomCosts(seed uint64) []float64 {
	rng, costs := rand.New(rand.NewPCG(seed, 1)), make([]float64, 200)
	for i := range costs {
		costs[i] = 100 * rng.Float64()
	}
	return costs
}

func TestTheBoundRisesToTheOptimumOnSeveralThreads(t *testing.T) {
	for seed := range uint64(60) {
		costs, m := randomCosts(seed), &mock{}
		tree := m.run(t.Context(), costs, 1+int(seed%4), []int{1000, 3, 0}[seed%3])
		solved, open := tree.Counts()
		if optimum := slices.Min(costs); m.best != optimum || slices.Max(m.bounds) != optimum || !slices.IsSorted(m.bounds) {
			t.Errorf("seed %d: the best is %v and the bounds are %v; the optimum is %v", seed, m.best, m.bounds, optimum)
		}
		if len(tree.Remaining()) > 0 || open > 0 || solved != len(m.seen) {
			t.Errorf("seed %d: %d nodes are left, and %d of %d are solved", seed, len(tree.Remaining()), solved, len(m.seen))
		}
	}
}

func TestTheLeastBoundComesFirstUntilMemoryIsShort(t *testing.T) {
	ample, short := &mock{}, &mock{}
	ample.run(t.Context(), randomCosts(1), 1, 1000)
	if !slices.IsSortedFunc(ample.seen, func(a, b Node[[]float64]) int { return int(math.Copysign(1, a.Bound-b.Bound)) }) {
		t.Error("a node came before one with a lower bound")
	}
	short.run(t.Context(), randomCosts(1), 1, 0)
	for at, n := range short.seen[:8] {
		if n.Depth != at {
			t.Errorf("node %d has the depth %d, want a dive", at, n.Depth)
		}
	}
}

func TestAFailedNodeHoldsTheBoundDown(t *testing.T) {
	m := &mock{fails: func(costs []float64) bool { return slices.Equal(costs, []float64{9, 5}) }}
	left := m.run(t.Context(), []float64{9, 5, 7, 8}, 2, 1000).Remaining()
	if m.best != 7 || slices.Max(m.bounds) != 4 || len(left) != 1 || left[0].Bound != 4 {
		t.Errorf("the best is %v and the bounds are %v, with %v left; want 7, and the failed node's 4", m.best, m.bounds, left)
	}
}

func TestAStoppedTreeLeavesEveryBetterPlanInANode(t *testing.T) {
	for seed := range uint64(20) {
		ctx, stop := context.WithCancel(t.Context())
		costs, m := randomCosts(seed), &mock{}
		m.fails = func([]float64) bool {
			if len(m.seen) > int(3*seed) {
				stop()
			}
			return ctx.Err() != nil
		}
		var held []float64
		for _, n := range m.run(ctx, costs, 2, 5).Remaining() {
			held = append(held, n.Data...)
		}
		stop()
		if slices.ContainsFunc(costs, func(cost float64) bool { return cost < m.best && !slices.Contains(held, cost) }) || slices.Max(m.bounds) > slices.Min(costs) {
			t.Errorf("seed %d: a plan below %v is in no node, or the bounds %v are too high", seed, m.best, m.bounds)
		}
	}
}

func TestAnInterruptedNodeIsTakenUpAgain(t *testing.T) {
	ctx, stop := context.WithCancel(t.Context())
	costs, m := randomCosts(1), &mock{}
	m.fails = func([]float64) bool {
		stop()
		return len(m.seen) == 1
	}
	tree := m.run(ctx, costs, 2, 1000)
	steps := 0
	if tree.RunWhile(t.Context(), m, func(int) bool { steps++; return steps <= 5 }); len(m.seen) != 6 {
		t.Errorf("%d nodes were begun, want the interrupted root and five more", len(m.seen))
	}
	if tree.Run(t.Context(), m); !tree.Complete() || slices.Max(m.bounds) != slices.Min(costs) {
		t.Errorf("the bound ends at %v with %d nodes left; the optimum is %v", slices.Max(m.bounds), len(tree.Remaining()), slices.Min(costs))
	}
}

// stalling keeps the node of bound 0 active until it is released, and then lets its bound catch up.
type stalling struct {
	release, finish chan struct{}
	started         atomic.Int32
}

func (s *stalling) Process(_ context.Context, n Node[int], raise func(float64)) ([]Node[int], error) {
	if s.started.Add(1); n.Bound == 0 {
		<-s.release
		raise(89)
		<-s.finish
	}
	return nil, nil
}

func TestAFewCoresStaySpareForANodeThatIsFarBehind(t *testing.T) {
	for cores, want := range map[int]int32{2: 1, 4: 1, 5: 2} {
		synctest.Test(t, func(t *testing.T) {
			s := &stalling{release: make(chan struct{}), finish: make(chan struct{})}
			tree := New([]Node[int]{{Bound: 0}, {Bound: 90}}, Options{Cores: parallel.New(cores), Cutoff: func() float64 { return 100 }, Improved: func(float64) {}})
			go tree.Run(t.Context(), s)
			if synctest.Wait(); s.started.Load() != want {
				t.Errorf("on %d cores %d nodes started, want %d", cores, s.started.Load(), want)
			}
			close(s.release)
			if synctest.Wait(); s.started.Load() != 2 {
				t.Errorf("on %d cores a node still waits, though the other has caught up", cores)
			}
			close(s.finish)
		})
	}
}
