package formats_test

import (
	"bytes"
	"errors"
	"io"
	"math"
	"math/rand/v2"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/fleetbound/fleetbound/formats"
	"github.com/fleetbound/fleetbound/internal/testing/instances"
	"github.com/fleetbound/fleetbound/vrp"
)

func writeAndRead(t *testing.T, in *vrp.Instance) (text string, again *vrp.Instance) {
	t.Helper()
	var file bytes.Buffer
	if err := formats.WriteJSON(&file, in); err != nil {
		t.Fatal(err)
	}
	text = file.String()
	again, _, err := formats.Read(&file, in.Name)
	if err != nil {
		t.Fatalf("%v\n%s", err, text)
	}
	return text, again
}

func TestWriteJSONGivesTheSample(t *testing.T) {
	in, _, err := formats.ReadFile("testdata/bakery.json")
	if err != nil {
		t.Fatal(err)
	}
	want, err := os.ReadFile("testdata/bakery-written.json")
	if err != nil {
		t.Fatal(err)
	}
	if got, _ := writeAndRead(t, in); got != string(want) {
		t.Error(cmp.Diff(string(want), got))
	}
}

func TestWriteJSONKeepsEveryField(t *testing.T) {
	van := []vrp.VehicleType{{Name: "van", Capacity: 1e18, CostPerDistance: new(0.0), MaxCount: new(0), MaxDistance: new(0.0)}}
	all := []*vrp.Instance{
		{Name: "empty", VehicleTypes: van},
		{Name: "globe", Coordinates: vrp.Geographic, Depot: vrp.Point{X: 170, Y: -1.0 / 3}, VehicleTypes: van},
		{
			Name: "matrix", Coordinates: vrp.NoCoordinates, Distances: [][]float64{{0, 1e-30}, {math.Pi, 9}}, VehicleTypes: van,
			Customers: []vrp.Customer{{ID: "007", Demand: 1e-9, AllowedTypes: []string{}}},
		},
	}
	for _, c := range slices.Concat(instances.SingleTrip(t), instances.MultiTrip(t)) {
		all = append(all, c.Instance)
	}
	for seed := range uint64(50) {
		in := instances.Random(rand.New(rand.NewPCG(seed, 0)), 6)
		in.Name = "random"
		all = append(all, in)
	}
	for _, in := range all {
		if _, again := writeAndRead(t, in); !cmp.Equal(in, again) {
			t.Errorf("%s: -written +read:\n%s", in.Name, cmp.Diff(in, again))
		}
	}
}

func TestWriteJSONKeepsTextAsText(t *testing.T) {
	name := "a\"\\\n\x1b[2J\x7f\u009b\u202e<é🚚"
	text, again := writeAndRead(t, &vrp.Instance{Name: name, VehicleTypes: []vrp.VehicleType{{Name: "van"}}})
	if want := `"a\"\\\u000a\u001b[2J\u007f\u009b\u202e<é🚚"`; again.Name != name || !strings.Contains(text, want) {
		t.Errorf("read %q from\n%s", again.Name, text)
	}
}

func TestWriteJSONMendsWhatTheReaderWouldRefuse(t *testing.T) {
	_, again := writeAndRead(t, &vrp.Instance{
		Distances: [][]float64{{math.Inf(1)}}, VehicleTypes: []vrp.VehicleType{{Name: "van", MaxCount: new(1 << 40)}},
	})
	if diagonal, count := again.Distances[0][0], *again.VehicleTypes[0].MaxCount; diagonal != 0 || count != math.MaxInt32 {
		t.Errorf("diagonal %v, max_count %d", diagonal, count)
	}
}

func TestWriteJSONFails(t *testing.T) {
	var file bytes.Buffer
	if err := formats.WriteJSON(&file, &vrp.Instance{}); err == nil || file.Len() > 0 {
		t.Errorf("an instance with no fleet gave the error %v and %d bytes", err, file.Len())
	}
	reader, writer := io.Pipe()
	reader.CloseWithError(os.ErrClosed)
	if err := formats.WriteJSON(writer, instances.Town(1, 3)); !errors.Is(err, os.ErrClosed) {
		t.Errorf("got %v, want the writer's error", err)
	}
}
