package mer

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/fleetbound/fleetbound/internal/testing/instances"
	"github.com/fleetbound/fleetbound/problem"
	"github.com/fleetbound/fleetbound/vrp"
)

func TestSavingsComeLargestFirst(t *testing.T) {
	got := wholeTask(instances.LayOut(t, twoPairs(vrp.VehicleType{Capacity: 10}))).savings
	if want := []link{{1, 2}, {3, 4}, {1, 3}, {1, 4}, {2, 3}, {2, 4}}; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestShuffleIsGeometric(t *testing.T) {
	sorted := make([]link, 40)
	for i := range sorted {
		sorted[i].from = uint16(i)
	}
	if got := newShuffler(rand.NewPCG(1, 1), 1).shuffled(sorted); !slices.Equal(got, sorted) {
		t.Errorf("a bias of 1 changed the order: %v", got)
	}
	const draws = 20_000
	s, firsts := newShuffler(rand.NewPCG(1, 1), 0.25), make([]float64, len(sorted))
	for range draws {
		links := s.shuffled(sorted)
		firsts[links[0].from]++
		if slices.SortFunc(links, func(a, b link) int { return int(a.from) - int(b.from) }); !slices.Equal(links, sorted) {
			t.Fatalf("a link is lost: %v", links)
		}
	}
	for k, want := range []float64{1.0 / 4, 3.0 / 16, 9.0 / 64, 27.0 / 256} {
		if got := firsts[k] / draws; math.Abs(got-want) > 0.01 {
			t.Errorf("link %d came first in %v of the draws, want %v", k, got, want)
		}
	}
}

// Figure 5, done as it is printed, must agree with the counts.
func TestSizeCountsAgreeWithSortingAndPairing(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	capacities := []int64{9, 9, 6, 4, 4, 4}
	types := []vrp.VehicleType{{Capacity: 4, MaxCount: new(3)}, {Capacity: 9, MaxCount: new(2)}, {Capacity: 6, MaxCount: new(1)}}
	f := wholeTask(instances.LayOut(t, town(types, slices.Repeat([][3]float64{{1, 1, 1}}, 30)...))).fleet
	paired := func(loads []int64) bool {
		slices.Sort(loads)
		slices.Reverse(loads)
		return slices.CompareFunc(loads, capacities[:len(loads)], func(load, capacity int64) int { return count(load > capacity) }) == 0
	}
	verdicts := map[bool]int{}
	for range 2000 {
		var counts sizeCounts
		counts.reset(len(f.sizes))
		loads, trips := make([]int64, 6), make([]trip, 6)
		for i := range loads {
			loads[i] = 1 + rng.Int64N(7)
			trips[i] = trip{stops: []int{1, 2}, size: f.size(loads[i])}
			counts.add(trips[i].size, true, 1)
		}
		load := loads[0] + loads[1]
		after := append([]int64{load}, loads[2:]...)
		if load > 9 || !paired(loads) {
			continue
		}
		got := counts.admits(f.limits[oneTrip], &trips[0], &trips[1], &trip{size: f.size(load)})
		if verdicts[got]++; got != paired(after) {
			t.Fatalf("loads %v after the merge: got %v", after, got)
		}
	}
	if verdicts[true] == 0 || verdicts[false] == 0 {
		t.Errorf("the verdicts were all alike: %v", verdicts)
	}
}

func TestTwoOptLeavesNoReversalThatPays(t *testing.T) {
	for seed := range uint64(100) {
		p := instances.LayOut(t, instances.Random(rand.New(rand.NewPCG(seed, 3)), 9))
		stops, junction := wholeTask(p).customers, 1+int(seed%8)
		twoOpt(t.Context(), p, stops[:junction])
		twoOpt(t.Context(), p, stops[junction:])
		twoOptAcross(t.Context(), p, stops, junction)
		for j := range stops {
			for i := range j {
				other := slices.Clone(stops)
				if slices.Reverse(other[i : j+1]); p.Length(problem.Route{Stops: other}) < p.Length(problem.Route{Stops: stops})*(1-1e-9) {
					t.Fatalf("seed %d: %v is shorter than %v", seed, other, stops)
				}
			}
		}
	}
}

func TestCacheKeepsTheShortestOrder(t *testing.T) {
	p := instances.LayOut(t, town([]vrp.VehicleType{{Capacity: 9}}, [3]float64{1}, [3]float64{2}, [3]float64{3}, [3]float64{4}, [3]float64{5}))
	c := newCache(p, 8)
	for _, step := range []struct{ given, want []int }{
		{[]int{3, 1, 4, 2}, []int{3, 1, 4, 2}}, // 12 long
		{[]int{1, 2, 3, 4}, []int{1, 2, 3, 4}}, // 8 long
		{[]int{3, 1, 5, 2}, []int{3, 1, 5, 2}},
		{[]int{3, 1, 4, 2}, []int{1, 2, 3, 4}},
		{[]int{2, 3, 4, 5}, []int{2, 3, 4, 5}}, // overflows
		{[]int{3, 1, 4, 2}, []int{3, 1, 4, 2}},
	} {
		if c.improve(step.given); !slices.Equal(step.given, step.want) {
			t.Errorf("got %v, want %v", step.given, step.want)
		}
	}
}

// Customer 5 fits beside neither pair. It can displace only 2, who fits beside 3 and 4.
func TestALeftoverDisplacesALighterCustomer(t *testing.T) {
	in := town([]vrp.VehicleType{{Capacity: 10, MaxCount: new(2)}},
		[3]float64{30, 0, 6}, [3]float64{-30, 0, 2}, [3]float64{-10, 0, 4}, [3]float64{-20, 0, 4}, [3]float64{5, 0, 4})
	plan, ok := wholeTask(instances.LayOut(t, in)).fleet.insertAll(t.Context(), problem.Plan{{Stops: []int{1, 2}}, {Stops: []int{3, 4}}}, []int{5})
	if diff := cmp.Diff(problem.Plan{{Stops: []int{1, 5}}, {Stops: []int{3, 2, 4}}}, plan); !ok || diff != "" {
		t.Errorf("found %v; -want +got:\n%s", ok, diff)
	}
}

func TestSplittingUncrossesTwoTrips(t *testing.T) {
	p := instances.LayOut(t, twoPairs(vrp.VehicleType{Capacity: 10}))
	crossed := solution{days: problem.Plan{{Stops: []int{1, 3}}, {Stops: []int{2, 4}}}, cost: 80 + 120}
	if got := newSearch(p, usual, 0, problem.NewIncumbent(p, nil)).split(t.Context(), crossed); got.cost != 120 {
		t.Errorf("%v costs %v, want 120", got.days, got.cost)
	}
}
