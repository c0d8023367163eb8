package generate

import (
	"time"

	"github.com/fleetbound/fleetbound/vrp"
)

// The times of the kinds with windows, in minutes from midnight. A unit of distance takes a minute, so no leg takes
// more than 142. A vehicle of any depot can therefore serve any one customer, and be back within its shift.
const (
	depotOpens, depotCloses        = 6 * 60, 18 * 60
	firstWindow, lastWindow        = 8 * 60, 14 * 60
	quarterHour, hour, shiftLength = 15, 60, 8 * 60
)

func windows(d dice, o Options) (*vrp.Instance, bool) {
	in, _ := uniform(d, o)
	in.DepotWindow = openingHours()
	addWindows(d, in)
	return in, true
}

// depots limits the fleet, so that it matters how many vehicles each depot has.
func depots(d dice, o Options) (*vrp.Instance, bool) {
	in := withDepots(d, o)
	limitFleet(in)
	return in, true
}

func depotsWithWindows(d dice, o Options) (*vrp.Instance, bool) {
	in := withDepots(d, o)
	for at := range in.Depots {
		in.Depots[at].Window = openingHours()
	}
	addWindows(d, in)
	return in, true
}

func openingHours() vrp.Window {
	return vrp.Window{Earliest: depotOpens, Latest: new(float64(depotCloses))}
}

// addWindows gives three customers in four a window of one to three hours.
func addWindows(d dice, in *vrp.Instance) {
	in.TimeUnit = time.Minute
	for i := range in.Customers {
		c := &in.Customers[i]
		c.ServiceTime = float64(5 * d.between(1, 3))
		opens := quarterHour * d.between(firstWindow/quarterHour, lastWindow/quarterHour)
		if hours := d.between(0, 3); hours > 0 {
			c.Window = vrp.Window{Earliest: float64(opens), Latest: new(float64(opens + hours*hour))}
		}
	}
	for k := range in.VehicleTypes {
		in.VehicleTypes[k].MaxDuration = new(float64(shiftLength))
	}
}

// withDepots is uniform with three depots, each of which has the two smallest types.
func withDepots(d dice, o Options) *vrp.Instance {
	const reach = 10
	o.Types = 2
	in, _ := uniform(d, o)
	types := in.VehicleTypes
	in.Depot, in.VehicleTypes = vrp.Point{}, nil
	for _, site := range []struct {
		id   string
		x, y int
	}{{"north", 50, 80}, {"west", 25, 30}, {"east", 75, 30}} {
		in.Depots = append(in.Depots, vrp.Depot{ID: site.id, Point: d.around(spot{site.x * steps, site.y * steps}, reach).point()})
		for _, t := range types {
			t.Name, t.Start, t.CostPerDistance = site.id+"-"+t.Name, site.id, new(*t.CostPerDistance)
			in.VehicleTypes = append(in.VehicleTypes, t)
		}
	}
	return in
}
