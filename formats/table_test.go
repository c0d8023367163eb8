package formats

import (
	"encoding/csv"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/japanese"
	utf "golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
	"golang.org/x/text/width"

	"github.com/fleetbound/fleetbound/formats/internal/sheet"
	"github.com/fleetbound/fleetbound/formats/internal/source"
	"github.com/fleetbound/fleetbound/formats/internal/tables"
	"github.com/fleetbound/fleetbound/vrp"
)

// tableTexts are the CSV files of one instance. The distances may be empty.
type tableTexts struct{ customers, fleet, distances string }

func (x tableTexts) read() (*vrp.Instance, []string, error) {
	var sources [3]*sheet.Document
	for i, text := range []string{x.customers, x.fleet, x.distances} {
		if i > 0 && text == "" {
			continue
		}
		var err error
		if sources[i], err = sheet.Read(strings.NewReader(text), []string{"c", "f", "d"}[i], 0, nil); err != nil {
			return nil, nil, public(err)
		}
	}
	return unexplained(readInstance(sources[0], tables.Companions{Fleet: sources[1], Distances: sources[2]}, nil))
}

// mustRead also returns the warnings, a line each.
func (x tableTexts) mustRead(t *testing.T) (*vrp.Instance, string) {
	t.Helper()
	in, warnings, err := x.read()
	if err != nil {
		t.Fatalf("%v\n%q", err, x)
	}
	return in, strings.Join(warnings, "\n")
}

func (x tableTexts) wantRefusal(t *testing.T, want string) {
	t.Helper()
	_, _, err := x.read()
	wantError(t, err, want)
}

func (x tableTexts) each(change func(string) string) tableTexts {
	for _, text := range []*string{&x.customers, &x.fleet, &x.distances} {
		if *text != "" {
			*text = change(*text)
		}
	}
	return x
}

func exampleTables(tb testing.TB, folder string) tableTexts {
	tb.Helper()
	file := func(name string) string { return sample(tb, filepath.Join("..", examples, folder, name)) }
	x := tableTexts{customers: file("customers.csv"), fleet: file("fleet.csv")}
	if folder == "dairy" {
		x.distances = file("distances.csv")
	}
	return x
}

// cellsOf splits an example, which has no quotes.
func cellsOf(text string) (rows [][]string) {
	for row := range strings.Lines(text) {
		rows = append(rows, strings.Split(strings.TrimSuffix(row, "\n"), ","))
	}
	return rows
}

func csvOf(rows [][]string, separator rune) string {
	var text strings.Builder
	w := csv.NewWriter(&text)
	w.Comma = separator
	if err := w.WriteAll(rows); err != nil {
		panic(err)
	}
	return text.String()
}

// resaved changes each cell of a table, and writes it with another separator.
func resaved(separator rune, change func(string) string) func(string) string {
	return func(text string) string {
		rows := cellsOf(text)
		for _, row := range rows {
			for i := range row {
				row[i] = change(row[i])
			}
		}
		return csvOf(rows, separator)
	}
}

func replacing(pattern, with string) func(string) string {
	compiled := regexp.MustCompile("(?m)" + pattern)
	return func(text string) string { return compiled.ReplaceAllString(text, with) }
}

func chained(changes ...func(string) string) func(string) string {
	return func(text string) string {
		for _, change := range changes {
			text = change(text)
		}
		return text
	}
}

func inHeader(change func(string) string) func(string) string {
	return func(text string) string {
		header, body, _ := strings.Cut(text, "\n")
		return change(header) + "\n" + body
	}
}

func encodedAs(e encoding.Encoding) func(string) string {
	return func(text string) string {
		encoded, err := e.NewEncoder().String(text)
		if err != nil {
			panic(err)
		}
		return encoded
	}
}

func between(before, after string) func(string) string {
	return func(text string) string { return before + text + after }
}

func reversedColumns(text string) string {
	rows := cellsOf(text)
	for _, row := range rows {
		slices.Reverse(row)
	}
	return csvOf(rows, ',')
}

