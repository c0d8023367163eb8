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

func fixed(value float64, decimals int) string { return strconv.FormatFloat(value, 'f', decimals, 64) }

// amount prints a cost or a distance, rounded to the nearest.
func amount(value float64) string { return fixed(value, decimalsFor(value)) }

// lowerBound prints a bound rounded down, so that what is read is a bound too. It cuts digits
// off, as multiplying by a power of ten could itself round up. No cost is negative, so zero
// stands for any bound below it.
func lowerBound(value float64) string {
	value = max(value, 0)
	whole, fraction, _ := strings.Cut(exact(value), ".")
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
	return "to one part in a million; a plan may be up to " + fixed(math.Ceil((cost-bound)*100)/100, 2) + " cheaper"
}

// gap prints a fraction as a percentage, rounded up so that an open gap never looks closed.
func gap(fraction float64) string {
	rounded := max(0, math.Ceil((fraction-closedGap)*percentSteps))
	return fixed(rounded/100, 2) + "%"
}

// percentSteps is the number of hundredths of a percent in the whole.
const percentSteps = 10_000

// percentUp prints a fraction as a percentage that is never below it, and percentDown as one
// never above it.
func percentUp(fraction float64) string   { return fixed(math.Ceil(fraction*percentSteps)/100, 2) }
func percentDown(fraction float64) string { return fixed(math.Floor(fraction*percentSteps)/100, 2) }

// percentNearest takes more decimals where two would make a true difference look like none.
func percentNearest(fraction float64) string {
	decimals := leastDecimals
	if fraction > closedGap/2 && fraction < 1.0/percentSteps {
		decimals = 1 - int(math.Floor(math.Log10(100*fraction)))
	}
	return fixed(100*fraction, decimals)
}

// exact prints a load or a capacity with the digits that it has.
func exact(value float64) string { return strconv.FormatFloat(value, 'f', -1, 64) }

func count(n int, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return strconv.Itoa(n) + " " + noun
}

// Amount prints a cost, a price or a distance for a page: to the nearest, with its thousands grouped.
func Amount(value float64) string {
	if value < 0 {
		return "−" + Amount(-value)
	}
	return grouped(amount(math.Abs(value))) // which drops the sign of −0
}

// AmountLike prints a value with as many decimals as the largest of its column needs.
func AmountLike(value, largest float64) string {
	text := grouped(fixed(math.Abs(value), decimalsFor(largest)))
	if value < 0 && strings.Trim(text, "0.") != "" {
		return "−" + text
	}
	return text
}

// Bound prints a lower bound rounded down.
func Bound(value float64) string { return grouped(lowerBound(value)) }

// BoundOn is Bound beside a cost, which may be nil. It also says how the bound was rounded.
func BoundOn(cost *float64, bound float64) (text, note string) {
	if note = "rounded down"; isClosed(cost, &bound) {
		note = "equal to the cost"
	}
	return grouped(boundOn(cost, bound)), note
}

// Gap prints a fraction as a percentage rounded up, unless it is so small that it counts as closed.
func Gap(fraction float64) string {
	if fraction <= closedGap {
		fraction = 0
	}
	return percentUp(fraction) + "%"
}

// Quantity prints a load, a count or a rate with the digits that it has.
func Quantity(value float64) string { return grouped(exact(math.Abs(value))) }

// Count prints a number of things.
func Count(n int, noun string) string {
	number, things, _ := strings.Cut(count(n, noun), " ")
	return grouped(number) + " " + things
}

func grouped(number string) string {
	whole, _, _ := strings.Cut(number, ".")
	for at := len(whole) - 3; at > 0; at -= 3 {
		number = number[:at] + "," + number[at:]
	}
	return number
}

// OrDash formats a value, or gives a dash for nil.
func OrDash[T any](value *T, format func(T) string) string {
	if value == nil {
		return "-"
	}
	return format(*value)
}

// Seconds prints the time that a run took.
func Seconds(seconds float64) string { return fixed(seconds, 2) + " s" }

// OutOf prints a part of a whole, as in 3/4.
func OutOf(part, whole int) string { return strconv.Itoa(part) + "/" + strconv.Itoa(whole) }

// Tidy rounds to some significant digits, which removes the rounding error of a sum or a product.
func Tidy(value float64, digits int) float64 {
	tidied, _ := strconv.ParseFloat(strconv.FormatFloat(value, 'g', digits, 64), 64)
	return tidied
}
