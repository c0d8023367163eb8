package sheet

import (
	"cmp"
	"encoding/xml"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"
)

// openDocumentReader follows the content of an .ods file, which has all sheets in one part (OpenDocument 1.3, 9.1).
type openDocumentReader struct {
	book *Workbook
	// hidden has the names of the styles that hide a sheet, and style is the one being read.
	hidden map[string]bool
	style  string

	sheet *Sheet
	// row stands for repeats equal rows, and column is the last of its cells, empty or not.
	row     Row
	repeats int
	column  int32
	// merged has the top, bottom, left and right of each merged area.
	merged [][4]int
	// cells counts those of all sheets, since a few bytes can repeat a cell a million times.
	cells int
}

func (b *Workbook) readOpenDocument() error {
	r := openDocumentReader{book: b, hidden: map[string]bool{}}
	err := b.scan("content.xml", r.visit)
	if err = cmp.Or(err, r.endSheet()); err == nil && b.Tabs == nil {
		err = errors.New("this is an OpenDocument file with no sheets, so it is no workbook")
	}
	return err
}

// count reads an attribute that says how often or how far, and is 1 by default.
func count(element xml.StartElement, name string) int {
	n, _ := strconv.Atoi(attribute(element, name))
	return min(max(n, 1), maxSheetRows+1)
}

func (r *openDocumentReader) visit(decoder *xml.Decoder, element xml.StartElement) (err error) {
	switch name := element.Name.Local; {
	case name == "style":
		r.style = attribute(element, "name")
	case name == "table-properties":
		r.hidden[r.style] = attribute(element, "display") == "false"
	case name == "shapes" || name == "dde-links" || name == "tracked-changes" || name == "text":
		return decoder.Skip()
	case name == "table" && len(r.book.Tabs) == maxWorkbookSheets:
		return fmt.Errorf("more than the limit of %d sheets", maxWorkbookSheets)
	case name == "table":
		err = r.endSheet()
		tab := Tab{attribute(element, "name"), strconv.Itoa(len(r.book.Tabs)), r.hidden[attribute(element, "style-name")]}
		r.book.Tabs, r.sheet, r.row, r.repeats = append(r.book.Tabs, tab), r.book.newSheet(tab), Row{}, 1
	case r.sheet == nil:
	case name == "table-row":
		err = r.endRow()
		r.row = Row{Number: min(r.row.Number+r.repeats, maxSheetRows+1), Hidden: cmp.Or(attribute(element, "visibility"), "visible") != "visible"}
		r.repeats, r.column = count(element, "number-rows-repeated"), 0
	case name == "table-cell" || name == "covered-table-cell":
		return r.addCell(decoder, element)
	}
	return err
}

func (r *openDocumentReader) endRow() error {
	if len(r.row.Cells) == 0 {
		return nil
	}
	if r.cells += r.repeats * len(r.row.Cells); r.cells > maxSheetCells || r.row.Number+r.repeats-1 > maxSheetRows {
		return fmt.Errorf("more than the limit of %d cells or %d rows", maxSheetCells, maxSheetRows)
	}
	for again := range r.repeats {
		r.sheet.add(Row{Number: r.row.Number + again, Cells: slices.Clone(r.row.Cells), Hidden: r.row.Hidden})
	}
	r.row.Cells = nil
	return r.sheet.Err
}

func (r *openDocumentReader) endSheet() error {
	err := r.endRow()
	for _, area := range r.merged {
		r.sheet.markMerged(area[0], area[1], int32(area[2]), int32(area[3]))
	}
	r.merged = nil
	return err
}

func (r *openDocumentReader) addCell(decoder *xml.Decoder, element xml.StartElement) error {
	shown, err := shownText(decoder)
	cell, first := r.valueOf(element, TrimCell(shown), shown != ""), r.column+1
	r.column = min(r.column+int32(count(element, "number-columns-repeated")), maxSheetColumns+1)
	if cell.Text == "" || element.Name.Local != "table-cell" { // a covered cell may keep a value that nobody sees
		return err
	}
	if r.column > maxSheetColumns || r.row.Number == 0 {
		return errors.New("a cell is out of place")
	}
	for cell.Column = first; cell.Column <= r.column; cell.Column++ {
		r.row.Cells = append(r.row.Cells, cell)
	}
	if down, across := count(element, "number-rows-spanned"), count(element, "number-columns-spanned"); down > 1 || across > 1 {
		r.merged = append(r.merged, [4]int{r.row.Number, r.row.Number + down - 1, int(first), int(first) + across - 1})
	}
	return err
}

// shownText reads to the end of a cell, and returns its paragraphs without its comments and drawings.
func shownText(decoder *xml.Decoder) (string, error) {
	const mostSpaces = 100
	var text strings.Builder
	for depth := 0; depth >= 0; {
		token, err := decoder.Token()
		switch token := token.(type) {
		case xml.CharData:
			if depth > 0 {
				text.Write(token)
			}
		case xml.EndElement:
			depth--
		case xml.StartElement:
			if depth == 0 && token.Name.Local != "p" {
				err = decoder.Skip()
				break
			}
			depth++
			text.WriteString(map[string]string{"p": "\n", "line-break": "\n", "tab": "\t", "s": strings.Repeat(" ", min(count(token, "c"), mostSpaces))}[token.Name.Local])
		}
		if err != nil {
			return "", err
		}
	}
	return text.String(), nil
}

// shownNumber is the number in what a cell shows, which leaves its units.
var shownNumber = regexp.MustCompile(`\d[\d.,' \x{a0}\x{202f}]*(E[+-]?\d+)?`)

func (r *openDocumentReader) valueOf(element xml.StartElement, shown string, hasParagraph bool) Cell {
	kind := attribute(element, "value-type")
	switch {
	case slices.ContainsFunc(element.Attr, func(a xml.Attr) bool { return a.Name.Local == "value-type" && a.Value == "error" }):
		return Cell{Text: cmp.Or(shown, "#"), Kind: errorCell}
	case kind == "" && shown == "" && attribute(element, "formula") != "" && !hasParagraph:
		return Cell{Text: "=", Kind: uncalculatedCell}
	case kind == "boolean":
		return Cell{Text: attribute(element, "boolean-value")}
	case kind == "date":
		return isoTimeCell(attribute(element, "date-value"))
	case kind == "time":
		span, err := time.ParseDuration(strings.ToLower(strings.TrimPrefix(attribute(element, "time-value"), "PT")))
		if err != nil {
			return Cell{Text: cmp.Or(shown, "#"), Kind: errorCell}
		}
		return numberFormat{isTime: true}.cell(strconv.FormatFloat(span.Seconds()/secondsPerDay, 'g', -1, 64), usualEpoch)
	case kind != "float" && kind != "currency" && kind != "percentage":
		return Cell{Text: cmp.Or(shown, TrimCell(attribute(element, "string-value")))}
	}
	var format numberFormat
	if _, format.isPacked = ParseClock(shown); IsDigits(shown) && shown[0] == '0' {
		format.digits = len(shown)
	} else if at := shownNumber.FindStringIndex(shown); at != nil && at[1]-at[0] < len(shown) {
		units, _ := UnitsIn("price " + shown[:at[0]] + " " + shown[at[1]:]) // after which a lone p is pence
		format.units, format.isPacked = r.book.formatOf(units), format.isPacked && strings.Contains(shown, ":")
	}
	return format.cell(attribute(element, "value"), usualEpoch)
}
