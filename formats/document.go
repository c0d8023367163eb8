package formats

import (
	"bufio"
	"errors"
	"io"
	"os"

	"golang.org/x/text/encoding"
)

// openDocument opens a text or a workbook. The code page is for a text that is not Unicode,
// and may be nil.
func openDocument(path string, codePage encoding.Encoding) (*source, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, unreadable(path, err)
	}
	defer func() { _ = file.Close() }() // nothing was written
	info, err := file.Stat()
	if err != nil {
		return nil, unreadable(path, err)
	}
	return newDocument(file, path, info.Size(), codePage)
}

// newSource reads a text or a workbook. The size is the number of bytes expected, or 0.
func newSource(r io.Reader, name string, size int64) (*source, error) {
	return newDocument(r, name, size, nil)
}

func newDocument(r io.Reader, name string, size int64, codePage encoding.Encoding) (*source, error) {
	if size > MaxFileBytes {
		return nil, unreadable(name, errTooLarge)
	}
	limited := &io.LimitedReader{R: r, N: MaxFileBytes + 1}
	buffered := bufio.NewReader(limited)
	src := &source{name: name, lineOf: map[string]int{}}
	magic, err := buffered.Peek(len(zipMagic))
	switch {
	case err != nil && !errors.Is(err, io.EOF):
	case string(magic) == compoundMagic:
		err = errCompound
	case string(magic) == zipMagic:
		var data []byte
		if data, err = io.ReadAll(buffered); err == nil {
			src.book, err = openWorkbook(name, data)
		}
	default:
		src.text, src.guessedEncoding, err = decode(buffered, size, codePage)
	}
	if limited.N == 0 {
		err = errTooLarge
	}
	if err != nil {
		return nil, unreadable(name, err)
	}
	return src, nil
}
