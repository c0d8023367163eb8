package spreadsheet

import "github.com/fleetbound/fleetbound/vrp"

// Details are the columns for the names, addresses and notes of an instance's places. Those that no place has are left out.
type Details struct {
	Headings []string
	in       *vrp.Instance
	used     []int
}

func textsAt(in *vrp.Instance, place int) [3]string {
	var d vrp.Details
	if place > 0 {
		d = in.Customers[place-1].Details
	} else {
		d = in.DepotAt(place).Details
	}
	return [...]string{d.Name, d.Address, d.Note}
}

// DetailsOf finds the columns that an instance needs.
func DetailsOf(in *vrp.Instance) Details {
	d := Details{in: in}
	for at, heading := range []string{"name", "address", "note"} {
		for place := 1 - in.DepotCount(); place <= len(in.Customers); place++ {
			if textsAt(in, place)[at] != "" {
				d.Headings, d.used = append(d.Headings, heading), append(d.used, at)
				break
			}
		}
	}
	return d
}

// Cells gives a place's cells under Headings.
func (d Details) Cells(place int) (row Row) {
	for _, at := range d.used {
		row = append(row, textsAt(d.in, place)[at])
	}
	return row
}
