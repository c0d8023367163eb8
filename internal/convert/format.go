package convert

import (
	"io"
	"path/filepath"
	"slices"
	"strings"

	"github.com/fleetbound/fleetbound/formats"
	"github.com/fleetbound/fleetbound/vrp"
)

// formatVersion is written where a format has a place for it.
const formatVersion = 1

// Format is a way to write an instance.
type Format struct {
	Name string
	// Ending is that of its files. Of formats that share one, the first is meant.
	Ending string
	lacks  []rule
	// layOut fails with the name of what the format cannot hold, beyond what it always lacks.
	layOut func(*vrp.Instance) (layout, error)
}

// layout is the files of an instance, yet to be written, and what a user should know of them.
type layout struct {
	parts []part
	notes []string
}

type part struct {
	role  string
	write func(io.Writer) error
}

var (
	textTablesLack = []rule{openRoutes, wholeFleetFirst, noAllowedType}
	vrplibLacks    = []rule{minCount, maxTrips, wholeFleetFirst, speed}
	classicLacks   = []rule{
		maxTrips, wholeFleetFirst, allowedTypes, maxDistance, maxDuration, speed, serviceTime,
		openRoutes, rounding, matrix, greatCircles,
	}
)

// Formats lists them all.
var Formats = []Format{
	{"json", ".json", nil, layOutJSON},
	{"xlsx", ".xlsx", []rule{noAllowedType}, layOutWorkbook},
	{"csv", ".csv", textTablesLack, layOutText(',')},
	{"tsv", ".tsv", textTablesLack, layOutText('\t')},
	{"vrplib", ".vrp", vrplibLacks, layOutByVehicle},
	{"vrplib-types", ".vrp", append([]rule{unequalLimits, allowedTypes}, vrplibLacks...), layOutByType},
	{"classic", ".txt", classicLacks, layOutClassic},
}

// Named finds a format by its name.
func Named(name string) (Format, bool) {
	return first(func(f Format) bool { return strings.EqualFold(f.Name, name) })
}

// OfFile finds a format by the ending of a file's name.
func OfFile(path string) (Format, bool) {
	return first(func(f Format) bool { return strings.EqualFold(f.Ending, filepath.Ext(path)) })
}

func first(is func(Format) bool) (Format, bool) {
	if at := slices.IndexFunc(Formats, is); at >= 0 {
		return Formats[at], true
	}
	return Format{}, false
}

func layOutJSON(in *vrp.Instance) (layout, error) {
	return layout{parts: []part{{write: func(w io.Writer) error { return formats.WriteJSON(w, in) }}}}, nil
}
