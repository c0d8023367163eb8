package sheet

import (
	"cmp"
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"
)

const (
	secondsPerMinute, secondsPerHour = 60, 3600
	secondsPerDay                    = 24 * secondsPerHour
	noon                             = 12
)

var (
	// clockForms each have hours, minutes, seconds and the half of the day: 8:00, 7h30, 8.30 am, 8 Uhr, 5 min 30 s and 10'.
	clockForms = []*regexp.Regexp{
		regexp.MustCompile(`^(\d{1,3}) ?: ?([0-5]\d)(?::([0-5]\d(?:\.\d+)?))? ?(?:([ap])\.? ?m?\.?|h|hs|hrs?|uhr|u|uur|std\.?)?$`),
		regexp.MustCompile(`^(\d{1,3}) ?(?:h|hrs?|hours?|u|uur|std\.?) ?([0-5]?\d) ?(?:m|mn|mins?\.?|minutes?|')?()()$`),
		regexp.MustCompile(`^(\d\d?)(?:[.,]([0-5]\d))?() ?(?:([ap])\.? ?m\.?|uhr)$`),
		regexp.MustCompile(`^()(\d{1,3}) ?(?:'|′|(?:m|mins?) ?(?:([0-5]?\d) ?(?:s|secs?)))()$`),
	}
	namedTimes = map[string]float64{"noon": noon, "midday": noon, "12 noon": noon, "midi": noon, "midnight": 2 * noon, "minuit": 2 * noon}

	leadingDate = regexp.MustCompile(`^(\d{4}-\d\d-\d\d|\d\d?/\d\d?/\d{2,4}|\d\d?[.-]\d\d?[.-]\d{4})(?:T|,? +|$)`)
)

// ParseClock reads a time of day, or a length of time in hours and minutes.
func ParseClock(text string) (seconds float64, ok bool) {
	if strings.Trim(text, "0123456789.,-") == "" {
		return 0, false
	}
	text = strings.ToLower(NumberSigns.Replace(text))
	if hours, named := namedTimes[text]; named {
		return hours * secondsPerHour, true
	}
	for _, form := range clockForms {
		parts := form.FindStringSubmatch(text)
		if parts == nil {
			continue
		}
		var values [3]float64
		for at := range values {
			values[at], _ = strconv.ParseFloat(parts[1+at], 64) // 0 if it is absent
		}
		if half := parts[4]; half != "" && values[0] <= noon {
			if values[0] = math.Mod(values[0], noon); half == "p" {
				values[0] += noon
			}
		} else if half == "a" {
			return 0, false
		}
		return values[0]*secondsPerHour + values[1]*secondsPerMinute + values[2], true
	}
	return 0, false
}

// CutDate splits a text after any date with which it starts. The date is only compared, so the order of its parts does not matter.
func CutDate(text string) (date, rest string) {
	if parts := leadingDate.FindStringSubmatch(text); parts != nil {
		return parts[1], text[len(parts[0]):]
	}
	return "", text
}

// clockText writes seconds as ParseClock reads them.
func clockText(seconds float64) string {
	whole := int(math.Round(seconds))
	text := fmt.Sprintf("%d:%02d", whole/secondsPerHour, whole/secondsPerMinute%secondsPerMinute)
	if rest := whole % secondsPerMinute; rest != 0 {
		text += fmt.Sprintf(":%02d", rest)
	}
	return text
}

const oneTime = `(\d{1,6}(?:[.,:]\d+){0,2}(?: ?[hu] ?\d\d)?(?: ?(?:[ap]\.? ?m\.?|horas|hrs?|hs|h|uhr|uur|u|noon))?|noon|midday|midi|midnight|minuit)`

