package source

import (
	"fmt"
	"regexp"
	"strings"
)

// These rules, which the model lacks, are named by several readers.
const (
	TimeWindows   = "time windows"
	SeveralDepots = "several depots"
	Pickups       = "pickups"
)

// unmodelledRules tell from the name of a field, keyword or problem type, in lower case
// without separators, which rule it asks for.
var unmodelledRules = []struct {
	name    string
	pattern *regexp.Regexp
}{
	{TimeWindows, regexp.MustCompile(`window|^tw(early|late|start|end|open|close|s?$)|(vrp|pdp|tsp).*tw|readytime|duedate|duetime|earliest|latest|deadline`)},
	{"release times", regexp.MustCompile(`release`)},
	{"reload depots", regexp.MustCompile(`reload`)},
	{SeveralDepots, regexp.MustCompile(`depots|vehicles?depot|(start|end)depot|^md.*vrp`)},
	{Pickups, regexp.MustCompile(`pickup|backhaul|linehaul|pdp|vrp(b|s?pd|mpd)`)},
	{"prizes and optional customers", regexp.MustCompile(`prize|profit|optional|^required$|^pc.*vrp|^t?op$`)},
	{"groups of customers", regexp.MustCompile(`group|^gvrp`)},
	{"split deliveries", regexp.MustCompile(`split|^sdvrp`)},
	{"fixed edges", regexp.MustCompile(`fixededge`)},
}

var separators = strings.NewReplacer("_", "", "-", "", " ", "")

// UnknownName explains why a name is refused: the rule that it asks for, or else the
// nearest known name.
func UnknownName(kind, name string, known []string) string {
	plain := separators.Replace(strings.ToLower(Shorten(name)))
	for _, rule := range unmodelledRules {
		if rule.pattern.MatchString(plain) {
			return Unmodelled(rule.name)
		}
	}
	return fmt.Sprintf("unknown %s %s; the nearest known is %q", kind, Quote(name), Nearest(name, known))
}

// Unmodelled words the refusal of a rule that the model lacks.
func Unmodelled(rule string) string {
	return rule + " are not supported, and leaving them out would answer a different problem"
}

// The first lines of well-known formats for other problems.
var (
	solomonHead = regexp.MustCompile(`(?i)NUMBER\s+CAPACITY|CUST\s+NO`)
	liLimHead   = regexp.MustCompile(`^\s*\d+[ \t]+\d+[ \t]+\d+\s*\n\s*0([ \t]+[-\d.]+){8}\s*\n`)
	cordeauHead = regexp.MustCompile(`^\s*([12456])([ \t]+\d+){3}\s*\n\s*[\d.]+[ \t]+[\d.]+\s*\n`)
)

// ForeignFormat names the format of a text for another problem, and the rules that it has.
func ForeignFormat(text string) (format, rules string) {
	const headBytes = 1000
	head := text[:min(len(text), headBytes)]
	switch cordeau := cordeauHead.FindStringSubmatch(head); {
	case solomonHead.MatchString(head):
		return "Solomon", TimeWindows
	case liLimHead.MatchString(head):
		return "Li and Lim", "pickups and " + TimeWindows
	case cordeau != nil:
		return "Cordeau", map[string]string{
			"1": "visits over several days", "2": SeveralDepots,
			"4": TimeWindows, "5": TimeWindows, "6": SeveralDepots + " and " + TimeWindows,
		}[cordeau[1]]
	}
	return "", ""
}
