package formats_test

import (
	"path/filepath"
	"strings"
	"testing"

	"github.com/fleetbound/fleetbound/formats"
	"github.com/fleetbound/fleetbound/internal/testing/instances"
)

func TestPublicInstancesRead(t *testing.T) {
	for _, set := range []string{"classic", "golden-small", "cvrp", "cvrp-hard", "cmt-duration", "fixed-fleet-distance", "open-fleet", "x-hfvrp", "formats", "tsp", "atsp", "acvrp"} {
		paths, err := filepath.Glob(instances.PublicPath(t, set+"/*"))
		if err != nil || len(paths) == 0 {
			t.Errorf("%s: no instances found, %v", set, err)
		}
		for _, path := range paths {
			if ending := filepath.Ext(path); ending == ".sol" || ending == ".tour" || ending == ".csv" || filepath.Base(path) == "C101.txt" {
				continue
			}
			if _, _, err := formats.ReadFile(path); err != nil {
				t.Error(err)
			}
		}
	}
}

// To read one of these would be to answer another problem.
func TestPublicInstancesWithRulesThatTheModelLacksAreRefused(t *testing.T) {
	for pattern, rule := range map[string]string{
		"solomon/*.txt": "time windows", "homberger-200/*.txt": "time windows", "cordeau-mdvrptw/*.txt": "several depots", "dethloff/*.vrpspd": "pickup",
	} {
		paths, err := filepath.Glob(instances.PublicPath(t, pattern))
		if err != nil || len(paths) == 0 {
			t.Errorf("%s: no instances found, %v", pattern, err)
		}
		for _, path := range paths {
			if _, _, err := formats.ReadFile(path); err == nil || !strings.Contains(err.Error(), rule) {
				t.Errorf("%s: got %v, want %s refused", path, err, rule)
			}
		}
	}
}
