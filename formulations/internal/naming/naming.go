// Package naming turns the ids of customers and vehicle types into parts of the names in a model.
package naming

import (
	"fmt"
	"regexp"
	"strconv"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/fleetbound/fleetbound/vrp"
)

const (
	// maxLength keeps a name of three labels within what solvers read.
	maxLength = 20
	// maxQuoted is the most characters of a user's text that a comment repeats.
	maxQuoted = 80
	depot     = "depot"
)

var (
	accents = regexp.MustCompile(`\p{Mn}`)
	unsafe  = regexp.MustCompile(`[^A-Za-z0-9]+`)
)

// Labels stand for the ids. An id of up to 20 ASCII letters and digits is its own label. Any
// other is cut down to those and dots, and gets # and its number. So labels are distinct, and as
// none has an underscore, so are the names that Join makes of them.
type Labels struct {
	// Place starts with the depot.
	Place, Type []string
	// Legend explains each label that differs from its id.
	Legend []string
}

// New labels a valid instance.
func New(in *vrp.Instance) *Labels {
	l := &Labels{Place: []string{depot}}
	for i := range in.Customers {
		l.Place = append(l.Place, l.label("customer", in.Customers[i].ID, i+1))
	}
	for k := range in.VehicleTypes {
		l.Type = append(l.Type, l.label("vehicle type", in.VehicleTypes[k].Name, k+1))
	}
	return l
}

func (l *Labels) label(kind, id string, number int) string {
	if len(id) <= maxLength && !unsafe.MatchString(id) && id != depot {
		return id
	}
	plain := unsafe.ReplaceAllString(accents.ReplaceAllString(norm.NFD.String(id), ""), ".")
	label := strings.Trim(plain[:min(len(plain), maxLength)], ".") + "#" + strconv.Itoa(number)
	l.Legend = append(l.Legend, fmt.Sprintf("%s is the %s %s.", label, kind, Quote(id)))
	return label
}

// Join makes a name of a word and labels.
func Join(parts ...string) string { return strings.Join(parts, "_") }

// Quote gives the start of a user's text in ASCII, with escapes for all else.
func Quote(text string) string {
	if runes := []rune(text); len(runes) > maxQuoted {
		return strconv.QuoteToASCII(string(runes[:maxQuoted])) + "..."
	}
	return strconv.QuoteToASCII(text)
}
