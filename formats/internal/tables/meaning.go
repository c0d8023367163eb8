package tables

import (
	"maps"
	"regexp"
	"slices"
	"strings"
	"sync"

	"github.com/fleetbound/fleetbound/formats/internal/sheet"
	"github.com/fleetbound/fleetbound/formats/internal/source"
)

// meaning is what the words of a heading say.
type meaning struct {
	// concepts are those of the vocabulary. A unit adds its measure after "$", and "$far" is for km and miles.
	concepts []string
	// unknown has the other words, and any numbers.
	unknown []string
	units   sheet.Units
	// last is the last word outside brackets.
	last string
	// ofOne says that a thing is named before a weight or a volume, as in "Bag size (kg)".
	ofOne bool
}

var conceptsOf = sync.OnceValue(func() map[string][]string {
	byWord := map[string][]string{"x": {"x"}, "y": {"y"}}
	for concepts, words := range vocabulary {
		for word := range strings.FieldsSeq(words) {
			byWord[word] = append(byWord[word], strings.Fields(concepts)...)
		}
	}
	for _, concepts := range byWord {
		slices.Sort(concepts)
	}
	return byWord
})

var (
	phraseReplacer = strings.NewReplacer(phrases...)
	// shortTime is the T of "T. descarga", which is no tonne.
	shortTime = regexp.MustCompile(`^(?:T|Tps|Tpo)(?:\. ?| )(\pL{2})`)
	hourly    = regexp.MustCompile(`^(horaire|h?orari[oa])$`)
)

// byStem has the longer words without their last vowel, which changes with gender and number in the Romance languages.
var byStem = sync.OnceValue(func() map[string]string {
	words := map[string]string{}
	for _, word := range slices.Sorted(maps.Keys(conceptsOf())) {
		if stem := stemOf(word); stem != "" && words[stem] == "" {
			words[stem] = word
		}
	}
	return words
})

func stemOf(word string) string {
	const shortest = 5
	if stem := strings.TrimRight(strings.TrimSuffix(word, "s"), "aeio"); len(stem) >= shortest {
		return stem
	}
	return ""
}

// phrased returns a text's words, with each phrase replaced by what it means.
func phrased(text string) []string {
	return strings.Fields(phraseReplacer.Replace(" " + strings.Join(sheet.Words(text), " ") + " "))
}

func meaningOf(text string) (m meaning) {
	var words []string
	for _, word := range phrased(shortTime.ReplaceAllString(source.Shorten(text), "time $1")) {
		words = append(words, splitCompound(word)...)
	}
	// "Coût horaire" is a cost per hour, and "horaire" alone a timetable.
	if at := slices.IndexFunc(words, hourly.MatchString); at >= 0 && slices.ContainsFunc(words, func(word string) bool { return slices.Contains(conceptsOf()[word], "cost") }) {
		words[at] = "hourly"
	}
	for at, word := range words {
		concepts, known := conceptsOf()[word]
		switch m.concepts = append(m.concepts, concepts...); {
		case known || sheet.IsUnit(word):
		case !sheet.IsDigits(word):
			m.concepts, m.unknown = append(m.concepts, "?"), append(m.unknown, word)
		case at+1 == len(words) || !sheet.IsUnit(words[at+1]):
			m.unknown = append(m.unknown, word)
		}
	}
	m.units, _ = sheet.UnitsAmong(words)
	first, _ := sheet.UnitsAmong(words[:min(len(words), 1)])
	m.ofOne = first[sheet.Load] != "" && first[sheet.Load] != m.units[sheet.Load] || m.has("unit")
	m.concepts = append(m.concepts, unitConcepts(m.units)...)
	if outside := phrased(sheet.Bracketed.ReplaceAllString(text, " ")); len(outside) > 0 {
		m.last = outside[len(outside)-1]
	}
	return m
}

func unitConcepts(units sheet.Units) (concepts []string) {
	for m, unit := range units {
		if unit == sheet.Pieces {
			concepts = append(concepts, "pieces")
		} else if unit != "" {
			concepts = append(concepts, "$"+sheet.Measure(m).String())
		}
	}
	if sheet.Ratio("km", units[sheet.Length]) >= 1 {
		concepts = append(concepts, "$far")
	}
	return concepts
}

// has reports whether there is any of the concepts, which have "|" between them.
func (m meaning) has(concepts string) bool {
	for concept := range strings.SplitSeq(concepts, "|") {
		if slices.Contains(m.concepts, concept) {
			return true
		}
	}
	return false
}

func isKnownWord(word string) bool {
	_, known := conceptsOf()[word]
	return known || sheet.IsUnit(word)
}

// splitCompound gives "tag" and "kosten" for "Tageskosten", and the singular of a plural. It keeps a word that it cannot split.
func splitCompound(word string) []string {
	// A compound's meaning is that of its last part, so a long one counts whatever comes before it.
	const shortestHead, shortestTail = 3, 6
	if isKnownWord(word) || sheet.IsDigits(word) {
		return []string{word}
	}
	// parts[at] is the split of word[at:] with the fewest parts.
	parts := make([][]string, len(word)+1)
	parts[len(word)] = []string{}
	for at := len(word) - 1; at >= 0; at-- {
		for end := len(word); end > at; end-- {
			part := word[at:end]
			if !isPart(part) {
				continue
			}
			for _, link := range []string{"", "s", "e", "n", "es", "en", "er"} {
				next := end + len(link)
				if (link == "" || len(part) > shortestHead) && strings.HasPrefix(word[end:], link) && parts[next] != nil && (parts[at] == nil || len(parts[next])+1 < len(parts[at])) {
					parts[at] = append([]string{part}, parts[next]...)
				}
			}
		}
	}
	if parts[0] != nil {
		return parts[0]
	}
	if known := byStem()[stemOf(word)]; known != "" {
		return []string{known}
	}
	for at := shortestHead; at <= len(word)-shortestTail+1; at++ {
		if tail := parts[at]; len(tail) == 1 && len(tail[0]) >= shortestTail-1 {
			return []string{word[:at], tail[0]}
		}
	}
	return []string{word}
}

// isPart leaves out the short words, which turn up inside any other.
func isPart(part string) bool {
	const shortest = 3
	if concepts, known := conceptsOf()[part]; known && concepts == nil && len(part) == shortest {
		return false
	}
	return sheet.IsDigits(part) || slices.Contains([]string{"km", "kg", "nr", "id"}, part) || len(part) >= shortest && isKnownWord(part) || part == "€"
}