var (
	wholeWindow = regexp.MustCompile(`^(?:(?:from|between|von|zwischen|de|entre(?: las| as)?|das|dalle(?: ore)?|tra le|van|tussen) )?[(\[]?` + oneTime +
		` ?(?:-+>?|→|~|, |;|/|\.\.|to|till|until|and|bis|und|a las|a|à|et|y|às|as|e le|e|até|alle|tot|en) ?` + oneTime + `[)\]]?$`)
	windowEnd = regexp.MustCompile(`^(?:<=?|≤|-|before|by|until|till|pre-?|no later than|bis|bis spätestens|spätestens|vor|avant|jusqu'à|antes (?:de las|das|de)|hasta(?: las)?|` +
		`até(?: às| as)?|entro(?: le)?(?: ore)?|prima delle|fino alle|voor|vóór|tot|uiterlijk) ?` + oneTime + `$`)
	windowStart = regexp.MustCompile(`^(?:>=?|≥|after|from|not before|ab|nach|après|dès|à partir de|después de las|desde(?: las)?|a partir (?:de las|das|de)|` +
		`depois das|após(?: as)?|dopo le(?: ore)?|dalle(?: ore)?|na|vanaf) ?` + oneTime + `$|^` + oneTime + ` ?(?:-|\+|onwards?)$`)
	anyTime = regexp.MustCompile(`^(any|any ?time|all day|no (window|preference|restriction)|flexible?|open|24 ?h|24/7|egal|ganzt(ä|ae)gig|ganztags|jederzeit|beliebig|flexibel|keine?s?|` +
		`frei|libre|toute la journée|journée|indifférent|aucune?|sans|todo el día|cualquier hora|sin (restricción|horario)|indiferente|livre|(o )?dia (todo|inteiro)|` +
		`todo o dia|qualquer hora|sem restrição|tutto il giorno|liber[oa]|indifferente|qualsiasi|nessun[oa]|(de )?hele dag|vrij|geen|n\.?v\.?t\.?)$`)

	// looseTime is a time in a window that has no colon: 8, 8h, 8.30 or 0830.
	looseTime = regexp.MustCompile(`^(\d\d?)(?:[.,]?([0-5]\d))? ?(?:horas|hrs?|hs|h|uur|u)?$`)
)

// IsAnyTime reports whether a text says that there is no window.
func IsAnyTime(text string) bool { return anyTime.MatchString(strings.ToLower(text)) }

// SplitWindow splits a text such as "8-10 am", "bis 12 Uhr" or "[480, 600]" into its two ends, either of which may be
// "". They are clock times if anything says so, and else plain numbers.
func SplitWindow(text string) (ends [2]string, ok bool) {
	date, text := CutDate(text)
	text = strings.Join(strings.Fields(strings.ToLower(NumberSigns.Replace(strings.ReplaceAll(text, "—", "-")))), " ")
	if parts := wholeWindow.FindStringSubmatch(text); parts != nil {
		ends = [2]string(parts[1:])
	} else if parts := windowEnd.FindStringSubmatch(text); parts != nil {
		ends[1] = parts[1]
	} else if parts := windowStart.FindStringSubmatch(text); parts != nil {
		ends[0] = cmp.Or(parts[1], parts[2])
	} else {
		return ends, false
	}
	if isPlain := func(end string) bool { return end == "" || IsDigits(end) && (len(end) == 1 || end[0] != '0') }; isPlain(ends[0]) && isPlain(ends[1]) {
		return ends, true
	}
	seconds, ok := clockWindow(ends)
	for at := range ends {
		if ends[at] != "" {
			ends[at] = strings.TrimSpace(date + " " + clockText(seconds[at]))
		}
	}
	return ends, ok
}

func clockWindow(ends [2]string) (seconds [2]float64, ok bool) {
	for at, end := range ends {
		if parts := looseTime.FindStringSubmatch(end); parts != nil {
			end = parts[1] + ":" + cmp.Or(parts[2], "00")
		}
		if seconds[at], ok = ParseClock(end); !ok && end != "" {
			return seconds, false
		}
	}
	// In "1-3 pm" the first time is in the afternoon too, and in "9:00-1:30" the second is.
	const halfDay = noon * secondsPerHour
	hasHalf := func(end string) bool { return strings.ContainsAny(end, "ap") && !strings.Contains(end, "horas") }
	switch {
	case ends[0] == "" || ends[1] == "":
	case !hasHalf(ends[0]) && strings.Contains(ends[1], "p") && seconds[0]+halfDay < seconds[1]:
		seconds[0] += halfDay
	case !hasHalf(ends[1]) && ends[1][0] != '0' && seconds[1] < seconds[0] && seconds[0] < halfDay+secondsPerHour && seconds[1] < halfDay/2+secondsPerHour:
		seconds[1] += halfDay
	}
	return seconds, true
}
