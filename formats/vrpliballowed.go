package formats

import (
	"slices"
	"strconv"
)

const allowedClientsSection = "VEHICLES_ALLOWED_CLIENTS_SECTION"

// readAllowedClients reads a row of nodes for each vehicle. It returns the distinct sets of
// customers, and has each vehicle name its own: vehicles with different sets are different types.
func (r *vrplibReader) readAllowedClients(rows []line, vehicles []vehicle) (sets [][]int) {
	known := map[string]int{}
	for i, row := range rows {
		var customers []int
		for word := range (&entry{line: row}).words {
			switch node := r.count(word, allowedClientsSection, maxCount) - r.firstNode; {
			case node < 0 || node >= r.nodes:
				r.failf(row.number, allowedClientsSection, "there is no node %s", shorten(word.text))
			case node != r.depot:
				customers = append(customers, r.place(node)-1)
			}
		}
		slices.Sort(customers)
		customers = slices.Compact(customers)
		var key []byte
		for _, customer := range customers {
			key = append(strconv.AppendInt(key, int64(customer), 10), ' ')
		}
		if _, seen := known[string(key)]; !seen {
			known[string(key)], sets = len(sets), append(sets, customers)
		}
		vehicles[i].clientSet = known[string(key)]
	}
	return sets
}

// allowTypes takes the customers of each type. A customer whom all may serve has no list.
func (r *vrplibReader) allowTypes(customersOf [][]int) {
	for i := range r.in.Customers {
		r.in.Customers[i].AllowedTypes = []string{}
	}
	for k, customers := range customersOf {
		for _, i := range customers {
			r.in.Customers[i].AllowedTypes = append(r.in.Customers[i].AllowedTypes, r.in.VehicleTypes[k].Name)
		}
	}
	for i := range r.in.Customers {
		if c := &r.in.Customers[i]; len(c.AllowedTypes) == len(r.in.VehicleTypes) {
			c.AllowedTypes = nil
		}
	}
}
