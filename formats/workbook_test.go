package formats

import (
	"archive/zip"
	"bytes"
	"errors"
	"io/fs"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"

	"github.com/fleetbound/fleetbound/formats/internal/sheet"
	"github.com/fleetbound/fleetbound/formats/internal/source"
	"github.com/fleetbound/fleetbound/vrp"
)

// Each of these workbooks was saved by the program that it is named after. They have a merged
// title, an id 7 that is shown as 007, number formats, and formulas where the program can calculate them.
func TestWorkbooksOfOtherPrograms(t *testing.T) {
	for program, wantWarnings := range map[string][]string{
		"libreoffice": {
			`f: ignored sheets: "Read me"`,
			`f: ignored hidden sheets: "old"`,
			`f: sheet "CUSTOMERS": rows skipped as totals or notes: 9 (Total)`,
		},
		"openpyxl": nil, "xlsxwriter": nil,
	} {
		in, warnings, err := Read(strings.NewReader(sample(t, "tables/"+program+".xlsx")), "f")
		if err != nil {
			t.Fatal(program, err)
		}
		wantEqual(t, warnings, wantWarnings)
		wantEqual(t, in.Units.Load, "kg")
		wantEqual(t, unlabelled(in), &vrp.Instance{
			Name: "f",
			Customers: []vrp.Customer{
				{ID: "café", Point: vrp.Point{X: 3, Y: 4}, Demand: 7.5, ServiceTime: 10, AllowedTypes: []string{"van"}},
				{ID: "007", Point: vrp.Point{X: 6.25, Y: 8}, Demand: 1234.5, AllowedTypes: []string{"van", "big truck"}},
				{ID: "0815", Point: vrp.Point{Y: -5}, Demand: 30, ServiceTime: 2.5},
			},
			VehicleTypes: []vrp.VehicleType{
				{Name: "van", Capacity: 200, FixedCost: 35, CostPerDistance: new(1.5), MaxCount: new(4)},
				{Name: "big truck", Capacity: 4000, FixedCost: 1050.25},
			},
		})
	}
	for _, program := range []string{"openpyxl", "xlsxwriter"} {
		wantRefusal(t, sample(t, "tables/"+program+"-formula.xlsx"), `cell D7: demand (customer "0815"): the cell's formula has never been calculated`)
	}
}

// bookEdit changes a workbook before it is saved.
type bookEdit func(*excelize.File) error

// addingSheet stores numbers as numbers, apart from ids such as 007.
func addingSheet(title, table string) bookEdit {
	return func(f *excelize.File) error {
		_, err := f.NewSheet(title)
		for i, row := range cellsOf(table) {
			for j, text := range row {
				var value any = text
				if number, err := strconv.ParseFloat(text, 64); err == nil && !strings.HasPrefix(text, "00") {
					value = number
				}
				err = errors.Join(err, f.SetCellValue(title, source.CellName(i+1, int32(j+1)), value))
			}
		}
		return err
	}
}

func formatting(title, first, last string, style excelize.Style) bookEdit {
	return func(f *excelize.File) error {
		id, err := f.NewStyle(&style)
		return errors.Join(err, f.SetCellStyle(title, first, last, id))
	}
}

func bookOf(t *testing.T, edits ...bookEdit) string {
	t.Helper()
	f := excelize.NewFile()
	var saved strings.Builder
	for _, edit := range edits {
		if err := edit(f); err != nil {
			t.Fatal(err)
		}
	}
	if err := errors.Join(f.DeleteSheet("Sheet1"), f.Write(&saved), f.Close()); err != nil {
		t.Fatal(err)
	}
	return saved.String()
}

func dairyBook(t *testing.T, edits ...bookEdit) string {
	t.Helper()
	x := exampleTables(t, "dairy")
	sheets := []bookEdit{addingSheet("customers", x.customers), addingSheet("fleet", x.fleet), addingSheet("distances", x.distances)}
	return bookOf(t, append(sheets, edits...)...)
}

