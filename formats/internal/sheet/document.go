package sheet

import (
	"bufio"
	"errors"
	"io"
	"os"

	"golang.org/x/text/encoding"

	"github.com/fleetbound/fleetbound/formats/internal/source"
)

// Document is an open file, which is either a text or a workbook.
type Document struct {
	*source.File
	// Book is nil for a text. A workbook's text is empty.
	Book *Workbook
}

// Open opens a text or a workbook. The code page is for a text that is not Unicode,
// and may be nil.
func Open(path string, codePage encoding.Encoding) (*Document, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, source.Unreadable(path, err)
	}
	defer func() { _ = file.Close() }() // nothing was written
	info, err := file.Stat()
	if err != nil {
		return nil, source.Unreadable(path, err)
	}
	return Read(file, path, info.Size(), codePage)
}

// Read is Open for a reader. The size is the number of bytes expected, or 0.
func Read(r io.Reader, name string, size int64, codePage encoding.Encoding) (*Document, error) {
	if size > source.MaxFileBytes {
		return nil, source.Unreadable(name, source.ErrTooLarge)
	}
	limited := &io.LimitedReader{R: r, N: source.MaxFileBytes + 1}
	buffered := bufio.NewReader(limited)
	src := &Document{File: &source.File{Name: name, LineOf: map[string]int{}}}
	magic, err := buffered.Peek(len(zipMagic))
	switch {
	case err != nil && !errors.Is(err, io.EOF):
	case string(magic) == CompoundMagic:
		err = errCompound
	case string(magic) == zipMagic:
		var data []byte
		if data, err = io.ReadAll(buffered); err == nil {
			src.Book, err = openWorkbook(name, data)
		}
	default:
		src.Text, src.GuessedEncoding, err = source.Decode(buffered, size, codePage)
	}
	if limited.N == 0 {
		err = source.ErrTooLarge
	}
	if err != nil {
		return nil, source.Unreadable(name, err)
	}
	return src, nil
}
