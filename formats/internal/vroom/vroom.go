// Package vroom reads instances in VROOM's JSON format, as version 1.15 documents it. All times are seconds, and distances metres.
package vroom

import (
	"math"
	"strings"

	"github.com/fleetbound/fleetbound/formats/internal/jsonfile"
	"github.com/fleetbound/fleetbound/formats/internal/source"
	"github.com/fleetbound/fleetbound/vrp"
)

// Recognises tells VROOM's JSON from fleetbound's own.
func Recognises(text string) bool {
	has := func(key string) bool { return strings.Contains(text, `"`+key+`"`) }
	return jsonfile.Recognises(text) && !has("vehicle_types") && has("vehicles") && (has("jobs") || has("shipments"))
}

// location is where a job is, or where a vehicle starts or ends: a row of the matrices, a point, both or neither.
type location struct {
	index              int
	point              vrp.Point
	hasIndex, hasPoint bool
}

type job struct {
	path, id, description string
	location
	service          float64
	delivery, pickup []float64
	skills           []float64
	window           vrp.Window
}

type vehicle struct {
	id string
	terms
}

// terms are all that a vehicle has but its id. Limits are +Inf where there is none.
type terms struct {
	profile                              string
	start, end                           location
	capacity, skills                     []float64
	earliest, latest                     float64
	fixed, perHour, perKm, speedFactor   float64
	maxTasks, maxTravelTime, maxDistance float64
}

type matrices struct{ durations, distances, costs [][]float64 }

type reader struct {
	*jsonfile.Cursor
	jobs     []job
	vehicles []vehicle
	matrices map[string]*matrices
}

const (
	defaultProfile = "car"
	secondsPerHour = 3600
	// endOfTime is the largest time that VROOM holds, and its end of a window by default.
	endOfTime = math.MaxUint32
)

// Read parses an instance, but does not validate it. It also returns notes for the user. The roads may be nil.
func Read(src *source.File, roads RoadMap) (*vrp.Instance, []string, error) {
	r := reader{Cursor: jsonfile.NewCursor(src), matrices: map[string]*matrices{}}
	r.Object("", jsonfile.Fields{
		"jobs": func(path string) { r.List(path, vrp.MaxCustomers, func(i int) { r.readJob(source.Indexed(path, i)) }) },
		"vehicles": func(path string) {
			r.List(path, source.MaxListed, func(i int) { r.readVehicle(source.Indexed(path, i)) })
		},
		"shipments": r.refusing(source.Shipments),
		"matrices":  func(path string) { r.Entries(path, r.readMatrices) },
		"matrix":    func(path string) { r.matrices[defaultProfile] = &matrices{durations: r.matrix(path)} },
		"options":   func(path string) { r.Skip(path) }, // of vroom-express, for the output
	}, "vehicles")
	if len(r.vehicles) == 0 {
		r.Failf(r.LineOf["vehicles"], "vehicles", "there must be at least one")
	}
	if r.Err != nil {
		return nil, nil, r.Err
	}
	b := builder{reader: &r, roads: roads}
	b.build()
	return &b.in, b.notes, r.Err
}

// refusing returns the reader of a field for a rule that the model lacks. It lets 0 and an empty list pass.
func (r *reader) refusing(rule string) func(string) {
	return func(path string) {
		if line := r.Line; r.Skip(path) {
			r.Failf(line, path, "%s", source.Unmodelled(rule))
		}
	}
}

func (r *reader) number(path string) float64 {
	value := r.Number(r.Take(path, jsonfile.KindNumber), path)
	if value < 0 {
		r.Failf(r.Line, path, "%v is negative", value)
	}
	return value
}

func (r *reader) into(target *float64) func(string) {
	return func(path string) { *target = r.number(path) }
}

func (r *reader) intoList(target *[]float64) func(string) {
	return func(path string) {
		r.List(path, source.MaxListed, func(int) { *target = append(*target, r.number(path)) })
	}
}

// pair reads a list of two numbers.
func (r *reader) pair(path string) (both [2]float64) {
	count := 0
	r.List(path, len(both), func(at int) { both[at], count = r.Number(r.Take(path, jsonfile.KindNumber), path), at+1 })
	if count != len(both) {
		r.Failf(r.Line, path, "expected a list of two numbers")
	}
	return both
}

// withLocation adds the fields for a point and for its index.
func (r *reader) withLocation(name string, l *location, fields jsonfile.Fields) jsonfile.Fields {
	fields[name] = func(path string) {
		lonLat := r.pair(path)
		l.point, l.hasPoint = vrp.Point{X: lonLat[0], Y: lonLat[1]}, true
	}
	fields[name+"_index"] = func(path string) {
		l.index, l.hasIndex = r.Count(r.Take(path, jsonfile.KindNumber), path, source.MaxCount), true
	}
	return fields
}

