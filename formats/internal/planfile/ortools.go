package planfile

import (
	"regexp"
	"strings"

	"github.com/fleetbound/fleetbound/formats/internal/source"
)

// OR-Tools has no format of its own, so this is what its examples print: "Route for vehicle 0:", and then a line such as
// "0 Load(0) -> 5 Load(3) -> 0 Load(3)". Nodes and vehicles are numbered from 0.
var (
	orToolsRoute = regexp.MustCompile(`(?i)^route\W+for\W+vehicle\W+(\d+)\W*?(\d.*->.*)?$|^route\W*$`)
	orToolsClaim = regexp.MustCompile(`(?i)^(?:solution )?objective(?: value)?[\s\pZ:=]+(\d+(?:\.\d+)?)`)
	orToolsNode  = regexp.MustCompile(`(?i)^\W*(?:node\W*)?(\d+)`)
)

func (r *reader) readORTools() {
	route, begun, rows := r.newRoute(0), false, source.NewLines(r.Text)
	end := func() {
		if begun {
			r.addRoute(route)
		}
	}
	for row, ok := rows.Next(); ok && r.Err == nil; row, ok = rows.Next() {
		if claim := orToolsClaim.FindStringSubmatch(row.Text); claim != nil {
			r.file.ClaimedCost = new(r.Number(source.Line{Number: row.Number, Text: claim[1]}, "Objective"))
		}
		if head := orToolsRoute.FindStringSubmatch(row.Text); head != nil {
			end()
			route, begun, row.Text = r.newRoute(row.Number), true, head[2]
			if listed := r.in.ListedVehicles; head[1] != "" {
				if vehicle := r.Count(source.Line{Number: row.Number, Text: head[1]}, "vehicle", source.MaxCount); vehicle < len(listed) {
					route.Type = listed[vehicle]
				}
			}
		}
		if text := strings.ReplaceAll(row.Text, "→", "->"); begun && strings.Contains(text, "->") {
			for stop := range strings.SplitSeq(strings.TrimSuffix(text, "->"), "->") {
				r.visit(&route, r.readNode(source.Line{Number: row.Number, Text: stop}), row.Number)
			}
		}
	}
	if end(); r.visits == 0 {
		r.Failf(0, "", `expected a line such as "0 -> 3 -> 1 -> 0" below each route's title`)
	}
}

// readNode takes a row of the matrix, which may be followed by a load or a time.
func (r *reader) readNode(stop source.Line) (place int) {
	number := orToolsNode.FindStringSubmatch(stop.Text)
	if number == nil {
		r.Failf(stop.Number, "", "expected a node's number, found %s", source.Quote(strings.TrimSpace(stop.Text)))
		return depot
	}
	stop.Text = number[1]
	switch node, depots := r.Count(stop, "", source.MaxCount), r.in.DepotCount(); {
	case depots == 1 && node <= len(r.in.Customers):
		return r.placeOfNode(node)
	case node < depots:
		return r.depotStop(node)
	default:
		return node - depots + 1
	}
}
