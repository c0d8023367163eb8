package convert

import (
	"fmt"
	"slices"
	"strconv"

	"github.com/fleetbound/fleetbound/cmd/internal/spreadsheet"
	"github.com/fleetbound/fleetbound/vrp"
)

// relabellings are tried in order, until a format can tell all customers, types and depots apart. A
// classic file has no room for a space in an id, say, nor a table for a customer called "depot".
var relabellings = []func(*vrp.Instance) *vrp.Instance{
	func(in *vrp.Instance) *vrp.Instance { return in },
	numberTypes,
	numberCustomers,
	func(in *vrp.Instance) *vrp.Instance { return numberTypes(numberCustomers(in)) },
	numberDepots,
	func(in *vrp.Instance) *vrp.Instance { return numberDepots(numberTypes(numberCustomers(in))) },
	numberKinds,
	func(in *vrp.Instance) *vrp.Instance {
		return numberKinds(numberDepots(numberTypes(numberCustomers(in))))
	},
}

// numberDepots gives ids that no numbered customer has.
func numberDepots(in *vrp.Instance) *vrp.Instance {
	numbered, numberOf := *in, map[string]string{}
	numbered.Depots, numbered.VehicleTypes = slices.Clone(in.Depots), slices.Clone(in.VehicleTypes)
	for d, depot := range in.Depots {
		numberOf[depot.ID] = fmt.Sprint("depot ", d+1)
		numbered.Depots[d].ID = numberOf[depot.ID]
	}
	for k, t := range in.VehicleTypes {
		numbered.VehicleTypes[k].Start, numbered.VehicleTypes[k].End = numberOf[t.Start], numberOf[t.End]
	}
	return &numbered
}

func numberCustomers(in *vrp.Instance) *vrp.Instance {
	numbered := *in
	numbered.Customers = slices.Clone(in.Customers)
	for i := range numbered.Customers {
		numbered.Customers[i].ID = strconv.Itoa(i + 1)
	}
	return &numbered
}

func numberTypes(in *vrp.Instance) *vrp.Instance {
	numbered, numberOf := *in, map[string]string{}
	numbered.VehicleTypes, numbered.Customers = slices.Clone(in.VehicleTypes), slices.Clone(in.Customers)
	for k, t := range in.VehicleTypes {
		numberOf[t.Name] = strconv.Itoa(k + 1)
		numbered.VehicleTypes[k].Name = numberOf[t.Name]
	}
	for i, c := range in.Customers {
		names := slices.Clone(c.AllowedTypes)
		for at, name := range names {
			names[at] = numberOf[name]
		}
		numbered.Customers[i].AllowedTypes = names
	}
	return &numbered
}

// lostLabels has a warning for each kind of label that the copy does not have as it was.
func lostLabels(in, copied *vrp.Instance) (warnings []string) {
	note := func(what string, count int, labels func(at int) (own, other string)) {
		changed, example := 0, ""
		for at := range count {
			if own, other := labels(at); own != other {
				if changed++; changed == 1 {
					example = fmt.Sprintf("%.60q becomes %.60q", own, other)
				}
			}
		}
		if changed > 0 {
			warnings = append(warnings, fmt.Sprintf("the format cannot keep the %s (%d of %d change): %s", what, changed, count, example))
		}
	}
	note("customers' ids", len(in.Customers), func(i int) (string, string) { return in.Customers[i].ID, copied.Customers[i].ID })
	note("types' names", len(in.VehicleTypes), func(k int) (string, string) { return in.VehicleTypes[k].Name, copied.VehicleTypes[k].Name })
	note("depots' ids", min(len(in.Depots), len(copied.Depots)), func(d int) (string, string) { return in.Depots[d].ID, copied.Depots[d].ID })
	own, other := kindsOf(in), kindsOf(copied)
	note("names of the kinds of load", min(len(own), len(other)), func(at int) (string, string) { return own[at], other[at] })
	if in.TimeUnit != copied.TimeUnit {
		warnings = append(warnings, "the format cannot keep time_unit, so times are shown as plain numbers")
	}
	if in.Units != copied.Units && in.Units != (vrp.Units{}) {
		warnings = append(warnings, "the format cannot keep the names of the units, so results are shown without them")
	}
	if spreadsheet.DetailsOf(in).Headings != nil && spreadsheet.DetailsOf(copied).Headings == nil {
		warnings = append(warnings, "the format cannot keep the places' names, addresses and notes")
	}
	if in.DepotNode != copied.DepotNode {
		warnings = append(warnings, "the depot becomes the first node, so the original's tour files do not fit the copy")
	}
	return warnings
}
