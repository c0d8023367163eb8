package assign

import (
	"math"
	"math/bits"
)

// fixedPoint is a signed integer of 128 bits. That is wide enough to add a cost of cents to one of
// 10¹⁸, and unlike big.Int it needs no allocation.
type fixedPoint struct {
	high int64
	low  uint64
}

// infinite may be compared, but not added.
var infinite = fixedPoint{high: math.MaxInt64}

// toFixedPoint scales numbers from 0 to largest, or +Inf, so that sums of 2¹⁶ of them still fit.
func toFixedPoint(values []float64, largest float64) []fixedPoint {
	const highBits = 46
	_, exponent := math.Frexp(largest)
	scaled := make([]fixedPoint, len(values))
	for at, value := range values {
		if scaled[at] = infinite; value <= largest {
			high, fraction := math.Modf(math.Ldexp(value, highBits-exponent))
			scaled[at] = fixedPoint{int64(high), uint64(fraction * (1 << 64))}
		}
	}
	return scaled
}

func (a fixedPoint) plus(b fixedPoint) fixedPoint {
	low, carry := bits.Add64(a.low, b.low, 0)
	return fixedPoint{a.high + b.high + int64(carry), low}
}

func (a fixedPoint) minus(b fixedPoint) fixedPoint {
	low, borrow := bits.Sub64(a.low, b.low, 0)
	return fixedPoint{a.high - b.high - int64(borrow), low}
}

func (a fixedPoint) less(b fixedPoint) bool {
	return a.high < b.high || a.high == b.high && a.low < b.low
}
