package view

import (
	"math"

	"github.com/fleetbound/fleetbound/cmd/internal/report"
)

const (
	// minExtent is the least extent that is drawn as one. Far below it, powers of ten underflow.
	minExtent = 1e-100
	// maxTicks is as many labels as fit along an axis on a phone.
	maxTicks = 6
	// tickDigits is how many significant digits a label keeps.
	tickDigits = 12
)

// Tick is a label on an axis that runs from 0 to 1.
type Tick struct {
	At    float64
	Label string
}

// roundBelow returns the largest of 1, 2 and 5 times a power of ten that is at most the value.
func roundBelow(value float64) float64 {
	power := math.Pow10(int(math.Floor(math.Log10(value))))
	for _, factor := range []float64{10, 5, 2} {
		if factor*power <= value {
			return report.Tidy(factor*power, tickDigits)
		}
	}
	return power
}

// axis maps a range of values to the range from 0 to 1.
type axis struct {
	low, high   float64
	logarithmic bool
}

func (a axis) at(value float64) float64 {
	if a.logarithmic {
		return math.Log(max(value, a.low)/a.low) / math.Log(a.high/a.low)
	}
	return (value - a.low) / (a.high - a.low)
}

func (a axis) ticks() (ticks []Tick) {
	add := func(value float64) {
		ticks = append(ticks, Tick{a.at(value), report.Quantity(report.Tidy(value, tickDigits))})
	}
	if a.logarithmic {
		first, last := int(math.Ceil(math.Log10(a.low)-roundingError)), int(math.Floor(math.Log10(a.high)))
		for power := first; power <= last; power += 1 + (last-first)/maxTicks {
			add(math.Pow10(power))
		}
		return ticks
	}
	// Rounding a step down shortens it by less than this.
	const widestJump = 2.5
	step := roundBelow(widestJump * (a.high - a.low) / maxTicks)
	for n := math.Ceil(a.low / step); n*step <= a.high; n++ {
		add(n * step)
	}
	return ticks
}
