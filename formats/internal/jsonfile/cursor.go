package jsonfile

import (
	"cmp"
	"encoding/json"
	"errors"
	"maps"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/fleetbound/fleetbound/formats/internal/source"
)

// Cursor walks through JSON whose syntax encoding/json has accepted. That package's own
// decoding gives no lines, ignores case, and lets the last of two equal keys win.
//
// Each method takes one value, named in messages by its path. After a fault none moves on.
type Cursor struct {
	*source.File
	at, Line int
	// SkipUnknown passes over the fields that Object would refuse as unknown.
	SkipUnknown bool
}

// Fields says how to read each field of an object.
type Fields map[string]func(path string)

// Recognises reports whether a text starts with an object or a list, after any comments.
func Recognises(text string) bool {
	for text != "" {
		size, isBlank := nextPiece(text)
		if !isBlank {
			return text[0] == '{' || text[0] == '['
		}
		text = text[size:]
	}
	return false
}

// NewCursor checks a file's syntax and returns a cursor at its start.
func NewCursor(src *source.File) *Cursor {
	c := &Cursor{File: src, Line: 1}
	src.IsJSON = true
	valid := json.Valid([]byte(c.Text))
	if !valid {
		c.Text = relax(c.Text)
	}
	if c.skip(""); c.Err == nil && !valid { // for the depth of nesting
		c.checkSyntax()
	}
	c.at, c.Line = 0, 1
	return c
}

func (c *Cursor) checkSyntax() {
	data := []byte(c.Text)
	if json.Valid(data) {
		return
	}
	cause, at := "it cannot be parsed", 0
	if syntax, ok := errors.AsType[*json.SyntaxError](json.Unmarshal(data, new(struct{}))); ok {
		cause, at = syntax.Error(), max(0, int(syntax.Offset)-1)
	}
	cause = cmp.Or(explainMistake(c.Text[at:]), cause)
	column := utf8.RuneCountInString(c.Text[strings.LastIndex(c.Text[:at], "\n")+1:at]) + 1
	c.Failf(1+strings.Count(c.Text[:at], "\n"), "", "invalid JSON at column %d: %s", column, cause)
}

// peek moves to the next value, key or closing bracket and returns its first byte, or 0.
func (c *Cursor) peek() byte {
	for ; c.Err == nil && c.at < len(c.Text); c.at++ {
		switch b := c.Text[c.at]; b {
		case '\n':
			c.Line++
		case ' ', '\t', ',', ':':
		default:
			return b
		}
	}
	return 0
}

// token takes the string, number, literal or bracket that peek found.
func (c *Cursor) token() source.Line {
	start, end := c.at, c.at+1
	switch c.Text[start] {
	case '{', '}', '[', ']':
	case '"':
		end = start + stringLength(c.Text[start:])
	default:
		for end < len(c.Text) && !endsWord[c.Text[end]] {
			end++
		}
	}
	c.at = end
	return source.Line{Number: c.Line, Text: c.Text[start:end]}
}

var endsWord = [256]bool{' ': true, '\t': true, '\n': true, ',': true, ']': true, '}': true}