// savedForms are the ways in which programs and people save a table without changing its meaning.
func savedForms() map[string]func(string) string {
	same, comma, crlf := chained(), replacing(`\.`, ","), replacing("\n", "\r\n")
	grouped := func(mark string) func(string) string { return replacing(`^([1-9])(\d{3})$`, "${1}"+mark+"${2}") }
	return map[string]func(string) string{
		"UTF-8 with a mark":        encodedAs(utf.UTF8BOM),
		"a mark misread once":      between("ï»¿", ""),
		"two marks":                between("\ufeff\ufeff", ""),
		"UTF-16 big-endian":        encodedAs(utf.UTF16(utf.BigEndian, utf.UseBOM)),
		"UTF-16 without a mark":    encodedAs(utf.UTF16(utf.LittleEndian, utf.IgnoreBOM)),
		"UTF-32":                   encodedAs(utf32.UTF32(utf32.LittleEndian, utf32.UseBOM)),
		"Excel's Unicode text":     chained(resaved('\t', same), crlf, encodedAs(utf.UTF16(utf.LittleEndian, utf.UseBOM))),
		"German Excel":             chained(resaved(';', chained(comma, grouped("."))), between("Frühtour;;;\n", ""), crlf, encodedAs(charmap.Windows1252)),
		"French Excel":             chained(resaved(';', chained(comma, grouped("\u00a0"))), crlf, encodedAs(charmap.Windows1252)),
		"Swiss Excel":              resaved(';', grouped("’")),
		"commas between thousands": resaved(',', grouped(",")),
		"quoted decimal commas":    resaved(',', comma),
		"tabs and decimal commas":  resaved('\t', comma),
		"semicolons and points":    resaved(';', same),
		"bars":                     resaved('|', same),
		"Markdown":                 chained(resaved('|', same), replacing(`^(.+)$`, "| $1 |"), inHeader(between("", "\n|---|:-:|"))),
		"fenced":                   between("```csv\n", "```\n"),
		"a sep= line":              chained(resaved(';', comma), between("sep=;\n", ""), encodedAs(utf.UTF8BOM)),
		"a quoted sep= line":       between("\"sep=,\"\n", ""),
		"CRLF":                     crlf,
		"CR":                       replacing("\n", "\r"),
		"CR twice":                 replacing("\n", "\r\r\n"),
		"no last line end":         strings.TrimSpace,
		"DOS end mark":             between("", "\x1a"),
		"all in quotes":            replacing(`[^,\n]+`, `"$0"`),
		"spaces around quotes":     replacing(`[^,\n]+`, ` "$0" `),
		"spaces around cells":      replacing(",", " ,\u00a0"),
		"no empty fields at ends":  replacing(",+$", ""),
		"a separator at line ends": replacing(`^.+$`, "$0,"),
		"an empty first column":    replacing(`^.+$`, ",$0"),
		"empty rows":               replacing("\n", "\n\n,,,\n"),
		"a title":                  between("Morning round,,,\n\"Printed on 3 May, by the office\"\n,,,\n", ""),
		"a title like VRPLIB":      between("Name: morning round\n", ""),
		"a title like a count":     between("2031\n", ""),
		"a title in brackets":      between("[Draft]\n", ""),
		"comments":                 between("# for Monday\n", "# end\n"),
		"a note below":             between("", "\nSource: the order book\n"),
		"capital headings":         inHeader(strings.ToUpper),
		"spaced headings":          inHeader(replacing("_", "  ")),
		"hyphenated headings":      inHeader(replacing("_", "-")),
		"joined headings":          inHeader(replacing("_", "")),
		"wrapped headings":         inHeader(replacing(`(\w+)_(\w+)`, "\"$1\n$2\"")),
		"columns in reverse":       reversedColumns,
		"guarded zeros":            resaved(',', replacing(`^00\d$`, `="$0"`)),
		"a true minus sign":        resaved(',', replacing(`^-`, "−")),
		"exponents":                resaved(',', replacing(`^([1-9])(\d\d)$`, "$1.${2}E+02")),
		"fixed decimals":           resaved(',', replacing(`^[1-9]\d*$`, "$0.00")),
		"full-width digits":        resaved(',', widenedIfWhole),
	}
}

func widenedIfWhole(cell string) string {
	if sheet.IsDigits(cell) && cell[0] != '0' {
		return width.Widen.String(cell)
	}
	return cell
}

func TestExamplesInEverySavedForm(t *testing.T) {
	for _, folder := range []string{"bakery", "dairy"} {
		clean := exampleTables(t, folder)
		want, _ := clean.mustRead(t)
		for name, save := range savedForms() {
			t.Run(folder+"/"+name, func(t *testing.T) {
				saved := clean.each(save)
				got, _ := saved.mustRead(t)
				wantEqual(t, got, want)
				saved.customers = clean.customers // the files need not be saved alike
				got, _ = saved.mustRead(t)
				wantEqual(t, got, want)
			})
		}
	}
}

