package formats

import (
	"cmp"
	"encoding/json"
	"errors"
	"maps"
	"slices"
	"strings"
	"unicode/utf8"
)

// jsonCursor walks through JSON whose syntax encoding/json has accepted. That package's own
// decoding gives no lines, ignores case, and lets the last of two equal keys win.
//
// Each method takes one value, named in messages by its path. After a fault none moves on.
type jsonCursor struct {
	*source
	at, line int
	// skipUnknown passes over the fields that object would refuse as unknown.
	skipUnknown bool
}

// jsonFields says how to read each field of an object.
type jsonFields map[string]func(path string)

func isJSON(text string) bool {
	for text != "" {
		size, isBlank := nextJSONPiece(text)
		if !isBlank {
			return text[0] == '{' || text[0] == '['
		}
		text = text[size:]
	}
	return false
}

func newJSONCursor(src *source) *jsonCursor {
	c := &jsonCursor{source: src, line: 1}
	valid := json.Valid([]byte(c.text))
	if !valid {
		c.text = relaxJSON(c.text)
	}
	if c.skip(""); c.err == nil && !valid { // for the depth of nesting
		c.checkSyntax()
	}
	c.at, c.line = 0, 1
	return c
}

func (c *jsonCursor) checkSyntax() {
	data := []byte(c.text)
	if json.Valid(data) {
		return
	}
	cause, at := "it cannot be parsed", 0
	if syntax, ok := errors.AsType[*json.SyntaxError](json.Unmarshal(data, new(struct{}))); ok {
		cause, at = syntax.Error(), max(0, int(syntax.Offset)-1)
	}
	cause = cmp.Or(jsonSlip(c.text[at:]), cause)
	column := utf8.RuneCountInString(c.text[strings.LastIndex(c.text[:at], "\n")+1:at]) + 1
	c.failf(1+strings.Count(c.text[:at], "\n"), "", "invalid JSON at column %d: %s", column, cause)
}

// peek moves to the next value, key or closing bracket and returns its first byte, or 0.
func (c *jsonCursor) peek() byte {
	for ; c.err == nil && c.at < len(c.text); c.at++ {
		switch b := c.text[c.at]; b {
		case '\n':
			c.line++
		case ' ', '\t', ',', ':':
		default:
			return b
		}
	}
	return 0
}

// token takes the string, number, literal or bracket that peek found.
func (c *jsonCursor) token() line {
	start, end := c.at, c.at+1
	switch c.text[start] {
	case '{', '}', '[', ']':
	case '"':
		end = start + jsonStringLength(c.text[start:])
	default:
		for end < len(c.text) && !endsJSONWord[c.text[end]] {
			end++
		}
	}
	c.at = end
	return line{c.line, c.text[start:end]}
}

var endsJSONWord = [256]bool{' ': true, '\t': true, '\n': true, ',': true, ']': true, '}': true}

// skip passes over a value of any kind. It is safe also where the syntax is wrong.
func (c *jsonCursor) skip(path string) {
	for depth := 0; c.peek() != 0; {
		switch c.token().text[0] {
		case '{', '[':
			if depth++; depth > MaxNesting {
				c.failf(c.line, path, "the nesting is deeper than the limit of %d levels", MaxNesting)
			}
		case '}', ']':
			depth--
		}
		if depth <= 0 {
			return
		}
	}
}

// The kinds of value, as messages name them.
const (
	jsonObject  = "an object"
	jsonList    = "a list"
	jsonString  = "a string"
	jsonBoolean = "true or false"
	jsonNull    = "null"
	jsonNumber  = "a number"
)

func (c *jsonCursor) kind() string {
	switch c.peek() {
	case '{':
		return jsonObject
	case '[':
		return jsonList
	case '"':
		return jsonString
	case 't', 'f':
		return jsonBoolean
	case 'n':
		return jsonNull
	}
	return jsonNumber
}

// take returns the next token, which must start a value of the given kind.
func (c *jsonCursor) take(path, kind string) line {
	if found := c.kind(); found != kind {
		if found == jsonString || found == jsonBoolean {
			found = shorten(c.token().text)
		}
		c.failf(c.line, path, "expected %s, found %s", kind, found)
	}
	if c.err != nil {
		return line{}
	}
	return c.token()
}

// more reports whether a list or object goes on, and otherwise takes its closing bracket.
func (c *jsonCursor) more() bool {
	b := c.peek()
	if b == ']' || b == '}' {
		c.at++
		return false
	}
	return b != 0
}

func (c *jsonCursor) list(path string, limit int, item func(i int)) {
	c.take(path, jsonList)
	for i := 0; c.more(); i++ {
		if i == limit {
			c.failf(c.line, path, "more than the limit of %d entries", limit)
			return
		}
		item(i)
	}
}

// object reads an object that has only the given fields, and returns which of them it has.
// A field that is null counts as absent.
func (c *jsonCursor) object(path string, fields jsonFields, required ...string) map[string]bool {
	start := c.take(path, jsonObject).number
	present := map[string]bool{}
	for c.more() {
		key := c.string(path)
		field := strings.TrimPrefix(path+"."+shorten(key), ".")
		read, known := fields[key]
		switch _, repeated := present[key]; {
		case repeated:
			c.failf(c.line, field, "the field is given twice")
		case !known && c.skipUnknown:
			c.skip(field)
		case !known:
			c.failf(c.line, field, "%s", unknownName("field", key, slices.Sorted(maps.Keys(fields))))
		case c.kind() == jsonNull:
			present[key] = false
			c.skip(field)
		default:
			present[key], c.lineOf[field] = true, c.line
			read(field)
		}
	}
	for _, key := range required {
		if !present[key] {
			c.failf(start, path, "the field %q is missing", key)
		}
	}
	c.lineOf[path] = start
	return present
}

func (c *jsonCursor) string(path string) string {
	var text string
	if token := c.take(path, jsonString); c.err == nil {
		if err := json.Unmarshal([]byte(token.text), &text); err != nil {
			c.failf(token.number, path, "%v", err)
		}
	}
	return text
}

// label reads an id or a name, which may be written as a number.
func (c *jsonCursor) label(path string) string {
	if c.kind() == jsonNumber {
		return strings.Clone(c.take(path, jsonNumber).text)
	}
	return c.string(path)
}

func (c *jsonCursor) boolean(path string) bool { return c.take(path, jsonBoolean).text == "true" }

func (c *jsonCursor) float(path string) float64 { return c.number(c.take(path, jsonNumber), path) }

func (c *jsonCursor) load(path string) float64 { return c.amount(c.take(path, jsonNumber), path) }

func (c *jsonCursor) whole(path string) int {
	return c.count(c.take(path, jsonNumber), path, maxCount)
}

// version reads the number of a file's format.
func (c *jsonCursor) version(path string) { c.checkVersion(c.take(path, jsonNumber), path) }

// into makes a field's reader that stores its value.
func into[T any](target *T, read func(path string) T) func(string) {
	return func(path string) { *target = read(path) }
}

// intoOptional is into for the model's optional fields.
func intoOptional[T any](target **T, read func(path string) T) func(string) {
	return func(path string) { *target = new(read(path)) }
}
