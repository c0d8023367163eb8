package certify_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/fleetbound/fleetbound"
	"github.com/fleetbound/fleetbound/internal/certificate"
	"github.com/fleetbound/fleetbound/internal/testing/instances"
	"github.com/fleetbound/fleetbound/internal/testing/oracle"
	"github.com/fleetbound/fleetbound/vrp"
)

// looser returns the instance with one of its rules on times, depots or roads relaxed or changed.
func looser(rng *rand.Rand, original *vrp.Instance) *vrp.Instance {
	in := *original
	in.Customers, in.VehicleTypes, in.Depots = slices.Clone(in.Customers), slices.Clone(in.VehicleTypes), slices.Clone(in.Depots)
	c, t := &in.Customers[rng.IntN(len(in.Customers))], &in.VehicleTypes[rng.IntN(len(in.VehicleTypes))]
	switch rng.IntN(8) {
	case 0, 1:
		c.Latest = nil
	case 2:
		c.Earliest = 0
	case 3:
		t.Window, t.ReloadTime, in.DepotWindow = vrp.Window{}, 0, vrp.Window{}
		for d := range in.Depots {
			in.Depots[d].Window = vrp.Window{}
		}
	case 4:
		t.MaxDuration = nil
	case 5:
		t.Speed = 2 * t.Terms().Speed
	case 6:
		t.Profile, in.Durations = "", nil
	default:
		if t.End = ""; in.Depots != nil {
			t.Start = in.Depots[rng.IntN(len(in.Depots))].ID
		}
	}
	return &in
}

func TestNoCertificateHoldsOnceAWindowOrARoadIsRelaxed(t *testing.T) {
	mustRejectOnceRelaxed(t, instances.RandomClocks, looser, certificate.Path)
}

// mustRejectOnceRelaxed requires that a certificate, as it is or altered, is no proof for an instance that has a cheaper
// plan. Some of the certificates must have a kind of row.
func mustRejectOnceRelaxed(t *testing.T, random func(*rand.Rand, int) *vrp.Instance, looser func(*rand.Rand, *vrp.Instance) *vrp.Instance, kind string) {
	t.Helper()
	falseClaims, rows := 0, 0
	for seed := range instances.Seeds(120) {
		rng := rand.New(rand.NewPCG(seed, 21))
		original := random(rng, 5+rng.IntN(3))
		options := fleetbound.Options{Threads: 1, Iterations: 1, Without: ways[seed%uint64(len(ways))]}
		if seed%2 == 1 && !slices.Contains(original.Rules(), vrp.RuleMaxTrips) && !slices.Contains(original.Rules(), vrp.RuleCostPerDuration) {
			options.Method = "branch-cut"
		}
		_, file := solve(t.Context(), t, original, options)
		rows += strings.Count(unpack(t, file), `"kind":"`+kind)
		for range 8 {
			in := looser(rng, original)
			_, optimum := oracle.Optimum(in)
			for changes := range 3 {
				f := newForgery(t, rng, file)
				f.header.Cost, f.header.Plan = nil, nil
				for ; changes > 0 && len(f.steps) > 0; changes-- {
					f.alter()
				}
				if math.IsInf(optimum, 1) || !f.header.Infeasible && f.header.LowerBound <= optimum*(1+1e-12) {
					continue
				}
				if falseClaims++; verify(t, in, f.file(t)).Verified {
					t.Errorf("seed %d: verified %+v, but the optimum is %v", seed, *f.header, optimum)
				}
			}
		}
	}
	if falseClaims < 100 || rows < 20 {
		t.Errorf("the test has lost its bite: %d false claims, %d rows of the kind %s", falseClaims, rows, kind)
	}
}

// Users write no road as 2⁴⁴, and count time from 1970. Neither may blur the windows.
func TestHugeTimesLeaveWindowsSharp(t *testing.T) {
	for _, origin := range []float64{0, 1.7e9} {
		in := instances.Town(3, 8)
		in.Durations = instances.AsMatrix(in).Distances
		in.Durations[1][2], in.Durations[3][0] = 1<<44, 1<<44
		for i := range in.Customers {
			opening := origin + float64(100+17*i)
			in.Customers[i].Window = vrp.Window{Earliest: opening, Latest: new(opening + 25)}
		}
		mustCertify(t, "huge times", withOptimum(in), fleetbound.Options{Threads: 1, Iterations: 1})
	}
}
