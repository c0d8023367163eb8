package sheet

import (
	"encoding/xml"
	"math"
	"regexp"
	"strconv"
	"strings"
	"time"
)

// numberFormat is the part of a cell's display that changes its meaning.
type numberFormat struct {
	// isTime says that the number counts days, and is shown as a date or a time.
	isTime bool
	// isPacked is for the format 00\:00, by which 830 is 08:30.
	isPacked bool
	// digits is 3 for the format 000, by which 7 is the id 007.
	digits int
	// units indexes the workbook's formatUnits.
	units uint16
}

func (f numberFormat) cell(stored string, epoch time.Time) Cell {
	// Fewer days than longestTime are a length of time, and no date in 1900.
	const longestTime, lastDay, hundred = 10, 3e6, 100
	value, err := strconv.ParseFloat(stored, 64)
	switch {
	case err != nil:
		return Cell{Text: stored}
	case f.isTime && !(value >= 0 && value < lastDay):
		return Cell{Text: stored, Kind: errorCell}
	case f.isTime && value < longestTime:
		return Cell{Text: clockText(value * secondsPerDay), Kind: TimeCell}
	case f.isTime:
		return isoTimeCell(time.Unix(epoch.Unix()+int64(math.Round(value*secondsPerDay)), 0).UTC().Format(time.DateTime))
	case f.isPacked && value >= 0 && value < hundred*hundred:
		return Cell{Text: clockText(math.Floor(value/hundred)*secondsPerHour + math.Mod(value, hundred)*secondsPerMinute), Kind: TimeCell}
	}
	text := strconv.FormatFloat(value, 'f', -1, 64)
	if len(text) < f.digits && IsDigits(text) {
		text = strings.Repeat("0", f.digits-len(text)) + text
	}
	return Cell{Text: text, Kind: numberCell, format: f.units}
}

// isoTimeCell takes a date, a time or both. It leaves out a time of midnight, and the date that programs write for none.
func isoTimeCell(text string) Cell {
	date, rest := CutDate(text)
	seconds, ok := ParseClock(strings.Trim(rest, "TZ"))
	switch {
	case !ok && rest != "":
	case date == "" || strings.HasPrefix(date, "1899"):
		text = clockText(seconds)
	case seconds == 0:
		text = date
	default:
		text = date + " " + clockText(seconds)
	}
	return Cell{Text: text, Kind: TimeCell}
}

var (
	// formatLiterals are the parts of a format that stand for no digit. Elapsed time, [h], is not one.
	formatLiterals = regexp.MustCompile(`(?i)"[^"]*"|[\\_*].|\[[^hms\]][^\]]*\]|\[magenta\]|general`)
	paddingFormat  = regexp.MustCompile(`^(0{2,30})(;|$)`)
	packedFormat   = regexp.MustCompile(`^[0#]?0(\\:|":"|:)00$`)
	// unseenInFormat is what shows no text: spacing, colours, conditions and the locale after a currency.
	unseenInFormat = regexp.MustCompile(`(?i)[_*].|\[[^$][^\]]*\]|\[\$|-[0-9a-f]+\]|general|[0#]+`)
)

func (b *Workbook) parseNumberFormat(code string) numberFormat {
	if zeros := paddingFormat.FindStringSubmatch(code); zeros != nil {
		return numberFormat{digits: len(zeros[1])}
	}
	if strings.ContainsAny(formatLiterals.ReplaceAllString(code, ""), "ymdhsYMDHS") {
		return numberFormat{isTime: true}
	}
	ofPositives, _, _ := strings.Cut(code, ";")
	shown := strings.NewReplacer(`\`, "", `"`, "").Replace(unseenInFormat.ReplaceAllString(strings.ReplaceAll(ofPositives, "100", "\x01"), " "))
	units, _ := UnitsIn("price " + strings.ReplaceAll(shown, "\x01", "100")) // after which a lone p is pence
	return numberFormat{isPacked: packedFormat.MatchString(code), units: b.formatOf(units)}
}

// isBuiltInTime knows the formats that a workbook names by number alone (ECMA-376, 18.8.30).
func isBuiltInTime(id int) bool {
	return 14 <= id && id <= 22 || 27 <= id && id <= 36 || 45 <= id && id <= 47 || 50 <= id && id <= 58
}

func (b *Workbook) readFormats(part string) error {
	type format struct {
		ID   int    `xml:"numFmtId,attr"`
		Code string `xml:"formatCode,attr"`
	}
	var styles struct {
		Own   []format `xml:"numFmts>numFmt"`
		Cells []format `xml:"cellXfs>xf"`
	}
	err := b.scan(part, func(decoder *xml.Decoder, root xml.StartElement) error { return decoder.DecodeElement(&styles, &root) })
	own := map[int]numberFormat{}
	for _, f := range styles.Own {
		own[f.ID] = b.parseNumberFormat(f.Code)
	}
	for _, style := range styles.Cells {
		f, ok := own[style.ID]
		if !ok {
			f.isTime = isBuiltInTime(style.ID)
		}
		b.formats = append(b.formats, f)
	}
	return err
}
