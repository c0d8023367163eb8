package formats

import (
	"bytes"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/xuri/excelize/v2"
	"golang.org/x/text/encoding/charmap"
	utf "golang.org/x/text/encoding/unicode"

	"github.com/fleetbound/fleetbound/formats/internal/source"
	"github.com/fleetbound/fleetbound/vrp"
)

func wantRoutes(t *testing.T, in *vrp.Instance, text string, want ...vrp.Route) {
	t.Helper()
	file, err := planFrom(text, in)
	if err != nil || !cmp.Equal(file, PlanFile{Plan: vrp.Plan{Routes: want}}) {
		t.Errorf("%.300q gave %+v, %v", text, file, err)
	}
}

func routeOf(k, vehicle int, customers ...int) vrp.Route {
	return vrp.Route{Type: k, Vehicle: vehicle, Customers: customers}
}

func TestStopListAsSaved(t *testing.T) {
	in, text := mustRead(t, sample(t, "bakery.json")), sample(t, "bakery-stops.csv")
	bare := strings.TrimPrefix(text, "\ufeff")
	wide, _ := utf.UTF16(utf.LittleEndian, utf.UseBOM).NewEncoder().String(strings.ReplaceAll(bare, ",", "\t"))
	narrow, _ := charmap.Windows1252.NewEncoder().String(bare)
	misread, _ := charmap.Windows1252.NewDecoder().String(text)
	for _, saved := range []string{
		text, wide, narrow, misread,
		strings.NewReplacer(",", ";", ".", ",", "\n", "\r\n").Replace(bare),
		"Route 6 and others,,\n\n" + bare + ",,,,,,,49.5\n",
		strings.Replace(bare, "vehicle_type,vehicle,trip,stop,id", "Vehicle Type, Vehicle No. ,TRIP,Seq,Customer ID", 1),
		strings.ReplaceAll(bare, "van,1,1,1", "van,1.0,1,1"),
		strings.Replace(bare, "van,1,1,1,café", "Van,1,1,1,ｃａｆe\u0301", 1),
		"Here it is:\n```csv\n" + bare + "```\n",
	} {
		wantRoutes(t, in, saved, routeOf(0, 1, 1), routeOf(0, 1, 2), routeOf(1, 1, 3))
	}
}

func TestStopListsOfOtherShapes(t *testing.T) {
	in := mustRead(t, sample(t, "bakery.json"))
	for text, want := range map[string][]vrp.Route{
		"route,id\n1,mill\n2,school\n1,café":                                      {routeOf(-1, 0, 2, 1), routeOf(-1, 0, 3)},
		"type,vehicle,stop,id\nvan,4,10,café\ntruck,1,1,school\nvan,4,9,mill":     {routeOf(0, 4, 2, 1), routeOf(1, 1, 3)},
		"type,vehicle,stop,id\nvan,1,2,café\n,,,mill\n,,1.5,school":               {routeOf(0, 1, 3, 1, 2)},
		"type,vehicle,id\nvan,AB-12,café\n,2,mill\ntruck,,school":                 {routeOf(0, 3, 1), routeOf(0, 2, 2), routeOf(1, 0, 3)},
		"type,vehicle,id\nvan,1,depot\nvan,1,café\nvan,1,depot\nvan,1,mill":       {routeOf(0, 1, 1), routeOf(0, 1, 2)},
		"type,vehicle,trip,stop,id\nvan,1,1,1,café\n,,,2,depot\nvan,1,1,2,school": {routeOf(0, 1, 1, 3)},
		"| route | id |\n|---|---|\n| 1 | mill |":                                 {routeOf(-1, 0, 2)},
	} {
		wantRoutes(t, in, text, want...)
	}
	in.Customers[0].ID, in.Customers[1].ID = "stop", "id"
	wantRoutes(t, in, "stop,id\nschool", routeOf(-1, 0, 1, 2), routeOf(-1, 0, 3))
}

