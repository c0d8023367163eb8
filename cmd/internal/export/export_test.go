package export

import (
	"bytes"
	"flag"
	"fmt"
	"io"
	"math"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/fleetbound/fleetbound/formulations"
	"github.com/fleetbound/fleetbound/internal/testing/instances"
	"github.com/fleetbound/fleetbound/internal/testing/oracle"
	"github.com/fleetbound/fleetbound/mip"
	"github.com/fleetbound/fleetbound/mip/modelfile"
	"github.com/fleetbound/fleetbound/vrp"
)

var update = flag.Bool("update", false, "rewrite the samples in testdata")

func mustProgram(t *testing.T, in *vrp.Instance, formulation string) *formulations.Model {
	t.Helper()
	program, err := New(t.Context(), in, formulation)
	if err != nil {
		t.Fatal(err)
	}
	return program
}

// writer is a formulation, or a bare model.
type writer interface {
	Write(io.Writer, modelfile.Format) error
}

type bare struct{ *mip.Model }

func (b bare) Write(w io.Writer, format modelfile.Format) error {
	return modelfile.Write(w, format, "test", nil, b.Model)
}

func text(t *testing.T, program writer, format modelfile.Format) []byte {
	t.Helper()
	var content bytes.Buffer
	if err := program.Write(&content, format); err != nil {
		t.Fatal(err)
	}
	return content.Bytes()
}

func TestSamples(t *testing.T) {
	in := &vrp.Instance{
		Name: "shops",
		Customers: []vrp.Customer{
			{ID: "mill", Point: vrp.Point{X: 3, Y: 4}, Demand: 30}, {ID: "Café Noël", Point: vrp.Point{X: -3, Y: 4}, Demand: 7.5},
		},
		VehicleTypes: []vrp.VehicleType{
			{Name: "van", Capacity: 20, FixedCost: 5},
			{Name: "truck", Capacity: 60, FixedCost: 10, CostPerDistance: new(2.0), MaxCount: new(1), MaxDistance: new(100.0)},
		},
	}
	for name, format := range map[string]modelfile.Format{
		"compact-v1.lp": modelfile.CPLEX, "flow-v1-lpsolve.lp": modelfile.LPSolve, "set-partitioning-v1.mps": modelfile.MPS,
	} {
		formulation, _, _ := strings.Cut(name, "-v1")
		got, path := text(t, mustProgram(t, in, formulation), format), filepath.Join("testdata", name)
		if *update {
			if err := os.WriteFile(path, got, 0o666); err != nil {
				t.Fatal(err)
			}
		}
		want, err := os.ReadFile(path)
		if diff := cmp.Diff(string(want), string(got)); err != nil || diff != "" {
			t.Errorf("%s: %v %s", name, err, diff)
		}
	}
}

var (
	optimumLine    = regexp.MustCompile(`(?m)^(?:Value of objective function|Objective value): +(\S+)`)
	infeasibleLine = regexp.MustCompile(`(?i)problem (is|proven) infeasible|relaxation infeasible|says infeasible`)
	complaint      = regexp.MustCompile(`(?i)###|error(s on| on)|bad image|no match|invalid|duplicate`)
)

// mustReach runs the lp_solve and cbc programs, each on its LP file and on the MPS file.
func mustReach(t *testing.T, name string, program writer, want float64) {
	t.Helper()
	for _, reader := range []struct {
		format  modelfile.Format
		file    string
		command string
	}{
		{modelfile.LPSolve, "model.lp", "lp_solve -S1 model.lp"},
		{modelfile.MPS, "model.mps", "lp_solve -S1 -fmps model.mps"},
		{modelfile.CPLEX, "model.lp", "cbc model.lp solve"},
		{modelfile.MPS, "model.mps", "cbc model.mps solve"},
	} {
		words := strings.Fields(reader.command)
		if _, err := exec.LookPath(words[0]); err != nil {
			t.Skip(err)
		}
		command := exec.CommandContext(t.Context(), words[0], words[1:]...)
		command.Dir = t.TempDir()
		if err := os.WriteFile(filepath.Join(command.Dir, reader.file), text(t, program, reader.format), 0o666); err != nil {
			t.Fatal(err)
		}
		output, _ := command.CombinedOutput() // lp_solve's exit code is its verdict
		got := math.NaN()
		if match := optimumLine.FindSubmatch(output); match != nil {
			got, _ = strconv.ParseFloat(string(match[1]), 64)
		} else if infeasibleLine.Match(output) {
			got = math.Inf(1)
		}
		if complaint.Match(output) || got != want && !(math.Abs(got/want-1) < 1e-6) {
			t.Errorf("%s: %q gives %v, want %v\n%s", name, reader.command, got, want, output[max(0, len(output)-600):])
		}
	}
}

