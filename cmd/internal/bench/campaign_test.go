package bench

import (
	"bytes"
	"encoding/json"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"syscall"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/fleetbound/fleetbound/internal/testing/instances"
)

const references = "file,flags,value,kind,source\nset/a,--vehicles 3,10,optimal,\"invented, for tests\"\nset/b,,,infeasible,\n"

// resolved reads a campaign beside two instances, their references, and any other files.
func resolved(t *testing.T, text string, namesAndTexts ...string) (*Campaign, error) {
	t.Chdir(t.TempDir())
	files := slices.Concat([]string{"c.json", text, "r.csv", references, "set/a", "A", "set/b", "B"}, namesAndTexts)
	for file := range slices.Chunk(files, 2) {
		if err := os.MkdirAll(filepath.Dir(file[0]), folderMode); err != nil {
			t.Fatal(err)
		}
		if err := os.WriteFile(file[0], []byte(file[1]), fileMode); err != nil {
			t.Fatal(err)
		}
	}
	c, err := ReadFile("c.json")
	if err != nil {
		return nil, err
	}
	return c, c.Resolve()
}

func tasksOf(t *testing.T, text string, namesAndTexts ...string) []Task {
	c, err := resolved(t, text, namesAndTexts...)
	if err != nil {
		t.Fatal(err)
	}
	tasks, err := c.Tasks("build")
	if err != nil {
		t.Fatal(err)
	}
	return tasks
}

func TestBadCampaigns(t *testing.T) {
	with := func(fields string) string {
		return `{"instances": [{"file": "set/a"}], "methods": [{}], ` + fields + `}`
	}
	method := func(fields string) string { return with(`"methods": [{` + fields + `}]`) }
	for text, want := range map[string]string{
		"":                          "c.json:1: the file ends before",
		"[]":                        "c.json:1: give an object",
		"{\n,}":                     "c.json:2: invalid character",
		"{} {}":                     "there is more after",
		"{}":                        "instances: there are none",
		"{\n\"seed\": 1}":           `c.json:2: unknown field "seed"; the nearest is "seeds"`,
		"{\n\n\"seeds\": [-1]}":     "c.json:3: seeds: give a whole number from 0",
		`{"label": "a"}`:            `the field "label" does not belong here`,
		with(`"format_version": 2`): "format_version is 2",
		with(`"methods": []`):       "methods: there are none",
		with(`"methods": [{}, {}]`): `two methods have the label "auto"`,
		with(`"seeds": [1, 1]`):     "none twice",
		with(`"time_limit": 1e300`): "time_limit: give seconds above zero",
		with(`"threads": -1`):       "threads: give",

		with(`"memory_cap_megabytes": 0`):                                                "give a size above zero",
		with(`"instances": [{"file": "set"}]`):                                           "not a regular file",
		with(`"instances": [{"file": "se"}], "references": "r.csv"`):                     "matches no row of r.csv",
		with(`"instances": [{"file": "set/a", "kind": "optimal"}]`):                      "any other kind has one",
		with(`"instances": [{"file": "set/a"}, {"file": "set/a", "flags": ["--open"]}]`): `two different instances are named "set/a"`,

		method(`"command": "./mine"`):                "an outside command goes in exec",
		method(`"flags": ["--seed=1"]`):              "--seed is set by the campaign",
		method(`"flags": ["--open"]`):                "--open changes the problem",
		method(`"no_plan": true`):                    "no_plan is for an outside command",
		method(`"instances": ["set/b"]`):             `none is named "set/b"`,
		method(`"exec": ["x"]`):                      "no argument has {plan}",
		method(`"exec": ["x", "{plan}", "{sead}"]`):  "there is no placeholder {sead}",
		method(`"exec": ["{plan}"], "method": "cw"`): "exec excludes",
	} {
		if _, err := resolved(t, text); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %s", text, err, want)
		}
	}
}