// unlabelled takes from an instance the names of its units, and the text for drivers.
func unlabelled(in *vrp.Instance) *vrp.Instance {
	in.TimeUnit, in.Units, in.DepotDetails = 0, vrp.Units{}, vrp.Details{}
	for i := range in.Customers {
		in.Customers[i].Details = vrp.Details{}
	}
	return in
}

func TestHeadingSynonyms(t *testing.T) {
	clean := exampleTables(t, "bakery")
	want, _ := clean.mustRead(t)
	for customers, fleet := range map[string]string{
		"Customer ID,X coordinate,Y coordinate,Quantity,Unloading time,Allowed vehicles": "Vehicle type,Payload,Cost per day,Variable cost,Available,Range,Shift length,Average speed",
		"Name,Easting (km),Northing (km),Weight [kg],Service (min),Vehicle types":        "Type,Capacity (kg),Fixed cost (€),Cost/km,Count,Max km,Max time in minutes,Speed (km/min)",
		"CUST NO.,XCOORD.,YCOORD.,DEMAND,SERVICE TIME,ALLOWED":                           "vehicleName,maxLoad,fixedCost,unitDistanceCost,numAvailable,maxDistance,maxDuration,speed",
		",x,y,demand,service,allowed\n,km,km,kg,min,-":                                   "name,capacity,fixed,cost per km,max,range,max time,speed\n-,kg,€,€,-,km,min,-",
	} {
		got, warnings := tableTexts{
			customers: inHeader(replacing(`^.+$`, customers))(clean.customers), fleet: inHeader(replacing(`^.+$`, fleet))(clean.fleet),
		}.mustRead(t)
		wantEqual(t, unlabelled(got), want)
		wantEqual(t, warnings, "")
	}
}

const (
	twoShops = "id,x,y,demand\ndepot,0,0,0\na,3,4,5\nb,6,8,7\n"
	twoTypes = "name,capacity\nvan,20\nbig truck,40\n"
)

// withColumn adds a column that has one value in every row.
func withColumn(text, heading, value string) string {
	header, body, _ := strings.Cut(text, "\n")
	return header + "," + heading + "\n" + strings.ReplaceAll(body, "\n", ","+value+"\n")
}

func TestWhatIsSkippedIsNamed(t *testing.T) {
	want, _ := tableTexts{customers: twoShops, fleet: twoTypes}.mustRead(t)
	for _, c := range []struct{ customers, fleet, warnings string }{
		{withColumn(withColumn(twoShops, "Zone", "555"), "", "?"), twoTypes, "c:1: ignored columns: E (Zone), F (no heading)"},
		{withColumn(twoShops, "Item (optional)", `5" pipes`), twoTypes, "c:1: ignored columns: E (Item (optional))"},
		{withColumn(twoShops, "Type", "delivery"), twoTypes, "c:1: ignored columns: E (Type)"},
		{withColumn(twoShops, "Time window", ""), twoTypes, ""},
		{twoShops, withColumn(twoTypes, "Depot", "north"), "f:1: ignored columns: C (Depot)"},
		{twoShops + "Total,,,12\n", twoTypes + "Sum,60\n", "c: rows skipped as totals or notes: 5 (Total)\nf: rows skipped as totals or notes: 4 (Sum)"},
		{twoShops + ",,,12\n", twoTypes, "c: rows skipped as totals or notes: 5 (12)"},
		{twoShops + "(3 rows)\n", twoTypes, "c: rows skipped as totals or notes: 5 ((3 rows))"},
		{"id,x,y,demand\ndepot,0,0,0\na,3,4,5\nid,x,y,demand\nb,6,8,7\n", twoTypes, ""},
	} {
		got, warnings := tableTexts{customers: c.customers, fleet: c.fleet}.mustRead(t)
		wantEqual(t, got, want)
		wantEqual(t, warnings, c.warnings)
	}
}

