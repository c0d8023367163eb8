package source

import (
	"fmt"
	"regexp"
	"slices"
	"strings"
)

// These rules, which the model lacks, are named by several readers.
const (
	OtherReloadDepots = "reloads at a depot other than the vehicle's own"
	Shipments         = "paired pickups and deliveries"
)

// unmodelledRules tell from the name of a field, keyword or problem type, in lower case
// without separators, which rule it asks for.
var unmodelledRules = []struct {
	name    string
	pattern *regexp.Regexp
}{
	{"release times", regexp.MustCompile(`release|vrptwr$`)},
	{OtherReloadDepots, regexp.MustCompile(`reloaddepot`)},
	{"breaks", regexp.MustCompile(`^breaks?(time|duration|section|$)`)},
	{Shipments, regexp.MustCompile(`shipment|sibling|pickups?(and)?deliver|pickup(index|node|location|address)|pdp|vrppd`)},
	{"backhauls that must follow all deliveries", regexp.MustCompile(`^vrpb`)},
	{"orienteering problems", regexp.MustCompile(`^t?op(tw)?$`)},
	{"costs of overtime", regexp.MustCompile(`overtime`)},
	{"groups of customers", regexp.MustCompile(`group|^gvrp`)},
	{"split deliveries", regexp.MustCompile(`split`)},
	{"fixed edges", regexp.MustCompile(`fixededge`)},
}

// otherSpellings are other programs' names for rules that the model has. The advice holds where its name is known.
var otherSpellings = []struct {
	needs, advice string
	pattern       *regexp.Regexp
}{
	{"earliest", `give one time window, as "earliest" and "latest"`, windowName},
	{"TIME_WINDOW_SECTION", "give one time window for each node, in a TIME_WINDOW_SECTION", windowName},
	{"start", `name a type's depots as "start" and "end"`, regexp.MustCompile(`depot`)},
	{"penalty", `give the cost of leaving a customer out as "penalty"`, prizeName},
	{"PRIZE_SECTION", "give the cost of leaving each node out in a PRIZE_SECTION", prizeName},
	{"pickup", `give what is delivered as "demand", and what is taken back as "pickup"`, haulName},
	{"BACKHAUL_SECTION", "give what is taken back from each node in a BACKHAUL_SECTION", haulName},
}

var (
	windowName = regexp.MustCompile(`window|^tw(early|late|start|end|open|close|s?$)|readytime|duedate|duetime|deadline`)
	prizeName  = regexp.MustCompile(`prize|profit|optional|^required$|penalt`)
	haulName   = regexp.MustCompile(`pickup|backhaul|linehaul|^deliver(y|ies)$`)
)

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
	for _, hint := range otherSpellings {
		if hint.pattern.MatchString(plain) && slices.Contains(known, hint.needs) {
			return fmt.Sprintf("unknown %s %s; %s", kind, Quote(name), hint.advice)
		}
	}
	return fmt.Sprintf("unknown %s %s; the nearest known is %q", kind, Quote(name), Nearest(name, known))
}

// Unmodelled words the refusal of a rule that the model lacks.
func Unmodelled(rule string) string {
	return rule + " are not supported, and leaving them out would answer a different problem"
}

// liLimHead is the start of a well-known format for another problem.
var liLimHead = regexp.MustCompile(`^\s*\d+[ \t]+\d+[ \t]+\d+\s*\n\s*0([ \t]+[-\d.]+){8}\s*\n`)

// ForeignFormat names the format of a text for another problem, and the rules that it has.
func ForeignFormat(text string) (format, rules string) {
	if liLimHead.MatchString(Head(text)) {
		return "Li and Lim", Shipments
	}
	return "", ""
}
