package formats

import "testing"

// checkTables holds that any files give a valid instance or a proper error.
func checkTables(t *testing.T, x tableTexts) {
	t.Helper()
	if in, _, err := x.read(); err != nil {
		checkMessage(t, err)
	} else if err := in.Validate(); err != nil {
		t.Error(err)
	}
}

func FuzzTables(f *testing.F) {
	dairy := exampleTables(f, "dairy")
	for _, save := range savedForms() {
		x := dairy.each(save)
		f.Add(x.customers, x.fleet, x.distances)
	}
	f.Add(withColumn(twoShops, "allowed_types", "van or big truck")+"Total,,,12\n", twoTypes, "")
	f.Add(unplacedShops, "capacity;speed\nkg;km/h\n1.200,5;30\n", "from,to,distance\ndepot,a,1\nb,depot,2\na,b,3\n")
	f.Fuzz(func(t *testing.T, customers, fleet, distances string) {
		checkTables(t, tableTexts{customers, fleet, distances})
	})
}

func FuzzTablesWithDepots(f *testing.F) {
	pharmacy := func(name string) string { return sample(f, "../"+examples+"pharmacy/"+name+".csv") }
	f.Add(pharmacy("customers"), pharmacy("fleet"), pharmacy("depots"), "", "")
	f.Add(shopsAlone, typesAtDepot, twoDepots, ",a,b,east,west\na,0,1,2,3\nb,4,0,-,6\neast,7,8,0,inf\nwest,9,10,11,0\n", "opens=latest\ncloses=earliest")
	f.Add(sample(f, "cordeau.txt"), "capacity,cost_a,cost_b,start\n30,1,2,5\n", "", "", "cost_b=fixed_cost")
	f.Fuzz(func(t *testing.T, main, fleet, depots, durations, columns string) {
		if main == "" { // which would be no file
			return
		}
		if in, _, err := (tableFiles{main: main, fleet: fleet, depots: depots, durations: durations, columns: columns}).read(t); err != nil {
			checkMessage(t, err)
		} else if err := in.Validate(); err != nil {
			t.Error(err)
		}
	})
}

func FuzzWorkbook(f *testing.F) {
	fuzzInstances(f, sample(f, "tables/libreoffice.xlsx"), sample(f, "tables/openpyxl.xlsx"))
}

// FuzzOpenDocument changes the XML itself, as FuzzWorksheet does.
func FuzzOpenDocument(f *testing.F) {
	f.Add(openDocumentContent)
	f.Fuzz(func(t *testing.T, content string) {
		checkTables(t, tableTexts{customers: zipOf(t, "mimetype", openDocumentType, "content.xml", content), fleet: twoTypes})
	})
}

// FuzzWorksheet changes the XML itself, since few changes to an archive get past its checksums.
func FuzzWorksheet(f *testing.F) {
	f.Add(workbookPart(f, "xl/worksheets/sheet2.xml"), workbookPart(f, "xl/sharedStrings.xml"), workbookPart(f, "xl/styles.xml"))
	f.Add(`<row><c t="s"><v>0</v></c><c t="inlineStr"><is><t>x</t></is></c><c t="str"><v>y</v></c></row>`+
		`<row r="2"><c><v>0</v></c><c s="0"><v>1</v></c><c><f/><v>2</v></c></row><row><c><v>5</v></c></row><mergeCell ref="B2:B3"/>`,
		`<si><t>demand</t></si>`, `<s><cellXfs><xf numFmtId="3"/></cellXfs></s>`)
	f.Fuzz(func(t *testing.T, sheet, texts, styles string) {
		checkTables(t, tableTexts{customers: bookOfXML(t, sheet, texts, styles), fleet: twoTypes})
	})
}
