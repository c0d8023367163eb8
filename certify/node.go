package certify

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"sync/atomic"

	"github.com/fleetbound/fleetbound/internal/certificate"
)

// maxDepth bounds the memory of the open nodes and their decisions.
const maxDepth = 5000

// node is what is known of the plan that is supposed to beat the claim. Nodes share their
// slices, and never change them.
type node struct {
	*model
	decisions *decision
	depth     int
	routes    []routes // by type
	// After enumeration, the entries' costs are times 2^listScale. They all obey the decision obeyed and those before
	// it.
	listScale int
	obeyed    *decision
	// memory is the limit in bytes, less what the routes of the node and its ancestors take. Of what they take,
	// unshared is in entries that no other node has.
	memory, unshared int64
}

// routes is what is known of the plan's routes of one type.
type routes struct {
	// moves has all moves that arc fixing has left them; nil stands for every move.
	moves []move
	// entries is nil until the routes are enumerated, and then has an entry for each of them.
	entries []entry
}

const routesBytes = 48

// newNode knows nothing but the model.
func newNode(m *model, depth int, memory int64) node {
	return node{model: m, depth: depth, routes: make([]routes, len(m.types)), memory: memory}
}

func (n *node) enumerated() bool { return n.routes[0].entries != nil }

// apply checks a step, and returns the nodes that replace n. If n holds the plan, so does one of them.
func (n node) apply(ctx context.Context, step *certificate.Step) ([]node, error) {
	if err := cmp.Or(within("scale", -maxScale, maxScale, step.Scale), within("depth", 0, maxDepth, n.depth)); err != nil {
		return nil, err
	}
	switch step.Kind {
	case certificate.Close, certificate.Narrow, certificate.List:
		return n.price(ctx, step)
	case certificate.Branch:
		return n.branch(step)
	case certificate.Ceiling:
		return n.lowerCeiling()
	case certificate.Simple:
		if bound := n.combinatorialBound(ctx, step.Scale); ctx.Err() != nil || bound != nil && bound.Cmp(n.ceiling) <= 0 {
			return nil, errors.New("the simple bound does not reach the claim")
		}
		return nil, nil
	case certificate.Weigh:
		return nil, n.checkLagrangianBound(step, budget{ctx, n.memory})
	case certificate.Edges:
		return nil, n.cores.run(budget{ctx, n.memory}, func(b budget) error { return n.checkEdgeBound(step, b) })
	case certificate.Cases:
		return n.restart(n.cases())
	case certificate.Count:
		return n.restart(n.counts(step))
	case certificate.Shrink:
		return n.restart(n.shrink(step, budget{ctx, n.memory}))
	case certificate.Split:
		return n.restart(n.splitDays())
	case certificate.Order:
		return n.restart(n.order(step, budget{ctx, n.memory}))
	case certificate.Trips:
		return n.restart(n.trips(step))
	}
	return nil, fmt.Errorf("there is no step %.40q", step.Kind)
}

// restart returns a node for each model, with no decisions and all routes.
func (n node) restart(models []*model, err error) (nodes []node, _ error) {
	for _, m := range models {
		nodes = append(nodes, newNode(m, n.depth+1, n.memory))
	}
	return nodes, err
}

// price checks that no route has a negative reduced cost. Each route of the plan then has one of at most the gap.
// That closes the node if the gap is negative, and else allows arc fixing or enumeration.
func (n node) price(ctx context.Context, step *certificate.Step) ([]node, error) {
	b := budget{ctx, n.memory}
	p, err := n.newStepDuals(step, &b)
	switch {
	case err != nil:
		return nil, err
	case step.Kind == certificate.Close && p.gap >= 0:
		return nil, errors.New("the duals' objective does not reach the claim")
	case step.Kind == certificate.List && n.enumerated():
		return nil, errors.New("the routes are listed already")
	}
	next := n
	next.routes = slices.Clone(n.routes)
	var entries, moves atomic.Int64 // the bytes that the types keep
	err = n.eachType(b, func(k int, share budget) (err error) {
		own := n.routes[k]
		switch {
		case entries.Load()+moves.Load() > b.bytes:
			return errMemory
		case n.enumerated():
			own.entries, err = n.scan(ctx, k, p)
		default:
			err = (&labeller{stepDuals: p, budget: share}).price(&n, k, step, &own)
		}
		if err != nil {
			return err
		}
		if entries.Add(routesBytes + int64(cap(own.entries))*2*entryBytes); slices.Contains(step.Types, k) {
			moves.Add(int64(cap(own.moves)) * moveBytes)
		}
		next.routes[k] = own
		return nil
	})
	if err = cmp.Or(b.spend(entries.Load()+moves.Load()), err); err != nil {
		return nil, err
	}
	next.memory, next.unshared = n.memory+n.unshared-entries.Load()-moves.Load(), entries.Load()
	switch {
	case step.Kind == certificate.Close:
		return nil, nil
	case step.Kind == certificate.List:
		next.listScale = step.Scale
	case n.enumerated():
		next.obeyed = n.decisions
	}
	return []node{next}, nil
}

// budget is the time and memory that a step has left.
type budget struct {
	ctx   context.Context
	bytes int64
}

var errMemory = errors.New("the step needs more than the memory limit")

// spend takes some bytes, and fails if memory or time has run out. With 0 bytes it only checks the limits.
func (b *budget) spend(bytes int64) error {
	if b.bytes -= bytes; b.bytes < 0 {
		return errMemory
	}
	return b.ctx.Err()
}
