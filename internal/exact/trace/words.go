package trace

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/fleetbound/fleetbound/internal/exact/master"
	"github.com/fleetbound/fleetbound/problem"
	"github.com/fleetbound/fleetbound/vrp"
)

// wording puts routes, rows and figures in the user's terms.
type wording struct {
	*vrp.Instance
	// decimals suit the size of the instance's costs.
	decimals int
	shown    func(string) string
}

func newWording(in *vrp.Instance, typicalCost float64, shown func(string) string) wording {
	const digits, least, most = 5, 2, 12
	decimals := least
	if typicalCost > 0 && !math.IsInf(typicalCost, 1) {
		decimals = min(max(least, digits-1-int(math.Floor(math.Log10(typicalCost)))), most)
	}
	return wording{in, decimals, shown}
}

func (w wording) amount(value float64) string {
	text := strconv.FormatFloat(math.Abs(value), 'f', w.decimals, 64)
	if value < 0 && strings.Trim(text, "0.") != "" {
		return "−" + text
	}
	return text
}

// bound cuts digits off, so that what is read is a bound too.
func (w wording) bound(value float64) string {
	if math.IsInf(value, 1) {
		return "∞"
	}
	whole, fraction, _ := strings.Cut(strconv.FormatFloat(max(value, 0), 'f', -1, 64), ".")
	return whole + "." + (fraction + strings.Repeat("0", w.decimals))[:w.decimals]
}

// share prints a coefficient or the use of a route.
func share(value float64) string {
	return strconv.FormatFloat(math.Round(value*1000)/1000, 'f', -1, 64)
}

func (w wording) id(place int) string {
	if place == problem.Reload {
		return "(reload)"
	}
	return w.shown(w.Customers[place-1].ID)
}

func (w wording) typeName(k int) string { return w.shown(w.VehicleTypes[k].Name) }

func (w wording) places(places []int, separator string) string {
	ids := make([]string, len(places))
	for at, place := range places {
		ids[at] = w.id(place)
	}
	return strings.Join(ids, separator)
}

// row states a row as an inequality.
func (w wording) row(row *master.Row) string {
	counted := w.counted(row)
	switch {
	case math.IsInf(row.Upper, 1):
		return counted + " ≥ " + share(row.Lower)
	case row.Lower == row.Upper || row.Forbids():
		return counted + " = " + share(row.Upper)
	case row.Lower <= 0:
		return counted + " ≤ " + share(row.Upper)
	}
	return share(row.Lower) + " ≤ " + counted + " ≤ " + share(row.Upper)
}

func (w wording) counted(row *master.Row) string {
	set := "{" + w.places(slices.Sorted(slices.Values(row.Customers)), ", ") + "}"
	switch row.Kind {
	case master.Vehicles:
		return "vehicles" + w.weights(row.Weight)
	case master.SetInflow:
		return "entries into " + set + w.weights(row.Weight)
	case master.SetVisited:
		return "routes that visit any of " + set + w.weights(row.Weight)
	case master.RyanFoster:
		return "routes that visit both of " + set
	case master.Edge:
		move := map[bool]string{false: "moves", true: "reloads"}[row.Reloading]
		if row.Directed {
			return move + " from " + w.places(row.Customers, " to ")
		}
		return move + " between " + w.places(row.Customers, " and ")
	default:
		terms := make([]string, len(row.Customers))
		for at, place := range row.Customers {
			terms[at] = times(float64(row.Numerators[at]), w.id(place))
		}
		return fmt.Sprintf("Σ ⌊visits to (%s) / %d⌋", strings.Join(terms, " + "), row.Denominator)
	}
}

// weights is empty where every type counts once.
func (w wording) weights(weight []float64) string {
	if !slices.ContainsFunc(weight, func(x float64) bool { return x != 1 }) {
		return ""
	}
	var terms []string
	for k, x := range weight {
		if x != 0 {
			terms = append(terms, times(x, w.typeName(k)))
		}
	}
	if terms == nil {
		return " (of no type)"
	}
	return " (" + strings.Join(terms, " + ") + ")"
}

func times(factor float64, name string) string {
	if factor == 1 {
		return name
	}
	return share(factor) + " × " + name
}
