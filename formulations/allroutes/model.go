package allroutes

import (
	"math"
	"slices"
	"strconv"

	"github.com/fleetbound/fleetbound/formulations/naming"
	"github.com/fleetbound/fleetbound/mip"
	"github.com/fleetbound/fleetbound/problem"
)

// Partitioning is the model with a binary y for each day, and notes for its reader:
//
//	minimise   Σ cost·y
//	such that  Σ y = 1              over the days that visit a customer,
//	           min ≤ Σ y ≤ max      over the days of a type.
//
// Under WholeFleetFirst a binary w says that some vehicle reloads:
//
//	Σ y ≤ (all vehicles)·w     over the days of several trips,
//	Σ y ≥ (all vehicles)·w     over all days.
//
// A column's name spells out its day, as far as maxName characters allow.
func Partitioning(p *problem.Problem, days []problem.Route, maxName int) (m *mip.Model, notes []string) {
	m, labels := &mip.Model{}, naming.New(p.Instance)
	for j := 1; j <= p.N; j++ {
		m.AddRow(naming.Join("visit", labels.Place[j]), 1, 1)
	}
	for k, t := range p.Types {
		least := math.Inf(-1)
		if t.Min > 0 {
			least = float64(t.Min)
		}
		m.AddRow(naming.Join("fleet", labels.Type[k]), least, float64(t.Max))
	}
	for _, day := range days {
		y := m.AddColumn(mip.Column{Cost: p.RouteCost(day), Upper: 1, Integer: true})
		for _, stop := range day.Stops {
			if stop != problem.Reload {
				m.Put(stop-1, y, 1)
			}
		}
		m.Put(p.N+day.Type, y, 1)
	}
	notes = []string{
		"It has every set of customers that a vehicle can serve, in its best order, so its optimum is the instance's.",
		"yN_TYPE_A_B is 1 if a vehicle of that type serves A and then B.",
	}
	reload := labels.Place[problem.Reload]
	if !nameDays(m, days, labels.Type, labels.Place, maxName) {
		numbers := make([]string, p.N+1)
		for place := range numbers {
			numbers[place] = strconv.Itoa(place)
		}
		nameDays(m, days, labels.Type, numbers, maxName)
		reload = numbers[problem.Reload]
		notes = append(notes, "Their ids would make those names too long, so there the customers are numbered from 1.")
	}
	if p.MultiTrip {
		notes = append(notes, "The stop "+reload+" is a reload between two trips.")
	}
	if p.WholeFleetFirst {
		addWholeFleetFirst(m, p, days)
		notes = append(notes, "reloading is 1 if any vehicle makes a second trip; then all vehicles are used.")
	}
	return m, notes
}

// nameDays reports whether no name had to be cut short.
func nameDays(m *mip.Model, days []problem.Route, types, places []string, maxName int) (whole bool) {
	whole = true
	for y, day := range days {
		parts := []string{"y" + strconv.Itoa(y+1), types[day.Type]}
		for _, stop := range day.Stops {
			parts = append(parts, places[stop])
		}
		name := naming.Join(parts...)
		if len(name) > maxName {
			const more = "..."
			name, whole = name[:maxName-len(more)]+more, false
		}
		m.Columns[y].Name = name
	}
	return whole
}

func addWholeFleetFirst(m *mip.Model, p *problem.Problem, days []problem.Route) {
	reloads, whole := m.AddRow("reloads", math.Inf(-1), 0), m.AddRow("wholeFleet", 0, math.Inf(1))
	for y, day := range days {
		if slices.Contains(day.Stops, problem.Reload) {
			m.Put(reloads, y, 1)
		}
		m.Put(whole, y, 1)
	}
	vehicles := 0.0
	for _, t := range p.Types {
		vehicles += float64(t.Max)
	}
	w := m.AddColumn(mip.Column{Name: "reloading", Upper: 1, Integer: true})
	m.Put(reloads, w, -vehicles)
	m.Put(whole, w, -vehicles)
}
