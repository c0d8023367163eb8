package formats_test

import (
	"math"
	"path/filepath"
	"testing"

	"github.com/fleetbound/fleetbound/formats"
	"github.com/fleetbound/fleetbound/internal/testing/oracle"
)

func TestMatricesWithMissingRoadsHaveTheirOptima(t *testing.T) {
	const folder = "testdata/matrices/"
	for name, want := range map[string]float64{
		"arc-null.json": 300.2, "arc-inf.json": 300.2, "bigm-i64-9.json": 470.9, "diag-null.json": 357.3, "dist-oneway-inf.csv": 62, "dist-oneway-NaN.csv": 62,
	} {
		path, with := folder+name, formats.Companions{}
		if filepath.Ext(name) == ".csv" {
			path, with = folder+"shops.csv", formats.Companions{Fleet: folder + "van.csv", Distances: folder + name}
		}
		in, _, err := formats.ReadFiles(path, with)
		if err != nil {
			t.Fatal(err)
		}
		if _, got := oracle.Optimum(in); math.Abs(got-want) > 0.05 {
			t.Errorf("%s: the optimum is %v, want %v", name, got, want)
		}
		if with.Distances != "" && !math.IsInf(in.Distance(1, 2), 1) { // the way back would give the same optimum
			t.Errorf("%s: from a to b is %v", name, in.Distance(1, 2))
		}
	}
}
