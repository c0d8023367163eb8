// Package schema_test holds the JSON Schemas in this folder against the program.
package schema_test

import (
	"bytes"
	"encoding/json"
	"go/ast"
	"go/parser"
	"go/token"
	"maps"
	"math/rand/v2"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/santhosh-tekuri/jsonschema/v6"

	"github.com/fleetbound/fleetbound"
	"github.com/fleetbound/fleetbound/formats"
	"github.com/fleetbound/fleetbound/internal/testing/instances"
	"github.com/fleetbound/fleetbound/vrp"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

var (
	instanceSchema = must(jsonschema.NewCompiler().Compile("instance.schema.json"))
	resultSchema   = must(jsonschema.NewCompiler().Compile("result.schema.json"))
)

func validate(schema *jsonschema.Schema, text []byte) error {
	return schema.Validate(must(jsonschema.UnmarshalJSON(bytes.NewReader(text))))
}

func read(text []byte) error {
	_, _, err := formats.Read(bytes.NewReader(text), "instance")
	return err
}

func TestExamplesCasesAndWrittenInstancesAreValid(t *testing.T) {
	var texts [][]byte
	for _, path := range append(must(filepath.Glob("../examples/*.json")), "../formats/testdata/bakery.json") {
		if text := must(os.ReadFile(path)); bytes.Contains(text, []byte(`"vehicle_types"`)) {
			texts = append(texts, text)
		}
	}
	for _, path := range must(filepath.Glob("../testdata/cases/*.jsonl")) {
		for line := range bytes.Lines(must(os.ReadFile(path))) {
			var record struct{ Instance json.RawMessage }
			if err := json.Unmarshal(line, &record); err != nil {
				t.Fatal(err)
			}
			texts = append(texts, record.Instance)
		}
	}
	if len(texts) < 200 {
		t.Fatalf("only %d instances were found", len(texts))
	}
	rng := rand.New(rand.NewPCG(3, 4))
	for range instances.Seeds(50) {
		for _, in := range []*vrp.Instance{instances.RandomMultiTrip(rng, 4), instances.RandomClocks(rng, 4), instances.RandomAllRules(rng, 4)} {
			var text bytes.Buffer
			if err := formats.WriteJSON(&text, in); err != nil {
				t.Fatal(err)
			}
			texts = append(texts, text.Bytes())
		}
	}
	for _, text := range texts {
		if err := validate(instanceSchema, text); err != nil {
			t.Errorf("%v\n%s", err, text)
		}
	}
}

// objects gives the schema of each kind of object in an instance.
func objects() map[string]*jsonschema.Schema {
	return map[string]*jsonschema.Schema{
		"instance": instanceSchema,
		"depot":    instanceSchema.Properties["depot"],
		"customer": instanceSchema.Properties["customers"].Items2020.Ref,
		"type":     instanceSchema.Properties["vehicle_types"].Items2020.Ref,
	}
}

var bases = []string{
	`{"depot": {"x": 0, "y": 0}, "customers": [{"x": 1, "y": 2, "demand": 1}], "vehicle_types": [{"capacity": 1}]}`,
	`{"depot": {"lat": 0, "lon": 0}, "customers": [{"lat": 1, "lon": 2, "demand": 1}], "vehicle_types": [{"capacity": 1}], "open_routes": true}`,
	`{"depot": {}, "distances": [[0, 1], [2, 0]], "customers": [{"demand": 1}], "vehicle_types": [{"capacity": 1, "max_count": 2147483647, "max_trips": 2}], "whole_fleet_first": true}`,
}

// with gives an instance in which one field has a value, or is left out if that is empty.
func with(base, object, field, value string) []byte {
	var instance map[string]any
	if err := json.Unmarshal([]byte(base), &instance); err != nil {
		panic(err)
	}
	target := map[string]any{
		"instance": instance, "depot": instance["depot"],
		"customer": instance["customers"].([]any)[0], "type": instance["vehicle_types"].([]any)[0],
	}[object].(map[string]any)
	if target[field] = json.RawMessage(value); value == "" {
		delete(target, field)
	}
	return must(json.Marshal(instance))
}

// The schema says what to write. The reader also forgives some slips, and knows what no schema
// can, so the values here are neither numbers in quotes nor faults of two fields together.
func TestSchemaAndReaderAgreeOnEachValueOfEachField(t *testing.T) {
	values := []string{"", "null", "true", "false", "0", "1", "2", "2.5", "-1", "91", "-361", "3e9", "1e19", `"nearest"`, `""`, "[]", "{}"}
	refused := 0
	for _, base := range bases {
		for object, schema := range objects() {
			for _, field := range append(slices.Collect(maps.Keys(schema.Properties)), "time_window", "demnd") {
				for _, value := range values {
					if field == "customers" && value == "[]" && strings.Contains(base, "distances") { // the matrix is then too large
						continue
					}
					text := with(base, object, field, value)
					bySchema, byReader := validate(instanceSchema, text), read(text)
					if (bySchema == nil) != (byReader == nil) {
						t.Errorf("%s\nschema: %v\nreader: %v", text, bySchema, byReader)
					}
					if bySchema != nil {
						refused++
					}
				}
			}
		}
	}
	if refused == 0 {
		t.Error("nothing was refused")
	}
}

func TestSchemaAndReaderAgreeOnDepotsAndProfiles(t *testing.T) {
	const base = `{"depots": [{"id": "a", "x": 0, "y": 0}], "profiles": {"p": {"durations": [[0, null], [1, 0]]}},
		"customers": [{"x": 1, "y": 2, "demand": 1}], "vehicle_types": [{"capacity": 1, "end": "a", "profile": "p"}]}`
	for _, c := range []struct{ field, value string }{
		{"name", `"valid"`}, {"depot", `{"x": 0, "y": 0}`}, {"open_routes", "true"}, {"profiles", ""}, {"profiles", `{"p": {"speed": 2}}`},
		{"depots", ""}, {"depots", `[{"x": 0, "y": 0}]`}, {"depots", `[{"id": "a", "lat": 0, "lon": 0}]`}, {"depots", `[{"id": "a", "x": 0, "y": 0, "latest": -1}]`},
	} {
		text := with(base, "instance", c.field, c.value)
		if bySchema, byReader := validate(instanceSchema, text), read(text); (bySchema == nil) != (c.field == "name") || (byReader == nil) != (c.field == "name") {
			t.Errorf("%s\nschema: %v\nreader: %v", text, bySchema, byReader)
		}
	}
}

func TestCoordinatesOfTwoKindsAreRefused(t *testing.T) {
	text := with(bases[0], "instance", "depot", `{"lat": 1, "lon": 2}`)
	if validate(instanceSchema, text) == nil || read(text) == nil {
		t.Errorf("accepted: %s", text)
	}
}

// readerFields collects the keys of the Fields in the reader's source.
func readerFields() (fields []string) {
	add := func(key ast.Expr) {
		if literal, ok := key.(*ast.BasicLit); ok && literal.Kind == token.STRING {
			fields = append(fields, must(strconv.Unquote(literal.Value)))
		}
	}
	is := func(expression ast.Expr, name string) bool {
		identifier, ok := expression.(*ast.Ident)
		return ok && identifier.Name == name
	}
	for node := range ast.Preorder(must(parser.ParseFile(token.NewFileSet(), "../formats/internal/jsonfile/read.go", nil, 0))) {
		if index, ok := node.(*ast.IndexExpr); ok && is(index.X, "fields") {
			add(index.Index)
		}
		if literal, ok := node.(*ast.CompositeLit); ok && is(literal.Type, "Fields") {
			for _, element := range literal.Elts {
				add(element.(*ast.KeyValueExpr).Key)
			}
		}
	}
	return fields
}

func sameSet(t *testing.T, got, want []string) {
	t.Helper()
	set := func(names []string) []string { return slices.Compact(slices.Sorted(slices.Values(names))) }
	if diff := cmp.Diff(set(want), set(got)); diff != "" {
		t.Errorf("the schema's fields differ (-program +schema):\n%s", diff)
	}
}

// described lists an object's fields, each of which must have a description.
func described(t *testing.T, object *jsonschema.Schema) []string {
	t.Helper()
	for name, field := range object.Properties {
		if field.Description == "" && (field.Ref == nil || field.Ref.Description == "") {
			t.Errorf("%s has no description", name)
		}
	}
	return slices.Collect(maps.Keys(object.Properties))
}

func TestSchemaHasTheReadersFields(t *testing.T) {
	var fields []string
	for _, object := range objects() {
		fields = append(fields, described(t, object)...)
	}
	fields = append(fields, described(t, instanceSchema.Properties["depots"].Items2020.Ref)...)
	fields = append(fields, described(t, instanceSchema.Properties["units"])...)
	sameSet(t, fields, readerFields())
}

func TestSchemaHasTheResultsFields(t *testing.T) {
	for kind, schema := range map[reflect.Type]*jsonschema.Schema{
		reflect.TypeFor[fleetbound.Result](): resultSchema,
		reflect.TypeFor[fleetbound.Route]():  resultSchema.Properties["routes"].Items2020.Ref,
		reflect.TypeFor[fleetbound.Stop]():   resultSchema.Properties["routes"].Items2020.Ref.Properties["schedule"].Items2020.Ref,
	} {
		var all, required []string
		for field := range kind.Fields() {
			if name, option, _ := strings.Cut(field.Tag.Get("json"), ","); name != "-" && field.IsExported() {
				if all = append(all, name); option == "" {
					required = append(required, name)
				}
			}
		}
		sameSet(t, described(t, schema), all)
		sameSet(t, schema.Required, required)
	}
}

func TestResultsAreValid(t *testing.T) {
	var all []byte
	check := func(result *fleetbound.Result, err error) {
		text := must(json.Marshal(must(result, err)))
		if err := validate(resultSchema, text); err != nil {
			t.Errorf("%v\n%s", err, text)
		}
		all = append(all, text...)
	}
	in := instances.Town(1, 5)
	for _, method := range []string{"auto", "cw"} {
		check(fleetbound.Solve(t.Context(), in, fleetbound.Options{Method: method, Threads: 1}))
	}
	for k := range in.VehicleTypes {
		in.VehicleTypes[k].CostPerDistance, in.VehicleTypes[k].MaxCount = nil, nil // as Golden's bound needs
	}
	for _, method := range []string{"root", "golden-tree"} {
		check(fleetbound.Bound(t.Context(), in, fleetbound.Options{Method: method, Threads: 1}))
	}
	in.Customers[0].ServiceTime = 1
	check(fleetbound.Solve(t.Context(), in, fleetbound.Options{Threads: 1}))
	in.Customers[0].Demand = 1e6
	check(fleetbound.Solve(t.Context(), in, fleetbound.Options{Threads: 1}))
	check(fleetbound.Solve(t.Context(), instances.AllRules(t)[0].Instance, fleetbound.Options{Threads: 1}))
	for _, word := range []string{"kinds_on_board", "unserved", "optimal", "feasible", "infeasible", "unknown", "reason", "estimate", "dual_prices", "schedule"} {
		if !bytes.Contains(all, []byte(strconv.Quote(word))) {
			t.Errorf("no result has %q", word)
		}
	}
}

func TestBadResultsAreRefused(t *testing.T) {
	sample := must(os.ReadFile("../formats/testdata/bakery-result.json"))
	if err := validate(resultSchema, sample); err != nil {
		t.Fatal(err)
	}
	for old, edit := range map[string]string{
		`"optimal"`: `"infeasible"`, `"status"`: `"state"`, `"cost": 125`: `"cost": null`, `"vehicle": 1`: `"vehicle": 0`, `"mill"`: `2`,
	} {
		if validate(resultSchema, bytes.Replace(sample, []byte(old), []byte(edit), 1)) == nil {
			t.Errorf("accepted with %s for %s", edit, old)
		}
	}
}
