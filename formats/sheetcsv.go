package formats

import (
	"bufio"
	"encoding/csv"
	"errors"
	"io"
	"math"
	"regexp"
	"strings"
)

// csvSeparators are tried in this order.
const csvSeparators = ",;\t|"

var (
	// separatorLine is how a file tells Excel its separator.
	separatorLine = regexp.MustCompile(`(?i)^\s*"?sep=([,;:|\t])"?[,;\t ]*\n`)
	// ruleLine is drawn under the header of a Markdown table.
	ruleLine = regexp.MustCompile(`^(:?-{2,}:?|:-:?|-:)$`)
)

// csvSheet splits a text at the separator that gives the best header.
func (s *source) csvSheet(score rowScore) *sheet {
	separator, _ := s.csvSeparator(score)
	return splitCSV(s, separator, math.MaxInt)
}

// csvSeparator also returns the score of the header that the separator gives.
func (s *source) csvSeparator(score rowScore) (best rune, points int) {
	// headBytes holds the header of the widest matrix.
	const headBytes = 256 << 10
	head, candidates := s.text[:min(len(s.text), headBytes)], csvSeparators
	if declared := separatorLine.FindStringSubmatch(head); declared != nil {
		candidates = declared[1]
	}
	for _, separator := range candidates {
		if _, p := splitCSV(&source{text: head}, separator, headRows).bestRow(score); best == 0 || p > points {
			best, points = separator, p
		}
	}
	return best, points
}

// splitCSV goes on after a fault, so that a stray quote in a title does not hide the header.
func splitCSV(src *source, separator rune, maxRows int) *sheet {
	s := &sheet{source: src, separator: separator}
	declaration := separatorLine.FindString(src.text)
	rest, linesBefore := src.text[len(declaration):], strings.Count(declaration, "\n")
	buffer := bufio.NewReader(nil)
	for faults := 0; faults < headRows && len(s.rows) < maxRows; {
		buffer.Reset(strings.NewReader(rest))
		reader := s.csvReader(buffer)
		fields, err := reader.Read()
		for ; err == nil; fields, err = reader.Read() {
			number, _ := reader.FieldPos(0)
			if s.addFields(linesBefore+number, fields); s.cells > maxSheetCells || len(s.rows) == maxRows {
				return s
			}
		}
		misquoted, ok := errors.AsType[*csv.ParseError](err)
		if !ok {
			break
		}
		var text string
		for range misquoted.StartLine {
			text, rest, _ = strings.Cut(rest, "\n")
		}
		if linesBefore += misquoted.StartLine; !s.addMisquoted(linesBefore, text, buffer) {
			faults++
		}
	}
	return s
}

func (s *sheet) csvReader(r io.Reader) *csv.Reader {
	reader := csv.NewReader(r)
	reader.Comma, reader.FieldsPerRecord, reader.ReuseRecord = s.separator, -1, true
	reader.TrimLeadingSpace = s.separator != '\t' // it would take the tabs of empty fields
	return reader
}

var spaceAfterQuote = regexp.MustCompile(`" +([,;|\t]|$)`)

// addMisquoted takes a typed line with a quote within a field, as in 5" pipes, or with space after
// a closing quote. Such leave is for one line: an open quote would swallow the rows after it.
func (s *sheet) addMisquoted(number int, text string, buffer *bufio.Reader) bool {
	buffer.Reset(strings.NewReader(spaceAfterQuote.ReplaceAllString(text, `"$1`) + "\n"))
	reader := s.csvReader(buffer)
	reader.LazyQuotes = true
	fields, err := reader.Read()
	if err != nil || strings.HasSuffix(fields[len(fields)-1], "\n") {
		s.failAt(sheetRow{number: number}, int32(len(fields)), "", `a quote is opened and not closed; write a quote within quotes as ""`)
		return false
	}
	s.addFields(number, fields)
	return true
}

func (s *sheet) addFields(number int, fields []string) {
	row := sheetRow{number: number, width: len(fields)}
	isRule := s.separator == '|'
	for i, field := range fields {
		if text := plainField(trimCell(field)); text != "" {
			row.cells = append(row.cells, sheetCell{text: text, column: int32(i + 1)})
			isRule = isRule && ruleLine.MatchString(text)
		}
	}
	if !isRule {
		s.add(row)
	}
}

// plainField undoes the two guards against a spreadsheet's own reading of a field: an apostrophe
// before what would be a formula, and ="007".
func plainField(text string) string {
	if after := strings.TrimLeft(text, "'"); after != text && after != "" && strings.IndexByte("=+-@\t\r\n", after[0]) >= 0 {
		return text[1:]
	}
	if inner, ok := strings.CutPrefix(text, `="`); ok && inner != "" && strings.IndexByte(inner, '"') == len(inner)-1 {
		return inner[:len(inner)-1]
	}
	return text
}
