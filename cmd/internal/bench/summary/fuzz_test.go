package summary

import (
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/fleetbound/fleetbound"
	"github.com/fleetbound/fleetbound/cmd/internal/bench"
)

// A stored record is refused by name, or else gives a report whose figures are all numbers.
func FuzzRecord(f *testing.F) {
	const record = `{"format_version":2,"id":"0","outcome":"finished","seconds":%s,"peak_megabytes":9,"result":{"status":"optimal","cost":%s,"lower_bound":%s}}`
	for _, figures := range [][]any{{"3", "100", "99"}, {"-3", "1", "1"}, {"3", "1e-320", "-1"}, {"1e308", "1e308", "-1e308"}, {"0", "0", "0"}} {
		f.Add(fmt.Sprintf(record, figures...))
	}
	f.Add(`{"format_version":2,"id":"0","outcome":"invalid-plan","message":"late","output":[1]}`)
	home := f.TempDir()
	folder, err := bench.Open(home)
	if err != nil {
		f.Fatal(err)
	}
	path := filepath.Join(home, "runs", "0.json")
	f.Fuzz(func(t *testing.T, text string) {
		if err := errors.Join(os.MkdirAll(filepath.Dir(path), 0o700), os.WriteFile(path, []byte(text), 0o600)); err != nil {
			t.Fatal(err)
		}
		stored, err := folder.Record("0")
		if err != nil {
			if !strings.HasPrefix(err.Error(), path+":") {
				t.Errorf("the error does not name the file: %v", err)
			}
			return
		}
		rival := ran("a", "y|z", fleetbound.Feasible, 110, 90, 1)
		stored.Run = ran("a", "x", "", 0, 0, 0).Run
		r := reportOf(t, []bench.Instance{{Name: "a", Value: new(100.0)}}, stored, new(*stored), rival)
		if _, err := json.Marshal(r); err != nil || r.Text(false) == "" || r.Text(true) == "" {
			t.Errorf("there is no report: %v", err)
		}
	})
}
