package convert

import (
	"cmp"
	"fmt"
	"maps"
	"slices"

	"github.com/fleetbound/fleetbound/vrp"
)

// kindsOf lists the further kinds of load, for each of which every type has a capacity.
func kindsOf(in *vrp.Instance) []string {
	return slices.Sorted(maps.Keys(*cmp.Or(in.VehicleTypes[0].Capacities, &vrp.Amounts{})))
}

// allKinds has the amount of the first kind of load, and then those of the given kinds.
func allKinds(first float64, further vrp.Amounts, kinds []string) []any {
	amounts := []any{first}
	for _, kind := range kinds {
		amounts = append(amounts, further[kind])
	}
	return amounts
}

func capacitiesOf(t *vrp.VehicleType, kinds []string) []any {
	return allKinds(t.Capacity, *cmp.Or(t.Capacities, &vrp.Amounts{}), kinds)
}

// kindDifference compares the further kinds of load by their amounts, since their names are labels.
func kindDifference(in, copied *vrp.Instance) string {
	amountsOf := func(in *vrp.Instance) (kinds [][]float64) {
		for _, kind := range kindsOf(in) {
			var amounts []float64
			for _, c := range in.Customers {
				amounts = append(amounts, c.Demands[kind], c.Pickups[kind])
			}
			for _, t := range in.VehicleTypes {
				amounts = append(amounts, (*t.Capacities)[kind])
			}
			kinds = append(kinds, amounts)
		}
		return slices.SortedFunc(slices.Values(kinds), slices.Compare)
	}
	if slices.EqualFunc(amountsOf(in), amountsOf(copied), slices.Equal) {
		return ""
	}
	return vrp.RuleLoadKinds.Phrase()
}

// numberKinds names the further kinds of load as a VRPLIB file does.
func numberKinds(in *vrp.Instance) *vrp.Instance {
	numbered, kinds := *in, kindsOf(in)
	numbered.VehicleTypes, numbered.Customers = slices.Clone(in.VehicleTypes), slices.Clone(in.Customers)
	rename := func(amounts vrp.Amounts) vrp.Amounts {
		renamed := vrp.Amounts{}
		for kind, amount := range amounts {
			renamed[fmt.Sprint("load", 2+slices.Index(kinds, kind))] = amount
		}
		return renamed
	}
	for i, c := range in.Customers {
		numbered.Customers[i].Demands, numbered.Customers[i].Pickups = rename(c.Demands), rename(c.Pickups)
	}
	for k, t := range in.VehicleTypes {
		if t.Capacities != nil {
			numbered.VehicleTypes[k].Capacities = new(rename(*t.Capacities))
		}
	}
	return &numbered
}