func (r *reader) readJob(path string) {
	j := job{path: path}
	var amount []float64
	present := r.Object(path, r.withLocation("location", &j.location, jsonfile.Fields{
		"id":          func(path string) { j.id = r.Label(path) },
		"description": func(path string) { j.description = r.String(path) },
		"service":     r.into(&j.service),
		"amount":      r.intoList(&amount),
		"delivery":    r.intoList(&j.delivery),
		"pickup":      r.intoList(&j.pickup),
		"skills":      r.intoList(&j.skills),
		"time_windows": func(path string) {
			r.List(path, source.MaxListed, func(at int) {
				ends := r.pair(path)
				if j.window = window(ends[0], ends[1]); at > 0 {
					r.Failf(r.Line, path, "%s", source.Unmodelled("second time windows"))
				}
			})
		},
		"priority":         r.refusing("priorities"),
		"setup":            r.refusing("setup times"),
		"setup_per_type":   r.refusing("setup times"),
		"service_per_type": r.refusing("service times by vehicle type"),
	}), "id")
	if !present["delivery"] && !present["pickup"] {
		j.delivery = amount
	}
	if r.NameCustomer(j.id); !j.hasIndex && !j.hasPoint {
		r.Failf(r.LineOf[path], path, `needs a "location" or a "location_index"`)
	}
	r.jobs = append(r.jobs, j)
}

func window(earliest, latest float64) vrp.Window {
	if latest >= endOfTime {
		return vrp.Window{Earliest: earliest}
	}
	return vrp.Window{Earliest: earliest, Latest: &latest}
}

func (r *reader) readVehicle(path string) {
	none := math.Inf(1)
	v := vehicle{terms: terms{profile: defaultProfile, latest: none, perHour: secondsPerHour, speedFactor: 1, maxTasks: none, maxTravelTime: none, maxDistance: none}}
	r.Object(path, r.withLocation("start", &v.start, r.withLocation("end", &v.end, jsonfile.Fields{
		"id":          func(path string) { v.id = r.Label(path) },
		"profile":     func(path string) { v.profile = r.String(path) },
		"description": func(path string) { r.String(path) },
		"type":        func(path string) { r.String(path) },
		"capacity":    r.intoList(&v.capacity),
		"skills":      r.intoList(&v.skills),
		"time_window": func(path string) {
			ends := r.pair(path)
			v.earliest, v.latest = ends[0], ends[1]
		},
		"costs": func(path string) {
			r.Object(path, jsonfile.Fields{
				"fixed": r.into(&v.fixed), "per_hour": r.into(&v.perHour), "per_km": r.into(&v.perKm), "per_task_hour": r.refusing("costs of service time alone"),
			})
		},
		"speed_factor":    r.into(&v.speedFactor),
		"max_tasks":       r.into(&v.maxTasks),
		"max_travel_time": r.into(&v.maxTravelTime),
		"max_distance":    r.into(&v.maxDistance),
		"breaks":          r.refusing("breaks"),
		"steps":           r.refusing("routes that are given in advance"),
	})), "id")
	const fastest = 5
	switch {
	case v.start == location{} && v.end == location{}:
		r.Failf(r.LineOf[path], path, "needs a start or an end")
	case v.speedFactor == 0 || v.speedFactor > fastest:
		r.Failf(r.LineOf[path], path+".speed_factor", "must be above 0 and at most %d", fastest)
	}
	r.vehicles = append(r.vehicles, v)
}

func (r *reader) readMatrices(profile, path string) {
	m := &matrices{}
	r.Object(path, jsonfile.Fields{
		"durations": func(path string) { m.durations = r.matrix(path) },
		"distances": func(path string) { m.distances = r.matrix(path) },
		"costs":     func(path string) { m.costs = r.matrix(path) },
	})
	r.matrices[profile] = m
}

func (r *reader) matrix(path string) (rows [][]float64) {
	const most = source.MaxMatrixCustomers + vrp.MaxDepots
	r.List(path, most, func(int) {
		var row []float64
		r.List(path, most, func(int) { row = append(row, r.number(path)) })
		rows = append(rows, row)
	})
	for _, row := range rows {
		if len(row) != len(rows) {
			r.Failf(r.Line, path, "the matrix has %d rows, and one of them %d entries", len(rows), len(row))
		}
	}
	return rows
}
