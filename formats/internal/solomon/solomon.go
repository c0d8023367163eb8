// Package solomon reads the format of Solomon's (1987) instances with time windows, which Gehring and Homberger's share.
package solomon

import (
	"regexp"
	"strings"
	"unicode"

	"github.com/fleetbound/fleetbound/formats/internal/source"
	"github.com/fleetbound/fleetbound/vrp"
)

var (
	head = regexp.MustCompile(`(?im)^[ \t]*(NUMBER[ \t]+CAPACITY[ \t]*$|CUST[ \t]+NO\.?[ \t]+XCOORD)`)
	// The headings are given without spaces and points. Other ones could mean other columns.
	vehicleHeadings  = []string{"VEHICLE", "NUMBERCAPACITY"}
	customerHeadings = []string{"CUSTOMER", "CUSTNOXCOORDYCOORDDEMANDREADYTIMEDUEDATESERVICETIME"}
)

// Recognises recognises the headings of the vehicles or of the customers, near the top.
func Recognises(text string) bool { return head.MatchString(source.Head(text)) }

type reader struct {
	*source.File
	rows *source.Lines
	in   vrp.Instance
}

// Read parses a Solomon file, but does not validate the instance.
func Read(src *source.File) (*vrp.Instance, error) {
	r := reader{File: src, rows: source.NewLines(src.Text), in: vrp.Instance{Rounding: vrp.RoundDIMACS}}
	if first, _ := source.NewLines(src.Text).Next(); letters(first.Text) != vehicleHeadings[0] && !head.MatchString(first.Text) {
		r.in.Name = strings.Clone(first.Text)
		r.rows.Next()
	}
	r.readVehicles(r.rowBelow(vehicleHeadings, "NUMBER CAPACITY"))
	r.readDepot(r.rowBelow(customerHeadings, "CUST NO. XCOORD. YCOORD. DEMAND READY TIME DUE DATE SERVICE TIME"))
	for row, ok := r.rows.Next(); ok && r.Err == nil; row, ok = r.rows.Next() {
		if len(r.in.Customers) == vrp.MaxCustomers {
			r.Failf(row.Number, "", "more than the limit of %d customers", vrp.MaxCustomers)
		}
		r.LineOf[source.Indexed("customers", len(r.in.Customers))] = row.Number
		customer := r.readPlace(row)
		r.NameCustomer(customer.ID)
		r.in.Customers = append(r.in.Customers, customer)
	}
	return &r.in, r.Err
}

func letters(text string) string {
	return strings.Join(strings.FieldsFunc(strings.ToUpper(text), func(r rune) bool { return r == '.' || unicode.IsSpace(r) }), "")
}

// rowBelow passes a title, which may be absent, and a header, and returns the row that follows.
func (r *reader) rowBelow(headings []string, shown string) source.Line {
	row, _ := r.rows.Next()
	if letters(row.Text) == headings[0] {
		row, _ = r.rows.Next()
	}
	if letters(row.Text) != headings[1] {
		r.Failf(row.Number, "", "a Solomon file has the headings %q here; found %s", shown, source.Quote(row.Text))
	}
	row, _ = r.rows.Next()
	return row
}

func (r *reader) readVehicles(row source.Line) {
	words := r.Columns(row, "the vehicles", "number", "capacity")
	r.LineOf["vehicle_types"] = row.Number
	r.in.VehicleTypes = []vrp.VehicleType{{Name: "1", MaxCount: new(r.Count(words[0], "number", source.MaxCount)), Capacity: r.Amount(words[1], "capacity")}}
}

func (r *reader) readDepot(row source.Line) {
	depot := r.readPlace(row)
	r.CheckDepot(row.Number, depot)
	r.in.Depot, r.in.DepotWindow, r.LineOf["depot"] = depot.Point, depot.Window, row.Number
}

func (r *reader) readPlace(row source.Line) vrp.Customer {
	words := r.Columns(row, "", "id", "x", "y", "demand", "ready", "due", "service")
	return vrp.Customer{
		ID:          strings.Clone(words[0].Text),
		Point:       vrp.Point{X: r.Number(words[1], "x"), Y: r.Number(words[2], "y")},
		Demand:      r.Amount(words[3], "demand"),
		Window:      r.Window(words[4], words[5], ""),
		ServiceTime: r.Number(words[6], "service_time"),
	}
}
