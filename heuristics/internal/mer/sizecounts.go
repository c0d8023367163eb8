package mer

// sizeCounts counts trips by size. Figure 5 sorts trips and vehicles and pairs them off. By Hall's theorem that
// succeeds exactly if, for every size, the trips that need at least that size are no more than the vehicles that
// have it. Counting tests that without sorting.
type sizeCounts struct {
	// all[s] counts the trips that need size s or a larger one, and merged[s] those among them
	// that have several customers.
	all, merged []int
}

func (t *sizeCounts) reset(sizes int) {
	t.all, t.merged = append(t.all[:0], make([]int, sizes)...), append(t.merged[:0], make([]int, sizes)...)
}

func (t *sizeCounts) add(size int, merged bool, count int) {
	for s := size; s < len(t.all); s++ {
		t.all[s] += count
		if merged {
			t.merged[s] += count
		}
	}
}

// fits reports whether the merged trips would be within the limits after a merge.
func (t *sizeCounts) fits(limits []limit, first, second, joined *trip) bool {
	for s := joined.size; s < len(limits); s++ {
		if t.merged[s]+1-count(first.merged() && first.size <= s)-count(second.merged() && second.size <= s) > limits[s].most {
			return false
		}
	}
	return true
}

// admits is fits with two more conditions, about trips of one customer too. A merge must not
// add to the trips that need a size of which there are too few vehicles. And it must leave
// enough light trips for the small vehicles that have to be used.
func (t *sizeCounts) admits(limits []limit, first, second, joined *trip) bool {
	light := t.all[len(limits)-1] // the trips that size s can carry
	for s, l := range limits {
		if s >= joined.size && s < min(first.size, second.size) && t.all[s] >= l.most {
			return false
		}
		lost := count(first.size >= s) + count(second.size >= s) - count(joined.size >= s)
		if lost > 0 && light-lost < l.least {
			return false
		}
		light = t.all[len(limits)-1] - t.all[s]
	}
	return t.fits(limits, first, second, joined)
}

// exceeds reports whether some trip would get no vehicle if merging stopped now.
func (t *sizeCounts) exceeds(limits []limit) bool {
	for s, l := range limits {
		if t.all[s] > l.most {
			return true
		}
	}
	return false
}

func count(condition bool) int {
	if condition {
		return 1
	}
	return 0
}
