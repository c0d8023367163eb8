package problem

import (
	"cmp"
	"math"
	"slices"
	"sync"

	"github.com/fleetbound/fleetbound/vrp"
)

// neighbourCache holds the longest lists asked for so far.
type neighbourCache struct {
	mu    sync.Mutex
	count int
	lists [][]int32
}

// Neighbours returns for each customer the min(count, N−1) nearest other customers, nearest
// first. It is indexed by place, and the depot's list is empty. Where distances are
// asymmetric, the shorter direction counts. The caller must not change the lists.
//
// It takes O(N log N) time from coordinates and O(N²) from a matrix, on the first call only.
func (p *Problem) Neighbours(count int) [][]int32 {
	count = max(0, min(count, p.N-1))
	cache := &p.neighbours
	cache.mu.Lock()
	defer cache.mu.Unlock()
	if count > cache.count {
		cache.count, cache.lists = count, p.findNeighbours(count)
	}
	lists := make([][]int32, p.N+1)
	for i := 1; i < len(cache.lists); i++ {
		lists[i] = cache.lists[i][:count:count]
	}
	return lists
}

func (p *Problem) findNeighbours(count int) [][]int32 {
	lists := make([][]int32, p.N+1)
	nearest := shortlist{places: make([]int32, 0, count), distances: make([]float64, 0, count)}
	if in := p.Instance; in.Distances != nil || len(in.Profiles) > 0 {
		for i := 1; i <= p.N; i++ {
			for j := 1; j <= p.N; j++ {
				if j != i {
					nearest.offer(int32(j), min(p.Dist(i, j), p.Dist(j, i)))
				}
			}
			lists[i] = nearest.take()
		}
		return lists
	}
	tree := make(kdTree, p.N)
	for i := range tree {
		tree[i] = site{at: embed(p.Instance, i+1), place: int32(i + 1)}
	}
	tree.arrange()
	for i := range tree {
		tree.search(&tree[i], &nearest)
		lists[tree[i].place] = nearest.take()
	}
	return lists
}

// shortlist keeps, in order, as many of the nearest places offered as it has capacity for.
// Ties go to the first offered, so that a longer list begins with the shorter one.
type shortlist struct {
	places    []int32
	distances []float64
}

func (s *shortlist) wants(distance float64) bool {
	return len(s.places) < cap(s.places) || distance < s.distances[len(s.places)-1]
}

func (s *shortlist) offer(place int32, distance float64) {
	if !s.wants(distance) {
		return
	}
	at := min(len(s.places), cap(s.places)-1)
	s.places, s.distances = s.places[:at+1], s.distances[:at+1]
	for ; at > 0 && s.distances[at-1] > distance; at-- {
		s.places[at], s.distances[at] = s.places[at-1], s.distances[at-1]
	}
	s.places[at], s.distances[at] = place, distance
}

func (s *shortlist) take() []int32 {
	places := slices.Clone(s.places)
	s.places, s.distances = s.places[:0], s.distances[:0]
	return places
}

// embed puts a place in space so that straight lines rank pairs as their distances do: on the
// globe, a chord grows with its arc.
func embed(in *vrp.Instance, place int) [3]float64 {
	point := in.Point(place)
	if in.Coordinates != vrp.Geographic {
		return [3]float64{point.X, point.Y}
	}
	sinLon, cosLon := math.Sincos(point.X * math.Pi / 180)
	sinLat, cosLat := math.Sincos(point.Y * math.Pi / 180)
	return [3]float64{cosLat * cosLon, cosLat * sinLon, sinLat}
}

// kdTree is a k-d tree without pointers: the middle site divides the others along its axis.
type kdTree []site

type site struct {
	at    [3]float64
	place int32
	axis  uint8
}

func (t kdTree) arrange() {
	if len(t) < 2 {
		return
	}
	axis, middle := t.widestAxis(), len(t)/2
	slices.SortFunc(t, func(a, b site) int { return cmp.Compare(a.at[axis], b.at[axis]) })
	t[middle].axis = axis
	t[:middle].arrange()
	t[middle+1:].arrange()
}

func (t kdTree) widestAxis() uint8 {
	widest, width := uint8(0), 0.0
	for axis := range uint8(3) {
		low, high := math.Inf(1), math.Inf(-1)
		for i := range t {
			low, high = min(low, t[i].at[axis]), max(high, t[i].at[axis])
		}
		if high-low > width {
			widest, width = axis, high-low
		}
	}
	return widest
}

// search offers every site that may be among the nearest to from, by squared distance.
func (t kdTree) search(from *site, nearest *shortlist) {
	if len(t) == 0 {
		return
	}
	middle := len(t) / 2
	root, near, far := &t[middle], t[:middle], t[middle+1:]
	across := from.at[root.axis] - root.at[root.axis]
	if across > 0 {
		near, far = far, near
	}
	near.search(from, nearest)
	if !nearest.wants(across * across) {
		return
	}
	if root.place != from.place {
		dx, dy, dz := from.at[0]-root.at[0], from.at[1]-root.at[1], from.at[2]-root.at[2]
		nearest.offer(root.place, dx*dx+dy*dy+dz*dz)
	}
	far.search(from, nearest)
}