func TestBadReferences(t *testing.T) {
	for text, want := range map[string]string{
		"":                                `r.csv:1: there is no column "file"`,
		references + "c,,x,optimal,":      `r.csv:4: the value "x" is not a number`,
		references + "c,,NaN,optimal,":    "r.csv:4: the value NaN is not a cost",
		references + "c,,1,good,":         `r.csv:4: the kind "good" is none of`,
		references + "c,'open,1,optimal,": "r.csv:4: flags: ",
		references + "c":                  "line 4: wrong number of fields",
	} {
		_, err := resolved(t, `{"references": "r.csv", "instances": [{"file": "set"}], "methods": [{}]}`, "r.csv", text)
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}

func TestEntriesOverrideTheirRows(t *testing.T) {
	c, err := resolved(t, `{"references": "r.csv", "methods": [{}], "instances": [
		{"file": "set"}, {"file": "./set/b", "value": 7}, {"file": "*/a", "name": "open", "flags": ["--open"]}]}`)
	if err != nil {
		t.Fatal(err)
	}
	a, b := filepath.Join(c.Base, "set/a"), filepath.Join(c.Base, "set/b")
	want := []Instance{
		{"set/a", a, []string{"--vehicles", "3"}, new(10.0), KindOptimal},
		{"set/b", b, []string{}, new(7.0), "best-known"},
		{"open", a, []string{"--open"}, nil, ""},
	}
	if difference := cmp.Diff(want, c.Instances); difference != "" {
		t.Error(difference)
	}
}

func TestMethodsTakeTurns(t *testing.T) {
	var got []string
	for _, task := range tasksOf(t, `{"instances": [{"file": "set/a"}, {"file": "set/b"}], "seeds": [1, 2],
		"methods": [{"method": "cw"}, {"seeds": [5], "instances": ["*/b"]}]}`) {
		got = append(got, task.String())
	}
	want := []string{"set/a, cw, seed 1", "set/a, cw, seed 2", "set/b, cw, seed 1", "set/b, auto, seed 5", "set/b, cw, seed 2"}
	if difference := cmp.Diff(want, got); difference != "" {
		t.Error(difference)
	}
}

func TestAnIDFollowsContentsButNotNamesOrKnownValues(t *testing.T) {
	id := func(instance, method, fleet string) string {
		return tasksOf(t, `{"instances": [{"file": "set/a", "flags": ["--fleet=f"]`+instance+`}], "methods": [{`+method+`}]}`, "f", fleet)[0].ID
	}
	plain := id("", "", "vans")
	if id(`, "name": "x", "value": 3`, `"label": "y"`, "vans") != plain {
		t.Error("a name, a value or the folder changes the id")
	}
	if id("", "", "lorries") == plain || id("", `"version": "2"`, "vans") == plain {
		t.Error("the fleet or the version does not change the id")
	}
}

// The sample is a record as it is written. It must open, and be written again, unchanged.
func TestTheSampleRecord(t *testing.T) {
	f := &Folder{path: "testdata"}
	names, _ := filepath.Glob(f.recordPath("*"))
	sample, err := os.ReadFile(names[0])
	if err != nil {
		t.Fatal(err)
	}
	record, err := f.Record(strings.TrimSuffix(filepath.Base(names[0]), ".json"))
	if err != nil {
		t.Fatal(err)
	}
	if again, _ := json.Marshal(record); !bytes.Equal(again, bytes.TrimSpace(sample)) {
		t.Errorf("written again as\n%s", again)
	}
	if options, _ := json.Marshal(record.Options); shortHash(options) != record.ID {
		t.Error("its options no longer give its id")
	}
}

func TestOtherFilesAreNoRecords(t *testing.T) {
	f := &Folder{path: t.TempDir()}
	for text, want := range map[string]string{
		`{"format_version": 3}`: "format_version is 3",
		`[]`:                    "the file is damaged",
		`{"format_version": 2, "id": "other", "outcome": "error"}`: "it is not the record of this run",
		`{"format_version": 2, "id": "a", "outcome": "finished"}`:  "it is not the record of this run",
	} {
		if err := writeJSON(f.recordPath("a"), json.RawMessage(text)); err != nil {
			t.Fatal(err)
		}
		if _, err := f.Record("a"); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %s", text, err, want)
		}
	}
}

func TestAResumedProofGetsTheRestOfItsTime(t *testing.T) {
	// After less than an interval it starts afresh, and past its limit it has a second to answer.
	for seconds, want := range map[float64]float64{9: 60, 25: 35, 61: 1} {
		a := &attempt{Task: &Task{Run: Run{ID: "a", Options: Options{TimeLimit: 60, CheckpointInterval: 10}}}, folder: &Folder{path: t.TempDir(), Log: func(string) {}}}
		for _, err := range []error{writeJSON(a.path(checkpointFile), nil), a.noteSpent(usage{Seconds: seconds}), a.resume()} {
			if err != nil {
				t.Fatal(err)
			}
		}
		if _, err := os.Stat(a.path(checkpointFile)); a.timeLeft() != want || (err == nil) != (want < 60) {
			t.Errorf("after %v s: %v s left, want %v; the checkpoint: %v", seconds, a.timeLeft(), want, err)
		}
	}
}

func TestSlurmRequests(t *testing.T) {
	for config, want := range map[string]int{
		"MaxArraySize            = 101\nSchedulerParameters = (null)":                 101,
		"MaxArraySize = 100001\nSchedulerParameters = bf_continue,max_array_tasks=50": 50,
		"MaxArraySize = 100001": maxArrayTasks,
	} {
		if got := arraySize(config); got != want {
			t.Errorf("%q: %d, want %d", config, got, want)
		}
	}
	tasks := []Task{{Run: Run{Options: Options{Threads: 4, TimeLimit: 5}}}, {Run: Run{Options: Options{TimeLimit: 600, Grace: 10, MemoryCap: 1000}}}}
	// 670 s, and 1,200 MB in MiB.
	if got, want := strings.Join(resources(tasks, nil), " "), "--ntasks=1 --cpus-per-task=4 --time=12 --mem=1145"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func TestPsAgreesWithProc(t *testing.T) {
	if instances.Tool(t, "ps"); runtime.GOOS != "linux" {
		t.Skip("needs /proc")
	}
	sleeper, kill, err := startWatchdog(nil)
	if err != nil {
		t.Fatal(err)
	}
	defer kill()
	_ = syscall.Kill(sleeper, syscall.SIGSTOP) // so that its memory stands still
	if listed, read := listedBytes(sleeper), residentBytes(sleeper); read == 0 || listed < read/4 || listed > 4*read {
		t.Errorf("%v bytes by ps, and %v by /proc", listed, read)
	}
}
