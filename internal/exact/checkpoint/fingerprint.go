package checkpoint

import (
	"crypto/sha256"
	"encoding/binary"
	"fmt"
	"math"

	"github.com/fleetbound/fleetbound/problem"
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
	return fmt.Sprintf("%x", hash.Sum(nil))
}
