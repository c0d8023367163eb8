package plancheck

import "slices"

// hallViolator tries to match each claim to one of the resources that it lists, where resource i can serve room[i]
// claims. If that fails it returns the proof, by Hall's theorem: a set of claims that list only the scarce resources,
// and outnumber what those can serve.
func hallViolator(claims [][]int, room []int) (violator, scarce []int) {
	m := matching{claims: claims, room: room, holders: make([][]int, len(room)), exhausted: make([]bool, len(room))}
	for claim := range claims {
		// What a failed search has reached stays exhausted: no later claim can free it.
		if m.reached = nil; m.grant(claim) {
			for _, resource := range m.reached {
				m.exhausted[resource] = false
			}
		}
	}
	for resource, exhausted := range m.exhausted {
		if exhausted {
			scarce = append(scarce, resource)
		}
	}
	for claim, resources := range claims {
		if !slices.ContainsFunc(resources, func(resource int) bool { return !m.exhausted[resource] }) {
			violator = append(violator, claim)
		}
	}
	return violator, scarce
}

type matching struct {
	claims    [][]int
	room      []int
	holders   [][]int // the claims that each resource is granted to
	exhausted []bool
	reached   []int
}

// grant finds a resource for a claim, if need be along an augmenting path.
func (m *matching) grant(claim int) bool {
	for _, resource := range m.claims[claim] {
		if len(m.holders[resource]) < m.room[resource] {
			m.holders[resource] = append(m.holders[resource], claim)
			return true
		}
	}
	for _, resource := range m.claims[claim] {
		if m.exhausted[resource] {
			continue
		}
		m.exhausted[resource], m.reached = true, append(m.reached, resource)
		for at, holder := range m.holders[resource] {
			if m.grant(holder) {
				m.holders[resource][at] = claim
				return true
			}
		}
	}
	return false
}
