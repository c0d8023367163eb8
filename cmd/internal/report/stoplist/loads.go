package stoplist

import (
	"slices"

	"github.com/fleetbound/fleetbound/cmd/internal/report"
	"github.com/fleetbound/fleetbound/cmd/internal/spreadsheet"
	"github.com/fleetbound/fleetbound/vrp"
)

// heading names a column of the first kind of load by one word, and that of a further kind as in "demands.pallets".
func heading(kind vrp.Loads, first, further string) string {
	if kind.Name == "" {
		return first
	}
	return further + "." + kind.Name
}

// loadHeadings has for each kind of load the delivery, the pickup if there is any, and what is then on board.
func loadHeadings(kinds []vrp.Loads) (headings []string) {
	for _, kind := range kinds {
		if headings = append(headings, heading(kind, "demand", "demands")); kind.Pickup != nil {
			headings = append(headings, heading(kind, "pickup", "pickups"))
		}
		headings = append(headings, heading(kind, "load", "loads"))
	}
	return headings
}

// loadCells has the cells under loadHeadings for each stop of a trip, from depot to depot. The trip ends with
// its pickups on board.
func loadCells(kinds []vrp.Loads, customers []int) []spreadsheet.Row {
	rows := make([]spreadsheet.Row, len(customers)+2)
	for _, kind := range kinds {
		onBoard := kind.OnBoard(customers)
		for stop, place := range slices.Concat([]int{0}, customers, []int{0}) {
			if rows[stop] = append(rows[stop], kind.Amount(kind.Demand[place])); kind.Pickup != nil {
				rows[stop] = append(rows[stop], kind.Amount(kind.Pickup[place]))
			}
			rows[stop] = append(rows[stop], kind.Amount(onBoard[min(stop, len(customers))]))
		}
	}
	return rows
}

// peakHeadings has the most that a trip carries of each kind, where its load and capacity do not tell.
func peakHeadings(kinds []vrp.Loads) (headings []string) {
	for _, kind := range kinds {
		if kind.Name != "" {
			headings = append(headings, "peak_loads."+kind.Name, "capacities."+kind.Name)
		} else if kind.Pickup != nil {
			headings = append(headings, "peak_load")
		}
	}
	return headings
}

func peakCells(in *vrp.Instance, kinds []vrp.Loads, route vrp.Route) (row spreadsheet.Row) {
	for _, kind := range kinds {
		if peak := kind.Amount(slices.Max(kind.OnBoard(route.Customers))); kind.Name != "" {
			row = append(row, peak, report.Capacity(&in.VehicleTypes[route.Type], kind.Name))
		} else if kind.Pickup != nil {
			row = append(row, peak)
		}
	}
	return row
}
