package formats

import (
	"slices"
	"strconv"

	"github.com/fleetbound/fleetbound/vrp"
)

// vehicle is what a VRPLIB file can say of one; equal vehicles make one type.
type vehicle struct {
	capacity, fixedCost, costPerDistance float64
	// The limits are unlimited where the file gives none.
	maxDistance, maxDuration float64
	// clientSet numbers the set of customers that it may serve.
	clientSet int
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
}

func (r *vrplibReader) readFleet() {
	var list *entry
	section := r.entries[allowedClientsSection]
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
		r.failf(section.number, section.keyword, "the fleet is given both by type and by vehicle")
	case listed:
		r.readTypeLists()
	case section != nil:
		r.readEachVehicle(section)
	default:
		r.readOneType()
	}
	r.readRouteLimit()
}

// vehicleValue parses a field of a vehicle, none of which may be negative.
func (r *vrplibReader) vehicleValue(word line, e *entry) float64 {
	parse := r.number
	if e.keyword == "CAPACITY" || e.keyword == "CAPACITIES" || e.keyword == "CAPACITY_SECTION" {
		parse = r.amount
	}
	value := parse(word, e.keyword)
	if value < 0 {
		r.failf(word.number, e.keyword, "%s is negative", shorten(word.text))
	}
	return value
}

// commonVehicle has what the specifications say of all vehicles. The capacity must be among
// them unless the keyword capacities gives it.
func (r *vrplibReader) commonVehicle(capacities string) vehicle {
	if r.entries[capacities] == nil {
		r.need("CAPACITY")
	}
	v := vehicle{costPerDistance: 1, maxDistance: unlimited, maxDuration: unlimited}
	for _, field := range vehicleFields {
		if e := r.entries[field.specification]; e != nil {
			*field.of(&v) = r.vehicleValue(e.line, e)
		}
	}
	return v
}

func (r *vrplibReader) addType(v vehicle, count *int) {
	t := vrp.VehicleType{
		Name: strconv.Itoa(len(r.in.VehicleTypes) + 1), MaxCount: count,
		Capacity: v.capacity, FixedCost: v.fixedCost, CostPerDistance: &v.costPerDistance,
	}
	if v.maxDistance != unlimited {
		t.MaxDistance = &v.maxDistance
	}
	if v.maxDuration != unlimited {
		t.MaxDuration = &v.maxDuration
	}
	r.in.VehicleTypes = append(r.in.VehicleTypes, t)
}

func (r *vrplibReader) readOneType() {
	var count *int
	if e := r.entries["VEHICLES"]; e != nil {
		count = new(r.count(e.line, e.keyword, maxCount))
	}
	r.addType(r.commonVehicle("CAPACITY"), count)
}

// readTypeLists reads lists with a value a type. They override CAPACITY and VEHICLES.
func (r *vrplibReader) readTypeLists() {
	kinds := r.count(r.need("VEHICLE_KINDS").line, "VEHICLE_KINDS", vrp.MaxVehicleTypes)
	types := slices.Repeat([]vehicle{r.commonVehicle("CAPACITIES")}, kinds)
	for _, field := range vehicleFields {
		list := r.entries[field.list]
		for k, word := range r.listWords(list, kinds) {
			*field.of(&types[k]) = r.vehicleValue(word, list)
		}
	}
	counts, list := make([]*int, kinds), r.entries["NUMBER_OF_VEHICLES"]
	for k, word := range r.listWords(list, kinds) {
		counts[k] = new(r.count(word, list.keyword, maxCount))
	}
	if total := r.entries["VEHICLES"]; total != nil && list == nil {
		r.failf(total.number, total.keyword, "a limit on all types together is not supported; give NUMBER_OF_VEHICLES for each")
	}
	for k, v := range types {
		r.addType(v, counts[k])
	}
}

// listWords returns a word for each type, or nil if the list is absent or wrong.
func (r *vrplibReader) listWords(list *entry, kinds int) []line {
	if list == nil {
		return nil
	}
	if found := length(list.words); found != kinds {
		r.failf(list.number, list.keyword, "%d values, but VEHICLE_KINDS is %d", found, kinds)
		return nil
	}
	return slices.Collect(list.words)
}

// readEachVehicle reads sections with a row a vehicle, of which one is given.
func (r *vrplibReader) readEachVehicle(one *entry) {
	size, sizedBy := length(one.rows), "the length of "+one.keyword
	if e := r.entries["VEHICLES"]; e != nil {
		size, sizedBy = r.count(e.line, e.keyword, maxListed), e.keyword
	}
	if size > maxListed {
		r.failf(one.number, one.keyword, "%d vehicles; the limit is %d", size, maxListed)
	}
	first := lowestNumber(one)
	vehicles := slices.Repeat([]vehicle{r.commonVehicle("CAPACITY_SECTION")}, len(r.numberedRows(one, first, size, sizedBy)))
	for _, field := range vehicleFields {
		if section := r.entries[field.specification+"_SECTION"]; section != nil {
			for i, row := range r.numberedRows(section, first, size, sizedBy) {
				*field.of(&vehicles[i]) = r.vehicleValue(r.only(row, section), section)
			}
		}
	}
	var clientSets, clientsOfType [][]int
	if section := r.entries[allowedClientsSection]; section != nil {
		clientSets = r.readAllowedClients(r.numberedRows(section, first, size, sizedBy), vehicles)
	}
	typeOf := map[vehicle]int{}
	for _, v := range vehicles {
		if _, seen := typeOf[v]; !seen {
			if len(typeOf) == vrp.MaxVehicleTypes {
				r.failf(one.number, one.keyword, "more than the limit of %d different vehicles", vrp.MaxVehicleTypes)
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

// readRouteLimit applies DISTANCE, which limits travel plus service.
func (r *vrplibReader) readRouteLimit() {
	e := r.entries["DISTANCE"]
	if e == nil {
		return
	}
	limit := r.vehicleValue(e.line, e)
	timed := slices.ContainsFunc(r.in.Customers, func(c vrp.Customer) bool { return c.ServiceTime != 0 })
	for k := range r.in.VehicleTypes {
		if t := &r.in.VehicleTypes[k]; timed {
			t.MaxDuration = new(min(limit, t.Terms().MaxDuration))
		} else {
			t.MaxDistance = new(min(limit, t.Terms().MaxDistance))
		}
	}
}