// skip passes over a value of any kind. It is safe also where the syntax is wrong.
func (c *Cursor) skip(path string) {
	for depth := 0; c.peek() != 0; {
		switch c.token().Text[0] {
		case '{', '[':
			if depth++; depth > source.MaxNesting {
				c.Failf(c.Line, path, "the nesting is deeper than the limit of %d levels", source.MaxNesting)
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
	KindObject  = "an object"
	KindList    = "a list"
	KindString  = "a string"
	kindBoolean = "true or false"
	kindNull    = "null"
	KindNumber  = "a number"
)

// Kind returns the kind of the next value, without taking it.
func (c *Cursor) Kind() string {
	switch c.peek() {
	case '{':
		return KindObject
	case '[':
		return KindList
	case '"':
		return KindString
	case 't', 'f':
		return kindBoolean
	case 'n':
		return kindNull
	}
	return KindNumber
}

// Take returns the next token, which must start a value of the given kind.
func (c *Cursor) Take(path, kind string) source.Line {
	if found := c.Kind(); found != kind {
		if found == KindString || found == kindBoolean {
			found = source.Shorten(c.token().Text)
		}
		c.Failf(c.Line, path, "expected %s, found %s", kind, found)
	}
	if c.Err != nil {
		return source.Line{}
	}
	return c.token()
}

// more reports whether a list or object goes on, and otherwise takes its closing bracket.
func (c *Cursor) more() bool {
	b := c.peek()
	if b == ']' || b == '}' {
		c.at++
		return false
	}
	return b != 0
}

// List calls item for each of a list's entries, of which there may be at most limit.
func (c *Cursor) List(path string, limit int, item func(i int)) {
	c.Take(path, KindList)
	for i := 0; c.more(); i++ {
		if i == limit {
			c.Failf(c.Line, path, "more than the limit of %d entries", limit)
			return
		}
		item(i)
	}
}

// Object reads an object that has only the given fields, and returns which of them it has.
// A field that is null counts as absent.
func (c *Cursor) Object(path string, fields Fields, required ...string) map[string]bool {
	start := c.Take(path, KindObject).Number
	present := map[string]bool{}
	for c.more() {
		key := c.String(path)
		field := strings.TrimPrefix(path+"."+source.Shorten(key), ".")
		read, known := fields[key]
		switch _, repeated := present[key]; {
		case repeated:
			c.Failf(c.Line, field, "the field is given twice")
		case !known && c.SkipUnknown:
			c.skip(field)
		case !known:
			c.Failf(c.Line, field, "%s", source.UnknownName("field", key, slices.Sorted(maps.Keys(fields))))
		case c.Kind() == kindNull:
			present[key] = false
			c.skip(field)
		default:
			present[key], c.LineOf[field] = true, c.Line
			read(field)
		}
	}
	for _, key := range required {
		if !present[key] {
			c.Failf(start, path, "the field %q is missing", key)
		}
	}
	c.LineOf[path] = start
	return present
}

func (c *Cursor) String(path string) string {
	var text string
	if token := c.Take(path, KindString); c.Err == nil {
		if err := json.Unmarshal([]byte(token.Text), &text); err != nil {
			c.Failf(token.Number, path, "%v", err)
		}
	}
	return text
}

// Label reads an id or a name, which may be written as a number.
func (c *Cursor) Label(path string) string {
	if c.Kind() == KindNumber {
		return strings.Clone(c.Take(path, KindNumber).Text)
	}
	return c.String(path)
}

func (c *Cursor) boolean(path string) bool { return c.Take(path, kindBoolean).Text == "true" }

func (c *Cursor) float(path string) float64 { return c.Number(c.Take(path, KindNumber), path) }

func (c *Cursor) load(path string) float64 { return c.Amount(c.Take(path, KindNumber), path) }

func (c *Cursor) whole(path string) int {
	return c.Count(c.Take(path, KindNumber), path, source.MaxCount)
}

// version reads the number of a file's format.
func (c *Cursor) version(path string) { c.CheckVersion(c.Take(path, KindNumber), path) }

// into makes a field's reader that stores its value.
func into[T any](target *T, read func(path string) T) func(string) {
	return func(path string) { *target = read(path) }
}

// intoOptional is into for the model's optional fields.
func intoOptional[T any](target **T, read func(path string) T) func(string) {
	return func(path string) { *target = new(read(path)) }
}

// Entries calls entry for each field of an object whose keys are the user's own.
func (c *Cursor) Entries(path string, entry func(key, path string)) {
	c.Take(path, KindObject)
	for c.more() {
		key := c.String(path)
		entry(key, strings.TrimPrefix(path+"."+source.Shorten(key), "."))
	}
}

// Skip passes over a value, and reports whether it is other than 0 or empty.
func (c *Cursor) Skip(path string) (isSet bool) {
	c.peek()
	start := c.at
	c.skip(path)
	return strings.Trim(c.Text[start:c.at], "0.[]{} \t\n") != ""
}
