package sheet

import (
	"bufio"
	"encoding/csv"
	"errors"
	"io"
	"math"
	"regexp"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"

	"github.com/fleetbound/fleetbound/formats/internal/source"
)

// separatorCandidates are tried in this order.
const separatorCandidates = ",;\t|"

var (
	// SeparatorLine is how a file tells Excel its separator.
	SeparatorLine = regexp.MustCompile(`(?i)^\s*"?sep=([,;:|\t])"?[,;\t ]*\n`)
	// ruleLine is drawn under the header of a Markdown table.
	ruleLine = regexp.MustCompile(`^(:?-{2,}:?|:-:?|-:)$`)
)

// FromCSV splits a text at the separator that gives the best header.
func FromCSV(s *source.File, score RowScore) *Sheet {
	separator, _ := Separator(s.Text, score)
	return splitCSV(s, separator, math.MaxInt)
}

// Separator returns the separator that gives the best header, and that header's score.
func Separator(text string, score RowScore) (best rune, points int) {
	// headBytes holds the header of the widest matrix.
	const headBytes = 256 << 10
	head, candidates := text[:min(len(text), headBytes)], separatorCandidates
	if declared := SeparatorLine.FindStringSubmatch(head); declared != nil {
		candidates = declared[1]
	}
	for _, separator := range candidates {
		if _, p := splitCSV(&source.File{Text: head}, separator, headRows).BestRow(score); best == 0 || p > points {
			best, points = separator, p
		}
	}
	return best, points
}

// splitCSV goes on after a fault, so that a stray quote in a title does not hide the header.
func splitCSV(src *source.File, separator rune, maxRows int) *Sheet {
	s := &Sheet{File: src, Separator: separator}
	declaration := SeparatorLine.FindString(src.Text)
	rest, linesBefore := src.Text[len(declaration):], strings.Count(declaration, "\n")
	buffer := bufio.NewReader(nil)
	for faults := 0; faults < headRows && len(s.Rows) < maxRows; {
		buffer.Reset(strings.NewReader(rest))
		reader := s.csvReader(buffer)
		fields, err := reader.Read()
		for ; err == nil; fields, err = reader.Read() {
			number, _ := reader.FieldPos(0)
			if s.addFields(linesBefore+number, fields); s.Cells > maxSheetCells || len(s.Rows) == maxRows {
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

func (s *Sheet) csvReader(r io.Reader) *csv.Reader {
	reader := csv.NewReader(r)
	reader.Comma, reader.FieldsPerRecord, reader.ReuseRecord = s.Separator, -1, true
	reader.TrimLeadingSpace = s.Separator != '\t' // it would take the tabs of empty fields
	return reader
}

var spaceAfterQuote = regexp.MustCompile(`" +([,;|\t]|$)`)

// addMisquoted takes a typed line with a quote within a field, as in 5" pipes, or with space after
// a closing quote. Only this one line is read leniently, since an open quote would swallow the rows after it.
func (s *Sheet) addMisquoted(number int, text string, buffer *bufio.Reader) bool {
	buffer.Reset(strings.NewReader(spaceAfterQuote.ReplaceAllString(text, `"$1`) + "\n"))
	reader := s.csvReader(buffer)
	reader.LazyQuotes = true
	fields, err := reader.Read()
	if err != nil || strings.HasSuffix(fields[len(fields)-1], "\n") {
		s.FailAt(Row{Number: number}, int32(len(fields)), "", `a quote is opened and not closed; write a quote within quotes as ""`)
		return false
	}
	s.addFields(number, fields)
	return true
}

func (s *Sheet) addFields(number int, fields []string) {
	row := Row{Number: number, Width: len(fields)}
	isRule := s.Separator == '|'
	for i, field := range fields {
		if text := plainField(TrimCell(field)); text != "" {
			row.Cells = append(row.Cells, Cell{Text: text, Column: int32(i + 1)})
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

// misreadMark is UTF-8's byte order mark, as it shows in a program that took it for Windows-1252.
const misreadMark = "ï»¿"

// RepairEncoding restores a table that starts with misreadMark, whose UTF-8 was once read as Windows-1252.
func RepairEncoding(s *Sheet) *Sheet {
	if len(s.Rows) == 0 || !strings.HasPrefix(s.Rows[0].Cells[0].Text, misreadMark) {
		return s
	}
	for _, row := range s.Rows {
		for at, cell := range row.Cells {
			var original []byte
			for _, r := range cell.Text {
				b, known := charmap.Windows1252.EncodeRune(r)
				if !known { // its five gaps show as the characters of the same numbers
					b = byte(r)
				}
				original = append(original, b)
			}
			if !utf8.Valid(original) { // as in "à", whose second byte was trimmed for a space
				original = append(original, '\xa0')
			}
			if utf8.Valid(original) {
				row.Cells[at].Text = TrimCell(string(original))
			}
		}
	}
	return s
}
