package bench

import (
	"encoding/json"
	"errors"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

func FuzzCampaign(f *testing.F) {
	f.Add(`{"format_version": 1, "instances": [{"file": "set/*"}, {"name": "n", "file": "set/a", "flags": ["--open"], "value": 9, "kind": "optimal"}],
"methods": [{"method": "cw", "flags": ["--threads=2"], "instances": ["set"]}, {"label": "x", "exec": ["x", "{plan}"], "seeds": [3], "time_limit": 2}],
"seeds": [1, 2], "time_limit": 5, "threads": 0, "grace": 1, "memory_cap_megabytes": 9, "checkpoint_interval": 0}`, references)
	folder := f.TempDir()
	path := filepath.Join(folder, "c.json")
	f.Fuzz(func(t *testing.T, text, table string) {
		if err := errors.Join(os.WriteFile(path, []byte(text), fileMode), os.WriteFile(filepath.Join(folder, "r.csv"), []byte(table), fileMode)); err != nil {
			t.Fatal(err)
		}
		c, err := ReadFile(path)
		if err != nil {
			if !strings.HasPrefix(err.Error(), path+":") {
				t.Errorf("the error does not name the file: %v", err)
			}
			return
		}
		// The test keeps to its own folder.
		c.Base, c.References = folder, "r.csv"
		if slices.ContainsFunc(c.Instances, func(in Instance) bool { return !filepath.IsLocal(in.File) }) || c.Resolve() != nil {
			return
		}
		names := map[string]bool{}
		for _, in := range c.Instances {
			if names[in.Name] || in.checkKnown() != nil || checkNotReserved(in.Flags) != nil {
				t.Errorf("the instance %+v was let through", in)
			}
			names[in.Name] = true
			for _, m := range c.Methods {
				if o := c.options(&in, &m, m.Seeds[0]); o.TimeLimit <= 0 || o.TimeLimit > maxSeconds || m.Label == "" || len(c.inputs(&in, &m)) == 0 {
					t.Errorf("the method %+v was let through", m)
				}
			}
		}
		if _, err := json.Marshal(c); err != nil {
			t.Error(err)
		}
	})
}

func FuzzSlurm(f *testing.F) {
	job := jobPrefix + shortHash(nil)
	f.Add("MaxArraySize = 1001\nSchedulerParameters = max_array_tasks=50\n", "0 "+job+"\n1 "+job+"\nN/A other\n", `{"format_version":1,"tasks":[{"id":"x"}]}`)
	f.Add("", "-1 "+job+"\n0 "+jobPrefix+"\x00\n", "{}")
	folder := &Folder{path: f.TempDir()}
	list := folder.slurmPath(job + ".json")
	f.Fuzz(func(t *testing.T, config, listing, stored string) {
		if size := arraySize(config); size < 0 || size > maxArrayTasks {
			t.Errorf("arrays may have %d tasks", size)
		}
		if err := errors.Join(os.MkdirAll(filepath.Dir(list), folderMode), os.WriteFile(list, []byte(stored), fileMode)); err != nil {
			t.Fatal(err)
		}
		var submitted array
		damaged := json.Unmarshal([]byte(stored), &submitted) != nil
		ids, err := folder.listed(listing)
		if err != nil && !damaged {
			t.Errorf("a job's name stops the campaign: %v", err)
		}
		for id := range ids {
			if !slices.ContainsFunc(submitted.Tasks, func(task Task) bool { return task.ID == id }) {
				t.Errorf("%q is queued, and was never submitted", id)
			}
		}
	})
}
