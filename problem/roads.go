package problem

import (
	"math"
	"slices"

	"github.com/fleetbound/fleetbound/vrp"
)

// maxMatrixPlaces is the size up to which distances are tabulated (50 MB). Past it they are
// computed on demand, so that memory does not grow with n².
const maxMatrixPlaces = 2500

// Roads has one vehicle type's distances and travel times. Place 0 is the type's start when it is left, and the
// type's end when it is reached. On open routes the way to the end is 0. Where there is no road, both are +Inf.
type Roads struct {
	model vrp.Roads
	open  bool
	// durations says that travel times have a matrix of their own. Otherwise they are pace × distance.
	durations bool
	pace      float64
	// matrix is nil or shared by the types of one profile. Its depot is that of the first of them.
	matrix     []float64
	stride     int
	otherDepot bool
}

// Dist is the distance from one place to another.
func (r *Roads) Dist(i, j int) float64 {
	if r.stride == 0 || r.otherDepot && (i == 0 || j == 0) {
		return r.measure(i, j)
	}
	return r.matrix[i*r.stride+j]
}

// Time is the travel time from one place to another.
func (r *Roads) Time(i, j int) float64 {
	if !r.durations || i == j || j == 0 && r.open {
		return r.Dist(i, j) * r.pace
	}
	return r.model.TravelTime(r.places(i, j))
}

// Back returns the distance and the travel time from a customer to the start, where the vehicle reloads.
func (r *Roads) Back(i int) (distance, time float64) {
	if r.EndsAtStart() {
		return r.Dist(i, 0), r.Time(i, 0)
	}
	return r.model.Distance(i, r.model.Start), r.model.TravelTime(i, r.model.Start)
}

// EndsAtStart reports whether a day ends where it starts.
func (r *Roads) EndsAtStart() bool { return r.model.End == r.model.Start }

// HasDurations reports whether the travel times are more than a multiple of the distances.
func (r *Roads) HasDurations() bool { return r.durations }

// measure is kept out of line so that Dist is small enough to inline.
//
//go:noinline
func (r *Roads) measure(i, j int) float64 {
	if i == j || j == 0 && r.open {
		return 0
	}
	return r.model.Distance(r.places(i, j))
}

// places returns the model's numbers for the two ends of an arc.
func (r *Roads) places(i, j int) (from, to int) {
	if i == 0 {
		i = r.model.Start
	}
	if j == 0 {
		j = r.model.End
	}
	return i, j
}

// layOutRoads gives each type its Roads, and the problem its distances.
func (p *Problem) layOutRoads() {
	type network struct {
		profile    string
		start, end int
	}
	in, seen, first := p.Instance, map[network]bool{}, map[string]*Roads{}
	p.Symmetric, p.SharedRoads = !in.OpenRoutes, true
	for k := range p.Types {
		t, name := &p.Types[k], in.VehicleTypes[k].Profile
		profile := in.Profiles[name]
		if profile.Distances == nil && profile.Durations == nil {
			name = ""
		}
		r := &Roads{model: in.Roads(k), open: in.OpenRoutes, durations: in.Durations != nil || profile.Durations != nil, pace: t.Pace}
		if t.Roads = r; first[name] == nil {
			first[name], p.profiles = r, append(p.profiles, r)
			p.Symmetric = p.Symmetric && isSymmetric(profile.Distances, in.Distances) && isSymmetric(profile.Durations, in.Durations)
			if p.N < maxMatrixPlaces {
				first[name].matrix, first[name].stride = tabulate(p.N, r.measure), p.N+1
			}
		}
		r.matrix, r.stride = first[name].matrix, first[name].stride
		r.otherDepot = r.model.Start != first[name].model.Start || r.model.End != first[name].model.End
		if key := (network{name, r.model.Start, r.model.End}); !seen[key] {
			seen[key], p.networks = true, append(p.networks, r)
		}
		p.Symmetric = p.Symmetric && r.EndsAtStart()
		p.SharedRoads = len(p.networks) == 1 && p.SharedRoads && (t.MaxTrips == 1 || r.EndsAtStart())
	}
	p.matrix, p.stride = p.profiles[0].matrix, p.profiles[0].stride
	if !p.SharedRoads && p.matrix != nil {
		p.matrix = tabulate(p.N, p.measure)
	}
}

// isSymmetric looks at the first of the matrices that is not nil.
func isSymmetric(matrices ...[][]float64) bool {
	at := slices.IndexFunc(matrices, func(matrix [][]float64) bool { return matrix != nil })
	for i := 0; at >= 0 && i < len(matrices[at]); i++ {
		for j, entry := range matrices[at][i][:i] {
			if entry != matrices[at][j][i] {
				return false
			}
		}
	}
	return true
}

func tabulate(n int, measure func(i, j int) float64) []float64 {
	matrix := make([]float64, 0, (n+1)*(n+1))
	for i := range n + 1 {
		for j := range n + 1 {
			matrix = append(matrix, measure(i, j))
		}
	}
	return matrix
}

// Dist is the distance driven between two places, or +Inf if there is no road. On open routes the way home is 0,
// so a solver that copes with asymmetric distances needs no other case for them. Without SharedRoads, it is the
// least that any type drives there.
func (p *Problem) Dist(i, j int) float64 {
	if p.stride == 0 {
		return p.measure(i, j)
	}
	return p.matrix[i*p.stride+j]
}

// Matrix returns Dist as a row-major table of N+1 rows, or nil where the problem is too
// large to have one. The caller must not change it.
func (p *Problem) Matrix() []float64 { return p.matrix }

//go:noinline
func (p *Problem) measure(i, j int) float64 {
	if p.SharedRoads {
		return p.profiles[0].measure(i, j)
	}
	least, choices := math.Inf(1), p.profiles
	if i == 0 || j == 0 {
		choices = p.networks
	}
	for _, r := range choices {
		if least = min(least, r.Dist(i, j)); i != 0 && j == 0 && p.reloads {
			back, _ := r.Back(i)
			least = min(least, back)
		}
	}
	return least
}
