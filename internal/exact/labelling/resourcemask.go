package labelling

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
	// Each resource has width bits, from bit number first on.
	first, width int
}

func newResourceMask(g *graph, neighbours int) resourceMask {
	resources := g.secondary[g.firstLimited:]
	return resourceMask{resources, g.firstLimited, neighbours, (maxNeighbours - neighbours) / max(len(resources), 1)}
}

func (m *resourceMask) bitsOf(r int, used float64) uint32 {
	level := int(min(max(used*m.resources[r].perLimit, 0), 1) * float64(m.width))
	return (1<<level - 1) << (m.first + r*m.width)
}

// of returns the mask of a label's consumptions.
func (m *resourceMask) of(used []float64) (bits uint32) {
	for r := range m.resources {
		bits |= m.bitsOf(r, used[m.skipped+r])
	}
	return bits
}

// incompatibleWith returns bits that a label can have only if it exceeds a limit together with these consumptions.
func (m *resourceMask) incompatibleWith(used []float64) (bits uint32) {
	for r, resource := range m.resources {
		all := uint32(1<<m.width-1) << (m.first + r*m.width)
		bits |= all &^ m.bitsOf(r, resource.limit*(1+maskMargin)-used[m.skipped+r])
	}
	return bits
}