func TestStopListWithRetypedIDs(t *testing.T) {
	in := mustRead(t, sample(t, "bakery.json"))
	for id, shown := range map[string]string{
		"007": "7", "1.50": "1,5", "1e3": "1,00E+03", "true": "TRUE", "=a": "'=a", "'=b": "''=b", "+31": "31", "a\u00a0b": "a b", "00": "0", "a\n```": "\"a\n```\"",
		"12345678901234567890": "1.23456789012346E+19",
	} {
		in.Customers[1].ID = id
		wantRoutes(t, in, "route;id\n1;"+shown, routeOf(-1, 0, 2))
	}
	in.Customers[0].ID, in.Customers[1].ID = "07", "007"
	_, err := planFrom("route,id\n1,7", in)
	wantError(t, err, `p:2: cell B2: id: "7" could be "07" or "007"`)
}

func TestStopListFaults(t *testing.T) {
	in := mustRead(t, sample(t, "bakery.json"))
	for text, want := range map[string]string{
		"id,x,y,demand\nmill,1,2,3":            `p:1: a table of stops needs a column "vehicle"`,
		"vehicle,trip,load\n1,1,5":             `p:1: a table of stops needs a column "id"`,
		"vehicle,id,format_version\n1,mill,2":  "p:2: format_version: the file has version 2",
		"vehicle,stop,id\n1,first,mill":        `p:2: cell B2: stop: "first" is not a number`,
		"vehicle,stop,id\n1,1,mill\n1,1,café":  `p:3: cell B3: stop: "mill" and "café" are both stop 1 of one trip`,
		"vehicle,id\n1,mill\n1,old mill, café": "the row has 3 fields and the header 2",
	} {
		_, err := planFrom(text, in)
		wantError(t, err, want)
	}
	wantEqual(t, mustReadPlan(t, "type,vehicle,id\nvan,1,mil\nbus,1,school", in).Violations, []vrp.Violation{
		{Route: 0, Message: `route 1: the instance has no customer "mil" (cell C2)`},
		{Route: 1, Message: `route 2: the instance has no vehicle type "bus" (cell A3)`},
	})
}

func TestAnUnknownTypeInTwoSpellingsIsOneFault(t *testing.T) {
	file := mustReadPlan(t, "type,vehicle,id\ncoupé,1,mill\ncoupe\u0301,1,school", mustRead(t, sample(t, "bakery.json")))
	wantEqual(t, len(file.Violations), 1)
}

func TestStopListInAWorkbook(t *testing.T) {
	in, book := mustRead(t, sample(t, "bakery.json")), excelize.NewFile()
	saved := func(sheet string, rows ...[]any) string {
		_, _ = book.NewSheet(sheet)
		for at, row := range rows {
			_ = book.SetSheetRow(sheet, source.CellName(at+1, 1), &row)
		}
		var content bytes.Buffer
		if err := book.Write(&content); err != nil {
			t.Fatal(err)
		}
		return content.String()
	}
	_, err := planFrom(saved("notes", []any{"id", "demand"}), in)
	wantError(t, err, `this is not a plan: no sheet is called "stops"`)
	_, _ = book.NewSheet("Monday")
	if err := book.MergeCell("Monday", "A2", "A3"); err != nil {
		t.Fatal(err)
	}
	wantRoutes(t, in, saved("Monday", []any{"Vehicle", "Customer"}, []any{nil, "mill"}, []any{2, "café"}), routeOf(-1, 2, 2, 1))
	wantRoutes(t, in, saved("Stops", []any{"route", "id"}, []any{1, "school"}), routeOf(-1, 0, 3))
	_, err = planFrom(saved("summary", []any{"format_version", 2}), in)
	wantError(t, err, `sheet "summary", row 1: format_version: the file has version 2`)
}

func TestFirstWorkbookOfStops(t *testing.T) {
	file, err := ReadPlanFile("testdata/bakery-stops.xlsx", mustRead(t, sample(t, "bakery.json")))
	if err != nil {
		t.Fatal(err)
	}
	wantEqual(t, file.Plan.Routes, []vrp.Route{routeOf(0, 1, 2, 1), routeOf(1, 1, 3)})
}
