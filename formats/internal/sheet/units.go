package sheet

import (
	"cmp"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"
)

// Measure is what a unit measures. The model has no units, but needs one for each measure.
type Measure int

// The measures of demands and capacities, of distances, of times and of costs.
const (
	Load Measure = iota
	Length
	Time
	Money
)

func (m Measure) String() string { return [...]string{"load", "distance", "time", "money"}[m] }

// Units has the usual name of a unit for each measure, or "" where none is known.
type Units [Money + 1]string

// Or fills in what the units lack from others.
func (u Units) Or(others Units) Units {
	for m := range u {
		u[m] = cmp.Or(u[m], others[m])
	}
	return u
}

// These units get special treatment.
const (
	// Cents are hundredths of any currency.
	Cents = "ct"
	// Pieces count anything, and so contradict no other unit.
	Pieces = "pieces"
)

// unitSpellings has the units with commas between them, each as its name and its other spellings.
var unitSpellings = map[Measure]string{
	Load: "kg kgs kilo kilos kilogram kilograms kilogramm kilogramme kilogrammes kilogramos quilos chili chilogrammi, g gram grams gramm, " +
		"t tonne tonnes ton tons tonnen tonelada toneladas tonnellate tonnage tonnellaggio tonelaje tn, lb lbs pound pounds, quintals quintali qli, " +
		"l litre litres liter liters litro litros litri ltr ltrs lt lts, hl hektoliter hectolitres, m3 cbm mc kubikmeter kuub, " +
		"ft3 cuft cbf, yd3, gal gallon gallons gals, ldm lademeter laadmeter laadmeters, " +
		"pallets pallet pal plt plts pall skids skid palette palettes paletten pale pales palet palets palete paletes tarimas bancale bancali pedane " +
		"epal europallets europaletten europalettes stellplatze stellplatz palletplaatsen, " +
		"boxes box boxen cartons carton kartons ctns cajas caja caixas caixa scatole cartoni dozen doos, " +
		"crates crate kisten kiste kasten caisses caisse cagettes casse cassette kratten krat grades, cases case, " +
		"parcels parcel packages package pkgs pakete paket packstucke colis colli bultos paquetes pacchi pakketten, " +
		"cages cage rollcage rollcages rollcontainer rollcontainers rolcontainer rolcontainers rollis rolls rollwagen trolleys trolley karren carrelli, " +
		"kegs keg casks barrels fasser futs barriles barris fusti fusten vaten, bags bag sacks sacke sacs sacos sacchi zakken, " +
		"totes tote bacs bins, trays tray plateaux bandejas tabuleiros vassoi, pieces piece pcs pce items stuck stueck stk stuks pezzi pz piezas pecas",
	Length: "km kms kilometre kilometres kilometer kilometers kilometro kilometros quilometro quilometros chilometro chilometri, " +
		"m metre metres meter meters metro metros metri, mi mile miles meilen, ft feet foot, cm",
	Time: "min mins minute minutes minuten minuto minutos minuti mn, " +
		"h hr hrs hour hours hourly std stunde stunden heure heures hora horas ora ore uur uren u, " +
		"s sec secs second seconds sekunden secondes segundos secondi seconden",
	Money: "€ eur euro euros, $ usd cad aud nzd mxn brl dollar dollars reais pesos, £ gbp, ¥ jpy cny, ₹ inr rs, chf fr franken francs, kr sek nok dkk, zł pln, kc czk, huf, zar rand, " +
		Cents + " cts cent cents ¢ pence centime centimes centimos centavos centesimi eurocent eurocents rappen rp",
}

// unitSizes has the groups of units that convert into each other. A ton or a gallon differs between countries, so
// neither is set against units of the other system.
var unitSizes = []map[string]float64{
	{"g": 1, "kg": 1000, "quintals": 1e5, "t": 1e6}, {"g": 1, "kg": 1000, "lb": 453.59237},
	{"l": 1, "hl": 100, "m3": 1000, "ft3": 28.316846592, "yd3": 764.554857984},
	{"cm": 0.01, "m": 1, "km": 1000, "100 km": 1e5, "mi": 1609.344, "100 mi": 160934.4, "ft": 0.3048},
	{"s": 1, "min": 60, "h": 3600},
}

// Ratio returns how many of one unit there are in another, or 0 if that is not known.
func Ratio(of, in string) float64 {
	const centsInOne = 100
	switch {
	case of == in:
		return 1
	case of == Cents:
		return centsInOne
	case in == Cents:
		return 1.0 / centsInOne
	}
	for _, sizes := range unitSizes {
		if sizes[of] > 0 && sizes[in] > 0 {
			return sizes[in] / sizes[of]
		}
	}
	return 0
}

// Tidy keeps 15 digits. That drops the rounding error of a conversion, so that 1.1 t is exactly 1100 kg.
func Tidy(value float64) float64 {
	tidied, _ := strconv.ParseFloat(strconv.FormatFloat(value, 'g', 15, 64), 64)
	return tidied
}

