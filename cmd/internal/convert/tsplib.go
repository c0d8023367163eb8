package convert

import (
	"bufio"
	"cmp"
	"errors"
	"slices"

	"github.com/fleetbound/fleetbound/formats"
	"github.com/fleetbound/fleetbound/vrp"
)

func hasDemands(in *vrp.Instance) bool {
	return slices.ContainsFunc(in.Customers, func(c vrp.Customer) bool { return c.Demand != 0 || c.Pickup != 0 })
}

// beyondTSP names what keeps an instance from being a TSP, of one salesman or several.
func beyondTSP(in *vrp.Instance) error {
	switch t := &in.VehicleTypes[0]; {
	case hasDemands(in):
		return errors.New("demands")
	case len(in.VehicleTypes) > 1:
		return errors.New("several vehicle types")
	case t.FixedCost != 0 || t.Terms().CostPerDistance != 1:
		return errors.New("costs other than the distance")
	case max(fewestVehicles(in, t), 1) != t.Terms().MaxCount:
		return errors.New("a number of vehicles that is not fixed")
	}
	return nil
}

func layOutTSP(in *vrp.Instance) (layout, error) {
	for from, row := range in.Distances {
		for to := range from {
			if row[to] != in.Distances[to][from] {
				return layout{}, cmp.Or(beyondTSP(in), errors.New("distances that differ by direction"))
			}
		}
	}
	return layOutTSPLIB(in, "TSP", in.Distances != nil || in.Coordinates == vrp.Geographic || in.Rounding == vrp.RoundDIMACS)
}

func layOutATSP(in *vrp.Instance) (layout, error) { return layOutTSPLIB(in, "ATSP", true) }

func layOutTSPLIB(in *vrp.Instance, problemType string, explicit bool) (layout, error) {
	err := beyondTSP(in)
	if explicit {
		err = cmp.Or(err, fitsMatrix(in, formats.MaxMatrixCustomers))
	}
	return oneFile(func(out *bufio.Writer) { vrplibWriter{Writer: out, in: in, explicit: explicit}.writeTSP(problemType) }), err
}

func (w vrplibWriter) writeTSP(problemType string) {
	metric := "EUC_2D"
	if w.in.Rounding == vrp.RoundNone {
		metric = "EXACT_2D"
	}
	w.writeHead(problemType, metric)
	if count := *w.in.VehicleTypes[0].MaxCount; count > 1 {
		w.specify("SALESMEN", count)
	}
	w.writeGeometry()
	writeLine(w.Writer, "EOF")
}