func TestWorkbookInEverySavedForm(t *testing.T) {
	want, _ := exampleTables(t, "dairy").mustRead(t)
	for name, c := range map[string]struct {
		edit     bookEdit
		warnings string
	}{
		"a merged title": {edit: func(f *excelize.File) error {
			return errors.Join(f.InsertRows("customers", 1, 2), f.InsertCols("customers", "A", 1),
				f.SetCellValue("customers", "B1", "Milk round"), f.MergeCell("customers", "B1", "E2"))
		}},
		"merged headings": {edit: func(f *excelize.File) error {
			return errors.Join(f.InsertRows("fleet", 2, 1), f.MergeCell("fleet", "A1", "A2"), f.MergeCell("fleet", "B1", "B2"))
		}},
		"other titles": {edit: func(f *excelize.File) error {
			return errors.Join(f.SetSheetName("customers", "Tabelle1"), f.SetSheetName("fleet", "Vehicle Types"), f.SetSheetName("distances", "Distances (km)"))
		}},
		"rich text": {edit: func(f *excelize.File) error {
			return f.SetCellRichText("fleet", "A3", []excelize.RichTextRun{{Text: "tr", Font: &excelize.Font{Bold: true}}, {Text: "uck"}})
		}},
		"numbers as text":       {edit: func(f *excelize.File) error { return f.SetCellStr("fleet", "D2", " 0,55 ") }},
		"decimals not shown":    {edit: formatting("distances", "B2", "I9", excelize.Style{NumFmt: 3})},
		"money":                 {edit: formatting("fleet", "C2", "D3", excelize.Style{CustomNumFmt: new(`[$CHF-807] #,##0.0 "a day";[Red]\-0`)})},
		"formatted empty cells": {edit: formatting("customers", "A10", "H30", excelize.Style{NumFmt: 14})},
		"a hidden row": {
			func(f *excelize.File) error { return f.SetRowVisible("customers", 4, false) }, `c: sheet "customers": hidden rows are read like the others: 4`,
		},
		"another sheet": {addingSheet("Notes", "ring first\n"), `c: ignored sheets: "Notes"`},
	} {
		t.Run(name, func(t *testing.T) {
			got, warnings := tableTexts{customers: dairyBook(t, c.edit)}.mustRead(t)
			wantEqual(t, unlabelled(got), want)
			wantEqual(t, warnings, c.warnings)
		})
	}
}

func TestWorkbooksAndTextsMix(t *testing.T) {
	x := exampleTables(t, "dairy")
	want, _ := x.mustRead(t)
	got, _ := x.each(func(table string) string { return bookOf(t, addingSheet("Export", table)) }).mustRead(t)
	wantEqual(t, got, want)

	got, warnings := tableTexts{customers: dairyBook(t), fleet: "name,capacity\nbike,500\n"}.mustRead(t)
	wantEqual(t, got.VehicleTypes, []vrp.VehicleType{{Name: "bike", Capacity: 500}})
	wantEqual(t, got.Distances, want.Distances)
	wantEqual(t, warnings, `c: ignored sheets: "fleet"`)
}

func TestSettingsSheet(t *testing.T) {
	in := mustRead(t, dairyBook(t, addingSheet("Settings", "setting,value\nName,Monday\nrounding,Nearest\nOpen routes,yes\nformat_version,1\n")))
	wantEqual(t, []any{in.Name, in.Rounding, in.OpenRoutes, in.WholeFleetFirst}, []any{"Monday", vrp.RoundNearest, true, false})
}

