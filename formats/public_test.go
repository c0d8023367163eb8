package formats_test

import (
	"path/filepath"
	"strings"
	"testing"

	"github.com/fleetbound/fleetbound/formats"
	"github.com/fleetbound/fleetbound/internal/testing/instances"
)

func TestPublicInstancesRead(t *testing.T) {
	for _, set := range []string{"classic", "golden-small", "cvrp", "cvrp-hard", "cmt-duration", "fixed-fleet-distance", "open-fleet", "x-hfvrp", "formats", "tsp", "atsp", "acvrp", "dlp"} {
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

// The depot of A034-02f is its last node.
func TestPublicToursHaveTheirPublishedCosts(t *testing.T) {
	for _, c := range []struct {
		instance, tour string
		cost           float64
	}{{"tsp/eil51.tsp", "tsp/eil51.opt.tour", 426}, {"acvrp/A034-02f.vrp", "acvrp/A034-02f.1406.tour", 1406}} {
		in := instances.Public(t, c.instance)
		file, err := formats.ReadPlanFile(instances.PublicPath(t, c.tour), in)
		if verdict := in.Check(file.Plan); err != nil || !verdict.Feasible() || verdict.Cost != c.cost {
			t.Errorf("%s: got %+v, %v", c.tour, verdict, err)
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
