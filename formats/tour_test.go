package formats

import (
	"testing"

	"github.com/fleetbound/fleetbound/vrp"
)

func wantTours(t *testing.T, text string, in *vrp.Instance, want ...[]int) PlanFile {
	t.Helper()
	file, err := planFrom(text, in)
	if err != nil {
		t.Fatal(err)
	}
	var got [][]int
	for _, route := range file.Plan.Routes {
		got = append(got, route.Customers)
	}
	wantEqual(t, got, want)
	return file
}

func TestTour(t *testing.T) {
	in := mustRead(t, sample(t, "five.tsp"))
	file := wantTours(t, sample(t, "five.tour"), in, []int{2, 3, 1, 4})
	wantEqual(t, file.ClaimedCost, new(150.0))
	wantEqual(t, in.Check(file.Plan).Cost, 150)
	wantEqual(t, in.Check(file.Plan).Feasible(), true)
	for _, text := range []string{
		"TOUR_SECTION\n4 2 5 1 3 -1 -1", // from any city
		"tour_section : 4 2 5 1 3 4",    // closed
		"TOUR_SECTION\n0 2 3 1 4\nEOF",  // from 0
	} {
		wantTours(t, text, in, []int{2, 3, 1, 4})
	}
}

func TestToursOfSeveralRoutes(t *testing.T) {
	in := mustRead(t, sample(t, "five.tsp", "EOF", "SALESMEN : 2\nDEPOT_SECTION\n4"))
	for _, text := range []string{
		"COMMENT : Cost = 0_240\nDIMENSION : 7\nTOUR_SECTION\n1 7 6 5 2 4 3 -1",
		"five, Cost: 0_240\nThe tours traveled by the 3 salesmen are:\n4 5 2 4 (#2)  Cost: 104\n4 4 (#0)  Cost: 0\n4 3 1 4 (#2)  Cost: 104",
	} {
		wantEqual(t, wantTours(t, text, in, []int{4, 2}, []int{3, 1}).ClaimedCost, new(240.0))
		wantEqual(t, wantTours(t, replacing(" ", "\u00a0")(text), in, []int{4, 2}, []int{3, 1}).ClaimedCost, new(240.0))
	}
}

func TestATourThatMissesOrRepeatsACityIsInvalid(t *testing.T) {
	in := mustRead(t, sample(t, "five.tsp"))
	for _, nodes := range []string{"1 2 3 4", "1 2 3 2 4 5", "1 2 3 6 4 5"} {
		if file, err := planFrom("TOUR_SECTION\n"+nodes, in); err != nil || in.Check(file.Plan).Feasible() {
			t.Errorf("%s: got %v, %v", nodes, file.Plan, err)
		}
	}
}

func TestTourFaults(t *testing.T) {
	in := mustRead(t, sample(t, "five.tsp"))
	for _, f := range []fault{
		{"DIMENSION : 5", "DIMENSION : 4", "p:4: DIMENSION: the tour has 4 nodes, and the instance has 5"},
		{"DIMENSION", "CAPACITY", `p:4: a tour file has no keyword "CAPACITY"`},
		{"TOUR_SECTION\n", "", `p:5: "1" comes before TOUR_SECTION`},
		{"TOUR_SECTION\n1\n3\n4\n2\n5\n-1\n", "", "p: TOUR_SECTION is missing"},
		{"\n3\n", "\n9\n", "p:7: TOUR_SECTION: there is no node 9, since DIMENSION is 5"},
		{"\n3\n", "\n3.5\n", "p:7: TOUR_SECTION: 3.5 is not a whole number"},
		{"\n1\n", "\n", "p:5: the tour does not visit the depot, which is node 1"},
		{"-1", "-1\n1 2 3 4 5 -1", "p:12: TOUR_SECTION: a second tour starts here"},
	} {
		_, err := planFrom(sample(t, "five.tour", f.old, f.edit), in)
		wantError(t, err, f.want)
	}
	_, err := planFrom("The tours traveled by the 1 salesmen are:\n1 2 6 1 (#2)", in)
	wantError(t, err, "p:2: there is no node 6, since the instance has 5")
}
