package vrplib

import (
	"cmp"
	"iter"
	"maps"
	"math"
	"slices"

	"github.com/fleetbound/fleetbound/formats/internal/source"
	"github.com/fleetbound/fleetbound/vrp"
)

// position has a node's x, y and z; z is 0 in the plane.
type position [3]float64

// metric is one of TSPLIB's and LKH's distance functions.
type metric struct {
	axes     int
	distance func(a, b position) float64
}

var metrics = map[string]metric{
	"EUC_2D":   {2, nil}, // the model computes these two, so they need no matrix
	"EXACT_2D": {2, nil},
	"EUC_3D":   {3, euclidean(math.Round)},
	"EXACT_3D": {3, euclidean(func(length float64) float64 { return length })},
	"CEIL_2D":  {2, euclidean(math.Ceil)},
	"CEIL_3D":  {3, euclidean(math.Ceil)},
	"FLOOR_2D": {2, euclidean(math.Floor)},
	"FLOOR_3D": {3, euclidean(math.Floor)},
	"ATT":      {2, func(a, b position) float64 { return math.Ceil(math.Sqrt(squaredDistance(a, b) / 10)) }},
	"MAN_2D":   {2, manhattan},
	"MAN_3D":   {3, manhattan},
	"MAX_2D":   {2, maximum},
	"MAX_3D":   {3, maximum},
	"GEO":      {2, geographical},
}

func euclidean(round func(float64) float64) func(a, b position) float64 {
	return func(a, b position) float64 { return round(math.Sqrt(squaredDistance(a, b))) }
}

func squaredDistance(a, b position) float64 {
	x, y, z := a[0]-b[0], a[1]-b[1], a[2]-b[2]
	return float64(x*x) + float64(y*y) + float64(z*z) // not fused, so that every processor agrees
}

func manhattan(a, b position) float64 {
	return math.Round(math.Abs(a[0]-b[0]) + math.Abs(a[1]-b[1]) + math.Abs(a[2]-b[2]))
}

func maximum(a, b position) float64 {
	return math.Round(max(math.Abs(a[0]-b[0]), math.Abs(a[1]-b[1]), math.Abs(a[2]-b[2])))
}

// geographical takes latitude and longitude. Published values rest on TSPLIB's own π, radius
// and rounding.
func geographical(a, b position) float64 {
	const radians, radius = 3.141592 / 180, 6378.388
	latitudeA, latitudeB := radians*degrees(a[0]), radians*degrees(b[0])
	east := math.Cos(radians*degrees(a[1]) - radians*degrees(b[1]))
	cosine := ((1+east)*math.Cos(latitudeA-latitudeB) - (1-east)*math.Cos(latitudeA+latitudeB)) / 2
	return math.Floor(radius*math.Acos(max(-1, min(cosine, 1))) + 1)
}

// degrees converts degrees and minutes, written DDD.MM.
func degrees(written float64) float64 {
	whole, minutes := math.Modf(written)
	return whole + 5*minutes/3
}

// A triangle by columns is the other triangle by rows.
var layouts = map[string]source.Layout{
	"FULL_MATRIX":    {Below: true, Diagonal: true, Above: true},
	"LOWER_ROW":      {Below: true},
	"UPPER_COL":      {Below: true},
	"UPPER_ROW":      {Above: true},
	"LOWER_COL":      {Above: true},
	"LOWER_DIAG_ROW": {Below: true, Diagonal: true},
	"UPPER_DIAG_COL": {Below: true, Diagonal: true},
	"UPPER_DIAG_ROW": {Above: true, Diagonal: true},
	"LOWER_DIAG_COL": {Above: true, Diagonal: true},
}

func (r *reader) readGeometry() {
	weightType := r.need("EDGE_WEIGHT_TYPE")
	kind := r.choice(weightType, append(slices.Sorted(maps.Keys(metrics)), "EXPLICIT"))
	if (kind == "EXPLICIT" || metrics[kind].distance != nil) && r.nodes-1 > source.MaxMatrixCustomers {
		r.Failf(weightType.Number, weightType.keyword, "%s needs a matrix, for %d customers; the limit is %d", kind, r.nodes-1, source.MaxMatrixCustomers)
	}
	switch weights := r.entries["EDGE_WEIGHT_SECTION"]; {
	case r.Err != nil:
	case kind == "EXPLICIT":
		r.readDrawing()
		r.readWeights()
	case weights != nil:
		r.Failf(weights.Number, weights.keyword, "needs EDGE_WEIGHT_TYPE : EXPLICIT, not %s", kind)
	case kind == "GEO" && r.scale != 1:
		r.Failf(r.entries["SCALE"].Number, "SCALE", "is not supported with GEO distances")
	default:
		r.computeDistances(kind)
	}
}

