package methods

import (
	"strconv"
	"strings"
	"testing"
)

func TestCheckParameters(t *testing.T) {
	m := &Method{Name: "m", Parameters: []parameter{
		numberParameter("weight", "0.5", 0, 3, ""), countParameter("turns", "2", 1, 9, ""), choiceParameter("way", []string{"up", "down", "round"}, ""),
	}}
	for setting, want := range map[string]string{
		"weight=0":   "",
		"weight=3":   "",
		"turns=9":    "",
		"way=round":  "",
		"weight=3.1": `the parameter weight cannot be "3.1"; give 0 to 3`,
		"weight=NaN": `the parameter weight cannot be "NaN"; give 0 to 3`,
		"weight=":    `the parameter weight cannot be ""; give 0 to 3`,
		"turns=0":    `the parameter turns cannot be "0"; give 1 to 9, whole`,
		"turns=1.5":  `the parameter turns cannot be "1.5"; give 1 to 9, whole`,
		"way=UP":     `the parameter way cannot be "UP"; give up, down or round`,
		"speed=1":    `the method m has no parameter "speed"; it has weight, turns and way`,
	} {
		name, value, _ := strings.Cut(setting, "=")
		got := ""
		if err := m.CheckParameters(map[string]string{name: value}); err != nil {
			got = err.Error()
		}
		if got != want {
			t.Errorf("%s: got %q, want %q", setting, got, want)
		}
	}
}

func TestAParameterIsItsDefaultUntilGiven(t *testing.T) {
	weight, turns := numberParameter("weight", "0.5", 0, 3, ""), countParameter("turns", "by size", 1, 9, "")
	r := new(run)
	if r.number(weight) != 0.5 || r.count(turns) != 0 || r.given(turns) {
		t.Errorf("by default: %v, %v, given %v", r.number(weight), r.count(turns), r.given(turns))
	}
	r.Parameters = map[string]string{"weight": "2.5", "turns": "7"}
	if r.number(weight) != 2.5 || r.count(turns) != 7 || !r.given(turns) {
		t.Errorf("when set: %v, %v, given %v", r.number(weight), r.count(turns), r.given(turns))
	}
}

func TestEveryParameterIsDescribedAndAcceptsItsDefault(t *testing.T) {
	for _, m := range Table {
		seen := map[string]bool{}
		for _, p := range m.Parameters {
			_, inWords := strconv.ParseFloat(p.Default, 64)
			if seen[p.Name] || strings.ContainsAny(p.Name, ".=") || p.Summary == "" || inWords == nil && !p.accepts(p.Default) {
				t.Errorf("%s has the parameter %+v", m.Name, p)
			}
			seen[p.Name] = true
		}
	}
}