var unitsBySpelling = func() map[string]Units {
	speed := Units{Length: "km", Time: "h"}
	// Degrees say nothing that another column could contradict.
	units := map[string]Units{"kmh": speed, "kph": speed, "kmph": speed, "mph": {Length: "mi", Time: "h"}, "100km": {Length: "100 km"},
		"ppm": {Length: "mi", Money: Cents}, "units": {}, "unit": {}, "degrees": {}, "deg": {}}
	for measure := range Money + 1 {
		for one := range strings.SplitSeq(unitSpellings[measure], ",") {
			spellings := strings.Fields(one)
			for _, spelling := range spellings {
				var u Units
				if u[measure] = spellings[0]; measure == Money && len([]rune(spellings[0])) == len("CHF") {
					u[measure] = strings.ToUpper(spellings[0])
				}
				units[spelling] = u
			}
		}
	}
	return units
}()

// UnitsNamed takes one of HeadingWords.
func UnitsNamed(word string) (units Units, isUnit bool) {
	if known, ok := unitsBySpelling[word]; ok {
		return known, true
	}
	if sign, size := utf8.DecodeRuneInString(word); size == len(word) && unicode.Is(unicode.Sc, sign) {
		return Units{Money: word}, true
	}
	if strings.HasSuffix(word, "$") { // such as US$ and R$
		return unitsBySpelling["$"], true
	}
	return Units{}, false
}

// IsUnit reports whether a normalised word names a unit.
func IsUnit(word string) bool {
	_, isUnit := UnitsNamed(word)
	return isUnit
}

// unitPhrases are units of several words, and words that only look like units.
var unitPhrases = []struct {
	pattern *regexp.Regexp
	with    string
}{
	{regexp.MustCompile(`\b((cubic|cu|kubieke) (m|metres?|meters?)|(metres?|metri|metros?) (cubes?|cubi|cubicos?))\b`), "m3"},
	{regexp.MustCompile(`\b(cubic|cu) (ft|feet|foot)\b`), "ft3"},
	{regexp.MustCompile(`\b(cubic|cu) (yds?|yards?)\b`), "yd3"},
	{regexp.MustCompile(`\b(loading|load) met(re|er)s\b`), "ldm"},
	{regexp.MustCompile(`\beuro? (pal)|\b(pal\w*) (euro?|europe)\b`), "$1$2"},
	{regexp.MustCompile(`(^|(?:cost|rate|price|fuel|mileage|running)\b.* )[pc]( (per )?(km|mi|mile)\b|$)`), "${1}ct$2"},
	{regexp.MustCompile(`(^| )c ?€|€ c$`), " ct"},
}

// elision finds the likes of d'ouverture and driver's, whose single letters are no units.
var elision = regexp.MustCompile(`(?i)\b(d|l|dell|all)['’]|['’]s\b`)

// Words is HeadingWords with each unit as one word.
func Words(text string) []string {
	if strings.ContainsAny(text, "'’") {
		text = elision.ReplaceAllString(strings.NewReplacer("n't", " not", "n’t", " not").Replace(text), " ")
	}
	words := HeadingWords(strings.ReplaceAll(text, "ß", "ss"))
	if len(words) < 2 {
		return words
	}
	joined := strings.Join(words, " ")
	for _, phrase := range unitPhrases {
		joined = phrase.pattern.ReplaceAllString(joined, phrase.with)
	}
	return strings.Fields(joined)
}

// linkWords may stand among the units of a cell, as in "80 € per day" and "hh:mm".
var linkWords = strings.Fields("per pro par por al je a in day tag jour dia giorno dag hh mm ss hhmm uhr")

// UnitsIn returns the units that a text names, and whether it has nothing else.
func UnitsIn(text string) (units Units, only bool) { return UnitsAmong(Words(text)) }

// UnitsAmong is UnitsIn for a text's words. The last unit of a measure counts, as in "Hours (min)".
func UnitsAmong(words []string) (units Units, only bool) {
	only = len(words) > 0
	for at, word := range words {
		named, isUnit := UnitsNamed(word)
		only = only && (isUnit || slices.Contains(linkWords, word))
		if at > 0 && IsDigits(words[at-1]) && words[at-1] != "1" {
			// "Sacks (25 kg)" counts sacks, and "per 100 km" has a unit of its own.
			for m, unit := range named[:Money] {
				if unit != "" {
					named[m] = cmp.Or(units[m], words[at-1]+" "+unit)
				}
			}
			if words[at-1] == "24" { // the kind of clock
				continue
			}
		}
		if named[Load] == Pieces && units[Load] != "" || named[Money] != "" && units[Money] == Cents {
			continue
		}
		units = named.Or(units)
	}
	return units, only
}

// UnitsOf returns the units that a cell's text or its format names.
func (s *Sheet) UnitsOf(cell Cell) (units Units) {
	if cell.Kind != TextCell {
		if cell.format > 0 {
			return s.book.formatUnits[cell.format]
		}
		return units
	}
	if strings.Trim(cell.Text, "0123456789.,-") != "" {
		units, _ = UnitsIn(ParseWritten(cell.Text).unit)
	}
	return units
}
