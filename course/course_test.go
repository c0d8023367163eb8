// Package course_test tests the marking. It runs each lab's tests on its solution, on its skeleton and on wrong answers.
package course_test

import (
	"encoding/json"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"example.com/course/internal/marking"
)

var labs = []string{"lab1", "lab2", "lab3", "lab4", "lab5", "lab6", "lab7"}

// mark runs a lab's tests. A compile error or a panic is no verdict on the student's work, and ends the test.
func mark(t *testing.T, lab string, flags ...string) (output string, passed bool) {
	t.Helper()
	command := exec.CommandContext(t.Context(), "go", append([]string{"test", "-vet=off", "-timeout=5m"}, flags...)...)
	command.Dir = lab
	bytes, err := command.CombinedOutput()
	output = string(bytes)
	if err != nil && (!strings.Contains(output, "--- FAIL") || strings.Contains(output, "panic:")) {
		t.Fatalf("the marking did not run to its end: %v\n%s", err, output)
	}
	return output, err == nil
}

func read(t *testing.T, lab, file string) string {
	t.Helper()
	content, err := os.ReadFile(filepath.Join(lab, file))
	marking.Must(t, err)
	return string(content)
}

func TestSolutionsPassAndPrintWhatThePagesShow(t *testing.T) {
	for _, lab := range labs {
		t.Run(lab, func(t *testing.T) {
			output, passed := mark(t, lab, "-tags=solution")
			if !passed {
				t.Fatalf("the solution fails:\n%s", output)
			}
			shown := regexp.MustCompile("(?s)\\$ make " + lab + "\n(.*?)```").FindStringSubmatch(read(t, lab, "README.md"))
			if shown == nil {
				t.Fatal("the page does not show what the command prints")
			}
			for line := range strings.Lines(shown[1]) {
				if line != "...\n" && !strings.Contains(output, line) {
					t.Errorf("the page shows %q, but the command prints:\n%s", line, output)
				}
			}
		})
	}
}

func TestSkeletonsSayWhatToWrite(t *testing.T) {
	for _, lab := range labs {
		t.Run(lab, func(t *testing.T) {
			output, _ := mark(t, lab)
			tasks := strings.Count(read(t, lab, "marking_test.go"), "\nfunc Test")
			if strings.Count(output, "not written yet: ") != tasks {
				t.Errorf("each of the %d tasks should fail as not written yet:\n%s", tasks, output)
			}
		})
	}
}

