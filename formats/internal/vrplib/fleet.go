package vrplib

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/fleetbound/fleetbound/formats/internal/source"
	"github.com/fleetbound/fleetbound/vrp"
)

// vehicle is what a VRPLIB file can say of one; equal vehicles make one type.
type vehicle struct {
	capacity, fixedCost, costPerDistance float64
	// The limits are unlimited where the file gives none.
	maxDistance, maxDuration, maxReloads float64
	// capacities is for the further kinds of load, and nil if there is none.
	capacities *vrp.Amounts
	// clientSet numbers the set of customers that it may serve.
	clientSet int
	// depot is the index of its depot, and reloads says that it may return there for another trip.
	depot   int
	reloads bool
}

const unlimited = -1

// vehicleFields says where a file may give each field: for all vehicles in a specification,
// for each type in a list, or for each vehicle in the specification's "_SECTION".
var vehicleFields = []struct {
	specification, list string
	of                  func(*vehicle) *float64
}{
	{"CAPACITY", "CAPACITIES", func(v *vehicle) *float64 { return &v.capacity }},
	{"VEHICLES_FIXED_COST", "FIXED_COSTS", func(v *vehicle) *float64 { return &v.fixedCost }},
	{"VEHICLES_UNIT_DISTANCE_COST", "VARIABLE_COSTS", func(v *vehicle) *float64 { return &v.costPerDistance }},
	{"VEHICLES_MAX_DISTANCE", "", func(v *vehicle) *float64 { return &v.maxDistance }},
	{"VEHICLES_MAX_DURATION", "", func(v *vehicle) *float64 { return &v.maxDuration }},
	{"VEHICLES_MAX_RELOADS", "", func(v *vehicle) *float64 { return &v.maxReloads }},
}

func (r *reader) readFleet() {
	if r.isTSP() {
		r.readSalesmen()
		return
	}
	var list *entry
	section := cmp.Or(r.entries[allowedClientsSection], r.entries[vehicleDepotSection], r.entries[reloadDepotSection])
	for _, field := range vehicleFields {
		if e := r.entries[field.list]; e != nil {
			list = e
		}
		if e := r.entries[field.specification+"_SECTION"]; e != nil {
			section = e
		}
	}
	switch listed := list != nil || r.entries["VEHICLE_KINDS"] != nil || r.entries["NUMBER_OF_VEHICLES"] != nil; {
	case listed && section != nil:
		r.Failf(section.Number, section.keyword, "the fleet is given both by type and by vehicle")
	case listed:
		r.readTypeLists()
	case section != nil:
		r.readEachVehicle(section)
	default:
		r.readOneType()
	}
	r.readRouteLimit()
	if e := cmp.Or(r.entries["VEHICLES_MAX_RELOADS"], r.entries["VEHICLES_MAX_RELOADS_SECTION"]); e != nil && r.entries[reloadDepotSection] == nil {
		r.Warnf(e.Number, e.keyword, "has no effect, as in PyVRP: no vehicle reloads without a %s", reloadDepotSection)
	}
}

// vehicleValue parses a field of a vehicle, none of which may be negative.
func (r *reader) vehicleValue(word source.Line, e *entry) float64 {
	if strings.HasPrefix(e.keyword, "VEHICLES_MAX_") && source.IsEndless(word.Text) {
		return unlimited
	}
	parse := r.Number
	if e.keyword == "CAPACITY" || e.keyword == "CAPACITIES" || e.keyword == "CAPACITY_SECTION" {
		parse = r.Amount
	}
	value := parse(word, e.keyword)
	if value < 0 {
		r.Failf(word.Number, e.keyword, "%s is negative", source.Shorten(word.Text))
	} else if strings.Contains(e.keyword, "RELOADS") && value != math.Trunc(value) {
		r.Failf(word.Number, e.keyword, "%s is not a whole number", source.Shorten(word.Text))
	}
	return value
}

