package master

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
)

// Names gives the user's names of places and of vehicle types.
type Names struct{ Place, Type func(int) string }

// Text states the row as an inequality, for people to read.
func (r *Row) Text(n Names) string {
	left := r.leftSide(n)
	for place, coefficient := range r.Skip {
		if coefficient != 0 && r.Kind != Unserved {
			left += " + " + times(coefficient, n.Place(place)+" left out")
		}
	}
	switch {
	case math.IsInf(r.Upper, 1):
		return left + " ≥ " + Decimal(r.Lower)
	case r.Lower == r.Upper || r.Forbids():
		return left + " = " + Decimal(r.Upper)
	case r.Lower <= 0:
		return left + " ≤ " + Decimal(r.Upper)
	}
	return Decimal(r.Lower) + " ≤ " + left + " ≤ " + Decimal(r.Upper)
}

func (r *Row) leftSide(n Names) string {
	set := "{" + n.Join(slices.Sorted(slices.Values(r.Customers)), ", ") + "}"
	switch r.Kind {
	case Vehicles:
		return "vehicles" + n.weights(r.Weight)
	case Days:
		return "days" + n.weights(r.Weight)
	case DayLimit:
		return "days' worth of " + r.Usage.Resource + " used − days" + n.weights(r.Weight)
	case SetInflow:
		return "entries into " + set + n.weights(r.Weight)
	case SetVisited:
		return "routes that visit any of " + set + n.weights(r.Weight)
	case Unserved:
		return "those of " + set + " left out"
	case RyanFoster:
		return "routes that visit both of " + set
	case Edge:
		move := map[bool]string{false: "moves", true: "reloads"}[r.Reloading]
		if r.Directed {
			return move + " from " + n.Join(r.Customers, " to ")
		}
		return move + " between " + n.Join(r.Customers, " and ")
	default:
		terms := make([]string, len(r.Customers))
		for at, place := range r.Customers {
			terms[at] = times(float64(r.Numerators[at]), n.Place(place))
		}
		return fmt.Sprintf("Σ ⌊visits to (%s) / %d⌋", strings.Join(terms, " + "), r.Denominator)
	}
}

// weights is empty where every type counts once.
func (n Names) weights(weight []float64) string {
	if !slices.ContainsFunc(weight, func(x float64) bool { return x != 1 }) {
		return ""
	}
	var terms []string
	for k, x := range weight {
		if x != 0 {
			terms = append(terms, times(x, n.Type(k)))
		}
	}
	if terms == nil {
		return " (of no type)"
	}
	return " (" + strings.Join(terms, " + ") + ")"
}

// Join names some places, with a separator between them.
func (n Names) Join(places []int, separator string) string {
	ids := make([]string, len(places))
	for at, place := range places {
		ids[at] = n.Place(place)
	}
	return strings.Join(ids, separator)
}

func times(factor float64, name string) string {
	if factor == 1 {
		return name
	}
	return Decimal(factor) + " × " + name
}

// Decimal prints a coefficient, or a column's value, to three places.
func Decimal(value float64) string {
	return strconv.FormatFloat(math.Round(value*1000)/1000, 'f', -1, 64)
}
