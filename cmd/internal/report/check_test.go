package report

import (
	"strings"
	"testing"

	"github.com/fleetbound/fleetbound"
	"github.com/fleetbound/fleetbound/vrp"
)

// checked has a valid plan of each cost.
func checked(instance string, status fleetbound.Status, bound, best float64, costs ...float64) *Check {
	c := NewCheck(instance)
	var verdicts []fleetbound.Verdict
	for _, cost := range costs {
		c.Add("plan", "plans")
		v := fleetbound.Verdict{Status: fleetbound.Feasible, Valid: true, Cost: &cost, AboveAtLeast: new((cost - best) / best)}
		if bound > 0 {
			v.AboveAtMost = new((cost - bound) / bound)
		}
		verdicts = append(verdicts, v)
	}
	c.Record(&vrp.Instance{}, verdicts, &fleetbound.Result{Status: status, Cost: &best, LowerBound: &bound})
	return c
}

func TestAVerdictClaimsNoMoreThanIsProved(t *testing.T) {
	for want, c := range map[string]*Check{
		"exactly 1.30% above the optimum":                      checked("a", fleetbound.Optimal, 1000, 1000, 1013.04),
		"exactly 0.0012% above the optimum":                    checked("a", fleetbound.Optimal, 1000, 1000, 1000.012),
		"at least 30.25 above the optimum":                     checked("a", fleetbound.Optimal, 7e9, 7e9, 7e9+30.25),
		"at most 2.11% above the optimum":                      checked("a", fleetbound.Feasible, 1000, 1021.0001, 1021.0001),
		"at most 0.01% above the optimum":                      checked("a", fleetbound.Feasible, 1000, 1000.002, 1000.002),
		"at most 26.25% above the optimum, and at least 0.99%": checked("a", fleetbound.Feasible, 800, 1000, 1009.99),
		"valid; at least 0.99% above the optimum":              checked("a", fleetbound.Feasible, 0, 1000, 1009.99),
		"valid": checked("a", fleetbound.Feasible, 0, 1000, 1000),
	} {
		if got := c.Plans[0].Summary; got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}

func TestAMeanIsExactOnlyIfEveryRowIs(t *testing.T) {
	study := NewStudy([]*Check{
		checked("a.vrp", fleetbound.Optimal, 100, 100, 100, 104),
		checked("b.vrp", fleetbound.Feasible, 300, 301, 301),
		checked("c.vrp", fleetbound.Feasible, 0, 7, 7),
	}, []string{"plans"}, nil, nil)
	for _, row := range []string{
		"| a | 0 | 2/2 | proved | 100.00 | 100.00 | 102.00 | 0.00 | 2.00 |",
		"| b | 0 | 1/1 | 300.00 | 301.00 | 301.00 | 301.00 | ≤ 0.34 | ≤ 0.34 |",
		"| c | 0 | 1/1 | 0.00 | 7.00 | 7.00 | 7.00 | - | - |",
		"| Mean of 2 |  | 4/4 |  |  |  |  | ≤ 0.17 | ≤ 1.17 |",
	} {
		if table := study.Markdown(); !strings.Contains(table, row) {
			t.Errorf("no row %s in\n%s", row, table)
		}
	}
}

func TestTablesKeepTextAsText(t *testing.T) {
	study := NewStudy([]*Check{checked("=a_b|\\x&%\n[<.vrp", fleetbound.Optimal, 1, 1, 1)}, []string{"plans"}, []string{"*x\n\\y"}, nil)
	for _, c := range []struct{ table, want string }{
		{study.CSV(), "\n" + `'=a_b|\x&%\n[<,plans,`},
		{study.Markdown(), `| =a\_b\|\\x\&%\\n\[\< |`},
		{study.Markdown(), `- No plan for: \*x\\n\\y`},
		{study.LaTeX(), `=a\_b\textbar{}\textbackslash{}x\&\%\textbackslash{}n{[}\textless{} & `},
		{study.LaTeX(), `% No plan for: *x\n\y`},
		{study.Text(), `=a_b|\x&%\n[<  `},
	} {
		if !strings.Contains(c.table, c.want) {
			t.Errorf("no %s in\n%s", c.want, c.table)
		}
	}
}
