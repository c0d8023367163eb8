package report

import (
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/fleetbound/fleetbound"
	"github.com/fleetbound/fleetbound/vrp"
)

func ran(method string, status fleetbound.Status, cost, bound *float64) Entry {
	result := &fleetbound.Result{Status: status, Cost: cost, LowerBound: bound, Seconds: 1.5, Fleet: map[string]int{"van\t": 2}}
	return Entry{Method: method, Outcome: Finished, Result: result}
}

func TestComparisonJoinsOneMethodsPlanWithAnothersBound(t *testing.T) {
	cut := ran("auto", fleetbound.Feasible, new(125.0), new(90.0))
	cut.Outcome = Interrupted
	c, err := Compare([]Entry{
		ran("cw", fleetbound.Feasible, new(100.0), nil),
		ran("flow", fleetbound.Unknown, nil, new(100.0)),
		{Method: "sgt", Outcome: Refused, Reason: "it cannot handle open routes"},
		cut,
	})
	if err != nil {
		t.Fatal(err)
	}
	want := `Instance     town: 0 customers, 1 vehicle type
Distances    Euclidean, rounding none
Status       optimal: no plan is cheaper
Best cost    100.00, by cw
Lower bound  100.00, by flow
Time         0.00 s

METHOD  COST    GAP     TIME    FLEET
cw      100.00  0.00%   1.50 s  2 × van\t
flow    -       -       1.50 s  no plan: unknown
sgt     -       -       -       refused: it cannot handle open routes
auto    125.00  20.00%  1.50 s  2 × van\t (interrupted)
`
	if diff := cmp.Diff(want, c.Text(&vrp.Instance{Name: "town", VehicleTypes: []vrp.VehicleType{{Name: "van\t"}}})); diff != "" {
		t.Error(diff)
	}
}

func TestComparisonPublishesNoProofThatAPlanContradicts(t *testing.T) {
	for _, proof := range []Entry{ran("auto", fleetbound.Unknown, nil, new(101.0)), ran("auto", fleetbound.Infeasible, nil, nil)} {
		c, err := Compare([]Entry{proof, ran("cw", fleetbound.Feasible, new(100.0), nil)})
		if err == nil || c.Status != fleetbound.Feasible || c.LowerBound != nil || c.Methods[1].Gap != nil {
			t.Errorf("got %+v, %v", c, err)
		}
	}
}

func TestMethodsListsASharedParameterOnce(t *testing.T) {
	improve := fleetbound.Parameter{Name: "improve", Default: "none", Values: "none or 2opt", Summary: "the local search"}
	gamma := fleetbound.Parameter{
		Name: "gamma", Default: "1", Values: "0 to 3",
		Summary: "the weight of the link between two routes in their saving, which takes two lines to say",
	}
	want := `COMMAND  METHOD  WHAT IT DOES
solve    cw      savings
solve    ros     more savings

Parameters of cw, ros:
  improve (none or 2opt; default none)
      the local search

Parameters of ros:
  gamma (0 to 3; default 1)
      the weight of the link between two routes in their saving, which takes two
      lines to say

Set a parameter with --set NAME=VALUE.
`
	if diff := cmp.Diff(want, Methods([]fleetbound.Method{
		{Name: "cw", Command: "solve", Summary: "savings", Parameters: []fleetbound.Parameter{improve}},
		{Name: "ros", Command: "solve", Summary: "more savings", Parameters: []fleetbound.Parameter{gamma, improve}},
	})); diff != "" {
		t.Error(diff)
	}
}
