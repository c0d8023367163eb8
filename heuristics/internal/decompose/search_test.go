package decompose

import (
	"context"
	"math"
	"math/rand/v2"
	"strconv"
	"testing"

	"github.com/fleetbound/fleetbound/internal/testing/instances"
	"github.com/fleetbound/fleetbound/internal/testing/oracle"
	"github.com/fleetbound/fleetbound/problem"
	"github.com/fleetbound/fleetbound/vrp"
)

// wantOptimum allows for the rounding of a sum with huge penalties, but for no more.
func wantOptimum(t *testing.T, number uint64, in *vrp.Instance, optimum float64) {
	t.Helper()
	ctx, stop := context.WithCancel(t.Context())
	defer stop()
	near := func(cost float64) bool {
		return cost == optimum || math.Abs(cost-optimum) <= 1e-6+1e-7*min(optimum, 1e6)+1e-12*min(cost, optimum)
	}
	p, steps := instances.LayOut(t, in), 100_000
	if math.IsInf(optimum, 1) {
		steps = 1000
	}
	best := problem.NewIncumbent(p, func(cost float64) {
		if near(cost) {
			stop()
		}
	})
	if NewSearch(p, best, nil, 1).Run(ctx, steps); !near(best.Cost()) {
		t.Errorf("case %d: cost %v, want %v", number, best.Cost(), optimum)
	}
}

func TestRunFindsTheOptimaOfTheCasesWithAllRules(t *testing.T) {
	for number, c := range instances.AllRules(t) {
		wantOptimum(t, uint64(number), c.Instance, c.Optimum)
	}
}

func TestRunAgreesWithExhaustiveSearchOnAllRules(t *testing.T) {
	for number := range instances.Seeds(200) {
		in := instances.RandomAllRules(rand.New(rand.NewPCG(number, 2)), 1+int(number%6))
		_, optimum := oracle.Optimum(in)
		wantOptimum(t, number, in, optimum)
	}
}

func TestImproveCompletesAPartOfTheBestPlan(t *testing.T) {
	var missed []uint64
	for number := range instances.Seeds(60) {
		in := instances.RandomAllRules(rand.New(rand.NewPCG(number, 3)), 5)
		plan, optimum := oracle.Optimum(in)
		p := instances.LayOut(t, in)
		start, err := p.Import(plan)
		if err != nil || len(start) == 0 {
			continue
		}
		kept, completed := problem.NewIncumbent(p, nil), problem.NewIncumbent(p, nil)
		if NewSearch(p, kept, nil, 1).Improve(t.Context(), start, 1); kept.Cost() > optimum*(1+1e-9) {
			t.Errorf("case %d: cost %v from a start of %v", number, kept.Cost(), optimum)
		}
		if NewSearch(p, completed, nil, 1).Improve(t.Context(), start[1:], 1000); math.IsInf(completed.Cost(), 1) {
			missed = append(missed, number)
		}
	}
	// Missing roads can leave so few plans that one short run finds none.
	if uint64(len(missed)) > instances.Seeds(60)/100 {
		t.Errorf("no plan in the cases %v", missed)
	}
}

func withPenalty(in *vrp.Instance, penalty float64) *vrp.Instance {
	for i := range in.Customers {
		in.Customers[i].Penalty = &penalty
	}
	return in
}

func TestAVillageIsServedOnlyIfItPaysAsAWhole(t *testing.T) {
	// The way there and back costs 200, and no customer is worth a tenth of that.
	for penalty, want := range map[float64]float64{19: 200, 16: 12 * 16} {
		in := &vrp.Instance{VehicleTypes: []vrp.VehicleType{{Name: "van", Capacity: 12}}}
		for i := range 12 {
			in.Customers = append(in.Customers, vrp.Customer{ID: strconv.Itoa(i), Point: vrp.Point{X: 100}, Demand: 1})
		}
		p := instances.LayOut(t, withPenalty(in, penalty))
		best := problem.NewIncumbent(p, nil)
		// A start of unknown stops is a plan that serves nobody.
		if NewSearch(p, best, nil, 1).Improve(t.Context(), problem.Plan{{Stops: []int{-1}}}, 3000); best.Cost() != want {
			t.Errorf("penalty %v: cost %v, want %v", penalty, best.Cost(), want)
		}
	}
}

func TestHugePenaltiesServeTheMostOnTheShortestRoutes(t *testing.T) {
	// On a line, two vans of ten serve the 20 nearest of 30 customers, and turn at the 10th and the 20th.
	for _, penalty := range []float64{1e4, 1e9, 1e13} {
		in := &vrp.Instance{VehicleTypes: []vrp.VehicleType{{Name: "van", Capacity: 10, MaxCount: new(2)}}}
		for i := range 30 {
			in.Customers = append(in.Customers, vrp.Customer{ID: strconv.Itoa(i), Point: vrp.Point{X: float64(10 * (1 + i*7%30))}, Demand: 1})
		}
		p := instances.LayOut(t, withPenalty(in, penalty))
		best := problem.NewIncumbent(p, nil)
		NewSearch(p, best, nil, 1).Run(t.Context(), 3000)
		plan, _ := best.Plan()
		if verdict := in.Check(plan.Export()); len(verdict.Unserved) != 10 || verdict.Parts.Distance != 200+400 {
			t.Errorf("penalty %v: %d are left out, and the routes cost %v", penalty, len(verdict.Unserved), verdict.Parts.Distance)
		}
	}
}
