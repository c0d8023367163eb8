package report

import (
	"math"
	"strconv"
	"strings"
	"unicode"
)

const (
	// Figures have two decimals, or more where they are so small that they need them to show
	// this many digits.
	leastDecimals, leastDigits = 2, 3
	// mostDecimals keeps a figure that is all but zero from filling the line.
	mostDecimals = 12
	// closedGap is the largest gap that the status "optimal" allows; it prints as zero.
	closedGap = 1e-6
)

// Escape makes a user's text safe for a terminal: whatever is not a visible character or a
// space becomes a Go escape such as \x1b.
func Escape(text string) string {
	var safe strings.Builder
	for _, r := range text {
		if unicode.IsGraphic(r) {
			safe.WriteRune(r)
		} else {
			safe.WriteString(strings.Trim(strconv.QuoteRune(r), "'"))
		}
	}
	return safe.String()
}

func decimalsFor(value float64) int {
	if value <= 0 {
		return leastDecimals
	}
	return min(max(leastDecimals, leastDigits-1-int(math.Floor(math.Log10(value)))), mostDecimals)
}

// amount prints a cost or a distance, rounded to the nearest.
func amount(value float64) string {
	return strconv.FormatFloat(value, 'f', decimalsFor(value), 64)
}

// lowerBound prints a bound rounded down, so that what is read is a bound too. It cuts digits
// off, as multiplying by a power of ten could itself round up. No cost is negative, so zero
// stands for any bound below it.
func lowerBound(value float64) string {
	value = max(value, 0)
	whole, fraction, _ := strings.Cut(strconv.FormatFloat(value, 'f', -1, 64), ".")
	decimals := decimalsFor(value)
	return whole + "." + (fraction + strings.Repeat("0", decimals))[:decimals]
}

// lastDigit is what the last printed digit of a cost stands for.
func lastDigit(cost float64) float64 { return math.Pow10(-decimalsFor(cost)) }

// isClosed reports whether a bound shows a cost to be the least, to the digits that are printed.
func isClosed(cost, bound *float64) bool {
	return cost != nil && bound != nil && *cost-*bound <= closedGap**cost && *cost-*bound < lastDigit(*cost)
}

// boundOn prints a bound beside a cost, which may be nil. Rounded down, a closed bound could look a digit short.
func boundOn(cost *float64, bound float64) string {
	if isClosed(cost, &bound) {
		return amount(*cost)
	}
	return lowerBound(bound)
}

// nearlyOptimal words the status "optimal" for a cost so large that a millionth of it shows in print.
func nearlyOptimal(cost, bound float64) string {
	return "to one part in a million; a plan may be up to " + strconv.FormatFloat(math.Ceil((cost-bound)*100)/100, 'f', 2, 64) + " cheaper"
}

// gap prints a fraction as a percentage, rounded up so that an open gap never looks closed.
func gap(fraction float64) string {
	rounded := max(0, math.Ceil((fraction-closedGap)*percentSteps))
	return strconv.FormatFloat(rounded/100, 'f', 2, 64) + "%"
}

// percentSteps is the number of hundredths of a percent in the whole.
const percentSteps = 10_000

// percentUp prints a fraction as a percentage that is never below it, and percentDown as one
// never above it.
func percentUp(fraction float64) string {
	return strconv.FormatFloat(math.Ceil(fraction*percentSteps)/100, 'f', 2, 64)
}

func percentDown(fraction float64) string {
	return strconv.FormatFloat(math.Floor(fraction*percentSteps)/100, 'f', 2, 64)
}

// percentNearest takes more decimals where two would make a true difference look like none.
func percentNearest(fraction float64) string {
	decimals := leastDecimals
	if fraction > closedGap/2 && fraction < 1.0/percentSteps {
		decimals = 1 - int(math.Floor(math.Log10(100*fraction)))
	}
	return strconv.FormatFloat(100*fraction, 'f', decimals, 64)
}

// exact prints a load or a capacity with the digits that it has.
func exact(value float64) string { return strconv.FormatFloat(value, 'f', -1, 64) }

func count(n int, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return strconv.Itoa(n) + " " + noun
}
