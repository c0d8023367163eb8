package formats

import (
	"math"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"

	"github.com/fleetbound/fleetbound/vrp"
)

const (
	townShops = "Customer;Lat;Lon;Weight (kg);Service (min)\nDepot;52.5;13.4;;\nA;52.51;13.41;12;10\n"
	townVan   = "Vehicle;Capacity (kg);Speed (km/h)\nvan;100;30\n"
)

// withCell adds a column to townShops or townVan, with a value in its last row.
func withCell(table, heading, value string) string {
	return strings.TrimSuffix(strings.Replace(table, "\n", ";"+heading+"\n", 1), "\n") + ";" + value + "\n"
}

func TestWindowsInOneCell(t *testing.T) {
	for text, want := range map[string]vrp.Window{
		"08:00-10:00": window(480, 600), "7h30 à 9h": window(450, 540), "8-10 am": window(480, 600), "1-3 pm": window(780, 900),
		"9:00–1:30": window(540, 810), "von 8 bis 12 Uhr": window(480, 720), "0830-1015": window(510, 615), "before 11:15": window(0, 675),
		"vanaf 9.30 uur": {Earliest: 570}, "dalle 14:00 alle 16:00": window(840, 960),
	} {
		in, _ := tableTexts{customers: withCell(townShops, "Delivery time", text), fleet: townVan}.mustRead(t)
		wantEqual(t, in.Customers[0].Window, want)
	}
}

func TestAFleetsHeadingsAndUnits(t *testing.T) {
	const kmPerMile = 1.609344
	for _, c := range []struct {
		heading, value string
		field          func(vrp.VehicleType) float64
		want           float64
	}{
		{"Max hours", "8", maxDuration, 480},
		{"Shift length", "7h30", maxDuration, 450},
		{"Max. Einsatzzeit", "8:15", maxDuration, 495},
		{"Durée maximale (h)", "7,5", maxDuration, 450},
		{"Cost per km (ct)", "45", costPerDistance, 0.45},
		{"Kosten je 100 km (€)", "38", costPerDistance, 0.38},
		{"Coste por km", "0,5 €", costPerDistance, 0.5},
		{"Cost per mile", "2", costPerDistance, 2 / kmPerMile},
		{"Costo orario (€)", "30", func(t vrp.VehicleType) float64 { return t.CostPerDuration }, 0.5},
		{"Autonomia (km)", "120", func(t vrp.VehicleType) float64 { return *t.MaxDistance }, 120},
		{"Aantal beschikbaar", "3", func(t vrp.VehicleType) float64 { return float64(*t.MaxCount) }, 3},
	} {
		in, _ := tableTexts{customers: townShops, fleet: withCell(townVan, c.heading, c.value)}.mustRead(t)
		if got := c.field(in.VehicleTypes[0]); math.Abs(got-c.want) > 1e-9 {
			t.Errorf("%s: got %v, want %v", c.heading, got, c.want)
		}
	}
}

func maxDuration(t vrp.VehicleType) float64     { return *t.MaxDuration }
func costPerDistance(t vrp.VehicleType) float64 { return *t.CostPerDistance }

func TestWhatLooksLikeARuleIsRefused(t *testing.T) {
	for _, c := range [][2]string{{"Zorp", "8:30"}, {"Max zorp", "3"}, {"Lunch", "12:00-13:00"}} {
		tableTexts{customers: withCell(townShops, c[0], c[1]), fleet: townVan}.wantRefusal(t, "--ignore")
	}
	for _, c := range [][2]string{{"Max driving time (h)", "4"}, {"Cost per tonne", "3"}, {"Rent per month (€)", "900"}, {"Max count (h)", "8 kg"}, {"Fixed cost (km)", "3"}} {
		tableTexts{customers: townShops, fleet: withCell(townVan, c[0], c[1])}.wantRefusal(t, "--ignore")
	}
}

func TestImplausibleSpeedsAreWarnedOf(t *testing.T) {
	for _, speed := range []string{"0.5", "900"} {
		if _, warnings := (tableTexts{customers: townShops, fleet: strings.Replace(townVan, "30", speed, 1)}).mustRead(t); !strings.Contains(warnings, "km/h") {
			t.Errorf("at %s km/h the warnings are %q", speed, warnings)
		}
	}
}

const (
	openDocumentType    = "application/vnd.oasis.opendocument.spreadsheet"
	openDocumentContent = `<document-content><body><spreadsheet><table name="customers">` +
		`<table-row><table-cell><p>x</p></table-cell><table-cell><p>y</p></table-cell><table-cell><p>demand</p></table-cell><table-cell><p>latest</p></table-cell></table-row>` +
		`<table-row><table-cell number-columns-repeated="3" value-type="float" value="0"><p>0</p></table-cell></table-row>` +
		`<table-row number-rows-repeated="2"><table-cell number-columns-repeated="3" value-type="float" value="2.5"><p>3</p></table-cell>` +
		`<table-cell value-type="time" time-value="PT09H30M00S"><p>9:30</p></table-cell></table-row>` +
		`<table-row number-rows-repeated="1048000"><table-cell number-columns-repeated="16384"/></table-row></table></spreadsheet></body></document-content>`
)

func TestOpenDocumentGivesValuesAndRepeats(t *testing.T) {
	in, _ := tableTexts{customers: zipOf(t, "mimetype", openDocumentType, "content.xml", openDocumentContent), fleet: twoTypes}.mustRead(t)
	shop := vrp.Customer{ID: "2", Point: vrp.Point{X: 2.5, Y: 2.5}, Demand: 2.5, Window: window(0, 570)}
	wantEqual(t, in.Customers[1:], []vrp.Customer{shop})
}

func TestTheMainPartMayHaveAnyName(t *testing.T) {
	const officeDocument = "http://schemas.openxmlformats.org/officeDocument/2006/relationships/officeDocument"
	book := zipOf(t,
		"_rels/.rels", `<Relationships><Relationship Id="a" Type="`+officeDocument+`" Target="/book/main.xml"/></Relationships>`,
		"book/main.xml", `<workbook><sheet name="customers" id="1"/></workbook>`,
		"book/_rels/main.xml.rels", `<Relationships><Relationship Id="1" Target="one.xml"/></Relationships>`,
		"book/one.xml", `<row><c t="str"><v>x</v></c><c t="str"><v>y</v></c><c t="str"><v>demand</v></c></row>`+
			`<row><c><v>0</v></c><c><v>0</v></c></row><row><c><v>3</v></c><c><v>4</v></c><c><v>5</v></c></row>`)
	in, _ := tableTexts{customers: book, fleet: twoTypes}.mustRead(t)
	wantEqual(t, in.Customers, []vrp.Customer{{ID: "1", Point: vrp.Point{X: 3, Y: 4}, Demand: 5}})
}

func TestHiddenDistancesAreNotPassedOver(t *testing.T) {
	in := readWithWarning(t, dairyBook(t, func(f *excelize.File) error { return f.SetSheetVisible("distances", false) }), `hidden sheets that are read like the others: "distances"`)
	wantEqual(t, in.Distance(0, 7), 15.8)
}

func TestACellMergedSidewaysIsNotPassedOver(t *testing.T) {
	book := bookOf(t, addingSheet("customers", "id,x,y,demand,service_time\ndepot,0,0,0,0\na,3,4,5,\n"), addingSheet("fleet", twoTypes),
		func(f *excelize.File) error { return f.MergeCell("customers", "D3", "E3") })
	wantRefusal(t, book, "merged")
}
