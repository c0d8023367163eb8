package instances

import (
	"math/rand/v2"

	"github.com/fleetbound/fleetbound/vrp"
)

// ShareAddresses moves about half of the customers to the address of an earlier one. A matrix keeps its short cuts.
func ShareAddresses(rng *rand.Rand, in *vrp.Instance) *vrp.Instance {
	for i := 2; i <= len(in.Customers); i++ {
		if rng.IntN(2) == 0 {
			continue
		}
		earlier := 1 + rng.IntN(i-1)
		in.Customers[i-1].Point = in.Customers[earlier-1].Point
		if in.Distances != nil {
			in.Distances[earlier][earlier] = 0
			copy(in.Distances[i], in.Distances[earlier])
			for _, row := range in.Distances {
				row[i] = row[earlier]
			}
		}
	}
	return in
}
