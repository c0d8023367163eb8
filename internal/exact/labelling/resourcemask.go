package labelling

// maskMargin, times a limit, keeps the rounding of a difference from hiding a partner.
const maskMargin = 1e-9

// resourceMask show the other resources to the scan kernel, in the bits that a place's memory leaves
// free. Each resource gets a run of bits that fills as it is used, like a thermometer. A path that
// has used more therefore has every bit of one that has used less, and the kernel's test on
// memories passes over most labels that have used too much.
type resourceMask struct {
	resources []*resource
	// Each resource has width bits, from bit number first on.
	first, width int
}

func newResourceMask(resources []*resource, neighbours int) resourceMask {
	return resourceMask{resources, neighbours, (maxNeighbours - neighbours) / max(len(resources), 1)}
}

func (m *resourceMask) bitsOf(r int, used float64) uint32 {
	level := int(min(max(used*m.resources[r].perLimit, 0), 1) * float64(m.width))
	return (1<<level - 1) << (m.first + r*m.width)
}

// of gives the bits of a path.
func (m *resourceMask) of(used []float64) (bits uint32) {
	for r := range used {
		bits |= m.bitsOf(r, used[r])
	}
	return bits
}

// incompatibleWith gives bits that no path has which fits together with the given one.
func (m *resourceMask) incompatibleWith(used []float64) (bits uint32) {
	for r, resource := range m.resources {
		all := uint32(1<<m.width-1) << (m.first + r*m.width)
		bits |= all &^ m.bitsOf(r, resource.limit*(1+maskMargin)-used[r])
	}
	return bits
}
