package certify

import (
	"cmp"
	"errors"
	"slices"

	"github.com/fleetbound/fleetbound/internal/certificate"
)

// labeller prices one type's walks by bidirectional labelling. The walks are ng-routes: they may visit a customer
// again once they have forgotten it, so they include every true route.
type labeller struct {
	*stepDuals
	graph
	budget
	// sides has the labels at each place, forward and backward, or only forward where the graph is symmetric.
	sides [][]vertexLabels
	// current is the label that is being built, and remainder has its remainder in each cut.
	current   label
	remainder []uint8
	// coarse is set while the labels keep to only some of the resources.
	coarse bool
	// made counts the labels of this run. mostLabels, unless it is 0, limits them.
	made, mostLabels int
}

// price does a step for one type, and notes what it learns of the type's routes.
func (lb *labeller) price(n *node, k int, step *certificate.Step, known *routes) (err error) {
	gap := int64(-1)
	if step.Kind == certificate.List || step.Kind == certificate.Narrow && slices.Contains(step.Types, k) {
		gap = max(gap, lb.gap)
	}
	switch err = lb.check(n, k, step, gap); {
	case err != nil:
	case step.Kind == certificate.List:
		known.moves = nil
		known.entries, err = lb.enumerate(lb.gap)
	case step.Kind == certificate.Narrow && slices.Contains(step.Types, k):
		known.moves, err = lb.fixArcs(lb.gap)
	}
	return err
}

// completions returns the labels that complete those of a side.
func (lb *labeller) completions(side int) []vertexLabels { return lb.sides[len(lb.sides)-1-side] }

func (lb *labeller) midpoint() int64 { return (lb.resources[0].limit + 1) / 2 }

var (
	errNegative   = errors.New("a route has a negative reduced cost")
	errEndless    = errors.New("a walk goes round for too long")
	errManyLabels = errors.New("the run has made all the labels that it may")
)

// firstLabels limits the labels of a run in the first turn. It affects only speed; tests lower it.
var firstLabels = 50_000

// coarseOutcome is how a turn of coarse runs ended.
type coarseOutcome int

const (
	finished coarseOutcome = iota // More labels would not help, so the full run must decide.
	cutShort                      // A run reached its limit on labels.
	settled                       // No walk is negative, and no labels are wanted.
)

// check makes sure that no walk has a negative reduced cost, and leaves the labels of the walks whose reduced cost is at
// most gap. With many resources it first keeps to only a few. That admits more walks, so it settles the matter if none of
// them is negative. Otherwise a label is later kept only if one of those coarser labels completes it within the gap.
func (lb *labeller) check(n *node, k int, step *certificate.Step, gap int64) error {
	if err := lb.build(n, k, step); err != nil {
		return err
	}
	all, sides := lb.resources, 2
	if !n.windows && !slices.ContainsFunc(all, func(r resource) bool { return r.role >= peakFromStart }) &&
		slices.EqualFunc(lb.into[0], lb.into[1], func(a, b []arc) bool { return slices.EqualFunc(a, b, arc.isLike) }) {
		sides = 1
	}
	// A coarse run can need far more labels than the full one. So the two take turns, with more labels each time.
	const growth, unlimited = 8, 0
	for most, bytes := firstLabels, lb.bytes; ; most *= growth {
		lb.bytes = bytes
		coarser, outcome, err := lb.labelCoarsely(all, sides, gap, most)
		if err != nil || outcome == settled {
			return err
		}
		lb.resources, lb.coarse = all, false
		if outcome == finished {
			return lb.labelAndJoin(sides, coarser, gap, unlimited)
		}
		if err = lb.labelAndJoin(sides, coarser, gap, most); err == nil || errors.Is(err, errNegative) {
			lb.mostLabels = unlimited // Fixing arcs and enumerating come next, and must finish.
			return err
		}
	}
}

// labelCoarsely makes the coarse runs, each with at most so many labels. It returns the labels of the last that finished.
func (lb *labeller) labelCoarsely(all []resource, sides int, gap int64, most int) (coarser [][]vertexLabels, outcome coarseOutcome, err error) {
	lb.resources = all
	for _, count := range lb.coarseCounts() {
		lb.resources, lb.coarse = all[:count], true
		if err = lb.labelAndJoin(sides, coarser, gap, most); err == nil && gap < 0 {
			return nil, settled, nil
		} else if err == nil || errors.Is(err, errNegative) {
			_, err = lb.fixArcs(gap)
		}
		switch {
		case err == nil:
			coarser = lb.sides
		case errors.Is(err, errManyLabels):
			outcome = cutShort
		case !errors.Is(err, errEndless): // a later resource may end that walk
			return nil, outcome, err
		}
	}
	return coarser, outcome, nil
}

// coarseCounts says how many of the first resources each coarse run keeps to. It affects only speed.
func (g *graph) coarseCounts() []int {
	switch {
	case g.basic == 0 || len(g.resources) < g.basic+2:
		return nil
	case g.basic > 1 && g.resources[0].role == timeOfDay:
		return []int{1, g.basic}
	}
	return []int{g.basic}
}

