package planfile

import (
	"regexp"
	"slices"
	"strings"

	"github.com/fleetbound/fleetbound/formats/internal/source"
)

var (
	tourLine = regexp.MustCompile(`(?i)^(TOUR_SECTION\b|TYPE\W+TOUR$)`)
	// tourKeyword splits "KEYWORD : value", in which the colon is optional.
	tourKeyword = regexp.MustCompile(`^(\pL\w*)[\s\pZ:]*(.*)$`)
	// lkhCost is the claim in a comment. A penalty and "_" may come before the cost.
	lkhCost = regexp.MustCompile(`(?i)\b(?:length|cost)[\s\pZ=:]+(?:-?\d+_)?(\d+(?:\.\d+)?)$`)

	salesmenLine = regexp.MustCompile(`(?i)^The\PL+tours\PL+traveled\PL+by\PL+the\PL+salesmen`)
)

// readTour reads TSPLIB's tour file.
func (r *reader) readTour() {
	var nodes []source.Line
	notes, rows := map[string]source.Line{}, source.NewLines(r.Text)
	for row, ok := rows.Next(); ok && r.Err == nil; row, ok = rows.Next() {
		if match := tourKeyword.FindStringSubmatch(row.Text); match != nil {
			keyword := strings.ToUpper(source.Shorten(match[1]))
			row.Text = match[2]
			if r.readTourKeyword(notes, keyword, row); keyword != "TOUR_SECTION" {
				continue
			}
		}
		if _, begun := notes["TOUR_SECTION"]; !begun {
			r.Failf(row.Number, "", "%s comes before TOUR_SECTION", source.Quote(row.Text))
		}
		nodes = r.appendNodes(nodes, row)
	}
	section, found := notes["TOUR_SECTION"]
	if !found {
		r.Failf(0, "", "TOUR_SECTION is missing")
	}
	r.addCycle(r.tourNodes(nodes, r.tourDimension(notes)), section.Number)
}

func (r *reader) readTourKeyword(notes map[string]source.Line, keyword string, value source.Line) {
	known := []string{"NAME", "COMMENT", "TYPE", "DIMENSION", "TOUR_SECTION", "EOF"}
	switch {
	case !slices.Contains(known, keyword):
		r.Failf(value.Number, "", "a tour file has no keyword %s, only %s", source.Quote(keyword), strings.Join(known, ", "))
	case keyword == "COMMENT":
		r.readLKHCost(value)
	default:
		r.keepNote(notes, keyword, value)
	}
}

func (r *reader) readLKHCost(row source.Line) {
	if claim := lkhCost.FindStringSubmatch(row.Text); claim != nil {
		r.file.ClaimedCost = new(r.Number(source.Line{Number: row.Number, Text: claim[1]}, "Cost"))
	}
}

func (r *reader) appendNodes(nodes []source.Line, row source.Line) []source.Line {
	for word := range strings.FieldsSeq(row.Text) {
		if r.countVisit(row.Number); r.Err != nil {
			break
		}
		nodes = append(nodes, source.Line{Number: row.Number, Text: word})
	}
	return nodes
}

// tourDimension is the highest number that a node may have.
func (r *reader) tourDimension(notes map[string]source.Line) int {
	stated, ok := notes["DIMENSION"]
	if !ok {
		return source.MaxCount
	}
	dimension := r.Count(stated, "DIMENSION", source.MaxCount)
	if nodes := len(r.in.Customers) + 1; dimension < nodes {
		r.Failf(stated.Number, "DIMENSION", "the tour has %d nodes, and the instance has %d", dimension, nodes)
	}
	return dimension
}

// tourNodes parses the numbers up to the -1 that ends a tour.
func (r *reader) tourNodes(words []source.Line, dimension int) (nodes []int) {
	ended := false
	for _, word := range words {
		switch {
		case r.Number(word, "TOUR_SECTION") == -1:
			ended = true
		case ended:
			r.Failf(word.Number, "TOUR_SECTION", "a second tour starts here; give each plan a file of its own")
		default:
			node := r.Count(word, "TOUR_SECTION", source.MaxCount)
			if nodes = append(nodes, node); node > dimension {
				r.Failf(word.Number, "TOUR_SECTION", "there is no node %d, since DIMENSION is %d", node, dimension)
			}
		}
	}
	return nodes
}

// addCycle splits a cycle of nodes, which may start anywhere, into routes at each visit to the depot.
func (r *reader) addCycle(nodes []int, line int) {
	if depots := r.in.DepotCount(); depots > 1 {
		r.Failf(line, "", "a tour has one depot, and the instance has %d", depots)
	}
	if last := len(nodes) - 1; last > 0 && nodes[0] == nodes[last] {
		nodes = nodes[:last]
	}
	first := 1
	if slices.Contains(nodes, 0) {
		first = 0
	}
	places := make([]int, len(nodes))
	for at, node := range nodes {
		places[at] = r.placeOfNode(node - first)
	}
	start := slices.Index(places, depot)
	if start < 0 {
		r.Failf(line, "", "the tour does not visit the depot, which is node %d", r.in.DepotNode+first)
		return
	}
	route := r.newRoute(line)
	for _, place := range slices.Concat(places[start+1:], places[:start+1]) {
		if place != depot {
			route.Customers = append(route.Customers, place)
		} else if route.Customers != nil {
			r.addRoute(route)
			route = r.newRoute(line)
		}
	}
}

// placeOfNode takes a node's position from 0. LKH numbers the depot's copies after the last node.
func (r *reader) placeOfNode(node int) int {
	switch {
	case node == r.in.DepotNode || node > len(r.in.Customers):
		return depot
	case node < r.in.DepotNode:
		return node + 1
	}
	return node
}

// readSalesmenTours reads LKH's MTSP_SOLUTION_FILE, which has lines such as "1 5 8 1 (#2)  Cost: 100".
func (r *reader) readSalesmenTours() {
	begun, rows := false, source.NewLines(r.Text)
	for row, ok := rows.Next(); ok && r.Err == nil; row, ok = rows.Next() {
		if !begun {
			r.readLKHCost(row)
			begun = salesmenLine.MatchString(row.Text)
			continue
		}
		row.Text, _, _ = strings.Cut(row.Text, "(")
		var nodes []int
		for _, word := range r.appendNodes(nil, row) {
			node := r.Count(word, "", source.MaxCount)
			if nodes = append(nodes, node); node < 1 || node > len(r.in.Customers)+1 {
				r.Failf(row.Number, "", "there is no node %d, since the instance has %d", node, len(r.in.Customers)+1)
			}
		}
		r.addCycle(nodes, row.Number)
	}
}
