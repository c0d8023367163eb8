package report

import (
	"math"
	"strconv"
	"strings"
)

// Amount prints a cost, a price or a distance for a page: to the nearest, with its thousands grouped.
func Amount(value float64) string {
	if value < 0 {
		return "−" + Amount(-value)
	}
	return grouped(amount(math.Abs(value))) // which drops the sign of −0
}

// AmountLike prints a value with as many decimals as the largest of its column needs.
func AmountLike(value, largest float64) string {
	text := grouped(strconv.FormatFloat(math.Abs(value), 'f', decimalsFor(largest), 64))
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