// readField reads one field of a vehicle from the rest of a row.
func (r *reader) readField(v *vehicle, field *float64, row source.Line, e *entry) {
	if field == &v.capacity && r.kinds > 1 {
		r.readCapacities(v, row, e)
		return
	}
	if strings.HasSuffix(e.keyword, "_SECTION") {
		r.only(row, e)
	}
	*field = r.vehicleValue(row, e)
}

// commonVehicle has what the specifications say of all vehicles. The capacity must be among
// them unless the keyword capacities gives it.
func (r *reader) commonVehicle(capacities string) vehicle {
	if r.entries[capacities] == nil {
		r.need("CAPACITY")
	}
	v := vehicle{costPerDistance: 1, maxDistance: unlimited, maxDuration: unlimited, maxReloads: unlimited}
	for _, field := range vehicleFields {
		if e := r.entries[field.specification]; e != nil {
			r.readField(&v, field.of(&v), e.Line, e)
		}
	}
	return v
}

func (r *reader) addType(v vehicle, count *int) {
	t := vrp.VehicleType{
		Name: strconv.Itoa(len(r.in.VehicleTypes) + 1), MaxCount: count,
		Capacity: v.capacity, FixedCost: v.fixedCost, CostPerDistance: &v.costPerDistance, MaxTrips: r.maxTrips(v),
	}
	if r.in.Depots != nil {
		t.Start = r.in.Depots[v.depot].ID
	}
	if v.capacities != nil {
		t.Capacities = new(maps.Clone(*v.capacities))
	}
	if v.maxDistance != unlimited {
		t.MaxDistance = &v.maxDistance
	}
	if v.maxDuration != unlimited {
		t.MaxDuration = &v.maxDuration
	}
	r.in.VehicleTypes = append(r.in.VehicleTypes, t)
}

func (r *reader) readOneType() {
	var count *int
	if e := r.entries["VEHICLES"]; e != nil {
		if count = new(r.Count(e.Line, e.keyword, source.MaxCount)); e.keyword == "SALESMEN" {
			r.Warnf(e.Number, e.keyword, "read as at most %d vehicles; LKH by default uses them all, as does --vehicles %[1]d", *count)
		}
	}
	r.addType(r.commonVehicle("CAPACITY"), count)
}

// readTypeLists reads lists with a value a type. They override CAPACITY and VEHICLES.
func (r *reader) readTypeLists() {
	kinds := r.Count(r.need("VEHICLE_KINDS").Line, "VEHICLE_KINDS", vrp.MaxVehicleTypes)
	types := slices.Repeat([]vehicle{r.commonVehicle("CAPACITIES")}, kinds)
	for _, field := range vehicleFields {
		list := r.entries[field.list]
		for k, word := range r.listWords(list, kinds) {
			r.readField(&types[k], field.of(&types[k]), word, list)
		}
	}
	counts, list := make([]*int, kinds), r.entries["NUMBER_OF_VEHICLES"]
	for k, word := range r.listWords(list, kinds) {
		counts[k] = new(r.Count(word, list.keyword, source.MaxCount))
	}
	if total := r.entries["VEHICLES"]; total != nil && list == nil {
		r.Failf(total.Number, total.keyword, "a limit on all types together is not supported; give NUMBER_OF_VEHICLES for each")
	}
	for k, v := range types {
		r.addType(v, counts[k])
	}
}

// listWords returns a word for each type, or nil if the list is absent or wrong.
func (r *reader) listWords(list *entry, kinds int) []source.Line {
	if list == nil {
		return nil
	}
	if found := source.Count(list.words); found != kinds {
		r.Failf(list.Number, list.keyword, "%d values, but VEHICLE_KINDS is %d", found, kinds)
		return nil
	}
	return slices.Collect(list.words)
}

