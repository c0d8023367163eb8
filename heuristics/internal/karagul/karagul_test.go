package karagul_test

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/fleetbound/fleetbound/heuristics/internal/karagul"
	"github.com/fleetbound/fleetbound/problem"
	"github.com/fleetbound/fleetbound/vrp"
)

// sample is the problem of the paper's section 3, whose customers are 2 to 7. The text leaves
// the last demand anywhere from 41 to 44. The larger type comes first, to show that ties go by size.
func sample(lastDemand float64) *vrp.Instance {
	in := &vrp.Instance{VehicleTypes: []vrp.VehicleType{{Name: "t2", Capacity: 90, FixedCost: 70}, {Name: "t1", Capacity: 50, FixedCost: 40}}}
	for i, demand := range []float64{40, 23, 15, 20, 40, lastDemand} {
		in.Customers = append(in.Customers, vrp.Customer{ID: strconv.Itoa(i + 2), Demand: demand})
	}
	return in
}

// routes cuts an order of one-digit ids, and writes the plan like "t1:2 t2:345".
func routes(t *testing.T, in *vrp.Instance, rule karagul.Rule, ids string) string {
	t.Helper()
	p, err := problem.New(in)
	if err != nil {
		t.Fatal(err)
	}
	var order []int
	for _, id := range ids {
		order = append(order, int(id-'1'))
	}
	var text strings.Builder
	for plan := range karagul.Plans(t.Context(), p, rule, slices.Values([][]int{order})) {
		for _, route := range plan {
			fmt.Fprintf(&text, " %s:", in.VehicleTypes[route.Type].Name)
			for _, place := range route.Stops {
				text.WriteString(in.Customers[place-1].ID)
			}
		}
	}
	return strings.TrimSpace(text.String())
}

func TestThePapersSample(t *testing.T) {
	for _, c := range []struct{ order, ochi, karagul string }{
		{"234567", "t1:2 t1:34 t1:5 t1:6 t1:7", "t1:2 t1:34 t1:5 t2:67"},
		{"342657", "t1:34 t1:2 t1:6 t1:5 t1:7", "t1:34 t1:2 t1:6 t2:57"},
		{"276534", "t1:2 t1:7 t1:6 t1:53 t1:4", "t2:27 t2:653 t1:4"},
	} {
		for _, demand := range []float64{41, 42, 43, 44} {
			if got := routes(t, sample(demand), karagul.Ochi, c.order); got != c.ochi {
				t.Errorf("Ochi's rule on %s, demand %v: %s, want %s", c.order, demand, got, c.ochi)
			}
			if got := routes(t, sample(demand), karagul.Karagul, c.order); got != c.karagul {
				t.Errorf("Karagul's rule on %s, demand %v: %s, want %s", c.order, demand, got, c.karagul)
			}
		}
	}
}

func TestATypeThatHasRunOutIsNotTried(t *testing.T) {
	in := sample(42)
	in.VehicleTypes[1].MaxCount = new(1)
	if got, want := routes(t, in, karagul.Ochi, "234567"), "t1:2 t2:345 t2:67"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

// In units of the demands' common divisor, both vehicles would be full.
func TestResidualsAreInTheInstancesMeasure(t *testing.T) {
	in := sample(0)
	in.Customers = []vrp.Customer{{ID: "2", Demand: 44}, {ID: "3", Demand: 44}}
	if got, want := routes(t, in, karagul.Karagul, "23"), "t2:23"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}
