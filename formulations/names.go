package formulations

import (
	"strconv"

	"github.com/fleetbound/fleetbound/formulations/internal/naming"
	"github.com/fleetbound/fleetbound/mip"
	"github.com/fleetbound/fleetbound/mip/modelfile"
	"github.com/fleetbound/fleetbound/problem"
)

// describe names a set-partitioning model. That waits until it is written, since most never are.
func (f *routeForm) describe(program *mip.Model, labels *naming.Labels) (notes []string) {
	p := f.problem
	for i := range p.N {
		program.Rows[i].Name = naming.Join("visit", labels.Place[i+1])
	}
	for at, k := range f.counted {
		program.Rows[p.N+at].Name = naming.Join("fleet", labels.Type[k])
	}
	if f.Complete && f.Fleet == nil && !f.Covering {
		notes = append(notes, "It has every set of customers that a vehicle can serve, in its best order, so its optimum is the instance's.")
	}
	notes = append(notes, "yN_TYPE_A_B is 1 if a vehicle of that type serves A and then B.")
	places := labels.Place
	if whole := f.nameColumns(program, labels.Type, places); !whole {
		places = make([]string, p.N+1)
		for place := range places {
			places[place] = strconv.Itoa(place)
		}
		f.nameColumns(program, labels.Type, places)
		notes = append(notes, "Their ids would make those names too long, so there the customers are numbered from 1.")
	}
	if p.MultiTrip {
		notes = append(notes, "The stop "+places[problem.Reload]+" is a reload between two trips.")
	}
	if p.WholeFleetFirst {
		notes = append(notes, "reloading is 1 if any vehicle makes a second trip; then all vehicles are used.")
	}
	return notes
}

// nameColumns spells out each route in its column's name, and reports whether no name was cut short.
func (f *routeForm) nameColumns(program *mip.Model, types, places []string) (whole bool) {
	whole = true
	for y, route := range f.routes {
		if len(route.Stops) == 0 { // it leaves a customer out, and has its name
			continue
		}
		parts := []string{"y" + strconv.Itoa(y+1), types[route.Type]}
		for _, stop := range route.Stops {
			parts = append(parts, places[stop])
		}
		name := naming.Join(parts...)
		if len(name) > modelfile.MaxName {
			const more = "..."
			name, whole = name[:modelfile.MaxName-len(more)]+more, false
		}
		program.Columns[y].Name = name
	}
	return whole
}