func TestTheDepotsRow(t *testing.T) {
	for _, customers := range []string{
		"id,x,y,demand\na,3,4,5\nDEPOT,1,2,\n",
		"id,x,y,demand\nplant,1,2,0\na,3,4,5\n",
		"id,x,y,demand\nplant,1,2,-\na,3,4,5\n",
		"id,x,y,demand,is depot\na,3,4,5,no\nplant,1,2,0,yes\n",
		"id,x,y,demand,type\na,3,4,5,shop\nplant,1,2,0,Depot\n",
	} {
		in, _ := tableTexts{customers: customers, fleet: twoTypes}.mustRead(t)
		wantEqual(t, in.Depot, vrp.Point{X: 1, Y: 2})
		wantEqual(t, in.Customers, []vrp.Customer{{ID: "a", Point: vrp.Point{X: 3, Y: 4}, Demand: 5}})
	}
}

func TestIDsStayAsTyped(t *testing.T) {
	for _, id := range []string{"007", "7.0", "1e3", "1,5", "NA", "null", "Total", "#12", "3-4", "Depot Street Café", `the "Crown"`, "=A1", "two\nlines"} {
		rows := append(cellsOf(twoShops), []string{id, "1", "1", "12"})
		in, warnings := tableTexts{customers: csvOf(rows, ','), fleet: twoTypes}.mustRead(t)
		wantEqual(t, in.Customers[2].ID, id)
		wantEqual(t, warnings, "")
	}
	in, _ := tableTexts{customers: "x,y,demand\n0,0,0\n3,4,5\n", fleet: "capacity\n9\n"}.mustRead(t)
	wantEqual(t, []string{in.Customers[0].ID, in.VehicleTypes[0].Name}, []string{"1", "1"})
}

func TestCodePages(t *testing.T) {
	folder := t.TempDir()
	with, path := Companions{Fleet: filepath.Join(folder, "f")}, filepath.Join(folder, "c")
	for _, c := range []struct {
		name, id string
		page     encoding.Encoding
	}{
		{"", "Café Müller €", charmap.Windows1252},
		{"windows-1250", "Łódź", charmap.Windows1250},
		{"cp1251", "Пекарня", charmap.Windows1251},
		{"cp850", "Café", charmap.CodePage850},
		{"macintosh", "Café", charmap.Macintosh},
		{"shift_jis", "表参道", japanese.ShiftJIS},
	} {
		for file, text := range map[string]string{with.Fleet: twoTypes, path: encodedAs(c.page)(twoShops + c.id + ",1,1,1\n")} {
			if err := os.WriteFile(file, []byte(text), 0o600); err != nil {
				t.Fatal(err)
			}
		}
		with.Encoding = c.name
		in, warnings, err := ReadFiles(path, with)
		if err != nil {
			t.Fatal(err)
		}
		wantEqual(t, in.Customers[2].ID, c.id)
		wantEqual(t, strings.Contains(fmt.Sprint(warnings), "read as Windows-1252"), c.name == "")
	}
}

func TestWrittenNumbers(t *testing.T) {
	// The other customer's demand may tell which mark the decimals have.
	for _, c := range []struct {
		separator      rune
		written, other string
		want           float64
	}{
		{',', "1.234", "1", 1.234},
		{',', "1,234", "0.5", 1234},
		{',', "1,234.5", "1", 1234.5},
		{',', "12,34,567", "1", 1234567},
		{';', "1.234", "0,5", 1234},
		{';', "1.234", "0.5", 1.234},
		{';', "1,234", "0,5", 1.234},
		{';', "0,234", "1", 0.234},
		{';', "1.234.567", "1", 1234567},
		{';', "1\u202f234,5 kg", "1", 1234.5},
		{';', "35,-", "1", 35},
		{';', "€ 35", "1", 35},
		{';', ",5", "1", 0.5},
		{'\t', "1.234", "1", 1.234},
	} {
		rows := append(cellsOf("id,x,y,demand\ndepot,0,0,0\n"), []string{"a", "1", "1", c.written}, []string{"b", "1", "1", c.other})
		in, warnings := tableTexts{customers: csvOf(rows, c.separator), fleet: twoTypes}.mustRead(t)
		wantEqual(t, in.Customers[0].Demand, c.want)
		wantEqual(t, strings.Contains(warnings, "taken to mark decimals"), c.separator == '\t')
	}
}

