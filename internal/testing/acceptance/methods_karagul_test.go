package acceptance

import (
	"testing"

	"github.com/fleetbound/fleetbound/internal/testing/instances"
)

var karagulRules = []string{"ochi", "karagul"}

func TestKaragulRulesOnTinyCases(t *testing.T)   { mustConstruct(t, karagulRules) }
func TestKaragulRulesOnTightFleets(t *testing.T) { mustFitTightFleets(t, karagulRules) }
func TestKaragulRulesRepeatAndStop(t *testing.T) { mustRepeatAndStop(t, karagulRules) }

func TestKaragulRulesTakeTheBetterSourceOfOrders(t *testing.T) {
	in := instances.Town(1, 40)
	for _, method := range karagulRules {
		bySavings, bySweep := constructedCost(t, in, method, "orders=savings"), constructedCost(t, in, method, "orders=sweep")
		if both := constructedCost(t, in, method); bySavings == bySweep || both != min(bySavings, bySweep) {
			t.Errorf("%s: savings give %v, the sweep %v, both %v", method, bySavings, bySweep, both)
		}
	}
}