// Each wrong answer is the solution with one passage replaced.
var wrongAnswers = []struct{ lab, name, right, wrong, feedback string }{
	{"lab1", "no fixed costs", "+ fixed", "+ 0*fixed", "three fixed costs"},
	{"lab1", "no reversal", "{stops, reversed}", "{stops}", "either way round"},
	{"lab1", "the first join, not the best", "saving > best", "saving > 0 && best == 0", "the best of all joins"},
	{"lab2", "covering", `AddRow("", 1, 1)`, `AddRow("", 1, 99)`, "which is no plan"},
	{"lab2", "no minimum count", "float64(t.Min)", "0", "which is no plan"},
	{"lab2", "no maximum count", "float64(t.Max)", "99", "which is no plan"},
	{"lab2", "exact comparison", "value > 0.5", "value == 1", "0.999999999"},
	{"lab3", "an upper bound", "math.Inf(1)", "math.Abs(1)", "a dual of its own"},
	{"lab3", "shifted duals", "append([]float64{0}, lp.Duals()...)", "append(lp.Duals(), 0)", "0 for the depot"},
	{"lab3", "stopping at a stall", "routes = found.Routes", "routes = found.Routes; if lp.Objective() < 43.5 { break }", "stopped too soon"},
	{"lab4", "no cost per distance", "t.Rate*", "", "Add Rate times"},
	{"lab4", "dominance without the visited sets", " && a.Visited&^b.Visited == 0", "", "not sound"},
	{"lab4", "dominance across places", "a.At == b.At && ", "", "not sound"},
	{"lab4", "dominance on equal sets only", "a.Visited&^b.Visited == 0", "a.Visited == b.Visited", "too weak"},
	{"lab4", "only negative labels", "next == nil ||", "next == nil || next.Cost > 20 ||", "even a dear one"},
	{"lab5", "the dual objective as the bound", "duals + max(byType, float64(p.N)*worst)", "duals + 0*byType*worst", "objective is no bound"},
	{"lab5", "the master's objective as the bound", "Bound(p, it.Duals, it.Least)", "it.Objective", "objective is no bound"},
	{"lab5", "a single route's gain", "float64(p.N)*worst", "worst", "a false bound"},
	{"lab5", "one route too few", "float64(p.N)*worst", "float64(p.N-1)*worst", "a false bound"},
	{"lab5", "positive reduced costs", "min(0, least[k])", "least[k]", "a false bound"},
	{"lab5", "Max whatever the sign", "mu*float64(t.Min)", "mu*float64(t.Max)", "a false bound"},
	{"lab5", "trust in heuristic pricing", "if it.Least != nil {", "if it.Least = append(it.Least, 0, 0, 0)[:len(p.Types)]; true {", "proves nothing"},
	{"lab5", "the last bound", "max(best, Bound(", "max(Bound(", "need not be the best"},
	{"lab6", "a gap relative to the cost", "(cost - *bound) / *bound", "(cost - *bound) / cost", "Divide by that"},
	{"lab6", "best known taken for optimal", "atMost <= 1e-6", "atLeast <= 1e-6", "not to be proved optimal"},
	{"lab6", "unchecked plans", "err != nil {\n\t\t\tcontinue", "err != nil && false {\n\t\t\tcontinue", "overloads a van"},
	{"lab6", "the savings of lab 1 alone", "heuristics.ROS, Gammas: []float64{0, 0.5, 1, 1.5, 2}})",
		"heuristics.CS}); for plan := range plans { return plan, nil }", "the target is"},
	{"lab7", "no waiting", "t.Roads.Time(i, j), p.Earliest[j])", "t.Roads.Time(i, j))", "comes early waits"},
	{"lab7", "distance for time", "p.Service[i]+t.Roads.Time(i, j)", "p.Service[i]+p.Dist(i, j)", "not the distance"},
	{"lab7", "service must end in the window", "start > p.Latest[j]", "start+p.Service[j] > p.Latest[j]", "may end after it"},
	{"lab7", "a depot that never closes", " || j == 0 && start > t.Shift.LatestEnd", "", "the depot has closed"},
	{"lab7", "deadlines without service", "-p.Service[i])", ")", "is too late"},
	{"lab7", "the window for the deadline", "r.Stops[at], deadlines[at]", "r.Stops[at], p.Latest[r.Stops[at]]", "not only its window"},
	{"lab7", "dominance without time", " && a.Start <= b.Start", "", "is late"},
	{"lab7", "dominance without the visited sets", " && a.Visited&^b.Visited == 0", "", "not sound"},
	{"lab7", "dominance at equal times only", "a.Start <= b.Start", "(a.Start == b.Start || b.Stops == nil)", "too weak"},
}

func TestWrongAnswersGetTheirFeedback(t *testing.T) {
	for _, c := range wrongAnswers {
		t.Run(c.lab+" "+c.name, func(t *testing.T) {
			solution := read(t, c.lab, "solution.go")
			if strings.Count(solution, c.right) != 1 {
				t.Fatalf("the solution should have %q once", c.right)
			}
			dir := t.TempDir()
			answer, overlay := filepath.Join(dir, "answer.go"), filepath.Join(dir, "overlay.json")
			replacement, err := json.Marshal(map[string]map[string]string{"Replace": {"solution.go": answer}})
			marking.Must(t, err)
			marking.Must(t, os.WriteFile(overlay, replacement, 0o600))
			marking.Must(t, os.WriteFile(answer, []byte(strings.Replace(solution, c.right, c.wrong, 1)), 0o600))
			output, passed := mark(t, c.lab, "-tags=solution", "-failfast", "-overlay="+overlay)
			if passed || !strings.Contains(output, c.feedback) {
				t.Errorf("the marking should fail with %q:\n%s", c.feedback, output)
			}
			t.Log(output)
		})
	}
}
