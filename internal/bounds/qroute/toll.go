package qroute

// A walk earns a cut's price each time that it enters the cut's set. The tables count that in another way, which
// leaves no arc a negative cost: each customer in the set earns the price, and each arc within it pays it as a toll.

// toll is paid on each arc between two of some places.
type toll struct {
	places []int
	amount float64
}

// tollWork is the work of one arc in a block that has tolls.
const tollWork = 2

// charge gives the blocks that have tolls their own rows, with the whole cost of each arc. It returns its work.
func (g *graph) charge(rate float32, tolls []toll) (work float64) {
	members, tollsOf := make([][]int32, len(tolls)), make([][]int32, len(g.places))
	for at, t := range tolls {
		for _, i := range t.places {
			members[at], tollsOf[g.number[i]] = append(members[at], g.number[i]), append(tollsOf[g.number[i]], int32(at))
		}
		work += float64(len(t.places) * len(t.places))
	}
	regionOf := make([]int32, len(g.places))
	for at := range regionOf {
		regionOf[at] = int32(at / g.regionSize)
	}
	sums, tolled, used := make([][lanes]float64, len(g.places)), make([]bool, len(g.places)/g.regionSize), 0
	for cell, blocks := range g.blocks {
		clear(tolled)
		for lane := range lanes {
			for _, at := range tollsOf[cell*lanes+lane] {
				amount := tolls[at].amount
				for _, from := range members[at] {
					sums[from][lane] += amount
					tolled[regionOf[from]] = true
				}
			}
		}
		for at := range blocks {
			b := &blocks[at]
			if b.costs = nil; !tolled[b.region] {
				continue
			}
			if used == len(g.spareRows) {
				g.spareRows = append(g.spareRows, make([]row, g.regionSize))
			}
			b.costs, b.cheapest, used = g.spareRows[used], infinity, used+1
			work += tollWork * float64(g.regionSize*lanes)
			lengths := b.rows
			if lengths == nil {
				lengths = g.measured(cell, b)
			}
			for from := range b.costs {
				sum := &sums[int(b.region)*g.regionSize+from]
				for lane, length := range &lengths[from] {
					cost := rate*length + float32(sum[lane])
					if b.costs[from][lane] = cost; cost < b.cheapest {
						b.cheapest = cost
					}
				}
				*sum = [lanes]float64{}
			}
		}
	}
	return work
}
