package certify_test

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/fleetbound/fleetbound/internal/certificate"
	"github.com/fleetbound/fleetbound/internal/testing/instances"
	"github.com/fleetbound/fleetbound/vrp"
)

// tightShifts has vans whose days are about just enough, and a dear lorry for when they are not.
func tightShifts(seed uint64) *vrp.Instance {
	rng, in := rand.New(rand.NewPCG(seed, 15)), instances.Town(seed, 9)
	for i := range in.Customers {
		in.Customers[i].ServiceTime = float64(20 + rng.IntN(40))
	}
	in.VehicleTypes = []vrp.VehicleType{
		{Name: "van", Capacity: 1000, FixedCost: 300, MaxCount: new(3), MaxDuration: new(230 + 60*rng.Float64())},
		{Name: "lorry", Capacity: 1000, FixedCost: 2000, MaxDuration: new(1000.0)},
	}
	return in
}

func TestCertifiesThatAFleetIsJustTooSmall(t *testing.T) {
	capped := 0
	for seed := range instances.Seeds(60) {
		c, options := withOptimum(tightShifts(seed)), byRoutes([]string{"capacity-cuts", "rank-1-cuts"})
		mustCertify(t, fmt.Sprint("seed ", seed), c, options)
		if _, file := solve(t.Context(), t, c.Instance, options); strings.Contains(unpack(t, file), `"step":"ceiling"`) {
			capped++
		}
	}
	if capped < 3 {
		t.Errorf("only %d certificates lower the ceiling", capped)
	}
}

// One van serves a customer 3 away for 4 minutes, which fills its day of 10. The plan costs 6, and so does the ceiling.
func TestTheCeilingKeepsAPlanThatFillsItsDay(t *testing.T) {
	in := &vrp.Instance{
		Customers:    []vrp.Customer{{ID: "a", Point: vrp.Point{X: 3}, ServiceTime: 4}},
		VehicleTypes: []vrp.VehicleType{{Name: "van", Capacity: 1, MaxCount: new(1), MaxDuration: new(10.0)}},
	}
	// The duals prove a cost of 6, and no more.
	f := &forgery{
		header: &certificate.Header{Format: certificate.Format, Version: certificate.Version, Customers: 1, Types: 1, Infeasible: true},
		steps: []*certificate.Step{
			{Kind: certificate.Ceiling},
			{Kind: certificate.Close, Scale: 20, Duals: []int64{6 << 20}, Neighbours: [][]int{nil}, Counted: [][]int{{1}}},
		},
	}
	if verdict := verify(t, in, f.file(t)); verdict.Verified {
		t.Error("the instance is verified to be infeasible")
	}
	in.Customers[0].ServiceTime = 4.01
	if verdict := verify(t, in, f.file(t)); !verdict.Verified {
		t.Errorf("with a longer visit there is no plan, but: %s", verdict.Reason)
	}
}
