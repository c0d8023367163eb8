package formats

import (
	"slices"
	"strings"
	"testing"

	"github.com/fleetbound/fleetbound/vrp"
)

// pairsOf writes a matrix as a row for each distance.
func pairsOf(header, matrix string) string {
	rows, pairs := cellsOf(matrix), cellsOf(header)
	for _, row := range rows[1:] {
		for i, distance := range row[1:] {
			pairs = append(pairs, []string{row[0], rows[0][i+1], distance})
		}
	}
	return csvOf(pairs, ',')
}

func TestDistanceLayouts(t *testing.T) {
	x := exampleTables(t, "dairy")
	want, _ := x.mustRead(t)
	matrix := x.distances
	shuffled, turned := cellsOf(matrix), cellsOf(matrix)
	for i, row := range cellsOf(matrix) {
		shuffled[i][1], shuffled[i][5] = row[5], row[1]
		for j, cell := range row {
			turned[j][i] = cell
		}
	}
	slices.Reverse(shuffled[1:])
	turned[0][0] = `to\from`
	layouts := map[string]string{
		"another order":        csvOf(shuffled, ','),
		"columns to leave":     csvOf(turned, ','),
		"an empty corner":      strings.TrimPrefix(matrix, "id"),
		"no corner":            strings.TrimPrefix(matrix, "id,"),
		"zeros dropped":        replacing(`\b00(\d)`, "$1")(matrix),
		"the depot as 0":       strings.ReplaceAll(matrix, "depot", "0"),
		"a dashed diagonal":    replacing(`,0(,|$)`, ",-$1")(matrix),
		"names before the ids": replacing(`^.`, "farm,$0")(matrix),
		"other headings":       pairsOf("Origin,Destination,Distance (km)", matrix),
		"start and end":        pairsOf("start,end,km", matrix),
		"rows with times":      withColumn(pairsOf("from,to,distance", matrix), "minutes", "9"),
	}
	for name, save := range savedForms() {
		layouts["rows/"+name] = save(pairsOf("from,to,distance", matrix))
	}
	for name, text := range layouts {
		t.Run(name, func(t *testing.T) {
			x.distances = text
			got, _ := x.mustRead(t)
			wantEqual(t, unlabelled(got), want)
		})
	}
}

const unplacedShops = "id,demand\ndepot,0\na,1\nb,1\n"

func TestOneWayStandsForBoth(t *testing.T) {
	for distances, wantWarnings := range map[string]string{
		",depot,a,b\ndepot,0,1,2\na,,0,3\nb,,,0\n":            "",
		",depot,a\na,1\nb,2,3\n":                              "",
		"from,to,distance\ndepot,a,1\nb,depot,2\na,b,3\n":     "",
		",depot,a,b\ndepot,0,1,2\na,1,0,3\nb,2,,0\n":          "d: missing distances that are taken from the way back: 1",
		"from,to,km\ndepot,a,1\nb,depot,2\na,b,3\na,gone,4\n": `d: ignored places that are not among the customers: "gone"`,
	} {
		in, warnings := tableTexts{unplacedShops, twoTypes, distances}.mustRead(t)
		wantEqual(t, in.Distances, [][]float64{{0, 1, 2}, {1, 0, 3}, {2, 3, 0}})
		wantEqual(t, in.Coordinates, vrp.NoCoordinates)
		wantEqual(t, warnings, wantWarnings)
	}
}

func TestDistancesThatLookLikeIDs(t *testing.T) {
	for _, distances := range []string{",0,1,2\n0,0,1,2\n1,1,0,5\n2,2,6,0\n", "0,1,2\n0,0,1,2\n1,1,0,5\n2,2,6,0\n", "0,1,2,id\n2,6,0,2\n0,1,2,0\n1,0,5,1\n"} {
		in, _ := tableTexts{"id,demand\n0,0\n1,1\n2,1\n", twoTypes, distances}.mustRead(t)
		wantEqual(t, in.Distances, [][]float64{{0, 1, 2}, {1, 0, 5}, {2, 6, 0}})
	}
}

func TestDistanceFaults(t *testing.T) {
	const head = ",depot,a,b\ndepot,0,1,2\n"
	for distances, want := range map[string]string{
		head + "a,1,0,\nb,2,,0\n":                   `d:3: cell D3: the distance from "a" to "b" is missing, and so is the way back`,
		head + "a,9,0,3\nb,2,,0\n":                  `d:4: cell C4: the distance from "b" to "a" is missing, and the way back cannot stand in`,
		head + "a,1,0,3\nbb,7,8,0\n":                `the distance from "b" to "depot" is missing, perhaps for a misspelt id: the customers lack "bb"`,
		head + "a,1,0,-3\nb,2,3,0\n":                `d:3: cell D3: distance: -3 is negative`,
		head + "a,1,0,far\nb,2,3,0\n":               `d:3: cell D3: distance: "far" is not a number`,
		head + "a,1,0,3,5\nb,2,3,0\n":               `d:3: cell E3: the row has 5 fields and the header 4`,
		head + "a,1,0,3\na,1,0,3\n":                 `d:4: cell A4: "a" has a row already, 3`,
		head + "a,0,0,3\nb,0,0,0\n":                 `every distance on one side of the diagonal is 0`,
		head + "a,1 km,0,3 kg\nb,2,3,0\n":           `cell D3: distance:`,
		",depot,a,c\ndepot,0,1,2\na,1,0,3\nc,2,3,0": `d: the table has no distances for "b"; it has "c", which the customers lack`,
		"from,to,distance\n":                        `d:1: there are no distances below the header`,
		"0,1,2\n1,0,3\n2,3,0\n":                     `d: expected a matrix with the customers' ids as its first row and column`,
		"from,to,distance\na,b,1\na,b,2\n":          `d:3: cell C3: distance: the distance from "a" to "b" is 2 here, but was given before as 1`,
	} {
		tableTexts{unplacedShops, twoTypes, distances}.wantRefusal(t, want)
	}
}
