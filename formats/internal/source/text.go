package source

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"iter"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/htmlindex"
	"golang.org/x/text/encoding/ianaindex"
	utf "golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

var (
	// ErrTooLarge is the error of a file beyond MaxFileBytes.
	ErrTooLarge = fmt.Errorf("the file is larger than the limit of %d MiB", MaxFileBytes>>20)
	errBinary   = errors.New("this is not a text file")
	errEmpty    = errors.New("the file is empty")
)

// Decode turns Unicode or a code page with any line ends into UTF-8 with "\n" and no byte order
// mark. Without a code page it guesses Windows-1252, since no file names its own.
func Decode(r *bufio.Reader, size int64, codePage encoding.Encoding) (text string, guessed bool, err error) {
	var all textBuilder
	all.Grow(int(size))
	if _, err := io.Copy(&all, fromWideUnicode(r)); err != nil {
		return "", false, err
	}
	text = strings.TrimLeft(all.String(), "\ufeff")
	if !utf8.ValidString(text) {
		if guessed = codePage == nil; guessed {
			codePage = charmap.Windows1252
		}
		if text, err = codePage.NewDecoder().String(text); err != nil {
			return "", false, err
		}
	}
	text = strings.TrimSuffix(text, "\x1a") // the end-of-file mark of DOS
	text = withoutFence(strings.ReplaceAll(strings.ReplaceAll(text, "\r\n", "\n"), "\r", "\n"))
	if strings.TrimSpace(text) == "" {
		return "", false, errEmpty
	}
	return text, guessed, nil
}

// CodePageNamed returns nil for a name that neither browsers nor IANA know.
func CodePageNamed(name string) encoding.Encoding {
	if known, err := htmlindex.Get(name); err == nil {
		return known
	}
	known, _ := ianaindex.IANA.Encoding(name)
	return known
}

// fromWideUnicode decodes UTF-16 and UTF-32, and passes any other text through. Without a byte
// order mark, UTF-16 shows in the zero bytes of its digits, spaces and Latin letters.
func fromWideUnicode(r *bufio.Reader) io.Reader {
	const headBytes, bytesPerZero = 512, 16
	head, _ := r.Peek(headBytes) // a fault comes again with the next read
	var zeros [2]int
	for i, b := range head {
		if b == 0 {
			zeros[i%2]++
		}
	}
	unmarked := len(head)%2 == 0 && max(zeros[0], zeros[1]) > max(len(head)/bytesPerZero, 2*min(zeros[0], zeros[1]))
	switch text := string(head); {
	case strings.HasPrefix(text, "\xff\xfe\x00\x00"), strings.HasPrefix(text, "\x00\x00\xfe\xff"):
		return utf32.UTF32(utf32.LittleEndian, utf32.UseBOM).NewDecoder().Reader(r)
	case strings.HasPrefix(text, "\xff\xfe"), strings.HasPrefix(text, "\xfe\xff"), unmarked && zeros[1] > zeros[0]:
		return utf.UTF16(utf.LittleEndian, utf.UseBOM).NewDecoder().Reader(r)
	case unmarked:
		return utf.UTF16(utf.BigEndian, utf.UseBOM).NewDecoder().Reader(r)
	}
	return r
}

// MarkdownFence opens and closes a block of code.
const MarkdownFence = "```"

// withoutFence empties the lines of a Markdown fence around the whole text, which comes with
// what is copied from a page or a chat.
func withoutFence(text string) string {
	before, rest, _ := strings.Cut(text, MarkdownFence)
	_, rest, _ = strings.Cut(rest, "\n")
	inner, after, closed := strings.Cut(rest, MarkdownFence)
	if !closed || strings.TrimSpace(before) != "" || strings.TrimSpace(after) != "" {
		return text
	}
	return before + "\n" + inner
}

// textBuilder stops a copy at the first sign of binary data.
type textBuilder struct{ strings.Builder }

func (b *textBuilder) Write(p []byte) (int, error) {
	if bytes.IndexByte(p, 0) >= 0 {
		return 0, errBinary
	}
	return b.Builder.Write(p)
}

// Head returns as much of a text's start as tells its format.
func Head(text string) string {
	const headBytes = 1000
	return text[:min(len(text), headBytes)]
}

// Line is a line or a word of a text, without the space around it.
type Line struct {
	Number int
	Text   string
}

// Lines walks through a text without copying it. A copy of it remembers the position.
type Lines struct {
	rest   string
	number int
}

// NewLines starts at a text's first line.
func NewLines(text string) *Lines { return &Lines{rest: text} }

// Next returns the next line that is neither blank nor a "#" comment. At the end it returns
// false, and the number of the last line.
func (l *Lines) Next() (Line, bool) {
	for l.rest != "" {
		var text string
		text, l.rest, _ = strings.Cut(l.rest, "\n")
		l.number++
		if text = strings.TrimSpace(text); text != "" && text[0] != '#' {
			return Line{l.number, text}, true
		}
	}
	return Line{Number: l.number}, false
}

// CutWord splits a text, which starts with no space, after its first word.
func CutWord(text string) (word, rest string) {
	end := strings.IndexFunc(text, unicode.IsSpace)
	if end < 0 {
		return text, ""
	}
	return text[:end], strings.TrimSpace(text[end:])
}

// CountWords counts without allocating, since a line may be huge.
func CountWords(text string) int { return Count(strings.FieldsSeq(text)) }

// Count returns the length of a sequence.
func Count[T any](items iter.Seq[T]) int {
	count := 0
	for range items {
		count++
	}
	return count
}