// labelAndJoin extends labels from both ends to the midpoint of the main resource. Each route is then no cheaper than two
// labels and an arc between them, which crosses the midpoint or ends at the depot. It fails if one of those is negative.
func (lb *labeller) labelAndJoin(sides int, coarser [][]vertexLabels, gap int64, mostLabels int) error {
	const vertexBytes = 2 * 32 << bucketBits
	if err := lb.spend(int64(len(lb.bit)) * vertexBytes); err != nil {
		return err
	}
	lb.remainder, lb.sides = make([]uint8, len(lb.cuts)), make([][]vertexLabels, sides)
	lb.current, lb.made, lb.mostLabels = label{use: make([]int64, len(lb.resources))}, 0, mostLabels
	for side := range lb.sides {
		empty := lb.empty[side]
		empty.use, lb.sides[side] = empty.use[:len(lb.resources)], newVertexLabels(len(lb.bit), lb.resources[0].limit)
		lb.sides[side][0].add(&empty)
		if err := lb.grow(side, -1, lb.midpoint(), func(from *label, a *arc) bool {
			if coarser == nil {
				return lb.extend(from, a, true)
			}
			return lb.completes(from, a, true, coarser[sides-1-side], gap)
		}); err != nil {
			return err
		}
	}
	for place, arcs := range lb.into[0] {
		for at := range arcs {
			a := &arcs[at]
			for _, from := range lb.sides[0][a.from].labels {
				if (place == 0 || from.mainUseAfter(a) > lb.midpoint()) && lb.completes(from, a, true, lb.completions(0), -1) {
					return errNegative
				}
			}
			if err := lb.spend(0); err != nil {
				return err
			}
		}
	}
	return nil
}

// grow makes the labels whose use of the main resource is above after and at most upTo, by the given extension. It
// goes a bucket at a time, so that labels tend to come after those that dominate them.
func (lb *labeller) grow(side int, after, upTo int64, extend func(from *label, a *arc) bool) error {
	vertices, done := lb.sides[side], make([][]int, len(lb.bit))
	for place := range done {
		done[place] = make([]int, len(lb.into[side][place]))
	}
	for reach := after; ; {
		grown := false
		for place := 1; place < len(vertices); place++ {
			var fresh []*label
			for at := range lb.into[side][place] {
				a, next := &lb.into[side][place][at], &done[place][at]
				for waiting := vertices[a.from].labels; *next < len(waiting) && lb.ctx.Err() == nil; *next++ {
					use := waiting[*next].mainUseAfter(a)
					if use > reach && reach < upTo {
						break
					}
					if use <= after || use > upTo || !extend(waiting[*next], a) {
						continue
					}
					if lb.visit(a.to); !lb.dominated(&vertices[place]) {
						l, err := lb.copyCurrent()
						if err != nil {
							return err
						}
						fresh = append(fresh, &l)
					}
				}
			}
			if err := lb.storeUndominated(fresh, &vertices[place]); err != nil {
				return err
			}
			grown = grown || len(fresh) > 0
		}
		if !grown && reach == upTo {
			return nil
		} else if !grown {
			reach = min(reach+1<<vertices[0].shift, upTo)
		}
	}
}

// storeUndominated stores those of the new labels that no other dominates.
func (lb *labeller) storeUndominated(fresh []*label, s *vertexLabels) error {
	slices.SortFunc(fresh, func(a, b *label) int {
		return cmp.Or(cmp.Compare(a.mainUse, b.mainUse), cmp.Compare(a.reduced, b.reduced))
	})
	for _, l := range fresh {
		if lb.setCurrent(l); lb.ctx.Err() != nil || lb.dominated(s) {
			lb.bytes += l.bytes()
		} else {
			s.add(l)
		}
	}
	return lb.spend(0)
}

// fixArcs returns the moves of the walks whose reduced cost is at most gap, and drops the other forward arcs. It
// follows check.
func (lb *labeller) fixArcs(gap int64) ([]move, error) {
	for side := range lb.sides {
		if err := lb.grow(side, lb.midpoint(), lb.resources[0].limit, func(from *label, a *arc) bool { return lb.completes(from, a, true, lb.completions(side), gap) }); err != nil {
			return nil, err
		}
	}
	moves := []move{}
	for place, arcs := range lb.into[0] {
		lb.into[0][place] = slices.DeleteFunc(arcs, func(a arc) bool {
			return !slices.ContainsFunc(lb.sides[0][a.from].labels, func(from *label) bool { return lb.completes(from, &a, true, lb.completions(0), gap) })
		})
		for _, a := range lb.into[0][place] {
			moves = append(moves, a.move)
		}
		if err := lb.spend(0); err != nil {
			return nil, err
		}
	}
	slices.SortStableFunc(moves, func(a, b move) int { return cmp.Compare(a.from, b.from) })
	return moves, nil
}