func TestLatitudeAndLongitude(t *testing.T) {
	for _, position := range []string{"-33.875;151.25", "-33,875;151,250", "33.875 S;E 151.25", "33°52′30″S;151°15′E", `33°52'30"S;151°15'0"E`} {
		in, _ := tableTexts{customers: "id;Latitude;Lng;demand\ndepot;0;0;\na;" + position + ";1\n", fleet: twoTypes}.mustRead(t)
		wantEqual(t, in.Coordinates, vrp.Geographic)
		wantEqual(t, in.Customers[0].Point, vrp.Point{X: 151.25, Y: -33.875})
	}
}

func TestAllowedTypeLists(t *testing.T) {
	both := []string{"van", "big truck"}
	for list, want := range map[string][]string{
		"": nil, "all": nil, "-": nil, "[]": {}, "VAN": {"van"}, "big truck": {"big truck"},
		"van; big truck": both, "van, Big Truck": both, "van/big truck": both, "van or big truck": both, "['van', 'big truck']": both,
	} {
		in, _ := tableTexts{customers: withColumn(twoShops, "allowed_types", `"`+list+`"`), fleet: twoTypes}.mustRead(t)
		wantEqual(t, in.Customers[0].AllowedTypes, want)
	}
}

func TestFleetHasEveryField(t *testing.T) {
	in, _ := tableTexts{customers: twoShops, fleet: "name,capacity,fixed_cost,cost_per_distance,min_count,max_count,max_distance,max_duration,speed,max_trips\n" +
		"van,20,35,1.5,1,4,350,480,2,3\ntruck,40,50,NA,,no limit,Inf,-,,\n"}.mustRead(t)
	wantEqual(t, in.VehicleTypes, mustRead(t, sample(t, "bakery.json")).VehicleTypes)
}

func TestCustomerTableFaults(t *testing.T) {
	const head = "id,x,y,demand\ndepot,0,0,0\n"
	for customers, want := range map[string]string{
		"id;x;y;demand\ndepot;0;0;0\na;3;4;1.200\n":     `c:3: cell D3: demand (customer "a"): "1.200" could be 1.200 or 1200`,
		head + "a,3,4,\"1,200\"\n":                      `c:3: cell D3: demand (customer "a"): "1,200" could be 1200 or 1.200`,
		head + "a,3,4,7,5\n":                            `c:3: cell E3: the row has 5 fields and the header 4`,
		head + "a,3,4,\n":                               `cell D3: demand (customer "a"): the cell is empty; write 0`,
		head + "a\nb,1,1,1\n":                           `cell B3: x (customer "a"): the cell is empty`,
		head + "a,3,4,#DIV/0!\n":                        `cell D3: demand (customer "a"): "#DIV/0!" is not a number`,
		head + "a,3,4,=B3*2\n":                          `"=B3*2" is a formula`,
		head + "a,3,4,0:15\n":                           `"0:15" is written as a time, which this column cannot hold`,
		head + "a,3,4,5-7\n":                            `"5-7" is not a number`,
		head + "a,3,4,-5\n":                             `cell D3: demand (customer "a"): -5 is negative`,
		head + "a,3,4,5 kg\nb,3,4,2 l\n":                `cell D4: demand: the unit is l here, but kg elsewhere in the column`,
		head + "a,3,4,5\na,3,5,5\n":                     `cell A4: id (customer "a"): "a" is used twice`,
		head + ",3,4,5\n":                               `cell A3: id: must not be empty`,
		head + "\"a,3,4,5\nb,1,1,1\n":                   `c:3: cell A3: a quote is opened and not closed`,
		"id,x,y,demand\n":                               `c:1: there are no customers below the header`,
		"id,x,y,demand\na,3,4,5\n":                      `cell D2: there is no depot`,
		"id,x,y,demand\ndepot,3,4,5\n":                  `cell D2: demand: this row is the depot, whose demand must be 0`,
		"id,x,y,demand\nplant,0,0,0\nDepot 2,1,1,0\n":   `c:3: the depot could be this row or row 2`,
		"id,x,y\ndepot,0,0\n":                           `c:1: a table of customers needs a column "demand"; the headings are "id", "x", "y"`,
		"id,demand\ndepot,0\n":                          `c:1: the customers need the columns "x" and "y", or "lat" and "lon", or else a table of distances`,
		"id,x,y,weight,volume\ndepot,0,0,0,0\n":         `cell D1: weight: the fleet's "capacity" could be for this column or for another load`,
		"id,lat,lon,demand\ndepot,0,0,0\na,151,33,1\n":  `cell B3: lat (customer "a"): `,
		"id,lat,lon,demand\ndepot,0,0,0\na,33 E,15,1\n": `cell B3: lat (customer "a"): "33 E" needs either a sign, or N or S`,
		withColumn(twoShops, "lat", "1"):                `the table has both "x", "y" and "lat", "lon"`,
		withColumn(twoShops, "alowed tipes", "van"):     `cell E1: unknown column "alowed tipes"; the nearest known is "allowed_types"`,
		withColumn(twoShops, "allowed_types", "vna"):    `cell E3: allowed_types (customer "a"): there is no vehicle type "vna"; the nearest is "van"`,
		withColumn(twoShops, "allowed_types", "none"):   `"none" could mean no type or no restriction`,
		withColumn(twoShops, "Van", "no"):               `cell E1: the column is named after the vehicle type "Van"`,
		twoTypes:                                        `this looks like a table of vehicle types`,
		withColumn(head, "service_time", "") + "b,1,1,1,\n" + "a,3,4,1,200,\n": `c:4: cell E4: the row has 6 fields and the header 5`,
	} {
		tableTexts{customers: customers, fleet: twoTypes}.wantRefusal(t, want)
	}
	tableTexts{customers: twoShops}.wantRefusal(t, "c: a table of customers needs a table of vehicle types; give it with --fleet FILE")
	tableTexts{customers: sample(t, "bakery.json"), distances: twoTypes}.wantRefusal(t, "this file is a whole instance")
}

