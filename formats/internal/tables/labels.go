package tables

import (
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/fleetbound/fleetbound/formats/internal/sheet"
)

// labels finds what one table's id or name means in another. A spreadsheet may have changed its
// case or dropped its leading zeros, which is forgiven where only one can be meant.
type labels struct {
	names        []string
	exact, loose map[string]int
}

// several stands in labels.loose for a spelling that more than one name has.
const several = -1

func newLabels(count int, name func(int) string) *labels {
	l := &labels{exact: map[string]int{}, loose: map[string]int{}}
	for i := range count {
		l.names = append(l.names, name(i))
		l.exact[name(i)] = i
		key := looseLabel(name(i))
		if _, taken := l.loose[key]; taken {
			l.loose[key] = several
		} else {
			l.loose[key] = i
		}
	}
	return l
}

// alias adds another name, unless it is taken.
func (l *labels) alias(name string, i int) {
	if _, taken := l.loose[looseLabel(name)]; !taken && name != "" {
		l.loose[looseLabel(name)] = i
	}
}

func (l *labels) find(name string) (int, bool) {
	i, ok := l.exact[name]
	if !ok {
		i, ok = l.loose[looseLabel(name)]
	}
	return i, ok && i != several && name != ""
}

func (l *labels) lacks(name string) bool {
	_, ok := l.find(name)
	return !ok
}

func looseLabel(name string) string {
	if whole := strings.TrimSuffix(name, ".0"); sheet.IsDigits(whole) {
		return "0" + strings.TrimLeft(whole, "0")
	}
	return strings.Join(strings.Fields(strings.ToLower(norm.NFC.String(name))), " ")
}
