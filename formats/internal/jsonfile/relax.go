package jsonfile

import (
	"encoding/json"
	"regexp"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/fleetbound/fleetbound/formats/internal/source"
)

// relax blanks what editors and people add to JSON: comments, commas after the last item and
// unusual spaces. In a matrix it makes null of what Python writes for numbers that are not finite.
// All else keeps its line.
func relax(text string) string {
	var out []byte
	// comma is where out has one that nothing has followed yet, and last is the byte before it.
	comma, last := -1, byte(0)
	// lists counts those that were opened one within the other, and are open still.
	lists := 0
	for text != "" {
		size, isBlank := nextPiece(text)
		switch word := notFinite(text); {
		case text[0] == '[':
			lists++
		case text[0] == ']':
			lists = max(lists-1, 0)
		case text[0] == '{' || text[0] == '}':
			lists = 0
		case lists == 2 && word != "":
			comma, last, out, text = -1, 'l', append(out, "null"...), text[len(word):]
			continue
		}
		switch piece := text[:size]; {
		case isBlank:
			for _, r := range piece {
				if r != '\n' {
					r = ' '
				}
				out = append(out, byte(r))
			}
		case piece == "," && !strings.ContainsRune("[{,:", rune(last)):
			comma, last, out = len(out), ',', append(out, ',')
		default:
			if comma >= 0 && (piece == "]" || piece == "}") {
				out[comma] = ' '
			}
			comma, last, out = -1, piece[size-1], append(out, piece...)
		}
		text = text[size:]
	}
	return string(out)
}

// notFinite returns the word for such a number with which a text starts, or "".
func notFinite(text string) string {
	for _, word := range [...]string{"Infinity", "NaN", "inf", "nan"} {
		if strings.HasPrefix(text, word) {
			return word
		}
	}
	return ""
}

// nextPiece measures the string, comment or character at the start of a text.
func nextPiece(text string) (size int, isBlank bool) {
	switch r, size := utf8.DecodeRuneInString(text); {
	case r == '"':
		return stringLength(text), false
	case r == '#' || strings.HasPrefix(text, "//"):
		comment, _, _ := strings.Cut(text, "\n")
		return len(comment), true
	case strings.HasPrefix(text, "/*"):
		if comment, _, closed := strings.Cut(text[len("/*"):], "*/"); closed {
			return len("/*") + len(comment) + len("*/"), true
		}
		return len(text), false
	default:
		return size, unicode.IsSpace(r)
	}
}

// stringLength measures a string with its quotes. One that is not closed runs to the end.
func stringLength(text string) int {
	end := 1
	for ; end < len(text) && text[end] != '"'; end++ {
		if text[end] == '\\' {
			end++
		}
	}
	return min(end+1, len(text))
}

// explainMistake explains the usual ways in which typed or printed text is not JSON, from the text at the fault.
func explainMistake(rest string) string {
	for _, slip := range []struct{ starts, cause string }{
		{"NaN Infinity", "NaN and Infinity are not numbers here; leave out a limit that does not apply"},
		{"' “ ” „ ‘ ’", `names and strings need straight double quotes (")`},
		{"True False None", "write true, false and null in JSON, not Python's True, False and None"},
		{"/*", "a comment is opened and not closed"},
		{source.MarkdownFence, "a Markdown fence has text outside it, or lacks its other half"},
	} {
		for start := range strings.FieldsSeq(slip.starts) {
			if strings.HasPrefix(rest, start) {
				return slip.cause
			}
		}
	}
	return ""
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

// FromPython turns into JSON what Python prints for lists, tuples and dicts, and what its json
// module writes for numbers that are not finite. Everything keeps its line.
func FromPython(text string) string {
	if json.Valid([]byte(text)) {
		return text
	}
	var out strings.Builder
	for text != "" {
		size, _ := nextPiece(text)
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
