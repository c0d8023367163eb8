package tree

import (
	"cmp"
	"container/heap"
	"math"
)

// queue is a heap of the open nodes. Of equal nodes the oldest comes first, so that runs are repeatable.
type queue[T any] struct {
	entries    []entry[T]
	depthFirst bool
	// bytes is the memory that the nodes hold, and added counts all that were ever added.
	bytes, added int
}

type entry[T any] struct {
	Node[T]
	number int
}

func (q *queue[T]) add(n Node[T]) {
	heap.Push(q, entry[T]{n, q.added})
	q.bytes, q.added = q.bytes+n.Bytes, q.added+1
}

// take removes the node with the least bound, or else the deepest.
func (q *queue[T]) take(depthFirst bool) Node[T] {
	if depthFirst != q.depthFirst {
		q.depthFirst = depthFirst
		heap.Init(q)
	}
	n := heap.Pop(q).(entry[T]).Node
	q.bytes -= n.Bytes
	return n
}

// leastBound is +Inf if the queue is empty.
func (q *queue[T]) leastBound() float64 {
	least := math.Inf(1)
	for _, e := range q.entries {
		least = min(least, e.Bound)
		if !q.depthFirst {
			break // the top of the heap has the least
		}
	}
	return least
}

// The methods below are for package heap.

func (q *queue[T]) Less(i, j int) bool {
	a, b := &q.entries[i], &q.entries[j]
	if q.depthFirst {
		return cmp.Or(b.Depth-a.Depth, a.number-b.number) < 0
	}
	return cmp.Or(cmp.Compare(a.Bound, b.Bound), a.number-b.number) < 0
}

func (q *queue[T]) Len() int      { return len(q.entries) }
func (q *queue[T]) Swap(i, j int) { q.entries[i], q.entries[j] = q.entries[j], q.entries[i] }
func (q *queue[T]) Push(e any)    { q.entries = append(q.entries, e.(entry[T])) }

func (q *queue[T]) Pop() any {
	last := len(q.entries) - 1
	e := q.entries[last]
	q.entries[last] = entry[T]{} // so that the node's memory can be freed
	q.entries = q.entries[:last]
	return e
}