// readEachVehicle reads sections with a row a vehicle, of which one is given.
func (r *reader) readEachVehicle(one *entry) {
	size, sizedBy := source.Count(one.rows), "the length of "+one.keyword
	if e := r.entries["VEHICLES"]; e != nil {
		size, sizedBy = r.Count(e.Line, e.keyword, source.MaxListed), e.keyword
	}
	if size > source.MaxListed {
		r.Failf(one.Number, one.keyword, "%d vehicles; the limit is %d", size, source.MaxListed)
	}
	first := lowestNumber(one)
	rowsOf := func(section *entry) []source.Line { return r.numberedRows(section, first, size, sizedBy) }
	vehicles := slices.Repeat([]vehicle{r.commonVehicle("CAPACITY_SECTION")}, len(rowsOf(one)))
	for _, field := range vehicleFields {
		if section := r.entries[field.specification+"_SECTION"]; section != nil {
			for i, row := range rowsOf(section) {
				r.readField(&vehicles[i], field.of(&vehicles[i]), row, section)
			}
		}
	}
	r.readVehicleDepots(vehicles, rowsOf)
	var clientSets, clientsOfType [][]int
	if section := r.entries[allowedClientsSection]; section != nil {
		clientSets = r.readAllowedClients(rowsOf(section), vehicles)
	}
	typeOf := map[vehicle]int{}
	for _, v := range vehicles {
		if _, seen := typeOf[v]; !seen {
			if len(typeOf) == vrp.MaxVehicleTypes {
				r.Failf(one.Number, one.keyword, "more than the limit of %d different vehicles", vrp.MaxVehicleTypes)
				return
			}
			typeOf[v] = len(r.in.VehicleTypes)
			r.addType(v, new(0))
			if clientSets != nil {
				clientsOfType = append(clientsOfType, clientSets[v.clientSet])
			}
		}
		*r.in.VehicleTypes[typeOf[v]].MaxCount++
		r.in.ListedVehicles = append(r.in.ListedVehicles, typeOf[v])
	}
	if clientSets != nil {
		r.allowTypes(clientsOfType)
	}
}

// readRouteLimit applies DISTANCE, which limits travel plus service. LKH's files write 0 for no limit.
func (r *reader) readRouteLimit() {
	e := r.entries["DISTANCE"]
	if e == nil {
		return
	}
	limit := r.scale * r.vehicleValue(e.Line, e)
	if limit == 0 {
		return
	}
	timed := slices.ContainsFunc(r.in.Customers, func(c vrp.Customer) bool { return c.ServiceTime != 0 })
	if timed && r.hasWindows {
		r.Failf(e.Number, e.keyword, "with time windows it is unclear whether this counts waiting; write VEHICLES_MAX_DURATION, which does, or VEHICLES_MAX_DISTANCE")
	}
	for k := range r.in.VehicleTypes {
		if t := &r.in.VehicleTypes[k]; timed {
			t.MaxDuration = new(min(limit, t.Terms().MaxDuration))
		} else {
			t.MaxDistance = new(min(limit, t.Terms().MaxDistance))
		}
	}
}

const allowedClientsSection = "VEHICLES_ALLOWED_CLIENTS_SECTION"

// readAllowedClients reads a row of nodes for each vehicle. It returns the distinct sets of
// customers, and has each vehicle name its own: vehicles with different sets are different types.
func (r *reader) readAllowedClients(rows []source.Line, vehicles []vehicle) (sets [][]int) {
	known := map[string]int{}
	for i, row := range rows {
		var customers []int
		for word := range (&entry{Line: row}).words {
			if place := r.place(r.node(word, allowedClientsSection)); place > 0 {
				customers = append(customers, place-1)
			}
		}
		slices.Sort(customers)
		customers = slices.Compact(customers)
		key := fmt.Sprint(customers)
		if _, seen := known[key]; !seen {
			known[key], sets = len(sets), append(sets, customers)
		}
		vehicles[i].clientSet = known[key]
	}
	return sets
}

// allowTypes takes the customers of each type. A customer whom all may serve has no list.
func (r *reader) allowTypes(customersOf [][]int) {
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
