package jsonfile

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/fleetbound/fleetbound/formats/internal/source"
)

// relax blanks what editors and people add to JSON: comments, commas after the last item and
// unusual spaces. All else keeps its line and column.
func relax(text string) string {
	var out []byte
	// comma is where out has one that nothing has followed yet, and last is the byte before it.
	comma, last := -1, byte(0)
	for text != "" {
		size, isBlank := nextPiece(text)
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
