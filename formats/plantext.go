package formats

import (
	"encoding/json"
	"regexp"
	"strconv"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"
)

// keepFenced empties the lines around a plan in a Markdown fence, such as the prose of a page or
// a chat. No rule can be lost that way: the plan is checked against the whole instance.
func (r *planReader) keepFenced() {
	var kept strings.Builder
	fences, number := 0, 0
	for text := range strings.Lines(r.text) {
		isFence := strings.HasPrefix(strings.TrimSpace(text), markdownFence)
		if number++; isFence {
			fences++
		}
		switch {
		case isFence && fences > 2:
			r.failf(number, "", "a second Markdown fence (%s); keep only the one with the plan", markdownFence)
		case isFence || fences != 1:
			text = "\n"
		}
		kept.WriteString(text)
	}
	if r.text = kept.String(); fences == 1 {
		r.failf(0, "", "a Markdown fence (%s) lacks its other half", markdownFence)
	} else if strings.TrimSpace(r.text) == "" {
		r.failf(0, "", "the Markdown fence (%s) is empty", markdownFence)
	}
}

func hasFence(text string) bool {
	for text := range strings.Lines(text) {
		if strings.HasPrefix(strings.TrimSpace(text), markdownFence) {
			return true
		}
	}
	return false
}

var (
	pythonString = regexp.MustCompile(`^'((?:[^'\\\n]|\\.)*)'`)
	numpyScalar  = regexp.MustCompile(`^np\.(?:u?int|float)\d+\(([-+.\w]+)\)`)
	pythonWord   = regexp.MustCompile(`^-?[A-Za-z]+`)
	// A figure that is not finite is no claim.
	pythonWords = map[string]string{
		"True": "true", "False": "false", "None": "null", "(": "[", ")": "]",
		"NaN": "null", "nan": "null", "Infinity": "null", "-Infinity": "null", "inf": "null", "-inf": "null",
	}
)

// fromPython turns into JSON what Python prints for lists, tuples and dicts, and what its json
// module writes for numbers that are not finite. Everything keeps its line.
func fromPython(text string) string {
	if json.Valid([]byte(text)) {
		return text
	}
	var out strings.Builder
	for text != "" {
		size, _ := nextJSONPiece(text)
		piece := text[:size]
		if found := pythonString.FindStringSubmatch(text); found != nil {
			size, piece = len(found[0]), pythonText(found[1])
		} else if found := numpyScalar.FindStringSubmatch(text); found != nil {
			size, piece = len(found[0]), found[1]
		} else if word := pythonWord.FindString(text); word != "" {
			size, piece = len(word), word
		} else if piece == "'" { // not closed, which the JSON reader will say
			return out.String() + text
		}
		if plain, ok := pythonWords[piece]; ok {
			piece = plain
		}
		out.WriteString(piece)
		text = text[size:]
	}
	return out.String()
}

// pythonText gives the JSON for what stands between single quotes. Its escapes are also Go's.
func pythonText(escaped string) string {
	var text strings.Builder
	for rest := escaped; rest != ""; {
		r, _, tail, err := strconv.UnquoteChar(rest, '\'')
		if err != nil {
			return "'" + escaped + "'"
		}
		text.WriteRune(r)
		rest = tail
	}
	return stringLiteral(text.String())
}

// misreadMark is UTF-8's byte order mark, as it shows in a program that took it for Windows-1252.
const misreadMark = "ï»¿"

// repairEncoding undoes that misreading, in a table that was saved with the mark showing.
func repairEncoding(s *sheet) *sheet {
	if len(s.rows) == 0 || !strings.HasPrefix(s.rows[0].cells[0].text, misreadMark) {
		return s
	}
	for _, row := range s.rows {
		for at, cell := range row.cells {
			var original []byte
			for _, r := range cell.text {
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
				row.cells[at].text = trimCell(string(original))
			}
		}
	}
	return s
}
