package labelling

import "math"

// maskMargin, times a limit, keeps the rounding of a difference from hiding a completion.
const maskMargin = 1e-9

// resourceMask lets the vector kernel test the secondary resources roughly, in the bits that a vertex's ng-memory
// leaves free. Each resource gets a run of bits, which holds its consumption in unary. A label that has consumed more
// then has every bit of one that has consumed less, so the kernel's subset test on ng-memories also rejects most
// labels that have consumed too much.
type resourceMask struct {
	// resources are those that have a limit. A label has skipped others before them.
	resources []*resource
	skipped   int
	place     int
	// Each resource has width bits, from bit number first on.
	first, width int
}

func newResourceMask(g *graph, place, neighbours int) resourceMask {
	resources := g.secondary[g.firstLimited:]
	return resourceMask{resources, g.firstLimited, place, neighbours, (maxNeighbours - neighbours) / max(len(resources), 1)}
}

// maskRange is the consumptions at one vertex that the bits tell apart: from least to least + 1/perUnit.
type maskRange struct{ least, perUnit float64 }

// setMaskRanges follows toFinish. The time of day gets each vertex's window, as far as that lies in the span of all.
func (r *resource) setMaskRanges(customers []int) {
	for d := range r.maskRanges {
		r.maskRanges[d] = make([]maskRange, len(r.atPlace))
	}
	first, last := r.windowSpan(customers)
	for _, i := range customers {
		from, to := max(first, r.toFinish[backward][i]), min(last, r.limit-r.toFinish[forward][i])
		if !(from < to) || r.role != timeOfDay {
			r.maskRanges[forward][i], r.maskRanges[backward][i] = maskRange{0, r.perLimit}, maskRange{0, r.perLimit}
			continue
		}
		perUnit := min(1/(to-from), math.MaxFloat32)
		r.maskRanges[forward][i], r.maskRanges[backward][i] = maskRange{from, perUnit}, maskRange{r.limit - to, perUnit}
	}
}

func (m *resourceMask) bitsOf(r int, d direction, used float64) uint32 {
	span, level := m.resources[r].maskRanges[d][m.place], 0
	if share := (used - span.least) * span.perUnit; share >= 1 {
		level = m.width
	} else if share > 0 {
		level = int(share * float64(m.width))
	}
	return (1<<level - 1) << (m.first + r*m.width)
}

// of returns the mask of a label's consumptions.
func (m *resourceMask) of(d direction, used []float64) (bits uint32) {
	for r := range m.resources {
		bits |= m.bitsOf(r, d, used[m.skipped+r])
	}
	return bits
}

// incompatibleWith returns bits that a label of a direction can have only if it exceeds a limit together with these
// consumptions.
func (m *resourceMask) incompatibleWith(d direction, used []float64) (bits uint32) {
	for r, resource := range m.resources {
		all := uint32(1<<m.width-1) << (m.first + r*m.width)
		bits |= all &^ m.bitsOf(r, d, resource.limit*(1+maskMargin)-used[m.skipped+r])
	}
	return bits
}