func TestFleetTableFaults(t *testing.T) {
	for fleet, want := range map[string]string{
		"name,fixed_cost\nvan,1\n":                        `f:1: a table of vehicle types needs a column "capacity"`,
		"name,capacity\n":                                 `f:1: there are no vehicle types below the header`,
		twoTypes + "van,9\n":                              `f:4: cell A4: name: "van" is used twice`,
		withColumn(twoTypes, "cost", "3"):                 `cell C1: cost: this could be "fixed_cost" or "cost_per_distance"`,
		withColumn(twoTypes, "max_count", "-"):            `cell C2: max_count: "-" could mean 0 or no value`,
		withColumn(twoTypes, "max_count", "2.5"):          `cell C2: max_count: 2.5 is not a whole number`,
		withColumn(twoTypes, "cost_per_distance", "n/a"):  `cell C2: cost_per_distance: "n/a" could mean 0 or no value`,
		withColumn(twoTypes, "speed", "0"):                `cell C2: speed: must be more than 0`,
		withColumn(twoTypes, "max_trips", "0"):            `cell C2: max_trips: must be at least 1`,
		withColumn(twoTypes, "Return to depot", "no"):     `cell C1: Return to depot: this rule holds for all routes or none`,
		"capacity,fixed cost (€),cost per km ($)\n9,60,3": `cell C1: cost per km ($): the unit is $ here, which does not convert to €`,
	} {
		tableTexts{customers: twoShops, fleet: fleet}.wantRefusal(t, want)
	}
}

func TestTablesRefuseOtherRulesByName(t *testing.T) {
	for rule, headings := range map[string]string{
		"breaks":         "Lunch break",
		source.Shipments: "Pickup address,pickup_id",
		"release times":  "release_time",
		"skills":         "Required skills",
	} {
		for heading := range strings.SplitSeq(headings, ",") {
			tableTexts{customers: withColumn(twoShops, heading, "1"), fleet: twoTypes}.wantRefusal(t, "c:1: cell E1: "+heading+": "+source.Unmodelled(rule))
		}
	}
	for heading, rule := range map[string]string{
		"Overtime cost": "costs of overtime", "Cost per stop": "costs by stop",
	} {
		tableTexts{customers: twoShops, fleet: withColumn(twoTypes, heading, "1")}.wantRefusal(t, "f:1: cell C1: "+heading+": "+source.Unmodelled(rule))
	}
	tableTexts{customers: withColumn(twoShops, "Stop type", "Pick-up"), fleet: twoTypes}.wantRefusal(t, `cell E3: Stop type: give the amount taken on at a customer in one column "pickup"`)
	tableTexts{customers: twoShops + "Depot 2,1,1,0\n", fleet: twoTypes}.wantRefusal(t, "cell A5: this is a depot, and so is row 2; give several depots in a table of their own")
	tableTexts{customers: twoShops, fleet: "capacity,depot\n9,north\n9,south\n"}.wantRefusal(t, `cell B2: start: there is no depot "north"; give several depots in a table`)
}
