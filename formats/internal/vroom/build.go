package vroom

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/fleetbound/fleetbound/formats/internal/source"
	"github.com/fleetbound/fleetbound/vrp"
)

// builder turns jobs and vehicles into an instance.
type builder struct {
	*reader
	roads RoadMap
	in    vrp.Instance
	notes []string
	// places has the depots and then the jobs. A depot with no location stands for "anywhere", and is no way from any place.
	places []location
	// fleets has the vehicles of each type, which are alike but for their ids.
	fleets [][]vehicle
}

func (b *builder) build() {
	b.in.TimeUnit = time.Second
	for _, step := range []func(){b.groupVehicles, b.addDepots, b.addTypes, b.addCustomers, b.addRoads} {
		if b.Err == nil {
			step()
		}
	}
	b.notes = append(b.notes, "Every job must be served, though VROOM may leave some out; --partial allows that.")
}

func (b *builder) groupVehicles() {
	typeOf := map[string]int{}
	for _, v := range b.vehicles {
		key := fmt.Sprintf("%#v", v.terms)
		if _, known := typeOf[key]; !known {
			typeOf[key], b.fleets = len(b.fleets), append(b.fleets, nil)
		}
		b.fleets[typeOf[key]] = append(b.fleets[typeOf[key]], v)
	}
	if len(b.fleets) > vrp.MaxVehicleTypes {
		b.Failf(b.LineOf["vehicles"], "vehicles", "more than the limit of %d different vehicles", vrp.MaxVehicleTypes)
	}
}

func (b *builder) addDepots() {
	b.in.OpenRoutes = !slices.ContainsFunc(b.vehicles, func(v vehicle) bool { return v.end != location{} })
	for _, fleet := range b.fleets {
		for at, l := range []location{fleet[0].start, fleet[0].end} {
			if !slices.Contains(b.places, l) && (at == 0 || !b.in.OpenRoutes) {
				b.places = append(b.places, l)
			}
		}
	}
	if b.in.Depot = b.places[0].point; len(b.places) > 1 {
		b.in.Depot = vrp.Point{}
		for _, l := range b.places {
			b.in.Depots = append(b.in.Depots, vrp.Depot{ID: b.depotID(l), Point: l.point})
		}
	}
}

func (b *builder) depotID(l location) string {
	if l == (location{}) {
		return "anywhere"
	}
	return "depot " + strconv.Itoa(slices.Index(b.places, l)+1)
}

// kinds gives the first of some amounts, and the others by the names that VRPLIB's further columns get too.
func (b *builder) kinds(amounts []float64, path string) (first float64, further vrp.Amounts) {
	if size := len(b.vehicles[0].capacity); amounts != nil && len(amounts) != size {
		b.Failf(b.LineOf[path], path, "has %d amounts, and the first vehicle's capacity %d", len(amounts), size)
	}
	for at, amount := range amounts {
		switch at {
		case 0:
			first = amount
		case 1:
			further = vrp.Amounts{}
			fallthrough
		default:
			further["load"+strconv.Itoa(at+1)] = amount
		}
	}
	return first, further
}

func (b *builder) addTypes() {
	// VROOM multiplies durations by a whole number of hundredths.
	const hundredths = 100
	for _, fleet := range b.fleets {
		v := fleet[0]
		t := vrp.VehicleType{Name: typeName(fleet), FixedCost: v.fixed, MaxCount: new(len(fleet)), Window: window(v.earliest, v.latest)}
		var further vrp.Amounts
		if t.Capacity, further = b.kinds(slices.Concat([]float64{}, v.capacity), "vehicles"); further != nil {
			t.Capacities = &further
		}
		if len(v.capacity) == 0 {
			t.Capacity = 1
		}
		if v.speedFactor != 1 {
			t.Speed = hundredths / math.Round(hundredths/v.speedFactor)
		}
		if v.maxTasks == 0 {
			t.MaxCount = new(0)
		} else if v.maxTasks < source.MaxCount {
			t.MaxStops = new(int(v.maxTasks))
		}
		if b.in.Depots != nil {
			if t.Start = b.depotID(v.start); !b.in.OpenRoutes {
				t.End = b.depotID(v.end)
			}
		}
		b.in.VehicleTypes = append(b.in.VehicleTypes, t)
	}
}

// typePrefix starts the name of a type, which lists its vehicles' ids.
const typePrefix = "vehicle "

// typeName gives such as "vehicle 1-3,7".
func typeName(fleet []vehicle) string {
	var runs []string
	for at := 0; at < len(fleet); {
		first, err := strconv.Atoi(fleet[at].id)
		length := 1
		for err == nil && at+length < len(fleet) && fleet[at+length].id == strconv.Itoa(first+length) {
			length++
		}
		if runs = append(runs, fleet[at].id); length > 1 {
			runs[len(runs)-1] += "-" + fleet[at+length-1].id
		}
		at += length
	}
	return typePrefix + strings.Join(runs, ",")
}

// TypeOf returns the type of the vehicle with an id, in an instance that was read from VROOM's format. isVROOMs is false for any other.
func TypeOf(in *vrp.Instance, id string) (k int, isVROOMs bool) {
	number, _ := strconv.ParseUint(id, 10, 64)
	k = -1
	for at, t := range in.VehicleTypes {
		runs, ok := strings.CutPrefix(t.Name, typePrefix)
		if !ok {
			return -1, false
		}
		for run := range strings.SplitSeq(runs, ",") {
			from, to, _ := strings.Cut(run, "-")
			first, _ := strconv.ParseUint(from, 10, 64)
			if last, err := strconv.ParseUint(cmp.Or(to, from), 10, 64); run == id || err == nil && first <= number && number <= last {
				k = at
			}
		}
	}
	return k, true
}

func (b *builder) addCustomers() {
	for i, j := range b.jobs {
		c := vrp.Customer{ID: j.id, Point: j.point, ServiceTime: j.service, Window: j.window, Details: vrp.Details{Name: j.description}}
		c.Demand, c.Demands = b.kinds(j.delivery, j.path)
		c.Pickup, c.Pickups = b.kinds(j.pickup, j.path)
		if j.skills != nil {
			c.AllowedTypes = []string{}
			for k, fleet := range b.fleets {
				if !slices.ContainsFunc(j.skills, func(skill float64) bool { return !slices.Contains(fleet[0].skills, skill) }) {
					c.AllowedTypes = append(c.AllowedTypes, b.in.VehicleTypes[k].Name)
				}
			}
		}
		b.LineOf[source.Indexed("customers", i)] = b.LineOf[j.path]
		b.in.Customers, b.places = append(b.in.Customers, c), append(b.places, j.location)
	}
	const mostLon, mostLat = 180, 90
	if b.in.Coordinates = vrp.Geographic; slices.ContainsFunc(b.places, func(l location) bool {
		return !l.hasPoint || math.Abs(l.point.X) > mostLon || math.Abs(l.point.Y) > mostLat
	}) {
		b.in.Coordinates = vrp.NoCoordinates
	}
}
