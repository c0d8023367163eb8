package convert

import (
	"bufio"
	"fmt"
	"io"

	"github.com/fleetbound/fleetbound/cmd/internal/spreadsheet"
	"github.com/fleetbound/fleetbound/vrp"
)

// layOutClassic writes no comment, since other programs read these files as bare numbers.
func layOutClassic(in *vrp.Instance) (layout, error) {
	return oneFile(func(out *bufio.Writer) {
		writeLine(out, len(in.Customers))
		writeLine(out, 0, in.Point(0).X, in.Point(0).Y, 0)
		for _, c := range in.Customers {
			writeLine(out, c.ID, c.X, c.Y, c.Demand)
		}
		writeLine(out, len(in.VehicleTypes))
		for _, t := range in.VehicleTypes {
			writeLine(out, t.Capacity, t.FixedCost, t.Terms().CostPerDistance, t.MinCount, countOrEnough(in, &t))
		}
	}), nil
}

// oneFile lays out a text whose writer leaves it to Flush to report an error.
func oneFile(write func(*bufio.Writer)) layout {
	return layout{parts: []part{{write: func(w io.Writer) error {
		out := bufio.NewWriter(w)
		write(out)
		return out.Flush()
	}}}}
}

// writeLine separates words by spaces, and writes numbers in full and without an exponent.
func writeLine(out *bufio.Writer, first any, rest ...any) {
	fmt.Fprint(out, spreadsheet.Spell(first))
	for _, value := range rest {
		fmt.Fprint(out, " ", spreadsheet.Spell(value))
	}
	fmt.Fprintln(out)
}