func TestWorkbookFaults(t *testing.T) {
	for want, edit := range map[string]bookEdit{
		`sheet "customers", cell D3: demand (customer "001"): the cell holds a date`: formatting("customers", "D3", "D3", excelize.Style{NumFmt: 16}),
		`sheet "fleet", cell B2: capacity: the cell holds a date or a time`:          formatting("fleet", "B2", "B2", excelize.Style{CustomNumFmt: new("[h]:mm")}),
		`sheet "fleet", cell C3: fixed_cost: the cell's formula has never been`: func(f *excelize.File) error {
			return errors.Join(f.SetCellValue("fleet", "C3", nil), f.SetCellFormula("fleet", "C3", "C2*2"))
		},
		`cell D4: demand (customer "002"): the cell is merged with the one above`: func(f *excelize.File) error { return f.MergeCell("customers", "D3", "D4") },
		`cell D2: cost_per_distance: the cell is merged with the one on its left`: func(f *excelize.File) error { return f.MergeCell("fleet", "C2", "D2") },
		`no sheet is named "fleet" or has a column "capacity"`:                    func(f *excelize.File) error { return f.DeleteSheet("fleet") },
		`sheet "Time windows": this sheet is not understood`:                      addingSheet("Time windows", "id,from,to\n"),
		`sheet "Depots", row 1: there are no depots below the header`:             addingSheet("Depots", "id,x,y\n"),
		`sheet "settings", cell A1: unknown setting "open_route"`:                 addingSheet("settings", "open_route,yes\n"),
		`cell B1: open_routes: expected true or false, found "maybe"`:             addingSheet("settings", "open_routes,maybe\n"),
		`the file has version 2`: addingSheet("settings", "format_version,2\n"),
	} {
		wantRefusal(t, dairyBook(t, edit), want)
	}
	wantRefusal(t, bookOf(t, addingSheet("Monday", twoShops), addingSheet("Tuesday", twoShops)), `both "Monday" and "Tuesday" could be the sheet "customers"`)
}

// zipOf takes each part's name and then its content.
func zipOf(tb testing.TB, parts ...string) string {
	tb.Helper()
	var packed bytes.Buffer
	w := zip.NewWriter(&packed)
	for i := 0; i < len(parts); i += 2 {
		part, err := w.Create(parts[i])
		if err == nil {
			_, err = part.Write([]byte(parts[i+1]))
		}
		if err != nil {
			tb.Fatal(err)
		}
	}
	if err := w.Close(); err != nil {
		tb.Fatal(err)
	}
	return packed.String()
}

// bookOfXML has one sheet, and the given strings and styles.
func bookOfXML(tb testing.TB, sheet, texts, styles string) string {
	tb.Helper()
	return zipOf(tb, "xl/workbook.xml", `<workbook><sheet name="customers" id="1"/></workbook>`,
		"xl/_rels/workbook.xml.rels", `<r><R Id="1" Target="1"/><R Id="2" Type="sharedStrings" Target="2"/><R Id="3" Type="styles" Target="3"/></r>`,
		"xl/1", sheet, "xl/2", texts, "xl/3", styles)
}

func TestFilesThatAreNoWorkbook(t *testing.T) {
	whole := sample(t, "tables/libreoffice.xlsx")
	for want, file := range map[string]string{
		"the workbook is damaged or cut short":    whole[:len(whole)/2],
		"an .xls workbook or one with a password": sheet.CompoundMagic + "\xa1\xb1\x1a\xe1",
		"an OpenDocument file with no sheets":     zipOf(t, "mimetype", "", "content.xml", ""),
		"a zip archive, but no .xlsx workbook":    zipOf(t, "customers.csv", twoShops),
		"unexpected EOF":                          bookOfXML(t, `<sheetData><row r="1">`, "", ""),
		`there is no shared string "3"`:           bookOfXML(t, `<row><c t="s"><v>3</v></c></row>`, "", ""),
		`the cell "ZZZZ1" is out of place`:        bookOfXML(t, `<row><c r="ZZZZ1"/></row>`, "", ""),
		"unpacks to more than 100 times":          bookOfXML(t, strings.Repeat(" ", sheet.HarmlessPartBytes+1), "", ""),
	} {
		wantRefusal(t, file, want)
	}
}

// workbookPart returns some XML of the LibreOffice sample.
func workbookPart(tb testing.TB, name string) string {
	tb.Helper()
	book, err := zip.OpenReader(filepath.Join("testdata", "tables", "libreoffice.xlsx"))
	if err != nil {
		tb.Fatal(err)
	}
	part, err := fs.ReadFile(book, name)
	if err = errors.Join(err, book.Close()); err != nil {
		tb.Fatal(err)
	}
	return string(part)
}
