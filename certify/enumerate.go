package certify

import (
	"context"
	"maps"
	"slices"
	"strings"
)

// customers is a set: a character for each member, in order. It is small, and can key a map.
type customers string

func (c customers) has(customer int) bool { return strings.ContainsRune(string(c), rune(customer)) }

func (c customers) with(customer int) customers {
	for at, member := range c {
		if int(member) > customer {
			return c[:at] + customers(rune(customer)) + c[at:]
		}
	}
	return c + customers(rune(customer))
}

// entry stands for the routes of one type that serve a set of customers. None costs less than cost, and none is
// shorter than length.
type entry struct {
	visited customers
	cost    int64
	length  float64
}

const entryBytes = 32

// path is an elementary walk. The rank-1 cuts count on it with full memory.
type path struct {
	label
	entry
}

// enumerate returns entries for all true routes whose reduced cost is at most gap. It follows check, and extends the
// paths that a backward label can still complete, one stop at a time.
func (lb *labeller) enumerate(gap int64) ([]entry, error) {
	if _, err := lb.fixArcs(gap); err != nil {
		return nil, err
	}
	cheapest := map[customers]entry{}
	level := make([][]*path, len(lb.bit))
	level[0] = []*path{{lb.empty[0], entry{cost: lb.fixed}}}
	for levelBytes, count := int64(0), 1; count > 0; {
		next, before := make([][]*path, len(level)), lb.bytes
		count = 0
		for place := range level {
			paths, err := lb.extendPaths(level, place, gap)
			if err != nil {
				return nil, err
			}
			if place != 0 {
				next[place], count = paths, count+len(paths)
				continue
			}
			for _, p := range paths {
				if known, seen := cheapest[p.visited]; seen {
					p.cost, p.length = min(p.cost, known.cost), min(p.length, known.length)
				}
				cheapest[p.visited] = p.entry
			}
			before -= int64(len(paths)) * 2 * entryBytes // these stay
		}
		level, levelBytes, lb.bytes = next, before-lb.bytes, lb.bytes+levelBytes
	}
	entries := make([]entry, 0, len(cheapest))
	return slices.AppendSeq(entries, maps.Values(cheapest)), nil
}

// extendPaths extends paths, which are listed by their last place, to a place. Of two with the same customers, it
// drops one that is no better in any way; their cuts' remainders are the same.
func (lb *labeller) extendPaths(level [][]*path, place int, gap int64) (paths []*path, _ error) {
	bySet := map[customers][]*path{}
	noWorse := func(a, b *path) bool {
		return a.cost <= b.cost && a.length <= b.length && a.reduced <= b.reduced && a.earliness <= b.earliness && lb.usesNoMore(&a.label, &b.label)
	}
	for at := range lb.into[0][place] {
		a, closed := &lb.into[0][place][at], lb.addresses.stop(place) // to a path that has been there
		if slices.Contains(closed, int(a.from)) {
			closed = []int{place}
		}
	tails:
		for _, from := range level[a.from] {
			if err := lb.spend(0); err != nil {
				return nil, err
			} else if from.cost+a.cost > lb.ceiling || !lb.completes(&from.label, a, false, lb.completions(0), gap) || slices.ContainsFunc(closed, from.visited.has) {
				continue
			}
			waited := lb.current.reduced - from.reduced - a.reduced
			lb.visit(a.to)
			fresh := path{lb.current, entry{from.visited, from.cost + a.cost + waited, from.length + a.length}}
			if place != 0 {
				fresh.visited = from.visited.with(place)
			}
			var kept *path
			for _, other := range bySet[fresh.visited] {
				if noWorse(other, &fresh) {
					continue tails
				} else if noWorse(&fresh, other) {
					kept = other
				}
			}
			if kept == nil {
				kept = &path{}
				paths, bySet[fresh.visited] = append(paths, kept), append(bySet[fresh.visited], kept)
			}
			l, err := lb.copyCurrent()
			if err != nil {
				return nil, err
			}
			*kept = path{l, fresh.entry}
		}
	}
	return paths, nil
}

// scan makes sure that no entry of a type that obeys the decisions has a negative reduced cost, and
// returns those with one of at most gap.
func (n *node) scan(ctx context.Context, k int, p *stepDuals) ([]entry, error) {
	kept, s, charges := []entry{}, newScanner(p, n.listScale), n.newTripCharges(p.usage[k])
entries:
	for _, e := range n.routes[k].entries {
		if ctx.Err() != nil {
			return nil, ctx.Err()
		}
		for d := n.decisions; d != n.obeyed; d = d.before {
			if d.bansEntry(k, e.visited) {
				continue entries
			}
		}
		if reduced := s.reducedCost(k, e) + charges.onEntry(e); reduced < 0 {
			return nil, errNegative
		} else if reduced <= p.gap {
			kept = append(kept, e)
		}
	}
	return kept, nil
}

// scanner prices entries.
type scanner struct {
	*stepDuals
	shift   int
	sums    []int32 // by cut
	touched []uint16
}

func newScanner(p *stepDuals, listScale int) *scanner {
	return &scanner{stepDuals: p, shift: listScale - p.scale, sums: make([]int32, len(p.cuts))}
}

func (s *scanner) reducedCost(k int, e entry) int64 {
	reduced, touched := e.cost>>s.shift-s.perRoute[k], s.touched[:0]
	for _, i := range e.visited {
		reduced -= s.customer[i]
		for _, term := range s.terms[i] {
			if s.sums[term.cut] == 0 {
				touched = append(touched, term.cut)
			}
			s.sums[term.cut] += int32(term.value)
		}
	}
	for _, at := range touched {
		if t := &s.cuts[at]; t.touch != nil {
			reduced -= t.touch[k]
		} else if s.sums[at] >= int32(t.denominator) {
			reduced -= t.dual * int64(s.sums[at]/int32(t.denominator))
		}
		s.sums[at] = 0
	}
	s.touched = touched
	return reduced
}