// readDrawing reads coordinates that do not count for the distances.
func (r *reader) readDrawing() {
	coordinates, kind := r.entries["NODE_COORD_SECTION"], r.entries["NODE_COORD_TYPE"]
	switch section := cmp.Or(r.entries["DISPLAY_DATA_SECTION"], coordinates); {
	case section == nil:
		r.in.Coordinates = vrp.NoCoordinates
	case section == coordinates && kind != nil && kind.Text == "THREED_COORDS":
		r.readPositions(section, 3, 1)
	default:
		r.readPositions(section, 2, 1)
	}
}

// readPositions sets the instance's points, and returns the positions by node.
func (r *reader) readPositions(section *entry, axes int, scale float64) []position {
	positions := make([]position, r.nodes)
	for node, row := range r.nodeRows(section) {
		if found := source.CountWords(row.Text); found != axes {
			r.Failf(row.Number, section.keyword, "expected %d coordinates after the node's number, found %d", axes, found)
		}
		place := r.place(node)
		for axis, word := range r.Columns(row, section.keyword, []string{"x", "y", "z"}[:axes]...) {
			positions[node][axis] = scale * r.Number(word, section.keyword)
		}
		r.setPoint(place, vrp.Point{X: positions[node][0], Y: positions[node][1]})
		r.noteLine(place, row, "x", "y", "lat", "lon")
	}
	return positions
}

func (r *reader) setPoint(place int, point vrp.Point) {
	switch {
	case place > 0:
		r.in.Customers[place-1].Point = point
	case r.in.Depots != nil:
		r.in.Depots[-place].Point = point
	default:
		r.in.Depot = point
	}
}

func (r *reader) computeDistances(kind string) {
	metric := metrics[kind]
	positions := r.readPositions(r.need("NODE_COORD_SECTION"), metric.axes, r.scale)
	if r.Err != nil {
		return
	}
	if metric.distance == nil {
		// The values published for mixed fleets are for distances that are not rounded.
		if kind == "EUC_2D" && len(r.in.VehicleTypes) == 1 {
			r.in.Rounding = vrp.RoundNearest
		}
		return
	}
	matrix := source.NewMatrix(r.nodes)
	for i, j := range (source.Layout{Below: true}).Cells(r.nodes) {
		from, to := r.index(i), r.index(j)
		matrix[from][to] = metric.distance(positions[i], positions[j])
		matrix[to][from] = matrix[from][to]
	}
	r.in.Distances = matrix
	if kind == "GEO" {
		r.in.Coordinates = vrp.Geographic
		for node, p := range positions {
			r.setPoint(r.place(node), vrp.Point{X: degrees(p[1]), Y: degrees(p[0])})
		}
	}
}

func (r *reader) readWeights() {
	name := r.choice(r.need("EDGE_WEIGHT_FORMAT"), slices.Sorted(maps.Keys(layouts)))
	layout, section := layouts[name], r.need("EDGE_WEIGHT_SECTION")
	if found := source.Count(section.words); found != layout.Size(r.nodes) {
		r.Failf(section.Number, section.keyword, "%d values, but %s with DIMENSION %d has %d", found, name, r.nodes, layout.Size(r.nodes))
	}
	if r.Err != nil {
		return
	}
	matrix := source.NewMatrix(r.nodes)
	nextWord, stop := iter.Pull(section.words)
	defer stop()
	for i, j := range layout.Cells(r.nodes) {
		word, _ := nextWord()
		if i == j { // files bar these arcs with any huge value
			continue
		}
		distance := r.Road(word, section.keyword)
		if distance < 0 {
			r.Failf(word.Number, section.keyword, "the distance from node %d to node %d, %s, is negative", i+r.firstNode, j+r.firstNode, source.Shorten(word.Text))
		}
		if r.scale != 1 {
			distance = math.Round(r.scale * distance)
		}
		from, to := r.index(i), r.index(j)
		if matrix[from][to] = distance; layout.Below != layout.Above {
			matrix[to][from] = distance
		}
	}
	if r.problemType == "TSP" {
		r.checkSymmetry(matrix, section)
	}
	r.in.Distances, r.LineOf["distances"] = matrix, section.Number
}
