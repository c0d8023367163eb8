package checkpoint

import (
	"crypto/sha256"
	"encoding/binary"
	"fmt"
	"math"
	"slices"

	"github.com/fleetbound/fleetbound/internal/rules"
	"github.com/fleetbound/fleetbound/problem"
	"github.com/fleetbound/fleetbound/vrp"
)

// fingerprint hashes all that decides which plans are feasible and what they cost.
// Hash a new field only where it is set, and with its name, so that stored checkpoints still load.
func fingerprint(p *problem.Problem) string {
	in, hash := p.Instance, sha256.New()
	var buffer []byte
	write := func(values ...float64) {
		buffer = buffer[:0]
		for _, value := range values {
			buffer = binary.LittleEndian.AppendUint64(buffer, math.Float64bits(value))
		}
		hash.Write(buffer)
	}
	hash.Write(fmt.Appendf(nil, "%d %d %d %v %t %t %t", p.N, len(p.Types), in.Coordinates, in.Rounding, in.OpenRoutes, in.WholeFleetFirst, in.Distances != nil))
	write(in.Depot.X, in.Depot.Y)
	for _, c := range in.Customers {
		write(c.X, c.Y, c.Demand, c.ServiceTime)
	}
	for k, t := range in.VehicleTypes {
		terms := t.Terms()
		write(t.Capacity, t.FixedCost, terms.CostPerDistance, float64(t.MinCount), float64(p.Types[k].Max),
			terms.MaxDistance, terms.MaxDuration, terms.Speed, float64(terms.MaxTrips))
		hash.Write(fmt.Append(nil, p.Types[k].Serves))
	}
	for _, row := range in.Distances {
		write(row...)
	}
	if slices.ContainsFunc(p.Rules, func(rule vrp.Rule) bool { return slices.Contains(rules.ClockRules, rule) }) {
		hash.Write([]byte("clocks"))
		writeClocks(in, write)
	}
	if slices.ContainsFunc(p.Rules, func(rule vrp.Rule) bool { return slices.Contains(rules.LoadRules, rule) }) {
		hash.Write([]byte("loads"))
		writeLoads(p, write)
	}
	return fmt.Sprintf("%x", hash.Sum(nil))
}

// writeLoads passes on what the rules on loads and choices say. It leaves out the names of the kinds of load.
func writeLoads(p *problem.Problem, write func(...float64)) {
	write(p.Penalty...)
	for _, c := range p.Instance.Customers {
		write(c.Pickup)
		for _, kind := range p.Kinds[1:] {
			write(c.Demands[kind.Name], c.Pickups[kind.Name])
		}
	}
	for _, t := range p.Instance.VehicleTypes {
		write(t.CostPerDuration, float64(t.Terms().MaxStops))
		for _, kind := range p.Kinds[1:] {
			write((*t.Capacities)[kind.Name])
		}
	}
}

// writeClocks passes on what the rules on times, depots and roads say. It leaves out the names of depots and profiles.
func writeClocks(in *vrp.Instance, write func(...float64)) {
	for _, c := range in.Customers {
		write(c.Earliest, c.Close())
	}
	for d := range in.DepotCount() {
		depot := in.DepotAt(-d)
		write(depot.X, depot.Y, depot.Earliest, depot.Close())
	}
	matrices, firstOf := [][][]float64{in.Durations}, map[string]int{}
	for k, t := range in.VehicleTypes {
		if _, seen := firstOf[t.Profile]; !seen {
			firstOf[t.Profile], matrices = k, append(matrices, in.Profiles[t.Profile].Distances, in.Profiles[t.Profile].Durations)
		}
		write(t.Earliest, t.Close(), t.ReloadTime, float64(in.Roads(k).Start), float64(in.Roads(k).End), float64(firstOf[t.Profile]))
	}
	for _, matrix := range matrices {
		write(float64(len(matrix)))
		for _, row := range matrix {
			write(row...)
		}
	}
}
