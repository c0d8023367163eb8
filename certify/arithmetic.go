package certify

import (
	"fmt"
	"math"
	"math/big"
	"math/bits"
	"slices"
)

// The sizes of the integers. A step's dual terms add up to at most maxDualSum, and so does a plan's cost,
// so a move costs under 2^59. Two labels, a move and a gap then stay below 2^63.
const (
	maxDualSum = 1 << 57
	saturated  = 1 << 58
	maxLabel   = 1 << 61
	// maxScale takes any float64 to 0 or past saturated.
	maxScale = 2500
)

// exact is the rational number that a finite float64 is.
func exact(x float64) *big.Rat { return new(big.Rat).SetFloat64(x) }

func whole[T int | int64](x T) *big.Rat { return big.NewRat(int64(x), 1) }

func sum(a, b *big.Rat) *big.Rat        { return new(big.Rat).Add(a, b) }
func difference(a, b *big.Rat) *big.Rat { return new(big.Rat).Sub(a, b) }
func product(a, b *big.Rat) *big.Rat    { return new(big.Rat).Mul(a, b) }
func quotient(a, b *big.Rat) *big.Rat   { return new(big.Rat).Quo(a, b) }

// least returns the lesser number, where nil stands for infinity.
func least(a, b *big.Rat) *big.Rat {
	if a == nil || b != nil && b.Cmp(a) < 0 {
		return b
	}
	return a
}

func greatest(a, b *big.Rat) *big.Rat {
	if b.Cmp(a) > 0 {
		return b
	}
	return a
}

// floor relies on Div being Euclidean, and on denominators being positive.
func floor(x *big.Rat) *big.Int { return new(big.Int).Div(x.Num(), x.Denom()) }

func ceil(x *big.Rat) *big.Int {
	below := floor(new(big.Rat).Neg(x))
	return below.Neg(below)
}

func powerOfTwo(exponent int) *big.Rat {
	power := new(big.Rat).SetInt(new(big.Int).Lsh(big.NewInt(1), uint(max(exponent, -exponent))))
	if exponent < 0 {
		power.Inv(power)
	}
	return power
}

// factor is mantissa × 2^exponent, where the mantissa is 0 or has 62 bits.
type factor struct {
	mantissa uint64
	exponent int
}

// newFactor rounds a number that is not negative down.
func newFactor(x *big.Rat) factor {
	const width = 62
	rounded := new(big.Float).SetPrec(width).SetMode(big.ToZero).SetRat(x)
	exponent := rounded.MantExp(nil) - width
	mantissa, _ := rounded.SetMantExp(rounded, -exponent).Uint64()
	return factor{mantissa, exponent}
}

// times multiplies a number that is not negative, and rounds down, to saturated at most.
func (f factor) times(x float64) int64 {
	fraction, exponent := math.Frexp(x)
	high, _ := bits.Mul64(uint64(fraction*(1<<53))<<11, f.mantissa) // 0, or at least 2^60
	if shift := -(exponent + f.exponent); shift >= 0 {
		high >>= shift
	}
	return int64(min(high, saturated))
}

// within checks numbers of the certificate against their range.
func within(what string, low, high int, values ...int) error {
	for _, value := range values {
		if value < low || value > high {
			return fmt.Errorf("%s: %d is not from %d to %d", what, value, low, high)
		}
	}
	return nil
}

// distinct checks a set's members as within does, and that none occurs twice.
func distinct(what string, low, high int, values []int) error {
	if sorted := slices.Sorted(slices.Values(values)); len(slices.Compact(sorted)) < len(values) {
		return fmt.Errorf("%s: one is named twice", what)
	}
	return within(what, low, high, values...)
}
