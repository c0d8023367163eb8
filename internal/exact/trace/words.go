package trace

import (
	"math"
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

func (w wording) id(place int) string {
	if place == problem.Reload {
		return "(reload)"
	}
	return w.shown(w.Customers[place-1].ID)
}

func (w wording) typeName(k int) string { return w.shown(w.VehicleTypes[k].Name) }

func (w wording) names() master.Names { return master.Names{Place: w.id, Type: w.typeName} }
