package jsonfile

import (
	"encoding/json"
	"regexp"
	"strconv"
	"strings"
)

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
