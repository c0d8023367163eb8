package sheet

import (
	"encoding/xml"
	"fmt"
	"regexp"
	"strconv"
	"strings"

	"github.com/fleetbound/fleetbound/formats/internal/source"
)

// storedCell is a cell as a workbook's XML has it. The value of a formula is its last result.
type storedCell struct {
	Reference string    `xml:"r,attr"`
	Style     int       `xml:"s,attr"`
	Type      string    `xml:"t,attr"`
	Formula   *struct{} `xml:"f"`
	Value     *string   `xml:"v"`
	Inline    richText  `xml:"is"`
}

// richText is a string, whole or in runs with a font each.
type richText struct {
	Whole string   `xml:"t"`
	Runs  []string `xml:"r>t"`
}

func (t richText) String() string { return cellText(t.Whole + strings.Join(t.Runs, "")) }

// escapedCharacter is how a workbook holds a character that XML cannot.
var escapedCharacter = regexp.MustCompile(`_x[0-9A-Fa-f]{4}_`)

func cellText(stored string) string {
	return TrimCell(escapedCharacter.ReplaceAllStringFunc(stored, func(escape string) string {
		code, _ := strconv.ParseUint(strings.Trim(escape, "_x"), 16, 16)
		return string(rune(code))
	}))
}

// valueOf returns a cell without its column.
func (b *Workbook) valueOf(c storedCell) (Cell, error) {
	value := ""
	if c.Value != nil {
		value = strings.TrimSpace(*c.Value)
	}
	switch {
	case c.Type == "inlineStr":
		return Cell{Text: c.Inline.String()}, nil
	// XlsxWriter stores 0 as the result of every formula.
	case c.Formula != nil && (c.Value == nil || value == "" && c.Type != "str" || value == "0" && b.stale):
		return Cell{Text: "=", Kind: uncalculatedCell}, nil
	case value == "" || c.Type == "str":
		return Cell{Text: cellText(value)}, nil
	case c.Type == "s":
		index, err := strconv.Atoi(value)
		if err != nil || index < 0 || index >= len(b.texts) {
			return Cell{}, fmt.Errorf("there is no shared string %s", source.Quote(value))
		}
		return Cell{Text: b.texts[index]}, nil
	case c.Type == "b":
		return Cell{Text: strconv.FormatBool(value != "0" && value != "false")}, nil
	case c.Type == "e":
		return Cell{Text: value, Kind: errorCell}, nil
	case c.Type == "d":
		return Cell{Text: value, Kind: dateCell}, nil
	}
	var format numberFormat
	if c.Style >= 0 && c.Style < len(b.formats) {
		format = b.formats[c.Style]
	}
	return format.cell(value), nil
}

// numberFormat is the part of a cell's display that changes its meaning.
type numberFormat struct {
	isDate bool
	// digits is 3 for the format 000, by which 7 is the id 007.
	digits int
}

func (f numberFormat) cell(stored string) Cell {
	value, err := strconv.ParseFloat(stored, 64)
	if err != nil {
		return Cell{Text: stored}
	}
	if f.isDate {
		return Cell{Text: stored, Kind: dateCell}
	}
	text := strconv.FormatFloat(value, 'f', -1, 64)
	if len(text) < f.digits && IsDigits(text) {
		text = strings.Repeat("0", f.digits-len(text)) + text
	}
	return Cell{Text: text, Kind: numberCell}
}

var (
	// formatLiterals are the parts of a format that stand for no digit. Elapsed time, [h], is not one.
	formatLiterals = regexp.MustCompile(`(?i)"[^"]*"|[\\_*].|\[[^hms\]][^\]]*\]|\[magenta\]|general`)
	paddingFormat  = regexp.MustCompile(`^(0{2,30})(;|$)`)
)

func parseNumberFormat(code string) numberFormat {
	if zeros := paddingFormat.FindStringSubmatch(code); zeros != nil {
		return numberFormat{digits: len(zeros[1])}
	}
	return numberFormat{isDate: strings.ContainsAny(formatLiterals.ReplaceAllString(code, ""), "ymdhsYMDHS")}
}

// isBuiltInDate knows the formats that a workbook names by number alone (ECMA-376, 18.8.30).
func isBuiltInDate(id int) bool {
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
		own[f.ID] = parseNumberFormat(f.Code)
	}
	for _, style := range styles.Cells {
		f, ok := own[style.ID]
		if !ok {
			f.isDate = isBuiltInDate(style.ID)
		}
		b.formats = append(b.formats, f)
	}
	return err
}