// FLEETBOUND_SOAK multiplies the number of instances.
func TestProgramsReachTheOptimum(t *testing.T) {
	factor, _ := strconv.Atoi(os.Getenv("FLEETBOUND_SOAK"))
	for seed := range uint64(5 * max(factor, 1)) {
		rng := rand.New(rand.NewPCG(seed, 11))
		in := instances.Random(rng, 4)
		_, want := oracle.Optimum(in)
		for _, formulation := range Formulations() {
			mustReach(t, fmt.Sprint("seed ", seed), mustProgram(t, in, formulation), want)
		}
		in = instances.RandomMultiTrip(rng, 5)
		_, want = oracle.Optimum(in)
		mustReach(t, fmt.Sprint("seed ", seed, " with reloads"), mustProgram(t, in, "set-partitioning"), want)
	}
}

func TestIdsStayText(t *testing.T) {
	for round, ids := range [][]string{
		{"a_b", "c", "a", "b_c"},
		{"depot", "End", "end", "3e1"},
		{"*/ max: x; /*", "\nEnd\nENDATA\n", `\ :: Subject To`, "\x1b[2J\x00\r $ 'MARKER'"},
		{strings.Repeat("x", 5000), strings.Repeat("x", 5001), strings.Repeat("東", 900), strings.Repeat(" int ", 400)},
	} {
		in := instances.Town(1, len(ids))
		in.Name, in.VehicleTypes[0].Name, in.VehicleTypes[1].Name = strings.Join(ids, "\n"), ids[0], ids[1]
		in.VehicleTypes[0].MinCount, in.VehicleTypes[0].MaxCount, in.VehicleTypes[1].MaxDuration = 1, new(2), new(300.0)
		for i, id := range ids {
			in.Customers[i].ID = id
		}
		_, want := oracle.Optimum(in)
		for _, formulation := range Formulations() {
			program := mustProgram(t, in, formulation)
			if found := regexp.MustCompile(`[^\n -~]|.{250}`).Find(text(t, program, modelfile.MPS)); found != nil {
				t.Errorf("round %d, %s: the file has %q", round, formulation, found)
			}
			mustReach(t, fmt.Sprint("round ", round, ", ", formulation), program, want)
		}
	}
}

func TestUnitsOfLoadDoNotMatter(t *testing.T) {
	_, want := oracle.Optimum(instances.Town(2, 4))
	for _, unit := range []float64{1e-9, 1e12} {
		in := instances.Town(2, 4)
		in.VehicleTypes[0].Capacity, in.VehicleTypes[1].Capacity = 50*unit, 110*unit
		for i := range in.Customers {
			in.Customers[i].Demand *= unit
		}
		for _, formulation := range []string{"compact", "flow"} {
			mustReach(t, fmt.Sprint("unit ", unit), mustProgram(t, in, formulation), want)
		}
	}
}

func TestAFleetThatCanGoNowhereIsInfeasible(t *testing.T) {
	in := instances.Town(1, 2)
	in.VehicleTypes[0].MaxCount, in.VehicleTypes[1].Capacity = new(0), 0
	for _, formulation := range Formulations() {
		mustReach(t, "no vehicle", mustProgram(t, in, formulation), math.Inf(1))
	}
}

// Each variable goes to a bound or limit for which the programs have different defaults or syntax.
func TestEveryKindOfBoundIsRead(t *testing.T) {
	inf, m := math.Inf(1), &mip.Model{}
	m.Put(m.AddRow("roof", -inf, 7.5), m.AddColumn(mip.Column{Name: "whole", Cost: -1, Upper: inf, Integer: true}), 1)
	m.Put(m.AddRow("band", -20, 5), m.AddColumn(mip.Column{Name: "loose", Cost: 1, Lower: -inf, Upper: inf}), 1)
	m.Put(m.AddRow("floor", -300, inf), m.AddColumn(mip.Column{Name: "below", Cost: 1, Lower: -inf, Upper: -2}), 1)
	m.AddColumn(mip.Column{Name: "negative", Cost: -1000, Lower: -5, Upper: -3, Integer: true})
	m.AddColumn(mip.Column{Name: "fixed", Cost: 1e4, Lower: 2, Upper: 2})
	m.AddColumn(mip.Column{Name: "idle", Upper: 1, Integer: true})
	m.AddRow("blank", -inf, 1)
	mustReach(t, "bounds", bare{m}, -7-20-300+3000+20000)
}
