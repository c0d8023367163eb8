package labelling

// gaugeMargin, times a limit, keeps the rounding of a difference from hiding a partner.
const gaugeMargin = 1e-9

// gauges show the other resources to the scan kernel, in the bits that a place's memory leaves
// free. Each resource gets a run of bits that fills as it is used, like a thermometer. A path that
// has used more therefore has every bit of one that has used less, and the kernel's test on
// memories passes over most labels that have used too much.
type gauges struct {
	resources []*resource
	// Each resource has width bits, from bit number first on.
	first, width int
}

func newGauges(resources []*resource, neighbours int) gauges {
	return gauges{resources, neighbours, (maxNeighbours - neighbours) / max(len(resources), 1)}
}

func (g *gauges) reading(r int, used float64) uint32 {
	level := int(min(max(used*g.resources[r].perLimit, 0), 1) * float64(g.width))
	return (1<<level - 1) << (g.first + r*g.width)
}

// filled gives the bits of a path.
func (g *gauges) filled(used []float64) (bits uint32) {
	for r := range used {
		bits |= g.reading(r, used[r])
	}
	return bits
}

// beyond gives bits that no path has which fits together with the given one.
func (g *gauges) beyond(used []float64) (bits uint32) {
	for r, resource := range g.resources {
		all := uint32(1<<g.width-1) << (g.first + r*g.width)
		bits |= all &^ g.reading(r, resource.limit*(1+gaugeMargin)-used[r])
	}
	return bits
}
