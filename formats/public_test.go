package formats_test

import (
	"math"
	"path/filepath"
	"strings"
	"testing"

	"github.com/fleetbound/fleetbound/formats"
	"github.com/fleetbound/fleetbound/internal/testing/instances"
	"github.com/fleetbound/fleetbound/vrp"
)

func TestPublicInstancesRead(t *testing.T) {
	for _, set := range []string{"classic", "golden-small", "cvrp", "cvrp-hard", "cmt-duration", "fixed-fleet-distance", "open-fleet", "x-hfvrp", "formats", "tsp", "atsp", "acvrp", "dlp",
		"solomon", "homberger-200", "cordeau-mdvrp", "cordeau-mdvrptw", "dethloff"} {
		paths, err := filepath.Glob(instances.PublicPath(t, set+"/*"))
		if err != nil || len(paths) == 0 {
			t.Errorf("%s: no instances found, %v", set, err)
		}
		for _, path := range paths {
			if ending := filepath.Ext(path); ending == ".sol" || ending == ".tour" || ending == ".csv" || ending == ".res" {
				continue
			}
			if _, _, err := formats.ReadFile(path); err != nil {
				t.Error(err)
			}
		}
	}
}

// The depot of A034-02f is its last node. The tour of CON3-0 overloads a vehicle if pickups and deliveries change places.
func TestPublicToursHaveTheirPublishedCosts(t *testing.T) {
	for _, c := range []struct {
		instance, tour string
		cost           float64
	}{{"tsp/eil51.tsp", "tsp/eil51.opt.tour", 426}, {"acvrp/A034-02f.vrp", "acvrp/A034-02f.1406.tour", 1406},
		{"dethloff/CON3-0.vrpspd", "dethloff/CON3-0.6165176.tour", 6165176}} {
		in := instances.Public(t, c.instance)
		file, err := formats.ReadPlanFile(instances.PublicPath(t, c.tour), in)
		if verdict := in.Check(file.Plan); err != nil || !verdict.Feasible() || verdict.Cost != c.cost {
			t.Errorf("%s: got %+v, %v", c.tour, verdict, err)
		}
	}
}

// The costs are those of references.csv. PyVRP rounds each leg to a thousandth, so its sums differ a little.
func TestPublicPlansWithWindowsAndDepotsHaveTheirPublishedCosts(t *testing.T) {
	for _, c := range []struct {
		instance, plan  string
		rounding        vrp.Rounding
		cost, tolerance float64
	}{
		{"solomon/C101.txt", "solomon/C101.sol", vrp.RoundDIMACS, 827.3, 1e-6},
		{"solomon/R201.txt", "solomon/R201.sol", vrp.RoundDIMACS, 1143.2, 1e-6},
		{"cordeau-mdvrp/p01", "cordeau-mdvrp/p01.res", vrp.RoundNone, 576.87, 0.01},
		{"pyvrp/VRPTW-C1_10_1.vrp", "pyvrp/VRPTW-C1_10_1.sol", vrp.RoundDIMACS, 42444.8, 1e-6},
		{"pyvrp/VRPTW-R2_10_3.vrp", "pyvrp/VRPTW-R2_10_3.sol", vrp.RoundDIMACS, 24399.0, 1e-6},
		{"pyvrp/VRPTW-RC1_10_5.vrp", "pyvrp/VRPTW-RC1_10_5.sol", vrp.RoundDIMACS, 45028.1, 1e-6},
		{"pyvrp/PCVRPTW-C1_10_1.vrp", "pyvrp/PCVRPTW-C1_10_1.sol", vrp.RoundDIMACS, 24539.1, 1e-6},
		{"pyvrp/PCVRPTW-R2_10_3.vrp", "pyvrp/PCVRPTW-R2_10_3.sol", vrp.RoundDIMACS, 18201.9, 1e-6},
		{"pyvrp/SDVRPTW-PR01.vrp", "pyvrp/SDVRPTW-PR01.sol", vrp.RoundNone, 1655.42, 0.01},
		{"pyvrp/SDVRPTW-PR02.vrp", "pyvrp/SDVRPTW-PR02.sol", vrp.RoundNone, 2904.13, 0.01},
		{"pyvrp/MDVRPTW-PR11A.vrp", "pyvrp/MDVRPTW-PR11A.sol", vrp.RoundNone, 6655.55, 0.01},
	} {
		in := instances.Public(t, c.instance)
		if strings.HasPrefix(c.instance, "pyvrp/") && c.rounding == vrp.RoundDIMACS { // EUC_2D rounds to whole numbers
			in.Rounding = vrp.RoundDIMACS
		}
		file, err := formats.ReadPlanFile(instances.PublicPath(t, c.plan), in)
		verdict := in.Check(file.Plan)
		if err != nil || file.Violations != nil || !verdict.Feasible() || math.Abs(verdict.Cost-c.cost) > c.tolerance || in.Rounding != c.rounding {
			t.Errorf("%s: got %v with rounding %v, %v, %v, %v", c.plan, verdict.Cost, in.Rounding, verdict.Violations, file.Violations, err)
		}
	}
}
